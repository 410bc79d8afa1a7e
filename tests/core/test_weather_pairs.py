"""One link in one weather gives one figure, whichever study is asked."""

from functools import partial
from itertools import product

import numpy as np
import pytest
from pytest import approx

import models
from models.climate.weather import Weather
from models.geo.path import Path
from models.propagation.optical_weather import OpticalWeather
from models.studies import find_study
from models.studies.hybrid.carry import from_terrestrial
from models.studies.tables.site import Site
from models.studies.tables.weather.measured import Station
from models.studies.tables.weather.rain import Rain
from models.studies.tables.weather.visibility import Visibility
from models.systems.hybrid.path_weather import PathWeather

RAINS = {
    "lognormal": {"median_mm_h": 0.0296, "sigma": 1.91},
    "gamma": {"distribution": "gamma"},
    "maps": {"source": "site"},
}
ATHENS = {"latitude_deg": 37.98, "longitude_deg": 23.73, "altitude_m": 100}
MODELS = [
    {"rain_along_path": along, "dry_spells": dry, "rain_in_fog": together}
    for along, dry, together in product(("uniform", "field"), (False, True), (False, True))
]


def run(study, **tables):
    return models.run(find_study(study).scenario.build(tables))


@pytest.mark.parametrize("model", MODELS, ids=lambda model: "-".join(map(str, model.values())))
@pytest.mark.parametrize("rain", [*RAINS.values(), {"k": 1.58, "alpha": 0.63}])
@pytest.mark.parametrize("visibility", [None, {}])
def test_terrestrial_and_hybrid_agree_on_a_carried_link(model, rain, visibility):
    """The hybrid study tabulates fog against a normal score, which costs it the fifth figure."""
    link = {"link": {"range_km": 3}, "transmitter": {"power_dbm": 27}}
    alone = run("terrestrial", **link, rain=rain, visibility=visibility, weather_model=model)
    hybrid = models.run(from_terrestrial(alone.scenario).scenario)
    assert 0 < hybrid.optical_outage_probability < 0.5
    assert 100 * hybrid.optical_outage_probability == approx(
        100 - alone.availability_pct, rel=1e-4 if alone.scenario.visibility else 1e-9
    )
    assert hybrid.weather_source == alone.weather_source


@pytest.mark.parametrize("key", ["rain_along_path", "dry_spells", "rain_in_fog"])
def test_each_choice_of_the_weather_model_moves_the_outage(key):
    link = {"link": {"range_km": 2}, "rain": RAINS["lognormal"] | {"probability_pct": 20}, "visibility": {}}
    plain, other = (run("terrestrial", **link, weather_model=model) for model in ({}, {key: MODELS[-1][key]}))
    assert other.downtime_h != approx(plain.downtime_h, rel=1e-4)


@pytest.mark.parametrize("model", [MODELS[4], MODELS[-1]])
def test_in_a_rain_field_the_longest_link_fed_back_just_meets_the_target(model):
    first = run("terrestrial", rain=RAINS["gamma"], visibility={}, weather_model=model, target={"availability_pct": 99})
    again = first.with_changes({"link.range_km": first.max_range_km})
    assert (again.availability_pct, again.margin_db) == approx((99, 0), abs=1e-6)


@pytest.mark.parametrize("rain", RAINS.values(), ids=RAINS)
@pytest.mark.parametrize("polarisation", ["horizontal", "circular"])
@pytest.mark.parametrize("elevation_deg", [0, 30])
def test_hybrid_without_dry_spells_or_droplets_has_the_outage_of_the_rain_study(rain, polarisation, elevation_deg):
    link = {"frequency_ghz": 38, "polarisation": polarisation, "range_km": 3}
    shared = {"site": ATHENS, "rain": RAINS["lognormal"] | rain | {"height_km": 3}}
    alone = run("rain", **shared, link=link | {"elevation_deg": elevation_deg}, target={"margin_db": 15})
    path = {"elevation_deg": elevation_deg} if elevation_deg else {"path": "terrestrial"}
    clear = {"fog": {"probability_pct": 0}, "cloud": {"source": "given", "probability_pct": 0}}
    hybrid = run("hybrid", **shared, **clear, link=link | path, weather_model={"dry_spells": False})
    assert 100 * hybrid.radio_outage_probability == approx(alone.outage_pct, rel=1e-9)


@pytest.mark.parametrize("rain", RAINS.values(), ids=RAINS)
def test_cell_coverage_has_the_fade_and_the_outage_of_the_rain_study(rain):
    cell = run("lmds_coverage", site=ATHENS, rain=rain)
    target = {"margin_db": cell.fade_margin_db, "availability_pct": cell.scenario.target.availability_pct}
    alone = run("rain", site=ATHENS, rain=rain, link={"range_km": cell.range_km}, target=target)
    assert (cell.outage_pct, cell.rain_attenuation_db) == approx((alone.outage_pct, alone.required_margin_db), rel=1e-9)


def test_adjacent_satellites_has_the_slant_fade_of_the_rain_study():
    """It integrates the rain's correlation numerically, where the rain study has the closed form."""
    shared = {"site": ATHENS, "rain": RAINS["lognormal"] | {"height_km": 3}}
    down = run("satellite_interference", **shared)
    link = {key: getattr(down.scenario.link, key) for key in ("frequency_ghz", "polarisation")}
    alone = run("rain", **shared, link=link | {"elevation_deg": down.elevation_deg})
    shares = np.array(alone.scenario.target.exceedance_pct) / 100
    assert down.downlink.fades.wanted.level(shares) == approx(alone.attenuation_db, rel=1e-6)


def test_relays_have_the_rytov_variance_of_the_terrestrial_study():
    shared = {"link": {"range_km": 2, "wavelength_nm": 850}}
    hop = run("relays", **shared, relays={"count": 0}, turbulence={"cn2": 3e-15, "wave": "plane"})
    assert hop.rytov_variance == approx(
        run("terrestrial", **shared, turbulence={"cn2": 3e-15}).rytov_variance, rel=1e-9
    )


def test_the_resolver_takes_the_first_source_and_says_which():
    def never():
        raise AssertionError("measured weather needs no rain climate")

    station, table, rain = Station(), Visibility().distribution, partial(Rain().climate, Site())
    assert Weather(station, station, table, find_rain=never).sources == ["record"]
    assert Weather(None, station, table, find_rain=never).sources == ["station"]
    assert Weather(table=table, law=table.by_score, find_rain=rain).sources == ["visibility table", "rain law"]
    assert Weather(law=table.by_score).sources == ["fog law"]
    assert Weather().sources == []


def test_a_path_and_its_weather_give_the_hybrid_outages_without_a_scenario():
    hybrid = run("hybrid", link={"path": "terrestrial", "range_km": 2}, station={}, radio={"margin_db": 3})
    path, law = Path(Site().place, 2), Rain().coefficients(40, 45)
    fades = PathWeather(path, Weather(station=Station()), OpticalWeather(1550), 40, law).fades
    assert fades.outages(10, 3) == hybrid.outages
    assert min(hybrid.outages) > 0
