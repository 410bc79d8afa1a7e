"""The cell from above."""

from typing import Any

import numpy as np

from models.studies.lmds_coverage import CoverageAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn, as_text, target_text
from ..plan_view import QUIET, dot, inwards, square_map, stepped

_TURN = np.exp(1j * np.linspace(0, 2 * np.pi, 97))
_SUB_BANDS = {1: "ABCD", 2: "ABAB", 4: "AAAA"}


def _ground(result: CoverageAnalysis, title: str, reach: float = 1.05) -> Chart:
    edge = reach * result.scenario.cell.radius_km
    return square_map(title, (-edge, edge))


def _outline(result: CoverageAnalysis) -> np.ndarray:
    return result.scenario.cell.edge(_TURN)


def _with_mast(chart: Chart) -> Drawn:
    chart.points([0], [0], "Mast", style.GUIDE, symbol="triangle-up", size=12)
    return chart.figure(legend={"orientation": "v", "x": 1.02, "y": 1, "yref": "paper", "yanchor": "top"})


def sectors(result: CoverageAnalysis) -> Drawn:
    cell = result.scenario.cell
    edge_km = 2 ** (np.ceil(4 * np.log2(1.45 * cell.radius_km)) / 4)  # in steps, since new axes cost a full redraw
    chart, outline = square_map("Range of each mode at the target", (-edge_km, edge_km)), _outline(result)
    for first in (0, 24):
        edge = np.concatenate([[0], outline[first : first + 25], [0]])
        opposite, fill = np.concatenate([edge, -edge]), style.faint(style.GREY, 0.24 if first else 0.1)
        chart.line(opposite.real, opposite.imag, "", style.GREY, width=1, fill="toself", fillcolor=fill, **QUIET)
    for (east, north), band in zip(((1, 1), (-1, 1), (-1, -1), (1, -1)), _SUB_BANDS[cell.reuse], strict=True):
        label = f"Band {band}, {result.scenario.link.polarisation[0].upper()}"
        chart.note(east * edge_km, north * edge_km, label, **inwards(east > 0, north > 0, 2))
    for index, (name, reach_km) in enumerate(result.curves.mode_reaches_km().items()):
        ring, colour = reach_km * _TURN, (style.RADIO, style.ORANGE, style.TOTAL)[index]
        hover = f"{reach_km:.3g} km<extra>{as_text(name)}</extra>"
        chart.line(ring.real, ring.imag, name, colour, hovertemplate=hover, main=index == 0)
    if (horizontal_km := result.curves.horizontal_reach_km) is not None:
        ring, hover = horizontal_km * _TURN, f"{horizontal_km:.3g} km<extra>If horizontal</extra>"
        chart.line(ring.real, ring.imag, "If horizontal", style.RADIO, dash="dot", width=1.5, hovertemplate=hover)
    return _with_mast(chart)


def _field(result: CoverageAnalysis, name: str, kind: str, z: Axis) -> Drawn:
    """The scale spans the map's own values, which may differ little, so the title gives them."""
    km, values = result.curves.cell_map(kind)
    title = f"{name}: {np.nanmin(values):.1f} to {np.nanmax(values):.1f} {z.unit}".replace("-", "−")
    return _ground(result, title, 1).field(km, km, values, z, zsmooth="best").figure()


def _nines(result: CoverageAnalysis, title: str, kind: str) -> Drawn:
    km, outage_pct = result.curves.cell_map(kind)
    nines = 2 - np.log10(outage_pct.clip(1e-5, 100))
    ticks = {n: f"{100 - 10.0 ** (2 - n):.{max(n - 2, 0)}f}" for n in range(8)}
    low = max(np.floor(-np.log10(result.probability) + 1e-6) - 2, 0)
    bar: dict[str, Any] = {"title": {"text": "Availability (%)", "side": "right"}, "thickness": 14, "outlinewidth": 0}
    chart = _ground(result, title, 1).field(
        km, km, nines, Axis("Nines of availability", range=(min(low, 5), 7)), zsmooth="best",
        customdata=100 - outage_pct, colorbar=bar | {"tickvals": list(ticks), "ticktext": list(ticks.values())},
        hovertemplate="%{x:.2f}, %{y:.2f} km<br>Availability: %{customdata:.7~g} %<extra></extra>",
    )  # fmt: skip
    target = target_text(result.scenario.target.availability_pct)
    return chart.outline(km, km, nines, -np.log10(result.probability), target).figure()


def margin_map(result: CoverageAnalysis) -> Drawn:
    return _field(result, "Fade margin", "margin", Axis("Margin", "dB", hover=".1f"))


def throughput_map(result: CoverageAnalysis) -> Drawn:
    return _field(result, "Mean throughput", "throughput", Axis("Throughput", "Mbit/s", hover=".1f"))


def availability_map(result: CoverageAnalysis) -> Drawn:
    return _nines(result, "Availability", "outage")


def diversity_map(result: CoverageAnalysis) -> Drawn:
    return _nines(result, "With the best second mast, in convective rain", "diversity")


def sight_map(result: CoverageAnalysis) -> Drawn:
    """In steps of the terminal's own height, so the first colour is the area in sight."""
    if result.hills is None:
        return "Load elevation tiles under Terrain, to map what the mast sees."
    (km, least_m), terminal_m = result.curves.least_heights(), result.heights_m[1]
    chart, outline = _ground(result, "Viewshed: least antenna height for sight of the mast", 1), _outline(result)
    z = Axis("Least height", "m", range=(0, 4 * max(terminal_m, 1)), hover=".1f")
    colours = stepped([style.GOOD, "#F2D45C", style.ORANGE, "#4A4458"])
    chart.field(km, km, least_m, z, colorscale=colours, hoverongaps=False)
    bar = chart.traces[-1]["colorbar"]
    steps = max(terminal_m, 1) * np.arange(4)
    bar |= {"tickvals": steps + steps[1] / 2, "ticktext": [*(f"to {m:g}" for m in steps[1:]), "more"]}
    chart.line(outline.real, outline.imag, "", style.GREY, width=1.5, **QUIET)
    dot(chart, 0j, "Mast", "triangle-up", 14)
    return chart.figure(showlegend=False)


def subscribers(result: CoverageAnalysis) -> Drawn:
    if (listed := result.subscribers) is None:
        return "There are no subscribers yet. Add some, or upload a list, under Edit the list."
    farthest = np.maximum(abs(listed.places.real), abs(listed.places.imag)).max() / result.scenario.cell.radius_km
    chart, outline = _ground(result, "Subscribers", 1.1 * max(farthest, 1)), _outline(result)
    chart.line(outline.real, outline.imag, "Cell", style.GREY, width=1.5)
    words = np.array(
        [
            f"{as_text(name)}<br>Up {100 - 100 * outage:.7g} %<br>"
            + (f"Chance of sight {100 * sight:.3g} %" if np.isnan(least_m) else f"In sight from {least_m:g} m up")
            for name, outage, sight, least_m in zip(
                listed.names, listed.outage, listed.sight, listed.least_height_m, strict=True
            )
        ]
    )
    for name, among, colour, symbol in (
        ("Pass", listed.passes, style.GOOD, "circle"),
        ("Fail", ~listed.passes, style.BAD, "x"),
    ):
        at, size = listed.places[among], 11 if len(words) < 100 else 6
        chart.points(
            at.real,
            at.imag,
            name,
            colour,
            symbol=symbol,
            size=size,
            text=words[among],
            hovertemplate="%{text}<extra></extra>",
        )
    return _with_mast(chart)
