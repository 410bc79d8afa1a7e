"""Workbooks, against what openpyxl wrote into them, and those that are far larger than they look."""

import io
from datetime import date, datetime, time

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from models.errors import InputError
from tests.files.resave import zipped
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


def test_an_error_value_is_not_taken_for_a_missing_value():
    book = openpyxl.Workbook()
    book.active.append([1, "#DIV/0!"])
    assert text_of(book) == "1,#DIV/0!\n"


def by_hand(rows, string="x", sheets=1):
    """A workbook with one shared string, whose sheets are all the same part."""
    listed = "".join(f'<sheet name="S{number}" sheetId="{number}" r:id="one"/>' for number in range(sheets))
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    link = f'<Relationships><Relationship Id="one" Target="{{}}" Type="{kinds}/{{}}"/></Relationships>'
    parts = {
        "_rels/.rels": link.format("xl/workbook.xml", "officeDocument"),
        "xl/workbook.xml": f'<workbook xmlns:r="r"><sheets>{listed}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": link.format("worksheets/a.xml", "worksheet"),
        "xl/sharedStrings.xml": f'<sst uniqueCount="99999999999999"><si><t>{string}</t></si></sst>',
        "xl/worksheets/a.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
    }
    return file(zipped(parts), "book.xlsx")


SHARED = '<c t="s"><v>0</v></c>'
CORNERS = '<row r="1"><c r="A1"><v>1</v></c></row><row r="1048576"><c r="XFD1048576"{}</row>'
INFLATED = {
    "one long text in every cell": by_hand(f"<row>{SHARED * 2000}</row>", "x" * 500_000),
    "the same, spelt otherwise": by_hand("<row>" + "<c t='s' ><v>0</v></c>" * 2000 + "</row>", "x" * 500_000),
    "twenty sheets that each fit": by_hand(f"<row>{SHARED * 60}</row>", "x" * 500_000, sheets=20),
    "a far cell": by_hand(CORNERS.format("><v>1</v></c>")),
    "a long row and a long column": by_hand(f"<row>{SHARED * 9000}</row>" + f"<row>{SHARED}</row>" * 9000),
}


@pytest.mark.parametrize("kind", INFLATED)
def test_a_small_workbook_that_would_fill_the_memory_is_refused(kind):
    with pytest.raises(InputError, match="would take more than 50 MB"):
        INFLATED[kind].text()


def test_cells_without_addresses_and_a_far_cell_that_is_only_formatted_are_read():
    assert by_hand(f"<row>{SHARED * 2}</row>").text() == "x,x\n"
    assert by_hand(CORNERS.format(' s="1"/>')).text() == "1\n"
