"""What rain does to a radio path."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ... import wording
from ...climate.rain import Percentiles, RainClimate
from ...numerics import HOURS_PER_YEAR, Array, lazy
from ...propagation.rain import dynamics, itu
from ...propagation.rain.correlation import path_correlation
from ...propagation.rain.itu import worst_month_pct
from ...schema import Result, figure
from ...stats.copulas import joint_exceedance
from ...stats.parametric import Distribution, Gamma, Lognormal
from .radio_path import RadioPath
from .scenario import RainScenario


def downtime(hours: float) -> str:
    return "under 1 s" if 0 < hours < 1 / 3600 else wording.duration(hours)


def _gapped(values: Array) -> list[float | None]:
    return [None if np.isnan(value) else value for value in values.tolist()]


class RainResult(Result[RainScenario]):
    @lazy
    def climate(self) -> RainClimate:
        climate, measured = self.scenario.rain.climate(self.scenario.site), self.scenario.measured
        return (
            replace(climate, dynamic_per_s=measured.dynamic_per_s) if measured and measured.dynamic_per_s else climate
        )

    @lazy
    def path(self) -> RadioPath:
        link = self.scenario.link
        return RadioPath(self.scenario, self.climate, link.frequency_ghz, link.range_km, link.elevation_deg)

    @lazy
    def second(self) -> RadioPath | None:
        second = self.scenario.second_path
        return replace(self.path, range_km=second.range_km or self.path.range_km) if second else None

    @lazy
    def second_ends_km(self) -> tuple[complex, complex] | None:
        """On the ground, as x + iy."""
        if not (placed := self.scenario.second_path) or not self.second:
            return None
        start = complex(placed.x_km, placed.y_km)
        return start, start + complex(self.second.lengths_km[1] * np.exp(1j * np.radians(placed.angle_deg)))

    @lazy
    def measured_law(self) -> Distribution | None:
        if not (measured := self.scenario.measured):
            return None
        return Percentiles(measured.exceedance_pct, measured.attenuation_db).fit(self.scenario.rain.distribution)

    @property
    def allowed_pct(self) -> float:
        """The outage that the target allows."""
        return round(100 - self.scenario.target.availability_pct, 9)

    @property
    def fades(self) -> bool:
        """Whether any rain falls on the path."""
        return not self.climate.dry and self.wet_length_km > 0

    @property
    def crosses_margin(self) -> bool:
        """Whether the fade is sometimes above the margin and sometimes below."""
        return 1e-30 < self.outage_pct < 100 - 1e-7

    @figure("Availability", show=wording.availability)
    def availability_pct(self) -> float:
        """The share of the year for which rain takes less than the margin, by the physical model."""
        return 100 - self.outage_pct

    @figure("Outage", log=True)
    def outage_pct(self) -> float:
        """The share of the year for which rain takes more than the margin, by the physical model."""
        return 100 * float(self.path.law.exceedance(self.scenario.target.margin_db))

    @figure("Down a year", log=True, show=downtime)
    def downtime_h(self) -> float:
        """The time lost to rain in an average year."""
        return self.outage_pct / 100 * HOURS_PER_YEAR

    @figure("Worst-month outage", log=True)
    def worst_month_outage_pct(self) -> float:
        """The outage in the worst month of an average year (ITU-R P.841)."""
        return float(worst_month_pct(self.outage_pct))

    @figure("Outage by ITU-R", log=True)
    def itu_outage_pct(self) -> float | None:
        """The outage by P.530 or P.618; absent outside the percentages that they cover."""
        share = float(self.path.itu.exceedance(self.scenario.target.margin_db))
        return 100 * share if 0 < share < 1 else None

    @figure("Margin needed")
    def required_margin_db(self) -> float:
        """The fade exceeded for the time that the target allows, by the physical model."""
        return float(self.path.model_db(self.allowed_pct))

    @figure("Needed by ITU-R")
    def itu_required_margin_db(self) -> float | None:
        """The same by P.530 for a terrestrial path, or P.618 for a slant one."""
        return _gapped(self.path.itu_db(np.array([self.allowed_pct])))[0]

    @figure("Attenuation")
    def attenuation_db(self) -> list[float]:
        """Exceeded for each of the target's percentages, by the physical model."""
        return list(self.path.model_db(np.array(self.scenario.target.exceedance_pct)).tolist())

    @figure("Attenuation by ITU-R")
    def itu_attenuation_db(self) -> list[float | None]:
        """The same by P.530 (0.001 to 1 %) or P.618 (0.001 to 5 %); empty at other percentages."""
        return _gapped(self.path.itu_db(np.array(self.scenario.target.exceedance_pct)))

    @figure("Model less ITU-R")
    def itu_difference_db(self) -> list[float | None]:
        """The physical model's attenuation less the ITU-R's, for each of the target's percentages."""
        pairs = zip(self.attenuation_db, self.itu_attenuation_db, strict=True)
        return [None if standard is None else model - standard for model, standard in pairs]

    @figure("Fades", log=True)
    def fades_per_year(self) -> float:
        """How often the fade rises past the margin, as seen at the series' time step. A shorter step sees more."""
        sampling = self.climate.dynamic_per_s, self.scenario.series.step_s
        return float(dynamics.fades_per_year(self.outage_pct / 100, *sampling)) if self.crosses_margin else 0.0

    @figure("Mean fade", show=lambda seconds: wording.duration(seconds / 3600))
    def mean_fade_duration_s(self) -> float | None:
        """How long the fade stays past the margin on average, as seen at the series' time step."""
        return 3600 * self.downtime_h / self.fades_per_year if self.fades_per_year > 0 else None

    @figure("Fades by ITU-R", log=True)
    def itu_fades_per_year(self) -> float | None:
        """P.530's count of fades of 10 s or more, for the same outage on a terrestrial path."""
        applies = not self.path.slant and 1e-4 <= self.outage_pct <= 1
        return float(itu.p530_fades_per_year(self.outage_pct)) if applies else None

    @figure("Rain at 0.01 %")
    def rate_001_mm_h(self) -> float:
        """The rain rate exceeded for 0.01 % of the year, which the ITU-R curves take."""
        return self.climate.rate_001_mm_h

    @figure("Wet path length", show=wording.distance)
    def wet_length_km(self) -> float:
        """The range, or the part of a slant path that lies below the rain height."""
        return float(self.path.lengths_km[0])

    @figure("Coefficient k", log=True)
    def k(self) -> float:
        """In the specific attenuation, k·R^α dB/km."""
        return float(self.path.coefficients[0])

    @figure("Exponent α")
    def alpha(self) -> float:
        """In the specific attenuation, k·R^α dB/km."""
        return float(self.path.coefficients[1])

    @figure("Median rate", log=True)
    def median_mm_h(self) -> float | None:
        """Of the lognormal law in use."""
        law = self.climate.distribution
        return float(law.median) if isinstance(law, Lognormal) and not self.climate.dry else None

    @figure("Spread σ")
    def sigma(self) -> float | None:
        """Of the lognormal law in use."""
        law = self.climate.distribution
        return float(law.sigma) if isinstance(law, Lognormal) and not self.climate.dry else None

    @figure("Shape", log=True)
    def shape(self) -> float | None:
        """Of the gamma law in use."""
        law = self.climate.distribution
        return float(law.shape) if isinstance(law, Gamma) else None

    @figure("Scale")
    def scale_mm_h(self) -> float | None:
        """Of the gamma law in use."""
        law = self.climate.distribution
        return float(law.scale) if isinstance(law, Gamma) else None

    @figure("Margin needed, as measured")
    def measured_required_margin_db(self) -> float | None:
        """The margin that the target needs, by the law fitted to the measured fades."""
        return float(self.measured_law.level(self.allowed_pct / 100)) if self.measured_law else None

    @figure("Path correlation")
    def path_correlation(self) -> float | None:
        """The correlation ρ of the attenuations on the two paths."""
        if not self.second_ends_km:
            return None
        return float(path_correlation(self.climate.correlation, 0, self.path.lengths_km[1], *self.second_ends_km))

    @figure("Second path's outage", log=True)
    def second_outage_pct(self) -> float | None:
        """The share of the year for which rain takes more than the second path's margin."""
        return 100 * float(self.second.law.exceedance(self.second_margin_db)) if self.second else None

    @figure("Joint outage", log=True)
    def joint_outage_pct(self) -> float | None:
        """The share of the year for which both paths are past their margins at once."""
        if not self.second or self.path_correlation is None:
            return None
        margins = self.scenario.target.margin_db, self.second_margin_db
        return 100 * float(joint_exceedance(self.path.law, self.second.law, *margins, self.path_correlation))

    @figure("Weather from")
    def weather_source(self) -> str:
        """Which of the scenario's weather was used."""
        return ", ".join(self.path.weather.sources)

    @property
    def second_margin_db(self) -> float:
        second = self.scenario.second_path
        return self.scenario.target.margin_db if second is None or second.margin_db is None else second.margin_db

    def headline(self) -> Sequence[str]:
        last = "joint_outage_pct" if self.second else "worst_month_outage_pct"
        return ["availability_pct", "downtime_h", "required_margin_db", "itu_required_margin_db", last]
