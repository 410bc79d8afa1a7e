"""Excel workbooks, turned into comma-separated text with one line for each row of a sheet.

The cells are read from the XML here, because openpyxl takes several seconds over ten years of hourly rows.
"""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache, partial
from typing import IO
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser, fromstring

from ...errors import InputError
from . import limits

_DAMAGE = (
    OSError,
    EOFError,
    LookupError,
    ValueError,
    ArithmeticError,
    RuntimeError,
    ParseError,
    zlib.error,
    zipfile.BadZipFile,
)
_BUILT_IN_FORMATS = {
    **dict.fromkeys((9, 10), "%"),
    **dict.fromkeys((*range(14, 18), 22, *range(27, 37), *range(50, 59)), "d"),
    **dict.fromkeys((*range(18, 22), 45, 46, 47), "h"),
}


@dataclass(frozen=True)
class _Book:
    name: str
    strings: list[str]
    styles: dict[str | None, Callable[[str], str]]
    """How to write a number that is shown as a date, a time or a percentage."""


def sheets(name: str, content: bytes) -> dict[str, bytes]:
    """The visible sheets that have anything in them, by title."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        index = fromstring(archive.read("xl/workbook.xml"))
        parts = {
            link.get("Id"): link.attrib["Target"] for link in fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        }
        from_1904 = any(settings.get("date1904") in ("1", "true") for settings in index.iterfind("{*}workbookPr"))
        epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
        book, found = _Book(name, _strings(archive), _styles(archive, epoch)), {}
        for sheet in index.iterfind("{*}sheets/{*}sheet"):
            part = parts[{key.rpartition("}")[2]: value for key, value in sheet.items()}["id"]]
            if sheet.get("state", "visible") == "visible":
                found[sheet.attrib["name"]] = _text(book, archive.open(part[1:] if part[0] == "/" else f"xl/{part}"))
    except InputError:
        raise
    except _DAMAGE:
        raise InputError(f"{name} is a damaged workbook. Save it again, as xlsx or CSV.") from None
    return {title: text for title, text in found.items() if text.strip(b", \n")}


def _children(stream: IO[bytes], path: str) -> Iterator[Element]:
    """The children of one element, each let go once it is used. This is quicker than `iterparse`."""
    builder = TreeBuilder()
    above_root, parser = builder.start("document", {}), XMLParser(target=builder)
    while True:
        parser.feed(piece := stream.read(1 << 14))
        if (parent := above_root.find(path)) is not None:
            whole = slice(-1 if piece else None)  # The last may not have been read to its end yet.
            yield from parent[whole]
            del parent[whole]
        if not piece:
            parser.close()
            return


def _words(item: Element) -> str:
    """Plain or in runs of different fonts, without any pronunciation guide."""
    return "".join(text.text or "" for path in ("{*}t", "{*}r/{*}t") for text in item.iterfind(path))


def _strings(archive: zipfile.ZipFile) -> list[str]:
    parts = [part for part in archive.namelist() if part.lower() == "xl/sharedstrings.xml"]
    return [_words(item) for part in parts for item in _children(archive.open(part), "*")]


def _styles(archive: zipfile.ZipFile, epoch: datetime) -> dict[str | None, Callable[[str], str]]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = fromstring(archive.read("xl/styles.xml"))
    own = {int(f.attrib["numFmtId"]): f.attrib["formatCode"] for f in root.iterfind("{*}numFmts/{*}numFmt")}
    formats, styles = _BUILT_IN_FORMATS | own, dict[str | None, Callable[[str], str]]()
    for number, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
        code = re.sub(r'"[^"]*"|\\.|_.|\[[^\]h]*\]', "", formats.get(int(style.get("numFmtId", 0)), "")[:255].lower())
        if "d" in code or "y" in code or "h" in code:
            styles[str(number)] = partial(_moment, epoch)
        elif "%" in code:
            styles[str(number)] = lambda value: f"{100 * float(value):.12g}%"
    return styles


def _moment(epoch: datetime, value: str) -> str:
    """Up to one day, it is a time of day alone."""
    if not 0 <= (days := float(value)) < 2e6:
        return value
    seconds = round(86400 * days)
    if days <= 1:
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return str(epoch + timedelta(seconds=seconds))


def _text(book: _Book, stream: IO[bytes]) -> bytes:
    text, line, count = io.StringIO(), 0, 0
    writer = csv.writer(text, lineterminator="\n")
    for row in _children(stream, "*/{*}sheetData"):
        number = int(row.get("r", line + 1))
        limits.check_rows(book.name, number)
        text.write("\n" * (number - line - 1))
        line, cells = max(number, line + 1), _cells(book, row)
        if (count := count + len(cells)) > limits.MOST_WORKBOOK_CELLS or text.tell() > limits.MOST_WORKBOOK_BYTES:
            most = limits.MOST_WORKBOOK_CELLS
            raise InputError(f"{book.name} has more than the limit of {most:,} cells. Save it as CSV.")
        if len(cells) == 1 and "\n" not in cells[0]:  # Whole lines pasted into the first column.
            text.write(cells[0] + "\n")
        else:
            writer.writerow(cells)
    return text.getvalue().encode()


def _cells(book: _Book, row: Element) -> list[str]:
    cells: list[str] = []
    space = row.tag.removesuffix("row")
    value_tag = f"{space}v"
    for cell in row:
        kind, value = cell.get("t", "n"), cell.findtext(value_tag)
        if not value:
            if kind == "n" and cell.find(f"{space}f") is not None:
                raise InputError(
                    f"{book.name}, cell {cell.get('r')}: the formula has no saved result. "
                    "Open the workbook in a spreadsheet program and save it."
                )
            value = "".join(map(_words, cell))
        elif kind == "s":
            value = book.strings[int(value)]
        elif kind == "b":
            value = "true" if value == "1" else "false"
        elif kind == "n" and (style := book.styles.get(cell.get("s", "0"))):
            value = style(value)
        if (gap := _column(cell.get("r", "").rstrip("0123456789")) - len(cells)) > 0:
            cells += [""] * gap
        cells.append(value)
    return cells


@lru_cache(maxsize=4096)
def _column(letters: str) -> int:
    """A is 0 and AA is 26."""
    if not re.fullmatch("[A-Z]{0,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1
