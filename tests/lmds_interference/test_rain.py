import numpy as np
import pytest
from pytest import approx

from models.geo.plane import towards
from models.studies.lmds_interference.maps import Maps
from models.systems.cells.rain import fan
from models.systems.cells.rain.fades import link_in_rain, lone_interferer_cir_db
from models.systems.cells.rain.path_rain import field_factor, log_covariance
from models.systems.cells.rain.penalty import RainTarget
from models.systems.cells.rain.storm import RainCell, Raster, random_storm
from tests.lmds_interference.support import run

MILAN = {"cell.radius_km": 5, "rain.median_mm_h": 0.043267, "rain.sigma": 1.7947, "target.exceedance_pct": 0.01,
         "target.noise_outage_pct": 0.003}  # fmt: skip
UPSTREAM = {"link.direction": "upstream", "terminal.y_km": 1}
RAIN_CONTROL = UPSTREAM | {"terminal.power_control": "rain"}


def test_rain_parameters_match_a_separate_implementation():
    rain = run().rains[0]
    assert (rain.spread, rain.median_db_km, rain.cross_factor) == approx((1.99092, 0.00274984, 0.842378), rel=1e-5)
    assert rain.fade_margin_db(np.array([3, 4.24264]), 0.01) == approx([12.4673, 16.8461], rel=1e-5)


@pytest.mark.parametrize(
    ("changes", "example"),
    [
        ({}, None),
        (MILAN, None),
        ({"rain.joint_model": "lognormal"}, None),
        ({"link.access": "cdma", "cell.orthogonality": 0.999, "cell.rings": 1}, None),
        ({"link.access": "cdma", "link.direction": "upstream"}, None),
        (UPSTREAM, None),
        (RAIN_CONTROL, None),
        (RAIN_CONTROL | {"terminal.control_range_db": 3, "link.frequency_ghz": 42}, None),
        ({}, "irregular-town"),
    ],
)
def test_fast_map_is_within_half_a_decibel_of_each_terminal_s_own_calculation(changes, example):
    result = run(changes, example)
    target, places = result.scenario.target, result.maps.area.places
    chosen = np.random.default_rng(3).choice(len(places), 16)
    mapped_db = result.maps.rain_cir_db(result.rains, target.in_rain)[chosen]
    links = [result.links.in_rain(place, result.rains, target.in_rain) for place in places[chosen].tolist()]
    exact_db = np.array([link.held_db(target.exceedance_pct / 100) for link in links])
    assert (np.array([link.clear_db for link in links]) - exact_db).max() > 1.5
    assert np.sqrt(np.mean((mapped_db - exact_db) ** 2)) < 0.5


@pytest.mark.parametrize(("changes", "rms_db", "worst_db"), [({}, 0.16, 0.6), (MILAN, 0.35, 1.1)])
def test_map_keeps_its_stated_error_against_converged_samples_on_each_place_s_own_paths(changes, rms_db, worst_db):
    """The reference has no fan and no net, and eight times the samples, all spent near the level sought."""
    result = run(changes)
    rain, target, places = result.rains[0], result.scenario.target.in_rain, result.maps.area.places
    chosen, exact_db = np.random.default_rng(3).choice(len(places), 50), []
    for link in (result.links.exposure(place[None]).strongest(12) for place in places[chosen]):
        window = target.window(rain, link.wanted_km[0], one_level=True)
        exact_db.append(link_in_rain(link, rain, window).held_db(target.exceedance_pct / 100))
    errors_db = result.maps.rain_cir_db(result.rains, target)[chosen] - exact_db
    assert np.sqrt(np.mean(errors_db**2)) < rms_db and np.abs(errors_db).max() < worst_db


@pytest.mark.parametrize(
    ("changes", "example", "noise"),
    [({}, None, False), (MILAN, None, False), ({}, None, True), ({}, "irregular-town", False)],
)
def test_the_deciding_samples_give_the_map_that_all_of_them_do(monkeypatch, changes, example, noise):
    result = run(changes, example)
    maps, target = result.maps, RainTarget(0.01, None) if noise else result.scenario.target.in_rain
    inputs = maps.area.places, maps.clear, result.rains, target, "total", result.radio if noise else None
    few_db = result.links.penalty_db(*inputs)
    monkeypatch.setattr(fan, "deciding_samples", lambda _, weights, __: (np.arange(len(weights)), weights))
    all_db = result.links.penalty_db(*inputs)
    assert all_db.max() > 5 and np.sqrt(np.mean((few_db - all_db) ** 2)) < 0.1


def test_a_map_with_few_pixels_a_site_finds_each_one_s_own_penalty():
    result = run(example="irregular-town")
    coarse, target = Maps(result.links, result.maps.area.at(6)), result.scenario.target
    exact_db = [
        result.links.in_rain(p, result.rains, target.in_rain).held_db(1e-5) for p in coarse.area.places.tolist()
    ]
    assert np.sqrt(np.mean((coarse.rain_cir_db(result.rains, target.in_rain) - exact_db) ** 2)) < 0.5


def test_cinr_map_in_rain_agrees_with_each_terminal_s_own_calculation():
    result = run({"link.gas_db_km": 0.1, "target.exceedance_pct": 0.01})
    chosen = np.random.default_rng(3).choice(len(result.maps.area.places), 10)
    mapped_db, snr_db = result.curves.cinr_db(rain=True)[chosen], result.maps.clear.snr_db(result.radio)[chosen]
    exact_db = [
        result.links.in_rain(place, result.rains, RainTarget(0.01, None), snr).held_db(1e-4)
        for place, snr in zip(result.maps.area.places[chosen].tolist(), snr_db, strict=True)
    ]
    assert np.sqrt(np.mean((mapped_db - exact_db) ** 2)) < 0.5


@pytest.mark.parametrize(("model", "within_db"), [("lognormal", 0.05), ("field", 0.6)])
def test_with_noise_alone_the_cinr_in_rain_is_the_snr_less_the_fade(model, within_db):
    alone = {"cell.plan": "4f", "cell.rings": 1, "cell.interferers": "dominant", "link.gas_db_km": 0.1}
    result = run(alone | {"rain.joint_model": model, "target.exceedance_pct": 0.01})
    assert result.cinr_clear_db - result.cinr_rain_db == approx(16.8461, abs=within_db)


def test_steered_samples_agree_with_plain_simulation_of_the_field():
    result = run({"cell.plan": "4f", "cell.interferers": "dominant", "terminal.y_km": 1.5})
    rain, link, count = result.rains[0], result.link.strongest(1), 300_000
    along = (np.arange(24) + 0.5) / 24
    ends = link.path_ends()[:, 0] - link.hub[0]
    places = np.outer(ends, along).ravel()
    values, vectors = np.linalg.eigh(log_covariance(np.abs(places[:, None] - places), rain.spread, 1.5))
    field = (vectors * np.sqrt(values.clip(0))) @ np.random.default_rng(5).standard_normal((48, count))
    wanted_db, other_db = rain.median_db_km * np.abs(ends)[:, None] * np.exp(field).reshape(2, 24, count).mean(axis=1)
    counted = (wanted_db >= 0.5) & (wanted_db <= result.fade_margin_db)
    for loss_db in (-3, 0):
        simulated_pct = 100 * np.mean(counted & (wanted_db - other_db >= loss_db))
        assert 100 * result.in_rain.outage(result.cir_clear_db - loss_db) == approx(simulated_pct, rel=0.12)


def test_the_field_s_factor_keeps_its_covariance():
    places = np.random.default_rng(1).uniform(-12, 12, (300, 2)) @ [1, 1j]
    factor = field_factor(places, 2.0, 1.5)
    assert factor @ factor.T == approx(log_covariance(np.abs(places[:, None] - places), 2.0, 1.5), abs=0.03)


def test_the_fan_s_two_halves_keep_the_covariance_within_and_between_them():
    radii_km = np.linspace(0, 12, 9)
    places = np.outer(radii_km, towards(fan.RAY_ANGLES_DEG[:-1])).ravel()
    factor = fan.mirrored_factor(radii_km, 2.0, 1.5).reshape(len(places), -1)
    assert np.abs(factor @ factor.T - log_covariance(np.abs(places[:, None] - places), 2.0, 1.5)).max() < 0.01


def test_a_path_that_contains_the_wanted_one_never_lowers_the_cir():
    in_line = {"cell.plan": "4f", "cell.interferers": "dominant"}
    assert run(in_line).in_rain.penalty_db.values.max() <= 1e-4
    published = run(in_line | {"rain.joint_model": "lognormal"})
    assert published.rain_penalty_db == approx(8.16, abs=0.05)
    assert any("Jointly lognormal" in warning for warning in published.warnings)


def test_lognormal_sampler_agrees_with_the_integral_for_one_interferer():
    result = run({"cell.plan": "4f", "cell.interferers": "dominant", "rain.joint_model": "lognormal"})
    rain, links = result.rains[0], result.grid.downstream(np.array([3 + 3j, 3 + 1j, 1 + 0.5j]))
    sampled_db = [
        link_in_rain(links.links(slice(i, i + 1)), rain, RainTarget(0.001, 0.01).window(rain, km)).held_db(1e-5)
        for i, km in enumerate(links.wanted_km)
    ]
    assert lone_interferer_cir_db(links, rain, 0.001, 0.01) == approx(sampled_db, abs=0.06)


def test_the_level_in_rain_fed_back_gives_the_share_of_the_year():
    level_db = run({"terminal.y_km": 2}).cir_rain_db
    assert run({"terminal.y_km": 2, "target.cir_db": level_db}).interference_pct == approx(0.001, rel=0.02)


def test_capping_the_interferer_s_power_control_helps_the_victim():
    off_axis = RAIN_CONTROL | {"interferer.y_km": 0}
    assert run(off_axis | {"interferer.control_range_db": 2}).rain_penalty_db <= 2 < run(off_axis).rain_penalty_db


def test_dry_and_gamma_climates_are_explained():
    dry = run({"rain.exceedance_pct": [1, 0.01], "rain.rate_mm_h": [0, 0], "terminal.y_km": 2})
    assert dry.rain_penalty_db == 0 and dry.rain_area_pct == dry.clear_coverage_pct
    assert any("no measurable rain" in warning for warning in dry.warnings)
    tropical = run({"rain.distribution": "gamma"})
    assert float(tropical.rains[0].rate.level(1e-4)) == approx(119.89, rel=0.1)
    assert any("lognormal law is fitted" in warning for warning in tropical.warnings)


def test_a_path_through_a_rain_cell_has_the_closed_form_attenuation():
    cell, ends = RainCell(50, 1, -2 + 0j, 10, 0), np.array([3 + 0j])
    exact_db = 0.2 * 50**0.9 / 0.9 * (1 - np.exp(-0.9 * 3))
    assert next(cell.attenuation_db(0j, ends, np.array([200.0]), 0.2, 0.9)) == approx([exact_db], rel=1e-5)
    raster = Raster.covering(np.array([-4 - 4j, 4 + 4j]), 0.05)
    frames = 0.2 * cell.rate_mm_h(raster.places, 200.0)[None] ** 0.9
    assert raster.integrate(frames, 0j, ends)[0] == approx([exact_db], rel=0.01)


def test_a_random_storm_peaks_on_its_track_and_drifts_with_the_wind():
    raster, track, times_s = Raster(-12.8 - 12.8j, 0.4, 64), RainCell(60, 1, -4 + 0j, 10, 0), np.arange(5) * 200.0
    frames = np.array(list(random_storm(raster, run().rains[0], track, times_s, 1e-9, 1))).reshape(5, 64, 64)
    assert frames[2, 32, 32] == approx(60)
    assert np.log(frames[3]) == approx(np.log(np.roll(frames[2], 5, axis=1)), abs=0.05)


@pytest.mark.parametrize("changes", [{}, {"storm.kind": "field"}, RAIN_CONTROL | {"terminal.control_range_db": 3}])
def test_the_animated_map_agrees_with_the_link_s_own_trace(changes):
    mover = "interferer" if "link.direction" in changes else "terminal"
    result = run(changes | {f"{mover}.x_km": 2.525, f"{mover}.y_km": 1.025, "storm.peak_mm_h": 30}, "storm")
    (times_s, trace), film = result.curves.storm_trace(), result.curves.storm_film()
    traced_db = np.interp(result.passage.times_s, times_s, trace.cir_db[:, 0])
    assert np.ptp(traced_db) > 2
    assert film.cir_db[:, 20, 50] == approx(traced_db, abs=0.5)


def test_the_lesson_on_shared_rain_holds():
    corner, field = "published-corner", {"rain.joint_model": "field"}
    assert run(example=corner).rain_penalty_db == approx(5.3, abs=0.2)
    assert run(field, corner).rain_penalty_db < 0.05
    parted = run(field | {"terminal.y_km": 2, "cell.interferers": "all"}, corner)
    assert parted.rain_penalty_db > 2 and parted.cir_rain_db > 20
