"""Several beams and apertures, against wave optics, sums over a grid, and the same terminal in other studies."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import j1

import models
from models.link.eye_safety import hazard_distance_m
from models.propagation.turbulence.diversity import SINGLE, Ring, mean_correlation
from models.studies import find_study
from tests.terrestrial.test_study import run

TERMINAL = {
    "transmitter.beams": 4, "transmitter.beam_spacing_m": 0.08, "receiver.apertures": 3,
    "receiver.aperture_spacing_m": 0.15, "turbulence.model": "spherical", "link.range_km": 0.8,
}  # fmt: skip


def centres(ring):
    return ring.radius_m * np.exp(2j * np.pi * np.arange(ring.count) / ring.count)


def irradiances(cn2, range_m, sources, random, size=256, step_m=0.004, screens=8):
    """Spherical waves at 1550 nm by split steps, in coordinates that widen with the wave so that it looks plane."""
    k, along = 2 * np.pi / 1550e-9, (np.arange(screens) + 0.5) / screens
    axis = 2 * np.pi * np.fft.fftfreq(size, step_m)
    kappa = axis + 1j * axis[:, None]
    squared, fields = np.abs(kappa) ** 2, np.ones((len(sources), size, size), complex)
    for here, then in zip(along, [*along[1:], 1], strict=True):
        density = 2 * np.pi * k**2 * range_m / screens * 0.033 * cn2 * here ** (5 / 3) * (squared + 1e-9) ** (-11 / 6)
        density[0, 0] = 0
        noise = random.standard_normal((size, size)) + 1j * random.standard_normal((size, size))
        shifts = np.exp(1j * (kappa.conj() * np.array(sources)[:, None, None]).real * (1 - here) / here)
        phases = np.fft.ifft2(noise * np.sqrt(density) * axis[1] * shifts, norm="forward").real
        onwards = np.exp(-1j * squared * range_m * (1 / here - 1 / then) / (2 * k))
        fields = np.fft.ifft2(np.fft.fft2(fields * np.exp(1j * phases)) * onwards)
    return np.abs(fields) ** 2, kappa


def simulated_factor(cn2, range_m, aperture_m, beams, apertures, runs, **grid):
    """Every point of the grid is a receiver, and each run turns the two rings anew."""
    random, one, summed = np.random.default_rng(3), 0.0, 0.0
    for run_number in range(runs):
        turn = np.exp(2j * np.pi * random.random())
        light, kappa = irradiances(cn2, range_m, centres(beams) * turn, random, **grid)
        half = np.maximum(np.abs(kappa) * aperture_m / 2, 1e-9)
        behind = np.fft.fft2(light - 1) * 2 * j1(half) / half
        offsets = centres(apertures) * turn * np.exp(2j * np.pi * (run_number + 0.5) / runs)
        ring = np.exp(1j * (kappa.conj() * offsets[:, None, None]).real).mean(axis=0)
        one += (np.abs(behind) ** 2).sum() / beams.count
        summed += (np.abs(behind.mean(axis=0) * ring) ** 2).sum()
    return summed / one


@pytest.mark.parametrize(
    ("aperture_m", "beams", "apertures"),
    [(0.05, Ring(3, 0.02), SINGLE), (0.02, SINGLE, Ring(4, 0.025)), (0.03, Ring(2, 0.03), Ring(2, 0.04))],
)
def test_the_variance_of_the_sum_is_that_of_waves_sent_through_phase_screens(aperture_m, beams, apertures):
    simulated = simulated_factor(1e-14, 1000, aperture_m, beams, apertures, runs=5)
    assert mean_correlation(1e-14, 1550, 1, aperture_m, beams, apertures) == approx(simulated, rel=0.06)


def test_paths_far_apart_are_independent_and_beams_from_one_place_are_not():
    assert mean_correlation(1e-15, 1550, 1, 0.01, Ring(4, 5), Ring(3, 7)) == approx(1 / 12, rel=0.03)
    assert mean_correlation(1e-15, 1550, 1, 0.1, Ring(4, 1e-4), SINGLE) == approx(1, abs=1e-3)


def test_small_sources_and_small_apertures_are_reciprocal():
    ring = Ring(3, 0.03)
    sent, received = (mean_correlation(1e-14, 850, 2, 1e-4, *rings) for rings in ((ring, SINGLE), (SINGLE, ring)))
    assert sent == approx(received, rel=1e-3)


def test_four_independent_beams_halve_the_itu_allowance_and_add_no_power():
    one, four = run(), run({"transmitter.beams": 4, "transmitter.beam_spacing_m": 10})
    assert four.scintillation_loss_db == approx(one.scintillation_loss_db / 2, rel=0.01)
    assert four.independent_paths == approx(4, rel=0.02) and one.independent_paths is None
    assert four.geometric_loss_db == one.geometric_loss_db


@pytest.mark.parametrize("beam", ["uniform", "gaussian"])
def test_the_light_collected_is_the_spot_summed_over_the_apertures(beam):
    result = run(TERMINAL | {"transmitter.beam": beam, "link.range_km": 0.3})
    axis = np.linspace(-0.15, 0.15, 601)
    points, radius_m = axis + 1j * axis[:, None], 0.3
    lit = (np.abs(points[..., None] - centres(Ring(3, 0.15))) < 0.05).any(axis=-1)
    shape = 2 * np.exp(-2 * np.abs(points) ** 2 / radius_m**2) if beam == "gaussian" else 1
    share = (lit * shape).sum() * (axis[1] - axis[0]) ** 2 / (np.pi * radius_m**2)
    assert result.geometric_loss_db == approx(-10 * np.log10(share), abs=0.03)
    assert result.solar_power_dbm - run().solar_power_dbm == approx(10 * np.log10(3))


@pytest.mark.parametrize("beam", ["uniform", "gaussian"])
def test_a_spot_too_small_for_the_apertures_is_widened_with_a_warning(beam):
    near, nearer = (run(TERMINAL | {"transmitter.beam": beam, "link.range_km": km}) for km in (0.1, 0.01))
    assert near.geometric_loss_db == nearer.geometric_loss_db > 0
    assert "widened" in " ".join(near.warnings) and "widened" not in " ".join(run(TERMINAL).warnings)


@pytest.mark.parametrize("gaussian", [False, True])
@pytest.mark.parametrize("ring", [Ring(4, 0.02), Ring(3, 0.06), Ring(6, 0.04), Ring(4, 0.5)])
def test_the_hazard_ends_where_the_brightest_point_of_the_summed_beams_is_at_the_limit(ring, gaussian):
    def brightest_w_m2(distance_m):
        axis = np.linspace(-1, 1, 241) * ring.radius_m
        apart = np.abs((axis + 1j * axis[:, None])[..., None] - centres(ring) * (1 - distance_m / 200))
        radius_m = (np.hypot(0.01, 0.002 * distance_m) if gaussian else 0.01 + 0.002 * distance_m) / 2
        shape = 2 * np.exp(-2 * (apart / radius_m) ** 2) if gaussian else apart <= radius_m
        return 0.1 * shape.mean(axis=-1).max() / (np.pi * radius_m**2)

    far_m, limit = hazard_distance_m(20, 850, 2, 0.01, gaussian, ring, 0.2), 10 * 10**0.3
    assert brightest_w_m2(0.99 * far_m) > limit > max(brightest_w_m2(far_m * k) for k in (1.01, 1.2, 1.5, 2))


def test_overlapping_lenses_are_refused():
    with pytest.raises(models.InputError, match="would overlap"):
        run(TERMINAL | {"receiver.aperture_m": 0.2})


def test_the_terminal_gives_the_same_figures_with_a_radio_beside_it_and_as_a_chain_of_one_hop():
    alone = run(TERMINAL, visibility={"visibility_km": [0.1, 1, 10], "below_pct": [0.1, 1, 20]})
    hybrid, relays = (find_study(name).accepts["terrestrial"](alone.scenario) for name in ("hybrid", "relays"))
    assert "Not carried" not in " ".join(hybrid.notes + relays.notes)
    assert models.run(hybrid.scenario).budgets.optical.margin_db == approx(alone.weather_allowance_db)
    chain = models.run(relays.scenario)
    assert chain.availability_pct == approx(alone.availability_pct, abs=1e-9)
    assert "one beam in one aperture" in " ".join(chain.warnings)


def test_the_advice_for_a_link_lost_to_scintillation_is_the_fewest_beams_that_work():
    example = models.example("terrestrial", "four-beams")
    result = models.run(example.with_changes({"transmitter.beams": 1, "receiver.apertures": 1}))
    (split,) = (remedy for remedy in result.verdict.remedies if "beams" in remedy.words)
    fewer = {"transmitter.beams": split.scenario.transmitter.beams - 1}
    assert models.run(split.scenario).margin_db > 0 > models.run(split.scenario.with_changes(fewer)).margin_db
