from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.linalg import hadamard

from models.systems.cells.codes import assignment as codes
from models.systems.cells.codes.in_storm import live_intervals, outcome

LEVELS = np.array([10, 12, 13.5, 15, 18, 22, 26, 30])
EVEN = np.full(8, 1 / 8)
quick = settings(max_examples=60, deadline=None, derandomize=True)
sectors = st.lists(st.tuples(st.floats(8, 30), st.floats(0.1, 10)), min_size=1, max_size=5).map(
    lambda rows: (np.array(rows)[:, 0], np.array(rows)[:, 1] / np.array(rows)[:, 1].sum())
)


def feasible(levels, load, target, scheme, cap):
    return not codes.least_assignment(levels, load, target, scheme, cap).short(levels, target).any()


@pytest.mark.parametrize(
    ("scheme", "target", "expected"),
    [
        ("multicode", 12, [2, 2, 1, 1, 1, 1, 1, 1]),
        ("multicode", 13, [4, 4, 2, 2, 1, 1, 1, 1]),
        ("multicode", 14, [32, 16, 16, 8, 4, 2, 1, 1]),
        ("multicode", 15, [32, 32, 32, 16, 8, 4, 2, 1]),
        ("vsf", 14, [4, 2, 2, 1, 1, 1, 1, 1]),
        ("single", 14, [1] * 8),
    ],
)
def test_eight_users_get_the_reference_codes(scheme, target, expected):
    assert codes.least_assignment(LEVELS, EVEN, target, scheme, 32).codes.tolist() == expected


def test_eight_users_have_the_reference_levels_and_limits():
    after = LEVELS + codes.least_assignment(LEVELS, EVEN, 14, "multicode", 32).gain_db
    assert after == approx([15.0515, 14.0412, 15.5412, 14.0309, 14.0206, 15.0103, 16, 20], abs=1e-4)
    assert codes.continuous_bound_db(LEVELS, EVEN) == approx(14.7975, abs=1e-4)
    assert codes.best_target_db(LEVELS, EVEN, "multicode", 32) == approx(14.0206, abs=1e-4)


@quick
@given(sectors, st.floats(8, 22))
def test_the_assignment_is_the_least_that_exhaustive_search_finds(sector, target):
    levels, load = sector
    every = np.array(list(product([1, 2, 4, 8], repeat=len(levels))))
    good = every[(levels + 10 * np.log10(every / (every @ load)[:, None]) >= target - 1e-9).all(axis=1)]
    assert feasible(levels, load, target, "multicode", 8) == bool(len(good))
    if len(good):
        assert (codes.least_assignment(levels, load, target, "multicode", 8).codes == good.min(axis=0)).all()


@quick
@given(sectors, st.sampled_from(list(codes.SCHEMES)), st.sampled_from([1, 2, 32, 256]))
def test_the_best_target_is_feasible_and_nothing_higher_is(sector, scheme, cap):
    best = codes.best_target_db(*sector, scheme, cap)
    assert feasible(*sector, best, scheme, cap) and not feasible(*sector, best + 1e-6, scheme, cap)
    assert scheme == "vsf" or best <= codes.continuous_bound_db(*sector) + 1e-9


@quick
@given(sectors, st.floats(8, 30))
def test_refused_users_are_the_fewest_that_make_the_rest_feasible(sector, target):
    levels, load = (values[np.argsort(sector[0])] for values in sector)

    def works(count):
        saved_db = -10 * np.log10(load[count:].sum())
        return feasible(levels[count:] + saved_db, load[count:], target, "multicode", 4)

    assert codes.fewest_dropped(*sector, target, "multicode", 4) == next(filter(works, range(len(load))), len(load))


def test_the_tree_gives_hadamard_rows_and_a_branch_is_orthogonal_to_its_neighbour():
    assert sorted(codes.descendants(np.ones(1), 16).tolist()) == sorted(hadamard(16).tolist())
    mine, theirs = codes.descendants(np.ones(1), 4)[1:3]
    assert not (codes.descendants(mine, 8) @ np.tile(theirs, 8)).any()


def test_jains_index_runs_from_one_user_to_all():
    assert [codes.jain_index(np.array(rates)) for rates in ([2, 2, 2, 2], [5, 0, 0, 0], [0, 0])] == [1, 0.25, 0]


def test_live_codes_ignore_users_who_are_down_and_hold_through_an_infeasible_cycle():
    levels = np.array([LEVELS, LEVELS - 5, LEVELS, LEVELS])
    up = np.ones(levels.shape, dtype=bool)
    up[2, 0] = False
    kept = outcome(live_intervals(levels, up, EVEN, 12, "multicode", 32, 1), levels, up, 12)
    assert kept.codes[:, :2].tolist() == [[2, 2], [2, 2], [1, 1], [2, 2]]
    assert kept.outage_pct.tolist() == [0, 50, 0, 0]
    assert kept.throughput_pct.tolist() == [100, 50, 87.5, 100]
