"""Each hop as a scenario of the path study, which gives its figures. A hop that has not changed is not run again."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from typing import Any
from weakref import WeakKeyDictionary

from ...errors import InputError
from ...geo.terrain.profile import Profile
from ...geo.terrain.tiles import Mosaic
from ...geo.terrain.track import Track
from ...numerics import lazy
from ...schema import Series
from ...systems.path.hop import NEVER_UP, Outage
from ..path import PathAnalysis
from ..path.scenario import End, FarEnd, ObstacleRow, PathScenario
from ..tables.planning.network import HopRow, ProfileRow, SiteRow
from ..tables.planning.terrain import NO_PROFILE, Terrain, ends_of
from .scenario import NetworkScenario

_MOST_KEPT = 1500
_SERIALS, _serial = WeakKeyDictionary[Mosaic, int](), count(1)
_SAMPLED = WeakKeyDictionary[Mosaic, dict[Track, ProfileRow]]()
_NO_ROW = ProfileRow()

BARE_PATH = PathScenario.build({})
"""To copy with tables that are checked already, which is far quicker than building."""
run_path = lru_cache(maxsize=_MOST_KEPT)(PathAnalysis)


def _key(a: tuple[float, float], b: tuple[float, float]) -> tuple[float, ...]:
    return tuple(round(degrees, 7) for degrees in (*a, *b))


class Ground:
    """The profile between any two places: a saved one that was surveyed, else the tiles', else a saved one."""

    def __init__(self, scenario: NetworkScenario) -> None:
        mosaic, self._profiles = scenario.terrain.mosaic, scenario.profiles
        self.mosaic = mosaic if mosaic and any(mosaic.covers(site.place) for site in scenario.sites) else None
        settings = {key: value for key, value in scenario.terrain.values().items() if key != "tiles"}
        self.bare = Terrain(**{**settings, **NO_PROFILE})

    @lazy
    def _saved(self) -> dict[tuple[float, ...], ProfileRow]:
        ends = (row.ends_deg.values.tolist() for row in self._profiles)
        return {_key(end[:2], end[2:]): row for end, row in zip(ends, self._profiles, strict=True)}

    @property
    def known(self) -> bool:
        return bool(self.mosaic or self._profiles)

    @property
    def identity(self) -> tuple[Any, ...]:
        """For the key of a cache, which must not keep the tiles alive."""
        return self.mosaic and _SERIALS.setdefault(self.mosaic, next(_serial)), self._profiles, self.bare

    def _saved_along(self, track: Track) -> ProfileRow | None:
        a, b = track.a.position, track.b.position
        return self._saved.get(_key(a, b)) or _reversed(self._saved.get(_key(b, a)), track)

    def profile(self, track: Track) -> ProfileRow | None:
        """Of a hop: exactly what the path study takes from the same tiles."""
        saved = self._saved_along(track)
        if not self.mosaic or (saved and len(saved.distance_km)):
            return saved
        kept = _SAMPLED.setdefault(self.mosaic, {})
        if (found := kept.get(track)) is None:
            if len(kept) > _MOST_KEPT:
                kept.clear()
            with suppress(InputError):
                found = kept[track] = ProfileRow.of(self.bare.with_tiles(self.mosaic).sampled(track))
        return found or saved

    def brief_profile(self, track: Track) -> ProfileRow | None:
        """Of a customer's path. There are thousands, so it is rounded to a decimetre and does not name its tiles."""
        if self.mosaic:
            with suppress(InputError):
                found = Profile.from_tiles(self.mosaic, track)
                lists: dict[str, Any] = {"altitude_m": found.ground_m.round(1), "cell_m": [found.cell_m or 0]}
                values = {key: Series(held) for key, held in lists.items()} | {"ends_deg": ends_of(track)}
                return _NO_ROW.model_copy(update=values)
        return self._saved_along(track)

    def terrain(self, profile: ProfileRow | None) -> Terrain:
        return self.bare.model_copy(update=profile.values()) if profile else self.bare


def _reversed(row: ProfileRow | None, track: Track) -> ProfileRow | None:
    if row is None:
        return None
    lists = {key: Series(getattr(row, key).values[::-1]) for key in ("altitude_m", "clutter_m")}
    along_km = row.distance_km.values
    turned = {"ends_deg": ends_of(track), "distance_km": Series(along_km[-1:] - along_km[::-1])}
    return row.model_copy(update=lists | turned)


def end_values(site: SiteRow, height_m: float | None = None) -> dict[str, Any]:
    values = {key: getattr(site, key) for key in End.inputs()}
    return values if height_m is None else values | {"height_m": height_m}


@lru_cache(maxsize=4 * _MOST_KEPT)
def track_between(a: SiteRow, b: SiteRow) -> Track:
    return Track.between(a.place, b.place)


def path_scenario(scenario: NetworkScenario, ground: Ground, hop: HopRow) -> PathScenario:
    a, b = (scenario.sites[scenario.site_numbers[name]] for name in (hop.a, hop.b))
    radio, laser = scenario.radio_of(hop), scenario.laser_named.get(hop.laser)
    track = track_between(a, b)
    obstacles = [
        ObstacleRow(
            name=row.name, height_m=row.height_m, width_m=row.width_m,
            distance_km=row.distance_km if row.a == hop.a else track.length_km - row.distance_km,
        )
        for row in scenario.obstacles
        if {row.a, row.b} == {hop.a, hop.b}
    ]  # fmt: skip
    tables: dict[str, Any] = {
        "end_a": End(**end_values(a, hop.height_a_m)),
        "end_b": FarEnd(**end_values(b, hop.height_b_m)),
        "terrain": ground.terrain(ground.profile(track)),
        "obstacles": tuple(obstacles),
        "radio": radio and radio.for_a_path(hop.dish_m),
        "modes": radio and radio.modes,
        "laser": laser and laser.for_a_path(),
    }
    return BARE_PATH.model_copy(update=tables | scenario.weather_tables)


@dataclass(frozen=True, eq=False)
class Link:
    """A hop with its figures."""

    row: HopRow
    path: PathAnalysis | None
    """None for a hop whose outage is given."""
    committed_gbps: float | None

    @classmethod
    def of(cls, scenario: NetworkScenario, ground: Ground, hop: HopRow) -> "Link":
        try:
            path = None if hop.outage_pct is not None else run_path(path_scenario(scenario, ground, hop))
            link = cls(hop, path, scenario.target.rate_gbps)
            link.outage  # noqa: B018 - so that a refusal names the hop
        except InputError as error:
            raise InputError(f"The hop {hop.title}: {error}") from None
        return link

    @lazy
    def outage(self) -> Outage:
        """At the committed rate, if there is one."""
        if self.path:
            return self.path.hop.outage(self.committed_gbps)
        return NEVER_UP if self.top_rate_gbps < (self.committed_gbps or 0) else Outage(0, 0, self.row.outage_pct or 0)

    @property
    def clear(self) -> bool:
        return not self.path or self.path.hop.clear

    @property
    def alpha(self) -> float:
        return self.path.hop.radio.rain_law[1] if self.path and self.path.hop.radio else 1.0

    def rate_gbps(self, allowed_pct: float) -> float:
        """The highest that is down no longer than this; 0 if none is."""
        if not self.path:
            return (self.row.rate_gbps or math.inf) if (self.row.outage_pct or 0) <= allowed_pct + 1e-11 else 0.0
        return self.path.hop.rate_held_gbps(allowed_pct)

    @lazy
    def top_rate_gbps(self) -> float:
        """In clear air."""
        return self.rate_gbps(100 - 1e-6)

    @property
    def equipment(self) -> str:
        if not self.path:
            return "Given outage"
        s = self.path.scenario
        return " + ".join(table.name for table in (s.laser, s.radio) if table)
