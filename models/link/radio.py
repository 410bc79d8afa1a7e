"""The clear-sky budget of a line-of-sight radio link."""

import math
from dataclasses import dataclass

import numpy as np

from ..numerics import DB_PER_E_FOLD, Array, Values
from .budget import Budget

BOLTZMANN_DBW_HZ_K = -228.6
THERMAL_NOISE_DBM_HZ = -173.975
"""At 290 K."""


def free_space_loss_db(frequency_ghz: Values, range_km: Values) -> Array:
    """Between isotropic antennas (Friis; ITU-R P.525)."""
    return np.asarray(92.448 + 20 * np.log10(frequency_ghz * range_km))


def noise_power_dbm(temperature_k: float, bandwidth_hz: float) -> float:
    """Thermal noise, kTB."""
    return BOLTZMANN_DBW_HZ_K + 30 + 10 * math.log10(temperature_k * bandwidth_hz)


def cinr_db(snr_db: Values, cir_db: Values) -> Array:
    """The carrier over noise and interference together."""
    return np.asarray(-DB_PER_E_FOLD * np.logaddexp(-snr_db / DB_PER_E_FOLD, -cir_db / DB_PER_E_FOLD))


def path_gains_db(
    frequency_ghz: float, range_km: Values, antennas_dbi: float, gases_db: Values, other_db: float
) -> dict[str, Values]:
    """The lines of a radio budget, for one range or many. `antennas_dbi` is the sum of both ends' gains."""
    # Between antennas in each other's near field, Friis's law would deliver more than was sent.
    free_space_db = np.maximum(free_space_loss_db(frequency_ghz, range_km), antennas_dbi)
    return {"antennas": antennas_dbi, "free space": -free_space_db, "gases": -gases_db, "other": -other_db}


def radio_budget(
    power_dbm: float, sensitivity_dbm: float, *, frequency_ghz: float, range_km: float, antennas_dbi: float,
    gases_db: float, other_db: float,
) -> Budget:  # fmt: skip
    """Of any line-of-sight path, along the ground or slant. Add the weather with `Budget.less`."""
    gains_db = path_gains_db(frequency_ghz, range_km, antennas_dbi, gases_db, other_db)
    return Budget(power_dbm, {name: float(db) for name, db in gains_db.items() if db}, sensitivity_dbm)


@dataclass(frozen=True)
class Radio:
    """A transmitter and a receiver aimed at it, at any range along the ground."""

    frequency_ghz: float
    power_dbm: float
    transmit_gain_dbi: float
    receive_gain_dbi: float
    loss_db: float
    gas_db_km: float
    symbol_rate_mbaud: float
    noise_figure_db: float

    @property
    def eirp_dbm(self) -> float:
        return self.power_dbm + self.transmit_gain_dbi

    @property
    def antennas_dbi(self) -> float:
        return self.transmit_gain_dbi + self.receive_gain_dbi

    @property
    def noise_dbm(self) -> float:
        """In a matched filter, whose bandwidth is the symbol rate."""
        return THERMAL_NOISE_DBM_HZ + 10 * math.log10(self.symbol_rate_mbaud * 1e6) + self.noise_figure_db

    def budget(self, range_km: float, threshold_db: float) -> Budget:
        """For a mode that needs this Es/N0."""
        return radio_budget(
            self.power_dbm, self.noise_dbm + threshold_db, frequency_ghz=self.frequency_ghz, range_km=range_km,
            antennas_dbi=self.antennas_dbi, gases_db=self.gas_db_km * range_km, other_db=self.loss_db,
        )  # fmt: skip

    def snr_db(self, range_km: Values) -> Array:
        """Es/N0 in clear sky."""
        gains = path_gains_db(self.frequency_ghz, range_km, self.antennas_dbi, self.gas_db_km * range_km, self.loss_db)
        return np.asarray(sum(gains.values(), self.power_dbm - self.noise_dbm))
