"""The gateway study: its budget, its advice, its refusals and what is carried to it."""

import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import models
from models.propagation.radio.total_attenuation import sky_noise_k
from models.studies.gateway import STUDY
from models.wording import availability
from tests.support import ROOT

MADRID = {"latitude_deg": 40.42, "longitude_deg": -3.7, "altitude_m": 660}
BARCELONA = {"latitude_deg": 41.39, "longitude_deg": 2.17, "altitude_m": 30}


def run(changes=None, example=None):
    return models.run(models.example("gateway", example).with_changes(changes or {}))


def test_the_default_link_gives_the_independently_computed_values():
    result = models.run(STUDY.scenario.build({}))
    assert (result.elevation_deg, result.gain_dbi, result.clear_esn0_db) == approx((43.3545, 65.2317, 17.063), abs=1e-3)
    assert (result.gas_db[0], result.cloud_db[0]) == approx((2.5321, 0.34602), rel=1e-4)
    assert result.attenuation_db == approx([7.0430, 18.171, 42.493], rel=1e-4)
    assert (result.mean_throughput_gbps, result.outage_pct) == approx((2.1147, 0.072719), rel=1e-4)


@pytest.mark.parametrize("example", STUDY.examples)
def test_at_its_own_outage_the_budget_has_no_margin_left(example):
    result = run({"link.cir_db": 20}, example)
    there = result.with_changes({"target.availability_pct": 100 - result.site_outage_pct[0]})
    budget = there.curves.faded_budget()[1]
    assert budget.margin_db == approx(0, abs=2e-3)
    assert ("sky noise" in budget.gains_db) != result.scenario.uplink


def test_power_control_restores_clear_sky_and_reaches_no_further_mode():
    plain, controlled = (run({"link.power_control_db": db}) for db in (0, 30))
    assert controlled.esn0_db[:2] == approx([plain.clear_esn0_db] * 2)
    assert controlled.esn0_db[2] == approx(plain.esn0_db[2] + 30)
    assert plain.mean_throughput_gbps < controlled.mean_throughput_gbps < 1.001 * plain.clear_throughput_gbps


def test_the_lesson_quotes_what_the_study_gives():
    results = [run({"link.power_control_db": db}) for db in (0, 10, 20)]
    assert [round(result.downtime_h) for result in results] == [29, 6, 2]
    assert 1 < results[1].mean_throughput_gbps / results[0].mean_throughput_gbps < 1.02


def test_mean_throughput_is_the_mean_of_the_throughput_over_the_year():
    result = run(example="barcelona-q-band")
    shares = (np.arange(100_000)[:, None] + 0.5) / 100_000
    carried = result.carried_gbps(result.link.esn0_db(result.link.attenuation.fades(shares)))
    assert result.mean_throughput_gbps == approx(carried.mean(), rel=1e-4)


def test_own_modes_are_sorted_and_a_beaten_one_is_dropped():
    result = run({"modem": {"scheme": "custom", "thresholds_db": [9, 2, 5], "bits_per_symbol": [3, 1, 0.9]}})
    assert [mode.name for mode in result.modes] == ["Mode 2", "Mode 1"]
    assert result.committed_mode == "Mode 1"


@pytest.mark.parametrize("changes", [{"target.rate_gbps": 3}, {"link.cir_db": 5}, {"transmitter.power_dbm": 20}])
def test_a_rate_out_of_reach_is_never_held(changes):
    assert run(changes).outage_pct == 100
    assert run(changes, "four-plus-two").outage_pct == approx(100)


def test_an_outage_beyond_the_curves_is_a_bound_and_proves_no_higher_target():
    result = run({"link.frequency_ghz": 6, "transmitter.power_dbm": 60, "target.availability_pct": 99.999})
    assert result.outage_pct == approx(0.001)
    assert result.verdict.status == "good" and "at least" in result.verdict.finding
    assert "upper bound" in result.warnings[0]
    assert result.with_changes({"target.availability_pct": 99.9999}).verdict.status == "marginal"


@pytest.mark.parametrize("example", STUDY.examples)
def test_advice_meets_the_target_and_one_step_less_does_not(example):
    missed = run({"transmitter.power_dbm": 39, "satellite.eirp_dbw": 54, "link.power_control_db": 2}, example)
    assert missed.verdict.status == "bad" and missed.verdict.remedies
    for remedy in missed.verdict.remedies:
        cured = missed.with_changes(remedy.changes)
        assert cured.meets_target
        ((key, value),) = remedy.changes.items()
        if key == "target.rate_gbps":
            assert not missed.with_changes({key: cured.rates_gbps[cured.committed + 1]}).meets_target
        elif key != "gateways":
            assert not missed.with_changes({key: value - 0.1}).meets_target


def test_own_rain_is_for_the_first_gateway_only():
    mapped = run({"gateways": [MADRID]})
    wetter = mapped.with_changes({"rain.rate_001_mm_h": 80})
    assert wetter.site_outage_pct[0] > 2 * mapped.site_outage_pct[0]
    assert wetter.site_outage_pct[1] == mapped.site_outage_pct[1]


def test_the_two_site_figure_is_absent_with_its_reason_where_rain_does_not_reach():
    result = run({"gateways": [MADRID | {"altitude_m": 6000}]})
    assert result.itu_joint_outage_pct is None
    assert any("at Madrid the path has no rain fade" in warning for warning in result.warnings)


def test_the_two_site_figure_is_flagged_when_it_exceeds_one_sites_own():
    link = {"frequency_ghz": 39.5, "elevation_deg": 40}
    result = run({"site": BARCELONA, "gateways": [BARCELONA], "link": link, "target.margin_db": 12})
    assert (result.itu_joint_outage_pct, result.joint_outage_pct) == approx((0.245, 0.180), rel=0.01)
    assert any("cannot be" in warning for warning in result.warnings)


def test_spares_against_cloud_are_called_optimistic():
    assert any(
        "optimistic" in warning
        for warning in run({"gateways": [MADRID], "target.rate_gbps": 2.1, "link.power_control_db": 0}).warnings
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"link.satellite_longitude_deg": -100}, "At Athens .* below the horizon.* from -48° eastwards to 96°"),
        ({"gateways": [{"name": "North", "latitude_deg": 85, "longitude_deg": 9}]}, "At North .* from the pole"),
        ({"gateways": [{"latitude_deg": 40}]}, "gateways.1.* needs both"),
        ({"network.required_sites": 2}, "make only 1"),
        ({"gateways": [MADRID] * 20, "network.required_sites": 10}, "limit is 5000"),
        ({"modem.thresholds_db": [1, 2]}, "one of each"),
    ],
)
def test_what_cannot_be_computed_is_refused_with_its_cure(changes, words):
    with pytest.raises(models.InputError, match=words):
        run(changes).to_dict()


@pytest.mark.parametrize("changes", [{}, {"rain.source": "given"}])
def test_a_slant_path_keeps_its_itu_rain_fade_and_its_second_station(changes):
    design = models.example("rain", "barcelona-gateway").with_changes(changes)
    carried = models.run(STUDY.accepts["rain"](design).scenario)
    assert carried.rain_db == approx(models.run(design).itu_attenuation_db, rel=1e-4)
    assert carried.separation_km == approx(10, rel=0.01)
    assert not carried.scenario.uplink


@pytest.mark.parametrize("study", STUDY.accepts)
def test_every_example_of_a_neighbour_is_carried_and_runs(study):
    for example in models.studies.find_study(study).examples.values():
        carried = STUDY.accepts[study](example.scenario)
        result = models.run(carried.scenario)
        assert result.verdict.finding and carried.notes
        assert not any("not used" in warning for warning in result.warnings)


def test_a_downlink_beside_its_neighbours_keeps_its_clear_sky_level_but_for_the_gases():
    design = models.example("satellite_interference", "home-dish").with_changes({"budget.pointing_error_deg": 0})
    carried = models.run(STUDY.accepts["satellite_interference"](design).scenario)
    bits = 2 if design.link.modulation == "qpsk" else 1
    gas_db = carried.link.attenuation.clear_sky.gas_db[0]
    lost_db = gas_db + 10 * np.log10(1 + sky_noise_k(gas_db) / design.receiver.noise_temperature_k)
    assert carried.clear_esn0_db == approx(models.run(design).ebn0_db + 10 * np.log10(bits) - lost_db, abs=0.01)


def test_the_opening_example_and_its_report_load_no_large_map():
    code = (
        "import sys, charts, models; from models.climate import itu_grids\n"
        "itu_grids.rain_rate_001_mm_h = None\n"
        "charts.report(models.run(models.example('gateway'))); assert 'itur' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


def test_a_near_miss_is_not_rounded_up_to_the_target_in_the_figure_or_the_verdict():
    results = (run({"link.power_control_db": db}) for db in range(10))
    near = next(one for one in results if float(availability(one.availability_pct)[:-2]) > one.availability_pct)
    target_pct = float(availability(near.availability_pct)[:-2])
    result = near.with_changes({"target.availability_pct": target_pct})
    shown = result.to_text("availability_pct")
    assert float(shown[:-2]) < target_pct and f"for {shown}" in result.verdict.finding


def test_a_satellite_that_was_not_chosen_follows_the_gateway_out_of_its_sight():
    def moved(scenario, north, east):
        changes = {"site.latitude_deg": north, "site.longitude_deg": east}
        return scenario.with_changes(scenario.consequences(changes) | changes)

    athens = models.example("gateway")
    assert moved(athens, 41.4, 2.2).link == athens.link
    la_paz = moved(athens, -16.5, -68.15)  # which sees it, but under 5°
    assert models.run(la_paz).elevation_deg > 60 and models.run(moved(la_paz, -42.9, 147.3)).elevation_deg > 35
    chosen = athens.with_changes({"link.satellite_longitude_deg": 13.5})
    assert moved(chosen, -42.9, 147.3).link == chosen.link
