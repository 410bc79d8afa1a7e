"""Freed memory goes back to the system. Arrow and the C library would both keep it, for their own later use."""

import ctypes
import gc
import os
import sys
import threading
import time
from functools import cache

from ui.server.streamlit_private import drop_ended_visits, has_visitors

TIDY_EVERY_S = 30
_M_ARENA_MAX = -8
_PACKAGES = __name__.replace("ui.server.memory", "models."), __name__.replace("ui.server.memory", "charts.")


def use_one_heap() -> None:
    """Call before Arrow is imported. Otherwise it has a heap of its own, and so has nearly every visitor's thread."""
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    _in_glibc("mallopt", _M_ARENA_MAX, 1)


def give_back() -> None:
    gc.collect()
    if arrow := sys.modules.get("pyarrow"):
        arrow.default_memory_pool().release_unused()
    _in_glibc("malloc_trim", 0)


def forget_results() -> None:
    """Empty the caches of recent results, which are those with a limit. The others hold the bundled data."""
    for name, module in sys.modules.copy().items():
        for held in list(vars(module).values()) if name.startswith(_PACKAGES) else ():
            if hasattr(type(held), "cache_info") and held.cache_info().maxsize is not None:
                held.cache_clear()


@cache
def keep_tidying() -> None:
    """A visitor's results are freed minutes after they have left, when nothing else may be running."""

    def tidy() -> None:
        while True:
            time.sleep(TIDY_EVERY_S)
            drop_ended_visits()
            time.sleep(1)
            if not has_visitors():
                forget_results()
                gc.collect()  # Only as a visit is collected does Streamlit let go of the results behind its downloads.
            give_back()

    threading.Thread(target=tidy, name="tidy-memory", daemon=True).start()


def _in_glibc(function: str, *arguments: int) -> None:
    """Other systems have no such function."""
    if sys.platform == "linux" and (call := getattr(ctypes.CDLL(None), function, None)):
        call(*arguments)
