"""Where the decibels go, and how deeply the power fades."""

import numpy as np

from models.studies.uplink import UplinkAnalysis

from .. import style
from ..budget import waterfall as budget_waterfall
from ..chart import Axis, Chart, Drawn, thinned
from .common import MODAL_ONLY, add_curves, mark_sensitivity, power_axis, threshold_chart


def waterfall(result: UplinkAnalysis) -> Drawn:
    figure = budget_waterfall("Link budget", result.curves.netted_budget())
    # The small losses end close to the sensitivity line, so their labels go above the bars.
    bars = next(trace for trace in figure.data if trace.type == "bar")
    bars.textposition = "none"
    return figure.add_scatter(
        x=bars.x, y=bars.base + np.maximum(bars.y, 0), text=bars.text, mode="text", textposition="top center",
        hoverinfo="skip", showlegend=False,
    )  # fmt: skip


def _rarest(result: UplinkAnalysis) -> float:
    return min(1e-6, result.link.probability / 10)


def distribution(result: UplinkAnalysis) -> Drawn:
    link, sensitivity = result.link, result.scenario.receiver.sensitivity_dbm
    common = [0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99, 0.999]
    probability = np.append(np.geomspace(_rarest(result), 0.3, 80), common)
    share = Axis("Probability of less power", log=True, range=(_rarest(result), 1.5), hover=".2~g")
    modal = link if link.modal else link.but(method="modal")
    curves = {"Modal": (modal.level_dbm(probability), probability)}
    if not link.modal:
        curves["Recipe"] = (link.level_dbm(probability[probability <= 0.1]), probability[probability <= 0.1])
    power = power_axis(result, (level for level, _ in curves.values()), "Received power")
    chart = Chart("Received power distribution (CDF)", power, share)
    if link.modal:
        chart.line(*curves["Modal"], "Received power", style.OPTICAL, width=3.5, main=True)
    else:
        add_curves(chart, curves, "Recipe")
    chart.operating_point(result.threshold_power_dbm, link.probability, "Threshold power")
    side = "right" if power.range and sensitivity > sum(power.range) / 2 else "left"
    return chart.mark_y(link.probability, "Target").mark_x(sensitivity, "Sensitivity", xanchor=side).figure()


def against_probability(result: UplinkAnalysis) -> Drawn:
    probability = np.geomspace(_rarest(result), 0.1, 60)
    links = dict(result.curves.by_correction)
    links |= {name: link for name, link in result.curves.by_method.items() if link is not result.link}
    levels = {
        name: link.level_dbm(probability)
        for name, link in links.items()
        if link is result.link or not link.beyond_model
    }
    chart = Chart(
        "Threshold power against the outage target",
        Axis("Outage target", log=True, hover=".2~g"),
        power_axis(result, levels.values()),
    )
    add_curves(chart, {name: (probability, level) for name, level in levels.items()}, result.curves.own_name)
    chart.operating_point(result.link.probability, result.threshold_power_dbm)
    return mark_sensitivity(chart, result).figure()


def diversity(result: UplinkAnalysis) -> Drawn:
    if result.link.downlink:
        axis, links = Axis("Receive diameter", "m", log=True), result.curves.by_receiver()
        title = "Aperture averaging: power against receive diameter"
        chart = threshold_chart(result, title, axis, "receiver_m", {"Threshold power": links}, "Threshold power")
        mean = [link.mean_power_dbm for link in links]
        return chart.line([link.receiver_m for link in links], mean, "Mean power", style.GUIDE, dash="dot").figure()
    if not result.link.modal:
        return MODAL_ONLY
    links = result.curves.by_beams()
    beams, threshold = [link.beams for link in links], [link.threshold_power_dbm for link in links]
    chart = Chart(
        "Transmit diversity: power against beams",
        Axis("Beams", ticks={count: str(count) for count in beams}),
        power_axis(result, [threshold, result.mean_power_dbm]),
    )
    chart.line(beams, threshold, "Threshold power", style.OPTICAL, width=3.5, main=True)
    chart.line(beams, [result.mean_power_dbm] * len(beams), "Mean power", style.BLUE, dash="dot")
    chart.operating_point(result.link.beams, result.threshold_power_dbm)
    return mark_sensitivity(chart, result).figure()


def time_series(result: UplinkAnalysis) -> Drawn:
    if result.series is None:
        return MODAL_ONLY
    kept = thinned(result.series.power_dbm)
    time_s, power_dbm = result.series.time_s[kept], result.series.power_dbm[kept]
    chart = Chart("Simulated received power", Axis("Time", "s"), power_axis(result, [power_dbm], "Received power"))
    chart.line(time_s, power_dbm, "Received power", style.OPTICAL, width=1.2, main=True)
    chart.line(time_s[[0, -1]], [result.threshold_power_dbm] * 2, "Threshold power", style.BLUE, dash="dot", width=2)
    return mark_sensitivity(chart, result).figure()
