"""What rain does to a radio path."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ... import wording
from ...climate.rain import Percentiles, RainClimate
from ...numerics import HOURS_PER_YEAR, Array, lazy
from ...propagation.rain import dynamics, itu
from ...propagation.rain.itu import worst_month_pct
from ...schema import Result, figure
from ...stats.parametric import Distribution, Gamma, Lognormal
from ..tables.weather.radio_rain import RainMargins
from .diversity import Pair, repeated_margin_db, repeated_outage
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
    def pair(self) -> Pair | None:
        return Pair(self.path, self.scenario.second_path) if self.scenario.second_path else None

    @lazy
    def margins(self) -> RainMargins:
        return RainMargins(self.path.fade, self.scenario.target.margin_db, self.allowed_pct)

    def misses(self, method: str, *, alone: bool = False) -> bool:
        """Whether the pair, or the first path `alone`, is down more than allowed by this method."""
        outage_pct = 100 * float(self.path.fade.by(method).exceedance(self.scenario.target.margin_db))
        if self.pair and not alone:
            never_worse = self.pair.placed.combining in ("selection", "maximal_ratio")
            outage_pct = min(self.pair.outage_pct(method), outage_pct if never_worse else 100)
        return outage_pct > self.allowed_pct * (1 + 1e-9)

    def suffices(self, *, alone: bool = False) -> bool:
        """By the chosen method, and by the ITU-R's wherever that covers the target."""
        methods = {self.scenario.rain.method, *["itu"] * (self.margins.itu_db is not None)}
        return not self.fades or not any(self.misses(method, alone=alone) for method in methods)

    @property
    def meets_target(self) -> bool:
        return self.suffices()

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
        """The share of the year for which rain takes less than the margin, by the chosen method."""
        return 100 - self.outage_pct

    @figure("Outage", log=True)
    def outage_pct(self) -> float:
        """The share of the year for which rain takes more than the margin, by the chosen method."""
        return 100 * float(self.path.fade.chosen.exceedance(self.scenario.target.margin_db))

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
        percent = 100 * float(self.path.fade.itu.exceedance(self.scenario.target.margin_db))
        return percent if self.path.fade.covers(percent) else None

    @figure("Needed by the model", show=wording.needed_db)
    def required_margin_db(self) -> float:
        """The fade exceeded for the time that the target allows, by the physical model; shown rounded up."""
        return self.margins.model_db

    @figure("Needed by ITU-R", show=wording.needed_db)
    def itu_required_margin_db(self) -> float | None:
        """The same by P.530 for a terrestrial path, or P.618 for a slant one."""
        return self.margins.itu_db

    @figure("Attenuation")
    def attenuation_db(self) -> list[float]:
        """Exceeded for each of the target's percentages, by the physical model."""
        return list(self.path.fade.model_db(np.array(self.scenario.target.exceedance_pct)).tolist())

    @figure("Attenuation by ITU-R")
    def itu_attenuation_db(self) -> list[float | None]:
        """The same by P.530 (0.001 to 1 %) or P.618 (0.001 to 5 %); empty at other percentages."""
        return _gapped(self.path.fade.itu_db(np.array(self.scenario.target.exceedance_pct)))

    @figure("Model less ITU-R")
    def itu_difference_db(self) -> list[float | None]:
        """The physical model's attenuation less the ITU-R's, for each of the target's percentages."""
        pairs = zip(self.attenuation_db, self.itu_attenuation_db, strict=True)
        return [None if standard is None else model - standard for model, standard in pairs]

    @figure("Fades", log=True)
    def fades_per_year(self) -> float:
        """How often the fade rises past the margin, as seen at the series' time step. A shorter step sees more."""
        sampling = self.dynamic_per_s, self.scenario.series.step_s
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

    @figure("β in use", log=True)
    def dynamic_per_s(self) -> float:
        """The dynamic parameter of the path's fade: as measured, as given, or from that of rain at a point."""
        measured = self.scenario.measured and self.scenario.measured.dynamic_per_s
        return measured or self.scenario.rain.dynamic_on(self.climate, self.alpha, float(self.path.fade.lengths_km[1]))

    @figure("Rain at 0.01 %")
    def rate_001_mm_h(self) -> float:
        """The rain rate exceeded for 0.01 % of the year, which the ITU-R curves take."""
        return self.climate.rate_001_mm_h

    @figure("Wet path length", show=wording.distance)
    def wet_length_km(self) -> float:
        """The range, or the part of a slant path that lies below the rain height."""
        return float(self.path.fade.lengths_km[0])

    @figure("Coefficient k", log=True)
    def k(self) -> float:
        """In the specific attenuation, k·R^α dB/km."""
        return float(self.path.fade.k)

    @figure("Exponent α")
    def alpha(self) -> float:
        """In the specific attenuation, k·R^α dB/km."""
        return float(self.path.fade.alpha)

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

    @figure("Margin needed, as measured", show=wording.needed_db)
    def measured_required_margin_db(self) -> float | None:
        """The margin that the target needs, by the law fitted to the measured fades."""
        return float(self.measured_law.level(self.allowed_pct / 100)) if self.measured_law else None

    @figure("Path correlation")
    def path_correlation(self) -> float | None:
        """The correlation ρ of the attenuations on the two paths."""
        return self.pair.correlation if self.pair else None

    @figure("Second path's outage", log=True)
    def second_outage_pct(self) -> float | None:
        """The share of the year for which rain takes more than the second path's margin."""
        return 100 * float(self.pair.second.fade.chosen.exceedance(self.pair.margins_db[1])) if self.pair else None

    @figure("Joint outage", log=True)
    def joint_outage_pct(self) -> float | None:
        """The share of the year for which both paths are past their margins at once, if they lie in one rain cell."""
        return float(self.pair.joint_pct(*self.pair.margins_db, self.scenario.rain.method)) if self.pair else None

    @figure("Joint outage by ITU-R", log=True)
    def itu_joint_outage_pct(self) -> float | None:
        """The same for two Earth stations by P.618, which also counts the weather systems that wet both."""
        if not (pair := self.pair) or not pair.stations:
            return None
        return float(pair.two_site_pct(*pair.margins_db, pair.separation_km))

    @figure("Combined outage", log=True)
    def combined_outage_pct(self) -> float | None:
        """The share of the year for which the two paths' combined signal is too weak. The verdict judges this."""
        return self.pair.outage_pct(self.scenario.rain.method) if self.pair else None

    @figure("Diversity gain", slow=True)
    def diversity_gain_db(self) -> float | None:
        """How much less margin the target needs with both paths, so combined, than with the first alone."""
        return self.pair.gain_db(self.scenario.rain.method, self.allowed_pct) if self.pair and self.fades else None

    @figure("Outage with a repeat", log=True)
    def time_diversity_outage_pct(self) -> float | None:
        """The share of the year for which the first path is past its margin both at once and after the delay."""
        if not (repeat := self.scenario.time_diversity):
            return None
        return 100 * float(repeated_outage(self.outage_pct / 100, self.dynamic_per_s, repeat.delay_s))

    @figure("Time diversity gain")
    def time_diversity_gain_db(self) -> float | None:
        """How much less margin the target needs if one copy of the two is enough."""
        if not (repeat := self.scenario.time_diversity):
            return None
        timing = self.dynamic_per_s, repeat.delay_s
        return self.margins.chosen_db - repeated_margin_db(self.path.fade.chosen, self.allowed_pct / 100, *timing)

    @figure("Weather from")
    def weather_source(self) -> str:
        """Which of the scenario's weather was used."""
        return self.climate.source

    def headline(self) -> Sequence[str]:
        last = "time_diversity_outage_pct" if self.scenario.time_diversity else "worst_month_outage_pct"
        if self.pair:
            last = "itu_joint_outage_pct" if self.pair.separate_stations else "joint_outage_pct"
            last = last if self.pair.placed.combining == "selection" else "combined_outage_pct"
        return ["availability_pct", "downtime_h", "required_margin_db", "itu_required_margin_db", last]
