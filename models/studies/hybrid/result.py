"""The figures of a hybrid optical and radio link."""

from collections.abc import Sequence

import numpy as np

from ... import wording
from ...geo.path import Path
from ...link.modes import Mode, Modes
from ...numerics import HOURS_PER_YEAR, Array, lazy
from ...propagation.cloud.extinction import CLOUD_TYPES
from ...propagation.optical_weather import OPTICAL_RAIN_LAWS
from ...schema import Result, figure
from ...systems.hybrid.path_weather import PathWeather
from ...systems.hybrid.switching import Switch
from ...systems.hybrid.throughput import TB_A_DAY_PER_GBPS, Throughput
from ...systems.joint_fades import ALWAYS_OUT, Branch, Fades
from .budgets import Budgets
from .scenario import HybridScenario
from .timeline import Timeline, timeline_of


def _of_the_time(probability: float) -> str:
    return wording.with_unit(100 * probability, "%")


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
        k, alpha = s.rain.coefficients(link.frequency_ghz, link.polarisation, self.path.elevation_deg)
        thickness_km = cloud.thickness_km or CLOUD_TYPES[cloud.type].typical_thickness_km
        droplets = s.fog.temperature_c, cloud.type, thickness_km if cloud.extinction == "empirical" else None
        return PathWeather(
            self.path, s.resolve_weather(), laws, link.frequency_ghz, (float(k), float(alpha)), *droplets
        )

    @lazy
    def budgets(self) -> Budgets:
        return Budgets(self.scenario, self.path)

    @property
    def fades(self) -> Fades:
        return self.weather.fades

    def margin_db(self, branch: Branch) -> float:
        return self.optical_margin_db if branch == "optical" else self.radio_margin_db

    @property
    def allowed_outage(self) -> float:
        return 1 - self.scenario.target.availability_pct / 100

    @lazy
    def outages(self) -> list[float]:
        """The probabilities that the optical branch, the radio and both are out."""
        return self.fades.outages(self.optical_margin_db, self.radio_margin_db)

    @lazy
    def modes(self) -> Modes:
        """Thresholds count from the radio's sensitivity, and rates are in Gbit/s."""
        faster = self.scenario.modes
        rows = [(0.0, 1.0), *(zip(faster.extra_db, faster.rate_factor, strict=True) if faster else ())]
        return Modes(
            Mode(f"× {factor:g}", extra_db, factor * self.scenario.radio.rate_gbps) for extra_db, factor in rows
        )

    @lazy
    def mode_margins_db(self) -> Array:
        return np.asarray(self.radio_margin_db - self.modes.thresholds_db)

    @lazy
    def mode_outages(self) -> Array:
        """The probability that each mode is out."""
        return self.fades.both_out(ALWAYS_OUT, self.mode_margins_db)

    @lazy
    def throughput(self) -> Throughput:
        s, both_out = self.scenario, self.fades.both_out(self.optical_margin_db, self.mode_margins_db)
        parallel = s.switching.policy == "parallel"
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
        spare_db, radio_up = self.optical_margin_db - timeline.optical_db, timeline.radio_db <= self.radio_margin_db
        return Switch(spare_db, radio_up, timeline.clock, rule.hysteresis_db, rule.hold_s, rule.delay_s)

    def _levels_db(self, branch: Branch) -> Array:
        return self.fades.of(branch).level(np.array(self.scenario.target.exceedance_pct) / 100)

    @figure("Availability", show=wording.availability)
    def availability_pct(self) -> float:
        """The share of the time that at least one branch is up."""
        return 100 * (1 - self.outage_probability)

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

    @figure("Radio margin needed", show=wording.needed_db)
    def required_radio_margin_db(self) -> float:
        """The least radio margin that meets the target beside this optical margin; 0 if that is already enough."""
        return float(self.fades.of("radio", self.optical_margin_db).level(self.allowed_outage))

    @figure("Mean throughput")
    def mean_throughput_gbps(self) -> float:
        """Over the year, with an ideal switch or with both branches in parallel."""
        return self.throughput.mean_gbps

    @figure("Data a day")
    def daily_volume_tb(self) -> float:
        """At the mean throughput."""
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

    @figure("Switches")
    def switch_count(self) -> int | None:
        """In either direction, over the whole record or series. Without a hold time it depends on the time step."""
        return self.switch.count if self.switch else None

    @figure("Availability with the switch", show=wording.availability)
    def switched_availability_pct(self) -> float | None:
        """The share of the record or series in which traffic flows, after the switching delays."""
        return self.switch.availability_pct if self.switch else None

    @figure("Throughput with the switch")
    def switched_throughput_gbps(self) -> float | None:
        """The mean over the record or series, after hysteresis, hold time and delays."""
        if not (self.switch and self.timeline):
            return None
        return self.switch.throughput_gbps(
            self.scenario.optical.rate_gbps, self.modes.rate(self.radio_margin_db - self.timeline.radio_db)
        )

    @figure("Weather from")
    def weather_source(self) -> str:
        """Which of the scenario's weather was used."""
        return ", ".join(self.weather.climate.sources)

    def headline(self) -> Sequence[str]:
        return (
            "availability_pct", "optical_outage_probability", "radio_outage_probability", "required_radio_margin_db",
            "mean_throughput_gbps",
        )  # fmt: skip
