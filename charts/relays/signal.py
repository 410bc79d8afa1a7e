"""The signal in time, and what it carries."""

import numpy as np
from numpy.typing import NDArray

from models.studies.relays import RelaysAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn, thinned
from .outage import FLOOR, probability_axis

MARGIN = Axis("Power margin", "dB")
SERIAL_ONLY = "Error probability and capacity are modelled for direct and serial links. Put the relays in series."


def series(result: RelaysAnalysis) -> Drawn:
    seconds, spare_db = result.curves.series()
    # A good link has no outage in so short a stretch, so show the loss of power that would bring some.
    cut_db = 0.0 if spare_db.min() < 0 else float(np.quantile(spare_db, 0.02))
    shown = thinned(spare_db)
    seconds, spare_db = seconds[shown], spare_db[shown]
    low, high = min(spare_db.min(), 0), max(spare_db.max(), 0)
    ends = (low - 0.08 * (high - low), high + 0.08 * (high - low))
    chart = Chart(
        "Simulated time series",
        Axis("Time", "s", range=(0, seconds[-1])),
        Axis("Signal over threshold", "dB", range=ends),
    )
    chart.line(seconds, spare_db, "Signal", style.OPTICAL, width=1.2, main=True)
    down, name = spare_db < cut_db, f"Outages with {cut_db:.1f} dB less power" if cut_db else "Outages"
    chart.points(seconds[down], spare_db[down], name, style.TOTAL, size=7)
    if cut_db:
        chart.mark_y(cut_db, "", style.TOTAL)
    return chart.mark_y(0, "Threshold").figure()


def _against_margin(
    result: RelaysAnalysis, title: str, axis: Axis, margin_db: NDArray[np.float64], values: NDArray[np.float64],
    own: float | None,
) -> Drawn:  # fmt: skip
    known = np.isfinite(values)
    if not known.any():
        return "The time series holds too few fades to count at any margin."
    chart = Chart(title, MARGIN, axis).line(margin_db[known], values[known], "", style.OPTICAL, main=True)
    if own is not None and margin_db[0] <= result.margin_db <= margin_db[-1]:
        chart.operating_point(result.margin_db, own)
    return chart.figure(showlegend=False)


def fade_rate(result: RelaysAnalysis) -> Drawn:
    margin_db, per_s, _ = result.curves.fades()
    axis = Axis("Fades a second", log=True)
    return _against_margin(result, "Fade rate against margin", axis, margin_db, per_s, result.fades_per_s)


def fade_duration(result: RelaysAnalysis) -> Drawn:
    margin_db, _, mean_ms = result.curves.fades()
    axis = Axis("Mean fade duration", "ms", log=True)
    return _against_margin(result, "Mean fade duration against margin", axis, margin_db, mean_ms, result.mean_fade_ms)


def bit_errors(result: RelaysAnalysis) -> Drawn:
    if result.bit_error_probability is None:
        return SERIAL_ONLY
    margin_db, errors, _ = result.curves.errors_and_capacity
    axis, own = probability_axis("Bit error probability"), result.bit_error_probability
    return _against_margin(result, "Mean bit error probability", axis, margin_db, errors, own if own > FLOOR else None)


def capacity(result: RelaysAnalysis) -> Drawn:
    if result.capacity_bit_symbol is None:
        return SERIAL_ONLY
    margin_db, _, bits = result.curves.errors_and_capacity
    axis = Axis("Capacity", "bit/symbol", range=(0, 1.05))
    return _against_margin(result, "Ergodic capacity", axis, margin_db, bits, result.capacity_bit_symbol)
