"""The climate at any place: from the bundled table for its cities, and from the ITU-R maps anywhere else."""

import tomllib
from dataclasses import dataclass
from functools import cache, lru_cache

from ..data import DATA
from ..geo import gazetteer
from ..geo.place import signed_longitude_deg
from . import itu_maps
from .rain import Percentiles

EXCEEDANCE_PCT = (1.0, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001)

MEASURABLE_MM_H = 0.1
"""A lighter rate counts as none: no gauge records it, and its logarithm would rule a fit."""


@dataclass(frozen=True)
class SiteRain:
    rate_mm_h: tuple[float, ...]
    """Exceeded for each of `EXCEEDANCE_PCT` (P.837-7)."""
    probability_pct: float
    height_km: float

    @property
    def rate_001_mm_h(self) -> float:
        return self.rate_mm_h[EXCEEDANCE_PCT.index(0.01)]

    @property
    def percentiles(self) -> Percentiles:
        return Percentiles(EXCEEDANCE_PCT, tuple(rate if rate >= MEASURABLE_MM_H else 0.0 for rate in self.rate_mm_h))


@dataclass(frozen=True)
class SiteCloud:
    """Liquid water in a vertical column is lognormal while there is any (P.840-7)."""

    probability_pct: float
    median_kg_m2: float
    sigma: float


@dataclass(frozen=True)
class City:
    name: str
    country: str
    latitude_deg: float
    longitude_deg: float
    altitude_m: float
    rain: SiteRain
    cloud: SiteCloud | None


@cache
def cities() -> dict[str, City]:
    """The bundled cities by name, in alphabetical order."""
    rows = tomllib.loads((DATA / "sites" / "cities.toml").read_text(encoding="utf-8"))
    for row in rows.values():
        row["rain"] = SiteRain(**{**row["rain"], "rate_mm_h": tuple(row["rain"]["rate_mm_h"])})
        row["cloud"] = SiteCloud(**row["cloud"]) if "cloud" in row else None
    return {name: City(name, **row) for name, row in rows.items()}


def city_at(latitude_deg: float, longitude_deg: float) -> City | None:
    """The bundled city with exactly these coordinates."""
    for city in cities().values():
        if abs(city.latitude_deg - latitude_deg) < 1e-9 and round(city.longitude_deg - longitude_deg, 9) % 360 == 0:
            return city
    return None


@lru_cache(maxsize=1024)
def place_name(latitude_deg: float, longitude_deg: float) -> str:
    """The name of the town or airport that has exactly these coordinates, or else the coordinates in words."""
    if city := city_at(latitude_deg, longitude_deg):
        return city.name
    if listed := gazetteer.listed_at(latitude_deg, longitude_deg):
        return listed.place.name
    east = signed_longitude_deg(longitude_deg)
    return f"{abs(latitude_deg):.4g}° {'NS'[latitude_deg < 0]}, {abs(east):.5g}° {'EW'[east < 0]}"


@lru_cache(maxsize=256)
def place_label(latitude_deg: float, longitude_deg: float) -> str:
    """The name with its country; or the nearest town, and the coordinates. A search finds it again."""
    if city := city_at(latitude_deg, longitude_deg):
        return f"{city.name}, {city.country}"
    if listed := gazetteer.listed_at(latitude_deg, longitude_deg):
        return listed.label
    name, _, town = gazetteer.at_coordinates(latitude_deg, longitude_deg).label.partition(", near ")
    return f"Near {town}: {name}" if town else name


def mapped_rain(latitude_deg: float, longitude_deg: float) -> SiteRain:
    place = latitude_deg, longitude_deg
    rates = tuple(itu_maps.rain_rate_mm_h(*place, percent) for percent in EXCEEDANCE_PCT)
    return SiteRain(rates, itu_maps.rain_probability_pct(*place), itu_maps.rain_height_km(*place))


def mapped_cloud(latitude_deg: float, longitude_deg: float) -> SiteCloud | None:
    found = itu_maps.cloud_lognormal(latitude_deg, longitude_deg)
    return SiteCloud(*found) if found else None


def site_rain(latitude_deg: float, longitude_deg: float) -> SiteRain:
    city = city_at(latitude_deg, longitude_deg)
    return city.rain if city else mapped_rain(latitude_deg, longitude_deg)


def site_cloud(latitude_deg: float, longitude_deg: float) -> SiteCloud | None:
    """None where the maps hold no cloud statistics."""
    city = city_at(latitude_deg, longitude_deg)
    return city.cloud if city else mapped_cloud(latitude_deg, longitude_deg)


def site_altitude_m(latitude_deg: float, longitude_deg: float) -> float:
    city = city_at(latitude_deg, longitude_deg)
    return city.altitude_m if city else float(round(itu_maps.altitude_m(latitude_deg, longitude_deg)))


@lru_cache(maxsize=1024)
def ground_altitude_m(latitude_deg: float, longitude_deg: float) -> float:
    """The best guess: that of a listed place close by, since the ITU-R map smooths hills away, or else the map's."""
    if city := city_at(latitude_deg, longitude_deg):
        return city.altitude_m
    if listed := gazetteer.listed_at(latitude_deg, longitude_deg):
        return listed.place.altitude_m
    return gazetteer.estimated_altitude_m(latitude_deg, longitude_deg, site_altitude_m)
