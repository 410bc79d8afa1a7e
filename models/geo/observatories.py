"""Optical ground stations and observatories of the world, each with the source of its position."""

import csv
from dataclasses import dataclass
from functools import cache

from ..data import DATA
from .place import Place

FILE = DATA / "world" / "observatories.csv"


@dataclass(frozen=True)
class Observatory:
    place: Place
    country: str
    """The two letters of ISO 3166."""
    other_names: tuple[str, ...]
    source: str


@cache
def observatories() -> dict[str, Observatory]:
    """By name, in alphabetical order."""
    with FILE.open(encoding="utf-8", newline="") as lines:
        return {
            row["name"]: Observatory(
                Place(float(row["latitude_deg"]), float(row["longitude_deg"]), float(row["altitude_m"]), row["name"]),
                row["country"],
                tuple(filter(None, row["other_names"].split(";"))),
                row["source"],
            )
            for row in csv.DictReader(lines)
        }
