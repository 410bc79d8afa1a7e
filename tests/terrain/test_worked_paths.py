"""Whole paths over real tiles and typed profiles, against figures computed independently of this code."""

from pytest import approx

from models.geo.place import Place
from models.geo.terrain.bulge import low_k_factor
from models.geo.terrain.profile import Obstacle, Profile
from models.geo.terrain.track import Track
from models.link.sun_transit import sun_transits
from models.propagation.radio import multipath
from models.systems.path.masts import Masts
from models.systems.path.reflection import reflection
from models.systems.path.sightline import Rule, Sightline

from .support import real_tiles


def least_heights(line, *rules):
    masts = Masts.needed(line, rules)
    return masts.least_a_m(line.height_b_m), masts.least_b_m(line.height_a_m), masts.least_equal_m, masts.least_total_m


def test_a_rise_on_a_lava_plain_blocks_18_ghz():
    track = Track.between(Place(43.45, -113.11), Place(43.41, -112.94))
    line = Sightline.over(Profile.from_tiles(real_tiles("big_butte.tif"), track), 30, 40)
    low_k = low_k_factor(track.length_km)
    assert not line.in_sight(1.25) and line.worst_point(1.25) == approx((7.911, -10.45), abs=0.1)
    assert [line.diffraction_loss_db(18, k) for k in (1.25, low_k)] == approx([28.5273, 32.1293], abs=0.2)
    rules = Rule.radio(18, 1.25, 0.6), Rule.radio(18, low_k, 0.3)
    assert least_heights(line, *rules) == approx((70.4219, 72.9723, 53.5022, 97.8533), abs=0.3)


def test_42_km_of_sea_at_11_ghz():
    profile = Profile.from_lists(42, [0, 0.3, 0.9, 40.8, 41.6, 42], [34, 22, 0, 0, 9, 16])
    line, k, low_k = Sightline.over(profile, 30, 25), 4 / 3, low_k_factor(42)
    rules = Rule.radio(11, k, 1), Rule.radio(11, low_k, 0.3)
    assert line.meets(*rules) and line.elevations_deg(k) == approx((-0.173019, -0.110267), abs=1e-5)
    assert [line.fresnel_clearance(11, at) for at in (k, low_k)] == approx([1.51876, 0.358488], abs=1e-3)
    assert least_heights(line, *rules) == approx((27.784, 23.2511, 26.2523, 51.6662), abs=0.01)
    mirror = reflection(line, k, 0)
    assert (mirror.distance_km, mirror.delay_ns) == approx((24.1005, 0.104848), rel=1e-4)
    occurrence = multipath.p530_18_occurrence_pct(42, 11, *line.antennas_m, profile.mean_ground_m, -5, 28)
    assert occurrence == approx(241.677, rel=1e-3)


def test_a_laser_grazes_a_roof_and_has_the_sun_in_both_receivers():
    track = Track.between(Place(45.76, 4.84), Place(45.758178, 4.851272))
    profile = Profile.from_lists(track.length_km, [0, 0.4, 0.9], [168, 171, 180])
    line = Sightline.over(profile.with_obstacles([Obstacle(0.32, 22.7, 40), Obstacle(0.7, 18)]), 24, 17)
    rule = Rule.laser(850, 1.15, 0.12, clearance_m=1)
    assert line.in_sight(1.15) and not line.meets(rule) and line.spare_m(rule) + 1 == approx(0.481365, abs=1e-3)
    assert least_heights(line, rule) == approx((24.7779, 18.5559, 22.1854, 41.3422), abs=0.01)
    at_a = sun_transits(45.76, 4.84, track.azimuth_a_deg, line.elevations_deg(1.15)[0], 8)
    assert at_a.minutes == approx(16.9573, rel=0.01) and at_a.days == [56, 290]


def test_a_thin_clearance_over_coarse_cells_is_doubted():
    track = Track.between(Place(44.4515, -71.5708), Place(44.294, -71.78))
    profile = Profile.from_tiles(real_tiles("N44W072.hgt"), track)
    grazing_m = Masts.needed(Sightline.over(profile, 0, 0), [Rule(4 / 3)]).least_equal_m
    assert "cells of 66 m" in Sightline.over(profile, grazing_m + 2, grazing_m + 2).doubts(4 / 3)[0]
    assert not Sightline.over(profile, 30, 40).doubts(4 / 3)
