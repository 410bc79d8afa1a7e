"""The one CSV writer. Text that a spreadsheet would run as a formula stays text, and numbers stay numbers."""

import csv
import math
import re
from collections.abc import Iterable
from types import SimpleNamespace
from typing import Any

import numpy as np

_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[-+=@＝＋－＠])")
_NUMBER = re.compile(r"\s*[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?\s*")


def csv_text(headings: Iterable[Any], rows: Iterable[Iterable[Any]]) -> str:
    """A whole file: a header, then the rows. For a DataFrame, pass `frame.columns, frame.itertuples(index=False)`."""
    return csv_lines([headings]) + csv_lines(rows)


def csv_lines(rows: Iterable[Iterable[Any]]) -> str:
    """Some lines of a file, for output that is written as it is computed."""
    lines: list[str] = []
    writer = csv.writer(SimpleNamespace(write=lines.append))  # its own line end makes it quote both CR and LF
    writer.writerows(map(cell, row) for row in rows)
    return "".join(line.removesuffix("\r\n") + "\n" for line in lines)


def cell(value: Any) -> str:
    """One value: a number in full, nothing for None, NaN or infinity, and a list with semicolons between its items."""
    if type(value) is float:  # most of a batch's cells
        return repr(value).removesuffix(".0") if math.isfinite(value) else ""
    if value is None:
        return ""
    if type(value) is int:
        return repr(value)
    text = value if type(value) is str else _spelt(value)
    return f"'{text}" if _needs_escape(text) else text


def unescaped(text: str) -> str:
    """The text that `cell` was given."""
    return text[1:] if text.startswith("'") and _needs_escape(text[1:]) else text


def _needs_escape(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not _NUMBER.fullmatch(text)


def _spelt(value: Any) -> str:
    if isinstance(value, float | np.floating):
        return str(value).removesuffix(".0") if math.isfinite(value) else ""
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, list | tuple | np.ndarray):
        return "; ".join(map(_spelt, value))
    if isinstance(value, np.datetime64):
        return "" if np.isnat(value) else str(value)
    return "" if value is None else str(value)
