"""One code, static codes and live codes through a storm."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .. import style
from ..chart import Axis, Chart, Drawn
from .maps import codes_name

if TYPE_CHECKING:
    from models.studies.lmds_codes.result import CodesResult
    from models.studies.lmds_codes.weather import Contest

NO_STORM = "No storm is set. Switch one on under Storm."
DOWN = "#A23BD1"
_COLOURS = (style.ORANGE, style.RADIO, style.BLUE)
_HEIGHT = 310


def _timeline(contest: Contest, title: str, y: Axis, values: list[NDArray[Any]]) -> Chart:
    chart, minutes = Chart(title, Axis("Time", "min", hover=".1f"), y, height=_HEIGHT), contest.passage.times_s / 60
    for name, series, colour in zip(contest.records, values, _COLOURS, strict=True):
        live = colour == _COLOURS[-1]
        chart.line(minutes, series.astype(np.float32), name, colour, width=2 if live else 3, main=live)
    return chart


def outage(result: CodesResult) -> Drawn:
    if (contest := result.contest) is None:
        return NO_STORM
    values = [kept.outage_pct for kept in contest.records.values()]
    chart = _timeline(contest, "Below target, and lost to noise", Axis("Users", "%", hover=".2f"), values)
    shade: dict[str, Any] = {"width": 1, "fill": "tozeroy", "fillcolor": style.faint(DOWN)}
    return chart.line(contest.passage.times_s / 60, contest.down_pct, "Lost to noise", DOWN, **shade).figure()


def mean_codes(result: CodesResult) -> Drawn:
    if (contest := result.contest) is None:
        return NO_STORM
    values = [kept.mean_codes for kept in contest.records.values()]
    return _timeline(contest, "Mean codes", Axis(codes_name(result), hover=".2f"), values).figure()


def throughput(result: CodesResult) -> Drawn:
    if (contest := result.contest) is None:
        return NO_STORM
    values = [kept.throughput_pct for kept in contest.records.values()]
    return _timeline(contest, "What is delivered", Axis("Throughput", "%", hover=".1f"), values).figure()


def _followed(result: CodesResult, contest: Contest) -> tuple[int, str]:
    """The storm's user nearest to the chosen one."""
    users = contest.passage.users
    user = users.nearest(result.users.places[result.chosen])
    return user, f"the user at ({users.places[user].real:.3g}, {users.places[user].imag:.3g}) km"


def user_level(result: CodesResult) -> Drawn:
    if (contest := result.contest) is None:
        return NO_STORM
    user, name = _followed(result, contest)
    level_db, up = contest.passage.level_db[:, user], contest.up[:, user]
    values = [np.where(up, level_db + kept.gain_db[:, user], np.nan) for kept in contest.records.values()]
    chart = _timeline(contest, f"{result.ratio_name} of {name}", Axis(result.ratio_name, "dB", hover=".1f"), values)
    if not up.all():
        chart.line(
            contest.passage.times_s / 60, np.where(up, np.nan, contest.target_db), "Lost to noise", DOWN, width=7
        )
    return chart.mark_y(contest.target_db, "Target").figure()


def user_codes(result: CodesResult) -> Drawn:
    if (contest := result.contest) is None:
        return NO_STORM
    user, name = _followed(result, contest)
    values = [kept.codes[:, user] for kept in contest.records.values()]
    ticks = {float(count): str(count) for count in result.curves.counts}
    y = Axis(codes_name(result), log=True, range=(0.85, 1.3 * max(2, int(np.max(values)))), ticks=ticks)
    chart = _timeline(contest, f"Codes of {name}", y, values)
    for trace in chart.traces:
        trace["line"]["shape"] = "hv"
    return chart.figure()


def _histogram(result: CodesResult, title: str, live: bool) -> Drawn:
    if result.contest is None:
        return NO_STORM
    x, y = (
        Axis("Users below target", "%", hover=""),
        Axis("Share of the storm's time", "%", range=(0, 100), hover=".1f"),
    )
    chart = Chart(title, x, y)
    shares = result.curves.time_by_outage_pct(live)
    for (target_db, bands), colour in zip(shares.items(), (style.SKY, style.TOTAL, style.RED), strict=True):
        chart.bars(list(bands), list(bands.values()), f"{target_db:g} dB", colour)
    return chart.figure(barmode="group", xaxis={"type": "category", "showgrid": False})


def time_out_with_one_code(result: CodesResult) -> Drawn:
    return _histogram(result, "How much is out, with one code", live=False)


def time_out_with_live_codes(result: CodesResult) -> Drawn:
    return _histogram(result, "How much is out, with live codes", live=True)


def refresh(result: CodesResult) -> Drawn:
    if (contest := result.contest) is None:
        return NO_STORM
    cycles_s, outages_pct = result.curves.outage_by_cycle()
    x, y = Axis("Refreshed every", "s", log=True), Axis("Mean share below target", "%", hover=".3f")
    chart = Chart("How often to refresh the live codes", x, y)
    named = {f"{margin_db:g} dB margin": values for margin_db, values in outages_pct.items()}
    chart.family(cycles_s, named, main=f"{contest.codes.margin_db:g} dB margin")
    assert result.scenario.storm
    cycle_s = contest.cycle_steps * result.scenario.storm.step_s
    chart.operating_point(cycle_s, float(contest.live.outage_pct.mean()), "This design")
    return chart.mark_y(float(contest.static.outage_pct.mean()), "Static codes").figure()
