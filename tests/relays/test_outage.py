import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.special import ndtr

from models.numerics import DB_PER_E_FOLD
from models.systems.relays import dynamics, error_rate, simulation
from models.systems.relays.approximation import approximate_curve
from models.systems.relays.network import Channel, Network
from models.systems.relays.outage import exact_curve, outage_curve
from models.systems.relays.search import best_network

SCHEMES = [("serial", "df"), ("serial", "af"), ("parallel", "df"), ("parallel", "af")]
JITTER = {"aperture_m": 0.05, "divergence_mrad": 1.0, "jitter_mrad": 0.125}
CHANNELS = {
    "lognormal": {},
    "gamma-gamma": {"model": "gamma_gamma"},
    "lognormal-jitter": JITTER,
    "gamma-gamma-jitter": {"model": "gamma_gamma", **JITTER},
}
each_scheme = pytest.mark.parametrize("scheme", SCHEMES, ids="-".join)
each_channel = pytest.mark.parametrize("channel", CHANNELS.values(), ids=CHANNELS)


def link(count, topology="serial", protocol="df", positions_km=None, **channel):
    return Network.lay_out(Channel(**channel), 5, count, topology, protocol, positions_km)


def margins_db(network, *outages):
    return np.array([outage_curve(network).level(outage) for outage in outages])


@pytest.mark.parametrize(
    ("network", "expected_db", "within_db"),
    [
        ((0,), (28.909, 41.182, 36.961, 67.924), 0.001),
        ((1,), (10.792, 17.174, 15.086, 27.944), 0.001),
        ((3,), (0.218, 3.539, 1.522, 6.442), 0.001),
        ((3, "serial", "af"), (8.309, 14.887, 9.457, 17.457), 0.001),
        ((3, "parallel"), (8.732, 12.550, 9.490, 14.906), 0.001),
        ((2, "parallel", "af"), (11.17, 17.54, 12.65, 21.44), 0.2),
    ],
)
def test_margins_of_the_reference_link(network, expected_db, within_db):
    found = [margins_db(link(*network, model=model), 1e-6, 1e-12) for model in ("lognormal", "gamma_gamma")]
    assert np.concatenate(found) == approx(expected_db, abs=within_db)


@each_scheme
@each_channel
def test_monte_carlo_agrees_within_its_error_bars(scheme, channel):
    """The bars are 95 % intervals, and there are 48 in all: each is widened to 3.3 standard errors."""
    network, outages = link(3, *scheme, (1.2, 2.5, 3.5), **channel), np.array([0.3, 0.03, 0.003])
    found = simulation.monte_carlo(network, margins_db(network, *outages), 30_000, np.random.default_rng(7))
    curve = outage_curve(network)
    own_error = outages * [curve.relative_error(p) if curve.relative_error else 0 for p in outages]
    assert np.all(abs(found.outage - outages) < 3.3 * np.hypot((found.high - found.low) / 3.92, own_error))


@pytest.mark.parametrize("scheme", SCHEMES[:3], ids="-".join)
@each_channel
def test_rare_event_simulation_agrees_within_its_error_bars(scheme, channel):
    network, outages = link(2, *scheme, (1.8, 3.0), **channel), np.array([1e-6, 1e-9, 1e-12])
    assert outage_curve(network).relative_error is None
    found = simulation.rare_event_estimate(network, margins_db(network, *outages), np.random.default_rng(7))
    assert np.all(abs(found.outage - outages) < 1.7 * (found.high - found.outage))
    assert np.all(found.high - found.outage < outages * (0.5 if network.parallel else 0.25))


def two_amplifiers_by_quadrature(network, margin_db):
    """Averages, over three of the four fades, the chance that the fourth falls short."""
    z = np.linspace(-7.5, 6, 70)
    weights = np.exp(-(z**2) / 2) / np.exp(-(z**2) / 2).sum()
    law, gain = network.laws[0], np.exp(network.log_gains[0])
    first, one, other = np.meshgrid(*[np.exp(law.from_normal(z))] * 3, sparse=True)
    needed = (np.sqrt(1 + one**2 + other**2) / (gain * 10 ** (margin_db / 10)) - one * first) / other
    return law.cdf(np.log(needed.clip(1e-30))) @ weights @ weights @ weights


@pytest.mark.parametrize("model", ["lognormal", "gamma_gamma"])
def test_splitting_of_parallel_amplifiers_agrees_with_quadrature(model):
    network = link(2, "parallel", "af", model=model)
    margin_db = margins_db(network, 1e-4, 1e-6)
    exact = np.array([two_amplifiers_by_quadrature(network, margin) for margin in margin_db])
    found = simulation.rare_event_estimate(network, margin_db, np.random.default_rng(7))
    assert np.all(abs(found.outage - exact) < 1.7 * (found.high - found.outage))


def test_amplifiers_make_up_the_mean_pointing_loss_of_earlier_hops():
    chain, branches = link(2, "serial", "af", **JITTER), link(2, "parallel", "af", **JITTER)
    assert np.exp(-np.diff(chain.log_gains)) == approx([chain.laws[0].mean] * 2)
    assert np.exp(-np.diff(branches.log_gains)) == approx([1, branches.laws[0].mean, 1])


def test_importance_sampling_confirms_a_billionth_to_a_tenth():
    network = link(3, "serial", "af", model="gamma_gamma")
    found = simulation.rare_event_estimate(network, margins_db(network, 1e-9), np.random.default_rng(1), draws=60_000)
    assert 0.9e-9 < found.outage[0] < 1.1e-9
    assert found.high[0] - found.outage[0] < 1e-10


def test_jitter_beside_still_air_is_simulated_and_has_the_slope_of_the_jitter():
    network = link(1, "serial", "af", cn2=1e-17, **JITTER)
    assert exact_curve(network) is None
    assert outage_curve(network).slope(1e-9) == approx(network.limiting_slope, rel=0.1)


@pytest.mark.parametrize(
    ("network", "errors_db", "within_db"),
    [
        (link(3, "parallel"), (0, 0, 0), 0.01),
        (link(3, "parallel", "df", (1.5,) * 3), (0.59, 0.99, 1.58), 0.01),
        (link(3, "serial", "af"), (-0.05, -0.56, -1.57), 0.01),
        (link(2, "parallel", "af"), (0.53, 0.96, 1.58), 0.2),
    ],
)
def test_error_of_the_textbook_approximation(network, errors_db, within_db):
    outages = (1e-3, 1e-6, 1e-12)
    approximate = np.array([approximate_curve(network).level(outage) for outage in outages])
    assert approximate - margins_db(network, *outages) == approx(errors_db, abs=within_db)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.integers(0, 6), st.sampled_from(SCHEMES[:3]), st.sampled_from(["lognormal", "gamma_gamma"]),
    st.floats(-16, -13), st.floats(-12, -2),
)  # fmt: skip
def test_more_margin_never_hurts_and_the_margin_needed_gives_the_target(count, scheme, model, cn2, target):
    curve = outage_curve(link(count, *scheme, model=model, cn2=10**cn2))
    margin_db = curve.level(10**target)
    assert curve.exceedance(margin_db) == approx(10**target, rel=1e-3, abs=0)
    assert np.all(np.diff(np.log(curve.exceedance(margin_db + np.linspace(-5, 5, 21)))) <= 1e-9)


@pytest.mark.parametrize(
    ("network", "expected_db"),
    [(link(1, "serial", "af"), (15.991, 15.459, 15.444)), (link(3, "parallel"), (7.672, 8.345, 7.631))],
)
def test_best_placement_power_and_both(network, expected_db):
    best = [best_network(network, 1e-6, *wanted) for wanted in ((True, False), (False, True), (True, True))]
    assert [margins_db(each, 1e-6)[0] for each in best] == approx(expected_db, abs=0.002)
    assert [sum(each.shares) for each in best] == approx([1, 1, 1])


def test_best_power_at_fixed_sites_favours_the_long_hop():
    network, shares = link(1, positions_km=(1.5,)), np.geomspace(0.002, 0.5, 60)
    best = best_network(network, 1e-6, False, True)
    tried = [Network(network.channel, 5, False, False, network.lengths_km, (w, 1 - w)) for w in shares]
    assert best.lengths_km == network.lengths_km
    assert margins_db(best, 1e-6) <= min(margins_db(each, 1e-6) for each in tried) + 1e-3


def test_search_by_simulation_gains_on_fresh_draws_and_reports_progress():
    network, seen = link(2, "parallel", "af"), []
    best = best_network(network, 1e-6, True, True, progress=seen.append)
    assert outage_curve(best, 5).level(1e-6) < outage_curve(network, 5).level(1e-6) - 0.2
    assert seen == sorted(seen) and 0.6 < seen[-1] <= 1


@pytest.mark.parametrize("model", ["lognormal", "gamma_gamma"])
def test_time_series_has_the_outage_and_fade_rate_of_the_formulas(model):
    network = link(1, model=model)
    margin_db, samples = margins_db(network, 0.3, 0.05), 2**19
    needed_db = dynamics.needed_margin_series_db(network, samples, np.random.default_rng(3))
    fades, down = dynamics.count_fades(needed_db, margin_db)
    assert down == approx([0.3, 0.05], rel=0.06)
    assert fades * dynamics.SAMPLES_PER_CYCLE / samples == approx(dynamics.fades_per_cycle(network, margin_db), 0.07)


@each_scheme
def test_time_series_with_jitter_has_the_outage_of_every_scheme(scheme):
    network = link(2, *scheme, **JITTER)
    needed_db = dynamics.needed_margin_series_db(network, 2**17, np.random.default_rng(3))
    assert dynamics.count_fades(needed_db, margins_db(network, 0.2))[1] == approx([0.2], rel=0.08)


@pytest.mark.parametrize("network", [link(0, model="gamma_gamma"), link(2, "serial", "af")])
def test_error_probability_and_capacity_are_the_means_over_draws(network):
    random, margin_db = np.random.default_rng(2), margins_db(network, 0.7)
    level = network.critical_level(np.array([law.draw(random, np.zeros(50_000)) for law in network.laws]))
    snr = 10 * np.exp(2 * (margin_db / DB_PER_E_FOLD - level))
    arguments = (network, outage_curve(network), margin_db, 10)
    assert error_rate.bit_error_probability(*arguments) == approx([ndtr(-np.sqrt(snr)).mean()], rel=0.02)
    assert error_rate.capacity_bit_symbol(*arguments) == approx([error_rate.binary_capacity(snr).mean()], rel=0.01)
