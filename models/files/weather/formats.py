"""Which format a file is in, by its content."""

from collections.abc import Callable, Mapping, Sequence

from ...errors import InputError
from ..delimited import find_header, first_lines
from ..headings import simplified
from ..source import DataFile
from ..table import TextTable, table_under
from . import iem, knmi, plain
from .observations import Reports

_TABLES: list[tuple[set[str], Callable[[TextTable, Sequence[str]], Reports]]] = [
    ({"stn", "yyyymmdd"}, knmi.read),
    *(({"station", "valid", name}, iem.read) for name in ("vsby", "metar", "skyc1", "tmpf", "p01i")),
]
"""The headings that mark each agency's table."""
_KNOWN = {*plain.KNOWN, *(name for marks, _ in _TABLES for name in marks)}


class NotWeather(InputError):
    """A file in none of the formats, as opposed to a faulty file in one of them."""


def read_reports(file: DataFile, options: Mapping[str, str]) -> Reports:
    content = file.utf8(options)
    lines = first_lines(content)
    header = find_header(lines, _KNOWN)
    if header is None:
        raise NotWeather(f"{file.name} is not a weather record in a format that Fadeline knows.")
    names = set(map(simplified, header.headings))
    read = next((read for marks, read in _TABLES if marks <= names), plain.read)
    return read(table_under(header, file.name, content, options), lines[: header.line - 1])
