"""The power budget of a horizontal optical link (ITU-R P.1814)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..numerics import Array, Values
from ..propagation.turbulence import horizontal as turbulence
from ..stats.roots import bracket_onset
from . import beam
from .budget import Budget

LONGEST_RANGE_KM = 100.0


@dataclass(frozen=True)
class OpticalBudget:
    """Everything about a link but its range and its weather."""

    wavelength_nm: float
    power_dbm: float
    sensitivity_dbm: float
    system_loss_db: float
    divergence_mrad: Values
    transmitter_m: float
    receiver_m: float
    gaussian: bool = False
    pointing_error_mrad: float = 0.0
    cn2: float = 0.0
    scintillation_model: str = "itu"
    fade_probability: float = 1e-3
    clear_air_db_km: float = 0.0

    def beam_radius_m(self, range_km: Values) -> Array:
        return beam.gaussian_radius_m(range_km, self.divergence_mrad, self.transmitter_m)

    def beam_losses_db(self, range_km: Values) -> tuple[Array, Array]:
        """The geometric loss and the pointing loss."""
        if not self.gaussian:
            loss = beam.uniform_loss_db(range_km, self.divergence_mrad, self.transmitter_m, self.receiver_m)
            return loss, np.zeros_like(loss)
        on_axis, falloff = beam.gaussian_collection(self.beam_radius_m(range_km), self.receiver_m)
        return -10 * np.log10(on_axis), beam.pointing_loss_db(self.pointing_error_mrad * range_km, falloff)

    def scintillation_loss_db(self, range_km: Values) -> Array:
        if self.scintillation_model == "itu":
            return turbulence.itu_scintillation_db(self.cn2, self.wavelength_nm, range_km)
        large, small = turbulence.log_irradiance_variances(
            self.cn2, self.wavelength_nm, range_km, self.receiver_m, self.scintillation_model
        )
        return turbulence.lognormal_fade_db(large + small, self.fade_probability)

    def _losses_db(self, range_km: Values, air_db: Mapping[str, Values] | None = None) -> dict[str, Values]:
        spreading, pointing = self.beam_losses_db(range_km)
        losses: dict[str, Values] = {"system": self.system_loss_db, "spreading": spreading, "pointing": pointing}
        if air_db is not None:
            return {**losses, **air_db}
        return losses | {
            "scintillation": self.scintillation_loss_db(range_km),
            "clear air": self.clear_air_db_km * range_km,
        }

    def itemised(self, range_km: float, air_db: Mapping[str, Values] | None = None) -> Budget:
        """Everything but the weather. A slant path gives its own losses in the air."""
        return Budget(self.power_dbm, {}, self.sensitivity_dbm).less(self._losses_db(range_km, air_db))

    def weather_allowance_db(self, range_km: Values) -> Array:
        """What is left for fog, rain and snow."""
        return np.asarray(self.power_dbm - self.sensitivity_dbm - sum(self._losses_db(range_km).values()))

    def margin_db(self, range_km: Values, weather_db_km: Values) -> Array:
        return np.asarray(self.weather_allowance_db(range_km) - weather_db_km * range_km)

    def max_ranges_km(self, weather_db_km: Array) -> Array:
        """`max_range_km` for many losses at once, interpolated."""
        range_km = np.geomspace(LONGEST_RANGE_KM, 1e-3, 2000)
        allowed_db_km = np.maximum.accumulate(self.weather_allowance_db(range_km) / range_km)
        return np.asarray(np.interp(weather_db_km, allowed_db_km, range_km, right=0))

    def max_range_km(self, weather_db_km: float) -> float:
        """The longest range, from 1 m to 100 km, at which the link still closes; 0 if it never does."""
        return bracket_onset(lambda range_km: self.margin_db(range_km, weather_db_km) <= 0, 1e-3, LONGEST_RANGE_KM)[0]
