"""Interference and noise together: the CINR, and the modulation that it supports."""

import numpy as np
from plotly.colors import sample_colorscale

from models.studies.lmds_interference import InterferenceAnalysis
from models.studies.lmds_interference.maps import share_pct

from .. import style
from ..chart import Axis, Chart, Drawn
from . import ground, maps

DOWNSTREAM_ONLY = "CINR and modulation are mapped downstream. Change the direction to see them."


def _when(result: InterferenceAnalysis, rain: bool) -> str:
    return f"in rain at {result.scenario.target.exceedance_pct:g} %" if rain else "in clear sky"


def _palette(result: InterferenceAnalysis) -> tuple[list[str], list[str]]:
    names = ["No service", *(mode.name for mode in result.scenario.modem.modes)]
    shades = np.linspace(0.3, 0.97, len(names) - 1).tolist()
    return names, ["#4A4F59", *sample_colorscale(style.MAP_SCALE, shades)]


def cinr(result: InterferenceAnalysis, rain: bool = False) -> Drawn:
    if result.scenario.upstream:
        return DOWNSTREAM_ONLY
    return maps.ratio_map(result, result.curves.cinr_db(rain), "CINR", _when(result, rain))


def _classes(result: InterferenceAnalysis, title: str, rank: np.ndarray, names: list[str], colours: list[str]) -> Drawn:
    """A map of classes 0, 1, ...; `rank` crosses each whole number where one class gives way to the next."""
    area, chart = result.maps.area, ground.blank_map(result, title)
    image = area.image(rank)
    key = {"tickvals": np.arange(len(names)) + 0.5, "ticktext": names, "len": min(0.14 * len(names), 1)}
    ground.filled(chart, area, image, np.arange(len(names) + 1.0), colours, key)
    return ground.finished_map(chart, result, np.floor(image), Axis("", ticks=dict(enumerate(names))))


def modes(result: InterferenceAnalysis, rain: bool = False) -> Drawn:
    if result.scenario.upstream:
        return DOWNSTREAM_ONLY
    thresholds = result.scenario.modem.modes.thresholds_db
    knots = [thresholds[0] - 6, *thresholds, thresholds[-1] + 6]
    rank = np.interp(result.curves.cinr_db(rain), knots, [0, *range(1, len(thresholds) + 1), len(thresholds) + 0.9])
    return _classes(result, f"Best mode {_when(result, rain)}", rank, *_palette(result))


def limit(result: InterferenceAnalysis, rain: bool = False) -> Drawn:
    if result.scenario.upstream:
        return DOWNSTREAM_ONLY
    lead_db = result.curves.noise_lead_db(rain)
    noise_pct = share_pct(lead_db[result.maps.served] > 0)
    limiter, share = ("Noise", noise_pct) if noise_pct > 50 else ("Interference", 100 - noise_pct)
    title = f"{limiter} limits {share:.3g} % of the area {_when(result, rain)}"
    return _classes(
        result, title, (1 + lead_db / 20).clip(0, 1.9), ["Interference", "Noise"], [style.ORANGE, style.BLUE]
    )


def area_by_mode(result: InterferenceAnalysis, rain: bool = False) -> Drawn:
    if result.scenario.upstream:
        return DOWNSTREAM_ONLY
    (names, colours), (shares_pct, throughput_mbps) = _palette(result), result.service(rain)
    rows = list(range(len(names)))
    chart = Chart(
        f"Area by mode: {throughput_mbps:.3g} Mbit/s on average",
        Axis("Share of the area", "%", range=(0, max(shares_pct) * 1.25), hover=".1f"),
        Axis("", ticks=dict(enumerate(names))),
        height=370,
    )
    chart.bars(
        shares_pct, rows, "", colours, orientation="h", text=[f"{share:.1f} %" for share in shares_pct],
        textposition="outside", textfont={"size": 13}, cliponaxis=False, hovertemplate="%{text}<extra></extra>",
    )  # fmt: skip
    return chart.figure(yaxis={"showgrid": False})
