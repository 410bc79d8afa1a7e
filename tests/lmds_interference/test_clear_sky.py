import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import models
from models.geo.plane import square_mesh
from models.link.antennas import TERMINAL_MASKS, Pattern, dish_gain_dbi, earth_station_gain_dbi, sector_gain_db
from models.link.modes import qam_modes
from models.systems.cells.grid import Grid, Spreading
from models.systems.cells.shadowing import shadowed_cir_db
from models.systems.cells.upstream import on_grid
from tests.lmds_interference.support import run

NARROW = TERMINAL_MASKS["narrow"]
PLACES = np.array([3 + 3j, 3, 3j, 3 + 1.5j, 1 + 2j])
quick = settings(max_examples=25, derandomize=True, deadline=None)
in_sector = st.builds(complex, st.floats(0.02, 1), st.floats(0.02, 1))


@pytest.mark.parametrize(
    ("plan", "dominant_db", "all_db"),
    [
        ("2f2p", [13.9771, 13.8717, 13.6865, 28.6059, 37.0315], [13.6176, 13.8522, 13.5686, 25.0294, 30.8567]),
        ("4f", [13.9794, 13.9794, 13.9794, 34.2739, 37.5227], [13.6251, 13.8550, 13.8550, 26.7596, 31.0104]),
        ("1f2p", [9.5416, 13.6865, 13.6865, 26.4821, 29.4425], [8.0997, 13.5093, 13.5093, 23.4075, 26.9536]),
        ("1f", [14.2276, 14.2276, 14.2276, 20.0000, 22.9226], [13.9599, 14.1312, 14.1312, 19.3083, 22.3168]),
    ],
)
def test_downstream_cir_matches_a_separate_implementation(plan, dominant_db, all_db):
    for dominant, expected in ((True, dominant_db), (False, all_db)):
        grid = Grid(3, NARROW, 2, plan, dominant, 16, Spreading() if plan == "1f" else None)
        assert grid.downstream(PLACES).clear_cir_db == approx(expected, abs=1e-4)


@quick
@given(in_sector, st.floats(0.2, 10), st.sampled_from(["2f2p", "4f", "1f2p", "1f"]))
def test_clear_sky_depends_on_shape_alone_and_more_sites_never_help(place, radius_km, plan):
    def cir_db(radius_km, rings):
        return Grid(radius_km, NARROW, rings, plan).downstream(np.array([place * radius_km])).clear_cir_db[0]

    assert cir_db(radius_km, 2) == approx(cir_db(1, 2))
    assert cir_db(radius_km, 3) <= cir_db(radius_km, 2) <= cir_db(radius_km, 1)


def test_cdma_gains_three_decibels_at_half_load_until_its_own_codes_interfere():
    cdma = {"link.access": "cdma", "terminal.y_km": 1.5}
    assert run(cdma | {"cell.load_pct": 50}).cir_clear_db == approx(19.3083 + 3.0103, abs=1e-3)
    own = 0.5 * 63 / 256
    assert run(cdma | {"cell.orthogonality": 0.5}).cir_clear_db == approx(-10 * np.log10(own + 10**-1.93083), abs=1e-3)


def test_cdma_upstream_averages_over_the_users():
    means = [on_grid.mean_interference(site, NARROW, True, True) for site in ((1, 0), (0, 1), (1, 1))]
    assert means == approx([0.00156119, 0.00156119, 0.00570909], rel=1e-5)
    assert run({"link.access": "cdma", "link.direction": "upstream"}).cir_clear_db == approx(21.8, abs=0.05)


def test_tdma_upstream_is_reciprocal_to_the_downstream_of_one_site():
    grid, places = Grid(3, NARROW), square_mesh(3, 6)
    row = grid.interferers.index(((-2, -2), False))
    assert on_grid.tdma(grid, (2, 2), places, 1 + 2j, True).ratio[0] == approx(grid.downstream(places).ratio[row])


def test_without_power_control_a_terminal_half_as_far_gains_six_decibels():
    upstream = {"link.direction": "upstream", "terminal.power_control": "none"}
    near = run(upstream | {"terminal.x_km": 1.5, "terminal.y_km": 1.5})
    assert near.cir_clear_db - run(upstream).cir_clear_db == approx(6.0206, abs=1e-3)


def test_a_cross_polar_cut_replaces_the_discrimination():
    ten_down = Pattern(NARROW.angles_deg, NARROW.gains_db, tuple(gain - 10 for gain in NARROW.gains_db))
    measured, assumed = Grid(3, ten_down, xpd_db=30), Grid(3, NARROW, xpd_db=10)
    assert measured.downstream(PLACES).clear_cir_db == approx(assumed.downstream(PLACES).clear_cir_db)


def test_a_lopsided_pattern_tells_clockwise_from_anticlockwise():
    deaf_clockwise = Pattern((-180, 0, 1, 180), (0, 0, -60, -60))
    grid = Grid(3, deaf_clockwise, plan="4f")
    link = grid.downstream(np.array([2 + 2j]))  # it faces south-west, so the site due west is clockwise of its axis
    west, south = (link.ratio[grid.interferers.index((site, False)), 0] for site in ((-2, 0), (0, -2)))
    assert west / south == approx(1e-6)


def test_keeping_the_strongest_interferers_keeps_their_total():
    links = Grid(3, NARROW, 4, "1f").downstream(PLACES)
    assert links.strongest(5).ratio.shape == (5, 5)
    assert links.strongest(5).clear_cir_db == approx(links.clear_cir_db)


def test_shadowing_of_one_interferer_is_normal_about_the_steeper_loss():
    link = Grid(3, NARROW, 2, "4f", dominant=True).downstream(np.array([3 + 3j]))
    levels = shadowed_cir_db(link, 4, 8, draws=20_000)
    assert (levels.mean(), levels.std()) == approx((40 * np.log10(5), 8 * 2**0.5), abs=0.25)


def test_antenna_laws_give_their_defining_points():
    assert sector_gain_db(np.array([0, 45, 180]), 90) == approx([0, -3, -30])
    assert dish_gain_dbi(1, 12) == approx(40.12, abs=0.01)
    assert earth_station_gain_dbi(np.array([0, 10, 90]), 1, 12) == approx([40.12, 7, -10], abs=0.01)


def test_cinr_adds_the_noise_of_the_link_budget():
    result = run({"link.gas_db_km": 0.103976})
    assert result.cinr_clear_db == approx(-10 * np.log10(10**-1.36176 + 10**-2.80877), abs=1e-3)
    assert [mode.threshold_db for mode in qam_modes("uncoded", 1e-6)] == approx([13.5401, 20.4223, 26.5588], abs=1e-4)
    assert result.area_throughput_mbps == approx(22.4 * np.dot(result.mode_area_pct, [2, 4, 6]) / 100)
    weak = run({"link.gas_db_km": 0.1, "transmitter.power_dbm": 0})
    assert weak.noise_limited_pct > result.noise_limited_pct and weak.area_throughput_mbps < result.area_throughput_mbps


def test_no_interferer_is_said_in_words():
    result = run({"cell.plan": "4f", "cell.rings": 1, "cell.interferers": "dominant"})
    assert "no interference" in result.verdict.finding
    assert (result.cir_clear_db, result.sector_min_cir_db, result.clear_coverage_pct) == (None, None, 100)


def test_a_link_below_target_fails_in_clear_sky_and_names_the_site():
    finding = run({"target.cir_db": 20}).verdict.finding
    assert "Fails in clear sky" in finding and "site (−2, −2)" in finding


def test_a_terminal_left_outside_a_shrunken_cell_is_taken_at_its_edge():
    result = run({"terminal.x_km": 3, "terminal.y_km": 1, "cell.radius_km": 2})
    assert result.terminal == 2 + 1j and any("outside its sector" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"terminal.x_km": 0, "terminal.y_km": 0}, "on the mast"),
        ({"link.direction": "upstream", "interferer.site": [1, 0]}, "another band"),
        ({"interferer.site": [0.5, 2]}, "whole numbers"),
        ({"terminal.angles_deg": [0, 90], "terminal.gains_db": [0, -9]}, "from 0 to 180"),
        ({"terminal.angles_deg": [0, 180], "terminal.gains_db": [-1, -9]}, "make it 0"),
        ({"terminal.angles_deg": [0, 20, 10, 180], "terminal.gains_db": [0, -1, -2, -3]}, "value 3 is 10 after 20"),
    ],
)
def test_impossible_inputs_are_refused_with_the_cure(changes, words):
    with pytest.raises(models.InputError, match=words):
        run(changes)
