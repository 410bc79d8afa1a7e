"""The fading models against the far field behind random phase screens, with HCIPy's turbulence and optics."""

import hcipy
import numpy as np
import pytest
from pytest import approx

from tests.uplink.support import uplink

DIAMETER_M, WAVELENGTH_M, OUTER_SCALE_M = 0.5, 1550e-9, 25
SCREENS = 40_000
GRID = hcipy.make_pupil_grid(26, DIAMETER_M)
BEAM = hcipy.make_circular_aperture(DIAMETER_M)(GRID) * np.exp(-8 * (GRID.x**2 + GRID.y**2) / DIAMETER_M**2)
LIT = np.asarray(BEAM > 0)
PLACES = GRID.points[LIT]


@pytest.fixture(scope="module")
def screens():
    """At D = r0. They are drawn from the covariance, since Fourier screens of this size lack most of their tilt."""
    gaps = hcipy.CartesianGrid(hcipy.UnstructuredCoords((PLACES - PLACES[:, None]).reshape(-1, 2).T))
    covariance = hcipy.phase_covariance_von_karman(DIAMETER_M, OUTER_SCALE_M)(gaps)
    root = np.linalg.cholesky(np.reshape(np.asarray(covariance), (len(PLACES), -1))).astype(np.float32)
    return np.random.default_rng(6).standard_normal((SCREENS, len(PLACES)), dtype=np.float32) @ root.T


def power_on_axis(phase):
    weight = np.asarray(BEAM[LIT] / BEAM.sum(), dtype=np.float32)
    return (np.cos(phase) @ weight) ** 2 + (np.sin(phase) @ weight) ** 2


def model(d_over_r0, index=0, **transmitter):
    air = {"fried_parameter_m": DIAMETER_M / d_over_r0, "scintillation_index": index, "outer_scale_m": OUTER_SCALE_M}
    return uplink(aperture_m=DIAMETER_M, modes=0, turbulence=air, transmitter=transmitter).link


def assert_agrees(link, power):
    """The allowance at 0.001 includes the sampling error of its 40 events, 0.7 dB."""
    assert link.mean_power_dbm - link.vacuum_power_dbm == approx(10 * np.log10(power.mean()), abs=0.15)
    for probability, most_db in ((0.5, 0.6), (0.1, 0.6), (0.01, 1), (0.001, 1.5)):
        simulated_db = float(-10 * np.log10(np.quantile(power, probability)))
        allowed_db = min(most_db, 0.08 * simulated_db)
        assert link.fades.level(probability) == approx(simulated_db, abs=allowed_db), probability


def test_the_sum_over_the_pupil_is_the_centre_of_hcipys_far_field(screens):
    centre = hcipy.make_focal_grid(1, 1, spatial_resolution=WAVELENGTH_M / DIAMETER_M)
    propagate, on_axis = hcipy.FraunhoferPropagator(GRID, centre), centre.closest_to((0, 0))
    phase = GRID.zeros()
    phase[LIT] = 2 * screens[0]
    clear, turbulent = (propagate(hcipy.Wavefront(BEAM * np.exp(1j * p), WAVELENGTH_M)).power for p in (0, phase))
    assert turbulent[on_axis] / clear[on_axis] == approx(power_on_axis(2 * screens[0]), rel=1e-3)


@pytest.mark.parametrize("d_over_r0", [0.25, 0.5, 1, 1.5, 2.2, 3.6, 6, 12])
def test_untracked_beam_from_wander_to_speckle(screens, d_over_r0):
    assert_agrees(model(d_over_r0), power_on_axis(screens * d_over_r0 ** (5 / 6)))


@pytest.mark.parametrize(("d_over_r0", "jitter_urad"), [(0.3, 0.8), (0.5, 3), (2, 2)])
def test_untracked_beam_on_a_shaking_mount(screens, d_over_r0, jitter_urad):
    angle = np.random.default_rng(7).normal(0, jitter_urad * 1e-6, (SCREENS, 2))
    tilt = (2 * np.pi / WAVELENGTH_M * angle).astype(np.float32) @ PLACES.T.astype(np.float32)
    assert_agrees(model(d_over_r0, jitter_urad=jitter_urad), power_on_axis(screens * d_over_r0 ** (5 / 6) + tilt))


def test_two_untracked_beams_with_scintillation(screens):
    variance = np.log(1.2)
    scintillation = np.random.default_rng(8).lognormal(-variance / 2, np.sqrt(variance), SCREENS)
    power = power_on_axis(screens * 2 ** (5 / 6)) * scintillation
    assert_agrees(model(2, 0.2), power)
    assert_agrees(model(2, 0.2, beams=2), (power + np.roll(power, 1)) / 2)
