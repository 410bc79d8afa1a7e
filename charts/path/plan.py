"""The path from above, and where a relay would see both its ends."""

from collections.abc import Sequence

import numpy as np

from models.geo.place import Place, positions_deg
from models.geo.terrain.grid import Grid
from models.studies.path import PathAnalysis
from models.systems.path.relay import RelaySite

from .. import style
from ..chart import Chart, Drawn
from ..plan_view import INK, QUIET
from ..relief import least_heights, relief_chart


def _route(chart: Chart, grid: Grid, places: Sequence[Place], colour: str, dash: str = "solid") -> None:
    east, north = grid.local_km(*positions_deg(places))
    chart.line(east, north, "", colour, width=3, dash=dash, **QUIET)


def _sites(chart: Chart, grid: Grid, sites: dict[str, Place], colour: str = INK) -> None:
    east, north = grid.local_km(*positions_deg(sites.values()))
    chart.add(
        "scatter", east, north, "", mode="markers+text", text=list(sites), hovertemplate="%{text}<extra></extra>",
        textfont={"color": "white", "size": 12, "weight": 700},
        marker={"color": colour, "size": 20, "line": {"color": "white", "width": 1.5}},
    )  # fmt: skip


def plan(result: PathAnalysis) -> Drawn:
    grid, track = result.plan.grid, result.scenario.track
    chart = relief_chart("Plan" if result.plan.mosaic else "Plan: load tiles for the relief", grid)
    ink = INK if result.plan.mosaic else style.BLUE
    _route(chart, grid, (track.a, track.b), ink)
    east, north = grid.local_km(*track.position_deg(np.array([result.worst_clearance_km])))
    colour = style.GOOD if result.hop.clear else style.BAD
    marker = {"color": colour, "size": 11, "symbol": "diamond", "line": {"color": "white", "width": 1}}
    chart.add("scatter", east, north, "", mode="markers", marker=marker, hovertemplate="Worst point<extra></extra>")
    _sites(chart, grid, {"A": track.a, "B": track.b}, ink)
    return chart.figure(hoverdistance=8)


def relay_map(result: PathAnalysis, relay: RelaySite | None, mast_m: float) -> Drawn:
    if not (found := result.plan.relay_map):
        return "Load elevation tiles under both ends, to map where one relay would see them."
    grid, track, tallest_m = found.grid, result.scenario.track, max(2 * mast_m, 60)
    chart = relief_chart("Where one relay sees both ends", grid, height=390, grey=True, hover=False)
    least_heights(chart, grid, found.height_m, "Least mast for bare sight", tallest_m, opacity=0.85)
    _route(chart, grid, (track.a, track.b), INK if result.hop.clear else style.BAD, "dot")
    if relay:
        _route(chart, grid, (track.a, relay.place, track.b), INK)
        _sites(chart, grid, {"R": relay.place}, style.BLUE)
    _sites(chart, grid, {"A": track.a, "B": track.b})
    return chart.figure()
