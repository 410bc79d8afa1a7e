"""The whole network: its channel plan, and how plans compare."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from models.studies.lmds_interference import InterferenceAnalysis
from models.systems.cells.network import Network

from .. import style
from ..chart import Axis, Chart, Drawn, as_text
from ..plan_view import QUIET, dot
from . import ground
from .maps import UNHEARD_DB

_MOST_LEGEND_CHANNELS = 6
_HATCH = {"vertical": "|", "horizontal": "-", "circular": ".", "tilted": "/", "orthogonal": "\\"}
_BESIDE = {"orientation": "v", "x": 1.02, "y": 1, "yref": "paper", "yanchor": "top", "font": {"size": 12}}


def _outlines(result: InterferenceAnalysis, network: Network) -> NDArray[Any]:
    """A closed outline for each sector (row): its square on the grid, else a wedge as wide as its beam."""
    ahead = 1j * np.exp(-1j * np.radians(network.azimuth_deg))[:, None]
    if result.layout:
        arc = np.exp(1j * np.radians(network.beamwidth_deg)[:, None] * np.linspace(-0.5, 0.5, 9))
        shape = np.pad(0.42 * network.spacing_km * arc, ((0, 0), (1, 1)))
    else:
        shape = result.scenario.cell.radius_km / np.sqrt(2) * np.array([0, 1 + 1j, 2, 1 - 1j, 0])
    return np.asarray(network.place[:, None] + ahead * shape)


def _sectors(result: InterferenceAnalysis, network: Network, title: str) -> Chart:
    outlines = _outlines(result, network)
    kinds = result.scenario.polarisations
    chart = Chart(title, Axis("East", "km"), Axis("North", "km"), equal_axes=True)
    labels = (
        [f"Channel {label}" for label in result.layout.channels] if result.layout else [f"Band {n}" for n in "1234"]
    )
    channels = np.unique(network.channel).tolist()
    for channel in channels:
        colour = style.SERIES[channel % len(style.SERIES)]
        for vertical in (False, True):
            if (chosen := (network.channel == channel) & (network.vertical == vertical)).any():
                points = np.pad(outlines[chosen], ((0, 0), (0, 1)), constant_values=complex(np.nan, np.nan)).ravel()
                ground_colour = style.faint(colour, 0.5 if vertical else 0.15)
                hatch = {"shape": _HATCH[kinds[vertical]], "fgcolor": colour, "size": 5, "solidity": 0.15}
                name = f"{labels[channel]} {kinds[vertical][0].upper()}"
                chart.line(
                    points.real, points.imag, name, colour, width=0.6, fill="toself", hoverinfo="skip",
                    hovertemplate=None, fillpattern=hatch | {"bgcolor": ground_colour},
                    showlegend=len(channels) <= _MOST_LEGEND_CHANNELS,
                )  # fmt: skip
    middles = outlines[:, 1:-1].mean(axis=1) * 0.7 + network.place * 0.3
    about = [
        f"{as_text(name)}<br>{as_text(labels[channel])}, {kinds[int(vertical)]}"
        for name, channel, vertical in zip(network.names, network.channel, network.vertical, strict=True)
    ]
    chart.points(middles.real, middles.imag, "", "rgba(0,0,0,0)", text=about, hovertemplate="%{text}<extra></extra>")
    if pinned := [index for index, sector in enumerate(result.scenario.sectors) if sector.pinned]:
        dot(chart, middles[pinned], "Pinned", "square", 8)
    dot(chart, network.sites, "", "triangle-up", 9 if len(network.sites) < 40 else 5)
    return chart


def plan(result: InterferenceAnalysis) -> Drawn:
    chart = _sectors(result, result.network, "The channel plan, and this link's paths")
    if result.served:
        hub, heard = complex(result.link.hub[0]), result.interferers[:5]
        for rank, each in enumerate(heard):
            name, width = "" if rank else "Interfering", 1.2 + 2.5 * each.share_pct / heard[0].share_pct
            chart.line(*ground.segments(hub, each.place), name, ground.TARGET, width=width, **QUIET)
        wanted = ground.segments(hub, result.link.path_ends()[0])
        chart.line(*wanted, "", "white", width=6, **QUIET).line(*wanted, "Wanted", style.GOOD, width=3, **QUIET)
    dot(chart, [result.terminal, result.marker + result.map_origin], "", size=10)
    return ground.finished(chart, legend=_BESIDE)


def automatic_plan(result: InterferenceAnalysis) -> Drawn:
    if not result.layout:
        return "The automatic plan is for your own sectors."
    return ground.finished(_sectors(result, result.plans.automatic, "The automatic plan"), legend=_BESIDE)


def _distribution(
    result: InterferenceAnalysis, title: str, levels: Mapping[str, NDArray[Any]], own: str | None
) -> Drawn:
    heard = {name: np.sort(each) for name, each in levels.items() if (each < UNHEARD_DB).any()}
    if not heard:
        return "Nothing interferes anywhere on the map."
    target_db = result.scenario.target.cir_db
    low_db = min(target_db, *(each[len(each) // 200] for each in heard.values())) - 2
    high_db = max(target_db, min(max(each[len(each) * 9 // 10] for each in heard.values()), 70)) + 2
    x = np.linspace(low_db, high_db, 200)
    chart = Chart(
        title, Axis("Clear-sky CIR", "dB", range=(low_db, high_db), hover=".1f"),
        Axis("Area with at least this", "%", range=(0, 102), hover=".1f"),
    )  # fmt: skip
    chart.family(x, {name: 100 - 100 * np.searchsorted(each, x) / len(each) for name, each in heard.items()}, main=own)
    chart.mark_x(target_db, f"Target {target_db:g} dB", y=0, yanchor="bottom")
    return chart.figure()


def area_distribution(result: InterferenceAnalysis) -> Drawn:
    scenario = result.scenario
    if result.layout or scenario.upstream:
        levels = {"This network": result.sample.clear_cir_db()[result.sample.served]}
        return _distribution(result, "CIR over the area", levels, "This network")
    own = "CDMA" if scenario.cdma else scenario.input("cell.plan").options[scenario.plan]
    return _distribution(result, "CIR over the sector, by plan", result.curves.area_by_plan(), own)


def assignments_compared(result: InterferenceAnalysis) -> Drawn:
    if not result.layout:
        return "Plans are compared for your own sectors."
    own = "Automatic" if result.scenario.network.assignment == "automatic" else "As listed"
    return _distribution(result, "CIR over the area, by plan", result.curves.area_by_assignment(), own)
