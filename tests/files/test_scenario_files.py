import json
import tomllib

import pytest

import models
from cli import main
from models.files import toml_arrays
from models.studies import find_study
from models.studies.scenario_file import open_scenario
from tests.files.resave import ANY_TEXT
from tests.files.support import file
from tests.files.test_every_upload import CLEAN
from tests.files.test_gauge_logs import LOGS
from tests.files.writers import hours, plain

UNCLEAR = "time,visibility\n2024-01-31 16:00,800\n2024-01-31 17:00,9999\n"


def scenario_with(record, folder, more=""):
    (folder / "weather.csv").write_text(record)
    (folder / "link.toml").write_text(
        f'study = "terrestrial"\n[record]\nfile = "weather.csv"\nname = "Besançon"\n{more}', "utf-8"
    )
    return folder / "link.toml"


@pytest.mark.parametrize("way", ANY_TEXT)
def test_a_saved_scenario_with_a_record_opens_however_it_was_saved_again(way, tmp_path):
    scenario = models.load(scenario_with(plain(hours(700)).replace(",0.8,", ",,"), tmp_path))
    assert open_scenario(file(ANY_TEXT[way](scenario.to_toml()))) == scenario


@pytest.mark.parametrize("layout", ["a = [{}]", "[[t]]\na = [{},]", 'a = """\nb = [{}]\n"""', "a = [{},+1] # note"])
def test_long_arrays_read_as_tomllib_reads_them(layout):
    text = layout.format(",".join(["1", "-2.5", "1e-05", "nan"] * 300))
    assert repr(toml_arrays.loads(text)) == repr(tomllib.loads(text))


def test_a_question_names_the_way_to_answer_it_in_a_scenario(tmp_path, capsys):
    path = scenario_with(UNCLEAR, tmp_path)
    assert main(["run", str(path)]) == 2
    message = capsys.readouterr().err
    assert "--set record.file_options.visibility_unit=" in message and "m (metres)" in message
    by_flag = models.load(path, {"record.file_options.visibility_unit": "m"})
    by_key = models.load(scenario_with(UNCLEAR, tmp_path, 'file_options = { visibility_unit = "m" }'))
    assert by_flag == by_key and list(by_key.record.visibility_km.values) == [0.8, 9.999]


def test_a_question_names_the_way_to_answer_it_for_inspect(tmp_path, capsys):
    (path := tmp_path / "weather.csv").write_text(UNCLEAR)
    assert main(["inspect", str(path)]) == 2
    assert "--option visibility_unit=" in capsys.readouterr().err
    assert main(["inspect", str(path), "--option", "visibility_unit=m", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["min_visibility_km"] == 0.8


def test_a_record_without_visibility_says_so(tmp_path):
    with pytest.raises(models.InputError, match="has no visibility"):
        models.load(scenario_with("station,valid,vsby\nX,2024-01-31 16:00,M\nX,2024-01-31 17:00,M", tmp_path))


def printed(study, folder, example=None):
    (path := folder / "printed.toml").write_text(find_study(study).example(example).scenario.to_toml(), "utf-8")
    return path


@pytest.mark.parametrize(
    ("study", "example", "table", "kind"),
    [
        ("rain", None, "rain", "rain percentiles"),
        ("lmds_interference", None, "terminal", "pattern"),
        ("ground_network", "sounding", "profile", "sounding"),
    ],
)
def test_a_named_file_wins_over_an_example(study, example, table, kind, tmp_path):
    (data := tmp_path / "data.csv").write_text(CLEAN[kind][1])
    path = printed(study, tmp_path, example)
    by_flag = models.load(path, {f"{table}.file": str(data)})
    path.write_text(path.read_text("utf-8").replace(f"[{table}]", f'[{table}]\nfile = "data.csv"'), "utf-8")
    assert models.load(path) == by_flag
    for key, value in by_flag.sections()[table].table.upload.read([file(data.read_text())], {}).values.items():
        assert by_flag.get(f"{table}.{key}") == (tuple(value) if isinstance(value, list) else value)


def test_a_number_beside_the_file_or_set_later_corrects_it(tmp_path):
    path = scenario_with(plain(hours(30)), tmp_path, "ceiling_km = 7")
    assert models.load(path).record.ceiling_km == 7
    assert models.load(path, {"record.ceiling_km": 5}).record.ceiling_km == 5


def test_a_readers_warnings_stay_with_the_result_while_its_data_does(tmp_path):
    def warned(scenario):
        return any(warning.startswith("day.csv: The record covers") for warning in models.run(scenario).warnings)

    (data := tmp_path / "day.csv").write_text(LOGS["inches"])
    scenario = models.load(printed("rain", tmp_path), {"rain.file": str(data), "link.range_km": 2})
    assert warned(scenario) and warned(open_scenario(file(scenario.to_toml())))
    assert not warned(scenario.with_changes({"rain.source": "site"}))
    assert not warned(scenario.with_changes({"rain.exceedance_pct": (1, 0.01), "rain.rate_mm_h": (2, 30)}))


def test_a_file_that_another_table_outranks_is_said_to_be_unused(tmp_path):
    (data := tmp_path / "rates.csv").write_text(CLEAN["rain percentiles"][1])
    scenario = models.load(printed("terrestrial", tmp_path, "new-york-rooftops"), {"rain.file": str(data)})
    assert "not used" in models.run(scenario).warnings[0]
