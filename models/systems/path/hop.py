"""One hop's whole calculation: sight, masts, and how often a radio, a laser or both carry each rate.

Everything is computed on first use, so asking only whether a hop is clear reads no climate map.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...climate.weather import Weather
from ...geo.path import Path
from ...geo.terrain.bulge import RADIO_K_FACTOR
from ...geo.terrain.track import Track
from ...link.budget import Budget
from ...link.sun_transit import SunTransits, sun_transits
from ...numerics import HOURS_PER_YEAR, Array, lazy
from ..hybrid.path_weather import PathWeather
from ..joint_fades import ALWAYS_OUT
from .climate import HopClimate
from .masts import Masts
from .radio_hop import RadioHop
from .reflection import Reflection, reflection
from .sightline import Rule, Sightline
from .terminals import Lasers, Radios

_NO_RADIO = 1.0, (1e-6, 1.0)
"""The frequency and rain law of a branch that is never asked about."""


@dataclass(frozen=True)
class Outage:
    """Per cent of the year, by the weather that decides it. A hop that is never up has it all under `other_pct`."""

    rain_pct: float = 0.0
    """The radio's rain fades, or those of them in which a laser beside it is out too."""
    fog_pct: float = 0.0
    """All the outage of a laser that has no radio to fall back on."""
    other_pct: float = 0.0
    """Multipath."""

    @property
    def total_pct(self) -> float:
        return min(self.rain_pct + self.fog_pct + self.other_pct, 100.0)

    @property
    def availability_pct(self) -> float:
        return 100 - self.total_pct

    @property
    def downtime_h(self) -> float:
        return self.total_pct / 100 * HOURS_PER_YEAR

    @property
    def shares(self) -> tuple[float, float, float]:
        """Of the year, from 0 to 1: to rain, fog and the rest."""
        return self.rain_pct / 100, self.fog_pct / 100, self.other_pct / 100


NEVER_UP = Outage(other_pct=100.0)


@dataclass(frozen=True, eq=False)
class Hop:
    track: Track
    line: Sightline
    climate: HopClimate
    radios: Radios | None = None
    lasers: Lasers | None = None
    radio_k_factor: float = RADIO_K_FACTOR
    mirror_m: float | None = None
    """The altitude of a level reflecting surface, such as the sea."""

    def with_masts(self, height_a_m: float, height_b_m: float) -> Self:
        return replace(self, line=replace(self.line, height_a_m=height_a_m, height_b_m=height_b_m))

    def in_weather(self, weather: Weather) -> Self:
        return replace(self, climate=replace(self.climate, weather=weather))

    @lazy
    def without_radio(self) -> Self:
        return replace(self, radios=None) if self.radios else self

    @lazy
    def without_laser(self) -> Self:
        return replace(self, lasers=None) if self.lasers else self

    @property
    def k_factor(self) -> float:
        """For sight and pointing: the laser's if it is alone."""
        return self.lasers.k_factor if self.lasers and not self.radios else self.radio_k_factor

    @lazy
    def in_sight(self) -> bool:
        return self.line.in_sight(self.k_factor)

    def rules_for(self, length_km: float) -> list[Rule]:
        """The clearance rules of this equipment on a hop of any length; with none, bare line of sight."""
        radio = self.radios.rules(length_km, self.radio_k_factor) if self.radios else ()
        return [*radio, *([self.lasers.rule] if self.lasers else [])] or [Rule(self.k_factor)]

    @lazy
    def clear(self) -> bool:
        """Whether every rule is met."""
        return self.in_sight and self.line.meets(*self.rules_for(self.track.length_km))

    @lazy
    def masts(self) -> Masts:
        return Masts.needed(self.line, self.rules_for(self.track.length_km))

    @lazy
    def reflection(self) -> Reflection | None:
        return reflection(self.line, self.radio_k_factor, self.mirror_m) if self.radios else None

    @lazy
    def radio(self) -> RadioHop | None:
        return RadioHop(self.radios, self.line, self.radio_k_factor, self.climate) if self.radios else None

    @lazy
    def laser_clearance_m(self) -> float | None:
        """The least room beside the light that reaches the lens. Below zero the laser is blocked."""
        return self.line.spare_m(self.lasers.rule) + self.lasers.clearance_m if self.lasers else None

    @lazy
    def laser_budget(self) -> Budget | None:
        return self.lasers.budget.itemised(self.line.slant_km) if self.lasers else None

    @lazy
    def laser_weather(self) -> PathWeather:
        assert self.lasers
        ghz, law = (self.radio.radios.frequency_ghz, self.radio.rain_law) if self.radio else _NO_RADIO
        path, climate = Path(self.climate.place, self.line.slant_km), self.climate
        laws, wet_db = self.lasers.laws, self.radios.wet_antenna_db if self.radios else 0.0
        return PathWeather(path, climate.weather, laws, ghz, law, climate.fog_temperature_c, wet_antenna_db=wet_db)

    @lazy
    def laser_works(self) -> bool:
        """In clear air."""
        return bool(self.laser_budget and self.laser_budget.margin_db > 0 and (self.laser_clearance_m or 0) >= 0)

    @lazy
    def laser_down_pct(self) -> float:
        """100 without a laser that works."""
        if not (self.laser_budget and self.laser_works):
            return 100.0
        return 100 * float(self.laser_weather.fades.both_out(self.laser_budget.margin_db, ALWAYS_OUT))

    @lazy
    def sun(self) -> tuple[SunTransits, SunTransits] | None:
        """In the laser's receiver at A, and at B."""
        if not self.lasers:
            return None
        track, view_mrad = self.track, self.lasers.field_of_view_mrad
        up_a, up_b = self.line.elevations_deg(self.lasers.k_factor)
        return (
            sun_transits(*track.a.position, track.azimuth_a_deg, up_a, view_mrad),
            sun_transits(*track.b.position, track.azimuth_b_deg, up_b, view_mrad),
        )

    @property
    def rates_gbps(self) -> Sequence[float]:
        """Each that the equipment has, rising."""
        radio = self.radios.modes.rates.tolist() if self.radios else []
        return sorted({float(f"{rate:.9g}") for rate in radio + ([self.lasers.rate_gbps] if self.lasers else [])})

    def laser_carries(self, rate_gbps: float | None) -> bool:
        return bool(self.lasers and self.lasers.rate_gbps >= (rate_gbps or 0) * (1 - 1e-9))

    def laser_outage(self, rate_gbps: float | None = None) -> Outage:
        """Of the laser alone."""
        return Outage(fog_pct=self.laser_down_pct) if self.laser_carries(rate_gbps) and self.laser_works else NEVER_UP

    def radio_outage(self, rate_gbps: float | None = None) -> Outage:
        """Of the radio alone."""
        radio = self.radio
        if not radio or (mode := radio.mode_for(rate_gbps)) is None or radio.mode_margins_db[mode] <= 0:
            return NEVER_UP
        return Outage(float(radio.mode_rain_pct[mode]), other_pct=float(radio.mode_multipath_pct[mode]))

    def outage(self, rate_gbps: float | None = None) -> Outage:
        """The time in which no mode or branch carries this rate, or any rate if none is given.

        The radio's figures stay the ITU's. Of its rain outage, the pair keeps the share in which the same weather
        takes the laser too; so it is never worse than either branch.
        """
        laser, radio = self.laser_outage(rate_gbps), self.radio_outage(rate_gbps)
        if NEVER_UP in (laser, radio):
            return radio if laser == NEVER_UP else laser
        both = replace(radio, rain_pct=self._rain_share(rate_gbps) * radio.rain_pct)
        return both if both.total_pct <= laser.total_pct else laser

    def rate_held_gbps(self, allowed_pct: float) -> float:
        """The highest that is down no longer than this; 0 if none is."""
        held = (rate for rate in reversed(self.rates_gbps) if self.outage(rate).total_pct <= allowed_pct + 1e-11)
        return next(held, 0.0)

    @lazy
    def _rain_shares(self) -> dict[int, float]:
        return {}

    def _rain_share(self, rate_gbps: float | None) -> float:
        """The chance that the laser is out, given that the weather has taken the radio's mode for this rate."""
        assert self.radio and self.laser_budget
        mode = self.radio.mode_for(rate_gbps) or 0
        if mode not in self._rain_shares:
            margin_db = self.radio.mode_margins_db[mode]
            radio, both = self.laser_weather.fades.both_out([ALWAYS_OUT, self.laser_budget.margin_db], margin_db)
            self._rain_shares[mode] = min(float(both / radio), 1.0) if radio > 0 else 1.0
        return self._rain_shares[mode]

    @lazy
    def throughput_gbps(self) -> float:
        """The year's mean. The laser carries the traffic while it is up, and the radio while only it is."""
        by_laser = self.lasers.rate_gbps * (1 - self.laser_down_pct / 100) if self.lasers else 0.0
        if not self.radio or (radio_up_pct := self.radio_outage().availability_pct) <= 0:
            return by_laser
        return by_laser + self.radio.throughput_gbps * (self.laser_down_pct - self.outage().total_pct) / radio_up_pct

    def interval_pct(self, rate_gbps: float | None = None) -> tuple[float, float] | None:
        """The 80 % interval of the outage that comes of not knowing the fog; None if the fog plays no part in it."""
        if self.laser_outage(rate_gbps) == NEVER_UP or not self.laser_budget:
            return None
        if bounds := self.climate.weather.bounds:
            low, high = (self.in_weather(weather).outage(rate_gbps).total_pct for weather in bounds)
            return low, high
        alone = self.radio_outage(rate_gbps) == NEVER_UP
        shares = self.laser_weather.interval(self.laser_budget.margin_db, ALWAYS_OUT) if alone else None
        return shares and (100 * shares[0], 100 * shares[1])

    @lazy
    def laser_monthly_pct(self) -> Array | None:
        """Its outage in each calendar month; None if the weather has no months, and nan for one never observed."""
        if not (self.laser_budget and self.laser_works):
            return None
        return self.laser_weather.monthly_outage_pct(self.laser_budget.margin_db, ALWAYS_OUT)

    def worst_month_pct(self, rate_gbps: float | None = None) -> float | None:
        """The outage in the worst month. None for a laser alone in weather that has no months."""
        laser, monthly = self.laser_outage(rate_gbps) != NEVER_UP, self.laser_monthly_pct
        by_laser = (None if monthly is None else float(np.nanmax(monthly))) if laser else 100.0
        if not self.radio or self.radio_outage(rate_gbps) == NEVER_UP:
            return by_laser
        share = self._rain_share(rate_gbps) if laser else 1.0
        by_radio = self.radio.worst_month_pct(self.radio.mode_for(rate_gbps) or 0, share)
        return by_radio if by_laser is None else min(by_radio, by_laser)
