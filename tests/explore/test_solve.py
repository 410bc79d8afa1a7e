"""Solve, on functions whose answers are known exactly and on a real link."""

import math
import re
from types import SimpleNamespace

import pytest
from pytest import approx

import models
from models.explore import points, quantities
from models.explore.quantities import numeric_outputs
from models.schema import Result, Scenario, Table, figure, quantity, table


class Knobs(Table):
    x: float = quantity(1, "X", span=(-10, 10), limits=(-1000, 1000), help="Any number.")
    count: int = quantity(2, "Count", span=(1, 500), limits=(1, 1000), whole=True, help="A whole number.")
    spare: float | None = quantity(None, "Spare", span=(0.01, 100), limits=(1e-6, 1e6), log=True, help="Optional.")


class Toy(Scenario):
    study = "toy"
    knobs: Knobs = table(Knobs, "Knobs")


FORMULAS = {
    "square": lambda k: k.x**2,
    "stairs": lambda k: math.floor(k.x),
    "outage": lambda k: math.floor(k.x),
    "spike": lambda k: 1 / (1 + ((k.x - 3.21) / 0.01) ** 2),
    "root": lambda k: math.sqrt(k.x - 0.1) if k.x >= 0.1 else None,
    "tail": lambda k: math.erfc(k.x),
    "wave": lambda k: math.sin(2 * k.x),
    "total": lambda k: 3 * k.count,
    "inverse": lambda k: None if k.spare is None else 1 / k.spare,
    "pair": lambda k: [k.x, 2 * k.x],
    "word": lambda k: "high",
    "fragile": lambda k: 1 / (k.x - 2),
}
ToyResult = type(
    "ToyResult",
    (Result,),
    {key: figure(key.title())(lambda self, f=f: f(self.scenario.knobs)) for key, f in FORMULAS.items()},
)


@pytest.fixture
def toy(monkeypatch):
    for module in (points, quantities):
        monkeypatch.setattr(module, "find_study", lambda _: SimpleNamespace(result=ToyResult))
    return Toy()


@pytest.mark.parametrize(
    ("vary", "result", "target", "answers"),
    [
        ("x", "square", 2, [-math.sqrt(2), math.sqrt(2)]),
        ("x", "square", 0, [0, 0]),
        ("x", "pair.2", 700, [350]),
        ("x", "spike", 0.5, [3.2, 3.22]),
        ("x", "root", 0.1, [0.11]),
        ("x", "tail", math.erfc(5.04), [5.04]),
        ("count", "total", 100, [34]),
        ("count", "total", 99, [33]),
        ("spare", "inverse", 5000, [2e-4]),
    ],
    ids=["two", "touching", "beyond the slider", "narrow peak", "edge", "1e-12", "whole", "exact whole", "optional"],
)
def test_known_answers(toy, vary, result, target, answers):
    found = models.solve(toy, f"knobs.{vary}", result, target)
    assert found.values == approx(sorted(set(answers)), rel=1e-8)
    assert ("more than one" in found.message) == (len(set(answers)) > 1)


def test_the_answer_nearest_the_present_value_leads_and_the_rest_are_counted(toy):
    found = models.solve(toy, "knobs.x", "wave", 0.5)
    assert found.value == approx(5 * math.pi / 12)
    assert len(found.values) == 5 and "and 8 more" in found.message
    assert models.solve(toy, "knobs.x", "square", 4, between=(-5, 0)).values == (-2,)


def test_a_step_is_reported_and_the_answer_falls_on_the_better_side(toy):
    more, less = (models.solve(toy, "knobs.x", key, 2.5) for key in ("stairs", "outage"))
    assert less.value < 3 <= more.value == approx(less.value)
    assert "3 there, and 2 just beyond" in more.message
    assert models.solve(toy, "knobs.x", "stairs", 2.5, at_most=True).value == less.value


@pytest.mark.parametrize(
    ("vary", "result", "words"),
    [
        ("x", "square", "stays above -1 .* nearest at 0"),
        ("count", "square", "stays at 1"),
        ("x", "inverse", "no value"),
    ],
)
def test_no_answer_is_explained(toy, vary, result, words):
    found = models.solve(toy, f"knobs.{vary}", result, -1)
    assert (found.value, found.values) == (None, ())
    assert re.search(words, found.message)


@pytest.mark.parametrize(
    ("result", "words"), [("word", "is text"), ("pair", "such as pair.1"), ("sqare", "mean square")]
)
def test_a_result_that_is_not_one_number_is_refused(toy, result, words):
    with pytest.raises(models.InputError, match=words):
        models.solve(toy, "knobs.x", result, 1)


def test_only_numbers_are_offered_as_results(toy):
    offered = numeric_outputs(ToyResult(toy))
    assert {"square", "pair.1", "pair.2"} <= set(offered) and not {"pair", "word", "inverse"} & set(offered)


def test_a_fault_at_one_point_spares_the_others(toy):
    swept = models.sweep(toy, {"knobs.x": [1, 2, 3]}, "fragile")
    assert swept.fragile[[0, 2]].tolist() == [-1, 1]
    assert "ZeroDivisionError" in swept.error[1]


def test_sensitivity_ranks_by_swing_and_skips_what_is_not_set(toy):
    ranked = models.sensitivity(toy, "square")
    assert ranked.to_numpy().tolist() == [["knobs.x", -1, 3, 1, 9], ["knobs.count", 1, 52, 1, 1]]


def test_the_range_for_a_target_is_the_studys_own_longest_link(link):
    found = models.solve(link, "link.range_km", "availability_pct", link.target.availability_pct)
    assert found.value == approx(models.run(link).max_range_km, rel=1e-7)
    assert models.run(link.with_changes({"link.range_km": found.value})).verdict.status != "bad"
