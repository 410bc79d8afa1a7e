"""The `fadeline` command."""

import gc
import os
import sys
from collections.abc import Callable, Sequence
from functools import cache

from . import serve

# Before numpy loads. Its matrices here are small, and its threads only take the cores from other visitors or workers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

STOPPED = 130
"""The exit status after Ctrl+C, as shells have it."""


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    try:
        if words[0] == "serve":
            return serve.main(words)
        return _commands()(words)
    except (KeyboardInterrupt, ImportError, RuntimeError) as error:
        if not _interrupted(error):
            raise
        print("Stopped.", file=sys.stderr)
        return STOPPED


@cache
def _commands() -> Callable[[list[str]], int]:
    """Loads the models, which the server instead does while the browser starts."""
    gc.disable()
    try:
        from .commands import execute
    finally:
        gc.freeze()  # Modules never become garbage, and searching them for some is a fifth of a short command's time.
        gc.enable()
    return execute


def _interrupted(error: BaseException | None) -> bool:
    """Ctrl+C while a library loads may come out as another error."""
    return error is not None and (isinstance(error, KeyboardInterrupt) or _interrupted(error.__context__))
