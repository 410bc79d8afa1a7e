"""Maps on plain longitude and latitude axes. Plotly's own maps fetch their outlines, and are blank offline."""

import math
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import style
from .chart import HEIGHT, Axis, Chart

OUTLINES = Path(__file__).resolve().parents[1] / "data" / "world" / "outlines.npz"
FINE_BELOW_DEG = 45
"""A region narrower than this gets the finer outlines."""
_SIDES = ("middle right", "top center", "middle left", "bottom center")


class Region(NamedTuple):
    """Edges in degrees. One that straddles the date line has `east` above 180."""

    west: float = -180
    east: float = 180
    south: float = -90
    north: float = 90

    def longitudes(self, longitude_deg: ArrayLike) -> NDArray[Any]:
        """The same meridians, numbered as they are on this region's axis."""
        start = (self.west + self.east) / 2 - 180
        return np.asarray((np.asarray(longitude_deg, dtype=float) - start) % 360 + start)

    @property
    def stretch(self) -> float:
        """The length of a degree of latitude over that of a degree of longitude; 1 for a map of continents."""
        middle = math.radians((self.south + self.north) / 2)
        return 1.0 if self.east - self.west > 150 else 1 / max(math.cos(middle), 0.2)


WORLD = Region()


def region_around(
    latitude_deg: ArrayLike, longitude_deg: ArrayLike, *, aspect: float = 1.4, least_deg: float = 2.0
) -> Region:
    """A region that holds the points with a margin, and is `aspect` times as wide as it is high on the ground."""
    latitudes, meridians = np.atleast_1d(latitude_deg), np.sort(np.atleast_1d(longitude_deg) % 360)
    gaps = np.diff(meridians, append=meridians[0] + 360)
    width = 360 - float(gaps.max())
    x = (float(meridians[(gaps.argmax() + 1) % len(gaps)]) + width / 2 + 180) % 360 - 180
    y, height = float(latitudes.max() + latitudes.min()) / 2, float(np.ptp(latitudes))
    ratio = aspect * Region(x - width / 2, x + width / 2, y, y).stretch
    height = max(1.25 * height, 1.25 * width / ratio, least_deg)
    if height * ratio > 300:
        return WORLD
    return Region(x - height * ratio / 2, x + height * ratio / 2, max(y - height / 2, -90), min(y + height / 2, 90))


def map_chart(title: str, region: Region = WORLD, *, height: int = HEIGHT, borders: bool = True) -> Chart:
    """A chart of the region with its land drawn, to which traces are added as (longitude, latitude)."""
    x = Axis("Longitude", "°E", range=(region.west, region.east), hover=".2f")
    y = Axis("Latitude", "°N", range=(region.south, region.north), hover=".2f")
    chart = Chart(title, x, y, equal_axes=True, height=height)
    chart.layout["yaxis"]["scaleratio"] = region.stretch
    return draw_land(chart, region, borders=borders)


def draw_land(chart: Chart, region: Region = WORLD, *, borders: bool = True) -> Chart:
    """Draw land into a chart whose x is longitude and y latitude, and whose axes have the region's ranges.

    The outlines are layout shapes above any heatmap and below any line, so they stay out of the chart's data.
    """
    detail = "fine" if region.east - region.west < FINE_BELOW_DEG else "coarse"
    looks = {"land": (style.faint(style.GREY, 0.13), 0.8), "borders": ("rgba(0,0,0,0)", 0.45)}
    for layer in ("land", "borders") if borders else ("land",):
        fill, opacity = looks[layer]
        if path := _path(f"{detail}_{layer}", region):
            line = {"color": style.faint(style.GREY, opacity), "width": 0.8}
            shape = {"type": "path", "path": path, "fillcolor": fill, "line": line, "layer": "between"}
            chart.layout["shapes"].append(shape | {"xref": "x", "yref": "y"})
    return chart


def label_last(chart: Chart, region: Region, east: NDArray[Any], north: NDArray[Any], labelled: NDArray[Any]) -> None:
    """Show the texts of the last trace, which holds those of the map's places that are `labelled`."""
    x, y = (east - region.west) / (region.east - region.west), (north - region.south) / (region.north - region.south)
    chart.traces[-1] |= {"mode": "markers+text", "textposition": _label_sides(x, y, labelled), "textfont": {"size": 12}}


def _label_sides(x: NDArray[Any], y: NDArray[Any], labelled: NDArray[Any]) -> list[str]:
    """Each label goes on the side where it is furthest from the other sites and labels. Positions run from 0 to 1."""
    taken, sides = list(zip(x, y, strict=True)), []
    offsets = np.array([(0.11, 0), (0, 0.05), (-0.11, 0), (0, -0.05)])
    for own in np.flatnonzero(labelled):
        others = np.array([*taken[:own], *taken[own + 1 :], (9, 9)])
        spots = taken[own] + offsets
        room = (np.abs(spots[:, None] - others) / (0.14, 0.05)).max(axis=2).min(axis=1).clip(max=1)
        best = int((room - (np.abs(spots[:, 0] - 0.5) > 0.42) + (0, 0.01, 0, 0.005)).argmax())
        taken.append(tuple(spots[best]))
        sides.append(_SIDES[best])
    return sides


@lru_cache(maxsize=4)
def _lines(layer: str) -> tuple[list[NDArray[Any]], NDArray[Any], NDArray[Any]]:
    """A layer's lines, with the south-west and north-east corners of each."""
    with np.load(OUTLINES) as stored:
        points, lengths = np.cumsum(stored[f"{layer}_steps"], axis=1).T / 100, stored[f"{layer}_lengths"]
    starts = np.cumsum(lengths) - lengths
    return np.split(points, starts[1:]), np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)


@lru_cache(maxsize=32)
def _path(layer: str, region: Region) -> str:
    """An SVG path of the lines in view."""
    lines, lowest, highest = _lines(layer)
    margin = 0.02 * (region.east - region.west)
    low, high = np.array([region.west, region.south]) - margin, np.array([region.east, region.north]) + margin
    pieces = []
    for turn in np.array([[-360, 0], [0, 0], [360, 0]]):
        for index in np.flatnonzero(((highest + turn > low) & (lowest + turn < high)).all(axis=1)):
            points = _framed(lines[index] + turn, low, high)
            pieces.append("M" + "L".join(f"{x:.2f},{y:.2f}" for x, y in points.tolist()))
    return "".join(pieces)


def _framed(points: NDArray[Any], low: NDArray[Any], high: NDArray[Any]) -> NDArray[Any]:
    """The line pressed into a frame, without the points that then lie along one of its sides."""
    points = np.clip(points, low, high)
    sides = np.hstack([points == low, points == high])
    along = (sides[:-2] == sides[1:-1]).all(axis=1) & (sides[2:] == sides[1:-1]).all(axis=1) & sides[1:-1].any(axis=1)
    return np.asarray(points[np.concatenate([[True], ~along, [True]])])
