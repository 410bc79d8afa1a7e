"""What the subscriber examined gets."""

from typing import Any

import numpy as np

from models.studies.lmds_coverage import CoverageAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn, nines_axis, target_text

NO_EVENT = "A fade this deep never comes in this climate. Set a lower peak under Fade event."
_MINUTES = Axis("Time", "min")


def time_in_modes(result: CoverageAnalysis) -> Drawn:
    shares = np.append(result.outage_pct, result.mode_time_pct)
    names = ["Down", *(mode.name for mode in result.service.modes)]
    floor = max(shares[shares > 0].min() / 5, 1e-7)
    time = Axis("Share of the year", "%", log=True, range=(floor, 150))
    chart = Chart(f"Time in each mode at {result.range_km:.3g} km", Axis("", hover=""), time)
    chart.bars(names, shares, "", [style.BAD, *[style.RADIO] * (len(names) - 1)], main=True)
    return chart.figure(xaxis={"showgrid": False, "type": "category", "tickangle": -40, "tickfont": {"size": 11}})


def committed_rate(result: CoverageAnalysis) -> Drawn:
    rates, outage_pct = result.curves.committed_rates()
    target_pct = 100 * result.probability
    floor = max(min(outage_pct[0], target_pct) / 3, 1e-7)
    nines = nines_axis(floor, min(3 * max(outage_pct[-1], target_pct), 120))
    chart = Chart("Availability against committed rate", Axis("Rate", "Mbit/s"), nines)
    steps = np.append(outage_pct[0], outage_pct)
    hover = "At least %{x:.4~g} Mbit/s for %{customdata:.7~g} %<extra></extra>"
    chart.line(
        np.append(0, rates),
        steps.clip(floor),
        "",
        style.RADIO,
        shape="vh",
        main=True,
        customdata=100 - steps,
        hovertemplate=hover,
    )
    if rate := result.scenario.target.rate_mbps:
        chart.mark_x(rate, "Committed")
    return chart.mark_y(target_pct, target_text(100 - target_pct)).figure()


def error_rates(result: CoverageAnalysis) -> Drawn:
    exceeded_pct, curves = result.curves.error_rates()
    errors = Axis("Bit error rate", log=True, range=(1e-12, 0.1), hover=".2~e")
    chart = Chart("Uncoded BER exceedance", Axis("Time exceeded", "%", log=True, range=(1e-4, 100)), errors)
    return chart.family(exceeded_pct.clip(1e-12), {name: rate.clip(1e-20) for name, rate in curves.items()}).figure()


def event_fade(result: CoverageAnalysis) -> Drawn:
    if result.curves.event is None:
        return NO_EVENT
    minutes, fade_db, boost_db, _ = result.curves.event
    chart = Chart("A simulated fade", _MINUTES, Axis("Attenuation", "dB", hover=".1f"))
    chart.line(minutes, fade_db, "Fade" * bool(boost_db.any()), style.RAIN, width=1.5, main=True)
    if boost_db.any():
        chart.line(minutes, boost_db, "Power added", style.ORANGE, width=1.5, shape="hv")
    return chart.mark_y(result.fade_margin_db, "Margin").figure(yaxis={"rangemode": "tozero"})


def event_rate(result: CoverageAnalysis) -> Drawn:
    if result.curves.event is None:
        return NO_EVENT
    minutes, *_, rate = result.curves.event
    chart = Chart("Adaptive modulation in that fade", _MINUTES, Axis("Rate", "Mbit/s"))
    fill: dict[str, Any] = {"fill": "tozeroy", "fillcolor": style.faint(style.RADIO)}
    return chart.line(minutes, rate, "", style.RADIO, width=1.2, shape="hv", main=True, **fill).figure()
