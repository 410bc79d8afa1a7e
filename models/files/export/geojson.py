"""Places with their results as GeoJSON (RFC 7946), for a GIS."""

import json
import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np


def geojson_points(
    latitude_deg: Iterable[float], longitude_deg: Iterable[float], properties: Iterable[Mapping[str, Any]]
) -> str:
    """A point feature for each place. A number that is not finite becomes null."""
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [round(float(east), 7), round(float(north), 7)]},
            "properties": {key: _plain(value) for key, value in row.items()},
        }
        for north, east, row in zip(latitude_deg, longitude_deg, properties, strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False, allow_nan=False)


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value
