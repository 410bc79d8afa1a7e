"""Cloud in a sounding, its correlation between sites, and the geometry beneath both."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtri

from charts import world
from models.climate.cloud_correlation import (
    CorrelationLaw,
    both_cloudy,
    fit_law,
    mask_correlation,
    tetrachoric_correlation,
)
from models.climate.records.cloud_record import CloudRecord
from models.geo import geodesy
from models.propagation.cloud import extinction as cloud
from models.propagation.cloud.profile import CloudProfile, critical_humidity
from models.studies.tables.ground.sites import catalogue

GERMANY = {site.name: site for site in catalogue("germany")}


def profile(humidity_pct=(60, 65, 70, 95, 96, 90, 50, 30), colder_by=0):
    height_m = [100, 1000, 1800, 2200, 3000, 4000, 4400, 6000]
    temperature_c = np.array([16, 10, 5, 2.5, -2.5, -9, -11.5, -22]) - colder_by
    return CloudProfile(
        *map(np.array, (height_m, [1000, 898, 814, 775, 701, 616, 585, 472], temperature_c, humidity_pct))
    )


def test_critical_humidity():
    assert critical_humidity(np.array([0.9, 0.7, 0.5])) == approx([0.847646, 0.717254, 0.75], abs=1e-6)


def test_a_layer_is_found_between_the_levels():
    (layer,) = profile().layers
    assert (layer.base_m, layer.top_m) == approx((1895, 4182), abs=5)
    assert (layer.liquid_mm, layer.ice_db) == approx((0.18259, 6.428), rel=0.005)
    assert (layer.type, layer.phase) == ("cumulus", "mixed")


def test_dry_air_costs_nothing():
    assert profile([40] * 8).layers == []
    assert profile([40] * 8).attenuation_db(1550) == 0


def test_ice_is_far_clearer_than_water():
    frozen = profile(colder_by=30)
    assert frozen.layers[0].phase == "ice"
    assert 0 < frozen.attenuation_db(1550) < profile().attenuation_db(1550) / 10


def test_the_path_at_30_degrees_is_twice_as_long():
    assert profile().attenuation_db(850, 30) == approx(2 * profile().attenuation_db(850))


@pytest.mark.parametrize(
    ("wavelength_nm", "mie"),
    [(785, (835.8, 584.1, 571.6)), (1064, (849.2, 591.1, 578.2)), (1550, (869.8, 602.7, 589.4))],
)
def test_droplet_loss_is_that_of_mie_theory(wavelength_nm, mie):
    losses = [cloud.liquid_db_mm(name, wavelength_nm) for name in ("stratus", "nimbostratus", "cumulus")]
    assert losses == approx(mie, rel=0.003)


def test_droplet_loss_is_refused_between_the_infrared_windows():
    with pytest.raises(ValueError, match="not at 5000 nm"):
        cloud.liquid_db_mm("stratus", 5000)


def test_droplet_spectra_hold_their_water():
    radius_um = np.linspace(0, 150, 3001)
    for kind in cloud.CLOUD_TYPES.values():
        assert np.trapezoid(4e-6 / 3 * np.pi * radius_um**3 * kind.droplets.density(radius_um), radius_um) == approx(1)


def test_types_change_at_their_thicknesses():
    names = [cloud.type_by_thickness(km) for km in (0.69, 0.7, 1.4, 2.99, 3)]
    assert names == ["stratus", "nimbostratus", "cumulus", "cumulus", "cumulonimbus"]


@pytest.mark.parametrize(
    ("pair", "expected"),
    [
        (("Berlin", "Potsdam"), (26.6214, 0.589090, 0.55349, 0.3877)),
        (("Weilheim", "Hohenpeissenberg"), (10.7136, 0.708437, 0.55048, 0.4914)),
        (("Berlin", "Zugspitze"), (592.828, 0.046791, 0.43859, 0.0281)),
    ],
)
def test_pairs_of_german_sites(pair, expected):
    a, b = (GERMANY[name] for name in pair)
    km = geodesy.great_circle_km(a.latitude_deg, a.longitude_deg, b.latitude_deg, b.longitude_deg)
    cloudy, correlation = (1 - a.clear_pct / 100, 1 - b.clear_pct / 100), CorrelationLaw().at(km)
    both = both_cloudy(*cloudy, correlation)
    assert (km, correlation, both, mask_correlation(*cloudy, both)) == approx(expected, rel=1e-5, abs=6e-5)


def test_tetrachoric_correlation_inverts_the_joint_share():
    correlation, first, second = np.array([-0.5, 0, 0.3, 0.95]), np.full(4, 0.5), np.full(4, 0.7)
    assert tetrachoric_correlation(first, second, both_cloudy(first, second, correlation)) == approx(
        correlation, abs=1e-5
    )


def test_the_fit_recovers_the_law_of_a_simulated_record():
    places = [site.place for site in GERMANY.values()][::2]
    distance_km = geodesy.distance_matrix_km(places)
    noise = np.random.default_rng(1).standard_normal((len(places), 60_000))
    hidden = np.linalg.cholesky(CorrelationLaw(0.2, 7.8, 400).at(distance_km)) @ noise
    record = CloudRecord.from_cover(100.0 * (hidden < ndtri(0.6)), 50, 60)
    law = fit_law(record.together, distance_km, 7.8).law
    assert (law.short_weight, law.long_km) == (approx(0.2, abs=0.02), approx(400, rel=0.04))


def test_a_sky_that_never_changes_gives_no_fit():
    assert fit_law(np.array([[1, 0.5], [0.5, 0.5]]), np.array([[0, 50], [50, 0]]), 7.8) is None


def test_the_geodesic_has_the_meridian_quadrant_and_the_equator_of_wgs_84():
    assert geodesy.geodesic(0, 0, 90, 0)[:2] == approx((10001.965729, 0), abs=1e-6)
    assert geodesy.geodesic(0, 350, 0, 80) == approx((6378.137 * np.pi / 2, 90, 270), abs=1e-6)
    assert geodesy.destination_deg(0, 170, 90, np.array([6378.137 * np.pi / 2]))[1] == approx([-100])


@pytest.mark.parametrize("origin", [(52, 5), (-33, 179.5), (89, -40)])
def test_the_local_map_keeps_distance_and_comes_back(origin):
    east_km, north_km = np.array([0, 300, -120, 0]), np.array([0, 40, -250, 200])
    place = geodesy.from_local_km(east_km, north_km, *origin)
    assert geodesy.geodesic(*origin, *place)[0] == approx(np.hypot(east_km, north_km), abs=1e-6)
    assert np.array(geodesy.to_local_km(*place, *origin)) == approx(np.array([east_km, north_km]), abs=1e-6)


def test_a_map_across_the_date_line_stays_small_and_has_land():
    region = world.region_around([-34, -37, -14], [151, 175, -172])
    assert region.east - region.west < 70
    assert all(region.west < east < region.east for east in region.longitudes([151, 175, -172]))
    assert world.map_chart("Pacific", region).layout["shapes"]
