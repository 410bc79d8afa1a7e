"""Outage against margin, and what relays gain."""

import numpy as np

from models.studies.relays import RelaysAnalysis
from models.systems.relays.simulation import Estimate
from models.wording import counted

from .. import style
from ..chart import Axis, Chart, Drawn

FLOOR = 4e-13
TOPOLOGIES = {"serial": "in series", "parallel": "in parallel"}
PROTOCOLS = {"df": "Decoding", "af": "Amplifying"}


def probability_axis(title: str) -> Axis:
    return Axis(title, log=True, range=(FLOOR, 1.5), hover=".2e")


def scheme(result: RelaysAnalysis) -> str:
    relays = result.scenario.relays
    return f"{PROTOCOLS[relays.protocol].lower()} relays {TOPOLOGIES[relays.topology]}"


def _add_markers(chart: Chart, found: Estimate, name: str, symbol: str) -> None:
    outage = np.where(found.outage > 0, found.outage, np.nan)
    bars = {"array": found.high - outage, "arrayminus": outage - np.maximum(found.low, FLOOR / 10)}
    look = {"type": "data", "symmetric": False, "thickness": 1.5, "width": 4, "color": style.TOTAL}
    chart.points(found.margin_db, outage, name, style.TOTAL, symbol=symbol, size=9, error_y=bars | look)


def against_margin(result: RelaysAnalysis) -> Drawn:
    curves, own = result.curves.outage_by_count(), result.network.count
    low = min(result.margin_db, *(margin_db[0] for margin_db, _ in curves.values()))
    high = max(result.margin_db, result.direct_margin_db, curves[own][0][-1])
    title = f"Outage {'in clear air ' * bool(result.in_weather)}with {scheme(result)}"
    ends = (low - 0.02 * (high - low), high + 0.08 * (high - low))
    chart = Chart(title, Axis("Power margin", "dB", range=ends), probability_axis("Outage"))
    for colour, (count, (margin_db, outage)) in zip(style.SERIES, curves.items(), strict=False):
        name = counted(count, "relay") if count else "Direct"
        chart.line(margin_db, outage, name, colour, width=3.5 if count == own else 1.8, main=count == own)
        if count == own and (textbook := result.curves.textbook()):
            chart.line(*textbook, "Fenton-Wilkinson", colour, dash="dash", width=2, legendrank=1001)
    _add_markers(chart, result.curves.plain_simulation.run(), "Monte Carlo", "circle-open")
    if result.curves.rare_simulation.done or not result.network.parallel:
        _add_markers(chart, result.curves.rare_simulation.run(), "Rare events", "diamond-open")
    hover = f"This link: {result.to_text('outage_probability')}<extra></extra>"
    chart.operating_point(result.margin_db, max(result.outage_probability, FLOOR), hovertemplate=hover, legendrank=1002)
    return chart.mark_y(result.target, "Target").figure()


def gains(result: RelaysAnalysis) -> Drawn:
    chart = Chart(
        "Relay gain at the target, with even placement",
        Axis("Relays", ticks={1: "1", 2: "2", 3: "3"}),
        Axis("Relay gain", "dB", hover=".2f"),
    )
    colours = (style.BLUE, style.SKY, style.RED, style.ORANGE)
    for colour, ((topology, protocol), gain_db) in zip(colours, result.curves.gains_db().items(), strict=True):
        chart.bars(
            [1, 2, 3], gain_db, f"{PROTOCOLS[protocol]}, {TOPOLOGIES[topology]}", colour,
            texttemplate="%{y:.1f}", textposition="outside", cliponaxis=False,
        )  # fmt: skip
    return chart.figure(barmode="group", xaxis={"showgrid": False})


def range_extension(result: RelaysAnalysis) -> Drawn:
    ratio_db, outages = result.curves.range_extension()
    chart = Chart(
        "Extending the range: each hop is a copy of the direct link",
        Axis("Unfaded SNR over its threshold", "dB"),
        Axis("Outage", log=True, range=(5e-7, 1.5), hover=".2e"),
    )
    return chart.family(ratio_db, {counted(hops, "hop"): y for hops, y in outages.items()}).figure()


def fading_laws(result: RelaysAnalysis) -> Drawn:
    chart = Chart(
        "Fade depth on the longest hop (CCDF)", Axis("Fade depth", "dB"), probability_axis("Probability exceeded")
    )
    for colour, (name, curve) in zip(style.SERIES, result.curves.fading_laws().items(), strict=False):
        chart.line(*curve, name, colour)
    return chart.figure()
