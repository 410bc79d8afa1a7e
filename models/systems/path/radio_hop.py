"""A radio over a path, by ITU-R P.530: its budget, and how often rain and multipath use up each mode's margin."""

import math
from dataclasses import dataclass

import numpy as np

from ...link.budget import Budget
from ...link.radio import radio_budget
from ...numerics import Array, Values, lazy
from ...propagation.gases import gas_at_altitude_db_km
from ...propagation.radio import cross_polar, multipath
from ...propagation.rain import itu
from ...propagation.rain.specific import p838_coefficients
from ...stats.roots import bracket_onset
from .climate import HopClimate
from .sightline import Rule, Sightline
from .terminals import Radios


@dataclass(frozen=True, eq=False)
class RadioHop:
    """Outages are in per cent of the year, unless they say of the worst month. With no margin they are 100."""

    radios: Radios
    line: Sightline
    k_factor: float
    climate: HopClimate

    @property
    def length_km(self) -> float:
        return self.line.profile.length_km

    @lazy
    def rules(self) -> tuple[Rule, Rule]:
        return self.radios.rules(self.length_km, self.k_factor)

    @lazy
    def clear(self) -> bool:
        return self.line.meets(*self.rules)

    @property
    def low_k_factor(self) -> float:
        return self.rules[1].k_factor

    @lazy
    def diffraction_db(self) -> float:
        return self.line.diffraction_loss_db(self.radios.frequency_ghz, self.k_factor)

    @lazy
    def gases_db(self) -> float:
        return gas_at_altitude_db_km(self.radios.frequency_ghz, sum(self.line.antennas_m) / 2) * self.line.slant_km

    @lazy
    def budget(self) -> Budget:
        radios = self.radios
        return radio_budget(
            radios.power_dbm, radios.sensitivity_dbm, frequency_ghz=radios.frequency_ghz, range_km=self.line.slant_km,
            antennas_dbi=sum(radios.gains_dbi), gases_db=self.gases_db, other_db=radios.system_loss_db,
        ).less({"diffraction": self.diffraction_db})  # fmt: skip

    @property
    def margin_db(self) -> float:
        return self.budget.margin_db

    @lazy
    def mode_margins_db(self) -> Array:
        return np.asarray(self.margin_db - self.radios.modes.thresholds_db)

    @lazy
    def inclination_mrad(self) -> float:
        return float(multipath.inclination_mrad(self.length_km, *self.line.antennas_m))

    @lazy
    def rain_law(self) -> tuple[float, float]:
        """k and α."""
        slope_deg = math.degrees(math.atan(self.inclination_mrad / 1000))
        k, alpha = self.climate.radio_rain_law or p838_coefficients(
            self.radios.frequency_ghz, self.radios.tilt_deg, slope_deg
        )
        return float(k), float(alpha)

    @lazy
    def _rain_path(self) -> tuple[float, float, float, float, float]:
        return self.line.slant_km, self.radios.frequency_ghz, self.climate.rate_001_mm_h, *self.rain_law

    @lazy
    def rain_001_db(self) -> float:
        """On the path alone, without wet antennas."""
        return float(itu.p530_attenuation_db(0.01, *self._rain_path))

    def rain_pct(self, margin_db: Values) -> Array:
        """Above the top of P.530's curve it is 0, which means under 0.001 %. Antennas are wet only while it rains."""
        outage_pct = itu.p530_exceedance_pct(margin_db, *self._rain_path)
        if wet_db := self.radios.wet_antenna_db:
            wet_pct = itu.p530_exceedance_pct(margin_db - wet_db, *self._rain_path)
            outage_pct = np.maximum(outage_pct, np.minimum(wet_pct, self.climate.rain_pct))
        return np.where(np.greater(margin_db, 0), outage_pct, 100.0)

    @lazy
    def occurrence_pct(self) -> float:
        return self.climate.refractivity.occurrence_pct(self.line, self.radios.frequency_ghz, self.climate.place)

    @lazy
    def _multipath(self) -> multipath.MultipathFading:
        rarer_db = multipath.year_conversion_db(self.climate.place.latitude_deg, self.length_km, self.inclination_mrad)
        return multipath.MultipathFading(self.occurrence_pct, float(rarer_db))

    def multipath_pct(self, margin_db: Values, *, worst_month: bool = False) -> Array:
        fading = multipath.MultipathFading(self.occurrence_pct) if worst_month else self._multipath
        return np.where(np.greater(margin_db, 0), 100 * fading.exceedance(margin_db), 100.0)

    def down_pct(self, margin_db: Values) -> Array:
        """The two causes add, since they come in different weather."""
        return np.asarray(np.minimum(self.rain_pct(margin_db) + self.multipath_pct(margin_db), 100))

    @lazy
    def mode_rain_pct(self) -> Array:
        return self.rain_pct(self.mode_margins_db)

    @lazy
    def mode_multipath_pct(self) -> Array:
        return self.multipath_pct(self.mode_margins_db)

    @lazy
    def mode_down_pct(self) -> Array:
        return np.asarray(np.minimum(self.mode_rain_pct + self.mode_multipath_pct, 100))

    def worst_month_pct(self, mode: int = 0, rain_share: float = 1.0) -> float:
        """Both causes' worst months together. `rain_share` is the part of the rain outage that counts."""
        rain_pct = itu.worst_month_pct(rain_share * self.mode_rain_pct[mode])
        return min(float(rain_pct + self.multipath_pct(self.mode_margins_db[mode], worst_month=True)), 100.0)

    def mode_for(self, rate_gbps: float | None) -> int | None:
        return self.radios.modes.carrying(rate_gbps)

    @property
    def throughput_gbps(self) -> float:
        return float(self.radios.modes.mean_rate(self.mode_down_pct / 100))

    def required_margin_db(self, down_pct: float) -> float:
        """The least with which the most robust mode is down no longer than this."""
        return bracket_onset(lambda margin_db: self.down_pct(margin_db) <= down_pct, 1e-3, 1e5)[1]

    @lazy
    def cross_polar_pct(self) -> tuple[float, float] | None:
        """To multipath in the worst month, and to rain in the year; None for a radio on one polarisation."""
        radios = self.radios
        if (needed_db := radios.needed_isolation_db) is None:
            return None
        in_clear_air = cross_polar.multipath_outage_pct(self.occurrence_pct, needed_db, radios.xpd_db)
        return float(in_clear_air), float(
            cross_polar.rain_outage_pct(radios.frequency_ghz, self.rain_001_db, needed_db)
        )
