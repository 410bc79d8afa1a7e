"""What the delay of power control and adaptive modes costs the first gateway."""

import numpy as np

from models.numerics import Array
from models.studies.gateway import GatewayAnalysis

from ..chart import Axis, Chart, Drawn
from .link import HEIGHT, alone, emphasis


def _why_none(result: GatewayAnalysis) -> str:
    if not result.scenario.loop.delay_s:
        return "Power control and the modem follow a fade at once. Give a loop delay to see what it costs."
    return "No mode carries the committed rate, with or without a delay." * (result.committed is None)


def _outage(result: GatewayAnalysis, axis: Axis, x: Array, curves: dict[str, Array], own: float) -> Drawn:
    title = f"Outage against {axis.title.lower()}{alone(result)}"
    least, most = np.min([*curves.values()]), np.max([*curves.values()])
    chart = Chart(title, axis, Axis("Below the committed rate", "%", log=bool(most > 5 * least)), height=HEIGHT)
    for index, (name, percents) in enumerate(curves.items()):
        chart.line(x, percents, name, **emphasis(index))
    chart.operating_point(own, result.site_outage_pct[0])
    if not result.scenario.gateways and least < result.allowed_pct < most:
        chart.mark_target(result.scenario.target.availability_pct)
    return chart.figure()


def against_margin(result: GatewayAnalysis) -> Drawn:
    if reason := _why_none(result):
        return reason
    return _outage(result, Axis("Loop margin", "dB"), *result.curves.against_loop_margin(), result.loop_margin_db or 0)


def against_delay(result: GatewayAnalysis) -> Drawn:
    if reason := _why_none(result):
        return reason
    axis = Axis("Loop delay", "s", log=True, ticks={delay_s: f"{delay_s:g}" for delay_s in (0.01, 0.1, 1, 10, 100)})
    return _outage(result, axis, *result.curves.against_delay(), result.scenario.loop.delay_s)
