"""The one CSV writer. Text that a spreadsheet would run as a formula stays text, and numbers stay numbers."""

import csv
import io
import math
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

_FORMULA = re.compile(r"[\t\r\n]|\s*[-+=@＝＋－＠]")
_NUMBER = re.compile(r"\s*[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?\s*")


def csv_text(headings: Iterable[Any], rows: Iterable[Iterable[Any]]) -> str:
    """A whole file: a header, then the rows. For a DataFrame, pass `frame.columns, frame.itertuples(index=False)`."""
    return csv_lines([headings]) + csv_lines(rows)


def csv_lines(rows: Iterable[Iterable[Any]]) -> str:
    """Some lines of a file, for output that is written as it is computed."""
    lines = []
    for row in rows:
        line = io.StringIO()
        csv.writer(line).writerow(map(cell, row))  # its own line end makes it quote both CR and LF
        lines.append(line.getvalue().removesuffix("\r\n") + "\n")
    return "".join(lines)


def cell(value: Any) -> str:
    """One value: a number in full, nothing for None, NaN or infinity, and a list with semicolons between its items."""
    text = _spelt(value)
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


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
