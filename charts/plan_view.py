"""What maps of flat ground share: equal axes, stepped colours and markers for masts."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .chart import Axis, Chart

INK = "#1B2430"
QUIET: dict[str, Any] = {"hoverinfo": "skip", "hovertemplate": None}
BARE = {"showgrid": False, "ticks": "outside", "ticklen": 3}


def square_map(title: str, span_km: tuple[float, float], origin: complex = 0j, **options: Any) -> Chart:
    """The span counts from `origin` on both axes."""
    east, north = (
        Axis(name, "km", range=(at + span_km[0], at + span_km[1]), hover=".2f")
        for name, at in (("East", origin.real), ("North", origin.imag))
    )
    return Chart(title, east, north, equal_axes=True, **options)


def inwards(east: bool, north: bool, gap: int) -> dict[str, Any]:
    """For a label in this quarter of a map: it runs towards the middle, so that the edge cannot clip it."""
    return {
        "xanchor": "right" if east else "left", "xshift": -gap if east else gap,
        "yanchor": "top" if north else "bottom", "yshift": -gap if north else gap,
    }  # fmt: skip


def stepped(colours: Sequence[str]) -> list[list[Any]]:
    return [[(index + end) / len(colours), colour] for index, colour in enumerate(colours) for end in (0, 1)]


def dot(chart: Chart, places: Any, name: str, symbol: str = "circle", size: float = 13) -> None:
    places = np.atleast_1d(places)
    marker = {"color": "white", "symbol": symbol, "size": size, "line": {"color": INK, "width": min(size / 6, 2)}}
    look: dict[str, Any] = {"mode": "markers", "marker": marker, "cliponaxis": False}
    chart.add("scatter", places.real, places.imag, name, **look, **QUIET)
