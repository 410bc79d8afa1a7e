"""The figures of a terrestrial optical link."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ... import wording
from ...climate.records.weather_record import WeatherStatistics
from ...climate.weather import Weather
from ...geo.path import Path
from ...link import sunlight
from ...link.optical import LONGEST_RANGE_KM, OpticalBudget
from ...numerics import HOURS_PER_YEAR, Array, Values, lazy
from ...propagation.fog import FOG_KM
from ...propagation.optical_weather import OpticalWeather
from ...propagation.turbulence.horizontal import rytov_variance
from ...schema import Result, figure
from ...stacks import each, number
from ...stats.roots import bracket_onset
from ...systems.optical.availability import CAUSES, Loss, optical_loss
from ...systems.optical.outage import OpticalOutage, Outages
from ..tables.optical import optical_budget
from ..tables.weather.place import located_site
from ..weather_findings import Interval, availability_interval, interval_figures
from .scenario import COLUMN_INPUTS, TerrestrialScenario


class TerrestrialResult(Result[TerrestrialScenario]):
    def column_inputs(self) -> Sequence[str]:
        s, keys = self.scenario, list(COLUMN_INPUTS)
        if s.transmitter.beams * s.receiver.apertures == 1:  # Several have a table for each value of these.
            keys += "turbulence.cn2", "receiver.aperture_m"
        if s.measured and s.atmosphere.measured_rain != "site":  # Otherwise each place has a climate of its own.
            keys += "site.latitude_deg", "site.longitude_deg"
        return keys

    def rows_at_once(self) -> int:
        """A rain field or measured fades give each range its own distribution. A long record makes each row large."""
        measured = self.weather.measured
        reports = len(measured.weather.time) if measured and measured.weather else 1
        return 1 if self.in_rain_field or self.scenario.measured_fades else min(1024, 10_000_000 // reports)

    @lazy
    def budget(self) -> OpticalBudget:
        s = self.scenario
        tables = s.transmitter, s.receiver, s.atmosphere, s.turbulence, s.pointing
        return optical_budget(*tables, s.link.wavelength_nm, s.link.system_loss_db, s.target.fade_probability)

    @lazy
    def weather(self) -> Weather:
        s = self.scenario
        return s.weather_model.resolve(s.site, s.record, s.station, s.visibility, s.rain, s.fog, s.atmosphere)

    @lazy
    def path(self) -> Path:
        return Path(located_site(self.scenario).place, self.range_km)

    @lazy
    def laws(self) -> OpticalWeather:
        rain = None if self.weather.measured else self.scenario.rain
        own_law = (rain.k, rain.alpha) if rain and rain.k and rain.alpha else None
        return self.scenario.atmosphere.laws(self.scenario.link.wavelength_nm, own_law)

    @lazy
    def statistics(self) -> WeatherStatistics | None:
        return self.weather.measured.statistics if self.weather.measured else None

    @lazy
    def outage(self) -> OpticalOutage:
        return OpticalOutage(self.weather, self.laws, self.path, self.allowed_db_km)

    @property
    def loss(self) -> Loss | None:
        """The distribution of the weather's loss; None for a single condition."""
        return self.outage.loss if self.scenario.has_statistics else None

    @property
    def in_rain_field(self) -> bool:
        """Whether the loss per kilometre depends on the range."""
        weather = self.weather
        return not weather.uniform_rain and (weather.adds_rain if weather.measured else weather.rain is not None)

    def outage_at(self, range_km: Array, lower_bound: bool = False, weather: Weather | None = None) -> Array:
        """The probability of an outage at other ranges, in the scenario's weather unless another is given."""

        def exceedance(km: float, allowed_db_km: Values) -> Array:
            loss = optical_loss(weather or self.weather, self.laws, replace(self.path, length_km=km))
            return (loss.lower_bound if lower_bound else loss).exceedance(allowed_db_km)

        allowed = self.budget.weather_allowance_db(range_km) / range_km
        return (
            np.array(list(map(exceedance, range_km, allowed)))
            if self.in_rain_field
            else exceedance(self.range_km, allowed)
        )

    @property
    def allowed_outage(self) -> float:
        return (100 - self.scenario.target.availability_pct) / 100

    @property
    def outages(self) -> Outages | None:
        return self.outage.in_record

    @property
    def range_km(self) -> float:
        return self.scenario.link.range_km

    @property
    def allowed_db_km(self) -> float:
        return self.weather_allowance_db / self.range_km

    @lazy
    def monthly_outage_pct(self) -> Array | None:
        return self.outage.monthly_pct if self.loss else None

    @lazy
    def interval(self) -> Interval | None:
        return availability_interval(self.outage.interval if self.loss else None)

    @property
    def below_lowest_report(self) -> bool:
        """Whether the link drops only in fog below the lowest report. Spread steps reach there if any fog was seen."""
        lowest_km = self.statistics.visibility_km.min() if self.statistics else 0.0
        return bool(self.min_visibility_km < lowest_km and (lowest_km >= FOG_KM or not self.weather.classes))

    @property
    def reaches_target(self) -> bool:
        """By the figures, whether or not the weather can bear them out."""
        if self.weather_allowance_db <= 0:
            return False
        return self.outage.probability <= self.allowed_outage + 1e-11 if self.loss else self.margin_db >= 0

    @property
    def meets_target(self) -> bool:
        return self.reaches_target and not (self.weather.guessed or self.below_lowest_report)

    @lazy
    def by_cause(self) -> dict[str, float]:
        """Percent of the time down by cause; for a single condition, each cause's loss in dB/km."""
        if self.loss:
            return {
                cause: 100 * float(loss.exceedance(self.allowed_db_km)) for cause, loss in self.loss.by_cause.items()
            }
        return dict(zip(CAUSES, map(number, self.laws.by_cause_db_km(**self.scenario.weather.values())), strict=True))

    @figure("Availability", show=wording.availability)
    def availability_pct(self) -> float | None:
        """The share of the time that the link is up. A visibility at the ceiling is taken to be just that."""
        return 100 - 100 * self.outage.probability if self.loss else None

    availability_low_pct, availability_high_pct = interval_figures()

    @figure("Availability at best", show=wording.availability)
    def availability_upper_pct(self) -> float | None:
        """The same if the air is perfectly clear whenever visibility is at the record's ceiling or above the table."""
        return 100 - 100 * number(self.loss.lower_bound.exceedance(self.allowed_db_km)) if self.loss else None

    @figure("Down a year", log=True, show=wording.duration)
    def downtime_h(self) -> float | None:
        """The time down in an average year."""
        return None if self.availability_pct is None else (1 - self.availability_pct / 100) * HOURS_PER_YEAR

    @figure("Margin")
    def margin_db(self) -> float:
        """Power to spare in the given weather, or in the worst weather that the target requires the link to survive."""
        return self.weather_allowance_db - self.attenuation_db_km * self.range_km

    @figure("Longest link", show=wording.reach)
    def max_range_km(self) -> float:
        """The range at which the margin is zero, searched up to 100 km."""
        if self.in_rain_field:
            return bracket_onset(lambda km: self.outage_at(km) > self.allowed_outage, 1e-3, LONGEST_RANGE_KM)[0]
        return self.budget.max_range_km(self.attenuation_db_km)

    @figure("Power needed", show=wording.needed_dbm)
    def required_power_dbm(self) -> float:
        """The transmit power at which the margin is zero."""
        # A hair more, or rounding could put the deciding reports on the wrong side when this power is fed back.
        return self.budget.power_dbm - self.margin_db + 1e-9

    @figure("Minimum visibility", show=wording.distance)
    def min_visibility_km(self) -> float:
        """The lowest visibility that the link survives in fog alone; absent if it fails even in clear air."""
        return self.laws.least_visibility_km(self.allowed_db_km)

    @figure("Weather loss", log=True)
    def attenuation_db_km(self) -> float:
        """The loss in the given weather, or the loss exceeded for the time that the target allows."""
        if self.loss:
            return number(self.loss.level(self.allowed_outage))
        return sum(self.by_cause.values())

    @figure("Weather allowance")
    def weather_allowance_db(self) -> float:
        """What the budget leaves for fog, rain and snow."""
        return number(self.budget.weather_allowance_db(self.range_km))

    @figure("Geometric loss")
    def geometric_loss_db(self) -> float:
        """Light that misses the receiver because the beam has spread."""
        return number(self.budget.beam_losses_db(self.range_km)[0])

    @figure("Pointing loss")
    def pointing_loss_db(self) -> float:
        """Loss to sway and misalignment, exceeded with the fast-fade probability."""
        return number(self.budget.beam_losses_db(self.range_km)[1])

    @figure("Scintillation loss")
    def scintillation_loss_db(self) -> float:
        """The allowance for fading in turbulence."""
        return number(self.budget.scintillation_loss_db(self.range_km))

    @figure("Independent paths", show=wording.significant)
    def independent_paths(self) -> float | None:
        """How many paths that fade independently the beams and apertures are worth; about their product at best."""
        several = self.budget.beams.count * self.budget.apertures.count > 1
        return 1 / number(self.budget.scintillation_factor(self.range_km)) if several else None

    @figure("Rytov variance", log=True)
    def rytov_variance(self) -> float:
        """Turbulence is weak while this is below 1."""
        return number(rytov_variance(self.budget.cn2, self.budget.wavelength_nm, self.range_km))

    @figure("Received signal")
    def received_power_dbm(self) -> float:
        """The mean power at the receiver in the weather of the margin, before sway and scintillation."""
        return self.budget.sensitivity_dbm + self.margin_db + self.scintillation_loss_db + self.pointing_loss_db

    @figure("Sunlight at worst")
    def solar_power_dbm(self) -> float:
        """An upper bound on sunlight in the receiver when the sun is in view. It is not taken off the margin."""
        r = self.scenario.receiver
        as_one_m = r.aperture_m * r.apertures**0.5
        return each(sunlight.solar_power_dbm, self.budget.wavelength_nm, as_one_m, r.filter_nm, r.field_of_view_mrad)

    @figure("Sun clearance")
    def sun_clearance_deg(self) -> float:
        """How close the sun comes to the receiver's field of view in a year; 0 if it enters."""
        r, site = self.scenario.receiver, self.path.place
        return each(sunlight.sun_clearance_deg, site.latitude_deg, r.azimuth_deg, r.elevation_deg, r.field_of_view_mrad)

    @figure("Eye hazard, this beam shape")
    def hazard_distance_m(self) -> float | None:
        """How far a beam of exactly the chosen shape exceeds the exposure limit. Plan with the cautious distance."""
        return self._hazard_distance_m(self.budget.power_dbm, self.budget.gaussian)

    @figure("Eye hazard distance")
    def cautious_hazard_distance_m(self) -> float | None:
        """How far the axis of a Gaussian beam exceeds the limit for the naked eye. A screening figure, not a class."""
        return self._hazard_distance_m(self.budget.power_dbm)

    @figure("Eye hazard at the power needed")
    def required_power_hazard_distance_m(self) -> float | None:
        """The cautious distance at the power needed."""
        return self._hazard_distance_m(self.required_power_dbm)

    def _hazard_distance_m(self, power_dbm: float, gaussian: bool = True) -> float | None:
        transmitter = self.scenario.transmitter
        return transmitter.hazard_distance_m(power_dbm, self.budget.wavelength_nm, self.range_km, gaussian)

    @figure("Worst month", show=lambda month: wording.MONTHS[month - 1])
    def worst_month(self) -> int | None:
        """The calendar month, 1 to 12, with the lowest availability when the years are pooled."""
        outage = self.monthly_outage_pct
        return None if outage is None else each(int, number(np.nanargmax(outage.round(10), -1, keepdims=True)) + 1)

    @figure("Worst month's number")
    def worst_month_number(self) -> int | None:
        """The same month, under the key that every study with a worst month has."""
        return self.worst_month

    @figure("Worst month's name")
    def worst_month_name(self) -> str | None:
        """The same month by name."""
        return None if self.worst_month is None else each(wording.MONTHS.__getitem__, self.worst_month - 1)

    @figure("Worst-month availability", show=wording.availability)
    def worst_month_availability_pct(self) -> float | None:
        """The availability in that month."""
        outage = self.monthly_outage_pct
        return None if outage is None else 100 - number(np.nanmax(outage, -1, keepdims=True))

    @figure("Mean of yearly worst months", show=wording.availability)
    def mean_worst_month_availability_pct(self) -> float | None:
        """Each whole year's worst month, averaged as in ITU-R P.581. Usually lower than the pooled figure."""
        outage = self.outage.figures.mean_worst_month_pct if self.outage.figures else None
        return None if outage is None else 100 - outage

    @figure("Outages")
    def outage_count(self) -> int | None:
        """Over the whole record. Outages shorter than the time between reports are not seen."""
        return self.outage.figures.outages if self.outage.figures else None

    @figure("Mean outage", show=wording.duration)
    def mean_outage_h(self) -> float | None:
        """The mean length of an outage; 0 if there is none."""
        return self.outage.figures.mean_h if self.outage.figures else None

    @figure("Longest outage", show=wording.duration)
    def longest_outage_h(self) -> float | None:
        """The longest unbroken outage; 0 if there is none."""
        return self.outage.figures.longest_h if self.outage.figures else None

    @figure("Record coverage")
    def coverage_pct(self) -> float | None:
        """The share of the record's period that has a visibility. Other percentages are of this time."""
        return self.statistics.coverage_pct if self.statistics else None

    @figure("Censored visibility")
    def censored_pct(self) -> float | None:
        """The share of the time with visibility at the highest value that the station reports."""
        seen = self.statistics
        return float(100 * seen.hours[seen.censored].sum() / seen.total_hours) if seen else None

    @figure("Weather from")
    def weather_source(self) -> str:
        """Which of the scenario's weather was used."""
        return ", ".join(self.weather.sources) or "one condition"

    def headline(self) -> Sequence[str]:
        if self.loss:
            return ("availability_pct", "downtime_h", "margin_db", "max_range_km", "min_visibility_km")
        return ("margin_db", "attenuation_db_km", "min_visibility_km", "max_range_km", "required_power_dbm")
