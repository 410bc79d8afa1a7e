"""What the charts of a hybrid link share."""

from models.studies.hybrid import HybridAnalysis
from models.systems.joint_fades import Branch

from .. import style
from ..chart import Chart

COLOURS: dict[Branch, str] = {"optical": style.OPTICAL, "radio": style.RADIO}


def mark_target(chart: Chart, result: HybridAnalysis, rising: bool) -> Chart:
    """Curves that rise end above the target, so its label goes below the line."""
    target = result.scenario.target.availability_pct
    chart.mark_y(100 - target, f"Target {target:.10g} %")
    chart.layout["annotations"][-1] |= {"yanchor": "top" if rising else "bottom"}
    return chart


def dot(colour: str) -> dict[str, object]:
    """The marker of an operating point, in a branch's own colour."""
    return {"color": colour, "size": 13, "line": {"color": "white", "width": 2}}
