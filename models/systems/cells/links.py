"""The links of a map. Each kind says who interferes at any place; maps, rain and storms then work alike for all."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from ...link.antennas import Pattern
from ...link.radio import Radio
from ...numerics import Array
from .exposure import Exposure, cir_db
from .grid import Grid, site_name
from .network import Network, Reception
from .rain.fades import MOST_PATHS, CirInRain, link_in_rain
from .rain.path_rain import PathRain
from .rain.penalty import RainTarget, node_penalty_db, polar_interpolation, sector_penalty_db

Rains = tuple[PathRain, PathRain]
"""On horizontal and on vertical polarisation."""
Integrate = Callable[[PathRain, Array, Array], Array]
"""Given the starts and ends of paths, their attenuation under a storm, with time as a new first axis."""

STORM_PATHS = 12
_MAP_PATHS = 16
_PLACES_A_BATCH = 2000
_NODES_A_SITE = 1000
_PIXEL_RINGS = 24


@dataclass(frozen=True)
class ClearSky:
    """What a terminal meets at each place. Interference is a share of the carrier."""

    co_polar: Array
    cross_polar: Array
    wanted_km: Array
    serving: Array
    """The sector's number; −1 where none serves."""
    eirp_dbm: Array
    """Of the serving sector towards the place; nan where the radio's own holds."""

    @classmethod
    def of(cls, exposure: Exposure, serving: Array | int = 0, eirp_dbm: Array | float = np.nan) -> Self:
        cross, co = (exposure.ratio.sum(axis=0, where=kind) for kind in (exposure.cross, ~exposure.cross))
        return cls(co, cross, exposure.wanted_km, *(np.broadcast_to(v, len(exposure)) for v in (serving, eirp_dbm)))

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def at(self, chosen: Array) -> Self:
        return type(self)(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def interference(self, part: str = "total") -> Array:
        """The "co", "cross" or "total" interference from other sectors."""
        return np.asarray(self.co_polar * (part != "cross") + self.cross_polar * (part != "co"))

    def snr_db(self, radio: Radio) -> Array:
        return np.asarray(radio.snr_db(self.wanted_km) + np.nan_to_num(self.eirp_dbm - radio.eirp_dbm, neginf=-200))


@dataclass(frozen=True)
class StormFrames:
    cir_db: Array
    """By time, then place."""
    fade_db: Array
    """Of the wanted path."""
    margin_db: Array
    """By place: with a deeper fade the link is lost to noise."""


@dataclass(frozen=True)
class Interferer:
    name: str
    cir_db: float
    """Were it the only one."""
    share_pct: float
    cross: bool
    off_axis_deg: float
    distance_km: float
    place: complex


def counted(exposure: Exposure, part: str, snr_db: Array | None) -> Exposure:
    """One polarisation's interference or both, with noise or without."""
    exposure = exposure if part == "total" else exposure.polarised(part == "cross")
    return exposure if snr_db is None else exposure.with_noise(snr_db)


class Links:
    """Subclasses are hashable, so that maps can be cached."""

    @property
    def floor(self) -> float:
        """Interference from within the sector."""
        return 0.0

    def exposure(self, places: Array) -> Exposure:
        raise NotImplementedError

    def is_vertical(self, places: Array) -> Array:
        raise NotImplementedError

    def served_vertically(self, clear: ClearSky) -> Array:
        """The same, where the serving sectors are known."""
        return self.is_vertical(np.ones(len(clear.serving)))

    def source_name(self, source: int) -> str:
        raise NotImplementedError

    def penalty_db(
        self, places: Array, clear: ClearSky, rains: Rains, target: RainTarget, part: str, radio: Radio | None
    ) -> Array:
        """What rain takes off the CIR without its floor; with a radio, off the CINR."""
        raise NotImplementedError

    def clear_sky(self, places: Array) -> ClearSky:
        runs = np.array_split(places, len(places) // _PLACES_A_BATCH + 1)
        return ClearSky.joined([ClearSky.of(self.exposure(run)) for run in runs])

    def off_axis_deg(self, place: complex, link: Exposure) -> Array:
        """Each interferer's angle at the antenna that discriminates against it."""
        return link.angle_deg[:, 0]

    def interferers(self, place: complex) -> list[Interferer]:
        """Those that a link hears, strongest first."""
        link = self.exposure(np.array([place]))
        ratio, ends, angle_deg = link.ratio[:, 0], link.path_ends()[1:, 0], self.off_axis_deg(place, link)
        return [
            Interferer(
                self.source_name(int(link.source[row, 0])), float(cir_db(ratio[row])),
                100 * ratio[row] / (ratio.sum() + link.floor), bool(link.cross[row, 0]), abs(float(angle_deg[row])),
                float(link.distance_km[row, 0]), complex(ends[row]),
            )
            for row in np.argsort(-ratio, kind="stable")
            if ratio[row] > 1e-20
        ]  # fmt: skip

    def rain_at(self, place: complex, rains: Rains) -> PathRain:
        return rains[int(self.is_vertical(np.array([place]))[0])]

    def margin_db(self, place: complex, rains: Rains, outage_pct: float) -> float:
        wanted_km = self.exposure(np.array([place])).wanted_km[0]
        return float(self.rain_at(place, rains).fade_margin_db(wanted_km, outage_pct))

    def in_rain(self, place: complex, rains: Rains, target: RainTarget, snr_db: float | None = None) -> CirInRain:
        link = counted(self.exposure(np.array([place])), "total", None if snr_db is None else np.array([snr_db]))
        rain = self.rain_at(place, rains)
        return link_in_rain(link, rain, target.window(rain, float(link.wanted_km[0])))

    def under_storm(self, places: Array, rain: PathRain, outage_pct: float, integrate: Integrate) -> StormFrames:
        """For places that share the polarisation of `rain`."""
        exposure = self.exposure(places).strongest(MOST_PATHS if len(places) == 1 else STORM_PATHS)
        fades_db = integrate(rain, exposure.hub, exposure.path_ends())
        levels = [exposure.faded_cir_db(frame[0].astype(float), frame[1:], rain.cross_factor) for frame in fades_db]
        return StormFrames(np.array(levels), fades_db[:, 0], rain.fade_margin_db(exposure.wanted_km, outage_pct))


@dataclass(frozen=True)
class GridLinks(Links):
    """Terminals in the studied sector of the square grid, downstream."""

    grid: Grid
    vertical: bool

    @property
    def floor(self) -> float:
        return self.grid.spreading.own_sector if self.grid.spreading else 0.0

    def exposure(self, places: Array) -> Exposure:
        return self.grid.downstream(places)

    def is_vertical(self, places: Array) -> Array:
        return np.full(len(places), self.vertical)

    def source_name(self, source: int) -> str:
        site, cross = self.grid.interferers[source]
        return f"site {site_name(site)}" + ", by spill" * (cross and (site, False) in self.grid.interferers)

    def penalty_db(
        self, places: Array, clear: ClearSky, rains: Rains, target: RainTarget, part: str, radio: Radio | None
    ) -> Array:
        def at(nodes: Array) -> Exposure:
            return counted(self.exposure(nodes), part, radio.snr_db(np.abs(nodes)) if radio else None)

        return sector_penalty_db(places, at, rains[self.vertical], target)


@dataclass(frozen=True)
class NetworkLinks(Links):
    """Terminals anywhere in any network, downstream."""

    network: Network
    antenna: Pattern
    xpd_db: float

    def receive(self, places: Array, serving: Array | None = None, sight_at: Array | None = None) -> Reception:
        return self.network.receive(places, self.antenna, self.xpd_db, serving, sight_at=sight_at)

    def exposure(self, places: Array) -> Exposure:
        return self.receive(places).exposure

    def is_vertical(self, places: Array) -> Array:
        return self.served_vertically(self.clear_sky(places))

    def served_vertically(self, clear: ClearSky) -> Array:
        return np.asarray(self.network.vertical[clear.serving])

    def source_name(self, source: int) -> str:
        return self.network.names[source]

    def clear_sky(self, places: Array) -> ClearSky:
        parts = []
        for batch in self.network.batches(len(places)):
            got = self.receive(places[batch])
            parts.append(ClearSky.of(got.exposure, np.where(np.isfinite(got.eirp_dbm), got.serving, -1), got.eirp_dbm))
        return ClearSky.joined(parts)

    def under_storm(self, places: Array, rain: PathRain, outage_pct: float, integrate: Integrate) -> StormFrames:
        runs = np.array_split(places, len(places) * len(self.network) // 1_000_000 + 1)
        parts = [Links.under_storm(self, run, rain, outage_pct, integrate) for run in runs]
        return StormFrames(*(np.hstack([getattr(part, field.name) for part in parts]) for field in fields(StormFrames)))

    def penalty_db(
        self, places: Array, clear: ClearSky, rains: Rains, target: RainTarget, part: str, radio: Radio | None
    ) -> Array:
        """Each serving sector has a polar net of its own.

        Where that would take more nodes than there are places, each place is its own node, moved to the nearest ring.
        So it is among hills, where neighbours hear different sectors.
        """
        served, penalty_db = clear.serving >= 0, np.zeros(len(places))
        if not served.any():
            return penalty_db

        def heard(nodes: Array, serving: Array, sight_at: Array) -> Exposure:
            got = self.receive(nodes, serving, sight_at)
            snr_db = ClearSky.of(got.exposure, serving, got.eirp_dbm).snr_db(radio) if radio else None
            return counted(got.exposure, part, snr_db).strongest(_MAP_PATHS)

        def at_nodes(offsets: Array, serving: Array, sight_at: Array | None = None) -> Array:
            nodes, found = self.network.place[serving] + offsets, np.zeros(len(offsets))
            sight_at = nodes if sight_at is None else sight_at
            for vertical, rain in enumerate(rains):
                chosen = np.flatnonzero(self.network.vertical[serving] == vertical)
                runs = [chosen[batch] for batch in self.network.batches(len(chosen))]
                if runs:
                    links = Exposure.joined([heard(nodes[run], serving[run], sight_at[run]) for run in runs])
                    found[chosen] = node_penalty_db(links, rain, target)
            return found

        serving = clear.serving[served]
        offsets = places[served] - self.network.place[serving]
        if not self.network.shadows and len(self.network.sites) * _NODES_A_SITE < len(offsets):
            penalty_db[served] = polar_interpolation(offsets, serving, at_nodes)
        else:
            distance_km = clear.wanted_km[served]
            ring_km = distance_km.max() / _PIXEL_RINGS
            penalty_db[served] = at_nodes(
                offsets / distance_km * ring_km * np.round(distance_km / ring_km), serving, places[served]
            )
        return penalty_db


def clear_cir_db(links: Links, clear: ClearSky, part: str = "total") -> Array:
    """nan where no sector serves."""
    level_db = cir_db(clear.interference(part) + links.floor * (part != "cross"))
    return np.where(clear.serving >= 0, level_db, np.nan)
