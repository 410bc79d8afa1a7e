"""The generator against theory, and the theory of fades against the generator."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtr

from models.numerics import SECONDS_PER_YEAR, runs
from models.propagation.rain import dynamics
from models.stats import time_series as series
from models.stats.parametric import Gamma, Lognormal
from models.stats.time_series import autoregress, correlated_series, event_series, score_series, with_dry_spells

LAW = Lognormal(0.02, 1.7)
PAIR = np.array([[1, 0.8], [0.8, 1]])


@pytest.fixture(scope="module")
def scores():
    """Two million steps of 10 s, with a dynamic parameter of 0.002 a second."""
    return score_series(2_000_000, 10, 2e-3, np.random.default_rng(1))


@pytest.mark.parametrize("memory", [0, 1e-9, 0.5, 0.9999, 1])
def test_recursion_equals_a_loop_across_its_blocks(memory):
    noise, expected = np.random.default_rng(0).standard_normal(20_000), [0.0]
    for value in noise.tolist():
        expected.append(memory * expected[-1] + value)
    assert np.allclose(autoregress(noise, memory), expected[1:])


def test_scores_are_standard_normal_with_exponential_memory(scores):
    assert (scores.mean(), scores.std()) == approx((0, 1), abs=0.02)
    assert np.mean(scores[50:] * scores[:-50]) == approx(np.exp(-1), abs=0.02)


def test_worked_count_and_durations():
    assert dynamics.fades_per_year(1e-4, 2e-4, 10) == approx(31.4360, rel=1e-5)
    assert dynamics.mean_fade_duration_s(1e-4, 2e-4, 10) == approx(100.387, rel=1e-5)
    assert dynamics.fade_survival(np.array([1, 6, 30]), 1e-4, 2e-4, 10) == approx([0.658424, 0.285234, 0.077075], 1e-5)


def test_count_and_durations_agree_with_the_series(scores):
    starts, ends = runs(scores > 2)
    years = len(scores) * 10 / SECONDS_PER_YEAR
    assert len(starts) / years == approx(dynamics.fades_per_year(ndtr(-2), 2e-3, 10), rel=0.05)
    steps = np.array([1, 4, 12])
    assert (ends - starts > steps[:, None]).mean(axis=1) == approx(
        dynamics.fade_survival(steps, ndtr(-2), 2e-3, 10), 0.06
    )


def test_durations_at_a_very_short_step_still_add_up_to_the_mean():
    steps = np.unique(np.append(0, np.geomspace(1, 2e6, 1500).astype(int)))
    mean_s = 0.1 * (np.trapezoid(dynamics.fade_survival(steps, 1e-4, 5e-5, 0.1), steps) + 0.5)
    assert mean_s == approx(dynamics.mean_fade_duration_s(1e-4, 5e-5, 0.1), rel=0.02)


def test_slopes_agree_with_the_series(scores):
    fade = LAW.at_score(scores)
    near = np.abs(scores[:-1] - 1.5) < 0.02
    assert np.std(np.diff(fade)[near] / 10) == approx(
        dynamics.slope_spread_db_s(LAW, LAW.at_score(1.5), 2e-3, 10), 0.08
    )


def test_p1623_slope_law_is_a_density_with_its_stated_spread():
    spread = dynamics.p1623_slope_spread_db_s(10, 10, 0.02)
    slopes = np.linspace(-60, 60, 200_001)
    density = dynamics.p1623_slope_density(slopes, spread)
    assert spread == approx(0.0613, rel=2e-3)
    assert (np.trapezoid(density, slopes), np.trapezoid(slopes**2 * density, slopes)) == approx((1, spread**2), 2e-3)


def test_spectrum_is_the_transform_of_the_covariance_and_meets_its_asymptote():
    lag_s = np.linspace(0, 1e5, 100_001)
    covariance = LAW.moment(1) ** 2 * np.expm1(LAW.sigma**2 * np.exp(-2e-4 * lag_s))
    for omega in (0, 4e-5, 1e-3, 5e-3):
        transform = np.trapezoid(covariance * np.cos(omega * lag_s), lag_s) / np.pi
        assert dynamics.spectrum(LAW, 2e-4, omega) == approx(transform, rel=1e-4)
    assert dynamics.spectrum(LAW, 2e-4, 1.0) == approx(dynamics.fast_spectrum(LAW, 2e-4, 1.0), rel=1e-4)


def test_paths_with_different_paces_keep_their_correlation():
    pair = correlated_series(300_000, 10, np.array([0.01, 0.02]), PAIR, np.random.default_rng(3))
    assert np.cov(pair) == approx(PAIR, abs=0.025)


def test_an_event_passes_through_its_peak_and_decays_both_ways():
    rng = np.random.default_rng(4)
    events = np.array([event_series(21, 100, 1e-3, PAIR, rng, 4.0) for _ in range(500)])
    assert events[:, 0, 10] == approx(4)
    assert events[:, 1, 10].mean() == approx(3.2, abs=0.1)
    assert events[:, 0, [0, 20]].mean(axis=0) == approx(4 / np.e, abs=0.15)


def test_dry_spells_take_the_rest_of_the_year(scores):
    assert (with_dry_spells(LAW, scores, 0.05) > 0).mean() == approx(0.05, rel=0.08)
    assert with_dry_spells(LAW, 1.0, 1.0) == approx(LAW.at_score(1.0))


def test_interpolated_gamma_series_matches_the_exact_inverse(scores):
    law, some = Gamma(0.009, 14.0), scores[::200] + 1.5
    assert law.at_score(some) == approx(law.level(ndtr(-some)), rel=1e-3, abs=1e-4)


def test_pace_is_recovered_from_a_record_even_at_a_coarse_step(scores):
    for every in (1, 6):
        fade = LAW.at_score(scores[::every])
        assert series.estimate_dynamic_per_s(fade, 10 * every, LAW, LAW.level(0.01)) == approx(2e-3, rel=0.06)
