"""A radio carrier between gateways and a geostationary satellite: its noise, its budget and how often it fades."""

from dataclasses import dataclass

import numpy as np

from ...link.budget import Budget
from ...link.radio import cinr_db, free_space_loss_db, noise_power_dbm
from ...numerics import Array, Values, lazy
from ...propagation.radio.total_attenuation import Fades, TotalAttenuation, sky_noise_k, tabulated_exceedance


@dataclass(frozen=True)
class Uplink:
    """A fade adds no noise: the satellite sees the warm Earth anyway."""

    power_dbm: float
    """At the feed, in clear sky."""
    power_control_db: float
    """The range of an ideal loop, which restores the clear-sky level and no more."""
    g_over_t_db_k: float


@dataclass(frozen=True)
class Downlink:
    eirp_dbw: float
    own_noise_k: float
    """All of the gateway's noise but the sky's."""


@dataclass(frozen=True, eq=False)
class GatewayLink:
    """The same equipment at each site. Sites lie along the last axis of every array."""

    attenuation: TotalAttenuation
    ends: Uplink | Downlink
    frequency_ghz: float
    range_km: Array
    gain_dbi: float
    loss_db: float
    symbol_rate_baud: float
    cir_db: float | None = None

    def g_over_t_db_k(self, fades: Fades) -> Values:
        """Of whichever end receives."""
        if isinstance(self.ends, Uplink):
            return self.ends.g_over_t_db_k
        return np.asarray(self.gain_dbi - 10 * np.log10(self.ends.own_noise_k + sky_noise_k(fades.absorption_db)))

    def boost_db(self, fades: Fades) -> Array:
        most_db = self.ends.power_control_db if isinstance(self.ends, Uplink) else 0.0
        return np.asarray(np.clip(fades.total_db - self.attenuation.clear_sky.gas_db, 0, most_db))

    def carrier_to_noise_db(self, fades: Fades) -> Array:
        """In the symbol rate's bandwidth, without interference."""
        eirp_dbm = self.ends.power_dbm + self.gain_dbi if isinstance(self.ends, Uplink) else self.ends.eirp_dbw + 30
        loss_db = free_space_loss_db(self.frequency_ghz, self.range_km) + self.loss_db + fades.total_db
        return np.asarray(eirp_dbm + self.boost_db(fades) - loss_db + self.g_over_t_db_k(fades) - self._noise_dbm_k)

    def esn0_db(self, fades: Fades) -> Array:
        return self.with_interference_db(self.carrier_to_noise_db(fades))

    def with_interference_db(self, carrier_to_noise_db: Array) -> Array:
        if self.cir_db is None:
            return carrier_to_noise_db
        return cinr_db(carrier_to_noise_db, self.cir_db)

    def needed_db(self, esn0_db: Values) -> Array:
        """The C/N that gives this Es/N0; infinite if interference alone forbids it."""
        room = 1.0 if self.cir_db is None else 1 - 10 ** ((np.asarray(esn0_db) - self.cir_db) / 10)
        return np.where(room > 0, esn0_db - 10 * np.log10(np.maximum(room, 1e-300)), np.inf)

    def outage(self, esn0_db: Values, extra_db: Values = 0.0) -> Array:
        """How often Es/N0 is below a threshold, with so much more power. It is never put under 1e-5."""
        return tabulated_exceedance(self.weakness_db, extra_db - self.needed_db(esn0_db))

    def budget(self, fades: Fades, esn0_db: float) -> Budget:
        """Of the first site; its margin is the Es/N0 left above `esn0_db`.

        It ends at an isotropic antenna on an uplink, since only the satellite's G/T is known. Scintillation is what
        it adds to the total, and the sky's noise is the rise over clear sky.
        """
        clear_db_k, faded_db_k = (np.ravel(self.g_over_t_db_k(sky))[0] for sky in (self.attenuation.clear_sky, fades))
        free_space = {"free space": -float(free_space_loss_db(self.frequency_ghz, self.range_km[0]))}
        sensitivity_dbm = float(self._noise_dbm_k - clear_db_k + esn0_db)
        if isinstance(self.ends, Uplink):
            start = Budget(self.ends.power_dbm, {"dish": self.gain_dbi, **free_space}, sensitivity_dbm)
        else:
            gains_db = {**free_space, "dish": self.gain_dbi}
            start = Budget(self.ends.eirp_dbw + 30, gains_db, sensitivity_dbm + self.gain_dbi)
        losses_db = {
            "other": self.loss_db,
            "gases": fades.gas_db[0],
            "cloud": fades.cloud_db[0],
            "rain": fades.rain_db[0],
            "scintillation": round((fades.total_db - fades.absorption_db)[0], 12),
            "power control": -self.boost_db(fades)[0],
            "sky noise": clear_db_k - faded_db_k,
            "interference": (self.carrier_to_noise_db(fades) - self.esn0_db(fades))[0],
        }
        return start.less(losses_db)

    @property
    def _noise_dbm_k(self) -> float:
        return noise_power_dbm(1, self.symbol_rate_baud)

    @lazy
    def weakness_db(self) -> Array:
        """The negative of the C/N, with a row for each of `TABLE_PCT`."""
        return -self.carrier_to_noise_db(self.attenuation.table)
