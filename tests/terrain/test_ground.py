"""Mosaics, profiles, plans and viewsheds, on ground whose answers are known in closed form."""

import numpy as np
import pytest
from pytest import approx

from models.errors import InputError
from models.geo.place import Place
from models.geo.terrain.grid import Grid
from models.geo.terrain.profile import Obstacle, Profile
from models.geo.terrain.tiles import Mosaic
from models.geo.terrain.track import Track
from models.geo.terrain.viewshed import RelayMap, viewshed_m
from models.systems.path.masts import Masts
from models.systems.path.relay import best_relay
from models.systems.path.sightline import Rule, Sightline

from .support import real_tiles, tile

ACROSS = Track.between(Place(45.05, 7.01), Place(45.05, 7.09))


def slope(latitude, longitude):
    return 3000 * (latitude - 45) + 2000 * (longitude - 7)


def test_a_track_is_the_wgs_84_geodesic():
    track = Track.between(Place(44.4515, -71.5708), Place(44.294, -71.78))
    assert (track.length_km, track.azimuth_a_deg, track.azimuth_b_deg) == approx(
        (24.172481, 223.68597, 43.53967), abs=1e-5
    )
    assert Track.between(track.midpoint, track.b).length_km == approx(track.length_km / 2)
    for other in Place(44.4515, -71.5708), Place(-71.5708, 44.4515):
        with pytest.raises(InputError, match="10 m to 300 km"):
            Track.between(track.a, other)


def test_a_plane_stays_a_plane_across_seams_even_between_unlike_cells():
    mosaic = Mosaic([tile(slope, cells=100), tile(slope, west=7.1, cells=100), tile(slope, west=7.2, step=0.001 * 1.5)])
    longitude = np.linspace(7.01, 7.19, 3001)
    assert mosaic.height_m(45.0503, longitude) == approx(slope(45.0503, longitude), abs=1e-3)
    longitude = np.linspace(7.19, 7.21, 301)
    assert mosaic.height_m(45.0503, longitude) == approx(slope(45.0503, longitude), abs=0.6)


def test_the_finest_tile_wins_and_a_coarser_one_fills_its_voids():
    fine = tile(lambda north, east: np.where(east > 7.03, np.nan, 10), step=0.0005)
    mosaic = Mosaic([tile(lambda *_: 20), fine])
    assert mosaic.height_m(45.08, np.array([7.02, 7.04, 7.08, 7.2])) == approx([10, 20, 20, np.nan], nan_ok=True)


def test_a_path_crosses_the_date_line():
    mosaic = Mosaic([tile(lambda *_: 5, west=179.9), tile(lambda *_: 5, west=-180)])
    assert Profile.from_tiles(mosaic, Track.between(Place(45.05, 179.95), Place(45.05, -179.95))).ground_m == approx(5)
    assert mosaic.bounds.east - mosaic.bounds.west == approx(0.201)


def test_a_profile_follows_the_geodesic_in_steps_of_half_a_cell():
    mosaic = Mosaic([tile(slope, cells=1001, step=0.0001)])
    profile = Profile.from_tiles(mosaic, ACROSS)
    assert np.diff(profile.distance_km).max() * 1000 <= profile.cell_m / 2 == approx(3.93, abs=0.02)
    assert profile.ground_m == approx(slope(*ACROSS.position_deg(profile.distance_km)), abs=1e-3)


def void(west, east):
    return Mosaic([tile(lambda *at: np.where((at[1] > west) & (at[1] < east), np.nan, slope(*at)))])


def test_a_short_void_is_bridged_with_a_warning():
    profile = Profile.from_tiles(void(7.0495, 7.0505), ACROSS)
    assert profile.ground_m == approx(slope(*ACROSS.position_deg(profile.distance_km)), abs=0.01)
    assert "bridged" in profile.warnings[0]


@pytest.mark.parametrize(
    ("mosaic", "complaint"),
    [
        (void(7.0495, 7.0555), r"void for 5\d\d m from 45.0500° N, 7.049\d° E"),
        (void(7.0895, 7.0905), "End B at 45.0500° N, 7.0900° E is in a void"),
        (Mosaic([tile(slope, west=7.02)]), "End A .* is off the elevation tiles"),
        (Mosaic([tile(slope, west=6.94), tile(slope, west=7.042)]), r"leaves the elevation tiles 2.4\d km from A"),
    ],
)
def test_missing_ground_is_refused_by_place(mosaic, complaint):
    with pytest.raises(InputError, match=complaint):
        Profile.from_tiles(mosaic, ACROSS)


def test_lists_are_stretched_kept_and_cleared_at_the_ends():
    profile = Profile.from_lists(2.1, [5, 5.02, 5.777, 7], [0, 1, 50, 10], [9, 9, 9, 9])
    assert np.diff(profile.distance_km).max() <= 2.1 / 500 + 1e-12 and profile.length_km == 2.1
    assert (profile.ground_m.max(), profile.surface_m.max()) == (50, 59) and "scaled" in profile.warnings[0]
    assert not profile.clutter_m[(profile.distance_km < 0.05) | (profile.distance_km > 2.05)].any()
    for lists, complaint in [
        (([0, 3], [0, 0]), "3 km long"),
        (([0, 1, 1, 2], [0] * 4), "Point 3"),
        (([0, 2], [0]), "2 distances and 1 ground"),
    ]:
        with pytest.raises(InputError, match=complaint):
            Profile.from_lists(2, *lists)


def test_an_obstacle_has_a_level_top_between_its_edges():
    bare = Profile.straight(1, 0, 100)
    profile = bare.with_obstacles([Obstacle(0.3001, 20, 41), Obstacle(0.7001, 5)])
    raised = profile.surface_m > profile.ground_m
    assert profile.distance_km[raised][[0, -2, -1]] == approx([0.2796, 0.3206, 0.7001])
    assert profile.surface_m[raised][:-1] == approx(50.01) and profile.fitted_ends_m == approx((0, 100), abs=1e-9)
    with pytest.raises(InputError, match='"Tower" is 1.2 km'):
        bare.with_obstacles([Obstacle(1.2, 5, name="Tower")])


def test_a_plan_has_north_up_and_is_lit_by_lamberts_law():
    grid = Grid.around(Mosaic([tile(slope)]), [Place(45.04, 7.03), Place(45.06, 7.07)], 0.5, most_cells=30)
    corner = grid.place(-1, 0)
    assert corner.latitude_deg > 45.06 and corner.longitude_deg < 7.03 and max(grid.heights_m.shape) == 30
    assert corner.altitude_m == approx(slope(corner.latitude_deg, corner.longitude_deg), abs=1e-3)
    facing_west = Grid(corner, 10, np.tile(10.0 * np.arange(5), (4, 1)))
    assert [facing_west.hillshade(azimuth).mean() for azimuth in (270, 0, 90)] == approx([1, 0.5, 0], abs=1e-9)


@pytest.mark.parametrize("centre", [Place(70, 179), Place(-89, 1)])
def test_a_wide_plan_has_each_cell_in_its_true_place(centre):
    world = Mosaic([tile(lambda north, east: 50 * north + 200 * np.cos(np.radians(east)), 90, -180, 361, 1)])
    grid = Grid.resampled(world, centre, 10_000, 31, 41)
    assert grid.heights_m == approx(world.height_m(*grid.position_deg(grid.east_km, grid.north_km[:, None])), abs=1e-3)


def test_over_the_sea_a_mast_is_seen_to_its_radio_horizon():
    grid = Grid(Place(10, 20), 200, np.zeros((401, 301), np.float32))
    antenna, diameter_km = Place(10.0503, 19.9707, 30), 2 * 4 / 3 * 6371
    beyond_km = np.maximum(grid.distance_km(antenna) - np.sqrt(diameter_km * 0.03), 0)
    assert np.abs(viewshed_m(grid, antenna) - 1000 * beyond_km**2 / diameter_km).max() < 0.1


def test_a_viewshed_agrees_with_profiles_over_real_mountains():
    mosaic, antenna = real_tiles("N44W072.hgt"), Place(44.4515, -71.5708, 656)
    grid = Grid.around(mosaic, [antenna], 12, most_cells=401)
    cells = np.random.default_rng(1).integers(0, min(grid.heights_m.shape), (300, 2))
    profiles = (Profile.from_tiles(mosaic, Track.between(grid.place(*cell), antenna)) for cell in cells)
    exact_m = np.array([Masts.needed(Sightline.over(p, 0, 0, None, 656), [Rule(4 / 3)]).least_a_m(0) for p in profiles])
    mapped_m = viewshed_m(grid, antenna)[tuple(cells.T)]
    assert 0.2 < (exact_m < 10).mean() < 0.8
    assert ((mapped_m < 10) == (exact_m < 10)).mean() > 0.97 and np.median(np.abs(mapped_m - exact_m)) < 1


def test_the_best_relay_over_a_ridge_is_on_its_crest_and_clears_both_hops():
    mosaic = Mosaic([tile(lambda north, east: np.maximum(200 - 2e4 * np.abs(east - 7.04), 0))])
    antennas = Place(45.05, 7.01, 10), Place(45.05, 7.09, 10)
    relay_map, rules = RelayMap.between(Grid.around(mosaic, antennas, 2), *antennas), [Rule.radio(18, 4 / 3, 1)]
    site = best_relay(mosaic, relay_map, antennas, lambda km: rules, mast_m=10)
    assert (site.place.latitude_deg, site.place.longitude_deg) == approx(
        (45.05, 7.04), abs=0.002
    ) and site.height_m <= 10
    hops = [Profile.from_tiles(mosaic, Track.between(site.place, end)) for end in antennas]
    assert min(Sightline.over(hop, site.height_m, 10).spare_m(*rules) for hop in hops) == approx(0, abs=1e-4)
    assert np.nanmin(relay_map.height_m[:, relay_map.grid.east_km < -2]) > 100
