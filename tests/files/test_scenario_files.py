import json
import tomllib

import pytest

import models
from cli import main
from models.files import toml_arrays
from models.studies.scenario_file import open_scenario
from tests.files.resave import ANY_TEXT
from tests.files.support import file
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
