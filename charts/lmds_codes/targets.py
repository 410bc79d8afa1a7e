"""What each target costs."""

from typing import Any

import numpy as np

from models.studies.lmds_codes import CodesAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn
from .maps import CODE_COLOURS, codes_name
from .storm import NO_STORM

SCHEME_COLOURS = {"multicode": style.RADIO, "vsf": style.TOTAL, "single": style.ORANGE}


def _chart(result: CodesAnalysis, title: str, y: Axis) -> Chart:
    return Chart(title, Axis(f"Target {result.ratio_name}", "dB", range=result.curves.span_db, hover=".2f"), y)


def code_shares(result: CodesAnalysis) -> Drawn:
    """Bars beyond the best target are hatched: they show where the search stopped."""
    targets_db, shares_pct = result.curves.shares_by_target()
    x = Axis(f"Target {result.ratio_name}", "dB")
    chart = Chart("Users by their codes (hatched: infeasible)", x, Axis("Users", "%", range=(0, 100), hover=".2f"))
    hatching = {"shape": ["/" if db > result.best_target_db else "" for db in targets_db], "fillmode": "overlay"}
    hatching |= {"fgcolor": "white", "size": 7, "solidity": 0.25}  # type: ignore[dict-item]
    for count, colour, share_pct in zip(result.scenario.codes.counts, CODE_COLOURS, shares_pct.T, strict=False):
        marker = {"color": colour, "pattern": hatching, "line": {"color": style.faint(style.GREY, 0.6), "width": 0.5}}
        chart.bars(targets_db, share_pct, str(count), colour, marker=marker)
    return chart.figure(barmode="stack", bargap=0.12, legend={"traceorder": "normal"})


def _cost(result: CodesAnalysis, title: str) -> Chart:
    curves, chosen = result.curves, result.scenario.codes
    mean_codes, feasible = curves.sweep(chosen.scheme).mean_codes, curves.targets_db <= result.best_target_db
    y = Axis(codes_name(result), log=True, range=(0.93, max(1.4 * mean_codes.max(), 2)), hover=".2f")
    chart, colour = _chart(result, title, y), SCHEME_COLOURS[chosen.scheme]
    rise: dict[str, Any] = {}
    if chosen.scheme == "multicode":
        hover = f"{chart.x.hover_line('x')}<br>{y.hover_line('y')}<br>Power rise: %{{customdata:.1f}} dB<extra></extra>"
        rise = {"customdata": 10 * np.log10(mean_codes[feasible]), "hovertemplate": hover}
    chart.line(curves.targets_db[feasible], mean_codes[feasible], "Static", colour, width=3.5, main=True, **rise)
    chart.line(curves.targets_db[~feasible], mean_codes[~feasible], "Infeasible", colour, dash="dot", width=1.5)
    chart.operating_point(result.scenario.target.cir_db, result.mean_codes, "This design")
    chart.mark_x(result.best_target_db, f"Best {result.to_text('best_target_db')}", xanchor="right")
    return chart.mark_x(result.bound_db, "Ceiling", y=0.03, yanchor="bottom")


def cost(result: CodesAnalysis) -> Drawn:
    doubling = ": each doubling is 3 dB of power" * (result.scenario.codes.scheme == "multicode")
    return _cost(result, f"Mean codes{doubling}").figure()


def live_cost(result: CodesAnalysis) -> Drawn:
    if not result.scenario.storm:
        return NO_STORM
    chart = _cost(result, "Mean codes, static and live")
    return chart.line(*result.curves.live_codes_by_target(), "Live, through this storm", style.BLUE).figure()


def _by_scheme(result: CodesAnalysis, title: str, y: Axis, key: str) -> Chart:
    chart, curves = _chart(result, title, y), result.curves
    for scheme, sweep in curves.sweeps.items():
        own = scheme == result.scenario.codes.scheme
        look: dict[str, Any] = {"width": 3.5 if own else 2, "main": own}
        chart.line(curves.targets_db, getattr(sweep, key), curves.schemes[scheme], SCHEME_COLOURS[scheme], **look)
    return chart


def outage(result: CodesAnalysis) -> Drawn:
    chart = _by_scheme(result, "Outage against the target", Axis("Users below target", "%", hover=".1f"), "outage_pct")
    return chart.operating_point(result.scenario.target.cir_db, result.sector_outage_pct, "This design").figure()


def throughput(result: CodesAnalysis) -> Drawn:
    chart = _by_scheme(result, "Sector throughput", Axis("Throughput", "%", hover=".1f"), "throughput_pct")
    return chart.operating_point(result.scenario.target.cir_db, result.throughput_pct, "This design").figure()
