"""Laws that total attenuation and the network model must obey."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtri

from models.climate.sky import Sky
from models.link.dvb import DVB_MODES
from models.propagation.radio.total_attenuation import TABLE_PCT, sky_noise_k
from models.propagation.rain.itu import p618_attenuation_db
from models.propagation.rain.site_diversity import StationRain, depth_correlation, occurrence_correlation
from models.stats.copulas import bivariate_tail
from models.systems.networks.gateway_diversity import network_outage
from models.systems.networks.site_diversity import independent_outage

SITES = np.random.default_rng(2).uniform([-90, -180, -400, 5], [90, 360, 5000, 90], (300, 4)).T
SITES[0, :3] = 90, 89, -90


def attenuation(frequency_ghz, which=slice(None)):
    *place, elevation_deg = SITES[:, which]
    return Sky.at(*place).attenuation(frequency_ghz, elevation_deg, 45, 2.4, 0.6)


@pytest.mark.parametrize("frequency_ghz", [4, 22.235, 40, 55])
def test_many_sites_at_once_equal_each_alone_and_every_curve_falls(frequency_ghz):
    together = attenuation(frequency_ghz)
    for site in range(0, 300, 15):
        alone = attenuation(frequency_ghz, [site])
        assert together.gas_db[:, [site]] == approx(alone.gas_db, rel=1e-3)
        assert together.level(0.001)[site] == approx(float(alone.level(0.001)), rel=1e-3)
    total_db = together.table.total_db
    assert (total_db > 0).all()
    assert (np.diff(total_db, axis=0) <= 1e-5 * total_db[1:]).all()


def test_exceedance_inverts_level_and_is_bounded_beyond_the_curve():
    law, shares = attenuation(40, slice(3, 30)), np.array([[0.3], [0.07], [0.02], [1e-3], [1e-4]])
    assert law.exceedance(law.level(shares)) == approx(np.broadcast_to(shares, (5, 27)), rel=1e-3)
    assert (law.exceedance(0) == 1).all()
    assert (law.exceedance(1e4) == 1e-5).all()


def test_every_level_within_the_step_where_rain_ends_is_exceeded_for_five_per_cent():
    law = Sky.at(*np.array([[1.29], [103.85], [0]])).attenuation(40, 60, 45, 2.4, 0.6)
    wet_db, dry_db = law.level(0.05), law.level(0.050001)
    assert wet_db > dry_db + 1
    assert law.exceedance(np.linspace(dry_db + 0.01, wet_db - 0.01, 5)) == approx([0.05] * 5)


def test_a_tropical_curve_that_turns_back_is_held_at_its_running_maximum():
    law = Sky.at(*np.array([[1.29], [103.85], [0]])).attenuation(50, 15, 0, 2.4, 0.6)
    percents = TABLE_PCT[TABLE_PCT <= 5]
    raw_db = p618_attenuation_db(percents, *law.rain.at_site(0))
    assert raw_db[0] < 0.99 * raw_db.max()
    assert law.table.rain_db[: len(percents), 0] == approx(np.maximum.accumulate(raw_db[::-1])[::-1], rel=1e-5)


def test_sky_noise_runs_from_the_cosmic_background_to_the_temperature_of_the_rain():
    assert sky_noise_k(np.array([0, 10 * np.log10(2), 200])) == approx([2.7, 138.85, 275])


def test_no_dvb_mode_beats_shannon_and_each_carries_about_its_code_rate():
    assert [len(modes) for modes in DVB_MODES.values()] == [22, 45]
    for mode in {*DVB_MODES["dvb_s2"], *DVB_MODES["dvb_s2x"]}:
        assert 0.5 < mode.threshold_db - 10 * np.log10(2**mode.rate - 1) < 3.2, mode
        modulation, code = mode.name.removesuffix("-L").split()
        order = 4 if modulation == "QPSK" else int(modulation.rstrip("APSK"))
        assert mode.rate == approx(np.log2(order) * np.divide(*map(int, code.split("/"))), rel=0.02), mode


def test_a_station_has_no_fit_without_a_fade_or_with_too_little_rain():
    path = 40, 30, 30, 0.2, 0.95, 3, 45
    assert StationRain.fitted(0.025, *path)
    assert StationRain.fitted(0.02, *path) is None
    assert StationRain.fitted(5, *path[:5], -1, 45) is None


def apart_km(*positions_km):
    return np.abs(np.subtract.outer(positions_km, positions_km))


@pytest.mark.parametrize("km", [0, 3, 30, 300])
def test_a_pair_is_the_product_of_two_bivariate_normal_tails(km):
    outages, wet = np.array([1e-4, 2e-3]), np.array([0.03, 0.05])
    exact = bivariate_tail(*-ndtri(wet), occurrence_correlation(km))
    exact = exact * bivariate_tail(*-ndtri(outages / wet), depth_correlation(km))
    found = network_outage(outages, wet, apart_km(0, km), 1).outage
    assert found == approx(exact, rel=0.01)
    assert found <= outages.min() * (1 + 1e-12)


@pytest.mark.parametrize("required", [1, 3, 5])
def test_distant_gateways_are_independent(required):
    outages = np.array([0.02, 0.05, 0.01, 0.1, 0.03])
    found = network_outage(outages, np.full(5, 0.06), apart_km(*range(0, 25_000, 5000)), required)
    assert found.outage == approx(independent_outage(outages, required), rel=0.01)
    if required == 5:
        assert found.lost_traffic == approx(outages.mean(), rel=1e-9)


def test_three_and_two_spares_agree_with_a_plain_simulation():
    outages, wet, km = np.array([0.02, 0.03, 0.015, 0.04, 0.07]), np.full(5, 0.06), apart_km(0, 10, 25, 60, 200)
    chance, raining = np.random.default_rng(3), np.maximum(wet, outages)
    x, y = (
        chance.multivariate_normal(np.zeros(5), law(km), 600_000) for law in (occurrence_correlation, depth_correlation)
    )
    short = np.maximum(((x > -ndtri(raining)) & (y > -ndtri(outages / raining))).sum(axis=1) - 2, 0)
    assert network_outage(outages, wet, km, 3) == approx(((short > 0).mean(), short.mean() / 3), rel=0.04)
