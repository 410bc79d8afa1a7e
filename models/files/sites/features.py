"""Named points and lines from KML, KMZ, GPX and GeoJSON."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal
from xml.etree.ElementTree import Element

from ...errors import InputError, quoted
from ...geo.place import LATITUDE_LIMITS_DEG, LONGITUDE_LIMITS_DEG, Place
from ..tabular import budget, markup
from ..tabular.source import DataFile

AltitudeMode = Literal["ground", "above ground", "absolute"]

_KML_MODES: dict[str, AltitudeMode] = {"absolute": "absolute", "relativeToGround": "above ground"}
_MOST_PROPERTIES = 100


@dataclass(frozen=True)
class Point:
    name: str
    latitude_deg: float
    longitude_deg: float
    height_m: float | None
    """As the file gives it. Many programs write 0 for a height that they do not know."""
    altitude_mode: AltitudeMode
    """What the height counts from. On the `ground` it has no meaning; `absolute` is the sea, or GeoJSON's ellipsoid."""
    properties: Mapping[str, str]

    @property
    def place(self) -> Place:
        altitude_m = self.height_m if self.altitude_mode == "absolute" else None
        return Place(self.latitude_deg, self.longitude_deg, altitude_m or 0.0, self.name)


@dataclass(frozen=True)
class Line:
    name: str
    points: tuple[Point, ...]
    """Two or more."""
    properties: Mapping[str, str]


@dataclass(frozen=True)
class Features:
    format: str
    points: list[Point]
    lines: list[Line]
    warnings: list[str]


def _format_of(file: DataFile) -> str | None:
    start = DataFile(file.name, file.content[:4000]).utf8({"encoding": "cp1252"}).decode()
    if markup.is_xml(start) and re.search(r"<(\w+:)?(kml|gpx|Placemark)\b", start):
        return "XML"
    if markup.is_json(start) and re.search(r'"(features|geometry|coordinates)"|"FeatureCollection"', start):
        return "JSON"
    return None


def read_features(file: DataFile, options: Mapping[str, str] | None = None) -> Features | None:
    """None if the file is in none of these formats."""
    file = file.single(options)
    return budget.once((Features, file, (options or {}).get("encoding")), lambda: _features(file, options))


def _features(file: DataFile, options: Mapping[str, str] | None) -> Features | None:
    if (written_in := _format_of(file)) == "XML":
        root = markup.xml_root(file.name, file.text(options))
        kind, shapes = ("GPX", _gpx(root)) if root.tag == "gpx" else ("KML", _kml(root))
    elif written_in == "JSON":
        kind, shapes = "GeoJSON", _geojson(markup.json_value(file.name, file.text(options)))
    else:
        return None
    try:
        found = list(budget.paced(shapes))
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None
    except (TypeError, AttributeError, KeyError, RecursionError):
        raise InputError(f"{file.name} does not have the structure of {kind}. Export it again.") from None
    points, lines = [s for s in found if isinstance(s, Point)], [s for s in found if isinstance(s, Line)]
    if not points and not lines:
        raise InputError(f"{file.name} is {kind} with no point or line in it. Add a placemark for each place.")
    others = [f"Left out, as they are neither points nor lines: {found.count(None)} shapes."] * (None in found)
    return Features(kind, points, lines, others)


Shape = Point | Line | None


def _point(name: str, position: Sequence[Any], mode: AltitudeMode, properties: Mapping[str, str]) -> Point:
    """From longitude, latitude and perhaps height, in that order."""
    try:
        longitude, latitude, *height = (float(value) for value in position[:3] if value is not None)
    except (ValueError, OverflowError):
        longitude, latitude, height = math.nan, math.nan, []
    (south, north), (west, east) = LATITUDE_LIMITS_DEG, LONGITUDE_LIMITS_DEG
    if not (south <= latitude <= north and west <= longitude <= east and math.isfinite(sum(height))):
        raise InputError(
            f"{quoted(name) if name else 'a place'} is at {quoted(', '.join(map(str, position[:3])))}, which is not a "
            "longitude and then a latitude. Export the file in WGS 84 (EPSG:4326)."
        )
    longitude -= 360 * (longitude > 180)
    return Point(name, latitude, longitude, height[0] if height else None, mode if height else "ground", properties)


def _line(name: str, points: Iterable[Point], properties: Mapping[str, str]) -> Line | None:
    return Line(name, along, properties) if len(along := tuple(points)) > 1 else None


def _text(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def _kml(element: Element, folder: str = "") -> Iterator[Shape]:
    if element.tag != "Placemark":
        folder = _text(element, "name") if element.tag == "Folder" else folder
        for child in element:
            yield from _kml(child, folder)
        return
    name = _text(element, "name")
    properties = {"folder": folder, "description": _text(element, "description")}
    properties |= {data.get("name", ""): _text(data, "value") for data in element.iter("Data")}
    properties |= {data.get("name", ""): (data.text or "").strip() for data in element.iter("SimpleData")}
    properties = _properties(properties)
    for shape in element.iter():
        if shape.tag in ("Polygon", "Model", "Track"):
            yield None
        elif shape.tag in ("Point", "LineString"):
            mode = _KML_MODES.get(_text(shape, "altitudeMode"), "ground")
            written = _text(shape, "coordinates")
            budget.spend(sum(map(written.count, ", \n\t")), "coordinates", budget.TEXT_BYTES)
            tuples = ",".join(map(str.strip, written.split(","))).split() or [""]
            if shape.tag == "Point":
                yield _point(name, tuples[0].split(","), mode, properties)
            else:
                yield _line(name, (_point(name, one.split(","), mode, {}) for one in tuples), properties)


def _gpx(root: Element) -> Iterator[Shape]:
    def notes(element: Element) -> dict[str, str]:
        return _properties({"description": _text(element, "desc"), "type": _text(element, "type")})

    def point(element: Element) -> Point:
        position = element.get("lon", ""), element.get("lat", ""), _text(element, "ele") or None
        return _point(_text(element, "name"), position, "absolute", notes(element))

    yield from map(point, root.iterfind("wpt"))
    for tag, path in (("rte", "rtept"), ("trk", "trkseg/trkpt")):
        for way in root.iterfind(tag):
            yield _line(_text(way, "name"), map(point, way.iterfind(path)), notes(way))


def _geojson(item: Any, properties: Mapping[str, str] | None = None) -> Iterator[Shape]:
    properties = properties or {}
    if item is None:
        yield None
    elif isinstance(item, list) or item["type"] in ("FeatureCollection", "GeometryCollection"):
        for member in item if isinstance(item, list) else item.get("features", item.get("geometries")):
            yield from _geojson(member, properties)
    elif item["type"] == "Feature":
        yield from _geojson(item["geometry"], _properties(item.get("properties") or {}))
    else:
        by_lower_case = {key.lower(): value for key, value in properties.items()}
        title, kind = by_lower_case.get("name") or by_lower_case.get("title", ""), item["type"].removeprefix("Multi")
        for part in item["coordinates"] if item["type"].startswith("Multi") else [item["coordinates"]]:
            if kind == "LineString":
                yield _line(title, (_point(title, position, "absolute", {}) for position in part), properties)
            else:
                yield _point(title, part, "absolute", properties) if kind == "Point" else None


def _properties(given: Mapping[str, Any]) -> dict[str, str]:
    plain = [(key, str(value)) for key, value in given.items() if key and isinstance(value, str | int | float)]
    return {key[:200]: text[:1000] for key, text in plain[:_MOST_PROPERTIES] if text}


def recognises(files: Sequence[DataFile], options: Mapping[str, str]) -> bool:
    return len(files) == 1 and _format_of(files[0]) is not None


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    found = read_features(files[0], options)
    assert found
    return {
        "kind": "places",
        "format": found.format,
        "rows": len(found.points) + len(found.lines),
        "places": [
            {"name": p.name, "latitude_deg": p.latitude_deg, "longitude_deg": p.longitude_deg} for p in found.points
        ],
        "lines": [line.name for line in found.lines],
        "warnings": found.warnings,
    }
