import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.special import ndtr, ndtri

from models.climate.weather_scores import greatest_correlation, weather_scores
from models.link.modes import threshold_db
from models.propagation.cloud.extinction import CLOUD_TYPES, liquid_db_mm
from models.propagation.cloud.mie import WATER_INDEX, extinction_efficiency
from models.propagation.gases import absorption_db_km, slant_gas_db
from models.propagation.liquid_water import fog_water_g_m3, radio_loss_db_km_per_g_m3
from models.studies.tables.modes import Modes
from models.systems.hybrid.switching import Clock, Switch


@pytest.mark.parametrize(
    ("celsius", "expected"),
    [(0, [0.0925504, 0.359272, 1.28797, 2.48541, 3.71954]), (10, [0.0685429, 0.269987, 1.01836, 2.09591, 3.33866])],
)
def test_radio_loss_in_cloud_is_that_of_p840(celsius, expected):
    assert radio_loss_db_km_per_g_m3(np.array([10, 20, 40, 60, 80]), celsius) == approx(expected, rel=1e-5)


def test_fog_water_passes_through_the_two_fogs_of_p840():
    assert fog_water_g_m3(np.array([0.05, 0.3])) == approx([0.5, 0.05], rel=1e-3)


@pytest.mark.parametrize(
    ("index", "size", "expected"),
    [(1.5, 10, 2.88200), (1.326, 5, 3.55211), (1.311 + 0.00013j, 40, 2.18328), (1.153 + 0.0714j, 6, 1.77541)],
)
def test_mie_efficiency_alone_and_among_other_sizes(index, size, expected):
    assert extinction_efficiency(index, size) == approx(expected, rel=1e-5)
    assert extinction_efficiency(index, np.array([0.05, size, 90]))[1] == approx(expected, rel=1e-5)


@pytest.mark.parametrize("wavelength_nm", [1550, 3800, 11000])
def test_the_mie_series_over_stratus_droplets_gives_the_cloud_law(wavelength_nm):
    radius_um = np.linspace(0.05, 45, 900)
    density = CLOUD_TYPES["stratus"].droplets.density(radius_um)
    efficiency = extinction_efficiency(WATER_INDEX[wavelength_nm], 2000 * np.pi * radius_um / wavelength_nm)
    summed = 3257.2 * (efficiency * radius_um**2 * density).sum() / (radius_um**3 * density).sum()
    assert summed == approx(liquid_db_mm("stratus", wavelength_nm), rel=5e-3)


@pytest.mark.parametrize(("ghz", "zenith_db"), [(20, 0.24), (40, 0.39), (50, 1.5), (60, 157), (83.5, 0.78)])
def test_zenith_gas_loss_is_near_that_of_p676(ghz, zenith_db):
    assert slant_gas_db(ghz, 90) == approx(zenith_db, rel=0.15)
    assert slant_gas_db(ghz, 90, altitude_m=3000) < 0.8 * slant_gas_db(ghz, 90)


@pytest.mark.parametrize("correlation", [-0.5, 0, 0.76])
def test_weather_scores_are_standard_normal_and_correlated_as_asked(correlation):
    rain, cloud = weather_scores(1_000_000, 60, 2e-4, correlation, seed=4)
    assert (rain.var(), cloud.var()) == approx((1, 1), abs=0.08)
    assert np.corrcoef(rain, cloud)[0, 1] == approx(correlation, abs=0.03)


def test_weather_scores_are_stationary_from_the_first_sample():
    first = np.array([weather_scores(2, 10, 2e-4, 0.6, seed) for seed in range(1500)])[:, :, 0]
    assert np.cov(first.T) == approx(np.array([[1, 0.6], [0.6, 1]]), abs=0.1)


def test_one_noise_gives_the_correlation_implied_by_p1853():
    assert greatest_correlation(2e-4, 1) == approx(0.7667, abs=1e-4)


def test_default_modes_are_qam_above_qpsk():
    steps = [threshold_db(1e-6, order) - threshold_db(1e-6, 4) for order in (16, 64, 256)]
    assert Modes().extra_db == approx(steps, abs=0.3)


def switch_by_loop(spare_db, radio_up, step_s, hysteresis_db, hold_s, delay_s):
    needed, on_radio, calm, blocked_until, count, carried = max(1, math.ceil(hold_s / step_s)), False, 0, 0, 0, 0
    for index, (spare, radio) in enumerate(zip(spare_db, radio_up, strict=True)):
        calm, before = calm + 1 if spare >= hysteresis_db else 0, on_radio
        if radio and spare < 0:
            on_radio = True
        elif calm >= needed or (spare >= 0 and not radio):
            on_radio = False
        if index and on_radio != before:
            count, blocked_until = count + 1, index * step_s + delay_s
        if radio if on_radio else spare >= 0:
            carried += min(max((index + 1) * step_s - blocked_until, 0), step_s)
    return count, 100 * carried / (len(spare_db) * step_s)


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.tuples(st.sampled_from([-5.0, 0.0, 2.0, 3.0, 9.0]), st.booleans()), min_size=1, max_size=40),
    st.sampled_from([0.5, 10, 60]), st.sampled_from([0, 3]), st.sampled_from([0, 1, 25, 120]), st.floats(0, 200),
)  # fmt: skip
def test_the_switch_equals_a_plain_loop(samples, step_s, hysteresis_db, hold_s, delay_s):
    spare_db, radio_up = map(np.array, zip(*samples, strict=True))
    switch = Switch(spare_db, radio_up, Clock.even(len(samples), step_s), hysteresis_db, hold_s, delay_s)
    expected = switch_by_loop(spare_db, radio_up, step_s, hysteresis_db, hold_s, delay_s)
    assert (switch.count, switch.availability_pct) == approx(expected, abs=1e-9)


def test_the_hold_time_counts_real_durations_and_restarts_after_a_gap():
    spare_db, durations_s = np.array([-1.0, 9, 9, 9, 9]), np.array([60.0, 20, 100, 30, 30])

    def on_radio(joins_next):
        clock = Clock.uneven(durations_s, np.array(joins_next, dtype=bool))
        return Switch(spare_db, np.ones(5, bool), clock, 3, 120, 0).on_radio.tolist()

    assert on_radio([1, 1, 1, 1, 0]) == [True, True, False, False, False]
    assert on_radio([1, 0, 1, 1, 0]) == [True, True, True, False, False]


def test_joint_outage_agrees_with_adaptive_quadrature():
    from scipy.integrate import quad

    from tests.hybrid.support import run

    result = run("lyon-gateway", cloud__extinction="empirical", optical__margin_db=900, radio__margin_db=9)
    rain, airmass = result.fades.rain, 1 / math.sin(math.radians(43.21))
    water_that_takes = {
        "optical": lambda db: (db / airmass / 238 / 0.6**0.14) ** (1 / 0.86),
        "radio": lambda db: db / airmass / 1.28797,
    }

    def threshold(branch, score):
        if (left_db := result.margin_db(branch) - rain[branch].at_score(score)) <= 0:
            return -np.inf
        return -ndtri(0.4367 * ndtr(-math.log(water_that_takes[branch](left_db) / 0.2467) / 0.6473))

    def integrand(score):
        needed = max(threshold(branch, score) for branch in rain)
        return math.exp(-(score**2) / 2) * ndtr((0.77 * score - needed) / math.sqrt(1 - 0.77**2))

    expected = quad(integrand, -6, 8, points=[1.56, 2.9], epsabs=1e-11, limit=200)[0] / math.sqrt(2 * math.pi)
    assert result.outage_probability == approx(expected, rel=2e-4)


@pytest.mark.parametrize("air", [(1013.25, 7.5, 288.15), (20, 1e-4, 217)])
def test_line_by_line_gas_loss_is_that_of_itur(air):
    with np.errstate():  # Importing it changes numpy's error state.
        from itur.models.itu676 import gamma_exact
    for ghz in (1, 22.235, 57.6, 60.306, 80, 118.75, 183.31, 1000):
        assert absorption_db_km(ghz, *air) == approx(gamma_exact(ghz, *air).value, rel=1e-9)
