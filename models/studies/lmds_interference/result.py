"""The figures of an interference study."""

import math
from collections.abc import Sequence

import numpy as np

from ... import wording
from ...numerics import DB_PER_E_FOLD, Array, lazy
from ...schema import figure
from ...systems.cells.exposure import HIGHEST_CIR_DB, linear
from ...systems.cells.rain.penalty import RainTarget, standard_cinr_db
from ...systems.cells.upstream.in_network import NetworkUpstream
from ..tables.weather.radio_rain import RainMargins
from .maps import share_pct
from .model import MAP_PIXELS, SAMPLE_PIXELS, NetworkModel


def finite_db(level_db: float) -> float | None:
    """A CIR, or None if nothing interferes."""
    return float(level_db) if level_db < HIGHEST_CIR_DB - 1 else None


def _time(percent: float) -> str:
    return f"{wording.significant(percent, 2 if percent > 1e-4 else 1)} %" if percent > 1e-7 else "negligible"


class InterferenceResult(NetworkModel):
    @lazy
    def margins(self) -> RainMargins:
        """What the terminal's own path needs for the noise outage allowed. Upstream has no budget to set against it."""
        s, vertical = self.scenario, bool(self.links.served_vertically(self.here)[0])
        fade = s.rain.on_path(s.site, float(self.link.wanted_km[0]), s.link.frequency_ghz, s.tilts_deg[vertical])
        margin_db = self.budget_margin_db
        return RainMargins(fade, math.inf if margin_db is None else margin_db, s.target.noise_outage_pct)

    @property
    def noise_short_db(self) -> float:
        """How much the budget lacks for its rain, by the chosen method or by ITU-R."""
        return self.margins.strictest_db - self.margins.margin_db

    @property
    def meets_target(self) -> bool:
        if not self.served or self.noise_short_db > 0:
            return False
        levels = (getattr(self, key) for key in ("cir_clear_db", "cir_rain_db"))  # the second is slower
        return all(level_db is None or level_db >= self.scenario.target.cir_db for level_db in levels)

    @figure("CIR, clear sky")
    def cir_clear_db(self) -> float | None:
        """The carrier-to-interference ratio of the terminal's link in dry weather."""
        return finite_db(self.link.clear_cir_db[0]) if self.served else None

    @figure("CIR in rain")
    def cir_rain_db(self) -> float | None:
        """The CIR held for all but the target's share of the year, not counting the time lost to noise."""
        return None if self.cir_clear_db is None else self.in_rain.held_db(self.scenario.target.exceedance_pct / 100)

    @figure("Rain penalty")
    def rain_penalty_db(self) -> float | None:
        """The clear-sky CIR less that in rain."""
        return None if self.cir_clear_db is None or self.cir_rain_db is None else self.cir_clear_db - self.cir_rain_db

    @figure("Below target in rain", log=True, show=_time)
    def interference_pct(self) -> float | None:
        """The share of the year with rain on the path, the link up, and the CIR below its target."""
        return float(100 * self.in_rain.outage(self.scenario.target.cir_db)) if self.served else None

    @figure("Fade margin")
    def fade_margin_db(self) -> float | None:
        """The rain attenuation at which noise takes the link down, without power control or wet antennas."""
        outage_pct = self.scenario.target.noise_outage_pct
        return self.links.margin_db(self.marker, self.rains, outage_pct) if self.served else None

    @figure("Margin in the budget", show=wording.at_most_db)
    def budget_margin_db(self) -> float | None:
        """The terminal's clear-sky Es/N0 over the most robust mode's threshold, downstream."""
        return None if (snr_db := self._snr_db) is None else snr_db - self.scenario.modem.modes[0].threshold_db

    @figure("Needed by the model", show=wording.needed_db)
    def required_margin_db(self) -> float | None:
        """The margin that the terminal's path needs for the noise outage allowed, with wet antennas."""
        return self.margins.model_db if self.served else None

    @figure("Needed by ITU-R", show=wording.needed_db)
    def itu_required_margin_db(self) -> float | None:
        """The same by ITU-R P.530-17, for a noise outage from 0.001 % to 1 %."""
        return self.margins.itu_db if self.served else None

    @figure("Worst in the area")
    def sector_min_cir_db(self) -> float | None:
        """The lowest clear-sky CIR on the map."""
        return finite_db(self._area_cir_db.min(initial=HIGHEST_CIR_DB))

    @figure("Median over the area")
    def sector_median_cir_db(self) -> float | None:
        """The clear-sky CIR that half of the map exceeds."""
        return finite_db(float(np.median(self._area_cir_db))) if len(self._area_cir_db) else None

    @figure("Area on target")
    def clear_coverage_pct(self) -> float:
        """The share of the map with the target CIR in clear sky."""
        return share_pct(self.sample.clear_cir_db() >= self.scenario.target.cir_db)

    @figure("Area on target in rain", slow=True)
    def rain_area_pct(self) -> float:
        """The share of the map whose CIR in rain meets the target."""
        target = self.scenario.target
        penalty_db = self.maps.clear_cir_db() - self.maps.rain_cir_db(self.rains, target.in_rain)
        if not self.layout:  # each sample point is the middle of a block of the map's pixels
            penalty_db = penalty_db.reshape(SAMPLE_PIXELS, MAP_PIXELS // SAMPLE_PIXELS, SAMPLE_PIXELS, -1).mean(
                axis=(1, 3)
            )
        return share_pct(self.sample.clear_cir_db() - penalty_db.ravel() >= target.cir_db)

    @figure("Area in sight")
    def los_coverage_pct(self) -> float | None:
        """The share of the map from which a terminal sees some mast over the terrain, if that is known."""
        shadows = self.layout.network.shadows if self.layout else None
        return share_pct(shadows.sees_any(self.maps.area.places)) if shadows else None

    @figure("CIR in the worst slot")
    def worst_slot_cir_db(self) -> float | None:
        """Upstream in your own network, in clear sky, while the worst-placed terminal of another sector sends."""
        if not (isinstance(self.links, NetworkUpstream) and self.served):
            return None
        return finite_db(self.links.worst_slot_cir_db(self.marker))

    @figure("Strongest interferer")
    def strongest_interferer(self) -> str | None:
        """The largest source of interference at the terminal in clear sky."""
        return self.interferers[0].name if self.interferers else None

    @property
    def _snr_db(self) -> float | None:
        return float(self.here.snr_db(self.radio)[0]) if self.served and not self.scenario.upstream else None

    @figure("CINR, clear sky")
    def cinr_clear_db(self) -> float | None:
        """Carrier over interference plus noise at the terminal, downstream."""
        if (snr_db := self._snr_db) is None:
            return None
        return float(-DB_PER_E_FOLD * np.logaddexp(-self.link.clear_cir_db[0] / DB_PER_E_FOLD, -snr_db / DB_PER_E_FOLD))

    @figure("CINR in rain", slow=True)
    def cinr_rain_db(self) -> float | None:
        """The CINR held for all but the target's share of the year, with every fade counted."""
        if (snr_db := self._snr_db) is None:
            return None
        exceedance_pct, wet_db = self.scenario.target.exceedance_pct, float(self.here.snr_db(self.radio_in(True))[0])
        rained = self.links.in_rain(self.marker, self.rains, RainTarget(exceedance_pct, None), wet_db)
        held_db = min(rained.held_db(exceedance_pct / 100), snr_db)
        if self.scenario.rain.method != "itu":
            return held_db
        fade_db = self.links.margin_db(self.marker, self.rains, exceedance_pct)
        return min(held_db, float(standard_cinr_db(linear(-self.link.clear_cir_db[0]), wet_db, fade_db)))

    @figure("Area by mode")
    def mode_area_pct(self) -> Array | None:
        """The share of the map on which each mode is the best usable one in clear sky, the most robust first."""
        return None if self.scenario.upstream else self.service(rain=False)[0][1:]

    @figure("Mean throughput")
    def area_throughput_mbps(self) -> float | None:
        """What one channel carries in clear sky, averaged over the map."""
        return None if self.scenario.upstream else self.service(rain=False)[1]

    @figure("Noise-limited area")
    def noise_limited_pct(self) -> float | None:
        """The share of the map where noise exceeds interference in clear sky. Only there does more power help much."""
        return None if self.scenario.upstream else share_pct(self.sample.noise_limited(self.radio))

    def headline(self) -> Sequence[str]:
        return ["cir_clear_db", "cir_rain_db", "interference_pct", "clear_coverage_pct", "sector_min_cir_db"]
