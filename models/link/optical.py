"""The power budget of a horizontal optical link (ITU-R P.1814)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..numerics import Array, Values
from ..propagation.turbulence import horizontal as turbulence
from ..propagation.turbulence.diversity import SINGLE, Ring, mean_correlation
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
    beams: Ring = SINGLE
    """They share the power, and are all aimed at the middle of the receiver."""
    apertures: Ring = SINGLE
    """Each is `receiver_m` wide. Their light is added, and the sensitivity is that of the sum."""

    @property
    def least_spot_m(self) -> float:
        """A narrower spot would fall between several apertures, so the beam is taken to be widened to this diameter.

        A uniform spot then just covers them, and a Gaussian one puts the most on their centres.
        """
        if self.apertures.count == 1:
            return 0.0
        return 8**0.5 * self.apertures.radius_m if self.gaussian else 2 * self.apertures.radius_m + self.receiver_m

    def spot_m(self, range_km: Values) -> Array:
        """The beam's own diameter at the receiver."""
        if self.gaussian:
            return 2 * beam.gaussian_radius_m(range_km, self.divergence_mrad, self.transmitter_m)
        return np.asarray(self.transmitter_m + self.divergence_mrad * range_km)

    def beam_radius_m(self, range_km: Values) -> Array:
        return np.asarray(np.maximum(self.spot_m(range_km), self.least_spot_m) / 2)

    def beam_losses_db(self, range_km: Values) -> tuple[Array, Array]:
        """The geometric loss and the pointing loss."""
        count, radius_m = self.apertures.count, self.beam_radius_m(range_km)
        if not self.gaussian:
            loss = beam.uniform_loss_db(2 * radius_m, count**0.5 * self.receiver_m)
            return loss, np.zeros_like(loss)
        on_axis, falloff = beam.gaussian_collection(radius_m, self.receiver_m)
        spreading = beam.pointing_loss_db(self.apertures.radius_m, falloff) - 10 * np.log10(count * on_axis)
        return spreading, beam.pointing_loss_db(self.pointing_error_mrad * range_km, falloff)

    def scintillation_factor(self, range_km: Values) -> Array:
        """The share of one path's scintillation index that several beams and apertures leave."""
        return mean_correlation(self.cn2, self.wavelength_nm, range_km, self.receiver_m, self.beams, self.apertures)

    def scintillation_loss_db(self, range_km: Values) -> Array:
        """The sum over several paths is taken as lognormal, with its true mean and variance (Fenton 1960)."""
        several = self.beams.count * self.apertures.count > 1
        if self.scintillation_model == "itu":
            loss = turbulence.itu_scintillation_db(self.cn2, self.wavelength_nm, range_km)
            return loss * np.sqrt(self.scintillation_factor(range_km)) if several else loss
        large, small = turbulence.log_irradiance_variances(
            self.cn2, self.wavelength_nm, range_km, self.receiver_m, self.scintillation_model
        )
        variance = np.log1p(self.scintillation_factor(range_km) * np.expm1(large + small)) if several else large + small
        return turbulence.lognormal_fade_db(variance, self.fade_probability)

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
