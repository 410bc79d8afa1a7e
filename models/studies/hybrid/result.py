"""The figures of a hybrid optical and radio link."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ... import wording
from ...geo.path import Path
from ...link.modes import Modes
from ...numerics import HOURS_PER_YEAR, Array, lazy
from ...propagation.cloud.extinction import CLOUD_TYPES
from ...propagation.optical_weather import OPTICAL_RAIN_LAWS
from ...schema import Result, figure
from ...systems.hybrid.path_weather import PathWeather
from ...systems.hybrid.switching import Switch
from ...systems.hybrid.throughput import TB_A_DAY_PER_GBPS, Throughput
from ...systems.joint_fades import ALWAYS_OUT, Branch, Fades
from ..tables.modes import radio_modes
from ..tables.polarisation import tilt_deg
from ..weather_findings import Interval, availability_interval, interval_figures
from .budgets import Budgets
from .scenario import HybridScenario
from .timeline import Timeline, dynamic_per_s, timeline_of

_LOWEST_GEOSTATIONARY_KM = 35_000


def _of_the_time(probability: float) -> str:
    return wording.with_unit(100 * probability, "%")


def _needed(margin_db: float) -> str:
    return wording.needed_db(margin_db) if np.isfinite(margin_db) else "none will do"


class HybridResult(Result[HybridScenario]):
    @lazy
    def path(self) -> Path:
        link, place = self.scenario.link, self.scenario.site.place
        return Path.to_orbit(place, link.elevation_deg, link.orbit_km) if link.slant else Path(place, link.range_km)

    @lazy
    def weather(self) -> PathWeather:
        s, link, cloud = self.scenario, self.scenario.link, self.scenario.cloud
        usual_k, usual_alpha = OPTICAL_RAIN_LAWS[s.atmosphere.rain_model]
        laws = s.atmosphere.laws(link.wavelength_nm, (s.optical.rain_k or usual_k, s.optical.rain_alpha or usual_alpha))
        k, alpha = s.rain.coefficients(link.frequency_ghz, tilt_deg(link), self.path.elevation_deg)
        thickness_km = cloud.thickness_km or CLOUD_TYPES[cloud.main_type].typical_thickness_km
        droplets = s.fog.temperature_c, cloud.main_type, thickness_km if cloud.extinction == "empirical" else None
        radio = s.rain.method, s.rain.wet_antenna_db, cloud.radio_law
        return PathWeather(
            self.path,
            s.resolve_weather(),
            laws,
            link.frequency_ghz,
            (float(k), float(alpha)),
            *droplets,
            *radio,
            cloud.mix,
        )

    @lazy
    def budgets(self) -> Budgets:
        return Budgets(self.scenario, self.path)

    @property
    def fades(self) -> Fades:
        return self.weather.fades

    def margin_db(self, branch: Branch) -> float:
        """What a branch has for the weather at the committed rate; negative if it is always out."""
        if branch == "optical":
            return self.optical_margin_db
        return self.radio_margin_db - self.committed_extra_db if self.radio_carries_rate else ALWAYS_OUT

    @lazy
    def committed_extra_db(self) -> float:
        """What the slowest radio mode that carries the committed rate needs above the sensitivity."""
        mode = self.modes.carrying(self.scenario.target.rate_gbps)
        return np.inf if mode is None else float(self.modes[mode].threshold_db)

    @property
    def radio_carries_rate(self) -> bool:
        return bool(np.isfinite(self.committed_extra_db))

    @lazy
    def interval(self) -> Interval | None:
        return availability_interval(self.weather.interval(self.optical_margin_db, self.margin_db("radio")))

    @lazy
    def itu_fades(self) -> Fades | None:
        """With the radio's rain by P.530 or P.618; None for recorded rain, or a target that they do not cover."""
        radio = self.weather.radio_fade
        if radio is None or not radio.covers(100 * self.allowed_outage):
            return None
        return self.fades if radio.method == "itu" else replace(self.weather, rain_method="itu").fades

    @property
    def reaches_target(self) -> bool:
        """By the chosen method, whether or not the weather can bear it out."""
        return self.outage_probability <= self.allowed_outage + 1e-11

    @property
    def standard_misses(self) -> bool:
        itu_pct = self.itu_availability_pct
        return itu_pct is not None and itu_pct < self.scenario.target.availability_pct - 1e-9

    @property
    def meets_target(self) -> bool:
        return self.reaches_target and not (self.standard_misses or self.weather.climate.guessed)

    def _needed_radio_db(self, fades: Fades) -> float:
        if fades.both_out(self.optical_margin_db, ALWAYS_OUT) <= self.allowed_outage:
            return 0.0
        return float(fades.of("radio", self.optical_margin_db).level(self.allowed_outage)) + self.committed_extra_db

    @property
    def allowed_outage(self) -> float:
        return 1 - self.scenario.target.availability_pct / 100

    @lazy
    def outages(self) -> list[float]:
        """The probabilities that the optical branch, the radio and both are out."""
        return self.fades.outages(self.optical_margin_db, self.margin_db("radio"))

    @lazy
    def modes(self) -> Modes:
        """Thresholds count from the radio's sensitivity, and rates are in Gbit/s."""
        return radio_modes(self.scenario.radio.rate_gbps, self.scenario.modes)

    @lazy
    def mode_margins_db(self) -> Array:
        return np.asarray(self.radio_margin_db - self.modes.thresholds_db)

    @lazy
    def mode_outages(self) -> Array:
        """The probability that each mode is out."""
        return self.fades.both_out(ALWAYS_OUT, self.mode_margins_db)

    @lazy
    def throughput(self) -> Throughput:
        return self._throughput(self.scenario.switching.policy == "parallel")

    def _throughput(self, parallel: bool) -> Throughput:
        s, both_out = self.scenario, self.fades.both_out(self.optical_margin_db, self.mode_margins_db)
        return Throughput.of(s.optical.rate_gbps, self.modes, self.outages[0], self.mode_outages, both_out, parallel)

    @lazy
    def timeline(self) -> Timeline | None:
        """The record, or else a synthetic series; None for a station that is only statistics."""
        return timeline_of(self.scenario, self.weather)

    @lazy
    def switch(self) -> Switch | None:
        return self.switch_on(self.timeline) if self.timeline else None

    def switch_on(self, timeline: Timeline) -> Switch:
        rule = self.scenario.switching
        spare_db, radio_up = self.optical_margin_db - timeline.optical_db, timeline.radio_db <= self.margin_db("radio")
        return Switch(spare_db, radio_up, timeline.clock, rule.hysteresis_db, rule.hold_s, rule.delay_s)

    def _levels_db(self, branch: Branch) -> Array:
        return self.fades.of(branch).level(np.array(self.scenario.target.exceedance_pct) / 100)

    @figure("Availability", show=wording.availability)
    def availability_pct(self) -> float:
        """The share of the time that at least one branch is up, at the committed rate if there is one."""
        return 100 * (1 - self.outage_probability)

    availability_low_pct, availability_high_pct = interval_figures()

    @figure("Availability by ITU-R", show=wording.availability)
    def itu_availability_pct(self) -> float | None:
        """With the radio's rain fade by P.530-17, or P.618-13 on a slant path, for a target that they cover."""
        fades = self.itu_fades
        return 100 * (1 - fades.outages(self.optical_margin_db, self.margin_db("radio"))[2]) if fades else None

    @figure("Down a year", log=True, show=wording.duration)
    def downtime_h(self) -> float:
        """The time with both branches out in an average year."""
        return self.outage_probability * HOURS_PER_YEAR

    @figure("Optical outage", log=True, show=_of_the_time)
    def optical_outage_probability(self) -> float:
        """The share of the time that the weather takes more than the optical margin."""
        return self.outages[0]

    @figure("Radio outage", log=True, show=_of_the_time)
    def radio_outage_probability(self) -> float:
        """The share of the time that the weather takes more than the radio margin."""
        return self.outages[1]

    @figure("Joint outage", log=True, show=_of_the_time)
    def outage_probability(self) -> float:
        """The share of the time that both are out at once. It is not the product of the two."""
        return self.outages[2]

    @figure("Radio margin needed", show=_needed)
    def required_radio_margin_db(self) -> float:
        """The least radio margin that meets the target beside this optical margin; 0 if that is already enough."""
        return self._needed_radio_db(self.fades)

    @figure("Needed by ITU-R", show=_needed)
    def itu_required_radio_margin_db(self) -> float | None:
        """The same with the radio's rain fade by P.530-17 or P.618-13."""
        return self._needed_radio_db(self.itu_fades) if self.itu_fades else None

    @figure("Mean throughput")
    def mean_throughput_gbps(self) -> float:
        """Over the year, with an ideal switch or with both branches in parallel."""
        return self.throughput.mean_gbps

    @figure("Data a day")
    def daily_volume_tb(self) -> float:
        """At the mean throughput for 24 hours. A satellite in a low orbit gives it only while in view."""
        return TB_A_DAY_PER_GBPS * self.mean_throughput_gbps

    @figure("Optical attenuation", log=True)
    def optical_attenuation_db(self) -> Array:
        """The loss to all weather that is exceeded for each of the target's shares of the time."""
        return self._levels_db("optical")

    @figure("Radio attenuation", log=True)
    def radio_attenuation_db(self) -> Array:
        """The same for the radio."""
        return self._levels_db("radio")

    @figure("Optical margin")
    def optical_margin_db(self) -> float:
        """What the optical branch has for the weather, as given or from its budget."""
        optical = self.scenario.optical
        return self.budgets.optical.margin_db if optical.budgeted else optical.margin_db

    @figure("Radio margin")
    def radio_margin_db(self) -> float:
        """What the radio's most robust mode has for the weather, as given or from its budget."""
        radio = self.scenario.radio
        return self.budgets.radio.margin_db if radio.budgeted else radio.margin_db

    @figure("Radio loss to gases", log=True, slow=True)
    def gas_loss_db(self) -> float:
        """Oxygen and water vapour in a standard atmosphere. A given radio margin must already allow for it."""
        return self.budgets.gas_loss_db

    @figure("β in use", log=True)
    def dynamic_per_s(self) -> float | None:
        """The dynamic parameter of the rain fade in a synthetic series: as given, or from that of rain at a point."""
        return None if self.scenario.measured else dynamic_per_s(self.scenario, self.weather)

    @figure("Switches")
    def switch_count(self) -> int | None:
        """In either direction, over the whole record or series. Without a hold time it depends on the time step."""
        return self.switch.count if self.switch else None

    @figure("Availability with the switch", show=wording.availability)
    def switched_availability_pct(self) -> float | None:
        """The availability, less the share of the record or series that holding and switching delays lose."""
        if not self.switch:
            return None
        lost_pct = self._ideal_switch.availability_pct - self.switch.availability_pct
        return max(self.availability_pct - max(lost_pct, 0), 0)

    @figure("Throughput with the switch")
    def switched_throughput_gbps(self) -> float | None:
        """An ideal switch's mean throughput, times the share that this switch keeps of it in the record or series."""
        if not (self.switch and self.timeline):
            return None
        rates = self.scenario.optical.rate_gbps, self.modes.rate(self.radio_margin_db - self.timeline.radio_db)
        kept, ideal = self.switch.throughput_gbps(*rates), self._ideal_switch.throughput_gbps(*rates)
        return self._throughput(parallel=False).mean_gbps * (kept / ideal if ideal else 1)

    @lazy
    def _ideal_switch(self) -> Switch:
        assert self.switch
        return replace(self.switch, hysteresis_db=0, hold_s=0, delay_s=0)

    @figure("Weather from")
    def weather_source(self) -> str:
        """Which of the scenario's weather was used."""
        return ", ".join(self.weather.climate.sources)

    @property
    def satellite_sets(self) -> bool:
        return self.scenario.link.slant and self.scenario.link.orbit_km < _LOWEST_GEOSTATIONARY_KM

    def to_text(self, key: str) -> str:
        return super().to_text(key) + " while in view" * (key == "daily_volume_tb" and self.satellite_sets)

    def headline(self) -> Sequence[str]:
        second = "itu_required_radio_margin_db" if self.itu_fades else "radio_outage_probability"
        return (
            "availability_pct",
            "optical_outage_probability",
            "required_radio_margin_db",
            second,
            "mean_throughput_gbps",
        )
