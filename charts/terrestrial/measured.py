"""A link's measured fades beside the model's."""

import numpy as np

from models.studies.terrestrial import TerrestrialAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn

NEEDS_FADES = "Load a log of your link's received level or attenuation to see it beside the model."
COLOUR = style.GREEN


def beside_measured(result: TerrestrialAnalysis) -> Drawn:
    if result.measured_points is None:
        return NEEDS_FADES
    percents, fades_db = result.measured_points
    allowance_db, target = result.weather_allowance_db, result.scenario.target.availability_pct
    loss_db = np.linspace(0, 1.25 * max(fades_db[-1], allowance_db), 301)[1:]
    modelled = 100 * result.loss.exceedance(loss_db / result.range_km) if result.loss else percents
    floor = max(min(percents[-1], 100 - target, modelled.min()) / 2, min(percents[-1], 100 - target) / 20)
    chart = Chart(
        "Measured attenuation exceedance (CCDF)",
        Axis("Weather loss over the path", "dB", range=(0, loss_db[-1])),
        Axis("Time exceeded", "%", log=True, range=(floor, 100)),
    )
    if result.loss:
        chart.line(loss_db, modelled.clip(floor / 10), "Model", style.TOTAL, width=3.5, main=True)
    chart.line(fades_db, percents, "", COLOUR, width=1.2, hoverinfo="skip", hovertemplate="")
    chart.points(fades_db, percents, "Measured", COLOUR, symbol="diamond")
    if allowance_db > 0:
        chart.mark_x(allowance_db, f"Allowance {allowance_db:.1f} dB")
    return chart.mark_target(target).figure()


def model_error(result: TerrestrialAnalysis) -> Drawn:
    if result.measured_points is None:
        return NEEDS_FADES
    if result.model_errors_pct is None:
        return "The model's error needs weather statistics, and measured fades of 3 dB or more."
    chart = Chart("Error of the modelled fade", Axis("Time exceeded", "%", log=True), Axis("Model above measured", "%"))
    chart.points(*result.model_errors_pct, "", COLOUR, symbol="diamond", main=True)
    return chart.mark_y(0, "No error").figure(yaxis={"rangemode": "tozero"})
