"""How often the radio, the laser and both are up, and why they are not."""

import numpy as np

from models.numerics import MONTH_DAYS
from models.studies.path import PathAnalysis
from models.wording import SHORT_MONTHS, bit_rate

from .. import style
from ..budget import waterfall
from ..chart import Axis, Chart, Drawn, nines_axis
from ..plan_view import QUIET

_NO_RADIO, _NO_LASER = "This link has no radio.", "This link has no laser."
_LASER_OUT = "The laser is blocked, or too weak even in clear air."
_EXCEEDED = "Time exceeded"
_MONTH_STARTS = np.cumsum([1, *MONTH_DAYS[:-1]])


def _rarest_pct(result: PathAnalysis) -> float:
    return min(1e-4, result.allowed_pct / 10)


def by_rate(result: PathAnalysis) -> Drawn:
    if not result.equipped:
        return "Choose a radio or a laser, or see them ranked on the tab Which equipment?"
    hop, rarest_pct, committed = result.hop, _rarest_pct(result), result.scenario.target.rate_gbps
    unit, scale = ("Gbit/s", 1) if hop.rates_gbps[-1] >= 1 else ("Mbit/s", 1000)
    rates = np.array(hop.rates_gbps)
    span = (0, 1.1 * scale * max(rates[-1], committed or 0))
    outages_pct = [out(rate).total_pct for out in (hop.laser_outage, hop.radio_outage) for rate in rates]
    worst_pct = max([result.allowed_pct, *(pct for pct in outages_pct if pct < 100)])
    y = nines_axis(rarest_pct / 1.5, 100 if result.outage.total_pct == 100 else min(20 * worst_pct, 100))
    chart = Chart("Availability by rate", Axis("Rate, at least", unit, range=span), y)
    branches = [("Laser", hop.laser_outage, style.OPTICAL)] * bool(hop.lasers)
    branches += [("Radio", hop.radio_outage, style.RADIO)] * bool(hop.radios)
    branches += [("Both", hop.outage, style.faint(style.TOTAL, 0.4))] * (len(branches) == 2)
    for name, outage, colour in branches:
        down_pct = np.array([outage(rate).total_pct for rate in (0, *rates)])
        chart.line(
            scale * np.append(0, rates), np.maximum(down_pct, rarest_pct), name, colour, shape="vh",
            main=name == branches[-1][0], width=9 if name == "Both" else 2.5, customdata=100 - down_pct,
            hovertemplate=f"{chart.x.hover_line('x')}<br>Availability: %{{customdata:.4f}} %<extra>{name}</extra>",
        )  # fmt: skip
    chart.mark_target(result.scenario.target.availability_pct)
    if committed:
        chart.operating_point(scale * committed, max(result.outage.total_pct, rarest_pct), "Committed rate", **QUIET)
    return chart.figure()


def radio_fading(result: PathAnalysis) -> Drawn:
    if not (radio := result.hop.radio):
        return _NO_RADIO
    depth_db = np.linspace(0.2, 1.15 * max(radio.margin_db, min(result.required_radio_margin_db or 0, 150), 10), 160)
    y = Axis(_EXCEEDED, "% of the year", log=True, range=(_rarest_pct(result), 10))
    chart = Chart(
        "Radio: fade exceedance (ITU-R P.530)", Axis("Fade depth", "dB", range=(0, depth_db[-1]), hover=".1f"), y
    )
    curves = {"Rain": (radio.rain_pct, style.RAIN)}
    if radio.occurrence_pct:
        curves |= {"Multipath": (radio.multipath_pct, style.PINK), "Together": (radio.down_pct, style.RADIO)}
    for name, (exceeded, colour) in curves.items():
        share_pct = exceeded(depth_db)
        chart.line(depth_db, np.where(share_pct > 0, share_pct, np.nan), name, colour, main=name == list(curves)[-1])
    usable = radio.mode_margins_db > 0
    chart.points(
        radio.mode_margins_db[usable], np.maximum(radio.mode_down_pct[usable], _rarest_pct(result)),
        "Each mode's margin", style.OPTICAL, size=10, cliponaxis=False,
        text=[bit_rate(rate) for rate in radio.radios.modes.rates[usable]],
        hovertemplate=f"Rate: %{{text}}<br>{chart.x.hover_line('x')}<extra></extra>",
    )  # fmt: skip
    return chart.mark_target(result.scenario.target.availability_pct).figure()


def laser_fading(result: PathAnalysis) -> Drawn:
    hop = result.hop
    if not (hop.laser_budget and hop.laser_works):
        return _LASER_OUT if hop.lasers else _NO_LASER
    margin_db, fades = hop.laser_budget.margin_db, hop.laser_weather.fades
    loss_db = np.geomspace(min(1, margin_db / 2), max(300, 2 * margin_db), 60)
    y = Axis(_EXCEEDED, "% of the year", log=True, range=(max(_rarest_pct(result), 1e-5), 100))
    chart = Chart("Laser: attenuation exceedance", Axis("Attenuation", "dB", log=True), y)
    for cause, law in fades.by_cause("optical").items():
        if (share_pct := 100 * law.exceedance(loss_db)).any():
            chart.line(
                loss_db, np.where(share_pct > 0, share_pct, np.nan), cause.capitalize(), style.CAUSES[cause], width=1.5
            )
    chart.line(loss_db, 100 * fades.of("optical").exceedance(loss_db), "All weather", style.OPTICAL, main=True)
    chart.mark_x(margin_db, "Margin")
    return chart.mark_target(result.scenario.target.availability_pct).figure()


def radio_budget(result: PathAnalysis) -> Drawn:
    return waterfall("Radio budget, in clear air", result.hop.radio.budget) if result.hop.radio else _NO_RADIO


def laser_budget(result: PathAnalysis) -> Drawn:
    return waterfall("Laser budget, in clear air", result.hop.laser_budget) if result.hop.laser_budget else _NO_LASER


def by_month(result: PathAnalysis) -> Drawn:
    hop = result.hop
    if not hop.laser_works:
        return _LASER_OUT if hop.lasers else _NO_LASER
    if hop.laser_monthly_pct is None:
        return "This fog has no months. The stations near the site, a bundled station and a record have."
    chart = Chart("Laser outage by month", Axis("", hover=""), Axis("Outage", "%"))
    chart.bars(SHORT_MONTHS, hop.laser_monthly_pct, "", style.OPTICAL, main=True)
    return chart.mark_y(hop.laser_down_pct, "The year").figure(xaxis={"showgrid": False})


def sun(result: PathAnalysis) -> Drawn:
    if not (transits := result.hop.sun):
        return _NO_LASER
    if not any(end.spells for end in transits):
        return "The sun never enters either of the laser's receivers."
    months = {float(start + 15): month for start, month in zip(_MONTH_STARTS, SHORT_MONTHS, strict=True)}
    x = Axis("Day of the year", range=(1, 366), ticks=months, hover=".0f")
    chart = Chart("The sun in the laser's receivers", x, Axis("In the field of view", "min a day", hover=".1f"))
    for name, end, colour in zip("AB", transits, (style.BLUE, style.ORANGE), strict=True):
        near = np.convolve(end.daily_minutes, np.ones(3), "same") > 0
        near[[0, -1]] = True
        look = {"fill": "tozeroy", "fillcolor": style.faint(colour, 0.4)}
        chart.line(end.day[near], end.daily_minutes[near], f"At {name}", colour, width=1.5, main=True, **look)
    return chart.figure()
