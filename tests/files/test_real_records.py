"""The agencies' own files, against counts made without our readers."""

import csv
import json

import numpy as np
import pytest
from metar import Metar
from pytest import approx

import models
from cli import main
from models.files.tabular.source import DataFile
from models.files.weather.reader import read_all_rows, read_weather
from models.files.weather.stations import FOLDER, station_index, station_statistics
from scripts import station_statistics as script
from tests.files.resave import zipped
from tests.support import ROOT, SAMPLES, sample

FACTS = list(csv.DictReader((SAMPLES / "facts.csv").read_text().splitlines())) if SAMPLES.exists() else []
EXAMPLE = ROOT / "data/examples/terrestrial/new-york-rooftops.toml"


def weather(name, **options):
    return read_weather([DataFile.from_path(sample(f"weather/{name}"))], options)


def test_the_list_of_facts_is_there():
    assert sample("facts.csv") and len(FACTS) >= 30


@pytest.mark.parametrize("facts", FACTS, ids=lambda facts: facts["file"])
def test_inspect_finds_the_facts_and_the_file_gives_an_availability(facts, capsys, tmp_path):
    path = sample(facts["file"])
    assert main(["inspect", str(path), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["kind"] == "weather"
    for key in ("rows", "rows_valid_visibility", "rows_below_1km", "rows_repeating_a_time"):
        assert found[key] == int(facts[key]), key
    for key in ("min_visibility_km", "max_visibility_km"):
        assert found[key] == approx(float(facts[key]), abs=5e-5), key
    for key in ("first_time", "last_time", "time_basis"):
        assert found[key] == facts[key], key

    scenario = tmp_path / "link.toml"
    options = f'file_options = {{ station = "{found["stations"][0]}" }}' if found["stations"] else ""
    scenario.write_text(f'study = "terrestrial"\n[record]\nfile = {json.dumps(str(path))}\n{options}')
    assert 90 < models.run(models.load(scenario)).to_dict()["availability_pct"] <= 100


def test_special_reports_do_not_count_the_same_rain_twice():
    """Every row of this file sums to 1784 mm, and the routine ones to 1190 mm."""
    seen = weather("iem_asos_new-york-jfk_2019-2020.csv.gz")
    hours = np.diff(seen.time) / np.timedelta64(1, "h")
    assert np.nansum((seen.rain_mm_h + seen.snow_mm_h)[:-1] * hours) == approx(1190, rel=0.003)


def test_twelve_monthly_files_make_one_year_loose_or_zipped():
    files = [DataFile.from_path(path) for path in sample("weather/eccc_winnipeg_2012").iterdir()]
    archive = DataFile("year.zip", zipped({file.name: file.content for file in files} | {"notes.txt": "Read me"}))
    for seen in (read_weather(files, {}), read_weather([archive], {})):
        km = seen.visibility_km
        assert (len(km), (km >= 0).sum(), (km < 1).sum(), seen.ceiling_km) == (8784, 8690, 62, 24.1)
    assert "notes.txt in year.zip" in seen.warnings[0]


@pytest.mark.parametrize(
    ("name", "ceiling_km", "warning"),
    [
        ("isd_41024099999_jeddah_2023.csv.gz", 10, "no hourly amounts"),
        ("lcd_atlanta_2020-jan-feb.csv.gz", 16.09344, "only 52.7 days"),
        ("tmy3_722020_miami.csv.gz", 11.2, "TMY3 precipitation was not used"),
        ("epw_iwec_167160_athens.epw.gz", 15, "never recorded"),
    ],
)
def test_ceilings_and_warnings(name, ceiling_km, warning):
    seen = weather(name)
    assert seen.ceiling_km == approx(ceiling_km) and warning in " ".join(seen.warnings)


def test_a_typical_year_runs_through_one_year_without_a_gap():
    seen = weather("tmy3_724940_san-francisco.csv.gz")
    assert (seen.time == np.arange("2001-01-01T00", "2002-01-01T00", dtype="datetime64[h]")).all()


@pytest.mark.filterwarnings("ignore:Unparsed groups")
def test_visibility_in_miles_agrees_with_the_metar_package():
    rows = list(
        csv.DictReader(DataFile.from_path(sample("weather/iem_asos_new-york-jfk_2019-2020.csv.gz")).text().splitlines())
    )
    rows = [row for row in rows if row["vsby"] not in ("10.00", "M")]
    text = "\n".join(f"{row['valid']} {row['metar']}" for row in rows)
    ours = read_all_rows([DataFile("reports", text.encode())], {}).visibility_km
    theirs = [
        Metar.Metar(row["metar"].partition(" RMK")[0], month=1, year=2020, strict=False).vis.value("KM") for row in rows
    ]
    assert len(rows) > 2000
    np.testing.assert_allclose(ours, theirs, rtol=1e-5)


@pytest.mark.parametrize("name", script.STATIONS)
def test_a_bundled_station_is_what_the_script_derives_and_gives_the_availability_of_its_record(name):
    source = script.STATIONS[name]
    path = sample(source.file)
    assert script.table_text(script.statistics(script.read(source, SAMPLES))) == (FOLDER / f"{name}.csv").read_text()
    bundled = models.load(EXAMPLE, {"station.name": name})
    values = bundled.sections()["record"].table.upload.read([DataFile.from_path(path)], {}).values
    whole = bundled.with_changes({"station": None, "record": values})
    for range_km in (0.3, 1, 3):
        down = [
            100 - models.run(s.with_changes({"link.range_km": range_km})).availability_pct for s in (bundled, whole)
        ]
        assert down[0] == approx(down[1], rel=0.01, abs=0.002)


@pytest.mark.parametrize("name", station_index())
def test_each_station_loads_and_has_its_credit(name):
    weather = station_statistics(name)
    assert station_index()[name]["credit"] and 1000 < weather.total_hours <= weather.calendar_hours.sum() + 1
