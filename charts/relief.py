"""A shaded-relief plan of the ground, in kilometres east and north of its centre, for any study with terrain."""

import base64
import io
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from plotly.colors import get_colorscale

from models.geo.terrain.grid import Grid
from models.numerics import Array

from . import style
from .chart import HEIGHT, Axis, Chart

_TINTS = np.array([(150, 186, 140), (200, 208, 160), (226, 205, 160), (205, 172, 140), (238, 230, 222)])
"""From the lowest ground of the plan to the highest."""
_VOID, _SEA = (236, 238, 241), (176, 208, 230)
_HOVER_STEP = 2


def relief_colours(grid: Grid, *, grey: bool = False) -> NDArray[np.uint8]:
    """Red, green and blue for each cell, the northern row first: tints by height, lit from the north-west."""
    heights_m, void = grid.heights_m, np.isnan(grid.heights_m)
    if void.all():
        return np.full((*void.shape, 3), _VOID, np.uint8)
    sea = (heights_m <= 0) & (np.nanmax(heights_m) > 0)
    land_m = heights_m[~void & ~sea]
    level = np.nan_to_num((heights_m - land_m.min()) / max(float(np.ptp(land_m)), 50)) * (len(_TINTS) - 1)
    tint = np.stack([np.interp(level, range(len(_TINTS)), channel) for channel in _TINTS.T], axis=-1)
    light = 0.5 + 0.68 * np.nan_to_num(grid.hillshade(exaggeration=1.5), nan=0.7)
    colours = np.clip((225 if grey else tint) * light[..., None] * np.ones(3), 0, 255)
    colours[sea], colours[void] = _SEA, _VOID
    return np.asarray(colours[::-1], np.uint8)


@lru_cache(maxsize=16)
def _picture(grid: Grid, grey: bool) -> str:
    packed = io.BytesIO()
    Image.fromarray(relief_colours(grid, grey=grey)).save(packed, "JPEG", quality=88)
    return f"data:image/jpeg;base64,{base64.b64encode(packed.getvalue()).decode()}"


def relief_chart(title: str, grid: Grid, *, height: int = HEIGHT, grey: bool = False, hover: bool = True) -> Chart:
    """Add traces in the grid's `local_km`. With `hover`, an unseen heatmap gives heights and takes clicks."""
    half_km = grid.cell_m / 2000
    (west, east), (south, north) = ((km[0] - half_km, km[-1] + half_km) for km in (grid.east_km, grid.north_km))
    x, y = Axis("East", "km", range=(west, east), hover=".2f"), Axis("North", "km", range=(south, north), hover=".2f")
    chart = Chart(title, x, y, equal_axes=True, height=height)
    frame = {"xref": "x", "yref": "y", "x": west, "y": north, "sizex": east - west, "sizey": north - south}
    if mapped := not np.isnan(grid.heights_m).all():
        chart.layout["images"] = [{"source": _picture(grid, grey), "sizing": "stretch", "layer": "below", **frame}]
    for axis in ("xaxis", "yaxis"):
        chart.layout[axis]["showgrid"] = not mapped
    if hover:
        every = slice(None, None, _HOVER_STEP)
        heights_m = np.nan_to_num(grid.heights_m[every, every]).round().astype(np.int16 if mapped else np.uint8)
        text = "Ground: %{z} m" if mapped else f"{x.hover_line('x')}<br>{y.hover_line('y')}"
        look = {"opacity": 0, "showscale": False, "hovertemplate": f"{text}<extra></extra>"}
        chart.traces.append(
            {"type": "heatmap", "x": grid.east_km[every], "y": grid.north_km[every], "z": heights_m} | look
        )
    return chart


def least_heights(chart: Chart, grid: Grid, height_m: Array, title: str, tallest_m: float, opacity: float) -> None:
    """Over the relief, the antenna that each cell needs. Where that is above the tallest, the ground shows."""
    shown_m, scale = np.where(height_m <= tallest_m, height_m, np.nan), get_colorscale(f"{style.MAP_SCALE}_r")
    least = Axis(title, "m", range=(0, tallest_m), hover=".0f")
    chart.field(grid.east_km, grid.north_km, shown_m, least, colorscale=scale, opacity=opacity, hoverongaps=False)
