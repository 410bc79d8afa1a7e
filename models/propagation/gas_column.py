"""Absorption by oxygen and water vapour in the air above a site, given its mean temperature and its vapour.

The line-by-line absorption of ITU-R P.676 is integrated through a profile of this project's own. The slant-path
method of P.676-13 needs the maps of P.2145, which are not at hand.
"""

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from ..numerics import Array, piecewise_rule
from .gases import absorption_db_km

VAPOUR_SCALE_HEIGHT_KM = 2.2

_HEIGHT_KM, _THICKNESS_KM = piecewise_rule(np.array([0.0, 3.0, 11.0, 32.0]), 8)
_MOST_COLUMNS = 400
"""More columns than this are interpolated."""
_NODES = (5, 5, 5)
"""In temperature, altitude and vapour."""


def zenith_gas_db(frequency_ghz: float, temperature_k: Array, altitude_km: Array, vapour_kg_m2: Array) -> Array:
    """Straight up from each site. The vapour has the sites on its last axis, and may have several rows.

    For hundreds of sites the loss, which is smooth in all three, is interpolated to within 0.1 %.
    """
    integrate = _interpolated_db if vapour_kg_m2.size > _MOST_COLUMNS else _integrated_db
    return integrate(frequency_ghz, temperature_k, altitude_km, vapour_kg_m2)


def _integrated_db(frequency_ghz: float, temperature_k: Array, altitude_km: Array, vapour_kg_m2: Array) -> Array:
    """The air cools by 6.5 K a kilometre for 11 km, and is isothermal above."""
    ground_k = temperature_k[..., None]
    ground_hpa = 1013.25 * (1 - 6.5 * altitude_km[..., None] / 288.15) ** 5.2559
    kelvin = ground_k - 6.5 * np.minimum(_HEIGHT_KM, 11)
    pressure_hpa = ground_hpa * (kelvin / ground_k) ** 5.2559
    pressure_hpa = pressure_hpa * np.exp(-34.1632 * np.maximum(_HEIGHT_KM - 11, 0) / kelvin)
    vapour_g_m3 = vapour_kg_m2[..., None] / VAPOUR_SCALE_HEIGHT_KM * np.exp(-_HEIGHT_KM / VAPOUR_SCALE_HEIGHT_KM)
    dry_hpa = pressure_hpa - vapour_g_m3 * kelvin / 216.7
    return np.asarray(absorption_db_km(frequency_ghz, dry_hpa, vapour_g_m3, kelvin) @ _THICKNESS_KM)


def _interpolated_db(frequency_ghz: float, *columns: Array) -> Array:
    nodes, (by_temperature, by_altitude, by_vapour) = zip(*map(_chebyshev, columns, _NODES), strict=True)
    known_db = _integrated_db(frequency_ghz, *np.ix_(*nodes))
    at_sites_db = np.einsum("sa,sav->sv", by_altitude, np.tensordot(by_temperature, known_db, 1))
    return np.asarray(np.einsum("...sv,sv->...s", by_vapour, at_sites_db))


def _chebyshev(values: Array, count: int) -> tuple[Array, Array]:
    """Nodes that span the values, and on a new last axis the weight of each node for each value."""
    middle, half = (values.max() + values.min()) / 2, np.ptp(values) / 2 + 1e-6
    points = chebpts1(count)
    weights = chebvander((values - middle) / half, count - 1) @ np.linalg.inv(chebvander(points, count - 1))
    return middle + half * points, weights
