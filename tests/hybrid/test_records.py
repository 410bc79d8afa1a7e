import math

import pytest
from pytest import approx

import models
from models.files.tabular.source import DataFile
from models.files.weather.stations import station_index, station_record
from models.studies import terrestrial
from models.studies.hybrid.carry import from_terrestrial
from models.studies.hybrid.record import Record
from models.studies.tables.weather import measured as weather
from tests.hybrid.support import run
from tests.support import sample

WATER_CSV = """time,liquid_water_kg_m2,rain_mm_h
2024-05-01 12:00,0,0
2024-05-01 12:02,1.5,30
2024-05-01 12:01,0.2,0
2024-05-01 12:03,0,0
"""


def optical_link(**changes):
    changes = {key.replace("__", "."): value for key, value in changes.items()}
    return terrestrial.STUDY.example().scenario.with_changes(changes)


def assert_same_optical_outage(link):
    alone, hybrid = models.run(link), models.run(from_terrestrial(link).scenario)
    assert 0 < hybrid.optical_outage_probability < 1
    assert 100 * hybrid.optical_outage_probability == approx(100 - alone.availability_pct, abs=1e-9)
    assert hybrid.optical_margin_db == approx(alone.weather_allowance_db, abs=1e-9)
    return hybrid


@pytest.mark.parametrize("station", station_index())
def test_every_station_gives_the_optical_outage_of_the_terrestrial_study(station):
    rain = "site" if station.endswith("typical") else "recorded"
    link = optical_link(station__name=station, link__range_km=4, atmosphere__measured_rain=rain)
    hybrid = assert_same_optical_outage(link)
    assert (hybrid.switch_count is None) == (station_record(station) is None)


def test_a_real_record_with_gaps_and_uneven_reports_gives_it_too():
    file = DataFile.from_path(sample("weather/iem_asos_new-york-jfk_2019-2020.csv.gz"))
    link = optical_link(
        record=dict(weather.Record.upload.read([file], {}).values), record__max_gap_h=0.75, link__wavelength_nm=850,
        transmitter__beam="gaussian", pointing__jitter_mrad=0.1, turbulence__model="spherical",
        atmosphere={"fog_model": "advection", "rain_model": "japan", "snow_type": "dry", "clear_air_db_km": 0.4},
    )  # fmt: skip
    hybrid = assert_same_optical_outage(link)
    assert len(hybrid.timeline.clock.after_gap) > 1000
    assert any("understates short downpours" in warning for warning in hybrid.warnings)
    assert Record.build("record", Record.upload.read([file], {}).values).time_h == link.record.time_h


def test_reports_count_for_their_time_and_gaps_for_nothing():
    record = {"time_h": [0, 1, 1.25, 2, 20, 21], "visibility_km": [10, 0.1, 10, math.nan, 0.1, 10]}
    result = run(record=record, switching__delay_s=36)
    assert result.optical_outage_probability == approx(1.25 / 4)
    assert result.switch_count == 4
    assert result.switched_availability_pct == approx(100 * (1 - 4 * 36 / (4 * 3600)))
    assert any("holds no rain" in warning for warning in result.warnings)


def test_one_condition_carries_over_as_a_short_record():
    link = optical_link(station=None, weather={"visibility_km": 0.3, "rain_mm_h": 2})
    hybrid = models.run(from_terrestrial(link).scenario)
    assert hybrid.optical_margin_db - hybrid.timeline.optical_db[0] == approx(models.run(link).margin_db)
    assert any("covers only 1 h" in warning for warning in hybrid.warnings)


def test_a_carried_record_survives_saving(tmp_path):
    carried = from_terrestrial(optical_link(record={"time_h": [0, 1, 3], "visibility_km": [0.1, math.nan, 9]})).scenario
    (tmp_path / "link.toml").write_text(carried.to_toml(), "utf-8")
    assert models.load(tmp_path / "link.toml") == carried


def test_a_file_of_cloud_water_drives_a_slant_path(tmp_path):
    (tmp_path / "water.csv").write_text(WATER_CSV)
    (tmp_path / "link.toml").write_text('study = "hybrid"\n[record]\nfile = "water.csv"\n')
    result = models.run(models.load(tmp_path / "link.toml"))
    assert result.outages == approx([0.5, 0.25, 0.25])
    airmass = 1 / math.sin(math.radians(43.21))
    downpour_db = (0.435216 * 30**0.854907 * 3.08 + 1.28797 * 1.5) * airmass
    assert result.timeline.radio_db == approx([0, 1.28797 * 0.2 * airmass, downpour_db, 0], rel=1e-4)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("12:03", "12:09", "line 5: this row comes 420 s after"),
        ("1.5,30", ",30", "line 3: liquid_water_kg_m2 is missing"),
        ("_kg_m2", "_g_m2", "no liquid_water_kg_m2 column"),
    ],
)
def test_a_faulty_file_of_cloud_water_is_refused(old, new, words):
    with pytest.raises(models.InputError, match=words):
        Record.upload.read([DataFile("water.csv", WATER_CSV.replace(old, new).encode())], {})


@pytest.mark.parametrize(
    ("record", "words"),
    [
        ({"visibility_km": [1, 2], "rain_mm_h": [0]}, "rain_mm_h has 1 values"),
        ({"visibility_km": [1, 0]}, "visibility_km is 0 at value 2"),
        ({"visibility_km": [1, math.nan]}, "visibility_km lacks value 2"),
        ({"visibility_km": [1, 2], "rain_mm_h": [0, -1]}, "value 2 is -1"),
        ({"liquid_water_kg_m2": [0, 1]}, "needs a record with visibility_km"),
        ({"visibility_km": [1, 2], "time_h": [0, 1]}, "Remove them or time_h"),
        ({}, "give step_s with visibility_km"),
    ],
)
def test_faulty_even_samples_are_refused(record, words):
    with pytest.raises(models.InputError, match=words):
        run(record={"step_s": 60} | record)


def test_a_rainless_record_that_misses_on_the_mapped_rain_says_so_and_is_cured_on_that_rain():
    file = DataFile.from_path(sample("weather/metar_sbsp_sao-paulo_2019-2024.txt.gz"))
    start = models.example("hybrid")
    verdict = models.run(start.with_reading("record", Record.upload.read([file], {}), [file])).verdict
    assert "holds no rain. On the place's rain from the ITU-R maps it is up 99." in verdict.finding
    assert verdict.remedies
    for remedy in verdict.remedies:
        assert remedy.scenario.atmosphere.measured_rain == remedy.changes["atmosphere.measured_rain"] == "site"
        assert models.run(remedy.scenario).meets_target
