"""A place's fog, spread steps and joined rain, as both optical studies get them from the one resolver."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from models.climate.records.rain_record import one_minute_rate_mm_h
from models.climate.world.fog import site_fog
from models.climate.world.visibility import MONTH_SHARE
from models.files.tabular.source import DataFile
from models.geo.place import Place
from models.studies.hybrid import HybridAnalysis
from models.studies.hybrid.scenario import HybridScenario
from models.studies.tables.weather.measured import Record
from models.studies.terrestrial import TerrestrialAnalysis
from models.studies.terrestrial.scenario import TerrestrialScenario
from tests.support import sample

MILAN = {"latitude_deg": 45.46, "longitude_deg": 9.19, "altitude_m": 120}
JFK = {"station": {"name": "new-york-jfk-2013"}}
SPREAD = {"visibility_steps": "spread"}


def laser(**tables):
    return TerrestrialAnalysis(TerrestrialScenario.build(tables))


def test_a_link_at_a_site_is_down_as_often_as_the_visibility_there_is_too_low():
    result = laser(site=MILAN, fog={})
    fog = site_fog(Place(**MILAN))
    shares = [float(one.share_below(result.min_visibility_km)) for one in (fog.year, fog.low, fog.high)]
    assert [result.outage.probability, *result.outage.interval] == approx(shares, rel=1e-6)
    assert result.monthly_outage_pct @ MONTH_SHARE == approx(100 * shares[0], rel=0.02)
    assert result.worst_month in (11, 12, 1, 2)


def test_spread_steps_give_the_share_below_the_least_visibility():
    result = laser(**JFK, atmosphere=SPREAD | {"measured_rain": "site", "combine": "sum"})
    seen = result.weather.statistics
    dry = result.weather.classes.fraction_below(result.min_visibility_km)[seen.snow_mm_h == 0]
    assert dry[(dry > 0) & (dry < 1)].size > 0
    assert result.loss.first.fraction_over(result.allowed_db_km)[seen.snow_mm_h == 0] == approx(dry, abs=1e-6)


@pytest.mark.parametrize("station", ["new-york-jfk-2013", "chicago-1983"])
def test_spread_availability_rises_strictly_with_power_and_never_reaches_100(station):
    tables = {"station": {"name": station}, "atmosphere": SPREAD}
    up = [laser(**tables, transmitter={"power_dbm": dbm}).availability_pct for dbm in range(0, 90, 2)]
    assert (np.diff(up) > 0).all() and up[-1] < 100


def test_the_rows_of_a_spread_record_are_down_as_long_as_its_statistics_say():
    result = laser(**JFK, atmosphere=SPREAD)
    low, high = result.outage.interval
    assert low < result.outage.probability < high
    assert result.outages.durations_h.sum() / result.statistics.total_hours == approx(
        result.outage.probability, rel=0.1
    )


@pytest.mark.parametrize(
    "weather",
    [
        JFK | {"atmosphere": SPREAD},
        JFK | {"atmosphere": {"measured_rain": "hourly"}},
        JFK | {"atmosphere": SPREAD | {"measured_rain": "site"}},
        {"site": MILAN, "fog": {"source": "site"}, "rain": {"source": "site"}},
    ],
)
def test_both_studies_give_one_optical_outage(weather):
    weather |= {"weather_model": {"rain_along_path": "uniform", "dry_spells": False, "rain_in_fog": False}}
    alone = laser(**{"site": MILAN} | weather, link={"range_km": 1.5})
    link = {"path": "terrestrial", "range_km": 1.5}
    margins = {"optical": {"margin_db": alone.weather_allowance_db}, "radio": {"margin_db": 3}}
    tables = {"site": MILAN} | weather | margins | {"link": link}
    both = HybridAnalysis(HybridScenario.build(tables))
    assert both.optical_outage_probability == approx(alone.outage.probability, rel=3e-3)
    assert both.weather.interval(alone.weather_allowance_db, -1) == approx(alone.outage.interval, rel=3e-3)
    assert both.weather.monthly_outage_pct(alone.weather_allowance_db, -1) == approx(alone.monthly_outage_pct, rel=5e-3)
    assert 0 < both.outage_probability <= both.radio_outage_probability


def test_airport_fog_is_joined_to_the_rain_where_the_airport_stands():
    joined = laser(station={"name": "miami-typical"}, atmosphere={"measured_rain": "site"}, link={"range_km": 1})
    place = joined.scenario.station.place
    site = {"latitude_deg": place.latitude_deg, "longitude_deg": place.longitude_deg}
    rain = laser(site=site, rain={"source": "site"}, weather_model={"dry_spells": True}, link={"range_km": 1})
    assert joined.by_cause["rain"] == approx(rain.by_cause["rain"]) and joined.by_cause["rain"] > 0
    assert 100 * joined.outage.probability == approx(sum(joined.by_cause.values()))


def test_converted_hourly_rain_comes_nearer_to_the_minutes_of_a_real_gauge():
    tips = pd.read_csv(sample("world/samples/imhea_paute_minutes_2001-2005.csv.gz"), index_col=0, parse_dates=True)
    minutes = 60 * tips.iloc[:, 0].resample("1min").sum()
    shares = [99.99, 99.997]
    true, hourly = np.percentile(minutes, shares), np.percentile(minutes.resample("1h").mean(), shares)
    assert (abs(one_minute_rate_mm_h(hourly) - true) < 0.8 * abs(hourly - true)).all()


@pytest.mark.parametrize(
    ("name", "rounding", "latitude_deg"),
    [
        ("world/samples/fmi_vantaa_2017.csv.gz", "nearest", None),
        ("weather/metar_sbsp_sao-paulo_2019-2024.txt.gz", "down", -23.6),
    ],
)
def test_a_file_tells_its_rounding_and_its_place(name, rounding, latitude_deg):
    record = Record.build("record", Record.upload.read([DataFile.from_path(sample(name))], {}).values)
    assert record.rounds == rounding
    assert (record.place and round(record.place.latitude_deg, 1)) == latitude_deg
