"""What a second base station gives."""

from typing import Any

import numpy as np

from models.studies.lmds_coverage import CoverageAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn

_GAIN = Axis("Diversity gain", "dB", hover=".2f")
_COLOURS = (style.TOTAL, style.SKY)


def _why_not(result: CoverageAnalysis) -> str:
    if result.scenario.diversity is None:
        return "There is no second base station. Switch one on under Second base station."
    return "It never rains here, so a second station adds nothing." * result.service.climate.dry


def exceedance(result: CoverageAnalysis) -> Drawn:
    if reason := _why_not(result):
        return reason
    fade_db, one, both = result.diversity_curves.exceedance()
    target_pct, kind = 100 * result.probability, "stratiform rain" if result.gain_is_stratiform else "convective rain"
    time = Axis("Time exceeded", "%", log=True, range=(target_pct / 100, min(100 * target_pct, 100)))
    chart = Chart(f"Single and joint exceedance in {kind}", Axis("Fade", "dB"), time)
    chart.line(fade_db, one.clip(1e-12), "One path", style.RAIN)
    chart.line(fade_db, both.clip(1e-12), "Both", style.TOTAL, main=True)
    single = float(result.pair(result.gain_is_stratiform).first.level(result.probability))
    gain_db = result.diversity_gain_db or 0
    chart.line([single - gain_db, single], [target_pct] * 2, f"Gain {gain_db:.1f} dB", style.BAD, width=4)
    if (times := result.diversity_improvement) and (margin_db := result.diversity_margins_db[0]) > 0:
        joint_pct = result.diversity_outage_pct or 0
        chart.line(
            [margin_db] * 2, [joint_pct, joint_pct * times], f"Improvement {times:.3g} times", style.ORANGE, width=4
        )
    return chart.mark_y(target_pct, "Target").figure()


def gain_against_angle(result: CoverageAnalysis) -> Drawn:
    if reason := _why_not(result):
        return reason
    assert result.scenario.diversity
    angle_deg, gains = result.diversity_curves.gain_against_angle()
    chart = Chart("Diversity gain against angular separation", Axis("Angle", "°", range=(0, 360)), _GAIN)
    for (name, gain_db), colour in zip(gains.items(), _COLOURS, strict=False):
        band: dict[str, Any] = (
            {"fill": "tonexty", "fillcolor": style.faint(style.TOTAL, 0.12)} if chart.traces else {"main": True}
        )
        chart.line(angle_deg, gain_db, name, colour, **band)
    if law := result.diversity_curves.sine_law():
        fine = np.linspace(0, 360, 121)
        fitted = law[0] * np.abs(np.sin(np.radians(fine) / 2)) ** law[1]
        chart.line(fine, fitted, f"sin(θ/2) to the {law[1]:.2f}", style.GUIDE, dash="dot", width=1.8)
    chart.operating_point(result.scenario.diversity.angle_deg, result.diversity_gain_db or 0)
    return chart.figure(xaxis={"dtick": 90}, yaxis={"rangemode": "tozero"})


def _surface(result: CoverageAnalysis, z: Axis, improvement: bool) -> Drawn:
    if reason := _why_not(result):
        return reason
    chart = Chart(z.title, Axis("Angle", "°"), Axis("First path over second"))
    found = result.diversity_curves.over_angle_and_ratio(improvement)
    return chart.field(*found, z, kind="contour", line={"width": 0.5}).figure(xaxis={"dtick": 45})


def gain_surface(result: CoverageAnalysis) -> Drawn:
    return _surface(result, _GAIN, improvement=False)


def improvement_surface(result: CoverageAnalysis) -> Drawn:
    return _surface(result, Axis("Diversity improvement", "times", hover=".3~g"), improvement=True)
