"""Cloud types, and what their droplets and ice take from a beam of light.

The losses are those of the direct beam, which is all that a narrow-field receiver sees.
"""

from dataclasses import dataclass

import numpy as np

from ...numerics import DB_PER_E_FOLD, Array, Values
from .droplets import DropletSpectrum


@dataclass(frozen=True)
class CloudType:
    droplets: DropletSpectrum
    """The shape of the LOWTRAN cloud model, scaled to 1 g/m³."""
    typical_thickness_km: float
    thinnest_km: float
    """A layer in a sounding is given the last type whose `thinnest_km` it reaches (Luini et al. 2014)."""


CLOUD_TYPES = {
    "stratus": CloudType(DropletSpectrum(2, 1, 0.6).holding(1), 0.6, 0),
    "nimbostratus": CloudType(DropletSpectrum(2, 1, 0.425).holding(1), 0.8, 0.7),
    "cumulus": CloudType(DropletSpectrum(3, 1, 0.5).holding(1), 2, 1.4),
    "cumulonimbus": CloudType(DropletSpectrum(3, 1, 0.5).holding(1), 3, 3),
}

LONGEST_FORMULA_NM = 2200
INFRARED_MIE_DB_MM = {
    "stratus": {3800: 972.1, 10600: 545.5, 11000: 509.7},
    "nimbostratus": {3800: 649.9, 10600: 498.0, 11000: 452.5},
    "cumulus": {3800: 631.2, 10600: 502.0, 11000: 454.4},
    "cumulonimbus": {3800: 631.2, 10600: 502.0, 11000: 454.4},
}
"""Mie sums by wavelength in nm, where droplets are no longer much larger than the wavelength."""


def type_by_thickness(thickness_km: float) -> str:
    return [name for name, kind in CLOUD_TYPES.items() if thickness_km >= kind.thinnest_km][-1]


def large_droplet_db_mm(effective_radius_um: Values, wavelength_nm: Values) -> Array:
    """Loss per mm of liquid water on the path; the same number is dB per kg/m², and dB/km per g/m³.

    A large drop removes twice its cross-section, and a little more at its edge, which falls as size^(−2/3).
    The edge term is fitted to Mie sums over the cloud types, and holds for 400-2200 nm.
    """
    size = 2 * np.pi * effective_radius_um / (wavelength_nm / 1000)
    efficiency = 2 * (1 + 1.15 * size ** (-2 / 3))
    return np.asarray(DB_PER_E_FOLD * 750 * efficiency / effective_radius_um)


def liquid_db_mm(cloud_type: str, wavelength_nm: float) -> float:
    """Loss per mm of liquid water in a type of cloud: up to 2200 nm, or at 3800, 10600 or 11000 nm."""
    if wavelength_nm <= LONGEST_FORMULA_NM:
        return float(large_droplet_db_mm(CLOUD_TYPES[cloud_type].droplets.effective_radius_um, wavelength_nm))
    for tabulated_nm, loss in INFRARED_MIE_DB_MM[cloud_type].items():
        if wavelength_nm == tabulated_nm:
            return loss
    raise ValueError(f"Cloud loss is known up to 2200 nm and at 3800, 10600 and 11000 nm, not at {wavelength_nm:g} nm.")


def empirical_liquid_db_km(water_g_m3: Values) -> Array:
    """A law fitted in Budapest fog at 785 nm. It is about three times too low for ordinary cloud."""
    return np.asarray(238 * np.power(water_g_m3, 0.86))


def ice_db_km(ice_g_m3: Values) -> Array:
    """Loss in ice cloud, the same at every optical wavelength (as in Luini, Nebuloni and Capsoni 2014)."""
    return np.asarray(40.26 * np.power(ice_g_m3, 0.68))
