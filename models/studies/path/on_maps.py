"""A path as points and a line for a map, and a path's ends from such a file."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ...errors import InputError
from ...files.sites.feature_text import geojson_text, kml_text
from ...files.sites.features import AltitudeMode, Line, Point, read_features
from ...files.tabular.source import DataFile
from ...geo.place import signed_longitude_deg
from ...wording import exact
from .result import PathResult
from .scenario import ENDS, End

_MOST_PLACES = 2000


def title(result: PathResult) -> str:
    s = result.scenario
    return s.project.name or f"{s.end_a.name or 'A'} to {s.end_b.name or 'B'}"


def shapes(result: PathResult) -> list[Point | Line]:
    """Each end on its mast, and the ray between them."""
    s = result.scenario
    mode: AltitudeMode = "absolute" if result.ground else "above ground"
    ends, ray = [], []
    for letter, end, antenna_m in zip("ab", (s.end_a, s.end_b), result.line.antennas_m, strict=True):
        position = end.latitude_deg, signed_longitude_deg(end.longitude_deg)
        about = {"height_m": exact(end.height_m)}
        about |= {f"{key}_deg": f"{getattr(result, f'{key}_{letter}_deg'):.3f}" for key in ("azimuth", "elevation")}
        about |= {} if end.altitude_m is None else {"ground_altitude_m": exact(end.altitude_m)}
        ends.append(Point(end.name or letter.upper(), *position, end.height_m, "above ground", about))
        ray.append(Point("", *position, round(antenna_m, 2) if result.ground else end.height_m, mode, {}))
    about = {"distance_km": f"{result.distance_km:.4f}", "verdict": result.verdict.finding}
    about |= {name: table.name for name, table in (("radio", s.radio), ("laser", s.laser)) if table and table.name}
    about |= {"availability_pct": f"{result.outage.availability_pct:.5f}"} if result.equipped else {}
    return [*ends, Line(title(result), tuple(ray), about)]


def as_kml(result: PathResult) -> str:
    return kml_text(title(result), shapes(result))


def as_geojson(result: PathResult) -> str:
    return geojson_text(shapes(result))


def places_in(file: DataFile, options: Mapping[str, str] | None = None) -> list[Point]:
    """The file's points, then the ends of its lines where no point stands. Exactly two make a path."""
    if (found := read_features(file, options)) is None:
        raise InputError(f"{file.name} is not KML, KMZ, GPX or GeoJSON. Save the two places in one of those.")
    places = list(found.points)
    taken = {(point.latitude_deg, point.longitude_deg) for point in places}
    for line in found.lines:
        for point, which in ((line.points[0], "start"), (line.points[-1], "end")):
            if (position := (point.latitude_deg, point.longitude_deg)) not in taken:
                taken.add(position)
                name = f"{line.name or 'Line'}, {which}"
                places.append(Point(name, *position, point.height_m, point.altitude_mode, {}))
    if len(places) > _MOST_PLACES:
        raise InputError(f"{file.name} has {len(places):,} places, and the limit is {_MOST_PLACES:,}. Keep fewer.")
    return places


def end_at(point: Point, name: str) -> dict[str, Any]:
    """The changes that put one of `ENDS` at a point. Its mast changes only if the file gives a height above ground.

    An absolute height is not used: it may be a GPS's, and 0 usually means that none is known.
    """
    assert name in ENDS
    label = "" if point.name in ("A", "B") else point.name[:200]
    changes = {"name": label, "latitude_deg": point.latitude_deg, "longitude_deg": point.longitude_deg}
    above_m = point.height_m if point.altitude_mode == "above ground" and point.height_m else None
    given = {
        "height_m": point.properties.get("height_m", above_m),
        "altitude_m": point.properties.get("ground_altitude_m"),
    }
    for key, raw in given.items():
        with suppress(InputError):
            changes[key] = End.inputs()[key].clean(raw)
    return {f"{name}.{key}": value for key, value in changes.items()}
