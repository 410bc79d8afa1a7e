import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import gamma

from models.geo.geostationary import GeostationaryView, visible_arc_deg
from models.geo.path import Path
from models.geo.place import Place
from models.numerics import DB_PER_E_FOLD
from models.propagation.turbulence import predistortion
from models.propagation.turbulence.slant_path import PathTurbulence, Profile, rms_wind_m_s
from models.propagation.turbulence.speckle import Screen, long_exposure_strehl, untracked_beam
from models.stats.fade_distribution import FadeDistribution, chi_square_fades
from models.systems.space.power_series import power_series
from tests.uplink.support import run, uplink

quick = settings(max_examples=20, deadline=None, derandomize=True)


def test_hufnagel_valley_5_7_is_five_centimetres_and_seven_microradians():
    path = PathTurbulence(Profile(Place(0, 0)), 500, Path.to_orbit(Place(0, 0), 90, 35786))
    assert (path.fried_parameter_m, path.isoplanatic_angle_urad) == approx((0.0496057, 6.89421), rel=1e-5)
    assert rms_wind_m_s(2.8) == approx(21, abs=0.05)


def test_geostationary_satellites_seen_from_athens():
    athens = Place(37.967, 23.717)
    view = GeostationaryView(athens, np.array([39, 38, 40]))
    assert view.elevation_deg[0] == approx(43.1734, abs=1e-4)
    assert view.azimuth_deg[0] == approx(156.051, abs=1e-3)
    assert view.off_axis_deg == approx([1.12282, 1.12195], abs=1e-5)
    assert GeostationaryView(athens, athens.longitude_deg + visible_arc_deg(athens, 5)).elevation_deg == approx(5)
    overhead = GeostationaryView(Place(0, 0), 0)
    assert overhead.point_ahead_urad == approx(2e6 * (3.07466 - 0.46509) / 299792.458, rel=1e-4)
    assert overhead.path.length_km == approx(35786)


def test_zernike_variances_add_up_to_nolls_totals():
    assert predistortion.ORDER_VARIANCE.sum() == approx(1.0299, rel=4e-3)
    assert predistortion.ORDER_VARIANCE[1:].sum() == approx(0.134, rel=1e-2)


@pytest.mark.parametrize(
    ("setting", "index", "strength", "mean_dbm", "threshold_dbm"),
    [
        ((55, 0.1078, 3), 0.0277355, 0.025596, -31.8905, -34.2232),
        ((55, 0.3, 3), 0.0060058, 0.053266, -23.8890, -26.4687),
        ((55, 0.3, 36), 0.0060058, 0.065157, -23.2778, -25.1882),
        ((55, 0.3, 105), 0.0060058, 0.066005, -23.2440, -25.1733),
        ((30, 0.3, 36), 0.0241809, 0.164395, -24.3230, -28.9879),
    ],
)
def test_tracked_beam_against_exact_quantiles(setting, index, strength, mean_dbm, threshold_dbm):
    result = uplink(*setting)
    assert (result.scintillation_index, result.link.wander_strength) == approx((index, strength), rel=3e-3)
    assert (result.mean_power_dbm, result.threshold_power_dbm) == approx((mean_dbm, threshold_dbm), abs=0.025)


@pytest.mark.parametrize(
    ("elevation_deg", "recipe_dbm", "modal_dbm"),
    [(20, -56.05, -39.20), (30, -48.60, -36.63), (40, -44.84, -35.31), (50, -42.63, -34.51)],
)
def test_untracked_recipe_and_tracked_modal_against_elevation(elevation_deg, recipe_dbm, modal_dbm):
    assert uplink(elevation_deg, 0.10776, 0, "recipe").threshold_power_dbm == approx(recipe_dbm, abs=0.01)
    assert uplink(elevation_deg, 0.10776, 3).threshold_power_dbm == approx(modal_dbm, abs=0.02)


def test_saddlepoint_against_exact_inversion():
    fades = chi_square_fades(np.array([0.1, 0.02]), np.array([2, 3]), 0.05)
    assert fades.level(np.array([1e-3, 1e-6])) == approx([6.94217, 12.9422], rel=5e-3)
    # At 0.1 the saddlepoint formula itself, solved exactly, gives 2.8917 dB: 0.8 % under the true 2.9156.
    assert fades.level(0.1) == approx(2.8917, abs=1e-3)


@pytest.mark.parametrize(("receiver_m", "index"), [(0.1, 0.0843094), (0.4, 0.0132691), (1, 0.00166483)])
def test_downlink_aperture_averaging(receiver_m, index):
    result = run(link={"direction": "down", "elevation_deg": 30}, receiver={"aperture_m": receiver_m})
    assert result.scintillation_index == approx(index, rel=1e-4)


@pytest.mark.parametrize("beams", [2, 3, 8])
def test_the_mean_of_speckled_beams_is_gamma_distributed_far_into_the_tail(beams):
    loss_db = np.linspace(-15, 140, 1500)
    speckle = FadeDistribution.from_exceedance(loss_db, -np.expm1(-(10 ** (-loss_db / 10))))
    probability = np.array([0.9, 0.5, 1e-2, 1e-4, 1e-6, 1e-9])
    exact_db = -10 * np.log10(gamma.ppf(probability, beams) / beams)
    assert speckle.averaged(beams).level(probability) == approx(exact_db, abs=0.03)


def test_beams_that_mostly_miss_fade_as_the_best_of_them():
    one = chi_square_fades(np.array([100.0]), np.array([2]), 1e-8)
    assert one.averaged(2).level(1e-4) == approx(one.level(1e-2), rel=0.02)


def test_scintillation_on_a_normal_loss_adds_the_variances():
    deviate = np.linspace(-7, 7.5, 50)
    fades = FadeDistribution(20 + 2 * deviate, deviate).with_scintillation(0.1)
    exact_db = 20 + DB_PER_E_FOLD * 0.05 + np.hypot(2, DB_PER_E_FOLD * np.sqrt(0.1)) * np.array([0, 3.0902, 4.7534])
    assert fades.level(np.array([0.5, 1e-3, 1e-6])) == approx(exact_db, abs=0.02)


def test_the_untracked_tail_deepens_smoothly_and_ends_as_speckle():
    strengths = np.geomspace(0.1, 40, 90)
    level_db = np.array([untracked_beam(Screen(one, 0.02)).fades.level(1e-3) for one in strengths])
    assert (np.diff(level_db) > 0).all()
    assert np.abs(np.diff(level_db, 2)).max() < 0.6
    assert level_db[-1] + 10 * np.log10(long_exposure_strehl(Screen(40, 0.02))) == approx(30, abs=3)


def test_best_aperture():
    tracked = uplink()
    assert tracked.best_aperture_m == approx(0.41, abs=0.005)
    assert tracked.best_aperture_margin_db == approx(45 - 25.76, abs=0.02)
    assert "end of those searched" in uplink(modes=36).curves.best_aperture_caveat
    untracked = uplink(modes=0)
    for factor in (0.85, 1.15):
        assert uplink(55, untracked.best_aperture_m * factor, 0).margin_db < untracked.best_aperture_margin_db


@pytest.mark.parametrize(("modes", "beams"), [(3, 1), (36, 3), (0, 1), (0, 2)])
def test_time_series_has_the_links_distribution(modes, beams):
    link = uplink(40, 0.25, modes, transmitter={"beams": beams}).link
    power_dbm = np.concatenate([power_series(link, 60, seed).power_dbm for seed in range(3)])
    for probability in (0.5, 0.1, 0.01):
        assert (power_dbm < link.level_dbm(probability)).mean() == approx(probability, rel=0.25)


def test_time_series_repeats_with_its_seed_and_its_fades_add_up():
    first, again, other = (run(receiver={"sensitivity_dbm": -33}, time_series={"seed": seed}) for seed in (1, 1, 2))
    assert first.mean_fade_ms == again.mean_fade_ms != other.mean_fade_ms
    assert first.fades_per_s * first.mean_fade_ms / 1000 == approx((first.series.power_dbm < -33).mean())


@quick
@given(st.floats(20, 90), st.floats(0.02, 0.5), st.sampled_from([0, 3, 21]), st.integers(1, 4), st.floats(-6, -1))
def test_the_power_needed_gives_just_the_target_outage(elevation_deg, aperture_m, modes, beams, exponent):
    target = {"outage_probability": 10**exponent}
    first = uplink(elevation_deg, aperture_m, modes, transmitter={"beams": beams}, target=target)
    assert first.link.but(power_dbm=first.required_power_dbm).outage_probability == approx(10**exponent, rel=1e-3)


@quick
@given(st.floats(20, 80), st.floats(0.02, 0.4), st.sampled_from([0, 3, 21]))
def test_height_elevation_and_beams_help_and_jitter_hurts(elevation_deg, aperture_m, modes):
    margin_db = uplink(elevation_deg, aperture_m, modes).margin_db
    assert uplink(elevation_deg + 10, aperture_m, modes).margin_db > margin_db
    assert uplink(elevation_deg, aperture_m, modes, site={"altitude_m": 2500}).margin_db > margin_db
    assert uplink(elevation_deg, aperture_m, modes, transmitter={"beams": 2}).margin_db > margin_db
    assert uplink(elevation_deg, aperture_m, modes, transmitter={"jitter_urad": 2}).margin_db < margin_db


def test_the_lessons_claims():
    small, large = uplink(55, 0.1, 0), uplink(55, 0.3, 0)
    assert large.margin_db < small.margin_db - 10 and large.mean_power_dbm > small.mean_power_dbm
    assert small.best_aperture_m / small.fried_parameter_m == approx(0.5, abs=0.1)
    assert uplink(55, 0.3, 3).margin_db > uplink(55, 0.1, 3).margin_db + 7
    assert uplink(55, 0.3, 105).margin_db == approx(uplink(55, 0.3, 36).margin_db, abs=0.05)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"link": {"elevation_deg": 12}}, "Below 20°"),
        ({"link": {"elevation_deg": 6}}, "Scintillation is strong"),
        ({"transmitter": {"aperture_m": 0.4}}, "deep fades are uncertain"),
        ({"transmitter": {"aperture_m": 1}}, "model for a tracked beam fails"),
        ({"transmitter": {"jitter_urad": 10}}, "strays beyond its own width"),
        ({"adaptive_optics": {"modes": 500}, "satellite": {"point_ahead_urad": 50}}, "add error"),
        ({"adaptive_optics": {"modes": 2}}, "correct nothing"),
        ({"link": {"method": "recipe"}, "transmitter": {"beams": 2}}, "not used with these settings: Beams"),
        ({"link": {"method": "recipe", "direction": "down"}}, "uses the modal method"),
        ({"satellite": {"altitude_km": 300}, "transmitter": {"aperture_m": 0.9}}, "far-field gains"),
    ],
)
def test_warnings_outside_the_models_validity(tables, words):
    assert words in " ".join(run(**tables).warnings)
    assert run().warnings == []
