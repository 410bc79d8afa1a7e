"""The power on the axis of an untracked beam, from a spot that wanders to one that has broken into speckle.

The beam is a Gaussian of 1/e² radius D/√8, clipped at D, behind a von Kármán phase screen. Lengths are in
aperture radii, and a tilt is the phase that it adds at the rim.

A wandering Gaussian spot would leave the target in darkness, but a real spot has a halo. So the phase is split
into its tilt and an independent rest. For each tilt, the mean and the two variances of the far field follow exactly
from the phase covariance; the one approximation is that this field is Gaussian (a core plus speckle: Beckmann's law).
"""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ...numerics import DB_PER_E_FOLD, Array, piecewise_rule
from ...stats.fade_distribution import FadeDistribution

_ACROSS = 16
_RESOLVED_D_OVER_R0 = 12.0
"""What the pupil's samples resolve. Speckle is fully developed by then: beyond, only the mean still falls."""
_RESOLVED_TILT = 16.0
_TILTS = 72
_NODES, _WEIGHTS = piecewise_rule(np.array([-1, 1]), 12)


class Screen(NamedTuple):
    """What disturbs the beam, measured against its aperture."""

    d_over_r0: float
    d_over_outer_scale: float = 0.0
    """At most 0.2."""
    jitter_rad: float = 0.0
    """The mount's rms tilt on each axis."""

    def structure(self, distance: Array) -> Array:
        """The mean square phase difference; the bracket is the series of von Kármán's Bessel function."""
        third = np.cbrt(self.d_over_outer_scale * distance / 2)
        outer = 1 - 1.485 * third + 5.383 * third**6 - 6.281 * third**7
        turbulence = 6.88 * (self.d_over_r0 * distance / 2) ** (5 / 3) * outer
        return np.asarray(turbulence + (self.jitter_rad * distance) ** 2)


class UntrackedBeam(NamedTuple):
    """Losses against the same beam in a vacuum, without scintillation."""

    fades: FadeDistribution
    spread_db: float
    """The mean loss at moments when the beam is on target."""
    wander_db: float
    """The rest of the mean loss."""


@cache
def _pupil() -> tuple[Array, Array, Array, Array]:
    """Each sample's place and share of the field, the distances that occur, and which one parts each pair."""
    line = (np.arange(_ACROSS) + 0.5) * 2 / _ACROSS - 1
    place = (line + 1j * line[:, None]).ravel()
    place = place[np.abs(place) <= 1]
    amplitude = np.exp(-2 * np.abs(place) ** 2)
    distance, pair = np.unique(np.abs(place - place[:, None]), return_inverse=True)
    return place, amplitude / amplitude.sum(), distance, pair


@cache
def _overlap() -> tuple[Array, Array]:
    """Separations, and the share of the on-axis power that pairs of points so far apart contribute."""
    separation = np.geomspace(1e-6, 2, 400)
    # The overlap of two shifted pupils is a lens, whose height at a distance u from its middle is known.
    reach = 1 - separation[:, None] / 2
    along = reach * (1 + _NODES) / 2
    height = np.sqrt(1 - (along + separation[:, None] / 2) ** 2)
    overlap = (np.exp(-4 * along**2) * (ndtr(np.sqrt(8) * height) - 0.5) * reach) @ _WEIGHTS
    share = overlap * np.exp(-(separation**2)) * separation**2
    return separation, share / share.sum()


def long_exposure_strehl(screen: Screen) -> float:
    """The mean power over that in a vacuum."""
    separation, share = _overlap()
    return float(share @ np.exp(-screen.structure(separation) / 2))


def _missed_by_sampling(screen: Screen) -> float:
    """The mean loss, in e-folds, to eddies that are finer than the pupil's samples."""
    _, weight, distance, pair = _pupil()
    steady = screen._replace(jitter_rad=0)
    return float(np.log(weight @ np.exp(-steady.structure(distance) / 2)[pair] @ weight / long_exposure_strehl(steady)))


def _field_given_tilt(screen: Screen) -> tuple[Array, Array, Array, Array]:
    """For slices of the tilt's size: the probability, the mean field, and its variance in phase and in quadrature.

    The first entry is for no tilt at all, and has no probability.
    """
    place, weight, distance, pair = _pupil()
    structure = screen.structure(distance)[pair]
    from_piston = structure @ weight
    covariance = (from_piston + from_piston[:, None] - weight @ from_piston - structure) / 2
    axes = np.stack([place.real, place.imag], axis=1)
    fit = axes * weight[:, None] / (weight @ place.real**2)
    with_tilt = covariance @ fit
    tilt_variance = fit[:, 0] @ with_tilt[:, 0]
    rest = covariance - with_tilt @ with_tilt.T / tilt_variance

    edges = np.linspace(0, 7.5, _TILTS + 1)
    chance = -np.diff(np.exp(-(edges**2) / 2))
    tilt = np.sqrt(tilt_variance * -2 * np.log(np.exp(-(edges[1:] ** 2) / 2) + chance / 2))
    chance, tilt = np.append(0, chance), np.append(0, tilt)
    phase = np.outer(with_tilt[:, 0] / tilt_variance, np.minimum(tilt, _RESOLVED_TILT))
    damped = (weight * np.exp(-rest.diagonal() / 2))[:, None]
    real, imaginary = damped * np.cos(phase), damped * np.sin(phase)
    even, odd = 2 * np.sinh(rest / 2) ** 2, np.sinh(rest)
    in_phase = (real * (even @ real) + imaginary * (odd @ imaginary)).sum(axis=0)
    quadrature = (real * (odd @ real) + imaginary * (even @ imaginary)).sum(axis=0)
    mean = real.sum(axis=0)

    # Far off axis only the rim's diffraction rings are left, and they fall as the cube of the angle.
    far = tilt > _RESOLVED_TILT
    wings = (mean**2 + in_phase + quadrature)[far] * (_RESOLVED_TILT / tilt[far]) ** 3
    # A slice holds a range of tilts, which would otherwise show as steps when the speckle is faint.
    in_phase[1:] += np.gradient(mean[1:]) ** 2 / 6
    mean[far], in_phase[far], quadrature[far] = 0, wings / 2, wings / 2
    return chance, mean, np.maximum(in_phase, 1e-30), np.maximum(quadrature, 1e-30)


def _inside(radius: Array, mean: Array, in_phase: Array, quadrature: Array) -> Array:
    """The chance that a Gaussian field lies within each radius: a row for each radius, a column for each field."""
    along, across = np.sqrt(in_phase)[:, None], np.sqrt(quadrature)[:, None]
    radius = radius[:, None, None]
    widest = np.arcsin(np.minimum(5 * across / radius, 1))
    angle = widest * _NODES[6:]
    chord, offset = radius * np.cos(angle), radius * np.sin(angle) / across
    weight = chord * np.exp(-(offset**2) / 2) * _WEIGHTS[6:]
    centre = np.abs(mean)[:, None]
    within = (weight * (ndtr((chord - centre) / along) - ndtr((-chord - centre) / along))).sum(axis=2)
    return np.asarray(within / weight.sum(axis=2) * (2 * ndtr(radius / across)[..., 0] - 1))


@lru_cache(maxsize=1024)
def _resolved(screen: Screen) -> UntrackedBeam:
    chance, mean, in_phase, quadrature = _field_given_tilt(screen)
    typical = -np.log(long_exposure_strehl(screen))
    scale = min(typical, 1)
    loss = scale * np.sinh(np.linspace(0, np.arcsinh(min(60 * typical, typical + 36) / scale), 56))
    exceeded = _inside(np.exp(-loss / 2), mean, in_phase, quadrature) @ chance
    missed = _missed_by_sampling(screen)
    spread = min(missed - np.log(mean[0] ** 2 + in_phase[0] + quadrature[0]), typical)
    fades = FadeDistribution.from_exceedance(DB_PER_E_FOLD * (loss + missed), exceeded)
    return UntrackedBeam(fades, float(DB_PER_E_FOLD * spread), float(DB_PER_E_FOLD * (typical - spread)))


def untracked_beam(screen: Screen) -> UntrackedBeam:
    screen = screen._replace(d_over_r0=max(screen.d_over_r0, 1e-3))
    d_over_r0 = min(screen.d_over_r0, _RESOLVED_D_OVER_R0)
    weaker = Screen(d_over_r0, screen.d_over_outer_scale, screen.jitter_rad * (d_over_r0 / screen.d_over_r0))
    further_db = float(10 * np.log10(long_exposure_strehl(weaker) / long_exposure_strehl(screen)))
    fades, spread_db, wander_db = _resolved(weaker)
    return UntrackedBeam(FadeDistribution(fades.loss_db + further_db, fades.deviate), spread_db + further_db, wander_db)
