"""A file as it was given: a name and its bytes, unpacked and decoded in this one place."""

import codecs
import gzip
import io
import zlib
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError

MOST_BYTES = 1_000_000_000


@dataclass(frozen=True)
class DataFile:
    name: str
    content: bytes

    @classmethod
    def from_path(cls, path: Path) -> "DataFile":
        try:
            return cls(path.name, path.read_bytes())
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{path} cannot be read: {cause}. Check the path.") from None

    def text(self) -> str:
        """The content as text with plain line ends, whatever its encoding and whether or not it is gzipped."""
        content = self._unpacked()
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            text = content.decode("utf-16", errors="replace")
        else:
            try:
                text = content.decode("utf-8-sig")
            except UnicodeDecodeError:
                text = content.decode("cp1252", errors="replace")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    def _unpacked(self) -> bytes:
        if not self.content.startswith(b"\x1f\x8b"):
            return self.content
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(self.content)).read(MOST_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError(f"{self.name} is a damaged or incomplete gzip file. Download it again.") from None
        if len(content) > MOST_BYTES:
            raise InputError(f"{self.name} unpacks to more than {MOST_BYTES // 10**6} MB. Use a shorter period.")
        return content
