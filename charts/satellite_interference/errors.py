"""Bit errors against the ITU-R mask."""

import numpy as np

from models.studies.satellite_interference import SatelliteAnalysis
from models.studies.satellite_interference.result import SatelliteResult
from models.systems.space.adjacent_satellites import MASK_SHARES_PCT

from .. import style
from ..chart import Axis, Chart, Drawn

_ERRORS = Axis("Bit error probability", log=True, range=(1e-12, 1e-2), hover=".2~e")


def _with_mask(result: SatelliteAnalysis, title: str) -> Chart:
    """The shaded corner is what the mask forbids."""
    rarest = min(max(100 * result.outage_probability / 3, 1e-6), 1e-3)
    chart = Chart(title, Axis("Time exceeded", "%", log=True, range=(rarest, 100)), _ERRORS)
    shares, levels = MASK_SHARES_PCT, result.mask_levels
    x, y = np.repeat([*shares, 100], 2), np.repeat([1, *levels], 2)
    shade = style.faint(style.BAD, 0.13)
    chart.line(x, np.append(y[1:], 1), "Forbidden by the mask", style.BAD, width=1.5, fill="toself", fillcolor=shade)
    for name, share, level in zip("ABC", shares, levels, strict=True):
        chart.note(share, level, name, xanchor="left", yanchor="bottom")
    return chart.mark_y(result.scenario.target.threshold_bep, "Outage")


def _curve(chart: Chart, result: SatelliteResult, ebn0_db: float, name: str, colour: str, own: bool) -> None:
    levels, shares = result.downlink.performance(ebn0_db)
    chart.line(100 * shares.clip(1e-15), levels, name, colour, width=3.5 if own else 2, main=own)


def against_the_mask(result: SatelliteAnalysis) -> Drawn:
    chart = _with_mask(result, "Bit errors against the mask")
    _curve(chart, result, result.ebn0_db, "This link", style.RADIO, own=True)
    return chart.figure()


def touching_the_mask(result: SatelliteAnalysis) -> Drawn:
    chart = _with_mask(result, "The Eb/N0 that just meets each point")
    for name, needed, colour in zip("ABC", result.needed_by_point_db, style.SERIES, strict=False):
        _curve(chart, result, needed, f"{name}: {needed:.2f} dB", colour, own=False)
    return chart.figure()


def compared(result: SatelliteAnalysis, kind: str) -> Drawn:
    chart = _with_mask(result, "Bit errors against the mask")
    for (name, variant), colour in zip(result.curves.variants(kind).items(), style.VARIANTS, strict=False):
        _curve(chart, variant, variant.ebn0_db, name, colour, own=variant is result)
    return chart.figure()


def in_clear_sky(result: SatelliteAnalysis) -> Drawn:
    ebn0_db, curves = result.curves.clear_sky_errors()
    errors = Axis(_ERRORS.title, log=True, range=(1e-14, 0.5), hover=_ERRORS.hover)
    chart = Chart("Bit errors in clear sky", Axis("Eb/N0", "dB"), errors)
    own = list(curves)[-1 if result.scenario.link.interference == "noise" else min(len(curves) - 1, 1)]
    chart.family(ebn0_db, {name: curve.clip(1e-20) for name, curve in curves.items()}, main=own)
    return chart.operating_point(result.ebn0_db, max(result.clear_sky_bep, 1e-14)).figure()
