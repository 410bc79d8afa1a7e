"""One code, static codes and live codes through a storm."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from models.studies.lmds_codes import CodesAnalysis
from models.studies.lmds_codes.weather import PolicyComparison

from .. import style
from ..chart import Axis, Chart, Drawn
from .maps import codes_name

NO_STORM = "No storm is set. Switch one on under Storm."
DOWN = "#A23BD1"
_COLOURS = (style.ORANGE, style.RADIO, style.BLUE)
_HEIGHT = 310


def _timeline(policies: PolicyComparison, title: str, y: Axis, values: list[NDArray[Any]]) -> Chart:
    chart, minutes = Chart(title, Axis("Time", "min", hover=".1f"), y, height=_HEIGHT), policies.passage.times_s / 60
    for name, series, colour in zip(policies.outcomes, values, _COLOURS, strict=True):
        live = colour == _COLOURS[-1]
        chart.line(minutes, series.astype(np.float32), name, colour, width=2 if live else 3, main=live)
    return chart


def outage(result: CodesAnalysis) -> Drawn:
    if (policies := result.policies) is None:
        return NO_STORM
    values = [kept.outage_pct for kept in policies.outcomes.values()]
    chart = _timeline(policies, "Interference and noise outage", Axis("Users", "%", hover=".2f"), values)
    shade: dict[str, Any] = {"width": 1, "fill": "tozeroy", "fillcolor": style.faint(DOWN)}
    return chart.line(policies.passage.times_s / 60, policies.down_pct, "Lost to noise", DOWN, **shade).figure()


def mean_codes(result: CodesAnalysis) -> Drawn:
    if (policies := result.policies) is None:
        return NO_STORM
    values = [kept.mean_codes for kept in policies.outcomes.values()]
    return _timeline(policies, "Mean codes", Axis(codes_name(result), hover=".2f"), values).figure()


def throughput(result: CodesAnalysis) -> Drawn:
    if (policies := result.policies) is None:
        return NO_STORM
    values = [kept.throughput_pct for kept in policies.outcomes.values()]
    return _timeline(policies, "Sector throughput", Axis("Throughput", "%", hover=".1f"), values).figure()


def _followed(result: CodesAnalysis, policies: PolicyComparison) -> tuple[int, str]:
    """The storm's user nearest to the chosen one."""
    users = policies.passage.users
    user = users.nearest(result.users.places[result.chosen])
    return user, f"the user at ({users.places[user].real:.3g}, {users.places[user].imag:.3g}) km"


def user_level(result: CodesAnalysis) -> Drawn:
    if (policies := result.policies) is None:
        return NO_STORM
    user, name = _followed(result, policies)
    level_db, up = policies.passage.level_db[:, user], policies.up[:, user]
    values = [np.where(up, level_db + kept.gain_db[:, user], np.nan) for kept in policies.outcomes.values()]
    chart = _timeline(policies, f"{result.ratio_name} of {name}", Axis(result.ratio_name, "dB", hover=".1f"), values)
    if not up.all():
        chart.line(
            policies.passage.times_s / 60, np.where(up, np.nan, policies.target_db), "Lost to noise", DOWN, width=7
        )
    return chart.mark_y(policies.target_db, "Target").figure()


def user_codes(result: CodesAnalysis) -> Drawn:
    if (policies := result.policies) is None:
        return NO_STORM
    user, name = _followed(result, policies)
    values = [kept.codes[:, user] for kept in policies.outcomes.values()]
    ticks = {float(count): str(count) for count in result.scenario.codes.counts}
    y = Axis(codes_name(result), log=True, range=(0.85, 1.3 * max(2, int(np.max(values)))), ticks=ticks)
    chart = _timeline(policies, f"Codes of {name}", y, values)
    for trace in chart.traces:
        trace["line"]["shape"] = "hv"
    return chart.figure()


def _histogram(result: CodesAnalysis, title: str, live: bool) -> Drawn:
    if result.policies is None:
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


def outage_with_one_code(result: CodesAnalysis) -> Drawn:
    return _histogram(result, "Outage histogram, with one code", live=False)


def outage_with_live_codes(result: CodesAnalysis) -> Drawn:
    return _histogram(result, "Outage histogram, with live codes", live=True)


def refresh(result: CodesAnalysis) -> Drawn:
    if (policies := result.policies) is None:
        return NO_STORM
    cycles_s, outages_pct = result.curves.outage_by_cycle()
    x, y = Axis("Update interval", "s", log=True), Axis("Mean share below target", "%", hover=".3f")
    chart = Chart("Outage against the update interval", x, y)
    named = {f"{margin_db:g} dB margin": values for margin_db, values in outages_pct.items()}
    chart.family(cycles_s, named, main=f"{policies.codes.margin_db:g} dB margin")
    assert result.scenario.storm
    cycle_s = policies.cycle_steps * result.scenario.storm.step_s
    chart.operating_point(cycle_s, float(policies.live.outage_pct.mean()), "This design")
    return chart.mark_y(float(policies.static.outage_pct.mean()), "Static codes").figure()
