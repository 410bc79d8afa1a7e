"""Excel workbooks, turned into comma-separated text with one line for each row of a sheet."""

import csv
import io
import warnings
from datetime import datetime, timedelta
from typing import Any

from ..errors import InputError
from . import limits


def sheets(name: str, content: bytes) -> dict[str, bytes]:
    """The visible sheets that have anything in them, by title."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            found = {sheet.title: _text(name, sheet) for sheet in book.worksheets if sheet.sheet_state == "visible"}
    except InputError:
        raise
    except Exception:  # A damaged workbook fails in the zip, XML or openpyxl layer, with any type of error.
        raise InputError(f"{name} is a damaged workbook. Save it again, as xlsx or CSV.") from None
    return {title: text for title, text in found.items() if text.strip(b", \n")}


def _text(name: str, sheet: Any) -> bytes:
    sheet.reset_dimensions()  # Some programs state a wrong size, and rows beyond it would be lost.
    text, count = io.StringIO(), 0
    writer = csv.writer(text, lineterminator="\n")
    for number, row in enumerate(sheet.iter_rows(max_col=None), start=1):
        limits.check_rows(name, number)
        if (count := count + len(row)) > limits.MOST_WORKBOOK_CELLS:
            raise InputError(f"{name} has more than the limit of {limits.MOST_WORKBOOK_CELLS:,} cells. Save it as CSV.")
        cells = [_cell(cell) for cell in row]
        if len(cells) == 1:  # Whole lines pasted into the first column.
            text.write(cells[0] + "\n")
        else:
            writer.writerow(cells)
    return text.getvalue().encode(errors="replace")


def _cell(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(value, timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, int | float) and cell.number_format.endswith("%"):
        return f"{100 * value:.12g}%"
    return str(value)
