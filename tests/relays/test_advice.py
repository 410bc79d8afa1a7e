"""What the verdict says of other counts of relays was run, and the inputs called idle are idle."""

import pytest
from pytest import approx

import models
from charts.relays import layout
from models.schema.unused import unused_inputs
from models.studies.relays import STUDY


def run(changes, example="two-amplifiers"):
    return models.run(STUDY.example(example).scenario.with_changes(changes))


@pytest.mark.parametrize("best", [["placement"], ["power"], ["placement", "power"], []])
def test_two_relays_are_offered_where_two_in_their_best_layout_do(best):
    result = run({"link.margin_db": 3, "relays.count": 3} | {f"relays.{key}": "optimal" for key in best})
    assert result.fewest_relays == 3
    (remedy,) = result.verdict.remedies
    assert remedy.scenario.relays.count == 2 and models.run(remedy.scenario).required_margin_db <= 3
    assert "would not do" not in result.verdict.advice


def test_fewer_relays_are_said_not_to_do_only_if_their_best_layout_misses_too():
    assert "Fewer relays would not do" in run({}).verdict.advice
    assert not run({"relays.count": 1, "relays.placement": "optimal", "relays.power": "optimal"}).meets_target


def test_more_amplifiers_are_offered_in_strong_turbulence():
    more = run({"link.range_km": 5}).verdict.remedies[0]
    assert more.changes == {"relays.count": 4}
    assert not run({"link.range_km": 5, "relays.count": 3}).meets_target


def test_another_count_clears_the_given_sites():
    (remedy,) = run({}, "three-rooftops").verdict.remedies
    assert remedy.changes == {"relays.count": 2, "relays.positions_km": None}


def test_a_miss_by_a_hair_is_not_one_by_nothing():
    hair_db = run({}).required_margin_db - 0.001
    assert "by 0.1 dB" in run({"link.margin_db": hair_db}).verdict.finding


@pytest.mark.parametrize("example", [name for name in STUDY.examples if name != "milan-fog"])
def test_the_margins_needed_work_when_typed_back(example):
    for key, network in (("required_margin_db", {}), ("direct_margin_db", {"relays.count": 0})):
        shown = run({}, example).to_text(key).removesuffix(" dB")
        assert run(network | {"link.margin_db": shown}, example).meets_target


def test_where_the_relays_stand_is_a_figure_and_is_on_the_sketch():
    result = run({"relays.count": 2, "relays.positions_km": [1.2, 3.5]}, "published-5-km")
    assert result.relay_positions_km == approx([1.2, 3.5])
    assert "Relay 2 at 3.5 km" in [note["text"] for note in layout.sketch(result).to_dict()["layout"]["annotations"]]
    assert run({}, "three-rooftops").relay_positions_km == [1.2, 2.0, 2.5]


@pytest.mark.parametrize("example", STUDY.examples)
def test_a_number_that_is_called_unused_moves_no_figure(example):
    scenario = STUDY.example(example).scenario
    before, tested = models.run(scenario).to_dict(), 0
    for name, table in scenario.tables():
        for last, spec in table.inputs().items():
            if spec.numeric and spec.span and not scenario.applies(key := f"{name}.{last}"):
                try:
                    changed = scenario.with_changes({key: spec.span[0] + 0.37 * (spec.span[1] - spec.span[0])})
                except models.InputError:
                    continue
                assert models.run(changed).to_dict() == before, key
                assert unused_inputs(changed), key
                tested += 1
    assert tested > 5


def test_given_shapes_say_that_they_override_the_turbulence():
    assert any("Rytov variance only" in text for text in run({"turbulence.cn2": 1e-13}, "range-extension").warnings)
