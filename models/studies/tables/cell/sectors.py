"""The user's own network: its tables, and the `Network` that they describe."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import count, islice
from typing import Any

import numpy as np

from ....errors import InputError
from ....files.equipment.antenna_pattern import DEEPEST_DB, read_pattern
from ....files.sites.sectors import LIMITS, MOST_SECTORS, read_sectors
from ....files.tabular.source import DataFile
from ....geo.geodesy import from_local_km, great_circle_km, to_local_km
from ....geo.place import Place
from ....link.antennas import Pattern
from ....numerics import Array, lazy
from ....schema import Reading, Table, Upload, choice, flag, numbers, optional, quantity, rows, text
from ....systems.cells.hills import Hills, Shadows
from ....systems.cells.network import Network
from ....wording import distance
from ..polarisation import polarisation_keys
from ..site import Site
from .antenna import PATTERN_HELP, PATTERN_LENGTH, check_pattern, pattern_reading
from .layout import Located

MOST_CHANNELS = 64
WIDEST_KM = 500
SAME_RAIN_KM = 100


def _read(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    read = read_sectors(files, options)
    positions = "Latitude and longitude" if read.geographic else "Kilometres east and north"
    return Reading(
        read.rows, {"Sectors": str(len(read.rows)), "Sites": str(read.sites), "Positions": positions}, read.warnings
    )


class Sector(Located):
    upload = Upload(
        "Sector list",
        "A table with a row a sector: `name`, `x_km` and `y_km` (or `latitude` and `longitude`), `azimuth_deg`, "
        "`beamwidth_deg`, `channel`, `polarisation` (H or V), `eirp_dbm` and optionally `height_m` and `pinned`.",
        _read,
    )

    azimuth_deg: float = quantity(
        0, "Azimuth", span=(0, 360), limits=LIMITS["azimuth_deg"], help="Where it points, clockwise from north."
    )
    beamwidth_deg: float = quantity(
        90, "Beamwidth", span=(15, 180), limits=LIMITS["beamwidth_deg"], help="The full width at half power."
    )
    channel: str = text("1", "Channel", most=20, help="Any label. Sectors on different channels do not interfere.")
    polarisation: str = choice(
        "vertical", "Polarisation", {"vertical": "Vertical", "horizontal": "Horizontal"},
        help="Not circular: the channel plan tells sectors apart by the two linear polarisations.",
    )  # fmt: skip
    eirp_dbm: float = quantity(37, "EIRP", span=(10, 60), limits=LIMITS["eirp_dbm"], help="Power plus peak gain.")
    height_m: float = quantity(
        30, "Height", span=(5, 100), limits=LIMITS["height_m"], help="Above the ground, for sight over the terrain."
    )
    pinned: bool = flag(False, "Pinned", help="The automatic plan keeps this channel and polarisation.")


class OwnNetwork(Table):
    sector_beam: str = choice(
        "parabolic", "Sector beams", {"parabolic": "Realistic", "ideal": "Ideal"},
        help="A realistic beam is 3 dB down at its edges and 30 dB at most. An ideal one is flat, with sharp edges.",
    )  # fmt: skip
    reach_km: float | None = quantity(
        None, "Service radius", span=(0.2, 15), limits=(0.01, 100), log=True,
        help="The area counted is that within this of a site. Unless set, 71 % of the usual spacing of the sites.",
    )  # fmt: skip
    sight_km: float | None = quantity(
        None, "Line-of-sight limit", span=(1, 50), limits=(0.05, 1000), log=True,
        help="Buildings and trees hide far sites. Beyond this distance a sector neither serves nor interferes.",
    )  # fmt: skip

    def layout(self, sectors: tuple[Sector, ...], antenna: "SectorAntenna | None") -> "Layout":
        return layout_of(sectors, antenna.pattern if antenna else self.sector_beam, self.sight_km)

    def service_radius_km(self, network: Network) -> float:
        return self.reach_km or network.spacing_km / math.sqrt(2)


def _read_pattern(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    read = read_pattern(files, options)
    return pattern_reading(read, read.pattern)


class SectorAntenna(Table):
    upload = Upload("Sector antenna pattern", PATTERN_HELP, _read_pattern)

    angles_deg: tuple[float, ...] = numbers(
        (0, 30, 45, 60, 90, 120, 180), "Off azimuth", limits=(-180, 180), length=PATTERN_LENGTH, column=True,
        help="Clockwise, rising from 0 to 180, or from −180 to 180 for a lopsided pattern.",
    )  # fmt: skip
    gains_db: tuple[float, ...] = numbers(
        (0, -1, -3, -12, -25, -32, -35), "Gain", limits=(-DEEPEST_DB, 0), length=PATTERN_LENGTH, column=True,
        help="Below the peak.",
    )  # fmt: skip

    def check(self) -> None:
        check_pattern(self.angles_deg, gains_db=self.gains_db)

    @lazy
    def pattern(self) -> Pattern:
        return Pattern(self.angles_deg, self.gains_db)


@dataclass(frozen=True)
class Layout:
    network: Network
    channels: tuple[str, ...]
    """The label of each channel number: those listed, then spare ones for the automatic plan."""
    origin: Place | None
    """Where kilometres count from, if the sectors were given in degrees."""


def listed_sectors() -> Any:
    """Declares a scenario's `sectors`."""
    return rows(Sector, "Your sectors", most=MOST_SECTORS, help="They replace the square grid.")


def measured_antenna() -> Any:
    """Declares a scenario's `sector_antenna`."""
    about = "One measured pattern for every sector, in place of its beamwidth."
    return optional(SectorAntenna, "Sector antenna pattern", help=about)


def plane_origin(layout: Layout | None, site: Site) -> Place:
    """Kilometres count from the middle of sectors given in degrees, or else from the scenario's site."""
    return layout.origin if layout and layout.origin else Place(site.latitude_deg, site.longitude_deg)


def in_degrees(places: Array, layout: Layout | None, site: Site) -> tuple[Array, Array]:
    """Latitudes and longitudes."""
    origin = plane_origin(layout, site)
    return from_local_km(places.real, places.imag, origin.latitude_deg, origin.longitude_deg)


def unused_with_sectors(sectors: Sequence[Sector], antenna: SectorAntenna | None) -> set[str]:
    """For `Scenario.unused`."""
    if not sectors:
        return {"network", "sector_antenna"}
    other_way = ("x_km", "y_km") if sectors[0].geographic else ("latitude_deg", "longitude_deg")
    measured = {"network.sector_beam", "sectors.beamwidth_deg"} if antenna else set()
    grid = {"cell.radius_km", "cell.rings", "cell.interferers", *polarisation_keys(), "transmitter"}
    return grid | measured | {f"sectors.{key}" for key in other_way}


def distance_from_site_km(layout: Layout | None, site: Site) -> float:
    """Nothing, unless the sectors were given in degrees."""
    if not layout or not (origin := layout.origin):
        return 0.0
    return float(great_circle_km(origin.latitude_deg, origin.longitude_deg, site.latitude_deg, site.longitude_deg))


def following_the_sectors(scenario: Any) -> dict[str, Any]:
    """For `Scenario.consequences`, given the new list: sectors far from the site bring it, and its rain, with them."""
    if not scenario.sectors or distance_from_site_km(layout := scenario.layout, scenario.site) < SAME_RAIN_KM / 4:
        return {}
    position = {
        "site.latitude_deg": round(layout.origin.latitude_deg, 4),
        "site.longitude_deg": round(layout.origin.longitude_deg, 4),
    }
    return position | dict(scenario.consequences(position))


def rain_from_elsewhere(scenario: Any) -> Iterator[str]:
    """A warning, if the rain is that of a place far from the sectors."""
    away_km = distance_from_site_km(scenario.layout, scenario.site)
    if scenario.applies("rain.source") and scenario.rain.source == "site" and away_km > SAME_RAIN_KM:
        name = scenario.site.place.name
        yield f"The rain is that of {name}, {distance(away_km)} from your sectors. Choose a nearer place."


def check_sectors(sectors: Sequence[Sector]) -> None:
    for number, sector in enumerate(sectors, start=1):
        if sector.geographic != sectors[0].geographic:
            raise InputError(
                f"sectors.{number} is placed differently from the first. Give all in km, or all in degrees."
            )
    if (channels := len({sector.channel for sector in sectors})) > MOST_CHANNELS:
        raise InputError(f"The sectors use {channels} channels. The limit is {MOST_CHANNELS}.")
    if sectors[0].geographic:
        north, east = np.array([(sector.latitude_deg, sector.longitude_deg) for sector in sectors]).T
        middle = int(np.argsort(north)[len(north) // 2])
        apart_km = great_circle_km(north, east, north[middle], east[middle])
        if apart_km.max() > WIDEST_KM:
            raise InputError(
                f"sectors.{apart_km.argmax() + 1} is {apart_km.max():.0f} km from the others, and the limit is "
                f"{WIDEST_KM} km. Check its signs, and that latitude and longitude are not swapped."
            )


def _places(sectors: Sequence[Sector]) -> tuple[Array, Place | None]:
    if not sectors[0].geographic:
        east, north = np.array([(sector.x_km, sector.y_km) for sector in sectors]).T
        return east + 1j * north, None
    north, east = np.array([(sector.latitude_deg, sector.longitude_deg) for sector in sectors]).T
    origin = float(north.mean()), float(np.degrees(np.angle(np.exp(1j * np.radians(east)).mean())))
    east, north = to_local_km(north, east, *origin)
    return np.round(east + 1j * north, 6), Place(*origin)


@lru_cache(maxsize=16)
def layout_of(sectors: tuple[Sector, ...], shape: str | Pattern, sight_km: float | None) -> Layout:
    listed = sorted({sector.channel for sector in sectors}, key=lambda label: (len(label), label))
    spare = islice((label for label in map(str, count(1)) if label not in listed), MOST_CHANNELS)
    places, origin = _places(sectors)
    network = Network(
        names=tuple(sector.name or f"Sector {number}" for number, sector in enumerate(sectors, start=1)),
        place=places,
        azimuth_deg=np.array([sector.azimuth_deg for sector in sectors]),
        beamwidth_deg=np.array([sector.beamwidth_deg for sector in sectors]),
        channel=np.array([listed.index(sector.channel) for sector in sectors]),
        vertical=np.array([sector.polarisation == "vertical" for sector in sectors]),
        eirp_dbm=np.array([sector.eirp_dbm for sector in sectors]),
        shape=shape,
        sight_km=sight_km or np.inf,
    )
    return Layout(network, (*listed, *spare), origin)


@lru_cache(maxsize=4)
def among_hills(layout: Layout, hills: Hills, heights_m: tuple[float, ...], terminal_m: float) -> Layout:
    """The same sectors, each heard only where it is in sight."""
    masts = tuple(zip(layout.network.place.tolist(), heights_m, strict=True))
    return replace(layout, network=replace(layout.network, shadows=Shadows(hills, masts, terminal_m)))
