"""Which masts clear the path, and what it costs if they do not."""

import numpy as np

from models.studies.path import PathAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn

_NO_RADIO = "Diffraction matters only to a radio: a laser that is obstructed is simply blocked."
_LOSS = Axis("Diffraction loss", "dB", hover=".1f")


def _tallest_m(result: PathAnalysis) -> float:
    return 1.15 * max(result.line.height_a_m, result.line.height_b_m, 2 * result.least_equal_height_m, 10)


def pairs(result: PathAnalysis) -> Drawn:
    masts, line, tallest_m = result.hop.masts, result.line, _tallest_m(result)
    at_a_m, at_b_m = masts.frontier_m(tallest_m)
    axes = (Axis(f"Mast at {end}", "m", range=(0, tallest_m), hover=".1f") for end in "AB")
    chart = Chart("Mast heights that clear the path", *axes)
    chart.line([0, tallest_m], [max(tallest_m, at_b_m.max())] * 2, "", style.GOOD, width=0, hoverinfo="skip")
    chart.line(
        at_a_m, at_b_m, "Clear above this", style.GOOD, main=True, fill="tonexty", fillcolor=style.faint(style.GOOD)
    )
    chart.points([masts.least_equal_m], [masts.least_equal_m], "Least equal", style.BLUE, symbol="square", size=10)
    chart.points(
        masts.least_pair_m[:1],
        masts.least_pair_m[1:],
        "Least total",
        style.TOTAL,
        symbol="diamond",
        size=11,
        cliponaxis=False,
    )
    return chart.operating_point(line.height_a_m, line.height_b_m, "These masts").figure(
        legend={"traceorder": "normal"}
    )


def diffraction_against_mast(result: PathAnalysis) -> Drawn:
    if not (radio := result.hop.radio):
        return _NO_RADIO
    hop, line, frequency_ghz = result.hop, result.line, radio.radios.frequency_ghz
    heights_m = np.linspace(0, _tallest_m(result), 41)
    chart = Chart("Diffraction loss against one mast", Axis("Height of that mast", "m", hover=".1f"), _LOSS)
    for end, colour, now_m in (("A", style.BLUE, line.height_a_m), ("B", style.ORANGE, line.height_b_m)):
        pairs_m = ((m, line.height_b_m) if end == "A" else (line.height_a_m, m) for m in heights_m)
        losses_db = [hop.with_masts(*pair).line.diffraction_loss_db(frequency_ghz, radio.k_factor) for pair in pairs_m]
        chart.line(heights_m, losses_db, f"Mast at {end}", colour, main=True)
        chart.points([now_m], [radio.diffraction_db], "", colour, size=11)
    return chart.figure(yaxis={"rangemode": "nonnegative"})


def diffraction_against_k(result: PathAnalysis) -> Drawn:
    if not (radio := result.hop.radio):
        return _NO_RADIO
    factors = np.geomspace(min(0.4, 0.9 * radio.low_k_factor), max(3, radio.k_factor, radio.low_k_factor), 41)
    losses_db = [result.line.diffraction_loss_db(radio.radios.frequency_ghz, k) for k in factors]
    chart = Chart("Diffraction loss against the k-factor", Axis("k-factor", log=True), _LOSS)
    chart.line(factors, losses_db, "", style.RADIO, main=True).mark_x(radio.low_k_factor, "Low k")
    return chart.operating_point(radio.k_factor, radio.diffraction_db, "Median k").figure(
        yaxis={"rangemode": "nonnegative"}
    )
