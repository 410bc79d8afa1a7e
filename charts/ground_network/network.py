"""Where the sites are, and how often enough of them are clear."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from plotly.colors import get_colorscale

from models.studies.ground_network import GroundNetworkAnalysis
from models.wording import SHORT_MONTHS

from .. import style, world
from ..chart import LEFT, Axis, Chart, Drawn, as_text, count_axis, nines_axis


class OutageChart(Chart):
    """Outage on a logarithmic axis that reads as availability, with the target marked."""

    def __init__(self, title: str, x: Axis, result: GroundNetworkAnalysis, outages: ArrayLike, /, **label: Any) -> None:
        """The axis is fitted to `outages`, and anything far better than the target runs off its top."""
        allowed, shown = 100 * result.allowed_outage, 100 * np.asarray(outages)
        self.floor_pct = max(min(allowed, shown[shown > 0].min(initial=allowed)) / 2.5, allowed / 3000)
        y = nines_axis(self.floor_pct, min(100, 2 * max(allowed, shown.max())))
        super().__init__(title, x, y)
        self.mark_target(result.scenario.target.availability_pct, **label)

    def curve(self, x: ArrayLike, outage: ArrayLike, name: str, colour: str, **extras: Any) -> None:
        outage_pct = 100 * np.asarray(outage)
        hover = f"{self.x.hover_line('x')}<br>Availability: %{{customdata:.6~g}} %<extra>{name}</extra>"
        shown = outage_pct.clip(self.floor_pct / 100)
        self.line(x, shown, name, colour, customdata=100 - outage_pct, hovertemplate=hover, **extras)
        self.traces[-1] |= {"mode": "lines+markers", "marker": {"size": 5}}

    def this_network(self, x: float, outage: float) -> None:
        hover = f"Availability: {100 - 100 * outage:.6g} %<extra>This network</extra>"
        self.operating_point(x, max(100 * outage, self.floor_pct), "This network", hovertemplate=hover)


def outage_bars(chart: Chart, outage_pct: ArrayLike, names: list[str], colours: Sequence[str], **extras: Any) -> Drawn:
    look: dict[str, Any] = {"orientation": "h", "width": 0.6, "textposition": "outside", "textfont": {"size": 14}}
    chart.bars(outage_pct, names, "", colours, **look, **extras)
    return chart.figure(yaxis={"autorange": "reversed", "showgrid": False})


def growth(result: GroundNetworkAnalysis) -> Drawn:
    sizes, outage, independent = result.curves.growth
    x = count_axis("Sites", sizes[0], sizes[-1])
    chart = OutageChart("Availability against sites, by greedy selection", x, result, outage, **LEFT)
    if result.scenario.model != "independent":
        chart.curve(sizes, independent, "If independent", style.GUIDE, dash="dot", width=2)
    chart.curve(sizes, outage, "Availability", style.TOTAL, main=True)
    chart.this_network(len(result.chosen), result.outage_probability)
    return chart.figure()


def site_map(result: GroundNetworkAnalysis) -> Drawn:
    """Each point's `customdata` starts with its site's place among those on offer."""
    candidates = result.candidates
    placed = {row: site for row, site in enumerate(candidates.offered) if site.latitude_deg is not None}
    if not placed:
        return "These sites have no coordinates. Give them in the table of sites to see the map."
    rows, names = np.array(list(placed)), np.array([site.name for site in placed.values()])
    north, east = np.array([(site.latitude_deg, site.longitude_deg) for site in placed.values()]).T
    region = world.region_around(north, east, aspect=1.25)
    chart, east = world.map_chart("The candidates, with those chosen ringed", region), region.longitudes(east)
    shares = dict(zip(candidates.names, 100 * (1 - candidates.cloudy), strict=True))
    clear_pct, labels = np.array([shares.get(name, np.nan) for name in names]), np.array([as_text(n) for n in names])
    chosen, off = np.isin(names, result.selected_sites), np.isnan(clear_pct)
    hidden = np.isin(names, result.scenario.out_of_view)
    scale = {"colorscale": get_colorscale(style.MAP_SCALE), "cmin": min(shares.values()) - 0.5}
    scale |= {"cmax": max(shares.values()) + 0.5}
    bar = {"title": {"text": "Clear (%)", "side": "right"}, "thickness": 12, "outlinewidth": 0}
    markers: dict[str, tuple[NDArray[Any], dict[str, Any]]] = {
        "Out of view": (hidden, {"symbol": "circle-open", "size": 7, "color": style.GREY}),
        "Switched off": (off & ~hidden, {"symbol": "x-thin", "size": 8, "line": {"color": style.GREY, "width": 2}}),
        "Candidate": (~chosen & ~off, scale | {"size": 9, "line": {"color": style.GREY, "width": 1}}),
        "Chosen": (chosen, scale | {"size": 14, "line": {"color": style.OPTICAL, "width": 3}, "colorbar": bar}),
    }
    for name, (which, marker) in markers.items():
        if which.any():
            shown = "" if name in ("Switched off", "Out of view") else "<br>Clear: %{marker.color:.1f} %"
            chart.add(
                "scatter", east[which], north[which], name, mode="markers", text=labels[which].tolist(),
                marker=marker | ({"color": clear_pct[which]} if shown else {}),
                customdata=[[row] for row in rows[which].tolist()],
                hovertemplate=f"%{{text}}{shown}<extra>{name}</extra>",
            )  # fmt: skip
    if 0 < chosen.sum() <= (13 if region.east - region.west < 150 else 4):
        world.label_last(chart, region, east, north, chosen)
    bare = {"visible": False}
    return chart.figure(xaxis=bare, yaxis=bare, showlegend=False)


def by_month(result: GroundNetworkAnalysis) -> Drawn:
    if result.monthly_outage is None:
        return "Yearly figures give no months. Give the sites monthly figures, or load a dated cloud record."
    up = 100 * (1 - result.monthly_outage)
    target = result.scenario.target.availability_pct
    chart = Chart("Monthly outage", Axis("", hover=""), Axis("Outage", "%"))
    colours = [style.TOTAL if month >= target else style.BAD for month in up]
    hover = "%{x}<br>Availability: %{customdata:.5~g} %<extra></extra>"
    chart.bars(SHORT_MONTHS, 100 - up, "", colours, customdata=up, hovertemplate=hover, main=True)
    return chart.mark_target(target).figure(yaxis={"rangemode": "tozero"})


def _up(result: GroundNetworkAnalysis) -> str:
    return "up" if result.feeder else "clear"


def clear_sites(result: GroundNetworkAnalysis) -> Drawn:
    modelled, independent = result.curves.clear_counts
    counts = np.arange(len(modelled))
    x = count_axis(f"Sites {_up(result)}", 0, len(counts) - 1)
    chart = Chart(f"Distribution of the number of sites {_up(result)}", x, Axis("Share of the time", "%"))
    for name, colour, which in (
        ("Too few", style.BAD, counts < result.required),
        ("Enough", style.TOTAL, counts >= result.required),
    ):
        chart.bars(counts[which], 100 * modelled[which], name, colour, width=0.8)
    if result.scenario.model != "independent":
        chart.line(counts, 100 * independent, "If independent", style.GUIDE, dash="dot")
    return chart.figure(barmode="overlay")


def against_required(result: GroundNetworkAnalysis) -> Drawn:
    required, outage, independent = result.curves.against_required
    x = count_axis(f"Sites that must be {_up(result)}", 1, len(result.chosen))
    chart = OutageChart("Availability against active sites", x, result, outage)
    if result.scenario.model != "independent":
        chart.curve(required, independent, "If independent", style.GUIDE, dash="dot", width=2)
    chart.curve(required, outage, "Availability", style.TOTAL, main=True)
    chart.this_network(result.required, result.outage_probability)
    return chart.figure()


def correlations(result: GroundNetworkAnalysis) -> Drawn:
    if result.mean_correlation is None or len(result.candidates) < 2:
        return "Correlation needs two or more sites, with their coordinates or a cloud record."
    names, matrix = [as_text(name) for name in result.candidates.names], result.planner.sky.correlation
    measured = result.scenario.model == "series" or bool(result.candidates.unplaced)
    title = "Correlation of the cloud masks" if measured else "Spatial correlation of cloud"
    chart = Chart(title, Axis("", hover=""), Axis("", hover=""), height=410)
    chart.field(names, names, matrix, Axis("Correlation", range=(min(0, float(matrix.min())), 1), hover=".2f"))
    ticks = {"type": "category", "showgrid": False, "tickfont": {"size": 12 if len(names) <= 12 else 11}}
    ticks |= {"dtick": 1} if len(names) <= 24 else {}
    columns = {"tickangle": -45} if len(names) <= 12 else {"showticklabels": False, "title": {"text": "The same sites"}}
    return chart.figure(xaxis=ticks | columns, yaxis=ticks | {"autorange": "reversed"})
