"""Our reading of a workbook's XML, against what openpyxl wrote into it."""

import io
from datetime import date, datetime, time

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from models.errors import InputError
from tests.files.support import file


def text_of(book):
    content = io.BytesIO()
    book.save(content)
    return file(content.getvalue(), "book.xlsx").text()


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
def test_each_kind_of_cell_in_its_place(epoch):
    book = openpyxl.Workbook()
    book.epoch, sheet = epoch, book.active
    sheet.append([datetime(2024, 1, 31, 16), date(2024, 2, 1), time(16, 5), True, "a, <b>"])
    sheet["B3"], sheet["D3"], sheet["E3"] = 0.999, 12.5, CellRichText("range ", TextBlock(InlineFont(b=True), "km"))
    sheet["B3"].number_format, sheet["D3"].number_format = "0.0%", '[Red]0.0 "dB a day"'
    hidden = book.create_sheet("Hidden")
    hidden.append([1, 2])
    hidden.sheet_state = "hidden"
    assert text_of(book) == '2024-01-31 16:00:00,2024-02-01 00:00:00,16:05:00,true,"a, <b>"\n\n,99.9%,,12.5,range km\n'


def test_a_formula_without_a_result_is_not_taken_for_a_missing_value():
    book = openpyxl.Workbook()
    book.active.append([1, "=A1*2"])
    with pytest.raises(InputError, match="cell B1: the formula has no saved result"):
        text_of(book)
