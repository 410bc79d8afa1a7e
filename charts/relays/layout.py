"""Where the relays stand, and how far they reach."""

import numpy as np

from models.studies.relays import RelaysAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn
from .outage import scheme

Point = tuple[float, float]


def _hops(result: RelaysAnalysis) -> tuple[list[Point], list[tuple[Point, Point]]]:
    """The relays, and each hop's two ends. Distance from the source runs down the page, where long labels fit."""
    network = result.network
    source, destination = (0.0, 0.0), (0.0, network.range_km)
    if network.parallel:
        relays = list(zip(np.linspace(-1, 1, network.count).tolist(), network.positions_km, strict=True))
        return relays, [(source, relay) for relay in relays] + [(relay, destination) for relay in relays]
    relays = [(0.0, km) for km in network.positions_km]
    return relays, list(zip([source, *relays], [*relays, destination], strict=True))


def sketch(result: RelaysAnalysis) -> Drawn:
    network, (relays, hops) = result.network, _hops(result)
    range_km, largest = network.range_km, max(network.shares)
    chart = Chart(
        "Relay positions, hop lengths and power shares",
        Axis("", range=(-1.45, 1.45) if network.parallel else (-1.1, 1.3)),
        Axis("Distance from the source", "km", range=(1.1 * range_km, -0.1 * range_km), hover=".3~g"),
    )
    for hop, ((start, end), length_km, share) in enumerate(zip(hops, network.lengths_km, network.shares, strict=True)):
        x, y = zip(start, end, strict=True)
        chart.line(x, y, "", style.faint(style.OPTICAL, 0.35), width=1.5 + 4 * share / largest, hoverinfo="skip")
        length, power = f"{length_km:.3g} km", f"{100 * share:.3g} %"
        if not network.parallel:
            chart.note(0.12, sum(y) / 2, f"Hop of {length}, {power}", xanchor="left")
            if hop:
                chart.note(*start, f"Relay {hop} at {start[1]:.3g} km", xanchor="right", xshift=-12)
            continue
        side, font = (-1 if hop < network.count else 1), {"size": 13 if network.count < 5 else 11}
        for line, text in enumerate((length, power)):
            shift = -side * 28 + 7 - 14 * line
            chart.note(*relays[hop % network.count], text, yshift=shift, font=font)
    hover = "%{y:.3~g} km from the source<extra></extra>"
    if relays:
        symbol, name = ("triangle-down", "Amplifying relay") if network.amplifies else ("square", "Decoding relay")
        across, along = zip(*relays, strict=True)
        chart.points(across, along, name, style.BLUE, symbol=symbol, size=14, hovertemplate=hover)
    chart.points([0, 0], [0, range_km], "", style.GREY, size=16, hovertemplate=hover)
    for km, name in ((0, "Source"), (range_km, "Destination")):
        place = {"yshift": -17 if km else 17} if network.parallel else {"xanchor": "right", "xshift": -12}
        chart.note(0, km, name, **place)
    return chart.figure(xaxis={"visible": False}, yaxis={"showgrid": False}, showlegend=True)


def against_position(result: RelaysAnalysis) -> Drawn:
    network = result.network
    if not network.count:
        return "A direct link has no relay to place. Add one to see where it should stand."
    position_km, margin_db = result.curves.positions.run()
    moved = "the relays" if network.parallel else "the relay" if network.count == 1 else "the first relay"
    chart = Chart(f"Moving {moved}", Axis("Distance from the source", "km"), Axis("Margin needed", "dB"))
    chart.line(position_km, margin_db, "At this power split", style.OPTICAL, main=True)
    if not network.parallel or len(set(network.lengths_km[: network.count])) == 1:
        chart.operating_point(network.lengths_km[0], result.required_margin_db)
    return chart.figure(showlegend=True)


def reach(result: RelaysAnalysis) -> Drawn:
    if result.scenario.channel.path_loss != "physical":
        return "Reach depends on how the loss grows with distance. Choose the physical path loss."
    reaches = {count: km for count, km in result.curves.reaches.run().items() if np.isfinite(km)}
    if not any(reaches.values()):
        return "At this margin the reach is under 1 m or over 1000 km. Change the margin."
    chart = Chart(
        f"Reach with {scheme(result)}",
        Axis("Relays", ticks={count: str(count) for count in reaches}),
        Axis("Longest link", "km", hover=".3~g"),
    )
    colours = [style.OPTICAL if count == result.network.count else style.BLUE for count in reaches]
    labels = {"texttemplate": "%{y:.3~g}", "textposition": "inside", "insidetextanchor": "start"}
    chart.bars(list(reaches), list(reaches.values()), "", colours, textfont={"color": "white"}, **labels)
    chart.line([-0.5, max(reaches) + 0.5], [result.network.range_km] * 2, "This range", style.GUIDE, dash="dash")
    return chart.figure(xaxis={"showgrid": False}, showlegend=True)
