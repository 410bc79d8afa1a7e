"""What rate the link gives for what share of the time."""

import numpy as np

from models.studies.hybrid import HybridAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn


def _percent(share_pct: float) -> str:
    if share_pct < 1e-7:
        return "never"
    digits = 2 if share_pct < 10 else 3 if share_pct < 99 else 5
    return f"{np.format_float_positional(share_pct, digits, fractional=False, trim='-')} %"


def states(result: HybridAnalysis) -> Drawn:
    shares = result.curves.states_pct()
    floor = min(result.curves.floor_pct, *(share / 3 for share in shares.values() if share >= 1e-7))
    chart = Chart(
        "Branch state probabilities", Axis("", hover=""), Axis("Share of the time", "%", log=True, range=(floor, 400))
    )
    colours = [style.TOTAL, style.OPTICAL, style.RADIO, style.GREY]
    chart.bars(list(shares), list(shares.values()), "", colours, main=True)
    for position, share in enumerate(shares.values()):
        chart.note(position, max(share, floor), _percent(share), yanchor="bottom")
    return chart.figure(xaxis={"showgrid": False})


def distribution(result: HybridAnalysis) -> Drawn:
    rate_gbps, at_most_pct = result.throughput.rate_gbps, (100 * result.throughput.share.cumsum()).clip(max=100)
    floor = min(result.curves.floor_pct, at_most_pct[at_most_pct > 1e-7][0] / 3)
    end = 1.08 * rate_gbps[-1]
    x = Axis("Throughput", "Gbit/s", range=(-0.02 * end, end))
    chart = Chart("Throughput distribution (CDF)", x, Axis("Time at or below", "%", log=True, range=(floor, 400)))
    steps = np.concatenate([[0], at_most_pct, [100]]).clip(floor / 10)
    chart.line(np.concatenate([[0], rate_gbps, [end]]), steps, "", style.TOTAL, shape="hv", width=3.5, main=True)
    chart.points(rate_gbps, steps[1:-1], "", style.TOTAL)
    mean = result.mean_throughput_gbps
    return chart.mark_x(mean, f"Mean {mean:.3g} Gbit/s", xanchor="right" if mean > end / 2 else "left").figure()
