"""The CIR over the map: in clear sky, in rain, and their difference."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from models.studies.lmds_interference import InterferenceAnalysis

from ..chart import Axis, Drawn
from . import ground

PARTS = {"total": "CIR", "co": "Co-polar CIR", "cross": "Cross-polar CIR"}
UNHEARD_DB = 150


def values_db(result: InterferenceAnalysis, weather: str, part: str = "total") -> NDArray[Any]:
    """The map for "clear", "rain" or "penalty"."""
    clear_db = result.maps.clear_cir_db(part)
    if weather == "clear":
        return clear_db
    rain_db = result.maps.rain_cir_db(result.rains, result.scenario.target.in_rain, part)
    return rain_db if weather == "rain" else np.asarray(clear_db - rain_db)


def _nothing(result: InterferenceAnalysis, part: str) -> str | None:
    if not result.maps.served.any():
        return "No sector reaches any of the area. Raise the line-of-sight limit."
    if not (result.maps.clear_cir_db(part) < UNHEARD_DB).any():
        kind = {"total": "", "co": "co-polar ", "cross": "cross-polar "}[part]
        return f"There is no {kind}interference anywhere on this map: no such sector shares the channel."
    return None


def ratio_map(
    result: InterferenceAnalysis, level_db: NDArray[Any], name: str, when: str, share_pct: float | None = None
) -> Drawn:
    """Filled 2 dB bands on one fixed scale, with the target as a bold line."""
    area, target_db = result.maps.area, result.scenario.target.cir_db
    share_pct = 100 * float((level_db >= target_db).mean()) if share_pct is None else share_pct
    share = f"{min(share_pct, 99.9) if share_pct < 100 else 100:.3g} %"
    chart = ground.blank_map(result, f"{name} {when}: {share} on target")
    image, z = area.image(level_db), Axis(name, "dB", range=ground.CIR_SCALE_DB)
    ground.bands(chart, area, image, z, 2, target=target_db)
    return ground.finished_map(chart, result, image, z)


def clear_sky(result: InterferenceAnalysis, part: str = "total") -> Drawn:
    share_pct = result.clear_coverage_pct if part == "total" else None
    return _nothing(result, part) or ratio_map(
        result, values_db(result, "clear", part), PARTS[part], "in clear sky", share_pct
    )


def in_rain(result: InterferenceAnalysis, part: str = "total") -> Drawn:
    when = f"in rain at {result.scenario.target.exceedance_pct:g} %"
    share_pct = result.rain_area_pct if part == "total" else None
    return _nothing(result, part) or ratio_map(result, values_db(result, "rain", part), PARTS[part], when, share_pct)


def rain_penalty(result: InterferenceAnalysis, part: str = "total") -> Drawn:
    if reason := _nothing(result, part):
        return reason
    image = result.maps.area.image(values_db(result, "penalty", part))
    most_db = float(np.nanmax(image))
    if most_db < 0.1:
        return "Rain takes nothing off the CIR anywhere on this map, at this share of the year."
    step = next((step for step in (0.25, 0.5, 1, 2, 5) if most_db <= 14 * step), 20)
    z = Axis("Rain penalty", "dB", range=(0, max(np.ceil(most_db / step), 3) * step))
    title = f"Rain penalty at {result.scenario.target.exceedance_pct:g} %: up to {most_db:.1f} dB"
    chart = ground.blank_map(result, title)
    ground.bands(chart, result.maps.area, image, z, step, "Plasma")
    return ground.finished_map(chart, result, image, z)
