"""The inputs of a network: sites, the hops between them, and customers."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from typing import Any, Self

from ...errors import InputError, quoted, suggestion
from ...files.sites.networks import MOST_CUSTOMERS, MOST_HOPS, MOST_SITES
from ...geo.terrain.tiles import Mosaic
from ...numerics import lazy
from ...schema import Input, Scenario, Table, choice, quantity, rows, table, text
from ...wording import some_of
from ..path import scenario as path
from ..path.scenario import PathScenario
from ..tables import optical
from ..tables.planning.hop import HopLaser, HopRadio, HopRain, Multipath
from ..tables.planning.network import AreaTerrain, CustomerRow, HopRow, LaserRow, ProfileRow, RadioRow, SiteRow
from ..tables.target import NINES
from ..tables.weather.fog import Fog
from ..tables.weather.measured import Record, Station, WeatherModel
from ..tables.weather.visibility import Visibility

WEATHER_TABLES = (
    "rain", "multipath", "fog", "visibility", "station", "record", "weather_model", "atmosphere", "turbulence",
)  # fmt: skip
"""Those that every hop shares with a path."""
LAWS = {
    "cautious": "Cautious: the worse of the two",
    "itu": "ITU-R P.618 rain occurrence",
    "cell": "One rain cell",
    "independent": "Independent hops",
}


class HopObstacle(path.ObstacleRow):
    a: str = text("", "From", help="The site at end A of its hop.")
    b: str = text("", "To", help="The site at end B.")


class Sky(Table):
    correlation: str = choice(
        "cautious", "Rain correlation", LAWS,
        help="How often rain takes several hops at once. Strong correlation hurts a ring, and helps a chain.",
    )  # fmt: skip
    fog_correlation_km: float = quantity(
        50, "Fog correlation distance", span=(2, 200), limits=(0.01, 5000), log=True,
        help="The distance over which the fog on two laser hops decorrelates.",
        when=lambda sky: sky.correlation != "independent",
    )  # fmt: skip
    seed: int = quantity(0, "Seed", whole=True, limits=(0, 1e9), help="Another one shows the scatter of the sampling.")


class Target(path.Target):
    customer_availability_pct: float | None = quantity(
        None, "Customers' target", stops=NINES[1:], limits=(1, 99.999999),
        help="End to end, at the rate sold. Unless set, it is the sites' target.",
    )  # fmt: skip
    contention: float = quantity(
        1, "Contention ratio", span=(1, 50), limits=(1, 1000), log=True,
        help="The rates sold over the traffic that they make together. At 1, every customer draws the full rate.",
    )  # fmt: skip


class Storm(Table):
    peak_mm_h: float = quantity(100, "Peak rain rate", span=(10, 250), limits=(1, 500), help="At the storm's heart.")
    heading_deg: float = quantity(70, "Heading", span=(0, 360), limits=(0, 360), help="Clockwise from north.")
    speed_m_s: float = quantity(10, "Speed", span=(2, 30), limits=(0.5, 60), help="Of the rain over the ground.")
    seed: int = quantity(1, "Storm number", whole=True, span=(1, 20), limits=(0, 1e9), help="Each is another field.")


def _as_for_a_path(name: str) -> Any:
    return PathScenario.model_fields[name]


class NetworkScenario(Scenario):
    study = "network"

    sites: tuple[SiteRow, ...] = rows(SiteRow, "Sites", most=MOST_SITES, help="Towers, relays and exchanges.")
    hops: tuple[HopRow, ...] = rows(HopRow, "Hops", most=MOST_HOPS, help="Each joins two sites.")
    radios: tuple[RadioRow, ...] = rows(RadioRow, "Radios", most=MOST_HOPS, help="Named by hops, and for access.")
    lasers: tuple[LaserRow, ...] = rows(LaserRow, "Lasers", most=MOST_HOPS, help="Named by hops.")
    customers: tuple[CustomerRow, ...] = rows(
        CustomerRow, "Customers", most=MOST_CUSTOMERS, help="Or a table [customers] of lists with these names."
    )
    obstacles: tuple[HopObstacle, ...] = rows(
        HopObstacle, "Obstacles", most=2000, help="Buildings and trees under a hop, which tiles miss."
    )
    target: Target = table(Target, "Target")
    weather: Sky = table(Sky, "One sky")
    terrain: AreaTerrain = table(AreaTerrain, "Terrain")
    rain: HopRain = _as_for_a_path("rain")
    multipath: Multipath = _as_for_a_path("multipath")
    fog: Fog = _as_for_a_path("fog")
    visibility: Visibility | None = _as_for_a_path("visibility")
    station: Station | None = _as_for_a_path("station")
    record: Record | None = _as_for_a_path("record")
    weather_model: WeatherModel = _as_for_a_path("weather_model")
    atmosphere: optical.Atmosphere = _as_for_a_path("atmosphere")
    turbulence: optical.Turbulence = _as_for_a_path("turbulence")
    storm: Storm = table(Storm, "Storm")
    project: path.Project = _as_for_a_path("project")
    profiles: tuple[ProfileRow, ...] = rows(
        ProfileRow, "Saved profiles", most=2 * MOST_HOPS + MOST_CUSTOMERS,
        help="The ground under each hop and each customer's path, so that a project opens without its tiles.",
    )  # fmt: skip

    @classmethod
    def build(cls, tables: Mapping[str, Any]) -> Self:
        tables = dict(tables)
        if isinstance(tables.get("customers"), Mapping):
            tables["customers"] = _as_rows(tables["customers"])
        if isinstance(tables.get("fog"), Mapping):
            tables["fog"] = PathScenario.build({"fog": tables["fog"]}).fog
        return super().build(tables)

    def check(self) -> None:
        for name in ("sites", "radios", "lasers"):
            if twice := [own for own, count in Counter(row.name for row in getattr(self, name)).items() if count > 1]:
                raise InputError(f"Two {name} are named {quoted(twice[0])}. Give each its own name.")

    @lazy
    def site_numbers(self) -> dict[str, int]:
        return {site.name: number for number, site in enumerate(self.sites)}

    @lazy
    def radio_named(self) -> dict[str, RadioRow]:
        return {radio.name: radio for radio in self.radios}

    @lazy
    def laser_named(self) -> dict[str, LaserRow]:
        return {laser.name: laser for laser in self.lasers}

    def radio_of(self, hop: HopRow) -> RadioRow | None:
        return self.radios[0] if hop.unequipped and self.radios else self.radio_named.get(hop.radio)

    def loose_ends(self) -> Iterator[str]:
        """Names that stand for nothing. They are kept, since the lists are filled one after the other."""
        known: dict[str, Collection[str]] = {
            "site": self.site_numbers, "radio": self.radio_named, "laser": self.laser_named,
        }  # fmt: skip
        users: dict[tuple[str, str], list[str]] = {}
        for hop in self.hops:
            for kind, name in (("site", hop.a), ("site", hop.b), ("radio", hop.radio), ("laser", hop.laser)):
                users.setdefault((kind, name), []).append(f"the hop {hop.title}")
        for site in self.sites:
            users.setdefault(("radio", site.access), []).append(f"the site {site.name}")
        for (kind, name), named_by in users.items():
            if name and name not in known[kind]:
                cure = suggestion(name, known[kind]) if known[kind] else f"Add it under {kind}s."
                yield f"There is no {kind} {quoted(name)}, which {some_of(named_by, 2)} must have. {cure}"
        if not self.radios and (bare := [hop.title for hop in self.hops if hop.unequipped]):
            yield f"There is no equipment for {some_of(bare, 2)}. Add a radio, or give a laser or outage_pct."

    def with_tiles(self, tiles: Mosaic | None) -> Self:
        return self.with_changes({"terrain": self.terrain.with_tiles(tiles)})

    def to_toml(self) -> str:
        """With the profiles that loaded tiles give."""
        from .. import find_study

        result: Any = find_study(self.study).result(self)
        return Scenario.to_toml(result.with_profiles() if self.terrain.tiles else self)

    def active_inputs(self) -> dict[str, Input]:
        """Customers are data, and far too many to vary one by one."""
        bare = self.model_copy(update={"customers": (), "profiles": ()})
        vars(bare)["_unused"] = self._unused
        return Scenario.active_inputs(bare)

    def unused(self) -> Collection[str]:
        return self._unused

    @lazy
    def _unused(self) -> set[str]:
        """What no hop uses, were it long; but the rain's own law also sets how far a rain cell reaches."""
        lasers = any(hop.laser for hop in self.hops)
        far = path.FarEnd(longitude_deg=24.5)
        equipment: dict[str, Any] = {"radio": HopRadio(), "laser": HopLaser() if lasers else None}
        typical = PathScenario.model_construct(end_b=far, **equipment, **self.weather_tables)
        unused = {key for key in typical.unused() if key.partition(".")[0] in WEATHER_TABLES}
        unused -= {f"rain.{key}" for key in HopRain.inputs().keys() - {"method", "height_km", "probability_pct"}}
        if all(radio.polarisation != "tilted" for radio in self.radios):
            unused.add("radios.polarisation_tilt_deg")
        unused |= set() if lasers else {"weather.fog_correlation_km"}
        return unused | (set() if self.customers else {"target.customer_availability_pct", "target.contention"})

    @property
    def weather_tables(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in WEATHER_TABLES}


def _as_rows(lists: Mapping[str, Any]) -> list[dict[str, Any]]:
    """A single value serves every customer."""
    if "file" in lists:
        raise InputError("customers.file works only from the command line and from Python. Upload the file instead.")
    lengths = {key: len(values) for key, values in lists.items() if isinstance(values, list | tuple)}
    if len(set(lengths.values())) > 1:
        counts = ", ".join(f"{key} {length}" for key, length in lengths.items())
        raise InputError(f"[customers] has lists of different lengths ({counts}). Give one value a customer in each.")
    count = max(lengths.values(), default=int(bool(lists)))
    return [{key: held[row] if key in lengths else held for key, held in lists.items()} for row in range(count)]
