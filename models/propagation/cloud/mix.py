"""Cloud as a mix of types: liquid cloud whose droplets grow with its water, and spells of ice cloud alone.

Both rules are the project's own. The losses are those of the direct beam.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from ...numerics import Array, Values
from ...stats.intermittent import SCORES, Intermittent
from .extinction import ice_db_km, liquid_db_mm
from .profile import EUROPEAN_CLOUDS

CIRRUS_DB = round(1.5 * float(ice_db_km(0.015)), 1)
"""At the zenith, in 1.5 km of cloud that holds 0.015 g/m³ of ice: an optical depth of 0.8."""
ICE_SIGMA = 1.0
"""Of the logarithm of ice cloud's loss: nine cases in ten lie within a factor of five of the median."""


def mixed_liquid_db(water_kg_m2: Values, wavelength_nm: float) -> Array:
    """Zenith loss when the type follows the water, from stratus in a thin cloud to cumulonimbus in a deep one.

    Each type's loss per millimetre holds at its mean water in European soundings (Charilaou 2018).
    """
    log_water = np.log([water_mm for _, water_mm in EUROPEAN_CLOUDS.values()])
    db_mm = [liquid_db_mm(name, wavelength_nm) for name in EUROPEAN_CLOUDS]
    return np.asarray(water_kg_m2 * np.interp(np.log(np.maximum(water_kg_m2, 1e-300)), log_water, db_mm))


@dataclass(frozen=True)
class IceCloud:
    """Cloud with no liquid in it, whose loss is lognormal. Ice above liquid cloud adds too little to matter."""

    share: float
    """Of the cloudy time."""
    median_db: float = CIRRUS_DB
    """At the zenith."""

    def exceedance(self, loss_db: Values, airmass: Values) -> Array:
        """While there is such cloud."""
        return np.asarray(ndtr(np.log(self.median_db * airmass / np.maximum(loss_db, 1e-300)) / ICE_SIGMA))

    def blocked_share(self, margin_db: Values, airmass: Values) -> Array:
        """The share of the cloudy time that takes more than a margin too small for any liquid cloud."""
        return np.asarray(1 - self.share * (1 - self.exceedance(margin_db, airmass)))

    def added_to(self, liquid_db: Intermittent, airmass: float) -> Intermittent:
        """The loss to cloud of either phase. Ice fills time that was clear, and the losses are ranked together."""
        liquid = float(ndtr(-liquid_db.scores[0]))
        ice = min(liquid * self.share / (1 - self.share), 1 - liquid)
        if ice <= 1e-12:
            return liquid_db
        loss_db = np.union1d(liquid_db.values, self.median_db * airmass * np.exp(ICE_SIGMA * SCORES))
        exceeded = ndtr(-liquid_db.score(loss_db)) + ice * self.exceedance(loss_db, airmass)
        return Intermittent(np.clip(-ndtri(np.minimum(exceeded, 1)), -40, 40), loss_db)
