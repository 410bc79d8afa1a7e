"""Availability and selection, against simulation and against trying every set."""

from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some
from hypothesis.extra.numpy import arrays
from pytest import approx
from scipy.special import ndtri

from models.climate.cloud_correlation import CorrelationLaw
from models.numerics import MONTH_DAYS
from models.systems.networks import handover, site_search
from models.systems.networks.site_diversity import (
    CorrelatedSky,
    RecordedSky,
    Sky,
    correlated_outage,
    independent_outage,
)
from models.systems.networks.site_selection import Planner, Rule

quick = settings(max_examples=40, derandomize=True, deadline=None, database=None)
masks = arrays(bool, some.tuples(some.integers(2, 7), some.integers(1, 70)), fill=some.nothing())


def scattered(sites, seed=0, periods=1, cloudy=(0.3, 0.8)):
    chance = np.random.default_rng(seed)
    places = chance.uniform(0, 800, (sites, 2))
    correlation = CorrelationLaw().at(np.linalg.norm(places[:, None] - places, axis=2))
    return chance.uniform(*cloudy, (sites, periods)), MONTH_DAYS[:periods], correlation


def by_trying_all(planner, size):
    return min(combinations(planner.everything, size), key=planner.outage)


def test_two_of_eight_independent_sites():
    assert independent_outage(np.full(8, 0.7), 2) == approx(0.255298, abs=1e-6)


def test_a_rare_outage_keeps_its_digits():
    assert independent_outage(np.full(30, 0.1), 2) == approx(1e-30 + 30 * 0.9 * 1e-29, rel=1e-9, abs=0)


@pytest.mark.parametrize("required", [1, 3, 7])
def test_the_copula_agrees_with_drawing_skies(required):
    cloudy, _, correlation = scattered(7)
    hidden = np.linalg.cholesky(correlation) @ np.random.default_rng(1).standard_normal((7, 300_000))
    drawn = ((hidden >= ndtri(cloudy)).sum(axis=0) < required).mean()
    assert correlated_outage(cloudy, correlation, required)[0] == approx(drawn, abs=0.002)


@pytest.mark.parametrize("cloudy", [0.001, 0.3, 0.9])
def test_sites_in_one_place_are_one_site(cloudy):
    assert correlated_outage(np.full((3, 1), cloudy), np.ones((3, 3)), 1)[0] == approx(cloudy, rel=0.01)


def test_correlation_hurts_when_one_site_is_needed_and_helps_when_all_are():
    cloudy, _, correlation = scattered(5)
    assert correlated_outage(cloudy, correlation, 1) > independent_outage(cloudy, 1)
    assert correlated_outage(cloudy, correlation, 5) < independent_outage(cloudy, 5)


@quick
@given(masks, some.data())
def test_the_best_set_in_a_record_is_the_first_that_trying_all_finds(cloudy, data):
    required = data.draw(some.integers(1, len(cloudy)))
    size = data.draw(some.integers(required, len(cloudy)))
    planner = Planner(RecordedSky(cloudy, np.eye(len(cloudy))), required)
    assert planner.choose(Rule("optimal"), size) == by_trying_all(planner, size)


@quick
@given(masks, some.data())
def test_branch_and_bound_finds_the_least_outage(cloudy, data):
    size, planner = data.draw(some.integers(1, len(cloudy))), Planner(RecordedSky(cloudy, np.eye(len(cloudy))), 1)
    sites, finished = site_search.branch_and_bound(cloudy, tuple(range(size)))
    assert finished and len(sites) == size
    assert planner.outage(sites) == planner.outage(by_trying_all(planner, size))


def test_a_search_that_runs_out_says_so(monkeypatch):
    cloudy = np.random.default_rng(0).random((25, 3000)) < 0.7
    assert Planner(RecordedSky(cloudy, np.eye(25)), 1).ranking(3, 1).proven
    monkeypatch.setattr(site_search, "SEARCH_WORDS", 20_000)
    assert not Planner(RecordedSky(cloudy, np.eye(25)), 1).ranking(3, 1).proven


@pytest.mark.parametrize(
    ("kind", "required", "periods", "cloudy"),
    [
        (CorrelatedSky, 1, 1, (0.3, 0.8)),
        (CorrelatedSky, 3, 1, (0.3, 0.8)),
        (CorrelatedSky, 2, 3, (0.1, 0.8)),
        (CorrelatedSky, 1, 1, (0.01, 0.04)),
        (Sky, 2, 12, (0.1, 0.9)),
        (Sky, 2, 1, (0.1, 0.9)),
    ],
)
def test_the_best_set_of_a_model_is_that_of_trying_all(kind, required, periods, cloudy):
    planner = Planner(kind(*scattered(8, required, periods, cloudy)), required)
    best = planner.choose(Rule("optimal"), 4)
    assert best == by_trying_all(planner, 4)
    for method in ("greedy", "preselect", "best_single"):
        assert planner.outage(planner.choose(Rule(method, 6, 3), 4)) >= planner.outage(best)


def test_beyond_22_sites_swaps_improve_on_greedy_but_prove_nothing():
    planner = Planner(CorrelatedSky(*scattered(30, cloudy=(0.6, 0.7))), 1)
    ranking = planner.ranking(4, 1)
    assert not ranking.proven
    assert planner.outage(ranking.sets[0]) <= planner.outage(planner.choose(Rule("greedy"), 4))


@pytest.mark.parametrize(
    ("method", "required"), list(product(["optimal", "greedy", "preselect", "best_single"], [1, 2]))
)
def test_fewest_sites_is_the_first_size_that_meets_the_target(method, required):
    planner, rule = Planner(CorrelatedSky(*scattered(9)), required), Rule(method, 6, 3)
    outages = {size: planner.outage(planner.choose(rule, size)) for size in range(required, 10)}
    for allowed in (0.6, 0.25, 0.12, outages[5], outages[9], outages[9] * 0.99):
        assert planner.fewest_sites(rule, allowed) == next((size for size in outages if outages[size] <= allowed), 0)


def test_handovers_of_a_worked_record():
    cloudy = np.array([[c == "1" for c in row] for row in ("0110100", "1010001", "1001011")])
    assert handover.serving_sites(cloudy).tolist() == [0, 1, 2, 0, 1, 1, 0]
    waiting = np.array([[c == "1" for c in row] for row in ("0101", "1111")])
    assert handover.count_handovers(handover.serving_sites(waiting)) == 0
    assert handover.count_handovers(handover.serving_sites(np.ones((2, 3), bool))) == 0


@quick
@given(masks)
def test_foresight_gives_the_fewest_handovers_possible(cloudy):
    least = np.zeros(len(cloudy))
    for sample in cloudy.T[~cloudy.all(axis=0)]:
        least = np.where(sample, np.inf, np.minimum(least, least.min() + 1))
    counts = [handover.count_handovers(handover.serving_sites(cloudy, foresight=known)) for known in (True, False)]
    assert counts[0] == least.min() <= counts[1]


@pytest.mark.parametrize("least_cloud", [0.0, 0.4])
@pytest.mark.parametrize(("required", "size"), [(1, 1), (1, 6), (2, 3), (3, 3), (3, 6), (5, 6), (4, 8)])
def test_the_split_search_ranks_sets_as_trying_each_does(required, size, least_cloud):
    chance = np.random.default_rng(size)
    blocking, weights = chance.uniform(least_cloud, least_cloud + 0.4, (9, 12)), chance.uniform(1, 2, 12)
    each = {
        sites: np.average(independent_outage(blocking[list(sites)], required), weights=weights)
        for sites in combinations(range(9), size)
    }
    found = site_search.best_over_states(blocking, weights, required, size, 5)
    assert found == [(sites, approx(each[sites])) for sites in sorted(each, key=each.get)[:5]]
