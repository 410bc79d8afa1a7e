"""The chance of being cut off, against enumeration, quadrature and plain sampling."""

from itertools import combinations, product

import numpy as np
import pytest
from pytest import approx
from scipy.sparse.csgraph import connected_components
from scipy.special import ndtri

from models.propagation.rain.correlation import LinCorrelation
from models.stats.copulas import bivariate_tail, cholesky_factor
from models.stats.parametric import Lognormal
from models.systems.networks.mesh.cut_off import CutOff, as_independent
from models.systems.networks.mesh.graph import Graph, small_cuts
from models.systems.networks.mesh.sky import CAUSES, RAIN, Paths, Sky

SKIES = {law: Sky(law, 20, (Lognormal(0.05, 1.8), LinCorrelation(1.5))) for law in ("itu", "cell", "independent")}


def mesh(seed, sites=7, hops=10, shares=(1e-5, 1e-3)):
    """A random tree with further hops, some of them parallel, and one or two uplinks."""
    chance = np.random.default_rng(seed)
    ends = [(int(chance.integers(site)), site) for site in range(1, sites)]
    ends += [tuple(chance.choice(sites, 2, replace=False).tolist()) for _ in range(hops - len(ends))]
    graph = Graph(tuple(site == 0 or (site == 3 and seed % 2 == 1) for site in range(sites)), tuple(ends))
    places = 15 * (chance.random(sites) + 1j * chance.random(sites))
    by_cause = np.exp(chance.uniform(*np.log(shares), (hops, 3))) * (chance.random((hops, 3)) < [1, 0.3, 0.5])
    return graph, by_cause, Paths(*places[graph.ends].T, np.ones(hops))


def parted(graph, down):
    matrix = np.zeros((graph.sites,) * 2)
    matrix[tuple(graph.ends[~np.asarray(down, bool)].T)] = 1
    labels = connected_components(matrix, directed=False)[1]
    return ~np.isin(labels, labels[list(graph.uplinks)])


def plain_draws(shares, paths, sky, count=400_000):
    chance, down = np.random.default_rng(5), np.zeros((count, len(shares)), bool)
    for cause in CAUSES:
        matrix = sky.correlations(cause, paths, paths)
        np.fill_diagonal(matrix, 1)
        scores = chance.standard_normal(down.shape, np.float32) @ cholesky_factor((matrix + matrix.T) / 2).T
        down |= scores > -ndtri(as_independent(shares)[:, cause])
    return down


@pytest.mark.parametrize("seed", range(4))
def test_independent_hops_give_the_exact_sum_over_all_states(seed):
    graph, shares, paths = mesh(seed, 6, 9)
    down, states = shares.sum(axis=1), np.array(list(product([False, True], repeat=9)))
    cut = np.array([parted(graph, state) for state in states])
    assert (graph.islands(states) > 0).tolist() == cut.tolist()
    exact = np.where(states, down, 1 - down).prod(axis=1) @ cut
    assert CutOff(graph, shares, paths, SKIES["independent"]).outages == approx(exact, rel=1e-10, abs=0)


@pytest.mark.parametrize("seed", range(2))
def test_the_small_cuts_are_the_minimal_ones(seed):
    graph = mesh(seed, 6, 9)[0]
    for cuts, _ in small_cuts(graph)[:3]:
        size, minimal = cuts.shape[1], set()
        for chosen in combinations(range(9), size):
            cut, *fewer = (parted(graph, np.isin(range(9), h)).any() for h in (chosen, *combinations(chosen, size - 1)))
            minimal |= {chosen} if cut and not any(fewer) else set()
        assert {tuple(sorted(cut)) for cut in cuts.tolist()} == minimal


@pytest.mark.parametrize("law", ["itu", "cell"])
def test_sites_worths_and_customers_agree_with_plain_sampling_where_outages_are_common(law):
    graph, shares, paths = mesh(2, hops=11, shares=(0.02, 0.1))
    site, sky = graph.hops[-1][1], SKIES[law]
    down = plain_draws(shares, paths, sky)  # The last hop plays a customer's access path.
    graph = graph.only(np.arange(11) < 10)
    found, cut = CutOff(graph, shares[:10], paths[np.arange(10)], sky), graph.islands(down[:, :10]) > 0
    assert found.outages == approx(cut.mean(axis=0), rel=0.05)
    either = (cut[:, site] | down[:, 10]).mean()
    assert found.end_to_end(site, shares[10:], paths[[10]]) == approx([either], rel=0.02)
    worths = found.worths(np.ones(graph.sites))[tuple(graph.ends.T)]
    mended = down[:, :10] & (np.arange(10) != worths.argmax())
    assert worths.max() == approx((cut.sum() - (graph.islands(mended) > 0).sum()) / len(cut), rel=0.05)


@pytest.mark.parametrize("law", ["itu", "cell"])
@pytest.mark.parametrize("apart_km", [0, 3, 40])
def test_two_rare_routes_agree_with_quadrature_even_on_the_same_masts(law, apart_km):
    paths = Paths(np.array([0j, apart_km]), np.array([4j, apart_km + 4j]), np.ones(2))
    shares = np.array([[1e-5, 0, 0], [3e-5, 0, 0]])
    both = bivariate_tail(*-ndtri(shares[:, 0]), SKIES[law].correlations(RAIN, paths, paths)[0, 1])
    assert CutOff(Graph((True, False), ((0, 1),) * 2), shares, paths, SKIES[law]).outages[1] == approx(both, rel=0.02)


@pytest.mark.parametrize("law", SKIES)
@pytest.mark.parametrize("seed", range(5))
def test_a_hop_added_never_hurts_beyond_the_scatter(law, seed):
    graph, shares, paths = mesh(seed)
    before = CutOff(graph.only(np.arange(10) < 9), shares[:9], paths[np.arange(9)], SKIES[law]).outages
    after = CutOff(graph, shares, paths, SKIES[law]).outages
    assert (after <= before * (1 + (1e-12 if law == "independent" else 0.03))).all()


@pytest.mark.parametrize("law", ["itu", "cell"])
@pytest.mark.parametrize("seed", range(5))
def test_a_site_is_never_better_than_its_cut_sets_allow(law, seed):
    graph, shares, paths = mesh(seed)
    outages, rho = CutOff(graph, shares, paths, SKIES[law]).outages, SKIES[law].correlations(RAIN, paths, paths)
    for hop in range(10):
        assert (outages >= shares[hop].sum() * parted(graph, np.arange(10) == hop)).all()
    for pair in combinations(range(10), 2):
        both = bivariate_tail(*-ndtri(shares[list(pair), RAIN]), rho[pair])
        assert (outages >= 0.97 * both * parted(graph, np.isin(range(10), pair))).all()


def test_a_sweep_is_smooth_and_another_seed_stays_within_5_per_cent():
    graph, shares, paths = mesh(1)
    swept = np.array([CutOff(graph, shares * 1.05**step, paths, SKIES["cell"]).outages for step in range(6)])
    assert (np.diff(swept[:, swept[0] > 0], axis=0) > 0).all()
    assert CutOff(graph, shares, paths, SKIES["cell"], seed=9).outages == approx(swept[0], rel=0.05)
