"""A link's measured fades beside the model's."""

from collections.abc import Sequence

import numpy as np

from ... import wording
from ...numerics import Array, lazy
from ...schema import figure
from .result import TerrestrialResult

LEAST_COMPARED_DB = 3.0
"""Shallower fades are mostly scintillation, drift and the choice of the clear-air level."""


class BesideMeasured(TerrestrialResult):
    """Between the measured percentiles, the logarithm of the time is linear in the fade. Nothing is extrapolated."""

    def column_inputs(self) -> Sequence[str]:
        return () if self.scenario.measured_fades else super().column_inputs()

    @lazy
    def measured_points(self) -> tuple[Array, Array] | None:
        """Percentages of the time, falling, and the fades exceeded so often, in dB over this link's range."""
        if not (fades := self.scenario.measured_fades):
            return None
        order = np.argsort(fades.exceedance_pct)[::-1]
        scale = self.range_km / (fades.measured_over_km or self.range_km)
        return np.array(fades.exceedance_pct)[order], scale * np.array(fades.attenuation_db)[order]

    @lazy
    def model_errors_pct(self) -> tuple[Array, Array] | None:
        """Percentages of the time, and by how much the model's fade exceeds the measured one at each."""
        if not (self.loss and self.measured_points and (fades := self.scenario.measured_fades)):
            return None
        percents, measured_db = self.measured_points
        if not (deep := np.sort(fades.attenuation_db) >= LEAST_COMPARED_DB).any():
            return None
        return percents[deep], 100 * (self.range_km * self.loss.level(percents[deep] / 100) / measured_db[deep] - 1)

    @property
    def beyond_measured(self) -> str:
        """Why a figure is absent, if the measured fades do not reach far enough for it."""
        if self.measured_points is None or None not in (self.measured_availability_pct, self.measured_margin_db):
            return ""
        percents, fades_db = self.measured_points
        lacking = {
            "availability at the allowance": self.measured_availability_pct,
            "margin at the target": self.measured_margin_db,
        }
        first, last = (f"{wording.with_unit(fades_db[i], 'dB')} at {wording.exact(percents[i])} %" for i in (0, -1))
        names = " and no ".join(name for name, value in lacking.items() if value is None)
        return f"The measured fades run from {first} to {last} of the time, so they give no {names}."

    @figure("Availability, as measured", show=wording.availability)
    def measured_availability_pct(self) -> float | None:
        """The share of the time that the measured fades stay within the weather allowance, if they span it."""
        if self.measured_points is None:
            return None
        percents, fades_db = self.measured_points
        if not fades_db[0] <= self.weather_allowance_db <= fades_db[-1]:
            return None
        return 100 - float(np.exp(np.interp(self.weather_allowance_db, fades_db, np.log(percents))))

    @figure("Margin, as measured")
    def measured_margin_db(self) -> float | None:
        """Power to spare in the measured fade that the target requires the link to survive, if they span it."""
        if self.measured_points is None:
            return None
        percents, fades_db = self.measured_points
        if not percents[-1] <= (allowed_pct := round(100 * self.allowed_outage, 9)) <= percents[0]:
            return None
        return self.weather_allowance_db - float(np.interp(-np.log(allowed_pct), -np.log(percents), fades_db))

    @figure("Model's error", show=lambda percent: f"{percent:+.0f} %".replace("-", "−"))
    def model_error_pct(self) -> float | None:
        """By how much the model's fade exceeds the measured one: the median over the percentiles of 3 dB or more."""
        return float(np.median(self.model_errors_pct[1])) if self.model_errors_pct else None
