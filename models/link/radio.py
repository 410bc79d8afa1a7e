"""The clear-sky budget of a line-of-sight radio link."""

from dataclasses import dataclass

import numpy as np

from ..numerics import Array, Values

THERMAL_NOISE_DBM_HZ = -173.975
"""At 290 K."""


def free_space_loss_db(frequency_ghz: Values, range_km: Values) -> Array:
    """Between isotropic antennas (Friis)."""
    return np.asarray(92.448 + 20 * np.log10(frequency_ghz * range_km))


def noise_dbm(symbol_rate_mbaud: Values, noise_figure_db: Values) -> Array:
    """The noise in a matched filter, whose bandwidth is the symbol rate."""
    return np.asarray(THERMAL_NOISE_DBM_HZ + 10 * np.log10(symbol_rate_mbaud * 1e6) + noise_figure_db)


@dataclass(frozen=True)
class CellBudget:
    """From a base station to a subscriber whose antenna is aimed at it."""

    frequency_ghz: float
    eirp_dbm: float
    receiver_gain_dbi: float
    loss_db: float
    gas_db_km: float
    symbol_rate_mbaud: float
    noise_figure_db: float

    @property
    def noise_dbm(self) -> float:
        return float(noise_dbm(self.symbol_rate_mbaud, self.noise_figure_db))

    def received_dbm(self, range_km: Values) -> Array:
        path_db = free_space_loss_db(self.frequency_ghz, range_km) + self.gas_db_km * range_km
        return np.asarray(self.eirp_dbm + self.receiver_gain_dbi - self.loss_db - path_db)

    def snr_db(self, range_km: Values) -> Array:
        """Es/N0 in clear sky."""
        return self.received_dbm(range_km) - self.noise_dbm
