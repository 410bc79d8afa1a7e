"""Damaged input gives a result or our own error: never another exception, and never a hang."""

import json
import os
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models.errors import InputError
from models.files.inspection import describe
from models.files.tabular.table import read_table
from models.studies.scenario_file import open_scenario
from models.studies.tables.weather.measured import Record
from tests.files.resave import ANY_TEXT, TABLES
from tests.files.support import file
from tests.files.writers import WRITERS, hours
from tests.support import ROOT


def examples(usual):
    """`FUZZ=20 pytest tests/files` tries twenty times as many."""
    return usual * int(os.environ.get("FUZZ", "1"))


SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=examples(30))
ROWS = hours(5)
PLAIN = WRITERS["plain table"](ROWS)
CLEAN = {name: write(ROWS).encode() for name, write in WRITERS.items()}
CLEAN |= {way: (ANY_TEXT | TABLES)[way](PLAIN) for way in ("gzip", "zip", "xlsx", "UTF-16", "month names")}
CLEAN["semicolons"] = b"Station;Date;Time;Vis (m);Rain (mm)\na;31.01.24;16:00;1.200;0,5\na;31.01.24;16:10;800;0\n"
CLEAN["METAR in miles"] = b"31/01/2024 KXFD 311651Z 24008KT 1 1/2SM -SN OVC004 M02/M03 A2992 RMK AO2 P0003\n" * 2
SCRAPS = [
    *(b"", b"\n", b"\r", b",", b";", b"\t", b'"', b" ", b"#", b"-", b".", b"/", b":", b"0", b"9", b"\0", b"\xff"),
    *(b"99999999999999999999", b"1e308", b"-1e308", b"nan", b"NaT", b"M", b"24:00", b"0000", "٣²é".encode()),
]
EDITS = st.lists(
    st.tuples(st.integers(0, 9999), st.sampled_from([0, 1, 2, 8, 80, 10**6]),
              st.sampled_from(SCRAPS) | st.binary(max_size=4)),
    min_size=1, max_size=4,
)  # fmt: skip


def damaged(content, edits):
    for place, length, scrap in edits:
        start = place * 7919 % (len(content) + 1)
        content = content[:start] + scrap + content[start + length :]
    return file(content)


@pytest.mark.parametrize("name", CLEAN)
@SEEDED
@given(edits=EDITS)
def test_damaged_weather(name, edits):
    files = [damaged(CLEAN[name], edits)]
    with suppress(InputError):
        json.dumps(describe(files, {}), allow_nan=False)
    with suppress(InputError):
        assert 0 < Record.build("record", Record.upload.read(files, {}).values).statistics.coverage_pct < 100.001


@settings(SEEDED, max_examples=examples(200))
@given(st.lists(st.text('0123456789 ,.;:-/+"\n\tTZeapmJan٣', max_size=22), max_size=4), st.sampled_from(",;\t"))
def test_any_cells(cells, delimiter):
    for convert in ("numbers", "times", "texts"):
        with suppress(InputError):
            table = read_table(file(f"date{delimiter}time\n" + delimiter.join(cells)), ["date", "time"])
            assert len(getattr(table, convert)("time")) == len(table)


@SEEDED
@given(edits=EDITS)
def test_damaged_scenario_files(edits):
    with suppress(InputError):
        assert open_scenario(damaged((ROOT / "tests/cases/terrestrial-airport-record.toml").read_bytes(), edits)).study
