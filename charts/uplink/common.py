"""What the satellite link's charts share."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from models.studies.uplink import UplinkAnalysis
from models.systems.space.space_link import SpaceLink

from .. import style
from ..chart import Axis, Chart

MODAL_ONLY = "The recipes give fixed losses, not a distribution. Choose the modal method under Link."
UPLINK_ONLY = "Pre-distortion shapes a beam that leaves the ground, so it has no part in a downlink."

_LOOKS = {
    "No tracking": (style.BLUE, "solid"),
    "Tip-tilt": (style.GREEN, "solid"),
    "Modal": (style.SKY, "solid"),
    "Fixed-loss recipe": (style.GOLD, "dashdot"),
    "No point-ahead": (style.GREEN, "dot"),
}


def thresholds_dbm(links: Iterable[SpaceLink]) -> NDArray[Any]:
    """A gap is left wherever the model does not hold."""
    return np.array([np.nan if link.beyond_model else link.threshold_power_dbm for link in links])


def power_axis(result: UplinkAnalysis, curves: Iterable[ArrayLike], title: str = "Threshold power") -> Axis:
    """Covers the curves and the sensitivity, but lets a curve that plunges leave the chart."""
    marks = [result.threshold_power_dbm, result.scenario.receiver.sensitivity_dbm]
    values = np.concatenate([marks, *(np.ravel(curve) for curve in curves)])
    low, high = max(np.nanmin(values), min(marks) - 25), np.nanmax(values)
    room = 0.07 * (high - low) + 0.2
    return Axis(title, "dBm", range=(low - room, high + room), hover=".1f")


def add_curves(chart: Chart, curves: Mapping[str, tuple[ArrayLike, ArrayLike]], own: str) -> Chart:
    """The scenario's own curve is heavy and in the optical colour; the others keep theirs from chart to chart."""
    for name, (x, y) in curves.items():
        if name == own:
            chart.line(x, y, name, style.OPTICAL, width=3.5, main=True)
        else:
            colour, dash = _LOOKS.get(name, (style.TOTAL, "solid"))
            chart.line(x, y, name, colour, width=2, dash=dash)
    return chart


def threshold_chart(
    result: UplinkAnalysis, title: str, x: Axis, key: str, curves: Mapping[str, Sequence[SpaceLink]], own: str
) -> Chart:
    """Threshold power against the link's attribute `key`, with the sensitivity and the scenario marked."""
    points = {name: ([getattr(link, key) for link in links], thresholds_dbm(links)) for name, links in curves.items()}
    chart = add_curves(Chart(title, x, power_axis(result, (y for _, y in points.values()))), points, own)
    chart.operating_point(getattr(result.link, key), result.threshold_power_dbm)
    return mark_sensitivity(chart, result)


def mark_sensitivity(chart: Chart, result: UplinkAnalysis) -> Chart:
    """The label goes on the side of the line that is further from the curves' right-hand ends."""
    level = result.scenario.receiver.sensitivity_dbm
    gaps = np.array([trace["y"][-1] for trace in chart.traces if trace["mode"] == "lines"]) - level
    crowded_above = gaps[gaps >= 0].min(initial=np.inf) < -gaps[gaps < 0].max(initial=-np.inf)
    below = crowded_above and chart.y.range and level - chart.y.range[0] > 0.1 * np.ptp(chart.y.range)
    return chart.mark_y(level, "Sensitivity", yanchor="top" if below else "bottom")
