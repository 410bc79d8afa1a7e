"""How deep the fade is, by the physical model and by the ITU-R."""

from typing import Any

import numpy as np

from models.studies.rain import RainAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn

MODEL, STANDARD, MEASURED = style.RAIN, style.ORANGE, style.GREEN
FADE = "Rain attenuation"
TIME = Axis("Time exceeded", "%", log=True, range=(0.0005, 5))
_INPUTS = {
    "frequency_ghz": Axis("Frequency", "GHz"),
    "range_km": Axis("Range", "km", log=True),
    "elevation_deg": Axis("Elevation", "°"),
}


def _weight(result: RainAnalysis, method: str) -> dict[str, Any]:
    """The chosen method's line is the heavy one, which pins are compared with."""
    return {"width": 3.5, "main": True} if result.scenario.rain.method == method else {}


def exceedance(result: RainAnalysis) -> Drawn:
    if reason := result.curves.why_none:
        return reason
    percents, model, standard = result.curves.exceedance()
    (least, most), margin_db = result.curves.band_db(), result.scenario.target.margin_db
    deepest = max(np.nanmax(standard), model[percents >= 0.001].max(), margin_db)
    chart = Chart("Rain attenuation exceedance (CCDF)", Axis(FADE, "dB", range=(0, 1.12 * deepest)), TIME)
    chart.line(
        np.append(least, most[::-1]), np.append(percents, percents[::-1]), "Climate uncertainty", MODEL, width=0,
        fill="toself", fillcolor=style.faint(MODEL, 0.15), hoverinfo="skip", legendrank=2000,
    )  # fmt: skip
    low, high = result.climate.distribution.valid_pct
    valid = (percents >= low * 0.999) & (percents <= high * 1.001)
    chart.line(model, percents, "Extrapolated", MODEL, dash="dot", width=1.5, showlegend=False)
    chart.line(model[valid], percents[valid], "Model", MODEL, **_weight(result, "model"))
    chart.line(standard, percents, result.path.fade.standard, STANDARD, dash="dash", **_weight(result, "itu"))
    if (measured := result.scenario.measured) and result.measured_law:
        fitted = result.measured_law.level(percents[valid] / 100)
        chart.line(fitted, percents[valid], "Fit to the measured", MEASURED, width=1.2, showlegend=False)
        chart.points(measured.attenuation_db, measured.exceedance_pct, "Measured", MEASURED, symbol="diamond", size=9)
    if 0.0005 <= result.outage_pct <= 5:
        chart.operating_point(margin_db, result.outage_pct)
    chart.mark_x(margin_db, f"Margin {margin_db:g} dB")
    return chart.mark_target(result.scenario.target.availability_pct).figure()


def difference(result: RainAnalysis) -> Drawn:
    if reason := result.curves.why_none:
        return reason
    percents, model, standard = result.curves.exceedance()
    chart = Chart(f"The model less {result.path.fade.standard}", Axis("Difference", "dB"), TIME)
    fill = {"fill": "tozerox", "fillcolor": style.faint(style.TOTAL), "showlegend": True}
    shown = ~np.isnan(standard)
    name = "Positive: the model asks for more"
    chart.line((model - standard)[shown], percents[shown], name, style.TOTAL, main=True, **fill)  # type: ignore[arg-type]
    if result.itu_required_margin_db is not None:
        gap_db = result.required_margin_db - result.itu_required_margin_db
        chart.operating_point(gap_db, result.allowed_pct, showlegend=False)
        chart.mark_y(result.allowed_pct, "")
    return chart.mark_x(0, "").figure()


def _against(result: RainAnalysis, name: str) -> Drawn:
    if reason := result.curves.why_none:
        return reason
    (x, model, standard), axis = result.curves.against(name), _INPUTS[name]
    margin_db, needed_db = result.scenario.target.margin_db, result.margins.chosen_db
    top = 1.05 * max(min(np.fmax(model, standard).max(), 3 * max(margin_db, needed_db)), margin_db, 1e-3)
    gap = model - standard
    bottom = min(0, 1.15 * np.nan_to_num(gap)[model <= top].min(initial=0))
    title = f"Fade at {result.allowed_pct:g} % against {axis.title.lower()}"
    chart = Chart(title, axis, Axis(FADE, "dB", range=(bottom, top)))
    chart.line(x, model, "Model", MODEL, **_weight(result, "model"))
    if result.itu_required_margin_db is not None:
        highest = (55 if result.path.slant else 100) if name == "frequency_ghz" else np.inf
        held = x <= max(highest, getattr(result.path, name))
        chart.line(x[held], standard[held], result.path.fade.standard, STANDARD, dash="dash", **_weight(result, "itu"))
        held &= model <= top
        chart.line(x[held], gap[held], "Difference", style.TOTAL, width=1.5)
    chart.operating_point(getattr(result.path, name), needed_db)
    return chart.mark_y(margin_db, f"Margin {margin_db:g} dB").figure()


def _family(result: RainAnalysis, name: str) -> Drawn:
    if reason := result.curves.why_none:
        return reason
    curves, axis, own = result.curves.family(name), _INPUTS[name], getattr(result.path, name)
    margin_db = result.scenario.target.margin_db
    top = max(1.5 * curves[own].max(), 1.1 * margin_db)
    chart = Chart(f"The model by {axis.title.lower()}", Axis(FADE, "dB", range=(0, top)), TIME)
    for (value, fade_db), colour in zip(curves.items(), style.SERIES, strict=False):
        label = f"{value:g}°" if axis.unit == "°" else f"{value:g} {axis.unit}"
        chart.line(fade_db, result.curves.percents, label, colour, width=4 if value == own else 2, main=value == own)
    return chart.mark_x(margin_db, f"Margin {margin_db:g} dB").figure()


def against_length(result: RainAnalysis) -> Drawn:
    """Against the range, or the elevation of a slant path."""
    return _against(result, "elevation_deg" if result.path.slant else "range_km")


def by_length(result: RainAnalysis) -> Drawn:
    return _family(result, "elevation_deg" if result.path.slant else "range_km")


def against_frequency(result: RainAnalysis) -> Drawn:
    return _against(result, "frequency_ghz")


def by_frequency(result: RainAnalysis) -> Drawn:
    if result.scenario.rain.k is not None:
        return "Your own k and α hold at one frequency only. Clear them to compare frequencies."
    return _family(result, "frequency_ghz")
