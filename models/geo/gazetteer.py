"""Offline search for towns, airports and observatories, and for what lies near a position."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np

from ..data import DATA
from ..errors import InputError, quoted
from ..numerics import Array, Values, lazy
from .coordinates import parse_position
from .geodesy import great_circle_km
from .place import ALTITUDE_LIMITS_M, LATITUDE_LIMITS_DEG, LONGITUDE_LIMITS_DEG, Place, signed_longitude_deg
from .place_names import NameIndex, fold

FILE = DATA / "world" / "places.npz"

Kind = Literal["town", "airport", "observatory", "coordinates"]
KINDS: tuple[Kind, ...] = ("town", "airport", "observatory")
OWN_NAME, OTHER_NAME, PART_OF_NAME, CODE = range(4)
_ROLE_WORTH = np.array([1.0, 0.0, 0.6, 0.0])
"""In powers of ten of population: a town's own name counts as much as another name of one ten times its size."""
SAME_HEIGHT_KM = 4.0
"""Within this, a town's or airfield's height is a better guess than a coarse map's."""
NEAR_TOWN_KM = 30.0
_COMPASS_WORDS = r"(?i)north|south|east|west|deg|(?<=\d)s(?=[nsew])"
_LONGEST_TEXT = 200

Terrain = Callable[[float, float], float]
"""The ground's altitude in metres at a latitude and longitude."""


@dataclass(frozen=True)
class Match:
    place: Place
    label: str
    """The name with its region and country, or its codes."""
    kind: Kind
    exact: bool = True
    """False where the text was only the start of the name, or a near miss."""
    country: str = ""
    population: int = 0
    icao: str = ""
    iata: str = ""


@dataclass(frozen=True, eq=False)
class _Places:
    position: Array
    """Latitudes, then longitudes, in ten-thousandths of a degree."""
    altitude_m: Array
    kind: Array
    population: Array
    """For an airport or observatory, that of a town which should rank with it."""
    area: Array
    area_names: Array
    """JSON in UTF-8: for each area its country's code, its label, and the folded names that stand for it."""
    text: Array
    """Lines of name, ICAO code and IATA code, in UTF-8."""
    keys: Array
    key_row: Array
    key_role: Array

    @lazy
    def names(self) -> NameIndex:
        town, city = ((self.population >= least)[self.key_row] for least in (30_000, 1_000_000))
        return NameIndex(self.keys, np.flatnonzero(city | (town & (self.key_role == OWN_NAME))))

    @lazy
    def directions(self) -> Array:
        return direction(self.position[0] / 1e4, self.position[1] / 1e4)

    @lazy
    def areas(self) -> list[tuple[str, str, list[str]]]:
        return list(json.loads(self.area_names.tobytes()))

    @lazy
    def line_starts(self) -> Array:
        return np.append(0, np.flatnonzero(self.text == ord("\n")) + 1)

    def match(self, row: int, exact: bool = True) -> Match:
        name, icao, iata = (
            self.text[self.line_starts[row] : self.line_starts[row + 1] - 1].tobytes().decode().split("\t")
        )
        country, area, _ = self.areas[self.area[row]]
        north, east = (self.position[:, row] / 1e4).tolist()
        place, kind = Place(north, east, float(self.altitude_m[row]), name), KINDS[self.kind[row]]
        codes = ", ".join(filter(None, (iata, icao)))
        label = f"{name} ({codes}), {area}" if codes else f"{name}, {area}"
        return Match(place, label, kind, exact, country, int(self.population[row]) * (kind == "town"), icao, iata)

    def nearest(self, latitude_deg: float, longitude_deg: float, among: Array, count: int) -> tuple[Array, Array]:
        """Rows and distances, the nearest first."""
        rows = np.flatnonzero(among)
        remoteness = -np.einsum("ij,j", self.directions, direction(latitude_deg, longitude_deg))[rows]
        best = np.argpartition(remoteness, min(count, len(rows) - 1))[:count]
        rows = rows[best[np.argsort(remoteness[best])]]
        north, east = self.position[:, rows] / 1e4
        return rows, great_circle_km(latitude_deg, longitude_deg, north, east)


def direction(latitude_deg: Values, longitude_deg: Values) -> Array:
    """The unit vector from the Earth's centre, along a last axis."""
    north, east = np.radians(latitude_deg), np.radians(longitude_deg)
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=-1)


@cache
def _places() -> _Places:
    with np.load(FILE) as stored:
        return _Places(**stored)


def search(text: str, limit: int = 8, terrain: Terrain | None = None) -> list[Match]:
    """The places that a text may mean, the likeliest first: a name, "name, country", a code or coordinates.

    Whole names come before beginnings, and near misses are offered only when no name is whole. Coordinates out of
    range are refused; without an altitude they get that of `estimated_altitude_m`.
    """
    text = text.strip()[:_LONGEST_TEXT]
    if numbers := _coordinates(text):
        north, east = numbers[0], signed_longitude_deg(numbers[1])
        altitude_m = numbers[2] if len(numbers) == 3 else estimated_altitude_m(north, east, terrain)
        return [at_coordinates(north, east, altitude_m)]
    if not any(letter.isalpha() for letter in text):
        return []
    places, readings = _places(), list(_readings(text))
    found = dict.fromkeys(_ranked(places.names.exact, readings, 1, limit), True)
    looser = [(places.names.starting, 2)] + [(places.names.one_slip, 4)] * (not found)
    guesses = [] if found else _ranked(places.names.exact, _without_unknown_areas(text), 1, limit)
    guesses += _ranked(lambda name: _together(looser, name), readings, 2, limit)
    if not found and not guesses:
        guesses = _ranked(places.names.similar, readings, 6, limit)
    found |= {row: False for row in guesses if row not in found}
    return [places.match(row, exact) for row, exact in list(found.items())[:limit]]


def at_coordinates(latitude_deg: float, longitude_deg: float, altitude_m: float = 0.0) -> Match:
    """Labelled with the town that is near, if one is."""
    north, east = latitude_deg, round(signed_longitude_deg(longitude_deg), 9)
    name = f"{abs(north):.7g}° {'NS'[north < 0]}, {abs(east):.7g}° {'EW'[east < 0]}"
    town, distance_km = nearest_town(north, east)
    label = f"{name}, near {town.label}" if distance_km <= NEAR_TOWN_KM else name
    return Match(Place(north, east, altitude_m, name), label, "coordinates")


def listed_at(latitude_deg: float, longitude_deg: float) -> Match | None:
    """The town, airport or observatory with exactly these coordinates, as `search` gives them."""
    east = signed_longitude_deg(longitude_deg)
    wanted = round(latitude_deg * 1e4), round(east * 1e4)
    if abs(wanted[0] / 1e4 - latitude_deg) + abs(wanted[1] / 1e4 - east) > 1e-9:
        return None
    places = _places()
    rows = np.flatnonzero((places.position[0] == wanted[0]) & (places.position[1] == wanted[1]))
    return places.match(rows[places.population[rows].argmax()]) if len(rows) else None


def nearest_town(latitude_deg: float, longitude_deg: float) -> tuple[Match, float]:
    """With its distance in km. A town eight times as large may be twice as far, so that a city beats its districts."""
    places = _places()
    rows, distance_km = places.nearest(latitude_deg, longitude_deg, places.kind == KINDS.index("town"), 30)
    best = np.argmax(np.cbrt(places.population[rows]) / (distance_km + 1))
    return places.match(rows[best]), float(distance_km[best])


def nearest_airports(latitude_deg: float, longitude_deg: float, count: int = 5) -> list[tuple[Match, float]]:
    """With their distances in km. Only those with both an IATA and an ICAO code, as the likeliest to report weather."""
    places = _places()
    coded = (places.kind == KINDS.index("airport")) & (places.population > 1)
    rows, distance_km = places.nearest(latitude_deg, longitude_deg, coded, count)
    return [(places.match(row), float(km)) for row, km in zip(rows, distance_km, strict=True)]


def estimated_altitude_m(latitude_deg: float, longitude_deg: float, terrain: Terrain | None = None) -> float:
    """That of the nearest listed place; or the terrain's, if one is given and no listed place is close."""
    places = _places()
    rows, distance_km = places.nearest(latitude_deg, longitude_deg, places.kind >= 0, 1)
    if terrain and distance_km[0] > SAME_HEIGHT_KM:
        return terrain(latitude_deg, longitude_deg)
    return float(places.altitude_m[rows[0]])


def surrounding_altitude_m(latitude_deg: float, longitude_deg: float) -> float:
    """The median altitude of the five nearest towns and airfields."""
    places = _places()
    rows, _ = places.nearest(latitude_deg, longitude_deg, places.kind != KINDS.index("observatory"), 5)
    return float(np.median(places.altitude_m[rows]))


def _coordinates(text: str) -> tuple[float, ...]:
    """Latitude, longitude and perhaps altitude; empty for a text that is not written as a position."""
    text = re.sub(r"^Near .*: |, near .*", "", text).replace("−", "-")
    parts = re.split(r"\s*[,;]\s*|\s+", text)
    if len(parts) in (2, 3) and all(re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+|nan|NaN|inf)", part) for part in parts):
        numbers = tuple(map(float, parts))
    elif _is_written_in_degrees(text):
        numbers = parse_position(text)
    else:
        return ()
    limits = {"latitude": LATITUDE_LIMITS_DEG, "longitude": LONGITUDE_LIMITS_DEG, "altitude": ALTITUDE_LIMITS_M}
    for number, (what, (low, high)) in zip(numbers, limits.items(), strict=False):
        if not low <= number <= high:
            cure = "Write latitude, longitude and, if known, the altitude in metres."
            raise InputError(f"In {quoted(text)}, the {what} is outside {low:g} to {high:g}. {cure}")
    return numbers


def _is_written_in_degrees(text: str) -> bool:
    """Two numbers with marks or hemisphere letters, and no word. An airfield's code, such as 5N2, is too short."""
    marked = re.search(r"[°º:NSEW]|, ", text) and re.search(r"\d\D+\d", text)
    return bool(marked) and len(text) > 4 and not re.search(r"[^\W\d_º]{2}", re.sub(_COMPASS_WORDS, "", text))


def _readings(text: str) -> Iterator[tuple[str, Array | None]]:
    """Each way to read a text as a name, with the areas that the rest of the text allows."""
    yield text, None
    if codes := re.search(r"\((?:\w{3}, )?(\w{3,4})\)", text):  # an airport's label
        yield codes[1], None
    areas = _places().areas
    for cut in list(re.finditer(r"\s*[,(]\s*|\s+", text))[-7:]:
        parts = {fold(part) for part in text[cut.end() :].split(",")} - {""}
        allowed = np.array([parts.issubset(names) for _, _, names in areas])
        if parts and allowed.any():
            yield text[: cut.start()], allowed


def _without_unknown_areas(text: str) -> list[tuple[str, Array | None]]:
    """The reading that passes over a district or province which the gazetteer does not know."""
    name, *rest = text.split(",")
    areas = _places().areas
    known = {fold(part) for part in rest}.intersection(each for _, _, names in areas for each in names)
    return [(name, np.array([known.issubset(names) for _, _, names in areas]))]


def _together(look_ups: Sequence[tuple[Callable[[str], Array], int]], name: str) -> Array:
    return np.concatenate([look_up(name) for look_up, shortest in look_ups if len(fold(name)) >= shortest])


def _ranked(
    look_up: Callable[[str], Array], readings: list[tuple[str, Array | None]], shortest: int, limit: int
) -> list[int]:
    """The rows found, by population and by the kind of name. An airport's code in capitals counts as a city."""
    places = _places()
    scored: list[tuple[float, int]] = []
    for name, allowed in readings:
        if len(fold(name)) < shortest:
            continue
        keys = look_up(name)
        if allowed is not None:
            keys = keys[allowed[places.area[places.key_row[keys]]]]
        is_code = places.keys[keys] == name.lower().encode(errors="replace")
        wanted = is_code | (places.key_role[keys] != CODE)
        rows, role = places.key_row[keys[wanted]], places.key_role[keys[wanted]]
        worth = np.log10(np.maximum(places.population[rows], 1)) + _ROLE_WORTH[role]
        worth += (role == CODE) * name.isupper() * 5
        best = np.argsort(-worth, kind="stable")[: 50 * limit]
        scored += zip((-worth[best]).tolist(), rows[best].tolist(), strict=True)
    return list(dict.fromkeys(row for _, row in sorted(scored)))[:limit]
