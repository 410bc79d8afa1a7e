"""A small file cannot take a great deal of memory or time, and its refusal gives the true cause."""

import itertools
import tomllib

import pytest

import models
from models.errors import InputError
from models.explore.batch import Batch
from models.files import toml_arrays
from models.files.inspection import describe
from models.files.tabular import budget
from models.files.weather import reader
from models.studies.lessons import Lesson
from models.studies.scenario_file import open_scenario
from models.studies.teaching_files import FOLDER_VARIABLE, read_all
from tests.files import excess
from tests.files.support import file, same, weather
from tests.files.test_every_upload import CLEAN, values
from tests.files.writers import WRITERS


@pytest.mark.parametrize("name", excess.SCENARIOS)
def test_an_excessive_scenario_is_refused(name):
    make, cause = excess.SCENARIOS[name]
    with pytest.raises(InputError, match=cause):
        open_scenario(file(make()))


@pytest.mark.parametrize("name", excess.DATA)
def test_an_excessive_data_file_is_refused(name):
    make, cause = excess.DATA[name]
    with pytest.raises(InputError, match=cause):
        describe([file(make())], {})


@pytest.mark.parametrize("line", ['a = "{}"', "a = '{}'", 'a = """\n"\\"{}"""', "a = '''\n''{}'''", "# {}", '"{}" = 1'])
def test_dots_in_a_text_make_no_key(line):
    text = line.format("a." * 100)
    assert toml_arrays.loads(text) == tomllib.loads(text)


def test_an_array_that_an_editor_has_spread_over_lines_costs_no_more():
    saved = file("a = [\n" + "  1.5,\n" * 1_500_000 + "]")
    with budget.for_reading([saved]):
        assert toml_arrays.loads(saved.text()) == {"a": [1.5] * 1_500_000}


@pytest.mark.parametrize("kind", CLEAN)
def test_every_upload_looks_at_the_clock(kind, monkeypatch):
    monkeypatch.setattr(budget.time, "thread_time", itertools.count(step=1000).__next__)
    with pytest.raises(InputError, match=r"data\.csv takes more than \d+ s to read"):
        values(kind, CLEAN[kind][1])


@pytest.mark.parametrize("name", WRITERS)
def test_many_small_files_give_what_they_give_one_by_one(name, monkeypatch):
    content, _ = excess.days_in_a_zip(4, WRITERS[name])
    apart = weather(content)
    monkeypatch.setattr(reader, "_MANY_FILES", 2)
    together = weather(content)
    assert (together.time == apart.time).all() and (together.rows, together.station) == (apart.rows, apart.station)
    for column in ("visibility_km", "rain_mm_h", "snow_mm_h", "cloud_fraction"):
        same(getattr(together, column), getattr(apart, column))


def test_the_format_of_many_small_files_is_found_once(monkeypatch):
    calls, find = [], reader.reader_of
    monkeypatch.setattr(reader, "reader_of", lambda *given: calls.append(1) or find(*given))
    assert weather(excess.days_in_a_zip(300)[0]).rows == 7200 and len(calls) == 1


def test_a_fault_in_one_of_many_files_keeps_its_place():
    content, _ = excess.days_in_a_zip(60, change=lambda day, text: text.rstrip() + "\nsoon,1\n" * (day == 7))
    with pytest.raises(InputError, match=r"0007\.csv in data\.csv, line 26"):
        weather(content)


def links(content):
    return Batch.from_file(models.example("terrestrial"), file(content), ["weather_allowance_db"])


@pytest.mark.parametrize("name", excess.LINKS)
def test_an_excessive_file_of_links_is_refused(name):
    make, cause = excess.LINKS[name]
    with pytest.raises(InputError, match=cause):
        links(make())


def test_a_file_of_links_looks_at_the_clock(monkeypatch):
    monkeypatch.setattr(budget.time, "thread_time", itertools.count(step=1000).__next__)
    with pytest.raises(InputError, match=r"data\.csv takes more than \d+ s to read"):
        links("link.range_km\n1\n")


def test_a_long_batch_pays_only_for_the_rows_that_it_holds_at_once(monkeypatch):
    monkeypatch.setattr(budget, "MOST_BYTES", 1_000_000)  # As text, all these rows would take 4 MB.
    batch = links("name,link.range_km\n" + "Depot,1.5\n" * 20_000)
    assert batch.total == 20_000 and not next(batch.rows())[1].error


def test_an_excessive_lesson_is_left_out(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    (tmp_path / "dotted.toml").write_bytes(excess.dotted())
    (tmp_path / "nested.toml").write_text("title = " + "[" * 5000)
    (tmp_path / "tables.toml").write_bytes(excess.SCENARIOS["a million tables"][0]())
    lessons, (dotted, nested, tables) = read_all(Lesson)
    assert lessons and "dotted parts" in dotted and "too deeply" in nested and "too many keys and values" in tables
