"""Imports what the pages need, starting while the first browser is still loading.

Every page waits for it. Were each to import its own modules, a class arriving at once could deadlock Python's import
locks, or be handed a half-imported pandas.
"""

import gc
import threading
from functools import cache
from importlib import import_module
from pathlib import Path

from ui.server.plotly_library import packed_library

ROOT = Path(__file__).resolve().parents[2]

_PREFIX = __name__.removesuffix("ui.server.preload")
"""`fadeline.`, once installed."""
_lock = threading.Lock()


def begin() -> None:
    threading.Thread(target=finish, daemon=True).start()


def finish() -> None:
    with _lock:
        _import_all()


@cache
def style_sheet() -> str:
    return f"<style>{''.join(path.read_text('utf-8') for path in sorted(ROOT.glob('ui/styles/*.css')))}</style>"


@cache
def _import_all() -> None:
    gc.disable()
    try:
        for package in ("models", "charts", "ui"):
            for path in sorted((ROOT / package).rglob("*.py")):
                if path.stem not in ("__init__", "shell"):
                    import_module(_PREFIX + ".".join(path.relative_to(ROOT).with_suffix("").parts))
        packed_library()
    finally:
        gc.freeze()  # Modules never become garbage, and searching them for some would pause every visitor.
        gc.enable()
