"""The data's way down: how long it waits, how full the buffer gets, and how much is lost."""

import numpy as np

from models.studies.mission import MissionAnalysis
from models.wording import SHORT_MONTHS

from .. import style
from ..chart import Axis, Chart, Drawn, as_text, nines_axis

NOTHING = "No data reaches the ground."
WINDOW_DAYS = 14
_LATEST_PCT, _LEAST_LOSS_PCT = 0.1, 0.01


def latency(result: MissionAnalysis) -> Drawn:
    if result.latency_95_h is None:
        return NOTHING
    later_pct, target_h = np.geomspace(100, _LATEST_PCT, 150), result.scenario.target.latency_h
    parcels_h = result.delivery.latency_h
    hours = parcels_h[((1 - later_pct / 100) * len(parcels_h)).astype(int)]
    x = Axis("Latency", "h", range=(0, 1.08 * max(hours[-1], 1.3 * target_h)), hover=".3~g")
    chart = Chart("Latency distribution (CDF)", x, nines_axis(_LATEST_PCT, title="Share of the data delivered"))
    hover = "%{customdata:.4~g} % within %{x:.3~g} h<extra></extra>"
    chart.line(hours, later_pct, "Latency", style.TOTAL, main=True, customdata=100 - later_pct, hovertemplate=hover)
    chart.operating_point(result.latency_95_h, 5, "95th percentile", customdata=[95], hovertemplate=hover)
    return chart.mark_x(target_h, f"Target {target_h:g} h").mark_y(5, "95 %").figure()


def buffer(result: MissionAnalysis, first_day: float | None = None) -> Drawn:
    """Two weeks of the first run, over each station's passes. Unless a day is given, those with the fullest buffer."""
    network, size_gb = result.network, result.traffic.buffer_gb
    first = result.curves.fullest_window_day(WINDOW_DAYS) if first_day is None else first_day
    last = min(first + WINDOW_DAYS, result.scenario.passes.duration_days)
    time_s, content_gb = result.delivery.history()
    begin, end = np.searchsorted(time_s, [86400 * first, 86400 * last])
    shown = slice(max(begin - 1, 0), end + 1)
    x = Axis(f"Days from {result.scenario.start:%Y-%m-%d}", range=(first, last), hover=".2f")
    top_gb = size_gb if size_gb < 3 * content_gb.max() else content_gb.max()
    y = Axis("In the buffer", "GB", range=(0, 1.12 * top_gb))
    chart = Chart("Buffer content and passes, in one run", x, y, height=330 + 14 * max(result.size - 4, 0))
    fill = {"fill": "tozeroy", "fillcolor": style.faint(style.TOTAL)}
    chart.line(time_s[shown] / 86400, content_gb[shown], "Buffer content", style.TOTAL, width=2, **fill)
    within = network.over(result.chosen) & (network.set_s > 86400 * first) & (network.rise_s < 86400 * last)
    names = np.array([as_text(name) for name in result.names])
    looks = (("Clear pass", True, style.GOOD, "circle"), ("Cloudy pass", False, style.CLOUD, "x-thin"))
    for name, clear, colour, symbol in looks:
        own = within & (network.clear[0] == clear)
        chart.points(
            network.rise_s[own] / 86400, np.searchsorted(result.chosen, network.site[own]), name, colour, yaxis="y2",
            marker={"color": colour, "symbol": symbol, "size": 6, "line": {"color": colour, "width": 1.3}},
            text=names[network.site[own]].tolist(), hovertemplate=f"%{{text}}, day %{{x:.2f}}<extra>{name}</extra>",
        )  # fmt: skip
    if top_gb == size_gb:
        chart.mark_y(size_gb, "Full: new data is lost", style.BAD)
    strip = min(0.04 + 0.065 * result.size, 0.45 if result.size < 12 else 0.6)
    rows = {"tickvals": list(range(result.size)), "ticktext": names[list(result.chosen)].tolist(), "zeroline": False}
    rows |= {"domain": [0, strip], "range": [result.size - 0.5, -0.5], "automargin": True, "showgrid": False}
    return chart.figure(yaxis={"domain": [strip + 0.05, 1]}, yaxis2=rows, xaxis={"anchor": "y2"})


def loss_against_buffer(result: MissionAnalysis) -> Drawn:
    (sizes_gb, loss_pct), allowed_pct = result.curves.loss_against_buffer, result.scenario.target.overflow_pct
    floor_pct = min(_LEAST_LOSS_PCT, allowed_pct / 3) or _LEAST_LOSS_PCT
    y = Axis("Data lost", "%", log=True, range=(floor_pct, 120))
    chart = Chart("Overflow against buffer size", Axis("Buffer", "GB", log=True), y)
    hover = "Buffer: %{x:.4~g} GB<br>Data lost: %{customdata:.3~g} %<extra></extra>"
    shown_pct, own_pct = loss_pct.clip(floor_pct / 10), result.overflow_pct
    chart.line(sizes_gb, shown_pct, "Data lost", style.TOTAL, main=True, customdata=loss_pct, hovertemplate=hover)
    own_gb = result.traffic.buffer_gb
    chart.operating_point(own_gb, max(own_pct, floor_pct), "This buffer", customdata=[own_pct], hovertemplate=hover)
    return chart.mark_y(allowed_pct, f"Allowed {allowed_pct:g} %").figure()


def by_month(result: MissionAnalysis) -> Drawn:
    months, capacity_gb, volume_gb = result.curves.by_month
    names = [SHORT_MONTHS[month] for month in months]
    chart = Chart("Daily volume by month", Axis("", hover=""), Axis("Data", "GB a day"))
    chart.bars(names, capacity_gb, "Capacity", style.faint(style.GREY, 0.4))
    chart.bars(names, volume_gb, "Delivered", style.TOTAL, width=0.5)
    return chart.mark_y(result.traffic.daily_gb, "Produced").figure(barmode="overlay")
