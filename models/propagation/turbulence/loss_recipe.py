"""An uplink's turbulence as three fixed losses (Dimitrov et al. 2016, as applied by Charilaou 2018).

It counts wander twice and promises endless gain from more modes, so it is kept for comparison only.
"""

from dataclasses import dataclass

import numpy as np

from ...numerics import DB_PER_E_FOLD, Array, Values
from .predistortion import TIP_TILT


@dataclass(frozen=True)
class Losses:
    effective_modes: float
    strehl_db: float
    wander_db: float
    fluctuation: float

    def scintillation_db(self, probability: Values) -> Array:
        """The fade allowance in Dimitrov et al. (2016), for a probability of 0.1 or less."""
        return np.asarray((5.77 * np.sqrt(-np.log(probability)) - 3.3) * self.fluctuation)


def effective_modes(modes: int, point_ahead_urad: float, isoplanatic_angle_urad: float) -> float:
    """The modes that survive point-ahead; below one, pre-distortion does nothing."""
    return float(modes * np.exp(-((point_ahead_urad / isoplanatic_angle_urad) ** (5 / 3)))) if modes >= TIP_TILT else 0


def losses(d_over_r0: float, modes: float, scintillation_index: float, lever: float, exponent: float) -> Losses:
    """`modes` are the effective ones, which enlarge r0 by the law of Cagigal and Canales (2000)."""
    if modes >= 1:
        residual = 0.2944 * modes ** (-np.sqrt(3) / 2)
        d_over_r0 /= 0.286 * (3.44 / residual) ** (3 / 5) * modes**-0.362
    modes = max(modes, 1.0)
    strength = d_over_r0 ** (5 / 3)
    wander_db = DB_PER_E_FOLD * 0.5 * np.pi**2 * strength * lever
    return Losses(
        modes, float(12 * np.log10(1 + strength)), float(wander_db), (scintillation_index / modes) ** exponent
    )
