"""A link budget as a waterfall, for any kind of link."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from models.link.budget import Budget

from . import style
from .chart import LEFT, Axis, Chart


def waterfall(title: str, budget: Budget, start: str = "Sent") -> go.Figure:
    start_dbm, steps, sensitivity_dbm = budget.power_dbm, budget.gains_db.items(), budget.sensitivity_dbm
    names = [name[0].upper() + name[1:] for name, _ in steps]
    gains = np.array([gain for _, gain in steps], dtype=float)
    levels = start_dbm + np.append(0, np.cumsum(gains))
    low, high = min(levels.min(), sensitivity_dbm), max(levels.max(), sensitivity_dbm)
    room = 0.12 * (high - low) + 1
    chart = Chart(title, Axis("", hover=""), Axis("Power", "dBm", range=(low - room, high + room)))
    ends: dict[str, Any] = {"mode": "markers+text", "symbol": "diamond", "size": 12, "textposition": "top center"}
    chart.points([start], [start_dbm], "", style.GUIDE, text=[_signed(start_dbm, " dBm")], **ends)
    colours = [style.CAUSES.get(name.lower(), style.GOOD if gain > 0 else style.TOTAL) for name, gain in steps]
    chart.bars(
        names, gains, "", colours, base=levels[:-1], text=[_signed(gain) for gain in gains], textposition="outside",
        hovertemplate="%{x}: %{text} dB<extra></extra>", constraintext="none",
    )  # fmt: skip
    outcome = style.GOOD if levels[-1] >= sensitivity_dbm else style.BAD
    chart.points(["Left"], [levels[-1]], "", outcome, text=[_signed(levels[-1], " dBm")], **ends)
    chart.mark_y(sensitivity_dbm, "Sensitivity", **LEFT)
    return chart.figure(xaxis={"showgrid": False, "type": "category", "range": [-0.6, len(steps) + 1.6]})


def _signed(value: float, unit: str = "") -> str:
    return f"{value:+.1f}{unit}".replace("-", "−") if round(value, 1) else f"0.0{unit}"
