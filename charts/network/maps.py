"""The network on its relief, and what its towers cover. A click reports a hop's number, or minus a customer's."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from models.numerics import Array
from models.studies.network import NetworkAnalysis
from models.studies.network.lists import customer_name
from models.studies.path.result import availability_text
from models.wording import availability

from .. import style
from ..chart import Chart, Drawn, as_text
from ..plan_view import INK, QUIET, stepped
from ..relief import least_heights, relief_chart

HEIGHT = 415
SERVERS = ("#7B4FD1", "#D6409F", "#00A3C4", "#8A6D00", "#3B5BDB", "#5C940D", "#B5542B", "#495057")
"""Apart from the hops' colours."""
NO_SITES = "There are no sites yet."
NO_COVERAGE = "Load elevation tiles, and give a site an access radio, to map what it covers."
_HOP_COLOURS = ("#08519C", style.GREEN, "#F08C00", "#D7191C")
_MOST_NAMED, _MOST_KEYED = 30, 6
_ALONG = np.linspace(0.15, 0.85, 9)
KEY: dict[str, Any] = {
    "orientation": "v", "x": 1, "xref": "container", "xanchor": "right", "y": 0.9,
    "maxheight": 0.9, "yanchor": "top",
    "font": {"size": 12}, "itemsizing": "constant", "tracegroupgap": 6, "groupclick": "toggleitem",
}  # fmt: skip


def hop_ends(result: NetworkAnalysis) -> Array:
    """A row for each hop. Those between the same two sites are drawn side by side."""
    ends, pairs = result.site_places[np.sort(result.graph.ends, axis=1)], [frozenset(hop) for hop in result.graph.hops]
    turns = np.array([pairs[:n].count(pair) - (pairs.count(pair) - 1) / 2 for n, pair in enumerate(pairs)])
    aside = 1j * np.exp(1j * np.angle(ends[:, 1] - ends[:, 0])) * 0.004 * result.plan.grid.cell_m
    return np.asarray(ends + (turns * aside)[:, None])


def broken(ends: Array) -> tuple[Array, Array]:
    """East and north of segments, as one line with gaps."""
    points = np.column_stack([ends, np.full(len(ends), complex(np.nan, np.nan))]).ravel()
    return points.real.round(3), points.imag.round(3)


def base(result: NetworkAnalysis, title: str, *, grey: bool = False) -> Chart:
    """Where the tiles end, so does the map, unless something stands beyond them."""
    grid = result.plan.grid
    chart = relief_chart(title, grid, height=HEIGHT, grey=grey, hover=False)
    if (mapped := ~np.isnan(grid.heights_m)).any():
        places = np.concatenate([result.plan.places[mapped], result.plan.shown * 1.06])
        for axis, km, whole in (("xaxis", places.real, grid.east_km), ("yaxis", places.imag, grid.north_km)):
            chart.layout[axis]["range"] = [max(km.min(), whole[0]), min(km.max(), whole[-1])]
    return chart


def finished(chart: Chart, **layout: Any) -> Drawn:
    bare = {"title": {"text": "km", "standoff": 2, "font": {"size": 12}}, "tickfont": {"size": 11}}
    look = {
        "xaxis": bare | {"constraintoward": "left"},
        "yaxis": bare | {"title": {"text": ""}, "constraintoward": "top"},
        "legend": KEY,
    }
    return chart.figure(**{**look, "margin": {"t": 30, "b": 0, "l": 0}, "hoverdistance": 12, **layout})


def _group(title: str) -> dict[str, Any]:
    return {"legendgroup": title, "legendgrouptitle": {"text": title, "font": {"size": 12, "weight": 700}}}


def _hops(chart: Chart, result: NetworkAnalysis, chosen: int | None) -> None:
    ends, outages = hop_ends(result), 100 - result.hop_availability_pct
    width = 4 if len(ends) <= 60 else 2
    if chosen is not None:
        chart.line(*broken(ends[[chosen]]), "", "#FFE95C", width=width + 10, **QUIET)
    chart.line(*broken(ends), "", "white", width=width + 2.5, **QUIET)
    edges = np.minimum(result.allowed_pct * np.array([0.1, 1, 10]), 99)
    high, target, low = (availability(100 - edge) for edge in edges)
    names = (f"over {high}", f"over {target}", f"under {target}", f"under {low}")
    classes = np.searchsorted(edges + 1e-11, outages)
    for number in np.unique(classes).tolist():
        name, colour = names[number], _HOP_COLOURS[number]
        east, north = broken(ends[classes == number])
        chart.line(east, north, name, colour, width=width, **QUIET, **_group("Hops"))
    along = (ends[:, :1] + (ends[:, 1:] - ends[:, :1]) * _ALONG).ravel()
    about = [f"{as_text(link.row.title)}<br>{availability_text(link.outage.availability_pct)}" for link in result.links]
    _clickable(chart, along, "", np.repeat(about, len(_ALONG)), np.arange(len(along)) // len(_ALONG) + 1, opacity=0)


def _clickable(chart: Chart, places: Array, name: str, about: Any, numbers: Array, **extras: Any) -> None:
    chart.add(
        "scatter", places.real.round(3), places.imag.round(3), name, mode="markers", text=list(about),
        customdata=numbers.tolist(), hovertemplate="%{text}<extra></extra>", **extras,
    )  # fmt: skip


def _customers(chart: Chart, result: NetworkAnalysis, chosen: int | None = None) -> None:
    places, services, towers = result.customer_places, result.services, result.survey.towers
    size = float(np.clip(80 / np.sqrt(len(places) + 1), 3, 8))

    def about(number: int) -> str:
        up = f"{services[number].tower}, {availability_text(result.end_to_end_pct[number])}"
        return f"{as_text(customer_name(result, number))}<br>{as_text(services[number].why or up)}"

    def add(own: Array, name: str, marker: dict[str, Any]) -> None:
        if len(own):
            _clickable(chart, places[own], name, map(about, own), -1 - own, marker=marker, **_group("Customers"))

    if chosen is not None and services[chosen].tower:
        ends = np.array([[result.site_places[result.scenario.site_numbers[services[chosen].tower]], places[chosen]]])
        chart.line(*broken(ends), "", "#FFE95C", width=7, **QUIET).line(*broken(ends), "", INK, width=1.5, **QUIET)
    for number, tower in enumerate(towers):
        own = np.flatnonzero(result.servers == result.scenario.site_numbers[tower.site.name])
        marker = {"color": SERVERS[number % len(SERVERS)], "size": size}
        add(own, tower.site.name[:16] if len(towers) <= _MOST_KEYED else "", marker)
    cross = {"color": INK, "symbol": "x", "size": size + 2, "line": {"color": "white", "width": 0.8}}
    add(np.flatnonzero(result.servers < 0), "Not served", cross)


def site_marks(
    chart: Chart, result: NetworkAnalysis, failing: Sequence[bool] | Array = (), *, keyed: bool = False
) -> None:
    sites, places = result.scenario.sites, result.site_places
    few, failing = len(sites) <= _MOST_NAMED, np.asarray(failing if len(failing) else [False] * len(sites), bool)
    symbols = np.array(["square" if site.uplink else "triangle-up" if site.access else "circle" for site in sites])
    sizes = np.where(symbols == "triangle-up", 16, 11) * (1 if few else 0.6)
    about = [
        f"{as_text(site.name)}<br>{'Uplink' if site.uplink else availability_text(100 - outage)}"
        for site, outage in zip(sites, result.site_outage_pct, strict=True)
    ]
    marker = {"symbol": symbols.tolist(), "size": sizes.tolist(), "opacity": 1, "line": {"color": INK, "width": 1.5}}
    marker["color"] = np.where(failing, _HOP_COLOURS[-1], "white").tolist()
    chart.points(places.real, places.imag, "", INK, marker=marker, text=about, hovertemplate="%{text}<extra></extra>")
    keys = [("Uplink", "square", "white"), ("Tower", "triangle-up", "white")]
    for name, symbol, colour in [key for key in keys if key[1] in symbols] * keyed + [
        ("Misses target", "circle", _HOP_COLOURS[-1])
    ] * int(keyed and failing.any()):
        look = {"symbol": symbol, "color": colour, "size": 11, "line": {"color": style.GREY, "width": 1.5}}
        chart.points([np.nan], [np.nan], name, INK, marker=look, **QUIET, **_group("Sites"))
    label = {"font": {"size": 11, "color": INK, "weight": 600}, "bgcolor": "rgba(255,255,255,0.72)", "borderpad": 0}
    for site, place in zip(sites, places.tolist(), strict=True) if few else ():
        chart.note(place.real, place.imag, site.name[:20], yanchor="bottom", yshift=8, **label)


def network(result: NetworkAnalysis, hop: int | None = None, customer: int | None = None) -> Drawn:
    if not result.scenario.sites:
        return NO_SITES
    chart = base(result, "Hops by availability" + ", customers by tower" * bool(result.scenario.customers))
    _customers(chart, result, customer)
    _hops(chart, result, hop)
    site_marks(chart, result, result.missing, keyed=True)
    return finished(chart)


def best_server(result: NetworkAnalysis, customer: int | None = None) -> Drawn:
    if not (result.scenario.sites and (coverage := result.plan.coverage)):
        return NO_COVERAGE
    grid = result.plan.grid
    chart = base(result, f"Best server in sight from {coverage.usual_height_m:g} m", grey=True)
    colours = np.where(coverage.server < 0, 0, coverage.server % len(SERVERS) + 1).astype(np.uint8)
    scale = stepped(["rgba(0,0,0,0)", *(style.faint(colour, 0.42) for colour in SERVERS)])
    look: dict[str, Any] = {"zmin": -0.5, "zmax": len(SERVERS) + 0.5, "colorscale": scale, "showscale": False}
    chart.add("heatmap", grid.east_km, grid.north_km, "", z=colours, **look, **QUIET)
    _customers(chart, result, customer)
    site_marks(chart, result)
    return finished(chart)


def least_height(result: NetworkAnalysis, customer: int | None = None) -> Drawn:
    if not (result.scenario.sites and (coverage := result.plan.coverage)):
        return NO_COVERAGE
    grid, tallest_m = result.plan.grid, max(3 * coverage.usual_height_m, 30)
    chart = base(result, "Coverage: least antenna that sees a tower", grey=True)
    least_heights(chart, grid, coverage.least_height_m, "Least height", tallest_m, opacity=0.6)
    _customers(chart, result, customer)
    site_marks(chart, result)
    return finished(chart, showlegend=False)
