"""Where candidate sites come from: a bundled catalogue, the user's table, or a cloud record."""

import csv
import json
import tomllib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache, lru_cache
from typing import Any

import numpy as np

from ....climate.cloud_correlation import CorrelationLaw
from ....climate.world import cloud
from ....data import DATA
from ....errors import InputError, quoted
from ....files.tabular.source import DataFile
from ....geo.gazetteer import estimated_altitude_m
from ....geo.observatories import observatories
from ....geo.place import ALTITUDE_LIMITS_M, LATITUDE_LIMITS_DEG, LONGITUDE_LIMITS_DEG, Place
from ....numerics import Array
from ....schema import Reading, Section, Series, Table, Upload, choice, flag, numbers, quantity, series, text, texts
from ....systems.networks.site_diversity import MOST_SITES
from ....wording import duration
from ..site import latitude, longitude

CATALOGUES = {
    "germany": "Germany, 22 sites",
    "netherlands": "Netherlands, 6 sites by month",
    "world": "World, 22 stations and observatories",
}
_WORLD = (
    "Haleakalā Observatory", "Table Mountain Observatory", "Apache Point Observatory", "McDonald Observatory",
    "Paranal Observatory", "El Leoncito Observatory", "Pico dos Dias Observatory", "ESA Optical Ground Station",
    "Calar Alto Observatory", "Calern Observatory", "Oberpfaffenhofen", "Helmos Observatory", "Skinakas Observatory",
    "Hakos Observatory", "Sutherland Observatory", "Wise Observatory", "Maidanak Observatory", "Hanle Observatory",
    "Xinglong Observatory", "Perth Observatory", "Mount Stromlo Observatory",
)  # fmt: skip
_KOGANEI = Place(35.707, 139.489, 80, "NICT Koganei")
"""The campus, from the IGS site log of KGN000JPN (2006); the height is the town's."""
CREDITS = {
    "germany": "Clear-sky shares from Charilaou (2018).",
    "netherlands": "Derived from KNMI's hourly cloud cover, 2018-2020 (CC BY 4.0).",
    "world": "Positions mostly from the Minor Planet Center's list of observatories.",
}
MOST_VALUES = 5_000_000


def _read_sites(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    from ....files.sites.ground_sites import read_sites

    rows = read_sites(files, options)
    monthly = sum("monthly_clear_pct" in row for row in rows)
    return Reading(rows, {"Sites": str(len(rows)), "With monthly figures": str(monthly)})


class Candidate(Table):
    upload = Upload(
        "Sites (CSV)",
        "Columns `name`, `latitude_deg` and `longitude_deg`. If you have them, also `altitude_m`, and `clear_pct` or "
        "twelve columns `jan` … `dec` in percent.",
        _read_sites,
    )

    name: str = text("", "Name", most=80, help="Each site needs its own.")
    latitude_deg: float | None = latitude(None)
    longitude_deg: float | None = longitude(None)
    altitude_m: float | None = quantity(
        None, "Altitude", span=(0, 5000), limits=ALTITUDE_LIMITS_M, help="Above sea level; 0 if left empty."
    )
    clear_pct: float | None = quantity(
        None, "Clear", limits=(0, 100), span=(0, 100), when=lambda site: site.monthly_clear_pct is None,
        help="The share of the year without cloud in the beam. Leave it empty for the world cloud map's.",
    )  # fmt: skip
    monthly_clear_pct: tuple[float, ...] | None = numbers(
        None,
        "Clear by month",
        limits=(0, 100),
        length=(12, 12),
        help="Twelve values from January, with commas between.",
    )
    cloud_mask: str | None = text(
        None, "Cloud mask", most=MOST_VALUES, bulk=True, help="A character a sample: 0 clear, 1 cloudy, - no data."
    )

    def check(self) -> None:
        if (self.latitude_deg is None) != (self.longitude_deg is None):
            raise InputError(f"{quoted(self.name)} has only one of latitude and longitude. Give both.")
        if self.cloud_mask and (others := self.cloud_mask.lstrip("01-")):
            place = len(self.cloud_mask) - len(others) + 1
            raise InputError(
                f"Character {place} of cloud_mask is {quoted(others[0])}. Use 0 for clear, 1 for cloudy, - for no data."
            )

    @property
    def place(self) -> Place | None:
        if self.latitude_deg is None or self.longitude_deg is None:
            return None
        return Place(self.latitude_deg, self.longitude_deg, self.altitude_m or 0.0, self.name)

    @classmethod
    def at(cls, place: Place) -> "Candidate":
        position = {"latitude_deg": place.latitude_deg, "longitude_deg": place.longitude_deg}
        return cls.build("sites", {"name": place.name[:76], "altitude_m": place.altitude_m, **position})

    @property
    def mapped_cloud(self) -> cloud.CloudCover | None:
        """The world map's cloud, for a site that gives its position and no share of clear sky."""
        if self.clear_pct is not None or self.monthly_clear_pct or not (place := self.place):
            return None
        return _mapped_cloud(place.latitude_deg, place.longitude_deg, self.altitude_m)

    @property
    def clear_by_month_pct(self) -> tuple[float, ...] | None:
        """As given, or from the map; None if only the year's share is known."""
        mapped = self.mapped_cloud
        return tuple(mapped.monthly_clear_pct.tolist()) if mapped else self.monthly_clear_pct

    def cover_pct(self) -> Array:
        codes = np.frombuffer((self.cloud_mask or "").encode(), np.uint8)
        return np.where(codes == ord("-"), np.nan, 100.0 * (codes == ord("1")))


def joined(sites: Sequence[Candidate], place: Place) -> list[Candidate]:
    """With a site at the place, unless one stands there. A name that is taken gets a number."""
    new, taken = Candidate.at(place), {site.name.casefold() for site in sites}
    if any((site.latitude_deg, site.longitude_deg) == (new.latitude_deg, new.longitude_deg) for site in sites):
        return list(sites)
    names = (new.name, *(f"{new.name} {number}" for number in range(2, len(sites) + 2)))
    return [*sites, new.model_copy(update={"name": next(name for name in names if name.casefold() not in taken)})]


@lru_cache(maxsize=512)
def _mapped_cloud(latitude_deg: float, longitude_deg: float, altitude_m: float | None) -> cloud.CloudCover:
    """Without an altitude, that of the nearest listed place tells whether the site is a summit."""
    height_m = estimated_altitude_m(latitude_deg, longitude_deg) if altitude_m is None else altitude_m
    return cloud.CloudCover(Place(latitude_deg, longitude_deg, height_m))


def _read_record(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    from ....files.cloud.cloud_cover import read_cloud_cover

    seen = read_cloud_cover(files, options)
    samples, whole = seen.cover_pct.shape[1], int((~np.isnan(seen.cover_pct).any(axis=0)).sum())
    places = np.array([(site.latitude_deg, site.longitude_deg) for site in seen.sites], dtype=float)
    values = {
        "name": (files[0].name if len(files) == 1 else f"{len(files)} files")[:200],
        "sites": [site.name for site in seen.sites],
        "latitude_deg": Series(places[:, 0]),
        "longitude_deg": Series(places[:, 1]),
        "start": f"{seen.start}Z",
        "step_min": seen.step_min,
        "cover_pct": Series(seen.cover_pct.ravel()),
        "warnings": seen.warnings,
    }
    facts = {
        "Format": seen.format,
        "Scale": seen.scale,
        "Sites": ", ".join(site.name for site in seen.sites),
        "Samples": f"{samples:,} from {str(seen.start)[:10]}, {duration(seen.step_min / 60)} apart",
        "At every site": f"{whole:,}",
    }
    return Reading(values, facts)


def _positions(tables: Mapping[str, Any]) -> dict[str, str]:
    """Where to read a grid: at the scenario's own sites, or else at its catalogue's."""
    network = tables.get("network")
    name = network.get("catalogue") if isinstance(network, Mapping) else getattr(network, "catalogue", None)
    own = Section(Candidate, "Sites", "rows", most=MOST_SITES).build("sites", tables.get("sites"))
    sites = enumerate(own or catalogue(name if str(name) in CATALOGUES else "germany"), start=1)
    rows = [(s.name.strip() or f"Site {n}", s.latitude_deg, s.longitude_deg) for n, s in sites if s.place]
    return {"positions": json.dumps(rows)}


class CloudCover(Table):
    upload = Upload(
        "Cloud record",
        "One CSV with a time column and a column for each site, holding 0/1, satellite mask codes, oktas or percent. "
        "Or one weather file for each site, all chosen at once, such as airport reports from the "
        "[Iowa Environmental Mesonet](https://mesonet.agron.iastate.edu/request/download.phtml). Or CF netCDF, such as "
        "a satellite's cloud mask or ERA5, which is read at your sites.",
        _read_record,
        _positions,
    )

    name: str = text("", "Name", bulk=True, help="What to call the record, such as its file's name.")
    sites: tuple[str, ...] = texts("Sites", most=MOST_SITES, bulk=True, help="The name of each site.")
    latitude_deg: Series = series("Latitude", limits=LATITUDE_LIMITS_DEG, most=MOST_SITES, help="Of each site.")
    longitude_deg: Series = series("Longitude", limits=LONGITUDE_LIMITS_DEG, most=MOST_SITES, help="Of each site.")
    start: str = text("2000-01-01T00:00:00Z", "Start", bulk=True, help="The time of the first sample, in ISO 8601.")
    step_min: float = quantity(
        60, "Sample spacing", limits=(0.01, 50_000), span=(1, 1440), log=True, help="Found from the file's times."
    )
    cover_pct: Series = series(
        "Cloud cover", limits=(0, 100), most=MOST_VALUES,
        help="Every sample of the first site, then of the second, and so on; nan is no data.",
    )  # fmt: skip
    threshold_pct: float = quantity(
        50, "Cloud cover threshold", limits=(0, 99.9), span=(0, 95), help="A site with more cover than this is blocked."
    )
    reading: str = choice(
        "threshold", "Cover means", {"threshold": "Blocked above the threshold", "fractional": "A chance of blocking"},
        help="With the second, 3 oktas blocks the beam 3 times in 8. Handovers still use the threshold.",
    )  # fmt: skip
    fit_law: bool = flag(True, "Fit the law to the record", help="In place of the cloud table's law.")
    warnings: tuple[str, ...] = texts("Reader's warnings", bulk=True, help="What looked wrong when the file was read.")

    def check(self) -> None:
        count = len(self.sites)
        if not count or not len(self.cover_pct) or len(self.cover_pct) % count:
            raise InputError("A record needs sites, and as many values of cover_pct for each. Load one.")
        if {len(self.latitude_deg), len(self.longitude_deg)} not in ({0}, {count}):
            raise InputError(f"Give latitude_deg and longitude_deg for all {count} sites, or for none.")
        refuse_repeats(self.sites)
        self.start_time()

    @property
    def cover_by_site_pct(self) -> Array:
        return self.cover_pct.values.reshape(len(self.sites), -1)

    def start_time(self) -> np.datetime64:
        try:
            start = datetime.fromisoformat(self.start)
            return np.datetime64(start.astimezone(UTC).replace(tzinfo=None) if start.tzinfo else start, "s")
        except (ValueError, OverflowError):
            raise InputError(f"start {quoted(self.start)} is not a time. Write it like 2024-01-31T16:00Z.") from None


def refuse_repeats(names: Iterable[str]) -> None:
    for name, times in Counter(names).items():
        if times > 1:
            raise InputError(f"{times} sites are called {quoted(name)}. Give each its own name.")


@cache
def observatory_sites() -> dict[str, Candidate]:
    """By their full names. The rows' own names are short enough for a map."""
    return {
        name: Candidate.at(replace(each.place, name=name.removesuffix(" Observatory")))
        for name, each in observatories().items()
    }


@cache
def catalogue(name: str) -> tuple[Candidate, ...]:
    if name == "world":
        return (*(observatory_sites()[station] for station in _WORLD), Candidate.at(_KOGANEI))
    with (DATA / "ground_network" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    keys = ("name", "latitude_deg", "longitude_deg", "clear_pct", "monthly_clear_pct")
    return tuple(Candidate.build(name, dict(zip(keys, [*row[:4], row[4:] or None], strict=True))) for row in rows)


@cache
def dutch_fit() -> dict[str, Any]:
    return tomllib.loads((DATA / "ground_network" / "netherlands.toml").read_text("utf-8"))


def dutch_law() -> CorrelationLaw:
    return CorrelationLaw(**dutch_fit()["law"])
