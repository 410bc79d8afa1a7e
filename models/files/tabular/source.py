"""A file as it was given: a name and its bytes, unpacked and decoded in this one place."""

import codecs
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...errors import AmbiguousFile, InputError, quoted, suggestion
from . import archive, budget, limits, parquet, workbook

__all__ = ["CODE_PAGES", "AmbiguousFile", "DataFile", "chosen", "listed_choices", "unpacked"]

CODE_PAGES = {
    "cp1252": "Western European", "cp1250": "Central European", "cp1251": "Cyrillic", "cp1253": "Greek",
    "cp1254": "Turkish", "cp1255": "Hebrew", "cp1256": "Arabic", "cp1257": "Baltic", "cp850": "DOS",
    "mac_roman": "Macintosh", "cp932": "Japanese", "gbk": "Chinese", "cp949": "Korean",
}  # fmt: skip
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook. Save it as xlsx or CSV",
    b"%PDF": "a PDF document. Download the data as CSV or text",
    b"\x89HDF": "a netCDF or HDF file, which is read only as a cloud record. Export the data as CSV",
    b"CDF\x01": "a netCDF file, which is read only as a cloud record. Export the data as CSV",
    b"7z\xbc\xaf": "a 7z archive. Unpack it first",
    b"Rar!": "a RAR archive. Unpack it first",
    b"BZh9": "a bzip2 archive. Unpack it first",
    b"\xfd7zXZ": "an xz archive. Unpack it first",
}
_TABLE_ROW = re.compile(rb"(?m)(^|,)-?\d[-\d.:% ]*,|,-?\d[-\d.:% ]*$")
"""A number beside another cell, which a sheet of notes does not have."""
_INVISIBLE = (codecs.BOM_UTF8, "\u200b".encode())


@dataclass(frozen=True)
class DataFile:
    name: str
    content: bytes

    @classmethod
    def from_path(cls, path: Path) -> "DataFile":
        try:
            if path.stat().st_size > limits.MOST_BYTES:
                raise limits.too_large(path.name)
            with path.open("rb") as stream:  # A pipe states no size.
                return cls(path.name, stream.read() if path.is_file() else stream.read(limits.MOST_BYTES + 1))
        except InputError:
            raise
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{path} cannot be read: {cause}. Check the path.") from None

    def text(self, options: Mapping[str, str] | None = None) -> str:
        """The content as text with plain line ends, whatever its encoding, and whether or not it is packed."""
        return self.single(options).utf8(options).decode()

    def single(self, options: Mapping[str, str] | None = None) -> "DataFile":
        """The one plain file that this is or holds. Of several, the user picks one."""
        members = {file.name.removesuffix(f" in {self.name}"): file for file in unpacked([self], options)}
        return members[_pick(f"{self.name} holds several files. Which has the data?", "member", members, options)]

    def utf8(self, options: Mapping[str, str] | None = None) -> bytes:
        """A plain file's content as valid UTF-8 with plain line ends and no byte-order mark."""
        content, encoding = self.content, self.encoding(options)
        if encoding != "utf-8":
            content = content.decode(encoding or "cp1252", errors="replace").encode()
        if not content.isascii():
            for mark in _INVISIBLE:
                content = content.replace(mark, b"")
        if b"\0" in content[:4096].rstrip(b"\0"):
            raise InputError(f"{self.name} is not a text file, workbook, zip or gzip file. Save the data as CSV.")
        if b"\r" in content:
            content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        return content.rstrip(b"\x1a\0")

    def encoding(self, options: Mapping[str, str] | None = None) -> str | None:
        """What a plain file marks or shows itself to be, else what the user said. None is an unknown code page."""
        for start, kind in _OTHER_KINDS.items():
            if self.content.startswith(start):
                raise InputError(f"{self.name} is {kind}.")
        for mark, encoding in _MARKS:
            if self.content.startswith(mark):
                return encoding
        even, odd = self.content[0:400:2], self.content[1:400:2]
        if max(even.count(0), odd.count(0)) > len(even) / 2:
            return "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
        try:
            if not self.content.isascii():
                self.content.decode()
        except UnicodeDecodeError:
            return chosen(options, "encoding", CODE_PAGES)
        return "utf-8"


def unpacked(files: Sequence[DataFile], options: Mapping[str, str] | None = None) -> list[DataFile]:
    """Plain files: each archive gives way to its members, and each workbook or Parquet file to its table as CSV."""
    found, size = [], 0
    for file in files:
        for name, content in archive.unpack(file.name, file.content):
            budget.check_time()
            if content.startswith(parquet.START):
                content = parquet.as_csv(name, content)
            found.append(DataFile(name, _sheet(name, content, options) if archive.is_workbook(content) else content))
            size += len(found[-1].content)
        if size > limits.MOST_BYTES:
            raise limits.too_large(f"{file.name}, with the files before it,")
        if len(found) > limits.MOST_FILES:
            raise InputError(f"There are more than the limit of {limits.MOST_FILES:,} files. Join some.")
    return found


def chosen(options: Mapping[str, str] | None, option: str, choices: Mapping[str, object]) -> str | None:
    """The user's answer for an option, in any letter case; None if there is none."""
    if (answer := (options or {}).get(option)) is None or answer in choices:
        return answer
    for choice in choices:
        if choice.lower() == answer.lower():
            return choice
    raise InputError(f"The file option {option} cannot be {quoted(answer)}. {suggestion(answer, choices)}")


def listed_choices(asked: AmbiguousFile, most: int = 14) -> str:
    """The answers to a question, for a message that has to do without the page's list."""
    choices = [value if value == meaning else f"{value} ({meaning})" for value, meaning in asked.choices.items()]
    return ", ".join(choices[:most]) + ", …" * (len(choices) > most)


def _sheet(name: str, content: bytes, options: Mapping[str, str] | None) -> bytes:
    if not (sheets := workbook.sheets(name, content)):
        raise InputError(f"{name} is an empty workbook. Choose the file that has the data.")
    if "sheet" not in (options or {}):
        sheets = {title: text for title, text in sheets.items() if _TABLE_ROW.search(text[:50_000])} or sheets
    preview = [
        f"{title}: {text.lstrip()[:100].decode(errors='ignore').splitlines()[0]}" for title, text in sheets.items()
    ]
    return sheets[_pick(f"{name} has several sheets. Which has the data?", "sheet", sheets, options, preview[:8])]


def _pick(
    question: str,
    option: str,
    among: Mapping[str, object],
    options: Mapping[str, str] | None,
    preview: Sequence[str] = (),
) -> str:
    if len(among) == 1:
        return next(iter(among))
    if (answer := chosen(options, option, among)) is None:
        raise AmbiguousFile(question, option, {name: name for name in among}, preview)
    return answer
