"""The first gateway's link over the year: its attenuation, its Es/N0 and the rate that it holds."""

from typing import Any

import numpy as np

from models.studies.gateway import GatewayAnalysis

from .. import style
from ..budget import waterfall
from ..chart import LEFT, Axis, Chart, Drawn, nines_axis, target_text

HEIGHT = 340
UNDER_LEFT = LEFT | {"yanchor": "top"}
_TIME = Axis("Time exceeded", "%", log=True, range=(0.001, 100))
_PARTS = {
    "Total": style.TOTAL, "Gases": style.GOLD, "Cloud": style.CLOUD, "Rain": style.RAIN, "Scintillation": style.GREY
}  # fmt: skip


def _at_target(chart: Chart, result: GatewayAnalysis) -> Chart:
    return chart.mark_x(result.allowed_pct, target_text(result.scenario.target.availability_pct))


def emphasis(index: int) -> dict[str, Any]:
    """The first curve is the link's own, and the others are there to compare it with."""
    return {"colour": style.GREY if index else style.RADIO, "width": 2 if index else 3.5, "main": not index}


def alone(result: GatewayAnalysis) -> str:
    return f", {result.places[0].name} alone" if result.scenario.gateways else ""


def against_rate(result: GatewayAnalysis) -> Drawn:
    """A rate between two modes needs the faster one, so the curve is a staircase."""
    rates, committed = np.append(0, result.rates_gbps), result.scenario.target.rate_gbps
    curves = result.curves.mode_outage_pct()
    best_pct = min(result.allowed_pct, max(result.outage_pct, 1e-7), *(outages[0] for outages in curves.values()))
    x = Axis("Committed rate", "Gbit/s", range=(0, 1.03 * max(rates[-1], committed)))
    chart = Chart(f"Availability against committed rate{alone(result)}", x, nines_axis(best_pct / 2), height=HEIGHT)
    for index, (name, outages) in enumerate(curves.items()):
        steps = np.append(outages[0], outages)
        hover = "Up to %{x:.3f} Gbit/s<br>Availability: %{customdata:.4f} %<extra></extra>"
        chart.line(rates, steps, name, shape="vh", customdata=100 - steps, hovertemplate=hover, **emphasis(index))
    chart.operating_point(committed, result.site_outage_pct[0], "Committed", hoverinfo="skip", hovertemplate="")
    if result.scenario.gateways:
        hover = f"The network: {result.to_text('availability_pct')}<extra></extra>"
        chart.points(
            [committed], [max(result.outage_pct, best_pct)], "The whole network", style.TOTAL, symbol="diamond",
            size=13, hovertemplate=hover,
        )  # fmt: skip
    return chart.mark_target(result.scenario.target.availability_pct).figure()


def esn0(result: GatewayAnalysis) -> Drawn:
    needed_db, curves = result.needed_esn0_db, result.curves.esn0_db()
    levels = min(needed_db[0], result.clear_esn0_db) - 6, max(needed_db[-1], result.clear_esn0_db) + 2
    time = Axis("Time below", "%", log=True, range=_TIME.range)
    title = f"Es/N0 over the mode thresholds{alone(result)}"
    chart = Chart(title, time, Axis("Es/N0", "dB", range=levels, hover=".1f"), height=HEIGHT)
    names = np.repeat([mode.name for mode in result.modes], 3).tolist()
    chart.line(
        np.tile([0.001, 100, np.nan], len(needed_db)), np.repeat(needed_db, 3), "Modes", style.faint(style.GREY, 0.3),
        width=1, text=names, hovertemplate="%{text}: %{y:.2f} dB<extra></extra>",
    )  # fmt: skip
    for index, (name, values) in enumerate(curves.items()):
        chart.line(result.curves.percents, values, name, **emphasis(index))
    if result.committed is not None:
        chart.mark_y(needed_db[result.committed], f"Committed: {result.committed_mode}", style.OPTICAL, **UNDER_LEFT)
    return _at_target(chart, result).figure(yaxis={"showgrid": False})


def attenuation(result: GatewayAnalysis) -> Drawn:
    curves = result.curves.attenuation_db()
    depth = Axis("Attenuation", "dB", log=True, range=(min(0.1, curves["Gases"][-1] / 2), 1.5 * curves["Total"][0]))
    chart = Chart(f"Total attenuation exceedance at {result.places[0].name}", _TIME, depth, height=HEIGHT)
    for name, values in curves.items():
        total = name == "Total"
        shown = np.where(values > 0, values, np.nan)
        chart.line(result.curves.percents, shown, name, _PARTS[name], width=4 if total else 2, main=total)
    return _at_target(chart, result).figure()


def noise(result: GatewayAnalysis) -> Drawn:
    if result.clear_g_over_t_db_k is None:
        return "A fade adds no noise to an uplink: the satellite sees the warm Earth anyway."
    sky_k, g_over_t = result.curves.noise()
    time = Axis("Time below", "%", log=True, range=_TIME.range)
    chart = Chart("G/T under the sky's noise", time, Axis("G/T", "dB/K", hover=".1f"), height=HEIGHT)
    hover = "%{x:.3~g} % of the year<br>G/T: %{y:.1f} dB/K<br>Sky noise: %{customdata:.0f} K<extra></extra>"
    chart.line(result.curves.percents, g_over_t, "", customdata=sky_k, hovertemplate=hover, **emphasis(0))
    chart.mark_y(result.clear_g_over_t_db_k, "Clear sky", **UNDER_LEFT)
    return _at_target(chart, result).figure()


def clear_budget(result: GatewayAnalysis) -> Drawn:
    mode, lines = result.curves.clear_budget()
    figure = waterfall(f"Clear-sky budget for {mode}: margin {_signed(lines.margin_db)}", lines)
    # At this scale the sensitivity would strike through the labels; `faded_budget` shows it.
    figure.layout.shapes = figure.layout.annotations = ()
    return figure


def faded_budget(result: GatewayAnalysis) -> Drawn:
    percent, lines = result.curves.faded_budget()
    title = f"The fade at {percent:.4g} %{alone(result)}: margin {_signed(lines.margin_db)}"
    return waterfall(title, lines, start="Clear sky")


def _signed(db: float) -> str:
    return f"{db:+.1f} dB".replace("-", "−")
