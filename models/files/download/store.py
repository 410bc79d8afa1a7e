"""Downloaded files, kept in the user's cache folder. Without a folder to write in, nothing is kept."""

import gzip
import os
import zlib
from contextlib import suppress
from pathlib import Path

from ...atomic import replacing
from ...cache import cache_folder

MOST_BYTES = 300_000_000


def _path(name: str) -> Path:
    return cache_folder() / "downloads" / f"{name}.gz"


def kept(name: str) -> bytes | None:
    """None if it was never kept, or fails its checksum."""
    with suppress(OSError, RuntimeError, EOFError, zlib.error):
        content = gzip.decompress(_path(name).read_bytes())
        with suppress(OSError):
            os.utime(_path(name))
        return content or None
    return None


def keep(name: str, content: bytes) -> None:
    """Those used least recently make room."""
    with suppress(OSError, RuntimeError):
        _path(name).parent.mkdir(parents=True, exist_ok=True)
        with replacing(_path(name)) as file:
            file.write(gzip.compress(content, 1))
        held, room = [(path.stat(), path) for path in _path(name).parent.iterdir()], MOST_BYTES
        for facts, path in sorted(held, key=lambda item: -item[0].st_mtime_ns):
            if (room := room - facts.st_size) < 0:
                path.unlink(missing_ok=True)
