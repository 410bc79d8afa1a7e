"""Which format a file is in, by its content."""

import re
from collections.abc import Callable, Mapping, Sequence

from ....errors import InputError
from ...tabular.delimited import find_header, first_lines
from ...tabular.headings import name_and_unit, simplified
from ...tabular.source import DataFile
from ...tabular.table import TextTable, table_under
from ..observations import Reports
from . import canada, iem, isd, knmi, layouts, lcd, metar_archive, plain, typical_year

_TABLES: list[tuple[str, str, Callable[[TextTable, Sequence[str]], Reports]]] = [
    ("stn", "yyyymmdd", knmi.read),
    ("valid validutc", "vsby metar skyc1 tmpf p01i", iem.read),
    ("date", "hourlyvisibility hourlydrybulbtemperature hourlyprecipitation", lcd.read),
    ("vis wnd cig", "reporttype qualitycontrol callsign", isd.read_table),
    ("hvism", "hvism", typical_year.read_tmy3),
    (
        "visibilityflag visibiliteindicateur",
        "hmdx windchillflag climateid climateidentifier idclimatologique",
        canada.read,
    ),
    ("visibilitykm visibilitekm", "hmdx climateid idclimatologique", canada.read),
]
"""An agency's table has a heading from the first list and one from the second."""
_KNOWN = {*plain.KNOWN, *layouts.MARKS, *(name for first, second, _ in _TABLES for name in f"{first} {second}".split())}
_VISIBILITY = set(map(simplified, plain.VISIBILITY))
_ISD_LITE = re.compile(r"\d{4} \d\d \d\d \d\d( +-?\d+){8}")
NAMES = ", ".join([*(layout.name for layout in layouts.LAYOUTS), "IEM ASOS, KNMI, ISD, LCD, METAR, Canada, TMY3, EPW"])


def reader_of(file: DataFile, options: Mapping[str, str]) -> tuple[Callable[[], Reports], bool]:
    """How to read a plain file, and whether it is surely a weather record: a table with only a time may not be."""
    content = file.utf8(options)
    lines = first_lines(content)
    if isd.is_fixed_width(lines):
        return lambda: isd.read_fixed_width(file.name, content), True
    if typical_year.is_epw(lines):
        return lambda: typical_year.read_epw(file.name, content, lines, options), True
    named = [value for option, value in options.items() if option.endswith("_column")]
    first_report = metar_archive.first_report(lines)
    header = find_header(lines[:first_report], {*_KNOWN, *named})
    headings = header.headings if header else []
    names = set(map(simplified, headings))
    read = next((read for *marks, read in _TABLES if all(names.intersection(m.split()) for m in marks)), plain.read)
    sure = any(name_and_unit(heading)[0] in _VISIBILITY for heading in headings)
    if header and read is plain.read and (layout := layouts.layout_of(headings, lines[: header.line - 1])):
        read = layout.read
        if layout.end and (end := re.search(layout.end, content[(start := _start_of(header.line, content)) :])):
            content = content[: start + end.start()]
    elif read is not plain.read:
        sure = True
    if not sure and first_report is not None:
        return lambda: metar_archive.read(file.name, content, options), True
    if header is None or (not sure and len(headings) < 2):
        raise InputError(f"{file.name} {_what_else(content)}")
    return lambda: read(table_under(header, file.name, content, options), lines[: header.line - 1]), sure


def heads_rows_alone(line: str) -> bool:
    """Whether this is the header of a weather table that has nothing below it but rows."""
    if (header := find_header([line], _KNOWN)) is None:
        return False
    layout = layouts.layout_of(header.headings)
    return any(name_and_unit(h)[0] in _VISIBILITY for h in header.headings) and not (layout and layout.end)


def _start_of(line: int, content: bytes) -> int:
    return len(content) - len(content.split(b"\n", line - 1)[-1])


def why_unreadable(content: bytes) -> str | None:
    """For what is plainly not the data that was meant."""
    start = content[:200].lstrip().lower()
    if not start:
        return "is empty. Choose the file that has the data."
    if start.startswith((b"<!doctype", b"<html")):
        return "is a web page, not the data. Download the data again, as CSV or text."
    if start.startswith((b"{", b"[{", b"<?xml")):
        return "is JSON or XML. Download the data as CSV or text."
    if _ISD_LITE.fullmatch(first_lines(content)[0].strip()):
        return "is ISD-Lite, which has no visibility. Download the station's GHCNh file."
    return None


def _what_else(content: bytes) -> str:
    return why_unreadable(content) or (
        f"is not in a weather format that Fadeline knows ({NAMES}). "
        "A table of your own needs a header line, such as: time, visibility_km, rain_mm_h, snow_mm_h."
    )
