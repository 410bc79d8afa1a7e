"""The figures of a cell's coverage."""

from collections.abc import Sequence

import numpy as np

from ... import wording
from ...numerics import Array, lazy
from ...propagation.radio.impairments import rain_xpd_db
from ...schema import figure
from ...systems.cells.coverage import service as coverage
from ...systems.cells.coverage.service import Service
from ..tables.weather.radio_rain import RainMargins
from .model import CellModel

_EIGHTH_TURN = np.exp(1j * np.linspace(0, np.pi / 4, 10))
"""The rest of a cell mirrors these directions."""


def _rate(mbps: float) -> str:
    return wording.with_unit(mbps / 1000, "Gbit/s") if mbps >= 1000 else wording.with_unit(mbps, "Mbit/s")


class CoverageResult(CellModel):
    @lazy
    def margins(self) -> RainMargins:
        """Of the subscriber examined, on the most robust mode."""
        return RainMargins(self.service.rain_on(self.range_km), self.fade_margin_db, 100 * self.probability)

    @lazy
    def standard(self) -> Service | None:
        """The service by ITU-R P.530, for the targets that it covers."""
        return self.service.by("itu") if self.margins.fade.covers(100 * self.probability) else None

    @property
    def judges(self) -> list[Service]:
        """The chosen method, and the ITU-R's if that is another. Advice must satisfy both."""
        return [self.service, *([self.standard] if self.standard and self.service.method != "itu" else [])]

    @lazy
    def edge_snrs_db(self) -> list[float]:
        """By each of the `judges`, the Es/N0 that the worst place on the cell's edge holds in the target's rain."""
        edge = self.scenario.cell.edge(_EIGHTH_TURN)
        horns_db = self.scenario.transmitter.sector_db(edge)
        return [float((each.held_snr_db(abs(edge), self.probability) + horns_db).min()) for each in self.judges]

    @lazy
    def spares_db(self) -> list[float]:
        """By each of the `judges`, the least to spare at the committed rate: on the edge or for anyone inside."""
        listed, spares_db = self.subscribers, []
        for service, held_db in zip(self.judges, self.edge_snrs_db, strict=True):
            edge_db = held_db - self.committed_threshold_db
            spares_db.append(float(listed.spare_db(service)[listed.inside].min(initial=edge_db)) if listed else edge_db)
        return spares_db

    @property
    def meets_target(self) -> bool:
        return min(self.spares_db) >= 0

    @figure("Largest radius", show=wording.reach)
    def max_radius_km(self) -> float:
        """The largest cell whose farthest subscriber meets the target on the most robust mode."""
        return self.max_range_km / self.scenario.cell.corner

    @figure("Area on target")
    def rain_coverage_pct(self) -> float:
        """The share of the cell where a subscriber meets the target on the most robust mode."""
        cell = self.scenario.cell
        return 100 * float(coverage.share_within(self.max_range_km / cell.radius_km, cell.shape))

    @lazy
    def committed_reach_km(self) -> float:
        if self.scenario.target.rate_mbps is None:
            return self.max_range_km
        return self.service.reach_km(self.probability, self.committed_threshold_db)

    @figure("Largest radius at the rate", show=wording.reach)
    def committed_radius_km(self) -> float | None:
        """The largest cell whose farthest subscriber gets the committed rate for the target's share of the year."""
        return self.committed_reach_km / self.scenario.cell.corner if self.scenario.target.rate_mbps else None

    @figure("Area at the rate")
    def committed_coverage_pct(self) -> float | None:
        """The share of the cell where a subscriber gets the committed rate for the target's share of the year."""
        cell = self.scenario.cell
        share = coverage.share_within(self.committed_reach_km / cell.radius_km, cell.shape)
        return 100 * float(share) if self.scenario.target.rate_mbps else None

    @figure("Largest radius by ITU-R", show=wording.reach)
    def itu_radius_km(self) -> float | None:
        """With the rain fade of ITU-R P.530-17, at the committed rate if one is set. For 99 % to 99.999 %."""
        if self.standard is None:
            return None
        return self.standard.reach_km(self.probability, self.committed_threshold_db) / self.scenario.cell.corner

    @figure("Area in sight")
    def los_coverage_pct(self) -> float:
        """The share of the cell, not of time, that sees the mast: over the terrain if known, else over the roofs."""
        return 100 * self.share_in_sight(*self.heights_m)

    @figure("Sight is taken from")
    def los_source(self) -> str:
        """The terrain, or the statistics of buildings (ITU-R P.1410). The two are not combined."""
        return "terrain" if self.hills else "buildings"

    @figure("In sight over the roofs")
    def roof_coverage_pct(self) -> float | None:
        """Beside the terrain's figure, the share by the statistics of buildings on flat ground (ITU-R P.1410)."""
        return 100 * self.town.coverage(self.scenario.cell.radius_km, *self.heights_m) if self.hills else None

    @figure("Subscribers in sight")
    def subscribers_in_sight_pct(self) -> float | None:
        """The share of the listed subscribers whom the terrain does not hide, if it is known."""
        return 100 * float((~self.subscribers.hidden).mean()) if self.subscribers and self.hills else None

    @figure("Subscriber is up", show=wording.availability)
    def availability_pct(self) -> float:
        """The availability of the subscriber examined, at the committed rate if one is set."""
        return 100 - 100 * float(self.service.outage(self.range_km, self.committed_threshold_db))

    @figure("Mean throughput", show=_rate)
    def mean_throughput_mbps(self) -> float:
        """Of one channel to the subscriber examined, over the year."""
        return self.service.radio.symbol_rate_mbaud * self.mean_bits_per_symbol

    @figure("Fade margin")
    def fade_margin_db(self) -> float:
        """Of the subscriber examined, on the most robust mode, with power control."""
        return float(self.service.margin_db(self.range_km))

    @figure("Outage", log=True)
    def outage_pct(self) -> float:
        """The share of the year for which rain exceeds that margin."""
        return 100 * float(self.service.outage(self.range_km))

    @figure("Clear-sky Es/N0")
    def clear_sky_snr_db(self) -> float:
        """At the subscriber examined."""
        return float(self.service.radio.snr_db(self.range_km))

    @figure("Rain fade at the target")
    def rain_attenuation_db(self) -> float:
        """The fade to the subscriber examined that is exceeded as often as the target allows."""
        return float(self.service.fade(self.range_km).level(self.probability))

    @figure("Needed by the model", show=wording.needed_db)
    def required_margin_db(self) -> float:
        """The margin that the subscriber examined needs for the target, by the physical model."""
        return self.margins.model_db

    @figure("Needed by ITU-R", show=wording.needed_db)
    def itu_required_margin_db(self) -> float | None:
        """The same by ITU-R P.530-17, for targets from 99 % to 99.999 %."""
        return self.margins.itu_db

    @figure("XPD in that fade")
    def xpd_db(self) -> float:
        """Cross-polar discrimination. It holds from 8 to 35 GHz, and is indicative above."""
        return float(
            rain_xpd_db(self.service.path_fade_db(self.range_km, self.probability), self.scenario.link.frequency_ghz)
        )

    @figure("Longest link", show=wording.reach)
    def max_range_km(self) -> float:
        """That meets the target on the most robust mode."""
        return self.service.reach_km(self.probability)

    @figure("Longest link by ITU-R", show=wording.reach)
    def itu_max_range_km(self) -> float | None:
        """The same with the rain fade of ITU-R P.530-17, for targets from 99 % to 99.999 %."""
        return self.standard.reach_km(self.probability) if self.standard else None

    @figure("Area served, by ITU-R")
    def itu_coverage_pct(self) -> float:
        """The share of a round cell still served in the area rain that is as rare as the target (ITU-R P.1410)."""
        return self.area_coverage_pct(self.scenario.cell.radius_km, self.probability, self.scenario.rain.area_rate_mm_h)

    def area_coverage_pct(self, radius_km: float, probability: float, rate_mm_h: float | None = None) -> float:
        service = self.service
        if rate_mm_h is None:
            rate_mm_h = float(coverage.area_rate_mm_h(service.climate.distribution.level(probability), radius_km))
        margin_db = float(service.margin_db(radius_km)) - service.wet_antenna_db * (rate_mm_h > 0)
        return 100 * coverage.area_coverage(margin_db, radius_km, rate_mm_h, service.k, service.alpha)

    @figure("Chance of sight", log=True)
    def los_probability(self) -> float:
        """That the subscriber examined sees the mast over the roofs. Real antennas do better, above their own roofs."""
        return self.town.probability(self.range_km, *self.heights_m)

    @figure("Mean bits a symbol")
    def mean_bits_per_symbol(self) -> float:
        """Over the year, after coding."""
        return float(self.service.modes.mean_rate(self.service.mode_outages(self.range_km)))

    @figure("Thresholds")
    def thresholds_db(self) -> Array:
        """The Es/N0 of each useful mode, the most robust first."""
        return self.service.modes.thresholds_db

    @figure("Time in each mode", log=True)
    def mode_time_pct(self) -> Array:
        """In the same order."""
        return 100 * self.service.modes.shares(self.service.mode_outages(self.range_km))[1:]

    @figure("Cell capacity", show=_rate)
    def capacity_mbps(self) -> float:
        """The whole band, as often as it is reused, shared by equal airtime among evenly spread subscribers."""
        cell = self.scenario.cell
        edges = np.linspace(0, cell.corner, 101)
        rates = self.service.throughput_mbps(cell.radius_km * (edges[1:] + edges[:-1]) / 2)
        channels = cell.reuse * cell.band_mhz / self.scenario.link.bandwidth_mhz
        return float(channels * rates @ np.diff(coverage.share_within(edges, cell.shape)))

    @figure("Subscribers on target")
    def subscribers_passing_pct(self) -> float | None:
        """The share of the listed subscribers who meet the target, at the committed rate if one is set."""
        return 100 * float(self.subscribers.passes.mean()) if self.subscribers else None

    @figure("Diversity gain")
    def diversity_gain_db(self) -> float | None:
        """The margin that a second station saves at the target, if both paths had the same margin."""
        return float(self.pair(self.gain_is_stratiform).gain_db(self.probability)) if self.scenario.diversity else None

    @figure("Outage with two stations", log=True)
    def diversity_outage_pct(self) -> float | None:
        """The share of the year with both paths down, each at its own margin. Decide on this figure."""
        return 100 * self._diversity_outages[1] if self.scenario.diversity else None

    @figure("Diversity improvement", log=True, show=lambda times: f"{wording.significant(times)} times")
    def diversity_improvement(self) -> float | None:
        """How many times rarer outages become."""
        if self.scenario.diversity is None:
            return None
        first, both = self._diversity_outages
        return first / both if both > 1e-100 else None

    def headline(self) -> Sequence[str]:
        committed = self.scenario.target.rate_mbps is not None
        radius, area = (
            ("committed_radius_km", "committed_coverage_pct") if committed else ("max_radius_km", "rain_coverage_pct")
        )
        beside = "itu_radius_km" if len(self.judges) > 1 else "mean_throughput_mbps"
        return radius, beside, area, "los_coverage_pct", "availability_pct"
