"""The ways in which people, spreadsheets and Windows save a comma-separated file again."""

import codecs
import csv
import gzip
import io
import re
import zipfile
from datetime import datetime

import openpyxl

_STAMP = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?Z?")
_NUMBER = re.compile(r" *-?(0|[1-9]\d*)(\.\d+)? *")
_UNITS = {"_mm_h": " (mm/hr)", "_km": " [km]", "_deg": " (degrees)", "_db": " (dB)", "_pct": " (%)", "_m": " (metres)"}


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def workbook(text, **other_sheets):
    """With numbers and dates as such, as a spreadsheet has them."""

    def typed(cell):
        if _STAMP.fullmatch(cell):
            return datetime.fromisoformat(cell.removesuffix("Z"))
        return float(cell) if _NUMBER.fullmatch(cell) else cell or None

    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    for title, sheet_text in {"Data": text, **other_sheets}.items():
        sheet = book.create_sheet(title)
        for row in csv.reader(io.StringIO(sheet_text)):
            sheet.append([typed(cell) for cell in row])
    book.save(content)
    return content.getvalue()


def _cells(text, change=str, **dialect):
    written = io.StringIO()
    csv.writer(written, **dialect).writerows(map(change, row) for row in csv.reader(io.StringIO(text)))
    return written.getvalue().encode()


def _decimal_comma(cell):
    return cell.replace(".", ",") if _NUMBER.fullmatch(cell) else cell


def _dates(spelling):
    def change(cell):
        return format(datetime.fromisoformat(cell), spelling) if _STAMP.fullmatch(cell) else cell

    return lambda text: _cells(text, change)


def _header(change):
    def save(text):
        header, _, rest = text.partition("\n")
        return f"{','.join(map(change, header.split(',')))}\n{rest}".encode()

    return save


def _in_words(heading):
    ending = next((ending for ending in _UNITS if heading.endswith(ending)), "")
    return heading.removesuffix(ending).replace("_", " ").title() + _UNITS.get(ending, "")


ANY_TEXT = {
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 big-endian without a mark": lambda text: text.encode("utf-16-be"),
    "Windows code page": lambda text: text.encode("cp1252", errors="replace"),
    "Windows line ends": lambda text: text.replace("\n", "\r\n").encode(),
    "old Macintosh line ends": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "empty lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "zip": lambda text: zipped({"folder/data.txt": text, "__MACOSX/folder/._data.txt": b"\0\5"}),
}
TABLES = {
    "semicolons": lambda text: _cells(text, delimiter=";"),
    "semicolons and decimal commas": lambda text: _cells(text, _decimal_comma, delimiter=";"),
    "quoted decimal commas": lambda text: _cells(text, _decimal_comma),
    "tabs": lambda text: _cells(text, delimiter="\t"),
    "every cell quoted": lambda text: _cells(text, quoting=csv.QUOTE_ALL),
    "padded cells": lambda text: _cells(text, lambda cell: f" {cell} "),
    "a comma after each row": lambda text: text.replace("\n", ",\n").encode(),
    "title rows": lambda text: f"Measurements, first draft,,\nTime,of export\n,,\n{text}".encode(),
    "empty rows": lambda text: (text + ",,\n , ,\n").encode(),
    "upper-case headings": _header(str.upper),
    "headings in words": _header(_in_words),
    "day first": _dates("%d/%m/%Y %H:%M:%S"),
    "month first": _dates("%m/%d/%y %I:%M:%S %p"),
    "dotted dates": _dates("%d.%m.%Y %H:%M:%S"),
    "month names": _dates("%d %b %Y %H:%M:%S"),
    "xlsx": workbook,
}
