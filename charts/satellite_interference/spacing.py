"""Where the neighbours are, and what their spacing costs."""

from typing import Any

import numpy as np

from models.studies.satellite_interference import SatelliteAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn

NEEDS_MOVABLE = (
    "This needs neighbours whose level depends on their angle: give each a level at 1°, or use a link budget."
)
_NEEDED = Axis("Eb/N0 needed", "dB", hover=".1f")


def power_needed(result: SatelliteAnalysis, kind: str | None = None) -> Drawn:
    if not result.can_move_neighbours:
        return NEEDS_MOVABLE
    chart = Chart("Eb/N0 needed against spacing", Axis("Spacing in longitude", "°", log=True), _NEEDED)
    variants = result.curves.variants(kind) if kind else {"Needed": result}
    for (name, variant), colour in zip(variants.items(), style.VARIANTS, strict=False):
        own = variant is result
        chart.line(*variant.required_against_spacing(), name, colour, width=3.5 if own else 2, shape="spline", main=own)
    chart.line([0.5, 10], [result.required_alone_db] * 2, "With no neighbours", style.RAIN, dash="dot", width=2)
    spacings = np.abs(result.scenario.offsets_deg)
    if np.ptp(spacings) < 1e-6:
        chart.operating_point(spacings[0], result.required_ebn0_db, "Present spacing")
    return chart.mark_y(result.ebn0_db, f"This link has {result.ebn0_db:.1f} dB").figure()


def both_spacings(result: SatelliteAnalysis, solid: bool = False) -> Drawn:
    if not result.can_move_neighbours or len(result.off_axis_deg) < 2:
        return "This needs two neighbours whose levels depend on their angles."
    spacing, needed = result.curves.required_over_both_spacings
    first, second = (Axis(f"Spacing of neighbour {number}", "°", range=(1, 5)) for number in (1, 2))
    chart = Chart("Eb/N0 needed over both spacings", first, second)
    if solid:
        return chart.surface(spacing, spacing, needed, _NEEDED)
    chart.field(spacing, spacing, needed, _NEEDED, kind="contour", line={"width": 0.5, "smoothing": 1})
    chart.outline(spacing, spacing, needed, result.ebn0_db, f"This link's {result.ebn0_db:.1f} dB")
    first, second = np.abs(result.scenario.offsets_deg)
    return chart.operating_point(first, second, name="Present spacings").figure()


def sky(result: SatelliteAnalysis) -> Drawn:
    azimuths, elevations = result.view.azimuth_deg, result.view.elevation_deg
    chart = Chart("Look angles of the satellites", Axis("Azimuth", "°"), Axis("Elevation", "°"))

    def near_wanted(azimuth: np.ndarray) -> np.ndarray:
        return np.asarray(azimuths[0] + (azimuth - azimuths[0] + 180) % 360 - 180)

    arc = result.curves.arc()
    chart.line(
        near_wanted(arc.azimuth_deg), arc.elevation_deg, "Geostationary orbit", style.GUIDE, dash="dot", width=1.5
    )
    labelled: dict[str, Any] = {"mode": "markers+text", "textposition": "top center", "cliponaxis": False}
    if result.off_axis_deg:
        text = [f"{number}: {angle:.2f}° off axis" for number, angle in enumerate(result.off_axis_deg, start=1)]
        chart.points(
            near_wanted(azimuths[1:]), elevations[1:], "Neighbours", style.ORANGE, size=13, text=text, **labelled
        )
    return chart.points(azimuths[:1], elevations[:1], "Wanted", style.RADIO, symbol="star", size=18).figure()
