"""The figures of a terrestrial optical link."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from ... import wording
from ...climate.weather_record import WeatherStatistics
from ...link import beam, eye_safety, sunlight
from ...link.optical import OpticalBudget
from ...numerics import HOURS_PER_YEAR, Array, lazy
from ...propagation.optical_weather import OpticalWeather
from ...propagation.turbulence.horizontal import rytov_variance
from ...schema import Result, Verdict, figure
from ...systems.optical.availability import CAUSES, MeasuredLoss, ModelledLoss, Outages
from . import advice
from .curves import Curves
from .scenario import TerrestrialScenario

_measured_loss = lru_cache(maxsize=8)(MeasuredLoss)


class TerrestrialResult(Result[TerrestrialScenario]):
    @lazy
    def budget(self) -> OpticalBudget:
        s = self.scenario
        error = beam.pointing_error_mrad(s.pointing.jitter_mrad, s.pointing.offset_mrad, s.target.fade_probability)
        return OpticalBudget(
            wavelength_nm=s.link.wavelength_nm,
            power_dbm=s.transmitter.power_dbm,
            sensitivity_dbm=s.receiver.sensitivity_dbm,
            system_loss_db=s.link.system_loss_db,
            divergence_mrad=s.transmitter.divergence_mrad,
            transmitter_m=s.transmitter.aperture_m,
            receiver_m=s.receiver.aperture_m,
            gaussian=s.transmitter.beam == "gaussian",
            pointing_error_mrad=error,
            cn2=s.turbulence.cn2,
            scintillation_model=s.turbulence.model,
            fade_probability=s.target.fade_probability,
            clear_air_db_km=s.atmosphere.clear_air_db_km,
        )

    @lazy
    def laws(self) -> OpticalWeather:
        rain = None if self.scenario.measured else self.scenario.rain
        own_law = (rain.k, rain.alpha) if rain and rain.k and rain.alpha else None
        return self.scenario.atmosphere.laws(self.scenario.link.wavelength_nm, own_law)

    @lazy
    def statistics(self) -> WeatherStatistics | None:
        return self.scenario.measured.statistics if self.scenario.measured else None

    @lazy
    def loss(self) -> MeasuredLoss | ModelledLoss | None:
        """The distribution of the weather's loss; None for a single condition."""
        s = self.scenario
        if self.statistics:
            return _measured_loss(self.statistics, self.laws)
        if not s.has_statistics:
            return None
        rain = s.rain.rate_distribution(s.site) if s.rain else None
        return ModelledLoss(self.laws, rain=rain, **(s.visibility.values() if s.visibility else {}))

    @lazy
    def outages(self) -> Outages | None:
        record = self.scenario.measured.weather if self.scenario.measured else None
        if record is None or not isinstance(self.loss, MeasuredLoss):
            return None
        return Outages(record, np.flatnonzero((self.loss.loss_db_km > self.allowed_db_km)[record.condition]))

    @lazy
    def curves(self) -> Curves:
        return Curves(self)

    @property
    def range_km(self) -> float:
        return self.scenario.link.range_km

    @property
    def allowed_db_km(self) -> float:
        return self.weather_allowance_db / self.range_km

    @lazy
    def monthly_outage_pct(self) -> Array | None:
        return self.loss.monthly_outage_pct(self.allowed_db_km) if isinstance(self.loss, MeasuredLoss) else None

    @lazy
    def by_cause(self) -> dict[str, float]:
        """Percent of the time down by cause; for a single condition, each cause's loss in dB/km."""
        if self.loss:
            return {cause: float(pct) for cause, pct in self.loss.exceeded_by_cause_pct(self.allowed_db_km).items()}
        return dict(zip(CAUSES, self.laws.by_cause_db_km(**self.scenario.weather.values()).tolist(), strict=True))

    @figure("Availability", show=wording.availability)
    def availability_pct(self) -> float | None:
        """The share of the time that the link is up. A visibility at the ceiling is taken to be just that."""
        return 100 - float(self.loss.exceeded_pct(self.allowed_db_km)) if self.loss else None

    @figure("Availability at best", show=wording.availability)
    def availability_upper_pct(self) -> float | None:
        """The same if the air is perfectly clear whenever visibility is at the record's ceiling or above the table."""
        return 100 - float(self.loss.least_exceeded_pct(self.allowed_db_km)) if self.loss else None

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
        return self.budget.max_range_km(self.attenuation_db_km)

    @figure("Power needed")
    def required_power_dbm(self) -> float:
        """The transmit power at which the margin is zero."""
        # A hair more, or rounding could put the deciding reports on the wrong side when this power is fed back.
        return self.budget.power_dbm - self.margin_db + 1e-9

    @figure("Drops at visibility", show=wording.distance)
    def min_visibility_km(self) -> float:
        """The lowest visibility that the link survives in fog alone; absent if it fails even in clear air."""
        return self.laws.least_visibility_km(self.allowed_db_km)

    @figure("Weather loss", log=True)
    def attenuation_db_km(self) -> float:
        """The loss in the given weather, or the loss exceeded for the time that the target allows."""
        if self.loss:
            return self.loss.level_db_km(100 - self.scenario.target.availability_pct)
        return sum(self.by_cause.values())

    @figure("Weather allowance")
    def weather_allowance_db(self) -> float:
        """What the budget leaves for fog, rain and snow."""
        return float(self.budget.weather_allowance_db(self.range_km))

    @figure("Geometric loss")
    def geometric_loss_db(self) -> float:
        """Light that misses the receiver because the beam has spread."""
        return float(self.budget.beam_losses_db(self.range_km)[0])

    @figure("Pointing loss")
    def pointing_loss_db(self) -> float:
        """Loss to sway and misalignment, exceeded with the fast-fade probability."""
        return float(self.budget.beam_losses_db(self.range_km)[1])

    @figure("Scintillation loss")
    def scintillation_loss_db(self) -> float:
        """The allowance for fading in turbulence."""
        return float(self.budget.scintillation_loss_db(self.range_km))

    @figure("Rytov variance", log=True)
    def rytov_variance(self) -> float:
        """Turbulence is weak while this is below 1."""
        return float(rytov_variance(self.budget.cn2, self.budget.wavelength_nm, self.range_km))

    @figure("Received signal")
    def received_power_dbm(self) -> float:
        """The mean power at the receiver in the weather of the margin, before sway and scintillation."""
        return self.budget.sensitivity_dbm + self.margin_db + self.scintillation_loss_db + self.pointing_loss_db

    @figure("Sunlight at worst")
    def solar_power_dbm(self) -> float:
        """An upper bound on sunlight in the receiver when the sun is in view. It is not taken off the margin."""
        r = self.scenario.receiver
        return sunlight.solar_power_dbm(self.budget.wavelength_nm, r.aperture_m, r.filter_nm, r.field_of_view_mrad)

    @figure("Sun clearance")
    def sun_clearance_deg(self) -> float:
        """How close the sun comes to the receiver's field of view in a year; 0 if it enters."""
        r, site = self.scenario.receiver, self.scenario.site
        return sunlight.sun_clearance_deg(site.latitude_deg, r.azimuth_deg, r.elevation_deg, r.field_of_view_mrad)

    @figure("Eye hazard distance")
    def hazard_distance_m(self) -> float | None:
        """How far the beam exceeds the exposure limit for the naked eye. A screening figure, not a laser class."""
        return self._hazard_distance_m(self.budget.power_dbm)

    @figure("Eye hazard at the power needed")
    def required_power_hazard_distance_m(self) -> float | None:
        """The same distance at the power needed."""
        return self._hazard_distance_m(self.required_power_dbm)

    def _hazard_distance_m(self, power_dbm: float) -> float | None:
        t, budget = self.scenario.transmitter, self.budget
        return eye_safety.hazard_distance_m(
            power_dbm, budget.wavelength_nm, t.divergence_mrad, t.aperture_m, budget.gaussian
        )

    @figure("Worst month", show=lambda month: wording.MONTHS[month - 1])
    def worst_month(self) -> int | None:
        """The calendar month, 1 to 12, with the lowest availability when the years are pooled."""
        outage = self.monthly_outage_pct
        return None if outage is None else int(np.nanargmax(outage.round(10))) + 1

    @figure("Worst-month availability", show=wording.availability)
    def worst_month_availability_pct(self) -> float | None:
        """The availability in that month."""
        return None if self.monthly_outage_pct is None else 100 - float(np.nanmax(self.monthly_outage_pct))

    @figure("Mean of yearly worst months", show=wording.availability)
    def mean_worst_month_availability_pct(self) -> float | None:
        """Each whole year's worst month, averaged as in ITU-R P.581. Usually lower than the pooled figure."""
        outage = self.outages.mean_worst_month_pct if self.outages else None
        return None if outage is None else 100 - outage

    @figure("Outages")
    def outage_count(self) -> int | None:
        """Over the whole record. Outages shorter than the time between reports are not seen."""
        return len(self.outages.durations_h) if self.outages else None

    @figure("Mean outage", show=wording.duration)
    def mean_outage_h(self) -> float | None:
        """The mean length of an outage; 0 if there is none."""
        return float(self.outages.durations_h.sum()) / (self.outage_count or 1) if self.outages else None

    @figure("Longest outage", show=wording.duration)
    def longest_outage_h(self) -> float | None:
        """The longest unbroken outage; 0 if there is none."""
        return float(self.outages.durations_h.max(initial=0)) if self.outages else None

    @figure("Record coverage")
    def coverage_pct(self) -> float | None:
        """The share of the record's period that has a visibility. Other percentages are of this time."""
        return self.statistics.coverage_pct if self.statistics else None

    @figure("Time at the ceiling")
    def censored_pct(self) -> float | None:
        """The share of the time with visibility at the highest value that the station reports."""
        seen = self.statistics
        return float(100 * seen.hours[seen.censored].sum() / seen.total_hours) if seen else None

    def headline(self) -> Sequence[str]:
        if self.loss:
            return ("availability_pct", "downtime_h", "margin_db", "max_range_km", "min_visibility_km")
        return ("margin_db", "attenuation_db_km", "min_visibility_km", "max_range_km", "required_power_dbm")

    def judge(self) -> Verdict:
        return advice.verdict(self)

    def find_warnings(self) -> Iterable[str]:
        return advice.warnings(self)
