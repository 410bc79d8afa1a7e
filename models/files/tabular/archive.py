"""Gzip and zip files, unpacked within the limits."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO

from ...errors import InputError
from . import limits

GZIP = b"\x1f\x8b"
ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_DAMAGE = (OSError, EOFError, ValueError, OverflowError, zlib.error, zipfile.BadZipFile, RuntimeError)
_DEEPEST = 3
_PIECE_BYTES = 1 << 24


def unpack(name: str, content: bytes) -> list[tuple[str, bytes]]:
    """The names and contents of the plain files and workbooks within, or the file itself if it is one."""
    room = limits.room_for(len(content))
    if len(content) > limits.MOST_BYTES:
        raise limits.too_large(name)
    members = list(_Unpacker(name, room).members(name, content, 0))
    if not members:
        raise InputError(f"{name} is an archive with no data file in it. Download it again.")
    return members


def is_workbook(content: bytes) -> bool:
    """For what `unpack` gave: any zip file left among that is a workbook."""
    return content.startswith(ZIP)


class _Unpacker:
    """Keeps one allowance of bytes and files for an archive and all the archives inside it."""

    def __init__(self, name: str, room: int) -> None:
        self.name, self.room, self.bytes_left, self.files_left = name, room, room, limits.MOST_FILES

    def members(self, name: str, content: bytes, depth: int) -> Iterator[tuple[str, bytes]]:
        if not content.startswith((GZIP, *ZIP)):
            yield name, content
        elif depth == _DEEPEST:
            raise InputError(f"{self.name} has archives within archives, over {_DEEPEST} deep. Unpack it yourself.")
        elif content.startswith(GZIP):
            with _reading(name, "gzip"):
                packed = io.BytesIO(content)
                inner = self._read(gzip.GzipFile(fileobj=packed), lambda: packed.tell() / len(content))
            yield from self.members(name, inner, depth + 1)
        else:
            with _reading(name, "zip"):
                inside = self._unzip(name, content)
            if inside is None:
                yield name, content
            for member, inner in inside or []:
                yield from self.members(member, inner, depth + 1)

    def _unzip(self, name: str, content: bytes) -> list[tuple[str, bytes]] | None:
        """None for a workbook, which is a zip file too."""
        archive = zipfile.ZipFile(io.BytesIO(content))
        entries = [entry for entry in archive.infolist() if entry.file_size and not _is_clutter(entry.filename)]
        names, size = archive.namelist(), sum(entry.file_size for entry in archive.infolist())
        if size > self.bytes_left:
            raise limits.too_large(self.name, self.room)
        if "xl/workbook.xml" in names:
            if size > limits.MOST_WORKBOOK_BYTES:
                most = limits.MOST_WORKBOOK_BYTES // 10**6
                raise InputError(f"{name} unpacks to more than {most} MB, the limit for a workbook. Save it as CSV.")
            self.bytes_left -= size
            return None
        if "content.xml" in names or "xl/workbook.bin" in names:
            raise InputError(f"{name} is a kind of spreadsheet that Fadeline cannot read. Save it as xlsx or CSV.")
        if "doc.kml" in names or name.lower().endswith(".kmz"):  # The rest of a KMZ is icons and pictures.
            entries = [entry for entry in entries if entry.filename.lower().endswith(".kml")]
        self.files_left -= len(entries)
        if self.files_left < 0:
            raise InputError(f"{self.name} holds more than the limit of {limits.MOST_FILES:,} files. Join some.")
        if any(entry.flag_bits & 1 for entry in entries):
            raise InputError(f"{name} needs a password. Unpack it yourself.")
        if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
            raise InputError(f"{name} is packed by an unusual method. Unpack it yourself.")
        entries.sort(key=lambda entry: entry.filename)
        return [(f"{entry.filename} in {name}", self._read(archive.open(entry))) for entry in entries]

    def _read(self, stream: IO[bytes] | gzip.GzipFile, progress: Callable[[], float] = lambda: 1) -> bytes:
        """Gzip states no size that can be trusted, so a file that is on course to be far too large is stopped early."""
        content = io.BytesIO()
        while piece := stream.read(_PIECE_BYTES):
            self.bytes_left -= len(piece)
            content.write(piece)
            overshoots = content.tell() > max(limits.ALWAYS_UNPACKED_BYTES, 1.25 * self.room * progress())
            if self.bytes_left < 0 or overshoots:
                raise limits.too_large(self.name, self.room)
        return content.getvalue()


def _is_clutter(name: str) -> bool:
    """What an operating system adds to a folder."""
    path = PurePosixPath(name)
    return "__MACOSX" in path.parts or path.name.startswith(".") or path.name.lower() in ("thumbs.db", "desktop.ini")


@contextmanager
def _reading(name: str, kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE:
        raise InputError(f"{name} is a damaged or incomplete {kind} file. Download it again.") from None
