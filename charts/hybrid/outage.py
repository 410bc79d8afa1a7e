"""How often both branches are out, and what moves it."""

from typing import Any

import numpy as np

from models.numerics import Array
from models.studies.hybrid import HybridAnalysis
from models.systems.joint_fades import Branch

from .. import style
from ..budget import waterfall
from ..chart import Axis, Chart, Drawn, nines_axis, target_text
from ..weather import NO_STATIONS, band, stations_used
from .common import dot


def _availability(chart: Chart, x: Array, outage_pct: Array, name: str, colour: str, **extras: Any) -> None:
    assert chart.y.range
    hover = f"{chart.x.hover_line('x')}<br>Availability: %{{customdata:.7~g}} %<extra>{name}</extra>"
    shown = outage_pct if outage_pct.all() else outage_pct.clip(chart.y.range[1] * 1.25)
    chart.line(x, shown, name, colour, customdata=100 - outage_pct, hovertemplate=hover, **extras)


def _this_link(chart: Chart, x: float, result: HybridAnalysis) -> None:
    hover = f"This link: {result.availability_pct:.7g} %<extra></extra>"
    outage_pct = max(100 * result.outage_probability, result.curves.floor_pct)
    chart.points([x], [outage_pct], "", style.TOTAL, marker=dot(style.TOTAL), hovertemplate=hover, cliponaxis=False)


def against_radio_margin(result: HybridAnalysis) -> Drawn:
    margin_db, both, radio = result.curves.against_radio_margin()
    optical = result.optical_outage_probability
    x = Axis("Radio margin", "dB", range=(0, margin_db[-1]))
    chart = Chart("Availability against radio margin", x, nines_axis(0.8 * result.curves.floor_pct))
    some_db = np.union1d(margin_db[:: len(margin_db) // 30], [margin_db[-1], max(result.radio_margin_db, 0)])
    if (interval := result.curves.interval_pct(some_db)) is not None:
        least, most = interval.clip(result.curves.floor_pct / 2)
        band(chart, some_db, least, most, style.TOTAL)
    _availability(chart, margin_db, both, "Hybrid", style.TOTAL, width=5, main=True)
    if (by_standard := result.curves.by_standard_pct(margin_db)) is not None:
        _availability(chart, margin_db, by_standard, "By ITU-R", style.TOTAL, width=2, dash="dashdot")
    _availability(chart, margin_db, np.full_like(radio, 100 * optical), "Optical", style.OPTICAL, width=2)
    _availability(chart, margin_db, radio, "Radio", style.RADIO, width=2)
    _availability(chart, margin_db, radio * optical, "If independent", style.GUIDE, width=2, dash="dot")
    if result.radio_margin_db >= 0:
        _this_link(chart, result.radio_margin_db, result)
    return chart.mark_target(result.scenario.target.availability_pct, yanchor="top").figure()


def against_path(result: HybridAnalysis) -> Drawn:
    s = result.scenario
    x = Axis("Elevation", "°") if s.link.slant else Axis("Range", "km", log=True)
    held = [name for name in ("optical", "radio") if not getattr(s, name).budgeted]
    note = ("", f", {held[0]} margin held" if held else "", ", margins held")[len(held)]
    chart = Chart(f"Availability against {x.title.lower()}{note}", x, nines_axis(0.8 * result.curves.floor_pct))
    values, (optical, radio, both) = result.curves.against_path()
    _availability(chart, values, both, "Hybrid", style.TOTAL, width=5, main=True)
    _availability(chart, values, optical, "Optical", style.OPTICAL, width=2)
    _availability(chart, values, radio, "Radio", style.RADIO, width=2)
    _this_link(chart, s.link.elevation_deg if s.link.slant else s.link.range_km, result)
    return chart.mark_target(s.target.availability_pct, yanchor="top" if s.link.slant else "bottom").figure()


def over_both_margins(result: HybridAnalysis) -> Drawn:
    optical_db, radio_db, outage_pct = result.curves.over_both_margins()
    nines = -np.log10(outage_pct.clip(result.curves.floor_pct) / 100)
    chart = Chart(
        "Availability over both margins",
        Axis("Optical margin", "dB", range=(0, optical_db[-1])),
        Axis("Radio margin", "dB", range=(0, radio_db[-1])),
    )
    ticks = {"tickvals": list(range(9)), "ticktext": [f"{100 - 10.0 ** (2 - n):.{max(n - 2, 0)}f}" for n in range(9)]}
    hover = "Optical margin: %{x:.3~g} dB<br>Radio margin: %{y:.3~g} dB<br>Availability: %{customdata:.7~g} %"
    look: dict[str, Any] = {
        "customdata": 100 - outage_pct,
        "hovertemplate": f"{hover}<extra></extra>",
        "zsmooth": "best",
    }
    chart.field(optical_db, radio_db, nines, Axis("Availability in %", "nines"), **look)
    chart.traces[-1]["colorbar"] |= ticks
    target = target_text(result.scenario.target.availability_pct)
    chart.outline(optical_db, radio_db, nines, -np.log10(result.allowed_outage), target)
    chart.points(
        [result.optical_margin_db], [result.radio_margin_db], "This link", style.TOTAL, marker=dot(style.TOTAL)
    )
    return chart.figure(showlegend=True)


def fog_stations(result: HybridAnalysis) -> Drawn:
    return stations_used(fog) if (fog := result.weather.climate.site_fog) else NO_STATIONS


def _budget(result: HybridAnalysis, branch: Branch) -> Drawn:
    if not getattr(result.scenario, branch).budgeted:
        return f"The {branch} margin is a given figure, so it has no budget to draw."
    budget = getattr(result.budgets, branch)
    title = f"{branch.title()} budget in clear sky: {budget.margin_db:.1f} dB of margin".replace("-", "−")
    return waterfall(title, budget)


def optical_budget(result: HybridAnalysis) -> Drawn:
    return _budget(result, "optical")


def radio_budget(result: HybridAnalysis) -> Drawn:
    return _budget(result, "radio")
