"""The user's cache folder, for what is made or fetched once and can always be made again."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np

from .atomic import replacing
from .numerics import Array


def cache_folder() -> Path:
    """`FADELINE_CACHE` if that is set, or else `fadeline` in the system's own place for caches."""
    if own := os.environ.get("FADELINE_CACHE"):
        return Path(own)
    variable, usual = ("LOCALAPPDATA", "AppData/Local") if os.name == "nt" else ("XDG_CACHE_HOME", ".cache")
    return (
        Path(os.environ.get(variable) or Path.home() / ("Library/Caches" if sys.platform == "darwin" else usual))
        / "fadeline"
    )


def cached_array(name: str, make: Callable[[], Array]) -> Array:
    """A read-only array, mapped from its file so that only the parts read take memory.

    A missing or truncated file is made again. Where it cannot be written, the array is held in memory instead.
    """
    try:
        path = cache_folder() / name
    except RuntimeError:  # The user has no home folder.
        return make()
    with suppress(OSError, ValueError, EOFError):
        return np.asarray(np.load(path, mmap_mode="r"))
    values = make()
    with suppress(OSError, ValueError, EOFError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            np.save(file, values)
        return np.asarray(np.load(path, mmap_mode="r"))
    return values
