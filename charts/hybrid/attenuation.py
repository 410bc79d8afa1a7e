"""How often the weather takes how much from each branch."""

import numpy as np

from models.numerics import Array
from models.studies.hybrid import HybridAnalysis
from models.studies.hybrid.curves import Curves
from models.systems.joint_fades import Branch

from .. import style
from ..chart import Axis, Chart, Drawn
from .common import COLOURS, dot


def _chart(title: str, levels_db: Array, floor_pct: float) -> Chart:
    x = Axis("Attenuation", "dB", log=True, range=(levels_db[0], levels_db[-1]))
    return Chart(title, x, Axis("Time exceeded", "%", log=True, range=(floor_pct, 150)))


def _shown(result: HybridAnalysis, exceeded_pct: Array) -> Array:
    """Zero has no place on the axis, so a curve that ends runs off its foot."""
    return exceeded_pct.clip(result.curves.floor_pct / 100)


def _mark_margin(chart: Chart, result: HybridAnalysis, branch: Branch) -> Chart:
    assert chart.x.range
    if (margin_db := result.margin_db(branch)) > 0:
        side = "right" if margin_db**2 > chart.x.range[0] * chart.x.range[1] else "left"
        chart.mark_x(margin_db, f"Margin {margin_db:.1f} dB", xanchor=side)
    return chart


def both_branches(result: HybridAnalysis) -> Drawn:
    curves = result.curves
    levels_db = curves.levels_db("optical", "radio")
    chart = _chart("Attenuation exceedance (CCDF)", levels_db, curves.floor_pct)
    for (branch, colour), outage in zip(COLOURS.items(), result.outages, strict=False):
        chart.line(levels_db, _shown(result, curves.exceeded_pct(branch, levels_db)), branch.title(), colour, main=True)
        if (margin_db := result.margin_db(branch)) > 0:
            name, at = f"Margin {margin_db:.1f} dB", max(100 * outage, curves.floor_pct)
            side = "top right" if branch == "optical" or at < 3 * curves.floor_pct else "bottom left"
            hover = f"{name}: out {100 * outage:.3g} % of the time<extra></extra>"
            chart.points(
                [margin_db], [at], name, colour, marker=dot(colour), cliponaxis=False, hovertemplate=hover,
                mode="markers+text", text=[name], textposition=side, textfont={"size": 13}, showlegend=False,
            )  # fmt: skip
    return chart.figure()


def _by_cause(result: HybridAnalysis, branch: Branch, title: str) -> Drawn:
    curves = result.curves
    levels_db = curves.levels_db(branch)
    chart = _chart(title, levels_db, curves.floor_pct)
    total = _shown(result, curves.exceeded_pct(branch, levels_db))
    chart.line(levels_db, total, "All weather", style.TOTAL, width=5, main=True)
    for cause, exceeded in curves.by_cause_pct(branch, levels_db).items():
        if exceeded.max() > curves.floor_pct:
            chart.line(levels_db, _shown(result, exceeded), cause.title(), style.CAUSES[cause], width=2)
    return _mark_margin(chart, result, branch).figure(showlegend=True)


def optical_by_cause(result: HybridAnalysis) -> Drawn:
    return _by_cause(result, "optical", f"Optical branch, {result.scenario.link.wavelength_nm:g} nm")


def radio_by_cause(result: HybridAnalysis) -> Drawn:
    return _by_cause(result, "radio", f"Radio branch, {result.scenario.link.frequency_ghz:g} GHz")


def _family(result: HybridAnalysis, by: str, branch: Branch, cause: str | None, beside_optical: bool = False) -> Drawn:
    """All weather, or one cause alone."""
    if cause not in (None, "rain", result.weather.droplet_cause):
        return f"This path has no {cause}."
    family, floor_pct = result.curves.family(by), result.curves.floor_pct
    drawn: dict[str, tuple[Curves, Branch]] = {name: (one, branch) for name, one in family.members.items()}
    if beside_optical:
        drawn["Optical"] = (result.curves, "optical")
    ends = [one.levels_db(of)[[0, -1]] for one, of in drawn.values()]
    stretch = (
        1 if cause == "rain" else 10 if branch == "optical" and result.scenario.link.slant else 0.1 if cause else 1
    )
    levels_db = np.geomspace(min(stretch * np.min(ends), np.max(ends) / 10), np.max(ends), 80)
    lines = {
        name: one.by_cause_pct(of, levels_db)[cause] if cause else one.exceeded_pct(of, levels_db)
        for name, (one, of) in drawn.items()
    }
    visible = np.max(list(lines.values()), axis=0) > floor_pct
    if visible.sum() < 2:
        return f"There is too little {cause or 'weather'} on this path to draw."
    subject = "Radio and optical" if beside_optical else branch.title()
    chart = _chart(f"{subject}, {cause or 'all weather'}, by {family.by}", levels_db[: visible.sum() + 2], floor_pct)
    optical = lines.pop("Optical", None)
    chart.family(levels_db, {name: _shown(result, line) for name, line in lines.items()}, main=family.own)
    if optical is not None:
        chart.line(levels_db, _shown(result, optical), "Optical", style.OPTICAL, dash="dash")
    return chart.figure()


def rain_by_frequency(result: HybridAnalysis) -> Drawn:
    return _family(result, "frequency", "radio", "rain", beside_optical=True)


def total_by_frequency(result: HybridAnalysis) -> Drawn:
    return _family(result, "frequency", "radio", None, beside_optical=True)


def optical_family(result: HybridAnalysis, by: str, cause: str | None = None) -> Drawn:
    return _family(result, by, "optical", cause)


def radio_family(result: HybridAnalysis, by: str, cause: str | None = None) -> Drawn:
    return _family(result, by, "radio", cause)


def droplets_by_frequency(result: HybridAnalysis) -> Drawn:
    return _family(result, "frequency", "radio", result.weather.droplet_cause)


def by_cloud_type(result: HybridAnalysis) -> Drawn:
    return _family(result, "type", "optical", "cloud")


def by_cloud_thickness(result: HybridAnalysis) -> Drawn:
    return _family(result, "thickness", "optical", "cloud")


def series_against_formula(result: HybridAnalysis) -> Drawn:
    if result.scenario.measured:
        return "A record is its own distribution. Choose climate statistics to set a synthetic series beside them."
    curves = result.curves
    levels_db = curves.levels_db("optical", "radio")
    chart = _chart("The time series against the formula", levels_db, curves.floor_pct)
    for branch, seen_pct in curves.series_exceeded_pct(levels_db[::2]).items():
        chart.line(levels_db, _shown(result, curves.exceeded_pct(branch, levels_db)), branch.title(), COLOURS[branch])
        name = f"{branch.title()} series"
        chart.points(levels_db[::2][seen_pct > 0], seen_pct[seen_pct > 0], name, COLOURS[branch], symbol="circle-open")
    return chart.figure()


def droplets(result: HybridAnalysis) -> Drawn:
    cause, floor_pct = result.weather.droplet_cause, result.curves.floor_pct
    levels, share_pct, seen_pct = result.curves.droplets_pct()
    if not share_pct.max() > floor_pct:
        return f"There is no {cause} in this weather."
    slant = result.scenario.link.slant
    x = Axis("Cloud water", "kg/m²", log=True) if slant else Axis("Visibility", "km", log=True)
    y = Axis("Time above" if slant else "Time below", "%", log=True, range=(floor_pct, 150))
    chart = Chart("Cloud liquid water exceedance" if slant else "Visibility", x, y)
    chart.line(levels, _shown(result, share_pct), "Record" if seen_pct is None else "Formula", style.CAUSES[cause])
    if seen_pct is not None:
        kept = np.flatnonzero(seen_pct > 0)[::3]
        chart.points(levels[kept], seen_pct[kept], "Series", style.CAUSES[cause], symbol="circle-open")
    return chart.figure()
