"""Diversity combiners, against closed forms and against a simulation of the receivers."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import erf

import models
from models.link.combining import COMBINERS, combined_outage
from models.stats.copulas import score_correlation
from models.stats.time_series import correlated_series

PAIRS = {
    "two routes": ("hampshire-two-routes", {}),
    "nearly one route": ("athens-backhaul", {"second_path": {"angle_deg": 1}}),
    "gamma rain": ("athens-backhaul", {"second_path": {"range_km": 2}, "rain.distribution": "gamma"}),
    "two stations": ("barcelona-gateway", {}),
    "by the ITU-R, with wet antennas": ("hampshire-two-routes", {"rain.method": "itu", "rain.wet_antenna_db": 2}),
}


def run(example, changes):
    return models.run(models.example("rain", example).with_changes(changes))


@pytest.mark.parametrize("margin_db", [0, 10, 25])
def test_independent_rayleigh_branches_have_the_textbook_outages(margin_db):
    def below(level_db):
        return -np.expm1(-(10 ** (-level_db / 10)))

    x = 10 ** (-margin_db / 10)
    expected = {
        "selection": below(margin_db) ** 2,
        "switched": below(margin_db) * below(margin_db - 3),
        "equal_gain": 1 - np.exp(-2 * x) - np.sqrt(np.pi * x) * np.exp(-x) * erf(np.sqrt(x)),
        "maximal_ratio": 1 - np.exp(-x) * (1 + x),
    }
    for combiner, outage in expected.items():
        found = combined_outage(lambda one, other: below(one) * below(other), combiner, margin_db, margin_db, 3)
        assert found == approx(outage, rel=2e-3), combiner


@pytest.mark.parametrize("combiner", COMBINERS)
def test_equal_branches_in_the_same_rain_gain_3_db_if_they_are_added_and_else_nothing(combiner):
    result = run("athens-backhaul", {"second_path": {"angle_deg": 0, "combining": combiner}})
    added = combiner in ("equal_gain", "maximal_ratio")
    assert result.diversity_gain_db == approx(3.0103 * added, abs=2e-3)


@pytest.mark.parametrize("case", PAIRS)
def test_maximal_ratio_is_never_worse_than_another_and_switching_never_better_than_selection(case):
    result = run(*PAIRS[case])
    extra_db = np.array([-14, -11, -5, 0, 12])
    selection, switched, equal, maximal = (
        result.pair.combined_pct(result.scenario.rain.method, combiner, extra_db) for combiner in COMBINERS
    )
    assert (maximal <= np.minimum(equal, selection) * (1 + 1e-9)).all() and (selection <= switched).all()
    assert maximal[3] < selection[3] and (np.diff(maximal) <= 0).all()
    assert result.combined_outage_pct == approx(result.itu_joint_outage_pct or result.joint_outage_pct)
    at_threshold = result.with_changes({"second_path.combining": "switched", "second_path.switch_db": 0})
    assert at_threshold.combined_outage_pct == result.combined_outage_pct


def test_the_outages_are_those_of_receivers_run_on_a_simulated_series():
    changes = {"rain.median_mm_h": 3, "rain.sigma": 1, "target.margin_db": 6, "second_path.margin_db": 8}
    pair = run("hampshire-two-routes", changes).pair
    laws = pair.first.law, pair.second.law
    rho = float(score_correlation(*laws, pair.correlation))
    scores = correlated_series(150_000, 1, 1.0, np.array([[1, rho], [rho, 1]]), np.random.default_rng(1))
    spare_db = np.array([db - law.at_score(row) for db, law, row in zip(pair.margins_db, laws, scores, strict=True)])
    power, on, held_db = 10 ** (spare_db / 10), 0, []
    for now_db in zip(*spare_db.repeat(4, axis=1).tolist(), strict=True):  # the switch is faster than the rain
        on = 1 - on if now_db[on] < 3 else on
        held_db.append(now_db[on])
    down = {
        "selection": power.max(axis=0) < 1,
        "switched": np.array(held_db) < 0,
        "equal_gain": np.sqrt(power).sum(axis=0) ** 2 / 2 < 1,
        "maximal_ratio": power.sum(axis=0) < 1,
    }
    simulated = np.array([down[combiner].mean() for combiner in COMBINERS])
    formula = np.array([pair.combined_pct("model", combiner) / 100 for combiner in COMBINERS])
    assert simulated == approx(formula, rel=0.04)
    assert simulated / simulated[0] == approx(formula / formula[0], rel=0.02)


def test_the_verdict_judges_the_combiner_even_where_it_does_worse_than_one_path():
    weak_second = {"second_path": {"range_km": 30, "margin_db": 0}, "target.margin_db": 11.5}
    assert run("athens-backhaul", weak_second).meets_target
    equal = run("athens-backhaul", weak_second | {"second_path.combining": "equal_gain"})
    assert not equal.meets_target and "equal-gain combining" in equal.verdict.finding
    assert "more often than on the first path alone" in " ".join(equal.warnings)
    assert {"second_path.combining": "maximal_ratio"} in [remedy.changes for remedy in equal.verdict.remedies]
