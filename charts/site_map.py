"""A map on which to choose a place."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from models.climate.site_climate import City

from . import style
from .chart import as_text
from .world import Region, map_chart

_INHABITED = Region(-180, 180, -66, 84)
_WORLD_STEP_DEG, _CLOSE_STEP_DEG = 2.0, 0.25


def choosing_map(cities: Sequence[City], latitude_deg: float, longitude_deg: float, *, close_up: bool) -> go.Figure:
    """The world, or the surroundings of the chosen place. An unseen grid takes the clicks between cities."""
    region, step = _INHABITED, _WORLD_STEP_DEG
    if close_up:
        x, y = round(longitude_deg), min(max(round(latitude_deg), -82), 82)
        region, step = Region(x - 18, x + 18, y - 8, y + 8), _CLOSE_STEP_DEG
    chart = map_chart("", region, height=420, borders=close_up)
    towns = region.longitudes([city.longitude_deg for city in cities]) + 1j * np.array([c.latitude_deg for c in cities])
    across, up = np.arange(region.west, region.east + step / 2, step), np.arange(region.south, region.north + 0.1, step)
    chart.add("heatmap", across, up, "", z=np.zeros((len(up), len(across)), np.uint8), opacity=0, showscale=False)
    chart.points(
        towns.real, towns.imag, "", style.RAIN, size=7, text=[as_text(city.name) for city in cities],
        hovertemplate="%{text}<extra></extra>", mode="markers+text" if close_up else "markers",
        textposition="top center",
    )  # fmt: skip
    chart.operating_point(float(region.longitudes(longitude_deg)), latitude_deg, "", hoverinfo="skip")
    chart.traces[-1]["hovertemplate"] = None
    fixed = {"fixedrange": True}
    return chart.figure(margin={"t": 4}, hoverdistance=10, xaxis=fixed, yaxis=fixed)
