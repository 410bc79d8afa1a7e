"""Co-channel errors and the downlink in rain, against reference values and simulations."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import erfc, erfcinv, ndtr

import models
from models.link.antennas import earth_station_gain_dbi
from models.link.cochannel import Demodulator, amplitude, exact_threshold, overlap_rule
from models.studies.satellite_interference.checks import thesis_link

OFF = -np.inf


def pair(first_db, second_db):
    return {"longitude_deg": 38, "ebn0_db": first_db}, {"longitude_deg": 40, "ebn0_db": second_db}


def test_the_four_point_gauss_rule():
    points, weights = overlap_rule("bpsk", 4)
    assert points[2:] == approx([0.309948, 0.901853], abs=1e-6)
    assert weights[2:] == approx([0.334606, 0.165394], abs=1e-6)


@pytest.mark.parametrize(
    ("levels_db", "expected"),
    [
        ((18, 12, 12), 3.74601e-3),
        ((18, 12, 6), 9.55894e-6),
        ((18, 12, OFF), 3.76237e-10),
        ((12, 0, 0), 3.37345e-5),
        ((20, 12, 12), 4.54364e-6),
    ],
)
def test_bit_error_probability(levels_db, expected):
    assert Demodulator().error_probability(*amplitude(np.array(levels_db))) == approx(expected, rel=1e-5, abs=0)


@pytest.mark.parametrize("modulation", ["bpsk", "qpsk"])
def test_bit_errors_match_simulated_bits_phases_and_timings(modulation):
    random, shape = np.random.default_rng(1), (2, 300_000)
    timing, phase = random.random(shape), random.uniform(0, 2 * np.pi, shape)
    rails = [random.choice([-1, 1], shape) * timing + random.choice([-1, 1], shape) * (1 - timing) for _ in range(2)]
    overlap = rails[0] * np.cos(phase) + (modulation == "qpsk") * rails[1] * np.sin(phase)
    errors = erfc(4 + np.array([2, 1.5]) @ overlap) / 2
    exact = Demodulator(modulation).error_probability(4, 2, 1.5)
    assert exact == approx(errors.mean(), abs=4 * errors.std() / np.sqrt(len(errors)))


@pytest.mark.parametrize(
    ("level", "expected_db"),
    [
        (1e-3, [6.7895, 8.6525, 13.7578, 14.7450, 18.6281, 22.4859]),
        (8e-7, [10.6115, 12.1233, 16.2639, 16.7659, 20.2866, 23.6577]),
        (1e-9, [12.5495, 13.8743, 17.5104, 17.8682, 21.1208, 24.2457]),
    ],
)
def test_threshold_ebn0(level, expected_db):
    first, second = amplitude(np.array([[OFF, 0, 6, 12, 12, 18], [OFF, OFF, 6, OFF, 12, 14]]))
    assert Demodulator().threshold_db(level, first, second) == approx(expected_db, abs=1e-3)


@pytest.mark.parametrize("modulation", ["bpsk", "qpsk"])
@pytest.mark.parametrize("level", [0.1, 1e-3, 1e-15])
def test_the_threshold_table_follows_the_direct_solution(modulation, level):
    first, second = amplitude(np.random.default_rng(2).uniform(-20, 20, (2, 100)))
    direct = 20 * np.log10(exact_threshold(modulation, level, first, second))
    assert Demodulator(modulation).threshold_db(level, first, second) == approx(direct, abs=0.02)


def test_the_three_paths_from_athens():
    result = thesis_link(*pair(12, 12))
    fades = result.downlink.fades
    sigmas = np.sqrt(np.diag(fades.log_covariance))
    assert result.view.azimuth_deg == approx([156.051, 157.520, 154.602], abs=1e-3)
    assert np.exp(fades.log_medians) == approx([0.00335178, 0.00332414, 0.00338164], rel=1e-5)
    assert sigmas == approx([1.82923, 1.83025, 1.82814], abs=1e-5)
    correlations = (fades.log_covariance / np.outer(sigmas, sigmas))[np.triu_indices(3, 1)]
    assert correlations == approx([0.999852, 0.999851, 0.999409], abs=1e-6)


def test_without_neighbours_the_outage_has_a_closed_form():
    result = thesis_link()
    fade = result.downlink.fades.wanted
    closed = ndtr(-np.log((18 - 20 * np.log10(erfcinv(2e-3))) / fade.median) / fade.sigma)
    assert closed == approx(4.5754e-6, rel=1e-4)
    assert result.outage_probability == approx(closed, rel=4e-3)
    assert result.needed_by_point_db == approx([12.1562, 12.3040, 12.6320], abs=2e-3)


@pytest.mark.parametrize(
    ("frequency_ghz", "second_db", "outage_pct", "point_a_pct"),
    [(12, 0, 0.00136, 0.058), (12, 6, 0.00247, 100), (20, 0, 0.0125, 0.482), (20, 6, 0.0227, 100)],
)
def test_exceedance_on_the_thesis_inputs(frequency_ghz, second_db, outage_pct, point_a_pct):
    result = thesis_link(*pair(12, second_db), frequency_ghz=frequency_ghz)
    assert (100 * result.outage_probability, result.mask_exceedance_pct[0]) == approx(
        (outage_pct, point_a_pct), rel=0.01
    )


def test_outage_matches_simulated_rain_with_the_errors_computed_directly():
    changes = {"link.frequency_ghz": 40, "link.power_control_db": 1, "rain.median_mm_h": 0.3, "link.modulation": "qpsk"}
    result = models.run(models.example("satellite_interference").with_changes(changes))
    link = result.downlink
    fades = np.exp(
        np.random.default_rng(3).multivariate_normal(link.fades.log_medians, link.fades.log_covariance, 8000)
    )
    noise_db = 10 * np.log10(1 + 275 * (1 - 10 ** (-fades[:, 0] / 10)) / 200)
    wanted = amplitude(18 - np.maximum(fades[:, 0] - 1, 0) - noise_db)
    neighbours = amplitude(np.array(link.neighbours_db)[:, None] - fades[:, 1:].T - noise_db)
    share = (link.demodulator.error_probability(wanted, *neighbours) > 1e-3).mean()
    assert result.outage_probability == approx(share, abs=3.5 * np.sqrt(share / 8000))


def test_the_answers_fed_back_just_meet_the_mask():
    scenario = models.example("satellite_interference")
    result = models.run(scenario)
    spaced = scenario.with_changes(scenario.placing(39, [result.minimum_separation_deg] * 2))
    assert models.run(spaced).mask_margin_db == approx(0, abs=0.005)
    powered = models.run(scenario.with_changes({"link.ebn0_db": result.required_ebn0_db}))
    assert max(np.divide(powered.mask_exceedance_pct, [0.04, 0.6, 4])) == approx(1, rel=5e-3)


def test_the_performance_curve_follows_the_exact_exceedance():
    link = models.run(models.example("satellite_interference")).downlink
    levels, shares = link.performance(18)
    assert shares[5::4] == approx([float(link.demand(level).exceedance(18)) for level in levels[5::4]], rel=0.02)


def test_a_link_budget_worked_by_hand():
    """From under the satellite: 35 786 km is 205.1 dB at 12 GHz, and a 1.2 m dish at 65 % gains 41.7 dBi."""
    tables = {"site": {"latitude_deg": 0, "longitude_deg": 39}, "budget": {}, "interferers": [{"longitude_deg": 44}]}
    scenario = models.example("satellite_interference").with_changes(tables)
    result = models.run(scenario)
    assert result.ebn0_db == approx(46 - 205.1 - 1 + 41.7 - 23.01 + 228.6 - 67.78, abs=0.05)
    assert result.carrier_to_interference_db == approx(41.7 - 32 + 25 * np.log10(result.off_axis_deg[0]), abs=0.05)
    doubled = models.run(scenario.with_changes({"budget.dish_m": 2.4}))
    assert doubled.carrier_to_interference_db - result.carrier_to_interference_db == approx(6.02, abs=0.01)


def test_failure_in_clear_sky_is_said_in_words():
    assert (
        "fails even in clear sky" in models.run(models.example("satellite_interference", "closed-eye")).verdict.finding
    )


def test_a_site_above_the_rain_has_no_outage():
    result = models.run(models.example("satellite_interference").with_changes({"site.altitude_m": 4500}))
    assert (result.outage_probability, result.differential_attenuation_db) == (0, [0, 0])
    assert any("No rain" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"site.longitude_deg": -100}, "below this site's horizon. Put it between -176° and -24°"),
        ({"interferers.1.longitude_deg": 39}, "where the wanted satellite is"),
        ({"interferers.1.ebn0_db": 3}, "Clear one of them"),
        ({"interferers": [{"longitude_deg": 41}]}, "Neighbour 1 has no level"),
        ({"target.mask_mbps": 8}, "Use one of 1.5, 2, 6, 51, 155"),
    ],
)
def test_impossible_links_are_explained(changes, message):
    with pytest.raises(models.InputError, match=message):
        models.run(models.example("satellite_interference").with_changes(changes)).to_dict()


def test_more_eirp_is_advised_with_the_neighbours_held():
    dish = models.example("satellite_interference", "home-dish")
    small = models.run(dish.with_changes(dish.placing(13, [2, 2]) | {"budget.dish_m": 0.6}))
    larger, louder, _ = (models.run(remedy.scenario) for remedy in small.verdict.remedies)
    assert larger.meets_target and louder.meets_target
    assert louder.downlink.neighbours_db == approx(small.downlink.neighbours_db)
    assert not small.with_changes({"budget.eirp_dbw": louder.scenario.budget.eirp_dbw}).meets_target


def test_by_the_itu_method_a_lone_link_needs_the_p618_fade_on_top_of_its_threshold():
    lone = {"interferers": [], "receiver.sky_noise": False, "rain.method": "itu"}
    result = models.run(models.example("satellite_interference", "lagos-vsat").with_changes(lone))
    threshold_db = 20 * np.log10(erfcinv(2 * 8e-7))
    assert result.needed_by_point_db[0] == approx(threshold_db + result.fade.itu_curve.level(4e-4), abs=0.02)


def test_a_link_that_only_the_model_passes_is_not_said_to_meet_the_mask():
    result = models.run(models.example("satellite_interference", "power-control").with_changes({"link.ebn0_db": 18}))
    assert result.required_ebn0_db < 18 < result.itu_required_ebn0_db
    assert result.verdict.status == "marginal" and "not by ITU-R P.618" in result.verdict.finding


@pytest.mark.parametrize(("angle_deg", "gain_dbi"), [(10, 4), (21, -3.5), (26.3, -3.5), (40, -8.05), (60, -10)])
def test_the_sidelobes_of_s580_level_out_and_then_follow_s465(angle_deg, gain_dbi):
    assert earth_station_gain_dbi(angle_deg, 2.4, 12, mask="S.580") == approx(gain_dbi, abs=0.01)


@pytest.mark.parametrize("method", ["model", "itu"])
def test_the_spacing_in_the_headline_is_the_advised_one_and_the_least_that_works(method):
    result = models.run(models.example("satellite_interference").with_changes({"rain.method": method}))
    shown = result.to_text(result.headline()[-1])
    assert result.verdict.remedies[0].label == f"Spacing {shown}"
    for less_deg, meets in ((0, True), (0.01, False)):
        spaced = result.with_changes(result.scenario.placing(39, [float(shown[:-1]) - less_deg] * 2))
        assert spaced.meets_target == meets


def test_an_outage_rarer_than_p618_covers_is_called_an_extension():
    for ebn0_db, beyond in ((16, False), (40, True)):
        changes = {"rain.method": "itu", "link.ebn0_db": ebn0_db}
        result = models.run(models.example("satellite_interference").with_changes(changes))
        assert (result.outage_probability < 1e-5) == beyond == any("extension" in text for text in result.warnings)
