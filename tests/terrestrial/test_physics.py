"""The optical models against reference values and their own laws."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

from models.geo import sun
from models.link import beam, eye_safety, sunlight
from models.link.optical import OpticalBudget
from models.propagation import clear_air, fog
from models.propagation.cloud import droplets
from models.propagation.optical_weather import OPTICAL_RAIN_LAWS, OpticalWeather, rain_db_km, snow_db_km
from models.systems.optical import redundancy

LINK = OpticalBudget(1550, 20, -30, 3, divergence_mrad=2, transmitter_m=0, receiver_m=0.1, cn2=1e-14)
quick = settings(derandomize=True, max_examples=60, deadline=None)


@pytest.mark.parametrize(
    ("visibility_km", "wavelength_nm", "contrast", "expected"),
    [
        (0.2, 1550, 0.02, (59.5960, 84.9485, 87.1761, 95.5050)),
        (0.8, 850, 0.02, (16.7659, 18.6371, 21.3579, 21.7022)),
        (0.8, 1550, 0.05, (9.26477, 11.9181, 16.6893, 18.2838)),
        (3, 1550, 0.02, (2.36275, 2.42153, 2.42153, 2.42153)),
        (6, 850, 0.02, (1.60791,) * 4),
    ],
)
def test_fog_laws_of_kruse_kim_and_al_naboulsi(visibility_km, wavelength_nm, contrast, expected):
    models = ("kruse", "kim", "advection", "convection")
    assert [fog.fog_db_km(visibility_km, wavelength_nm, m, contrast) for m in models] == approx(expected, rel=1e-5)


def test_kim_explains_the_worst_fogs_measured_at_graz_and_la_turbie():
    assert [fog.least_visibility_km(loss, 850, "kim", 0.02) for loss in (120, 480)] == approx([0.142, 0.035], abs=5e-4)


def test_mie_theory_confirms_al_naboulsis_wavelength_dependence():
    for mie, model in zip(droplets.FOG_MIE_DB_KM.values(), ("advection", "convection"), strict=True):
        ratio = fog.fog_db_km(0.2, 1550, model) / fog.fog_db_km(0.2, 550, model)
        assert ratio == approx(mie[1.55] / mie[0.55], abs=0.005)


def test_rain_and_snow_laws():
    rain = [rain_db_km(25, *law) for law in OPTICAL_RAIN_LAWS.values()]
    assert rain == approx([9.29891, 12.0049, 12.0026, 16.7917, 5.37182, 10.2591], rel=1e-5)
    assert [snow_db_km(5, 1550, kind) for kind in ("wet", "dry")] == approx([12.5663, 51.4285], rel=1e-5)


def test_rain_is_counted_once_unless_visibility_describes_the_fog_alone():
    once, twice = OpticalWeather(1550), OpticalWeather(1550, visibility_includes_precipitation=False)
    assert (once.by_cause_db_km(1, 10, 0).sum(), twice.by_cause_db_km(1, 10, 0).sum()) == approx(
        (12.1553, 15.1533), rel=1e-5
    )
    assert (once.by_cause_db_km(1.9, 25, 0).sum(), twice.by_cause_db_km(1.9, 25, 0).sum()) == approx(
        (9.3, 13.9), abs=0.05
    )


@pytest.mark.parametrize(
    ("range_km", "cn2", "aperture_m", "expected"),
    [
        (1, 1e-14, 0, (3.87321, 6.01006, 3.90079)),
        (1, 1e-14, 0.1, (3.87321, 1.81132, 1.69253)),
        (3, 1e-13, 0.1, (33.5299, 5.35512, 8.88827)),
    ],
)
def test_scintillation_of_itu_and_of_andrews_and_phillips(range_km, cn2, aperture_m, expected):
    links = (
        replace(LINK, cn2=cn2, receiver_m=aperture_m, scintillation_model=m) for m in ("itu", "plane", "spherical")
    )
    assert [link.scintillation_loss_db(range_km) for link in links] == approx(expected, rel=1e-5)


@pytest.mark.parametrize(("jitter", "offset", "loss_db"), [(0.2, 0, 4.78745), (0.2, 0.3, 7.88706), (0, 0.3, 0.779686)])
def test_pointing_loss_of_farid_and_hranilovic(jitter, offset, loss_db):
    link = replace(LINK, gaussian=True, pointing_error_mrad=beam.pointing_error_mrad(jitter, offset, 1e-3))
    assert link.beam_losses_db(1) == approx((23.0217, loss_db), rel=1e-5)


def test_gaussian_collection_matches_the_exact_overlap_for_a_wide_beam():
    radius, diameter, offset = 0.3, 0.1, 0.3
    on_axis, falloff = beam.gaussian_collection(radius, diameter)
    exact = stats.ncx2.cdf((diameter / radius) ** 2, 2, (2 * offset / radius) ** 2)
    assert -10 * np.log10(on_axis) + beam.pointing_loss_db(offset, falloff) == approx(-10 * np.log10(exact), abs=0.03)


def test_pointing_error_is_continuous_where_the_offset_dwarfs_the_sway():
    assert beam.pointing_error_mrad(0.01, 1.0000001, 1e-6) == approx(beam.pointing_error_mrad(0.01, 1, 1e-6), rel=1e-4)


def test_best_divergence_under_sway_is_two_root_two_times_the_pointing_error():
    divergence = np.linspace(0.5, 5, 2000)
    link = replace(LINK, gaussian=True, pointing_error_mrad=0.7, divergence_mrad=divergence)
    assert divergence[link.margin_db(2, 0).argmax()] == approx(2 * np.sqrt(2) * 0.7, rel=3e-3)


def test_eye_hazard_distance():
    assert eye_safety.hazard_distance_m(20, 850, 2, 0.025, gaussian=False) == approx(27.4416, rel=1e-5)
    assert eye_safety.hazard_distance_m(30, 1550, 2, 0.025, gaussian=True) == approx(21.9173, rel=1e-5)
    assert eye_safety.hazard_distance_m(20, 1310, 2, 0.025, gaussian=False) is None


def test_rayleigh_scattering():
    assert clear_air.rayleigh_per_km(np.array([550, 1550])) == approx([0.0119118, 1.88842e-4], rel=1e-5)


def test_the_solar_spectrum_adds_up_to_the_solar_constant():
    assert integrate.quad(sun.solar_irradiance_w_m2_nm, 100, 1e5, points=[500, 3000])[0] == approx(1361, rel=1e-3)


def test_the_sun_crosses_an_eastward_link_but_not_a_northward_one():
    assert sunlight.sun_clearance_deg(40, 90, 0, 5) == 0
    assert sunlight.sun_clearance_deg(40, 0, 0, 5) == approx(50 - 23.44 - 0.41, abs=0.01)
    azimuth, elevation = sun.sun_path_deg(40, 23.44)
    assert (azimuth[elevation.argmax()], elevation.max()) == approx((180, 73.44))


def test_the_prague_hybrid_would_have_been_far_better_had_its_links_been_independent():
    assert redundancy.backed_up_outage_pct(0.3, 0.001) == approx((100 - 99.999997, 0.001))


def test_a_mesh_gains_nothing_beyond_five_backbone_links():
    assert [redundancy.mesh_connections(links, 10) for links in (2, 5, 9)] == [20, 50, 50]


@quick
@given(st.floats(0.1, 500), st.floats(560, 1600), st.sampled_from(list(fog.FOG_MODELS)))
def test_least_visibility_is_the_edge_of_the_allowance(allowed, wavelength_nm, model):
    least = fog.least_visibility_km(allowed, wavelength_nm, model, 0.05)
    loss = fog.fog_db_km(np.array([least, least * (1 - 1e-6)]), wavelength_nm, model, 0.05)
    assert loss[0] <= allowed < loss[1]


@quick
@given(st.floats(0.01, 50), st.floats(0, 200), st.floats(0, 50))
def test_more_rain_never_helps(visibility_km, rain_mm_h, more):
    weather = OpticalWeather(1550)
    assert (
        weather.by_cause_db_km(visibility_km, rain_mm_h + more, 0).sum()
        >= weather.by_cause_db_km(visibility_km, rain_mm_h, 0).sum() - 1e-9
    )
