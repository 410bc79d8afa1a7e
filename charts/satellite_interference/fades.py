"""What rain does to the wanted carrier and to its neighbours."""

import numpy as np

from models.studies.satellite_interference import SatelliteAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn

_FADES_DB = np.linspace(0, 20, 41)
_ALLOWED = Axis("Fade margin", "dB", hover=".1f")


def exceedance(result: SatelliteAnalysis) -> Drawn:
    if (found := result.curves.fade_exceedance()) is None:
        return "No rain falls on these paths."
    level_db, (wanted, *excesses) = found
    time = Axis("Time exceeded", "%", log=True, range=(1e-4, 10))
    chart = Chart("Rain and differential attenuation (CCDF)", Axis("Attenuation", "dB", log=True), time)
    chart.line(level_db, wanted, "Wanted path", style.RAIN, main=True)
    for number, (excess, colour) in enumerate(zip(excesses, (style.ORANGE, style.PINK), strict=False), start=1):
        chart.line(level_db, excess.clip(1e-9), f"Differential, neighbour {number}", colour, width=2)
    return chart.mark_y(result.scenario.target.exceedance_pct, f"{result.scenario.target.exceedance_pct:g} %").figure()


def allowed_fade(result: SatelliteAnalysis) -> Drawn:
    if not result.off_axis_deg:
        return "There are no neighbours. Add one under Spacing."
    allowed = result.curves.allowed_fade_db
    curves = {"Neighbour 1 fades": allowed(_FADES_DB, 0)}
    if len(result.off_axis_deg) == 2:
        curves |= {"Neighbour 2 fades": allowed(0, _FADES_DB), "Both fade": allowed(_FADES_DB, _FADES_DB)}
    chart = Chart("Fade margin against a neighbour's fade", Axis("Neighbour's fade", "dB"), _ALLOWED)
    chart.family(_FADES_DB, curves, main=list(curves)[-1]).mark_y(float(allowed(np.inf, np.inf)), "No neighbours")
    if len(curves) > 1:
        chart.traces[1]["line"]["dash"] = "dash"  # like neighbours give the same curve
    if allowed(0, 0) < 0:
        chart.mark_y(0, "Fails below this", style.BAD)
    return chart.figure()


def allowed_fade_map(result: SatelliteAnalysis, solid: bool = False) -> Drawn:
    if len(result.off_axis_deg) < 2:
        return "This needs two neighbours."
    allowed = result.curves.allowed_fade_db(_FADES_DB, _FADES_DB[:, None])
    chart = Chart("Fade margin as both neighbours fade", *(Axis(f"Fade of neighbour {n}", "dB") for n in (1, 2)))
    if solid:
        return chart.surface(_FADES_DB, _FADES_DB, allowed, _ALLOWED)
    chart.field(_FADES_DB, _FADES_DB, allowed, _ALLOWED, kind="contour", line={"width": 0.5})
    return chart.outline(_FADES_DB, _FADES_DB, allowed, 0, "No margin").figure()
