"""The curves behind the charts of a hybrid link. Shares of the time are in percent."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...climate.site_climate import cities
from ...climate.weather_scores import cloud_step_correlation
from ...numerics import Array, lazy, runs
from ...propagation.cloud.extinction import CLOUD_TYPES
from ...stats.exceedance import Empirical
from ...systems.hybrid.switching import crossings_per_s
from ...systems.joint_fades import ALWAYS_OUT, BRANCHES, Branch
from .result import HybridResult

HOLD_TIMES_S = (0, 10, 30, 60, 120, 300, 600, 900, 1200, 1800, 2700, 3600)
COMPARED_CITIES = ("Paris", "Lyon", "Marseille", "Athens", "Tokyo")


def _move_to(name: str) -> dict[str, Any]:
    place = {key: getattr(cities()[name], key) for key in ("latitude_deg", "longitude_deg", "altitude_m")}
    return {"site": place, "rain.source": "site", "cloud.source": "site"}


@dataclass(frozen=True)
class Family:
    """The scenario with one thing changed at a time. `own` names the member that is the scenario itself."""

    by: str
    members: dict[str, "Curves"]
    own: str | None


class Curves:
    def __init__(self, result: HybridResult) -> None:
        self.result, self.scenario = result, result.scenario

    @lazy
    def floor_pct(self) -> float:
        """The rarest event worth showing: well below the target's outage, and below the link's own."""
        allowed = 100 * self.result.allowed_outage
        floor = max(min(allowed / 10, 100 * self.result.outage_probability / 3 or allowed), allowed / 1000)
        return min(floor, min(self.scenario.target.exceedance_pct) / 2)

    def levels_db(self, *branches: Branch) -> Array:
        """Attenuations that cover these branches' curves down to the floor, and their margins."""
        result, count = self.result, 300 if self.scenario.measured else 70
        margins = [db for branch in branches if (db := result.margin_db(branch)) > 0]
        deepest = [float(result.fades.of(branch).level(self.floor_pct / 100)) for branch in branches]
        lowest = min(1 if branches == ("optical",) else 0.1, max(min(margins, default=1) / 2, 1e-3))
        return np.union1d(np.geomspace(lowest, 1.3 * max(*deepest, *margins, 10 * lowest), count), margins)

    def exceeded_pct(self, branch: Branch, levels_db: Array) -> Array:
        return 100 * self.result.fades.of(branch).exceedance(levels_db)

    def by_cause_pct(self, branch: Branch, levels_db: Array) -> dict[str, Array]:
        return {cause: 100 * one.exceedance(levels_db) for cause, one in self.result.fades.by_cause(branch).items()}

    def against_radio_margin(self) -> tuple[Array, Array, Array]:
        """Radio margins, and the time that both branches and that the radio alone would be out."""
        result = self.result
        needed = (result.required_radio_margin_db, result.itu_required_radio_margin_db or 0)
        top = min(1.3 * max(result.radio_margin_db, *filter(np.isfinite, needed), 1), 300)
        margins = np.linspace(0, max(top, 1.1 * result.radio_margin_db), 300 if self.scenario.measured else 70)
        both = result.fades.both_out(result.optical_margin_db, self._at_rate(margins))
        return margins, 100 * both, self.exceeded_pct("radio", self._at_rate(margins))

    def _at_rate(self, radio_db: Array) -> Array:
        """What these radio margins leave at the committed rate."""
        return np.asarray(np.maximum(radio_db - self.result.committed_extra_db, ALWAYS_OUT))

    def by_standard_pct(self, radio_db: Array) -> Array | None:
        """The joint outage at these radio margins by the ITU-R's method, if that is not the chosen one."""
        result, fades = self.result, self.result.itu_fades
        if fades is None or fades is result.fades:
            return None
        return 100 * fades.both_out(result.optical_margin_db, self._at_rate(radio_db))

    def interval_pct(self, radio_db: Array) -> Array | None:
        """The least and the most joint outage that the 80 % interval holds, at these radio margins."""
        result, optical_db, margins = self.result, self.result.optical_margin_db, self._at_rate(radio_db)
        if result.interval is None:
            return None
        if bounds := result.weather.climate.bounds:
            ends = (replace(result.weather, climate=climate).fades for climate in bounds)
            return np.array([100 * fades.both_out(optical_db, margins) for fades in ends])
        return np.transpose(100 * np.array([result.weather.interval(optical_db, margin) for margin in margins]))

    def over_both_margins(self) -> tuple[Array, Array, Array]:
        """Optical margins, radio margins, and the joint outage with a row for each radio margin."""
        result = self.result
        optical = np.linspace(0, max(2 * result.optical_margin_db, 60), 31)
        radio = np.linspace(
            0, max(1.5 * result.radio_margin_db, min(1.3 * result.required_radio_margin_db, 150), 1), 31
        )
        return optical, radio, 100 * result.fades.both_out(optical, self._at_rate(radio)[:, None])

    def against_path(self) -> tuple[Array, Array]:
        """Ranges or elevations, and rows of the time that the optical branch, the radio and both are out."""
        link = self.scenario.link
        if link.slant:
            key, values = "link.elevation_deg", np.union1d(np.linspace(5, 90, 18), link.elevation_deg)
        else:
            key, values = "link.range_km", np.unique((link.range_km * np.geomspace(1 / 5, 5, 25)).clip(1e-3, 100))
        return values, 100 * np.array([self.result.with_changes({key: value}).outages for value in values]).T

    def states_pct(self) -> dict[str, float]:
        optical, radio, both = self.result.outages
        shares = (max(1 - optical - radio + both, 0), radio - both, optical - both, both)
        names = ("Both up", "Optical only", "Radio only", "Neither")
        return {name: 100 * share for name, share in zip(names, shares, strict=True)}

    def family(self, by: str) -> Family:
        """By frequency, path (range or elevation), site, cloud type or cloud thickness."""
        s = self.scenario
        if by == "frequency":
            usual = (10, 20, 40) if s.link.frequency_ghz < 35 else (20, 40, 60, 80)
            return self._numbered("frequency", "link.frequency_ghz", usual, " GHz")
        if by == "path" and s.link.slant:
            return self._numbered("elevation", "link.elevation_deg", (20, 40, 60), "°")
        if by == "path":
            return self._numbered("range", "link.range_km", (0.5, 1, 2, 4), " km")
        if by == "thickness":
            thick = {f"{km:g} km": {"cloud.extinction": "empirical", "cloud.thickness_km": km} for km in (0.1, 0.6, 3)}
            return self._family("thickness, on the empirical law", thick, None)
        if by == "type":
            types = {name.title(): {"cloud.type": name, "cloud.thickness_km": None} for name in (*CLOUD_TYPES, "mixed")}
            return self._family("cloud type", types, None if s.cloud.thickness_km else s.cloud.type.title())
        sites = {"This link": {}, **{name: _move_to(name) for name in COMPARED_CITIES}}
        whole = s.link.slant or self.result.weather.climate.site_fog
        return self._family("site" if whole else "the site's rain", sites, "This link")

    def _numbered(self, by: str, key: str, usual: tuple[float, ...], unit: str) -> Family:
        own = self.scenario.get(key)
        members = {f"{value:.4g}{unit}": {key: value} for value in sorted({*usual, own})}
        return self._family(by, members, f"{own:.4g}{unit}")

    def _family(self, by: str, changes: dict[str, dict[str, Any]], own: str | None) -> Family:
        return Family(by, {name: Curves(self.result.with_changes(change)) for name, change in changes.items()}, own)

    def series_exceeded_pct(self, levels_db: Array) -> dict[Branch, Array]:
        """What the synthetic series gives, to set beside the formula."""
        series = self.result.timeline
        assert series
        columns = (series.optical_db, series.radio_db)
        return {branch: 100 * Empirical(db).exceedance(levels_db) for branch, db in zip(BRANCHES, columns, strict=True)}

    def droplets_pct(self) -> tuple[Array, Array, Array | None]:
        """Cloud water and the time above it, or visibility and the time below it; then the same in the series."""
        weather, series, levels = self.result.weather, self.result.timeline, np.geomspace(0.01, 10, 120)
        sign = 1 if self.scenario.link.slant else -1
        if self.scenario.measured:
            if classes := weather.climate.classes:
                return levels, 100 * classes.share_below(levels), None
            seen = weather.seen.water_kg_m2 if sign > 0 else weather.seen.visibility_km
            return levels, 100 * Empirical(sign * seen, weather.seen.share).exceedance(sign * levels), None
        assert series
        in_series = Empirical(sign * series.droplets).exceedance(sign * levels)
        return levels, 100 * weather.droplets.exceedance(levels**sign), 100 * in_series

    def event(self, cause: str) -> slice | None:
        """The samples round the heaviest rain, or the thickest cloud or fog; None if there is none."""
        series = self.result.timeline
        assert series
        droplets = series.droplets if self.scenario.link.slant else 1 / series.droplets
        strength = series.radio_rain_db if cause == "rain" else droplets
        if not strength[peak := int(strength.argmax())] > 0:
            return None
        starts, ends = runs(strength > strength[peak] / 20)
        which = max(int(np.searchsorted(starts, peak, "right")) - 1, 0)
        start, end = int(starts[which]), int(ends[which])
        room = max((end - start) // 2, 12, int(1800 / series.step_s))
        return slice(max(start - room, 0), min(end + room, len(strength)))

    @lazy
    def against_hold_time(self) -> tuple[Array, dict[str, tuple[Array, Array]]]:
        """Hold times, and by hysteresis the switches a day and the share of the time on the optical branch."""
        switch, series = self.result.switch, self.result.timeline
        assert switch and series
        holds_s = np.union1d(np.array(HOLD_TIMES_S) * (12 if series.step_s > 900 else 1), switch.hold_s)
        curves = {}
        for hysteresis_db in sorted({0.0, switch.hysteresis_db}):
            tried = (replace(switch, hysteresis_db=hysteresis_db, hold_s=hold_s) for hold_s in holds_s)
            counts, shares = np.array([(one.count, one.optical_share_pct) for one in tried]).T
            curves[f"Hysteresis {hysteresis_db:g} dB"] = (counts * 86_400 / switch.clock.total_s, shares)
        return holds_s, curves

    def unheld_switches_a_day(self) -> float | None:
        """The long-run count with no hold time, from theory, where cloud is what stops the optical branch."""
        if self.scenario.measured or not self.scenario.link.slant or not self.result.weather.droplets.occurs:
            return None
        step_s = self.scenario.series.step_s
        return 86_400 * crossings_per_s(self.result.optical_outage_probability, cloud_step_correlation(step_s), step_s)
