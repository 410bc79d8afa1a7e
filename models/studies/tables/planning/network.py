"""The rows of a network: sites, equipment, hops and customers, and the ground between them."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

from ....errors import InputError
from ....files.sites import networks as reader
from ....files.tabular.source import DataFile
from ....files.terrain.elevation import read_tiles
from ....geo.place import ALTITUDE_LIMITS_M, Place
from ....schema import Reading, Series, Table, Upload, flag, numbers, quantity, text
from ..modes import Modes
from .hop import HopLaser, HopRadio
from .terrain import Terrain

_FORMATS = "A CSV, a workbook, KML or GeoJSON"


def _upload(label: str, columns: str, read: reader.Reader) -> Upload:
    def reading(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
        rows, warnings = read(files, options)
        return Reading(rows, {label: str(len(rows))}, warnings)

    return Upload(label, f"{_FORMATS}, with {columns}.", reading)


def _height(default: float | None, label: str, help: str) -> Any:
    return quantity(default, label, span=(0, 120), limits=reader.LIMITS["height_m"], help=help)


def _needs(row: Table, *keys: str) -> None:
    if lacking := [key for key in keys if getattr(row, key) in (None, "")]:
        raise InputError(f"Give its {' and '.join(lacking)}.")


class Located(Table):
    name: str = text("", "Name", help="What it is called in hops, maps and lists.")
    latitude_deg: float = quantity(None, "Latitude", limits=reader.LIMITS["latitude_deg"], help="North is positive.")
    longitude_deg: float = quantity(None, "Longitude", limits=reader.LIMITS["longitude_deg"], help="East is positive.")

    @property
    def position(self) -> tuple[float, float]:
        return self.latitude_deg, self.longitude_deg

    @property
    def place(self) -> Place:
        return Place(*self.position, name=self.name)


def _has_access(site: "SiteRow") -> bool:
    return bool(site.access)


class SiteRow(Located):
    upload = _upload(
        "Sites", "`name`, `latitude`, `longitude`, and optionally `height_m`, `uplink` and `access`", reader.read_sites
    )

    height_m: float = _height(20, "Mast", "The antennas above the ground, with any building.")
    uplink: bool = flag(False, "Uplink", help="The site reaches the outside world by itself.")
    access: str = text("", "Access radio", help="The name of the radio with which it serves customers, if it does.")
    demand_mbps: float = quantity(
        0, "Own demand", span=(0, 2000), limits=reader.LIMITS["demand_mbps"], help="Beside that of its customers."
    )
    azimuth_deg: float = quantity(
        0, "Sector azimuth", span=(0, 360), limits=reader.LIMITS["azimuth_deg"],
        help="The middle of the arc that it serves, clockwise from north.",
        when=lambda site: _has_access(site) and site.beamwidth_deg < 360,
    )  # fmt: skip
    beamwidth_deg: float = quantity(
        360, "Sector width", span=(10, 360), limits=reader.LIMITS["beamwidth_deg"], when=_has_access,
        help="The arc that its sectors cover together.",
    )  # fmt: skip
    altitude_m: float | None = quantity(
        None, "Ground altitude", span=(0, 4000), limits=ALTITUDE_LIMITS_M,
        help="The foot of the mast above sea level, from a survey. Unless set, it is the terrain's.",
    )  # fmt: skip

    def check(self) -> None:
        _needs(self, "name", "latitude_deg", "longitude_deg")


class CustomerRow(Located):
    upload = _upload(
        "Customers", "`latitude`, `longitude`, and optionally `name`, `height_m` and `rate_mbps`", reader.read_customers
    )

    height_m: float = _height(8, "Antenna", "Above the ground.")
    rate_mbps: float = quantity(
        25, "Rate", span=(1, 1000), limits=reader.LIMITS["rate_mbps"], log=True, help="That was sold."
    )

    def check(self) -> None:
        _needs(self, "latitude_deg", "longitude_deg")


class HopRow(Table):
    upload = _upload(
        "Hops", "the sites' names under `a` and `b`, and `radio`, `laser` or `outage_pct`; or lines between points",
        reader.read_hops,
    )  # fmt: skip

    a: str = text("", "From", help="A site's name.")
    b: str = text("", "To", help="Another site's name.")
    radio: str = text("", "Radio", help="Its name. A hop that names nothing has the first radio.")
    laser: str = text("", "Laser", help="Its name. With a radio too, either will do.")
    dish_m: float | None = quantity(
        None, "Dishes", span=(0.1, 3.7), limits=reader.LIMITS["dish_m"], log=True, when=lambda hop: hop.by_radio,
        help="At both ends, in place of the radio's own antennas.",
    )  # fmt: skip
    height_a_m: float | None = _height(None, "Height at A", "Of this hop's antenna. Unless set, it is the site's.")
    height_b_m: float | None = _height(None, "Height at B", "Of this hop's antenna. Unless set, it is the site's.")
    outage_pct: float | None = quantity(
        None, "Given outage", span=(1e-4, 1), limits=reader.LIMITS["outage_pct"], log=True,
        help="For a fibre or a measured link, in place of equipment. It is independent of the weather.",
    )  # fmt: skip
    rate_gbps: float | None = quantity(
        None, "Given rate", span=(0.1, 100), limits=reader.LIMITS["rate_gbps"], log=True,
        help="Of a hop with a given outage. Unless set, it carries any load.",
        when=lambda hop: hop.outage_pct is not None,
    )  # fmt: skip

    def check(self) -> None:
        _needs(self, "a", "b")
        if self.a == self.b:
            raise InputError(f"The hop {self.title} ends where it starts. Name two different sites.")
        if self.outage_pct is not None and (self.radio or self.laser):
            raise InputError(f"The hop {self.title} has both equipment and outage_pct. Remove one of them.")

    @property
    def title(self) -> str:
        return f"{self.a} - {self.b}"

    @property
    def unequipped(self) -> bool:
        return not (self.radio or self.laser) and self.outage_pct is None

    @property
    def by_radio(self) -> bool:
        return bool(self.radio) or self.unequipped


def _faster(key: str) -> Any:
    spec = Modes.inputs()[key]
    return numbers(None, spec.label, limits=spec.limits, length=spec.length, help=spec.help.partition(" The def")[0])


class RadioRow(HopRadio):
    """For access, end A is the tower's sector and end B the customer's antenna."""

    rate_factor: tuple[float, ...] | None = _faster("rate_factor")
    extra_db: tuple[float, ...] | None = _faster("extra_db")

    def check(self) -> None:
        _needs(self, "name")
        if (self.rate_factor is None) != (self.extra_db is None):
            raise InputError("rate_factor and extra_db go together. Give both lists or neither.")
        if self.modes:
            self.modes.check()

    @classmethod
    def consequences(cls, scenario: Any, name: str, changes: Mapping[str, Any]) -> Mapping[str, Any]:
        return {}

    @classmethod
    def of(cls, radio: Mapping[str, Any], modes: Mapping[str, Any] | None) -> Self:
        """From a path's [radio] and [modes]."""
        return cls.build("radios", {**radio, **(modes or {})})

    @property
    def modes(self) -> Modes | None:
        return (
            Modes(rate_factor=self.rate_factor, extra_db=self.extra_db) if self.rate_factor and self.extra_db else None
        )

    def for_a_path(self, dish_m: float | None = None) -> HopRadio:
        values = {key: getattr(self, key) for key in HopRadio.inputs()}
        if dish_m is not None:
            values |= {"dish_a_m": dish_m, "dish_b_m": dish_m}
            del values["gain_a_dbi"], values["gain_b_dbi"]
        return HopRadio(**values)


class LaserRow(HopLaser):
    def check(self) -> None:
        _needs(self, "name")

    @classmethod
    def consequences(cls, scenario: Any, name: str, changes: Mapping[str, Any]) -> Mapping[str, Any]:
        return {}

    def for_a_path(self) -> HopLaser:
        return HopLaser(**self.values())


def _of_terrain(key: str) -> Any:
    return Terrain.model_fields[key]


class ProfileRow(Table):
    """The ground between two places, as a path's [terrain] holds it. It is not used once either has moved."""

    ends_deg: Series = _of_terrain("ends_deg")
    altitude_m: Series = _of_terrain("altitude_m")
    distance_km: Series = _of_terrain("distance_km")
    clutter_m: Series = _of_terrain("clutter_m")
    cell_m: Series = _of_terrain("cell_m")
    source: str = _of_terrain("source")
    warnings: tuple[str, ...] = _of_terrain("warnings")

    def check(self) -> None:
        if not (len(self.ends_deg) and len(self.altitude_m)):
            raise InputError("A profile needs its ends_deg and altitude_m. Give both, or remove it.")
        Terrain(**self.values()).check()

    @classmethod
    def of(cls, terrain: Terrain) -> Self:
        return cls(**{key: getattr(terrain, key) for key in cls.inputs()})


def _read_tiles(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    tiles = read_tiles(files, options)
    return Reading({"tiles": tiles, "source": ""}, {"Tiles": str(len(tiles.tiles))})


class AreaTerrain(Terrain):
    """Tiles under many paths, whose profiles are rows of their own."""

    upload = Upload("Elevation tiles", "SRTM `.hgt`, GeoTIFF or Terrarium PNG tiles, zipped or not.", _read_tiles)

    def check(self) -> None:
        if any(map(len, (self.distance_km, self.altitude_m, self.clutter_m, self.ends_deg))):
            raise InputError("A network has many profiles. Give each under [[profiles]], with its ends_deg.")
