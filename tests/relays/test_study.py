import math

import pytest
from pytest import approx

import models
from charts.relays import layout, outage
from models.studies.relays import STUDY, UnsearchedAnalysis


def run(changes, example="published-5-km"):
    return models.run(STUDY.example(example).scenario.with_changes(changes))


def test_opening_example_is_inside_its_models_range():
    assert run({}, STUDY.opening).warnings == []


def test_lognormal_in_strong_turbulence_is_warned_of_until_the_law_is_changed():
    assert "Use Gamma-Gamma" in run({}).warnings[0]
    assert run({"turbulence.model": "gamma_gamma"}).warnings == []


def test_range_extension_adds_up_the_outages_of_its_hops():
    outages = [run({"relays.count": count}, "range-extension").outage_probability for count in range(3)]
    assert outages == approx([5.07633e-4, 1.01501e-3, 1.52213e-3], rel=2e-5)


@pytest.mark.parametrize("protocol", ["df", "af"])
def test_one_relay_in_parallel_is_one_in_series(protocol):
    both = [run({"relays.topology": name, "relays.protocol": protocol}).to_dict() for name in ("serial", "parallel")]
    assert both[0] == both[1]


def test_longest_link_fed_back_just_meets_the_target():
    result = run({"relays.count": 2})
    far_km = result.max_range_km
    margin_db = 10 + 20 * math.log10(5 / far_km) - 0.43 * (far_km - 5)
    there = run({"relays.count": 2, "link.range_km": far_km, "link.margin_db": margin_db})
    assert there.outage_probability == approx(1e-6, rel=1e-3)


def test_fewest_relays_is_the_first_count_that_meets_the_target():
    assert [run({"link.margin_db": db}).fewest_relays for db in (29, 11, 10, 0.3, -30)] == [0, 1, 2, 3, -1]
    assert "Use 2 relays" in run({}).verdict.advice


def test_figures_are_absent_where_their_model_does_not_apply():
    found = run({"link.path_loss": "none"}, "three-rooftops").to_dict()
    assert not {"approx_margin_db", "bit_error_probability", "capacity_bit_symbol", "max_range_km"} & set(found)


def test_the_seed_moves_a_simulated_margin_by_about_its_stated_uncertainty():
    network = {"relays.count": 2, "relays.topology": "parallel", "relays.protocol": "af"}
    results = [run(network | {"simulation.seed": seed}) for seed in range(1, 7)]
    scatter_db = math.sqrt(sum((result.required_margin_db - 11.167) ** 2 for result in results) / 6)
    assert 0.4 < scatter_db / results[0].margin_uncertainty_db < 2


def test_an_unsearched_result_says_so_and_starts_no_search():
    scenario = run({"relays.count": 4, "relays.protocol": "af", "relays.power": "optimal"}).scenario
    result = UnsearchedAnalysis(scenario)
    assert result.power_shares == [0.2] * 5
    assert result.verdict.status == "neutral" and not result.layout_search.done


def test_claims_of_the_lessons():
    three = {"relays.count": 3}
    amplified = run(three | {"relays.protocol": "af", "link.margin_db": 13.3, "target.outage_probability": 1e-12})
    assert amplified.approx_margin_db == approx(13.3, abs=0.05)
    assert 24 < amplified.outage_probability / 1e-12 < 100
    three["turbulence.model"] = "gamma_gamma"
    assert run(three).relay_gain_db - run(three | {"relays.topology": "parallel"}).relay_gain_db == approx(8, abs=0.1)


@pytest.mark.parametrize("example", STUDY.examples)
def test_searches_and_reference_curves_draw(example):
    result = run({}, example)
    for draw in (layout.against_position, layout.reach, outage.fading_laws, outage.range_extension):
        drawn = draw(result)
        assert "physical path loss" in drawn if isinstance(drawn, str) else len(drawn.data[0].x) > 1


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"relays.count": 7, "relays.topology": "parallel"}, "at most 6"),
        ({"relays.positions_km": [1, 2]}, "one distance for each relay"),
        ({"relays.positions_km": [5]}, "not inside the range"),
        ({"relays.count": 2, "relays.positions_km": [3, 2]}, "rising order"),
        ({"transmitter.jitter_mrad": 0.1}, "Give divergence_mrad"),
        ({"transmitter.divergence_mrad": 1}, "receiver.aperture_m"),
        ({"turbulence.model": "gamma_gamma", "turbulence.alpha": 4}, "both shapes"),
    ],
)
def test_inputs_that_do_not_fit_are_refused_with_the_cure(changes, words):
    with pytest.raises(models.InputError, match=words):
        run(changes)
