"""How large the cell can be."""

import numpy as np

from models.studies.lmds_coverage import CoverageAnalysis

from .. import budget, style
from ..chart import Axis, Chart, Drawn, nines_axis

_RADIUS, _SHARE = Axis("Largest radius", "km"), Axis("Share of the cell", "%", range=(0, 103), hover=".1f")


def _target(result: CoverageAnalysis) -> str:
    return f"{result.scenario.target.availability_pct:.10g} %"


def margin_and_fade(result: CoverageAnalysis) -> Drawn:
    range_km, curves = result.curves.margin_and_fade()
    margin, physical, *itu = curves.values()
    top = max(1.3 * np.interp(result.max_range_km, range_km, physical) + 15, result.fade_margin_db + 5)
    level = Axis("Level", "dB", range=(min(0, result.fade_margin_db - 2), top), hover=".1f")
    chart = Chart(f"Fade margin and {_target(result)} rain fade against range", Axis("Distance", "km"), level)
    chart.line(range_km, margin, "Fade margin", style.RADIO, main=True)
    chart.line(range_km, physical, "Rain fade by the model", style.RAIN)
    for fade in itu:
        chart.line(range_km, fade, "By ITU-R P.530", style.RAIN, dash="dash", width=1.8)
    place = "Subscriber" if result.scenario.link.range_km else "Cell's edge"
    return (
        chart.mark_x(result.max_range_km, "Longest link")
        .operating_point(result.range_km, result.fade_margin_db, place)
        .figure()
    )


def waterfall(result: CoverageAnalysis) -> Drawn:
    title = f"Budget at {result.range_km:.3g} km in {_target(result)} rain"
    return budget.waterfall(title, result.curves.waterfall())


def radius_against_availability(result: CoverageAnalysis) -> Drawn:
    outage_pct, curves = result.curves.radius_against_outage()
    chart = Chart("Largest radius against availability", nines_axis(0.0009, 1.1), _RADIUS)
    own = list(curves)[result.scenario.rain.method == "itu"]
    chart.family(outage_pct, curves, main=own).mark_y(result.scenario.cell.radius_km, "This cell")
    return chart.operating_point(100 * result.probability, result.max_radius_km, "Target").figure(
        yaxis={"rangemode": "tozero"}
    )


def radius_against_frequency(result: CoverageAnalysis) -> Drawn:
    link = result.scenario.link
    chart = Chart(f"Largest radius against frequency at {_target(result)}", Axis("Frequency", "GHz"), _RADIUS)
    chart.family(*result.curves.radius_against_frequency(), main=link.polarisation.title())
    return chart.operating_point(link.frequency_ghz, result.max_radius_km, "This cell").figure(
        yaxis={"rangemode": "tozero"}
    )


def share_served(result: CoverageAnalysis) -> Drawn:
    outage_pct, curves = result.curves.coverage_against_time()
    title = "Area coverage: by subscriber (solid) and by ITU-R's area method (dashed)"
    chart = Chart(title, Axis("Time", "%", log=True), _SHARE)
    chart.family(
        outage_pct, {f"Radius {name}": pair[0] for name, pair in curves.items()}, main=f"Radius {list(curves)[1]}"
    )
    chart.family(
        outage_pct, {f"Area method, {name}": pair[1] for name, pair in curves.items()}, dash="dash", showlegend=False
    )
    return (
        chart.mark_x(100 * result.probability, "")
        .operating_point(100 * result.probability, result.rain_coverage_pct, "Target")
        .figure()
    )


def sight_against_radius(result: CoverageAnalysis) -> Drawn:
    chart = Chart("Line of sight over the roofs against the cell's size", Axis("Cell radius", "km"), _SHARE)
    chart.family(*result.curves.sight_against_radius(), main="1 mast")
    share_pct = result.los_coverage_pct if result.roof_coverage_pct is None else result.roof_coverage_pct
    return chart.operating_point(result.scenario.cell.radius_km, share_pct, "This cell").figure()


def sight_against_heights(result: CoverageAnalysis) -> Drawn:
    masts_m, curves = result.curves.sight_against_heights()
    over = "terrain" if result.hills else "roofs"
    chart = Chart(f"Line of sight over the {over} against the heights", Axis("Mast height", "m"), _SHARE)
    chart.family(masts_m, curves, main=f"Terminal at {result.heights_m[1]:.3g} m")
    return chart.operating_point(result.heights_m[0], result.los_coverage_pct, "This cell").figure()
