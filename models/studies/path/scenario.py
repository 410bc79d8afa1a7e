"""The inputs of a link between two real places."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any, Self

from ...climate.site_climate import place_name
from ...errors import InputError
from ...geo.geodesy import geodesic
from ...geo.place import ALTITUDE_LIMITS_M, Place
from ...geo.terrain.profile import Obstacle
from ...geo.terrain.tiles import Mosaic
from ...geo.terrain.track import Track
from ...numerics import lazy
from ...propagation.radio.multipath import SHORTEST_KM
from ...schema import Scenario, Table, optional, quantity, rows, table, text
from ...schema.examples import examples_of
from ..tables import optical
from ..tables.modes import Modes
from ..tables.planning.hop import HopLaser, HopRadio, HopRain, Multipath
from ..tables.planning.terrain import Terrain, ends_of
from ..tables.polarisation import polarisation_keys
from ..tables.site import latitude, longitude, new_position
from ..tables.target import availability_target
from ..tables.weather.fog import Fog
from ..tables.weather.measured import Record, Station, WeatherModel
from ..tables.weather.visibility import Visibility

ENDS = ("end_a", "end_b")
_LASER_TABLES = {"turbulence", "atmosphere", "fog", "visibility", "weather_model", "station", "record"}
_FOG_LAW = {"probability_pct", "median_visibility_km", "sigma"}
_RATE_LAW = {"distribution", "median_mm_h", "sigma", "shape", "scale_mm_h", "exceedance_pct", "rate_mm_h"}


def _mast(end: str) -> Any:
    return quantity(
        20,
        f"Mast at {end}",
        span=(0, 120),
        limits=(0, 500),
        help="The antenna above the ground, with any building.",
    )


class End(Table):
    name: str = text("", "Name", help="What to call this end.")
    latitude_deg: float = latitude(37.98)
    longitude_deg: float = longitude(23.73)
    height_m: float = _mast("A")
    altitude_m: float | None = quantity(
        None, "Ground altitude", span=(0, 4000), limits=ALTITUDE_LIMITS_M,
        help="The foot of the mast above sea level, from a survey. Unless set, it is the profile's.",
    )  # fmt: skip

    @property
    def position(self) -> tuple[float, float]:
        return self.latitude_deg, self.longitude_deg

    @property
    def place(self) -> Place:
        return Place(self.latitude_deg, self.longitude_deg, self.altitude_m or 0.0, self.name)


class FarEnd(End):
    longitude_deg: float = longitude(23.75)
    height_m: float = _mast("B")


class ObstacleRow(Table):
    name: str = text("", "Name", help="Such as a building or a stand of trees.")
    distance_km: float = quantity(0.1, "From A", span=(0.01, 50), limits=(0, 300), log=True, help="To its centre.")
    height_m: float = quantity(10, "Height", span=(0, 100), limits=(0, 1000), help="Above the ground at its centre.")
    width_m: float = quantity(0, "Width", span=(0, 500), limits=(0, 300_000), help="Along the path.")

    @property
    def obstacle(self) -> Obstacle:
        return Obstacle(self.distance_km, self.height_m, self.width_m, self.name)


class Target(Table):
    availability_pct: float = availability_target(99.99, span=(90, 99.999))
    rate_gbps: float | None = quantity(
        None, "Committed rate", span=(0.01, 20), limits=(1e-6, 1e5), log=True,
        help="The link counts as up only while it carries this. Unless set, any rate will do.",
    )  # fmt: skip


class Project(Table):
    name: str = text("", "Project", help="For the heading of the document and of exported maps.")
    customer: str = text("", "Customer", help="Whom the document is for.")
    prepared_by: str = text("", "Prepared by", help="Who signs it.")


class PathScenario(Scenario):
    study = "path"

    end_a: End = table(End, "End A")
    end_b: FarEnd = table(FarEnd, "End B")
    terrain: Terrain = table(Terrain, "Terrain")
    obstacles: tuple[ObstacleRow, ...] = rows(
        ObstacleRow, "Obstacles", most=200, help="Buildings and trees, which tiles miss."
    )
    radio: HopRadio | None = optional(HopRadio, "Radio", help="A pair of radios on the path.")
    modes: Modes | None = optional(Modes, "Adaptive radio modes", help="Faster modes for when the signal is strong.")
    laser: HopLaser | None = optional(HopLaser, "Laser", help="A pair of optical terminals on the path.")
    target: Target = table(Target, "Target")
    rain: HopRain = table(HopRain, "Rain", source="site", method="itu")
    multipath: Multipath = table(Multipath, "Multipath")
    fog: Fog = table(Fog, "Fog", source="site")
    visibility: Visibility | None = optional(Visibility, "Visibility table", help="In place of the fog above.")
    station: Station | None = optional(Station, "Bundled station", help="For the laser, in place of the statistics.")
    record: Record | None = optional(Record, "Weather record", help="For the laser, in place of all other weather.")
    weather_model: WeatherModel = table(
        WeatherModel, "Weather model", rain_along_path="field", dry_spells=True, rain_in_fog=True
    )
    atmosphere: optical.Atmosphere = table(optical.Atmosphere, "Optical loss laws")
    turbulence: optical.Turbulence = table(optical.Turbulence, "Turbulence")
    project: Project = table(Project, "Project")

    @classmethod
    def build(cls, tables: Mapping[str, Any]) -> Self:
        """A fog law that is written out with no source is meant to be used."""
        if isinstance(fog := tables.get("fog"), Mapping) and _FOG_LAW & fog.keys():
            tables = {**tables, "fog": {"source": "given", **fog}}
        return super().build(tables)

    @lazy
    def length_km(self) -> float:
        return float(geodesic(*self.end_a.position, *self.end_b.position)[0])

    @lazy
    def track(self) -> Track:
        """Ends too far apart are refused only here, so that they can be moved one after the other."""
        return Track.between(self.end_a.place, self.end_b.place)

    @property
    def measured(self) -> Record | Station | None:
        return self.record or self.station

    def with_tiles(self, tiles: Mosaic | None) -> Self:
        return self.with_changes({"terrain": self.terrain.with_tiles(tiles)})

    def sampled(self) -> Self:
        """Carrying the profile between its ends, if there are tiles that give it."""
        with suppress(InputError):
            if (terrain := self.terrain.sampled(self.track)) is not self.terrain:
                return self.with_changes({"terrain": terrain})
        return self

    def to_toml(self) -> str:
        return Scenario.to_toml(self.sampled())

    def consequences(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        found = {**super().consequences(changes), **self._of_moving(changes)}
        return {key: value for key, value in found.items() if not {key, key.partition(".")[0]} & changes.keys()}

    def _of_moving(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """What belonged to the old place does not follow an end: its altitude, its profile, an example's obstacles."""
        found: dict[str, Any] = {}
        examples: list[Any] = [example.scenario for example in examples_of(PathScenario).values()]
        for name in ENDS:
            end = getattr(self, name)
            if new_position(self, changes, name) in (None, end.position):
                continue
            found[f"{name}.altitude_m"] = None
            listed = place_name(*end.position)
            if end.name in (listed, *(example.get(f"{name}.name") for example in examples)):
                found[f"{name}.name"] = ""
            if any(self.obstacles == example.obstacles for example in examples):
                found["obstacles"] = ()
            with suppress(InputError):
                if not len(self.terrain.ends_deg) and self.terrain.spans(self.track):
                    found["terrain.ends_deg"] = ends_of(self.track)
        return found

    def unused(self) -> Collection[str]:
        return self._unused

    @lazy
    def _unused(self) -> set[str]:
        rain, length_km = self.rain, self.length_km
        unused = {"rain.method", "rain.height_km", "rain.dynamic_per_s"}
        if self.laser:
            tables = self.record, self.station, self.visibility, rain, self.fog, self.atmosphere
            unused |= {key for key in self.weather_model.unused_keys(*tables, length_km) if not key.startswith("site")}
        else:
            unused |= _LASER_TABLES | {f"rain.{key}" for key in HopRain.inputs()}
        if not self.radio:
            unused |= {"modes", "multipath", "terrain.reflection_altitude_m", "fog.temperature_c"}
            unused |= {f"rain.{key}" for key in ("k", "alpha", "rate_001_mm_h", "wet_antenna_db")}
            return unused | ({"terrain.k_factor"} if self.laser else {"rain", "target"})
        for_radio = {"k", "alpha", "rate_001_mm_h", "wet_antenna_db"}
        for_radio |= {"source", *_RATE_LAW} if rain.rate_001_mm_h is None else set()
        for_radio |= {"source", "probability_pct"} if rain.wet_antenna_db else set()
        unused -= {f"rain.{key}" for key in for_radio}
        unused |= {"multipath"} if length_km <= SHORTEST_KM else set()
        return unused | (polarisation_keys("radio") if rain.k is not None else set())
