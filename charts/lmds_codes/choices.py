"""The users' CIR before and after, and the other ways to a target: more codes, fewer users, adaptive modulation."""

import numpy as np

from models.studies.lmds_codes import CodesAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn
from .targets import SCHEME_COLOURS

_MOST_POINTS = 400


def distribution(result: CodesAnalysis) -> Drawn:
    target_db, count = result.scenario.target.cir_db, len(result.users)
    low = min(result.level_db.min(), result.cir_db.min(), target_db) - 1
    high = max(float(np.percentile(result.level_db, 85)), target_db, result.bound_db) + 3
    x, y = Axis(result.ratio_name, "dB", range=(low, high), hover=".1f"), Axis("Users below", "%", range=(0, 100))
    chart = Chart(f"{result.ratio_name} over the users", x, y)
    ranks = np.unique(np.linspace(0, count - 1, _MOST_POINTS).round().astype(int))
    share_pct = np.append(0, 100 * (ranks + 1) / count)
    before, after = (np.sort(level_db)[np.append(0, ranks)] for level_db in (result.level_db, result.cir_db))
    chart.line(before, share_pct, "One code each", style.ORANGE, shape="hv")
    chart.line(after, share_pct, "After the assignment", style.RADIO, width=3.5, shape="hv", main=True)
    chart.line([result.bound_db] * 2, [0, 100], "Power shared freely", style.BLUE, dash="dot", width=2)
    return chart.mark_x(target_db, "Target").figure()


def best_by_cap(result: CodesAnalysis) -> Drawn:
    chosen = result.scenario.codes
    x = Axis("Most codes a user", log=True, ticks={2**power: str(2**power) for power in range(9)})
    chart = Chart("Best target against the code limit", x, Axis("Best target", "dB", hover=".2f"))
    for scheme in ("multicode", "vsf"):
        best_db, name = result.curves.best_by_cap(scheme), result.curves.schemes[scheme]
        chart.line(list(best_db), list(best_db.values()), name, SCHEME_COLOURS[scheme], main=scheme == chosen.scheme)
    chart.operating_point(1 if chosen.scheme == "single" else chosen.max_codes, result.best_target_db, "This design")
    return chart.mark_y(result.bound_db, f"Upper bound at the full rate, {result.bound_db:.1f} dB").figure()


def admission(result: CodesAnalysis) -> Drawn:
    x, y = Axis("Worst-placed users blocked", "%", hover=".1f"), Axis("Best target", "dB", hover=".2f")
    chart, colour = Chart("Best target under admission control", x, y), SCHEME_COLOURS[result.scenario.codes.scheme]
    chart.line(*result.curves.admission(), "", colour, width=3.5, main=True)
    if 0 < result.refused_pct < 100:
        chart.operating_point(result.refused_pct, result.scenario.target.cir_db, "The fewest for this target")
    return chart.mark_y(result.scenario.target.cir_db, "Target").figure()


def rates_by_scheme(result: CodesAnalysis) -> Drawn:
    served = result.curves.rates_by_scheme()
    top = 118 * max(1, *(max(each.mean, each.fifth_percentile) for each in served.values()))
    title = f"Against adaptive modulation; 100 % is {result.curves.basic_mode[0]} for all"
    chart = Chart(title, Axis("", hover=""), Axis("Rate or fairness", "%", range=(0, top), hover=".0f"))
    for (name, each), colour in zip(served.items(), (*SCHEME_COLOURS.values(), style.BLUE), strict=True):
        values = 100 * np.array([each.mean, each.fifth_percentile, each.fairness])
        labels = ["Mean rate", "5th-percentile rate", "Jain's fairness"]
        chart.bars(labels, values, name, colour, texttemplate="%{y:.0f}", textposition="outside")
    return chart.figure(barmode="group", xaxis={"showgrid": False})
