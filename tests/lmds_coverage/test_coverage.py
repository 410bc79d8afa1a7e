"""The coverage models against closed forms, simulations, their own laws and regression values.

A regression value has no published source: it shows only that nothing moved. The published ones are the study's checks.
"""

import json

import numpy as np
import pytest
from pytest import approx

import models
from models.link.power_control import LOOPS
from models.propagation.radio import impairments
from models.studies.lmds_coverage.scenario import CoverageScenario
from models.systems.cells.coverage.line_of_sight import Town, fresnel_radius_m
from models.systems.cells.coverage.service import area_coverage, area_rate_mm_h, share_within

HAMPSHIRE = {"median_mm_h": 0.0249, "sigma": 1.859, "correlation_km": 1.75}


def run(changes=None, **tables):
    return models.run(CoverageScenario.build(tables).with_changes(changes or {}))


def listed(tmp_path, text):
    (tmp_path / "list.csv").write_text(text, "utf-8")
    (tmp_path / "cell.toml").write_text('study = "lmds_coverage"\n[subscribers]\nfile = "list.csv"')
    return models.run(models.load(tmp_path / "cell.toml"))


def test_regression_values_of_the_default_cell():
    expected = {
        "clear_sky_snr_db": 28.0877, "fade_margin_db": 19.3588, "rain_attenuation_db": 14.0352, "xpd_db": 32.4876,
        "outage_pct": 0.00491986, "mean_bits_per_symbol": 5.57291, "mean_throughput_mbps": 124.833,
        "max_range_km": 5.40833, "max_radius_km": 3.82427, "rain_coverage_pct": 100, "itu_coverage_pct": 100,
        "los_probability": 0.0189395, "los_coverage_pct": 54.9643, "diversity_gain_db": 6.95179,
        "diversity_outage_pct": 0.000896285, "diversity_improvement": 5.48917,
    }  # fmt: skip
    assert run({"link.gas_db_km": 0.103976}, diversity={}).to_dict(expected) == approx(expected, rel=5e-5)


def test_the_share_of_a_square_matches_counted_points():
    assert share_within(np.array([0.8, 1.2, 1.5]), "square") == approx([np.pi * 0.8**2 / 4, 0.950911, 1], rel=1e-6)
    assert share_within(1.1, "square") == approx(
        (np.hypot(*np.random.default_rng(1).random((2, 10**5))) < 1.1).mean(), abs=4e-3
    )


def test_regression_values_of_the_small_formulas():
    town = Town(0.11, 750, 7.63)
    assert (town.probability(2, 30, 7.5), town.coverage(2, 30, 7.5)) == approx((0.0433995, 0.526234), rel=1e-5)
    assert town.probability(0.05, 30, 7.5) == town.coverage(0.05, 30, 7.5) == 1
    assert fresnel_radius_m(1.5, 1.5, 28) == approx(2.83, abs=0.005)
    assert impairments.vegetation_loss_db(5, 4.5, 30) == approx(15.8290, rel=1e-5)
    assert [area_rate_mm_h(29.9, radius) for radius in (2.5, 5)] == approx([21.6399, 19.9675], rel=1e-5)
    assert impairments.scaled_fade_db(10, 28, 42) == approx(17.6664, rel=1e-5)
    assert [impairments.multipath_pct(25, 5, ghz) for ghz in (28, 42)] == approx([0.0007, 0.0009], abs=5e-5)
    assert [impairments.rice_fade_exceedance(*at) for at in ((2.4, 0), (3.1, 50))] == approx([0.01, 0.01], rel=0.1)


@pytest.mark.parametrize(
    ("radius", "rate", "pct"), [(2.5, 36, 37.357), (2.5, 9.5, 100), (5, 33, 17.371), (5, 4.8, 94.233)]
)
def test_regression_values_of_the_p1410_area_method(radius, rate, pct):
    assert 100 * area_coverage(10, radius, rate, 0.471152, 0.829597) == approx(pct, abs=2e-3)


@pytest.mark.parametrize(
    ("name", "km"), [("5g-26-ghz", 7.38), ("5g-28-ghz", 6.63), ("5g-39-ghz", 4.13), ("60-ghz", 0.431)]
)
def test_regression_values_of_the_examples_reach(name, km):
    """The 60 GHz figure was worked with the gas loss rounded to 14.7 dB/km."""
    rounded = {"link.gas_db_km": 14.7} if name == "60-ghz" else {}
    assert models.run(models.example("lmds_coverage", name).with_changes(rounded)).max_range_km == approx(km, rel=2e-3)


@pytest.mark.parametrize("reserve_db", [0, 8])
def test_the_largest_cell_just_meets_the_target(reserve_db):
    changes = {"transmitter.power_control_db": reserve_db}
    assert run(changes | {"cell.radius_km": run(changes).max_radius_km}).outage_pct == approx(0.01, rel=1e-6)


def test_power_control_cannot_rescue_a_link_that_fails_in_clear_sky():
    result = run({"link.snr_db": 5, "transmitter.power_control_db": 30}, diversity={})
    assert (result.outage_pct, result.mean_throughput_mbps, result.diversity_outage_pct) == (100, 0, 100)
    assert "clear sky" in result.verdict.finding


@pytest.mark.parametrize(
    ("kind", "correlation", "gains_db"),
    [
        ("convective", 0.678375, [0.189, 0.565, 0.877, 1.085, 1.240]),
        ("stratiform", 0.956764, [0.002, 0.016, 0.037, 0.056, 0.073]),
    ],
)
def test_regression_values_of_diversity_in_hampshire(kind, correlation, gains_db):
    link = {"link.frequency_ghz": 42, "link.range_km": 2, "target.availability_pct": 99.9}
    results = [
        run(link, rain=HAMPSHIRE, diversity={"range_km": 3, "angle_deg": angle, "rain_type": kind})
        for angle in (30, 60, 90, 120, 180)
    ]
    assert [result.diversity_gain_db for result in results] == approx(gains_db, abs=1e-3)
    assert results[-1].pair(kind == "stratiform").correlation == approx(correlation, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "law"),
    [({}, (4.581, 0.63)), ({"diversity.range_km": 6}, (3.698, 0.81)),
     ({"rain.distribution": "gamma", "target.availability_pct": 99.9, "diversity.range_km": 4.5}, (2.457, 1.03))],
)  # fmt: skip
def test_regression_values_of_the_sine_law_fit(changes, law):
    assert run({"link.range_km": 3, **changes}, diversity={}).diversity_curves.sine_law() == approx(law, abs=0.008)


def test_each_loop_keeps_its_standards_limits():
    fade_db = np.concatenate([np.full(3, 0.4), np.linspace(0.6, 30, 200)])
    boost = {name: loop.boost_db(fade_db, 1, 25, 12) for name, loop in LOOPS.items()}
    assert boost["ideal"] == approx(np.where(fade_db < 0.5, 0, fade_db.clip(max=25)))
    assert np.abs(boost["802.16"] - boost["ideal"]).max() < 1
    assert not (boost["hiperaccess_up"] % 0.5).any()
    assert not boost["hiperaccess_down"][fade_db < 11].any()
    assert boost["hiperaccess_down"].max() == 10


def test_a_subscriber_gets_what_the_study_gives_at_that_distance(tmp_path):
    result = listed(tmp_path, "Name;East (km);North (km);Gain (dBi);foliage_m\nnear;3;-4;;\n=far;-3,5;0;38;5\n")
    table = result.subscribers.table
    alone = [run({"link.range_km": 5}), run({"link.range_km": 3.5, "receiver.gain_dbi": 38, "vegetation.depth_m": 5})]
    assert table["availability_pct"] == approx([one.availability_pct for one in alone], abs=1e-6)
    assert (table["passes"], table["second_station"][1]) == ([True, False], "west")
    second = run({"link.range_km": 3.5, "receiver.gain_dbi": 38, "vegetation.depth_m": 5}, diversity={"range_km": 2.5})
    assert table["diversity_availability_pct"][1] == approx(100 - second.diversity_outage_pct, abs=1e-6)
    assert "\n=far" not in result.subscribers.csv()
    assert listed(tmp_path, result.subscribers.csv()).subscribers.table["availability_pct"] == table["availability_pct"]


def test_subscribers_in_degrees_are_placed_from_the_site_and_export_there(tmp_path):
    result = listed(tmp_path, "name,lat,lon\nnorth,38.0,23.73\nelsewhere,48,2\n")
    assert result.subscribers.places[0] == approx(2.220j, abs=2e-3)  # 110.996 km a degree on WGS 84
    assert json.loads(result.subscribers.geojson())["features"][0]["geometry"]["coordinates"] == approx([23.73, 38])
    assert any("over 100 km" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,x_km,y_km\na,1,1\nb,1,\n", "line 3: y_km is missing"),
        ("name,lat,lon\na,95,1\n", 'line 2: lat "95" is out of range'),
        ("name,x_km\na,1\n", "no y_km column"),
        ("x_km,y_km,height (floors)\n1,1,30\n", "Give it in m,"),
    ],
)
def test_a_bad_subscriber_list_is_named_by_line(tmp_path, text, message):
    with pytest.raises(models.InputError, match=message):
        listed(tmp_path, text)


def test_the_lesson_holds_throughput_within_one_per_cent_of_the_fastest_mode():
    result = models.run(models.example("lmds_coverage").with_changes({"link.range_km": 3}))
    assert result.mean_bits_per_symbol > 0.99 * result.service.modes.rates[-1]
