"""Points and lines as KML 2.2 for Google Earth, and as GeoJSON. `features` reads both back."""

import json
import re
from collections.abc import Sequence
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ...wording import unit_of
from .features import Line, Point

_MODES = {"ground": "clampToGround", "above ground": "relativeToGround", "absolute": "absolute"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _add(parent: Element, tag: str, text: str) -> None:
    SubElement(parent, tag).text = _NOT_IN_XML.sub(" ", text)


def kml_text(name: str, shapes: Sequence[Point | Line]) -> str:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    _add(document, "name", name)
    look = SubElement(SubElement(document, "Style", id="link"), "LineStyle")
    _add(look, "color", "ff009fe6")
    _add(look, "width", "3")
    for shape in shapes:
        mark = SubElement(document, "Placemark")
        _add(mark, "name", shape.name)
        _add(mark, "styleUrl", "#link")
        data = SubElement(mark, "ExtendedData")
        for key, value in shape.properties.items():
            _add(SubElement(data, "Data", name=key), "value", value)
        points = shape.points if isinstance(shape, Line) else (shape,)
        geometry = SubElement(mark, "LineString" if isinstance(shape, Line) else "Point")
        _add(geometry, "extrude", "0" if isinstance(shape, Line) else "1")
        _add(geometry, "altitudeMode", _MODES[points[0].altitude_mode])
        _add(
            geometry,
            "coordinates",
            " ".join(f"{p.longitude_deg!r},{p.latitude_deg!r},{p.height_m or 0!r}" for p in points),
        )
    indent(root)
    return tostring(root, "unicode", xml_declaration=False).join(('<?xml version="1.0" encoding="UTF-8"?>\n', "\n"))


def geojson_text(shapes: Sequence[Point | Line]) -> str:
    """Without heights, which RFC 7946 counts from the ellipsoid. Give them as properties."""

    def geometry(shape: Point | Line) -> dict[str, Any]:
        if isinstance(shape, Line):
            return {"type": "LineString", "coordinates": [[p.longitude_deg, p.latitude_deg] for p in shape.points]}
        return {"type": "Point", "coordinates": [shape.longitude_deg, shape.latitude_deg]}

    features = [
        {"type": "Feature", "geometry": geometry(shape), "properties": {"name": shape.name, **_typed(shape)}}
        for shape in shapes
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False, allow_nan=False)


def _typed(shape: Point | Line) -> dict[str, str | float]:
    """A property whose name ends in a unit is a number, so that a GIS can sort and colour by it."""
    return {key: float(text) if unit_of(key) else text for key, text in shape.properties.items()}
