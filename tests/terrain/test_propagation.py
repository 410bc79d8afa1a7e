"""Diffraction against the ITU's validation profiles; multipath, reflection and the sun against worked values."""

import csv

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import linprog

from models.climate import itu_maps
from models.files.tabular.source import DataFile
from models.files.terrain.profile_table import read_profile
from models.geo.terrain.bulge import bulge_m, low_k_factor
from models.geo.terrain.profile import Obstacle, Profile
from models.link.sun_transit import month_and_day, sun_transits
from models.propagation.gases import gas_at_altitude_db_km
from models.propagation.radio import cross_polar, diffraction, multipath
from models.propagation.radio.multipath import MultipathFading
from models.systems.path.masts import Masts
from models.systems.path.reflection import reflection
from models.systems.path.sightline import Rule, Sightline
from tests.support import sample

K = 4 / 3


def test_bulge_fresnel_radius_and_low_k_match_worked_values():
    assert (bulge_m(15, 30, K), diffraction.fresnel_radius_m(15, 30, 0.299792458 / 11)) == approx(
        (13.2436, 14.297), abs=1e-4
    )
    assert low_k_factor(np.array([5, 20, 50])) == approx([0.231563, 0.565766, 0.795339], abs=1e-6)


def test_an_edge_and_the_sea_match_worked_values():
    edge = [diffraction.bullington_loss_db(np.array([5.0]), np.array([m]), 10, 18) for m in (0.0, 10.0, -20.0)]
    assert edge == approx([12.501, 29.612, 0], abs=1e-3)
    assert [diffraction.sphere_loss_db(km, 20, 30, 11, K) for km in (40, 60)] == approx([11.619, 50.815], abs=1e-3)


def test_diffraction_matches_the_itus_validation_profiles_for_p452():
    with sample("terrain/profiles/published.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == 30
    for row in rows:
        table = read_profile(DataFile.from_path(sample(f"terrain/profiles/{row.pop('profile')}.csv")))
        itu = {key: float(value) for key, value in row.items() if key != "polarisation"}
        profile = Profile.from_lists(itu["distance_km"], table.distance_km, table.ground_m, table.clutter_m)
        line = Sightline.over(profile, itu["height_a_m"], itu["height_b_m"])
        smooth_m = diffraction.smooth_ground_m(profile, *line.antennas_m)
        assert smooth_m == approx((itu["smooth_a_m"], itu["smooth_b_m"]), abs=1e-3)
        loss_db = line.diffraction_loss_db(itu["frequency_ghz"], itu["k_factor"])
        assert loss_db == approx(itu["diffraction_loss_db"], abs=0.02)


def test_gases_thin_with_altitude():
    found = [gas_at_altitude_db_km(*at) for at in ((60, 0), (60, 2000), (23, 0))]
    assert found == approx([14.656, 13.319, 0.19514], rel=1e-4)


def test_multipath_matches_worked_values_in_both_editions():
    assert multipath.p530_18_occurrence_pct(30, 11, 120, 60, 20, -4.5, 30) == approx(30.7126, rel=1e-5)
    assert multipath.p530_17_occurrence_pct(np.array([30, 5]), 11, 120, 60, -300, 50) == approx([8.13471, 0], rel=1e-5)
    assert multipath.year_conversion_db(np.array([30, -50]), 30, 2) == approx([6.01019, 7.84622], rel=1e-5)
    assert multipath.year_conversion_db(80, 6, 50) == 10.8
    depths = np.array([2, 10, 20, 35])
    assert 100 * MultipathFading(30.7126).exceedance(depths) == approx(
        [19.1916, 1.6094, 0.253065, 0.00971217], rel=1e-5
    )
    year = MultipathFading(30.7126, 7.84622).exceedance(depths)
    assert 100 * year == approx([13.1785, 0.418806, 0.0435774, 0.00159476], rel=1e-5)


@pytest.mark.parametrize("occurrence_pct", [0, 1e-30, 1e-4, 1, 300, 1999, 2e4, 1e9])
@pytest.mark.parametrize("conversion_db", [0, 10.8])
def test_a_deeper_fade_is_never_more_frequent_and_its_level_is_the_inverse(occurrence_pct, conversion_db):
    fading, shares = MultipathFading(occurrence_pct, conversion_db), np.geomspace(1e-9, 0.6, 50)
    assert np.diff(fading.exceedance(np.linspace(-1, 120, 4000))).max() <= 1e-12
    assert fading.level(1.0) == 0
    if occurrence_pct > 1e-10:
        assert fading.exceedance(fading.level(shares)) == approx(shares, rel=1e-3)


def test_cross_polar_outage_matches_worked_values():
    assert cross_polar.multipath_outage_pct(10, 25, 30) == approx(0.244584, rel=1e-5)
    assert cross_polar.rain_outage_pct(18, np.array([30, 0]), 25) == approx([0.0373198, 0], rel=1e-5)


def test_the_sea_reflects_at_the_worked_point_unless_an_island_screens_it():
    sea = Profile.straight(30)
    found = reflection(Sightline.over(sea, 100, 40), K, 0)
    assert (found.distance_km, found.above_a_m, found.above_b_m) == approx((20.5251, 75.2033, 34.7159), abs=1e-4)
    assert found.on_water and not found.screened
    spacing_m = found.null_spacings_m(11)[1]
    assert 2 * found.above_a_m * spacing_m / 30e3 == approx(0.299792458 / 11)
    island = reflection(Sightline.over(sea.with_obstacles([Obstacle(24, 20)]), 100, 40), K, 0)
    assert (island.leg_a_cut, island.leg_b_cut) == (False, True)
    assert reflection(Sightline.over(sea, 5, 5), K) is None and reflection(Sightline.over(sea, 100, 40), K, 50) is None


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.floats(0, 300), min_size=2, max_size=12), st.floats(0.05, 80), st.floats(0, 60))
def test_the_least_masts_just_pass_and_their_total_is_that_of_a_linear_programme(ground_m, length_km, other_m):
    profile = Profile.from_lists(length_km, np.linspace(0, length_km, len(ground_m)), ground_m)
    rules = [Rule.radio(11, K, 1), Rule.radio(11, 0.6, 0.3), Rule.laser(850, 1.15, 0.1, 1)]
    masts = Masts.needed(Sightline.over(profile, 0, 0), rules)
    equal_m, (at_a, at_b) = masts.least_equal_m, masts.frontier_m(other_m, 2)
    for pair in (masts.least_a_m(other_m), other_m), (at_a[1], at_b[1]), (equal_m, equal_m), masts.least_pair_m:
        spare_m = min(Sightline.over(profile, *pair).spare_m(rule) for rule in rules)
        assert spare_m > -1e-6 and (spare_m < 1e-6 or min(pair) == 0)
    least = linprog([1, 1], -np.column_stack([1 - masts.share, masts.share]), -masts.need_m)
    assert masts.least_total_m == approx(least.fun, rel=1e-6, abs=1e-4)


def test_the_sun_sets_into_a_receiver_facing_west_at_the_equinoxes():
    transits = sun_transits(40.7, -74, 270, 0.5, 5)
    assert transits.minutes == approx(10.754, rel=2e-3) and transits.days == [80, 266]
    spring = transits.spells[0]
    assert month_and_day(spring.middle_day) == (3, 21) and spring.solar_time_h == approx(18, abs=0.01)
    assert spring.utc_h == approx(18 + 74 / 15 + 7.2 / 60, abs=0.01)  # A sundial is 7.2 minutes slow that day.


def test_the_sun_comes_once_at_a_solstice_and_never_from_the_pole_or_the_ground():
    (spell,) = sun_transits(45, 0, 180, 45 - 23.3, 10).spells
    assert spell.middle_day == approx(355, abs=1) and spell.first_day > 340 and spell.last_day < 10
    assert sun_transits(45, 0, 0, 1, 10).minutes == sun_transits(45, 0, 90, -1.1, 10).minutes == 0


def test_the_maps_for_multipath_read_as_in_itur():
    with np.errstate(all="ignore"):  # The import changes numpy's error state.
        from itur.models import itu453, itu530
    for latitude, longitude in (37.98, 23.73), (44.37, -71.68), (-35.2, 174.1), (28.1, 86.9), (51.5, -0.1):
        at = np.array([latitude]), np.array([longitude % 360])
        assert itu_maps.refractivity_gradient(latitude, longitude) == approx(itu453.DN65(*at, 1).value.item())
        assert itu_maps.terrain_roughness_m(latitude, longitude) == approx(itu530._ITU530_17_().s_a(*at).item())
    assert itu_maps.terrain_roughness_m(28.1, 86.9) > 500 > 1 > itu_maps.terrain_roughness_m(-28.1, 86.9)
