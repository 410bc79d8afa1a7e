"""Fits, one path and several paths: worked values, independent quadrature and sampling, and laws."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.special import gammainccinv

from models.propagation.rain import itu, specific
from models.propagation.rain.correlation import (
    LinCorrelation,
    MoritaCorrelation,
    converging_correlation,
    mean_correlation,
    mean_cross_correlation,
    path_correlation,
)
from models.propagation.rain.itu import (
    annual_pct,
    p530_attenuation_db,
    p530_exceedance_pct,
    p618_attenuation_db,
    worst_month_pct,
)
from models.propagation.rain.path import path_attenuation, slant_lengths_km
from models.propagation.rain.specific import p838_coefficients
from models.stats.copulas import bivariate_tail, cholesky_factor, joint_exceedance, kibble_tail
from models.stats.fitting import fit_gamma, fit_lognormal
from models.stats.parametric import NO_RAIN, Gamma, Lognormal

K, ALPHA = p838_coefficients(28, 90)
HAMPSHIRE = Lognormal(0.0249, 1.859), LinCorrelation(1.5)
SINGAPORE = Gamma(0.006, 42.553), MoritaCorrelation(0.25)
PERCENTS = np.array([1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001])
quick = settings(max_examples=40, derandomize=True, deadline=None, database=None)
climates = st.sampled_from([HAMPSHIRE, SINGAPORE])


def path(climate, km):
    return path_attenuation(*climate, K, ALPHA, km)


@pytest.mark.parametrize(
    ("rates", "lognormal", "gamma"),
    [
        ([1.14, 3.70, 7.80, 15.14, 25.45, 42.25, 64.34], (0.011623, 2.0574), (0.0023244, 14.858)),
        ([7.34, 18.56, 35.25, 63.34, 100.98, 159.76, 234.21], (0.13447, 1.7724), (0.0032926, 50.803)),
    ],
)
def test_fits_to_athens_and_singapore(rates, lognormal, gamma):
    assert tuple(vars(fit_lognormal(rates, PERCENTS / 100)).values()) == approx(lognormal, rel=1e-4)
    assert tuple(vars(fit_gamma(rates, PERCENTS / 100)).values()) == approx(gamma, rel=1e-4)


@pytest.mark.parametrize(("law", "fit"), [(HAMPSHIRE[0], fit_lognormal), (SINGAPORE[0], fit_gamma)])
def test_a_fit_recovers_its_own_law_and_ignores_dry_points(law, fit):
    fitted = fit([0, *law.level(PERCENTS / 100)], [0.2, *PERCENTS / 100])
    assert vars(fitted) == approx(vars(law), rel=1e-6)


def test_other_drop_size_laws_stay_near_p838():
    for law in (specific.laws_parsons_coefficients, specific.ajayi_olsen_coefficients):
        k, alpha = law(28, 90)
        assert k * 30**alpha == approx(K * 30**ALPHA, rel=0.15)


def test_double_integral_of_the_correlation():
    km = np.array([1, 3, 6, 40])
    assert HAMPSHIRE[1].double_integral_km2(km) == approx([0.967108, 7.43041, 23.6509, 362.122], rel=1e-5)
    assert SINGAPORE[1].double_integral_km2(km) == approx([0.876514, 7.17701, 26.2096, 733.898], rel=1e-5)
    assert [mean_correlation(climate[1], 0.0) for climate in (HAMPSHIRE, SINGAPORE)] == approx([1, 1])


def test_attenuation_of_three_kilometres():
    percents = np.array([1, 0.1, 0.01, 0.001])
    assert path(HAMPSHIRE, 3).level(percents / 100) == approx([1.02415, 3.67118, 10.5000, 26.1455], rel=1e-5)
    assert path(SINGAPORE, 3).level(percents / 100) == approx([3.02128, 19.5064, 42.9144, 69.1410], rel=1e-5)


@pytest.mark.parametrize(
    ("ends", "lognormal", "gamma"),
    [
        ((0, 2, 0, 3), (0.973187, 0.00469004), (0.985305, 0.171351)),
        ((0, 2, 0, 3j), (0.735411, 0.00245513), (0.877419, 0.146035)),
        ((0, 2, 0, -3), (0.638878, 0.00181576), (0.839374, 0.137209)),
        ((0, 3, 2j, 3 + 2j), (0.663272, 0.00324495), (0.858125, 0.206083)),
        ((0, 4, 2 - 1j, 2 + 3j), (0.882236, 0.0113393), (0.944437, 0.352581)),
    ],
)
def test_two_paths(ends, lognormal, gamma):
    for climate, expected in ((HAMPSHIRE, lognormal), (SINGAPORE, gamma)):
        rho = path_correlation(climate[1], *ends)
        laws = path(climate, abs(ends[1] - ends[0])), path(climate, abs(ends[3] - ends[2]))
        assert (rho, 100 * joint_exceedance(*laws, 10, 10, rho)) == approx(expected, rel=5e-5)


@pytest.mark.parametrize("correlation", [LinCorrelation(1.5, 8), MoritaCorrelation(0.25, 8)])
def test_cross_correlation_of_a_map_of_geometries_against_a_plain_sum(correlation):
    ends = np.random.default_rng(1).uniform(-7, 7, (4, 6, 2)) @ [1, 1j]
    ends[3, 0], ends[1, 1] = ends[2, 0], ends[0, 1]  # A point in place of either path.
    t = (np.arange(300) + 0.5) / 300
    first, second = (start[:, None] + (end - start)[:, None] * t for start, end in (ends[:2], ends[2:]))
    plain = correlation.at(np.abs(first[:, :, None] - second[:, None, :])).mean(axis=(1, 2))
    assert mean_cross_correlation(correlation, *ends) == approx(plain, rel=5e-4)


@pytest.mark.parametrize(("rho", "expected"), [(0.5, 7.37679e-6), (0.9, 9.07619e-5)])
def test_joint_tail_of_two_paths(rho, expected):
    assert bivariate_tail(3.5, 3.5, rho) == approx(expected, rel=1e-5)


def test_identical_and_inconsistent_correlations_are_mended():
    assert cholesky_factor(np.ones((3, 3)))[:, 0] == approx(1, rel=1e-4)
    factor = cholesky_factor(np.array([[1, 0.9, 0], [0.9, 1, 0.9], [0, 0.9, 1]]))
    assert (factor @ factor.T).diagonal() == approx(1)


def test_kibble_series_against_its_worked_value_and_sampling():
    single = float(Gamma(0.005, 1).exceedance(2))
    assert kibble_tail(0.005, single, single, 0.9) == approx(1.61139e-4, rel=1e-5)
    rng, shape = np.random.default_rng(2), 0.05
    for rho in (0.3, 0.999):
        pair = rng.gamma(shape + rng.negative_binomial(shape, 1 - rho, 400_000), 1 - rho, (2, 400_000))
        both = (pair > gammainccinv(shape, [[0.03], [0.035]])).all(axis=0).mean()
        assert kibble_tail(shape, 0.03, 0.035, rho) == approx(both, rel=0.05)


@quick
@given(climates, st.floats(0.05, 40), st.floats(0.05, 40), st.floats(0, 360), st.floats(0, 80), st.floats(0, 80))
def test_a_joint_outage_lies_between_independence_and_the_better_path(climate, km1, km2, angle, db1, db2):
    first, second = path(climate, km1), path(climate, km2)
    joint = joint_exceedance(first, second, db1, db2, converging_correlation(climate[1], km1, km2, angle))
    singles = first.exceedance(db1), second.exceedance(db2)
    assert np.prod(singles) * 0.9999 <= joint <= min(singles) * 1.0001


@quick
@given(climates, st.floats(0.05, 50), st.floats(1e-5, 3e-3))
def test_more_rain_or_more_path_never_helps_and_the_inverse_returns(climate, km, probability):
    fade_db = path(climate, km).level(probability)
    assert path(climate, km).exceedance(fade_db) == approx(probability)
    assert path(climate, km * 1.1).level(probability) > fade_db
    assert path((climate[0].scaled(1.1), climate[1]), km).level(probability) > fade_db


@pytest.mark.parametrize("climate", [HAMPSHIRE, SINGAPORE, (NO_RAIN, HAMPSHIRE[1])])
def test_a_station_above_the_rain_never_fades(climate):
    law = path_attenuation(*climate, K, ALPHA, *slant_lengths_km(-0.3, np.array([2.0, 30.0, 90.0])))
    assert not law.level(1e-5).any() and not law.exceedance(0.0).any()
    assert not joint_exceedance(law, law, 1.0, 1.0, 0.5).any()


def test_itu_worked_values_and_inverses():
    percents, slant = np.array([1, 0.1, 0.01, 0.001]), (35, 20, 25.45, *p838_coefficients(20, 45, 35), 2.35, 37.98)
    fades = p530_attenuation_db(percents, 3, 28, 25.45, K, ALPHA)
    assert fades == approx([1.12594, 4.21528, 11.1881, 21.0528], rel=1e-5)
    assert p530_exceedance_pct(fades, 3, 28, 25.45, K, ALPHA) == approx(percents)
    assert p530_exceedance_pct(20, 2, 80, 26.48, *p838_coefficients(80, 90)) == approx(0.01511, rel=2e-4)
    assert p618_attenuation_db(percents, *slant) == approx([0.887978, 3.72717, 11.0252, 22.9838], rel=1e-5)
    assert itu.ItuFade(True, slant).exceedance(3.72717) == approx(1e-3, rel=1e-4)
    assert itu.ItuFade(True, slant).exceedance(40) == 0


def test_p530_stays_positive_in_drizzle_and_never_turns_back():
    assert p530_attenuation_db(0.01, 60, 2, 0.01, *p838_coefficients(2, 90)) > 0
    assert (np.diff(p530_attenuation_db(np.geomspace(1, 1e-7), 2, 80, 26, 1.2, 0.7)) >= 0).all()


def test_worst_month_follows_p841_and_stays_possible():
    assert worst_month_pct(0.01) == approx(2.85 * 0.01**0.87)
    assert annual_pct(0.05) == approx(0.30 * 0.05**1.15, rel=0.01)
    annual = np.geomspace(1e-9, 100)
    worst = worst_month_pct(annual)
    assert (worst >= annual).all() and (worst <= np.minimum(12 * annual, 100)).all()
    assert annual_pct(worst[annual < 3]) == approx(annual[annual < 3])


def test_p618_over_a_large_grid_equals_its_rows():
    percents, elevations = np.array([[1], [0.1], [0.01]]), np.linspace(1, 90, 5000)
    link = elevations, 20, 60, *p838_coefficients(20, 45, elevations), 4.0, 10
    rows = [p618_attenuation_db(percent, *link) for percent in percents.ravel()]
    assert np.allclose(p618_attenuation_db(percents, *link), rows, rtol=1e-12)
