"""One availability for a feeder network: against the uplink and gateway studies, a simulation, and its own laws."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtri

import models
from charts import hybrid
from models.errors import InputError
from models.propagation.cloud.extinction import liquid_db_mm
from models.propagation.cloud.mix import IceCloud, mixed_liquid_db
from models.stats.intermittent import Intermittent
from models.studies import find_study
from models.systems.networks.site_diversity import correlated_outage

carry = find_study("ground_network").accepts["uplink"]


def feeder(example="feeder-network", **changes):
    return models.run(models.example("ground_network", example).with_changes(changes))


@pytest.mark.parametrize("example", ["tenerife-adaptive-optics", "geo-feeder-link", "untracked-beam"])
def test_one_site_is_the_uplink_page_times_its_clear_sky(example):
    design = models.example("uplink", example).with_changes({"transmitter.power_dbm": 38})
    if not design.aimed:
        design = design.with_changes({"satellite.longitude_deg": 40, "transmitter.power_dbm": 44})
    uplink, network = models.run(design), models.run(carry(design).scenario)
    assert 1e-4 < uplink.outage_probability < 0.9
    assert network.site_elevation_deg == approx([uplink.elevation_deg])
    assert network.site_turbulence_outage_pct == approx([100 * uplink.outage_probability])
    assert network.availability_pct == approx(uplink.site_clear_pct * (1 - uplink.outage_probability), abs=0.02)


def test_a_carry_keeps_a_typed_elevation_and_says_what_it_leaves():
    assert models.run(carry(models.example("uplink")).scenario).site_elevation_deg == approx([40], abs=0.01)
    notes = " ".join(carry(models.example("uplink", "leo-downlink")).notes)
    assert "geostationary" in notes and "Photons per bit" in notes


def test_the_radio_is_the_gateway_studys():
    site = {"latitude_deg": 41.39, "longitude_deg": 2.17, "altitude_m": 20}
    tables = {"site": site, "link": {"frequency_ghz": 29}, "target": {"exceedance_pct": [0.1]}}
    gateway = models.run(find_study("gateway").scenario.build(tables))
    margin_db = gateway.attenuation_db[0] - gateway.link.attenuation.clear_sky.gas_db[0]
    network = feeder(sites=[site], backup={"margin_db": margin_db}, **{"network.required_sites": 1})
    assert network.site_radio_outage_pct == approx([0.1], rel=0.02)
    assert network.availability_pct == approx(100 - network.site_radio_outage_pct[0])


@pytest.mark.parametrize("required", [1, 2, 4])
def test_cloud_and_fades_together_agree_with_a_simulation(required):
    chance, draws = np.random.default_rng(1), 400_000
    cloudy, fading = np.array([0.3, 0.5, 0.02, 0.4]), np.array([0.2, 0, 0.3, 0.05])
    correlation = 0.6 ** np.abs(np.subtract.outer(range(4), range(4)))
    blocked = chance.multivariate_normal(np.zeros(4), correlation, draws) < ndtri(cloudy)
    simulated = np.mean((~blocked & (chance.random((draws, 4)) > fading)).sum(axis=1) < required)
    spread = np.sqrt(simulated * (1 - simulated) / draws)
    assert correlated_outage(cloudy[:, None], correlation, required, fading) == approx([simulated], abs=4 * spread)


@pytest.mark.parametrize(
    ("key", "worse", "better"),
    [
        ("transmitter.power_dbm", 41, 45),
        ("turbulence.cn2", 1e-12, 1e-14),
        ("cloud.ice_pct", 0, 40),
        ("cloud.ice_loss_db", 10, 1),
        ("network.required_sites", 3, 1),
        ("network.skip", "Wise", ""),
        ("backup", None, {"sites": "Wise"}),
    ],
)
def test_each_part_of_the_link_moves_the_availability_the_right_way(key, worse, better):
    assert feeder(**{key: worse}).availability_pct < feeder(**{key: better}).availability_pct


def test_a_faultless_laser_leaves_the_cloud_and_a_useless_radio_leaves_the_laser():
    strong = feeder(**{"transmitter.power_dbm": 70, "cloud.ice_pct": 0})
    assert strong.availability_pct == approx(feeder(satellite=None).availability_pct) == strong.cloud_availability_pct
    useless = feeder(backup={"sites": "Nowhere"})
    assert useless.availability_pct == approx(useless.optical_availability_pct)
    assert "names Nowhere" in " ".join(useless.warnings)


def test_a_replayed_record_takes_the_fades_too():
    sites = [{"latitude_deg": 30, "longitude_deg": east, "cloud_mask": m} for east, m in ((0, "0011"), (9, "0101"))]
    result = feeder(sites=sites, **{"cloud.model": "series", "cloud.ice_pct": 0, "network.required_sites": 1})
    first, second = result.site_turbulence_outage_pct / 100
    assert min(first, second) > 0.001
    assert result.outage_probability == approx((first * second + first + second + 1) / 4, rel=1e-5)


def test_sites_that_cannot_see_the_satellite_are_left_out_and_named():
    result = feeder("worldwide", satellite={"longitude_deg": -100}, **{"network.required_sites": 1})
    assert min(result.feeder.elevation_deg) > 20 and "Paranal" in result.candidates.names
    assert "Helmos" in result.scenario.out_of_view and not result.scenario.switched_off
    assert "below the 20° mask" in " ".join(result.warnings)
    with pytest.raises(InputError, match="No site sees a satellite at longitude 150°"):
        feeder(**{"satellite.longitude_deg": 150})


def test_weak_lasers_are_blamed_and_cured():
    verdict = feeder(**{"transmitter.power_dbm": 38}).verdict
    assert "lasers fade too often" in verdict.finding and verdict.advice.startswith("Raise the power")
    both = feeder(**{"transmitter.power_dbm": 38, "target.availability_pct": 99.2}).verdict.remedies[0]
    assert {"transmitter.power_dbm", "sites"} <= both.changes.keys() and models.run(both.scenario).meets_target


def test_mixed_cloud_runs_from_stratus_to_cumulus_and_ice_only_adds():
    water = np.geomspace(1e-3, 2, 50)
    db_mm = mixed_liquid_db(water, 1550) / water
    assert db_mm[[0, -1]] == approx([liquid_db_mm("stratus", 1550), liquid_db_mm("cumulonimbus", 1550)])
    assert (np.diff(db_mm * water) > 0).all()
    liquid = Intermittent.lognormal(0.4, 200, 0.65)
    mixed = IceCloud(0.2, 3).added_to(liquid, airmass=2)
    assert mixed.exceedance(np.array([1e-3, 6])) == approx([0.5, 0.45], abs=1e-3)
    assert mixed.exceedance(500.0) == approx(liquid.exceedance(500.0), rel=0.01)


def test_in_a_hybrid_link_ice_costs_the_laser_and_not_the_radio():
    one_type = models.run(models.example("hybrid", "lyon-gateway").with_changes({"optical.margin_db": 3}))
    mixed, liquid = (one_type.with_changes({"cloud.type": "mixed", "cloud.ice_pct": pct}) for pct in (20, 0))
    assert mixed.radio_outage_probability == approx(one_type.radio_outage_probability)
    water = float(liquid.weather.droplets.exceedance(1e-9))
    ice = water / 4 * IceCloud(0.2).exceedance(3, mixed.path.airmass)
    assert mixed.optical_outage_probability - liquid.optical_outage_probability == approx(ice, rel=0.05)
    assert not any(chart(mixed) is None for chart in hybrid.CHARTS) and mixed.verdict.finding
