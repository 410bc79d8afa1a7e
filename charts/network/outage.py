"""How often sites are cut off, what each hop is worth, and what it must carry."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from models.numerics import MINUTES_PER_YEAR, Array
from models.studies.network import NetworkAnalysis
from models.studies.network.checks import both_given_one, measured

from .. import style
from ..chart import Axis, Chart, Drawn, as_text
from ..plan_view import QUIET

MOST_ROWS = 14
NO_HOPS = "There are no hops yet."
LAW_LOOKS = {"itu": ("ITU-R law", style.BLUE), "cell": ("One rain cell", style.ORANGE)}
_LEAST_MINUTES = 1e-3


def _ranked(values: Array, names: Sequence[str]) -> tuple[Array, Axis, str]:
    """The largest at the top, an axis of their names, and words for a title if some are left out."""
    order = np.argsort(-values, kind="stable")[:MOST_ROWS]
    ticks = {float(row): as_text(names[number][:30]) for row, number in enumerate(order.tolist())}
    some = f": the first {MOST_ROWS} of {len(values)}" * (len(values) > MOST_ROWS)
    return order, Axis("", range=(len(order) - 0.4, -0.8), ticks=ticks, hover=""), some


def _dots(chart: Chart, values: Array, name: str, colour: str, **look: Any) -> None:
    hover = f"{chart.x.hover_line('x')}<extra>{name}</extra>"
    chart.points(values, np.arange(len(values)), name, colour, hovertemplate=hover, **{"size": 11, **look})


def sites(result: NetworkAnalysis) -> Drawn:
    inner = np.flatnonzero(~np.array(result.graph.uplinks, bool))
    if not len(inner):
        return "There is no site yet that is not an uplink."
    order, names, some = _ranked(result.site_outage_pct[inner], [result.scenario.sites[n].name for n in inner])

    def minutes(outage_pct: Array) -> Array:
        return np.asarray(np.maximum(outage_pct[inner[order]] / 100 * MINUTES_PER_YEAR, _LEAST_MINUTES))

    shared, apart = minutes(result.site_outage_pct), minutes(result.independent_site_outage_pct)
    allowed = result.allowed_pct / 100 * MINUTES_PER_YEAR
    span = (min(apart.min(), shared.min(), allowed) / 2, 4 * max(apart.max(), shared.max(), allowed))
    chart = Chart(f"Time cut off{some}", Axis("Minutes a year", log=True, range=span, hover=".3~g"), names)
    gaps = np.column_stack([apart, shared, np.full(len(order), np.nan)]).ravel()
    chart.line(gaps, np.repeat(np.arange(len(order)), 3), "", style.faint(style.GREY, 0.5), width=3, **QUIET)
    _dots(chart, apart, "Independent hops", style.GREY, symbol="circle-open")
    _dots(chart, shared, "Under one sky", style.TOTAL, size=13, main=True)
    for law in result.laws if len(result.laws) > 1 else ():
        _dots(chart, minutes(100 * result.under(law).outages), *LAW_LOOKS[law], symbol="diamond", size=6)
    return chart.mark_x(allowed, "").note(allowed, -0.6, "Target", xanchor="right").figure()


def worth(result: NetworkAnalysis) -> Drawn:
    if not result.links:
        return NO_HOPS
    order, names, some = _ranked(result.hop_worth_min, [link.row.title for link in result.links])
    chart = Chart(f"Each hop's worth{some}", Axis("Mean outage saved if never down", "min a year", hover=".3~g"), names)
    hover = f"{chart.x.hover_line('x')}<extra></extra>"
    chart.bars(
        result.hop_worth_min[order], np.arange(len(order)), "", style.TOTAL, orientation="h", hovertemplate=hover
    )
    return chart.figure()


def loads(result: NetworkAnalysis) -> Drawn:
    loaded = np.flatnonzero(result.hop_load_gbps > 0)
    if not len(loaded):
        return "No hop has a load yet. Add customers, or give sites their own demand."
    load, top = result.hop_load_gbps[loaded], result.top_rates_gbps[loaded]
    order, names, some = _ranked(load / top, [result.links[n].row.title for n in loaded])
    held = np.array([result.links[n].rate_gbps(result.allowed_pct) for n in loaded[order]])
    chart = Chart(f"Rates against load{some}", Axis("Rate", "Mbit/s", log=True), names)
    top, held = (1000 * np.where(np.isfinite(rates) & (rates > 0), rates, np.nan) for rates in (top[order], held))
    _dots(chart, top, "In clear air", style.RADIO, symbol="circle-open", size=13)
    _dots(chart, held, "At the target availability", style.RADIO, size=9)
    _dots(chart, 1000 * load[order], "Load", style.BAD, symbol="diamond", main=True)
    return chart.figure()


def joint_fades(result: NetworkAnalysis) -> Drawn:
    bands = measured()["band"]
    apart_km, length_km, both, low, high = (
        np.array([band[key] for band in bands])
        for key in ("separation_km", "length_km", "both_given_one", "low", "high")
    )
    x = Axis("Between the hops' middles", "km", log=True)
    y = Axis("Both fade, given one", "%", log=True, range=(0.005, 100))
    chart = Chart("Joint fades: measured in Gothenburg, and by each law", x, y)
    looks = {**LAW_LOOKS, "independent": ("Independent", style.GREY)}
    for law, (name, colour) in looks.items():
        chart.line(
            apart_km, [both_given_one(law, *band) for band in zip(apart_km, length_km, strict=True)], name, colour
        )
    bars = {"type": "data", "symmetric": False, "array": high - both, "arrayminus": both - low}
    return chart.points(apart_km, both, "One wet day (OpenMRG, CC BY-SA 4.0)", style.TOTAL, error_y=bars).figure()
