"""Spatial diversity on a horizontal path: how alike the scintillation of several beams and apertures is."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import expit, j0, j1

from ...numerics import Array, Values
from .horizontal import rytov_variance, wavenumber_per_m

_RANGES_KM = np.geomspace(1e-3, 100, 41)
_EDDIES_PER_M = np.geomspace(1e-3, 1e6, 480)
_ALONG = expit(np.linspace(-10.25, -0.25, 21))[:, None]
"""Fractions of the way to the middle of the path from either end, crowded towards the end."""


@dataclass(frozen=True)
class Ring:
    """Beams or apertures set evenly round a circle. The spacing is between the centres of neighbours."""

    count: int = 1
    spacing_m: float = 0.0

    @property
    def radius_m(self) -> float:
        return self.spacing_m / (2 * float(np.sin(np.pi / self.count))) if self.count > 1 else 0.0

    @property
    def distances_m(self) -> Array:
        """From any one of them to each, itself included."""
        return np.asarray(2 * self.radius_m * np.sin(np.pi * np.arange(self.count) / self.count))


SINGLE = Ring()


def mean_correlation(
    cn2: float, wavelength_nm: float, range_km: Values, aperture_m: float, beams: Ring, apertures: Ring
) -> Array:
    """The scintillation index of the summed light over that of one beam in one aperture.

    It is the mean correlation of all pairs of paths, each path with itself included: 1 if they fade together, and
    one over their number if independently. The covariance is that of two spherical waves in Kolmogorov turbulence by
    Rytov's theory, with the eddies that strong turbulence makes ineffective filtered out as in the asymptotic theory
    (Andrews and Phillips 2005). The beams are mutually incoherent, and the rings turned at random to each other.
    """
    if beams.count == apertures.count == 1:
        return np.ones(np.shape(range_km))
    return np.asarray(np.interp(np.log(range_km), *_against_range(cn2, wavelength_nm, aperture_m, beams, apertures)))


@lru_cache(maxsize=128)
def _against_range(
    cn2: float, wavelength_nm: float, aperture_m: float, beams: Ring, apertures: Ring
) -> tuple[Array, Array]:
    """What the air does is the same from both ends of the path, so it is computed on one half."""
    near, far = _EDDIES_PER_M * _ALONG, _EDDIES_PER_M * (1 - _ALONG)
    lens_near, lens_far = ((4 * j1(eddies * aperture_m / 2) / (eddies * aperture_m)) ** 2 for eddies in (near, far))
    summed = lens_near * _shared(apertures, near) * _shared(beams, far)
    summed += lens_far * _shared(apertures, far) * _shared(beams, near)
    spectra = _spectra(cn2, wavelength_nm)
    together, alone = (np.einsum("rij,ij->r", spectra, seen) for seen in (summed, lens_near + lens_far))
    return np.log(_RANGES_KM), together / alone


def _shared(ring: Ring, eddies_per_m: Array) -> Array:
    """How much of an eddy's effect the members have in common. Ripples too fine for the grid are smoothed away."""
    distances_m, counts = np.unique(ring.distances_m.round(9), return_counts=True)
    phases = distances_m[:, None, None] * eddies_per_m
    return np.asarray(np.tensordot(counts / ring.count, j0(phases) * np.exp(-((phases / 50) ** 4)), 1))


@lru_cache(maxsize=2)
def _spectra(cn2: float, wavelength_nm: float) -> Array:
    """For each range, what each size of eddy at each place adds to the variance at a point, up to a constant."""
    range_km = _RANGES_KM[:, None, None]
    fresnel = _EDDIES_PER_M * np.sqrt(1000 * range_km / wavenumber_per_m(wavelength_nm))
    weight = _ALONG * (1 - _ALONG)
    phase = np.minimum(fresnel**2 * weight, 60)
    smoothed = -np.expm1(-((phase / 25) ** 4))
    diffraction = smoothed + (1 - smoothed) * 2 * np.sin(phase / 2) ** 2
    saturation = 0.889 * rytov_variance(cn2, wavelength_nm, range_km) * fresnel ** (5 / 3) * weight ** (5 / 3)
    return np.asarray(weight * _EDDIES_PER_M ** (-5 / 3) * diffraction * np.exp(-np.minimum(saturation, 300)))
