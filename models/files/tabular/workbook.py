"""Excel workbooks, turned into comma-separated text with one line for each row of a sheet.

Calamine reads the cells. It lays a sheet out as a full rectangle, copies a shared string into every cell that uses it,
and cannot be stopped, so it is handed only parts whose cost has been reckoned.
"""

import csv
import io
import re
import zipfile
from collections import Counter
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ...errors import InputError
from . import budget, limits

_CELL_BYTES = 32
_TAG = rb"<(?:[^\s<>:]+:)?"
_CELL, _ROW_END = re.compile(_TAG + rb"c[\s/>]"), re.compile(rb"</(?:[^\s<>:]+:)?row\s*>")
_STRING = re.compile(_TAG + rb"si(?:\s*/>|[\s>].*?(?:</(?:[^\s<>:]+:)?si\s*>|\Z))", re.DOTALL)
_BLANK = re.compile(rb'<c r="\w+"(?: [st]="\w+")* ?/>|<row [^<>]*/>')
_NO_RESULT = re.compile(rb'<c r="(\w+)"(?: s="\d+")?(?: t="n")?><f[^<>]*>(?:[^<]*</f>)?(?:<v ?/>|<v></v>)?</c>')


def sheets(name: str, content: bytes) -> dict[str, bytes]:
    """The visible sheets that have anything in them, by title."""
    try:
        book = CalamineWorkbook.from_filelike(_checked(name, content))
        shown = (SheetVisibleEnum.Visible, SheetTypeEnum.WorkSheet)
        titles = [sheet.name for sheet in book.sheets_metadata if (sheet.visible, sheet.typ) == shown]
        found = {title: _text(book.get_sheet_by_name(title)) for title in titles}
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in calamine is no Exception.
        raise InputError(f"{name} is a damaged workbook. Save it again, as xlsx or CSV.") from None
    return {title: text for title, text in found.items() if text.strip(b", \n")}


def _checked(name: str, content: bytes) -> io.BytesIO:
    """The workbook packed again, if all its sheets together fit in the room that a file of its size is given."""
    archive, packed = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    parts = {part.lower(): archive.read(part) for part in set(archive.namelist()) if part.endswith((".xml", ".rels"))}
    lengths = [found.end() - found.start() for found in _STRING.finditer(parts.get("xl/sharedstrings.xml", b""))]
    grids = {part: _BLANK.sub(b"", xml) for part, xml in parts.items() if b"sheetData" in xml}
    costs = [_cost(xml, lengths) for xml in grids.values()]
    repeats = max(0, len(re.findall(_TAG + rb"sheet\s", parts["xl/workbook.xml"])) - len(grids))
    room = min(limits.room_for(len(content)), limits.MOST_WORKBOOK_CELLS * _CELL_BYTES)
    if sum(costs) + repeats * max(costs, default=0) > room:
        raise InputError(
            f"{name} would take more than {room // 10**6} MB, the limit for a workbook of its size: it has too many "
            "cells, a cell far from the rest, or a long text in many cells. Save the sheet with the data as CSV."
        )
    percent = _percent_cells(parts.get("xl/styles.xml", b""))
    with zipfile.ZipFile(packed, "w") as repacked:
        for part, xml in (parts | grids).items():
            if b"<f" in xml and (formula := _NO_RESULT.search(xml)):
                raise InputError(
                    f"{name}, cell {formula[1].decode()}: the formula has no saved result. "
                    "Open the workbook in a spreadsheet program and save it."
                )
            # Calamine would drop a % sign, take #DIV/0! for an empty cell, and reserve whatever uniqueCount says.
            if percent:
                xml = percent.sub(lambda cell: b'%s t="str"><v>%.12g%%' % (cell[1], 100 * float(cell[2])), xml)
            repacked.writestr(part, xml.replace(b' t="e">', b' t="str">').replace(b"uniqueCount", b"unique"))
    packed.seek(0)
    return packed


def _cost(xml: bytes, lengths: list[int]) -> int:
    """An upper bound on the bytes that a sheet takes: its rectangle, and each use of a shared string."""
    letters = set(re.findall(rb"""r\s*=\s*["']([A-Za-z]+)\d""", xml))
    width = max(map(_column, letters), default=0)
    height = max(map(int, set(re.findall(rb"""r\s*=\s*["'][A-Za-z]*(\d+)""", xml))), default=0)
    if len(_CELL.findall(xml)) > xml.count(b'<c r="'):  # Cells without an address follow the one before.
        rows = _ROW_END.split(xml)
        width, height = width + max(len(_CELL.findall(row)) for row in rows), height + len(rows)
    uses = Counter(re.findall(rb't="s"><v>(\d+)</v></c>', xml))
    others = len(re.findall(rb"""t\s*=\s*["']s["']""", xml)) - uses.total()
    text = sum(count * lengths[int(index)] for index, count in uses.items()) + others * max(lengths, default=0)
    return max(len(xml), _CELL_BYTES * width * height + text)


def _column(letters: bytes) -> int:
    """A is 1 and AA is 27."""
    return int(sum(letter % 32 * 26**place for place, letter in enumerate(reversed(letters[:8]))))


def _percent_cells(styles: bytes) -> re.Pattern[bytes] | None:
    """What finds the numbers that are shown as percentages."""
    own = re.findall(rb'<numFmt numFmtId="(\d+)" formatCode="([^"]{0,255})"', styles)
    formats = {b"9", b"10"} | {number for number, code in own if b"%" in re.sub(rb"&quot;.*?&quot;|[\\_].", b"", code)}
    used = re.findall(rb'<xf\b(?:[^<>]*?numFmtId="(\d+)")?', styles.partition(b"<cellXfs")[2])
    shown = b"|".join([b"%d" % style for style, number in enumerate(used) if number in formats][:200])
    cell = rb'(<c r="\w+" s="(?:%s)")(?: t="n")?>(?:<f[^<>]*>(?:[^<]*</f>)?)?<v>([^<]+)' % shown
    return re.compile(cell) if shown else None


def _text(sheet: CalamineSheet) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for row in budget.paced(sheet.iter_rows() if sheet.height else ()):
        cells = [cell if type(cell) is str else _written(cell) for cell in row]
        if not any(cells[1:]) and "\n" not in cells[0]:  # Whole lines pasted into the first column.
            text.write(cells[0] + "\n")
        else:
            writer.writerow(cells)
    return text.getvalue().encode()


def _written(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime):
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return f"{value} 00:00:00" if isinstance(value, date) else str(value).lower()
