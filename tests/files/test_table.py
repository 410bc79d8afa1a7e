import gzip
import io
import zipfile
from math import nan

import pytest

from models.errors import AmbiguousFile, InputError
from models.files.inspection import describe
from models.files.tabular import limits
from models.files.tabular.table import read_table
from tests.files.resave import workbook, zipped
from tests.files.support import file, same, stamps


def table(content, **options):
    return read_table(file(content), ["time", "date", "name", "range_km"], options)


@pytest.mark.parametrize(
    "written",
    [
        "2024-01-31T16:00:00Z", "2024-01-31 16:00", "2024-01-31T18:00+02:00", "2024-01-31 11:00:00 -0500",
        "2024-01-31T16:00:00.000Z", "2024/01/31 16:00 UTC", "31/01/2024 16:00", "1/31/2024 4:00 PM", "1/31/24 4 pm",
        "31.01.2024 16:00:00", "31.1.24 16.00", "31-Jan-2024 16:00", "Jan 31, 2024 16:00", "31 janvier 2024 16h00",
        "Wed, 31 Jan 2024 16:00:00 GMT", "January 31st, 2024 at 4:00 p.m.", "202401311600", "2024013116",
        "20240131T160000Z", "20240131 1600", "1706716800", "1706716800000", "45322.6666667", "2024-01-31 17:00 CET",
    ],
)  # fmt: skip
def test_spellings_of_one_moment(written):
    assert stamps(table(f"time;name\n{written};a").times("time")) == ["2024-01-31 16:00"]


@pytest.mark.parametrize("clock", ["16:00", "16", "1600", "4:00:00 PM", "0.666666667"])
@pytest.mark.parametrize("named", ["Date", "Time"])
def test_a_date_and_a_time_of_day_in_two_columns_are_joined(clock, named):
    assert stamps(table(f"Date,Time\n2024-01-31,{clock}").times(named)) == ["2024-01-31 16:00"]


def test_midnight_noon_and_minutes_in_their_own_column():
    read = table("time\n2024-01-31 24:00\n2024-01-31 12:00 AM\n2024-01-31 12:00 PM")
    assert stamps(read.times("time")) == ["2024-02-01 00:00", "2024-01-31 00:00", "2024-01-31 12:00"]
    assert stamps(table("date,hour,minute\n2024-01-31,16,5").times("date")) == ["2024-01-31 16:05"]


@pytest.mark.parametrize(
    "written", ["2023-02-29 10:00", "2024-01-31 25:00", "soon", "16:00", "7", "2024-01-31 10:00 IST"]
)
def test_what_is_no_time_is_refused_with_its_line(written):
    with pytest.raises(InputError, match=f'line 4: time "{written}" is not a date'):
        table(f"time,name\n2024-01-01 00:00,a\n\n{written},b").times("time")


def test_the_order_of_day_and_month_is_asked_unless_the_file_shows_it():
    text = "time\n01/02/2024 10:00\n02/02/2024 10:00"
    with pytest.raises(AmbiguousFile) as asked:
        table(text).times("time")
    assert asked.value.choices == {"dmy": "day, month, year: 2024-02-01", "mdy": "month, day, year: 2024-01-02"}
    assert asked.value.preview[1] == "01/02/2024 10:00"
    assert stamps(table(text, date_order="mdy").times("time"))[0] == "2024-01-02 10:00"
    assert stamps(table(text + "\n13/02/2024 10:00").times("time"))[0] == "2024-02-01 10:00"
    assert stamps(table(text.replace("time", "Time (MM/DD/YYYY)")).times("Time (MM/DD/YYYY)"))[0] == "2024-01-02 10:00"


def test_dates_in_both_orders_are_refused():
    with pytest.raises(InputError, match="is not a date"):
        table("time\n13/02/2024\n02/14/2024").times("time")


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,5", "1.234", "-2"], [1.5, 1234, -2]),
        (["1.5", "1,234", "1.234"], [1.5, 1234, 1.234]),
        (["1.234,5", "1 234,5", "0,125"], [1234.5, 1234.5, 0.125]),
        (["1,234.5", "−3", "1e3", ".5", "+2"], [1234.5, -3, 1000, 0.5, 2]),
        (["3 km", "NA", "", "#N/A", "M"], [3, nan, nan, nan, nan]),
    ],
)
def test_spellings_of_numbers(cells, expected):
    same(table("name;range_km\n" + "".join(f"a;{cell}\n" for cell in cells)).numbers("range_km"), expected)


@pytest.mark.parametrize("cell", ["1,234", "1.234"])
def test_a_mark_that_could_be_for_thousands_is_asked_about_unless_another_column_shows_it(cell):
    with pytest.raises(AmbiguousFile, match="decimal"):
        table(f"name;range_km\na;{cell}").numbers("range_km")
    with_comma = 1.234 if "," in cell else 1234
    same(table(f"name;range_km\na;{cell}", decimal="comma").numbers("range_km"), [with_comma])
    same(table(f"name;range_km;other\na;{cell};0,5").numbers("range_km"), [with_comma])


@pytest.mark.parametrize("cell", ["3,5 mi", "inf", "1e999", "1.2.3", "12-15", "#DIV/0!", "<0.1"])
def test_what_is_no_number_is_refused_with_its_line(cell):
    with pytest.raises(InputError, match=f'line 5: range_km "{cell}" is not a number'):
        table(f'Title\nname;range_km\n"two\nlines";1\nb;{cell}').numbers("range_km")


@pytest.mark.parametrize("heading", ["RANGE_KM", "Range (km)", "range [kilometres]", "Range in km", "rangeKm"])
def test_spellings_of_a_heading(heading):
    read = table(f"name,{heading}\na,1")
    assert (read.find("range_km"), read.find("range_m")) == (heading, None)


def test_units_in_a_row_of_their_own():
    assert table("name,range\n,km\na,1").find("range_km") == "range (km)"
    with pytest.raises(InputError, match="Make the two agree"):
        table("name,range_km\n,miles\na,1")


def test_comments_and_repeated_headers_are_no_rows_but_a_name_may_start_with_a_hash():
    read = table("name,range_km\n#1,2\n# checked, twice\nname,range_km\nb\n")
    assert (read.texts("name"), list(read.lines)) == (["#1", "b"], [2, 5])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("name,range_km\na,1\nb,2,5\nc,3", "line 3: there are more cells"),
        ("name,range_km\na,1,5\nb,2,5", "line 2: there are more cells"),
        ('name,range_km\na,1\n"b,2\nc,3\nd,4\n', "line 3: a quotation mark"),
        ('range_km,name\n1,"a\n2,b\n3,"c\n4,d\n', "line 2: a quotation mark"),
        ("name,range_km,range_km\na,1,2", "two columns called"),
        ("a,b\n1,2", "no header line"),
        (" \n", "is empty"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "old or password-protected Excel"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (gzip.compress(b"name\n" * 100, mtime=0)[:-9], "incomplete gzip"),
        (zipped({"a.csv": "name\na"})[:-9], "incomplete zip"),
        (zipped({"xl/workbook.xml": "<"}), "damaged workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_a_broken_file_is_refused_with_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        table(content).require("range_km")


def test_names_in_a_code_page():
    assert table("name\nBesançon\nMünchen\nSão João".encode("cp1252")).texts("name") == [
        "Besançon",
        "München",
        "São João",
    ]
    for name, page in (("Αθήνα", "cp1253"), ("Москва", "cp1251"), ("Białystok", "cp1250"), ("München", "mac_roman")):
        content = f"name\n{name}".encode(page)
        with pytest.raises(AmbiguousFile) as asked:
            table(content).texts("name")
        assert asked.value.choices[page].startswith(name)
        assert table(content, encoding=page).texts("name") == [name]


def test_of_several_sheets_or_members_the_user_picks_one_but_notes_are_passed_over():
    one, other = "name,range_km\na,1", "name,range_km\nb,2"
    assert table(workbook("Read me first", Links=one)).texts("name") == ["a"]
    for content, option in ((workbook(one, Other=other), "sheet"), (zipped({"Data": one, "Other": other}), "member")):
        with pytest.raises(AmbiguousFile, match=f"{option} to one of: Data, Other"):
            table(content)
        assert table(content, **{option: "other"}).texts("name") == ["b"]


def test_a_run_of_rows_keeps_their_lines():
    whole = read_table(file("name\na\nb\n\nc"), ["name"])
    chunks = whole.rows(slice(2)), whole.rows(slice(2, 4))
    assert [(chunk.texts("name"), list(chunk.lines)) for chunk in chunks] == [(["a", "b"], [2, 3]), (["c"], [5])]


def test_the_limits_are_above_thirty_years_of_five_minute_reports():
    rows = 30 * 366 * 288
    assert rows < limits.MOST_ROWS and rows * 400 < limits.MOST_BYTES


def test_small_archives_that_unpack_to_gigabytes_are_refused():
    bomb = gzip.compress(b"0" * 10**7) * 500
    stated = io.BytesIO()
    with zipfile.ZipFile(stated, "w") as archive:
        archive.writestr("a.csv", "name")
        archive.infolist()[0].file_size = 3 * 10**9
    for content in (bomb, gzip.compress(bomb), zipped({"a.gz": bomb}), stated.getvalue()):
        with pytest.raises(InputError, match="unpacks to more than"):
            table(content)


def test_other_limits(tmp_path):
    with pytest.raises(InputError, match="4,000,001 rows, and the limit is 4,000,000"):
        table("name\n" + "a\n" * (limits.MOST_ROWS + 1))
    with pytest.raises(InputError, match="far shorter"):
        table("name" + ",x" * 1900 + "\na" * 100_000)
    with pytest.raises(InputError, match="limit of 2,000 files"):
        table(zipped({str(number): "name" for number in range(2001)}))
    with pytest.raises(InputError, match="archives within archives"):
        table(gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"name")))))
    with (tmp_path / "large.csv").open("wb") as sparse:
        sparse.truncate(limits.MOST_BYTES + 1)
    with pytest.raises(InputError, match="limit of 1500 MB"):
        file("").from_path(tmp_path / "large.csv")


def test_inspect_gives_the_line_of_a_broken_table_that_no_reader_takes():
    with pytest.raises(InputError, match=r"no kind of file .* If it is one of these: .*line 3: there are more cells"):
        describe([file("distance_km,altitude_m\n0,10\n1,20,5\n2,30\n")], {})
