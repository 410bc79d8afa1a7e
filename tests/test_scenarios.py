"""The study mechanism: checking, files, links and the command line."""

import json
import re
import subprocess
import sys

import pytest

import cli
import models
from models.files.tabular.source import DataFile
from models.schema import link
from models.studies.scenario_file import open_scenario
from models.wording import availability, distance, duration, significant
from tests.support import ROOT

OPENING = models.example("terrestrial")
RECORD = {"name": 'a "quoted"\n<name>\x7f', "time_h": [0, 1, 2], "visibility_km": [0.1, float("nan"), 10]}
CSV = "time,visibility_km\n2024-01-01 00:00,10\n2024-01-01 01:00,0.1\n2024-01-01 02:00,10\n2024-01-01 03:00,10\n"


def opened(text):
    return open_scenario(DataFile("mine.toml", text.encode()))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"link.range_km": -1}, "Range (link.range_km): -1 is too small. Use a value from 0.001 to 100 km."),
        ({"link.range_km": "far"}, '"far" is not a number'),
        ({"link.range_km": "nan"}, "is not a number"),
        ({"link.range_km": True}, "is not a number"),
        ({"link.range_km": "1,500"}, "decimal comma or a thousands mark"),
        ({"link.rnage_km": 1}, "Did you mean range_km?"),
        ({"range_km": 1}, "Did you mean link.range_km?"),
        ({"link.power_dbm": 1}, "Did you mean transmitter.power_dbm?"),
        ({"lnk.range_km": 1}, "Did you mean link?"),
        ({"link": 3}, "link is a table of keys"),
        ({"atmosphere.fog_model": "kin"}, "Did you mean kim?"),
        ({"visibility.below_pct": [1, 2]}, "Give one percentage for each visibility"),
        ({"record.file": "weather.csv"}, "only from the command line"),
    ],
)
def test_a_bad_input_is_named_with_its_cure(changes, message):
    with pytest.raises(models.InputError, match=re.escape(message)):
        OPENING.with_changes(changes)


def test_typed_values_are_read_as_people_write_them():
    changed = OPENING.with_changes(
        {"link.range_km": " 1,5 ", "receiver.sensitivity_dbm": "−40", "atmosphere.fog_model": "Kruse"}
    )
    assert (changed.link.range_km, changed.receiver.sensitivity_dbm, changed.atmosphere.fog_model) == (
        1.5,
        -40,
        "kruse",
    )


def test_a_saved_scenario_carries_its_record():
    scenario = OPENING.with_changes({"record": RECORD})
    assert opened(scenario.to_toml()) == scenario


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('study = "terrestrial"\n[link\n', "line 2"),
        ('format = 2\nstudy = "terrestrial"', "upgrade Fadeline"),
        ("[link]\nrange_km = 1", "names no study"),
        ('study = "terestrial"', "Did you mean terrestrial?"),
    ],
)
def test_a_broken_scenario_file_is_explained(text, message):
    with pytest.raises(models.InputError, match=re.escape(message)):
        opened(text)


def test_a_data_file_is_read_from_disk_but_never_for_an_upload_or_a_link(tmp_path):
    (tmp_path / "weather.csv").write_text(CSV)
    (tmp_path / "link.toml").write_text('study = "terrestrial"\n[record]\nfile = "weather.csv"')
    assert models.run(models.load(tmp_path / "link.toml")).availability_pct == 75
    with pytest.raises(models.InputError, match="Upload the data file instead"):
        opened(f"study = 'terrestrial'\n[record]\nfile = '{tmp_path / 'weather.csv'}'")
    scenario, problems = link.from_parameters(OPENING, {"record.file": str(tmp_path / "weather.csv")})
    assert scenario == OPENING
    assert "Upload the data file instead" in problems[0]


def test_a_link_holds_only_what_differs():
    scenario = OPENING.with_changes({"link.range_km": 0.1 + 0.2, "station": None, "visibility": {}})
    parameters = link.to_parameters(scenario, OPENING)
    assert parameters == {"link.range_km": "0.30000000000000004", "station": "off", "visibility": "on"}
    assert link.from_parameters(OPENING, parameters) == (scenario, [])


def test_a_mangled_link_keeps_its_good_parameters():
    parameters = {"link.range_km": "2", "transmitter.power_dbm": "9000", "pointing.jitter_mrad": "1", "x": "y"}
    scenario, problems = link.from_parameters(OPENING, parameters)
    assert scenario == OPENING.with_changes({"link.range_km": 2})
    assert len(problems) == 3


def test_a_link_says_when_an_upload_was_left_out():
    parameters = link.to_parameters(OPENING.with_changes({"record": RECORD}), OPENING)
    assert "does not fit in a link" in link.from_parameters(OPENING, parameters)[1][0]


def test_run_reports_each_file_and_exits_with_two_if_any_is_refused(tmp_path, capsys):
    assert cli.main(["example", "terrestrial"]) == 0
    (tmp_path / "good.toml").write_text(capsys.readouterr().out, "utf-8")
    files = [str(tmp_path / "missing.toml"), str(tmp_path / "good.toml")]
    assert cli.main(["run", *files, "--json", "--set", "link.range_km=2"]) == 2
    refused, answer = map(json.loads, capsys.readouterr().out.splitlines())
    assert refused.keys() == {"file", "error"}
    assert answer.keys() == {"file", "study", "results", "warnings"}
    assert answer["results"] == models.run(OPENING.with_changes({"link.range_km": 2})).to_dict()


def test_run_prints_a_table_for_people(tmp_path):
    (tmp_path / "link.toml").write_text('study = "terrestrial"')
    done = subprocess.run([sys.executable, "-m", "cli", "run", tmp_path / "link.toml"], cwd=ROOT, capture_output=True)
    assert re.search(r"Margin +24\.7 dB +margin_db", done.stdout.decode())


def test_figures_carry_honest_precision():
    assert [availability(p) for p in (98.66, 99.9712, 99.99996, 100)] == ["98.7 %", "99.971 %", "99.99996 %", "100 %"]
    assert [duration(h) for h in (0.01, 0.5, 2.63, 480)] == ["36 s", "30 min", "2.6 h", "20 days"]
    assert [distance(km) for km in (0.3104, 0.9999, 12.34)] == ["310 m", "1 km", "12.3 km"]
    assert [significant(x) for x in (1e-9, 2.46e-7, -0.01234)] == ["10⁻⁹", "2.5×10⁻⁷", "−0.0123"]
