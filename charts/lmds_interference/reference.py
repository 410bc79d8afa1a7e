"""Antennas, TDMA against CDMA, and obstructed paths."""

import numpy as np

from models.studies.lmds_interference import InterferenceAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn

_ANGLE_TICKS = (0, 2, 5, 10, 20, 45, 90, 180)
_DEEPEST_SHOWN_DB = -70


def _stretched(angle_deg: np.ndarray) -> np.ndarray:
    """A square-root scale, which shows the main lobe and the back lobes at once."""
    return np.asarray(np.sign(angle_deg) * np.sqrt(np.abs(angle_deg)))


def terminal_antenna(result: InterferenceAnalysis) -> Drawn:
    pattern = result.scenario.terminal.pattern
    ticks = [tick for tick in _ANGLE_TICKS if pattern.symmetric or tick not in (2, 10, 45)]
    ticks = ticks if pattern.symmetric else [*(-tick for tick in ticks[:0:-1]), *ticks]
    angles = 180 * np.linspace(0, 1, 181) ** 2
    angles = np.union1d(np.concatenate([angles, -angles]), pattern.angles_deg)
    angles = angles[(angles >= ticks[0]) & (angles <= 180)]
    cuts = {"Co-polar": pattern.gain_db(angles)}
    cuts["Cross-polar"] = pattern.cross_gain_db(angles, result.scenario.cell.xpd_db)
    labels = {float(_stretched(np.array(tick))): str(tick).replace("-", "−") for tick in ticks}
    floor_db = max(min(cut.min() for cut in cuts.values()) - 3, _DEEPEST_SHOWN_DB)
    chart = Chart(
        "The terminal's antenna", Axis("Off axis", "°", ticks=labels), Axis("Gain", "dB", range=(floor_db, 3))
    )
    hover = "Off axis: %{customdata:.1f}°<br>Gain: %{y:.1f} dB<extra></extra>"
    return chart.family(_stretched(angles), cuts, main="Co-polar", customdata=angles, hovertemplate=hover).figure()


def sector_antenna(result: InterferenceAnalysis) -> Drawn:
    angles, network = np.linspace(-180, 180, 721), result.network
    measured = result.scenario.sector_antenna and result.layout
    widths = np.unique(network.beamwidth_deg)[: 1 if measured else 4]
    cuts = {
        "Measured" if measured else f"{width:g}° wide": network.gain_db(angles, width).clip(-200) for width in widths
    }
    floor_db = max(min(cut.min() for cut in cuts.values()) - 3, -50)
    ticks = {float(tick): str(tick).replace("-", "−") for tick in range(-180, 181, 45)}
    chart = Chart(
        "The sectors' antennas", Axis("Off azimuth", "°", ticks=ticks), Axis("Gain", "dB", range=(floor_db, 3))
    )
    return chart.family(angles, cuts).figure(showlegend=True)


def access_compared(result: InterferenceAnalysis) -> Drawn:
    chart = Chart(
        "Far-corner CIR, full load and equal bandwidth", Axis("", hover=""), Axis("Clear-sky CIR", "dB", hover=".1f")
    )
    for (name, levels), colour in zip(result.curves.worst_corner_db().items(), (style.GREY, style.BLUE), strict=True):
        text = [f"{level:.1f}" for level in levels.values()]
        chart.bars(
            list(levels), list(levels.values()), name, colour, text=text, textposition="outside", cliponaxis=False
        )
    return chart.figure(barmode="group", xaxis={"showgrid": False})


def aligned_users(result: InterferenceAnalysis) -> Drawn:
    side_km = result.scenario.cell.radius_km
    extent = (-0.1 * side_km, 3.1 * side_km)
    chart = Chart(
        "Upstream: users who point at the victim", Axis("East", "km", range=extent), Axis("North", "km", range=extent),
        equal_axes=True,
    )  # fmt: skip
    square = side_km * np.array([0, 1, 1 + 1j, 1j, 0])
    chart.line(square.real, square.imag, "", style.BLUE, fill="toself", fillcolor=style.faint(style.BLUE), width=1)
    chart.note(side_km / 2, side_km / 2, "Victim")
    for site, (aligned, share_pct) in result.curves.aligned_users().items():
        corner, steps = result.grid.place(site), side_km * (np.arange(len(aligned)) + 0.5) / len(aligned)
        chart.add(
            "heatmap", corner.real + steps, corner.imag + steps, "", z=aligned.astype(np.uint8), zmin=0, zmax=1,
            colorscale=[[0, style.faint(style.GREY)], [1, style.RED]], showscale=False, zsmooth="best",
            hovertemplate=f"{share_pct:.1f} % of this sector<extra></extra>",
        )  # fmt: skip
        chart.note(
            corner.real + side_km / 2,
            corner.imag,
            f"{share_pct:.1f} %",
            yanchor="top" if site[1] else "bottom",
            yshift=0 if site[1] else 28,
        )
    return chart.figure()


def _obstructed(result: InterferenceAnalysis, title: str, cases: dict[str, tuple[float, float]]) -> Drawn:
    if not result.grid.interferers:
        return "No site of the square grid interferes under this plan."
    thresholds_db = np.linspace(-5, 45, 101)
    levels = {name: np.sort(result.curves.obstructed_cir_db(*case)) for name, case in cases.items()}
    outage = {
        name: (100 * np.searchsorted(each, thresholds_db) / len(each)).clip(0.01) for name, each in levels.items()
    }
    chart = Chart(title, Axis("CIR threshold", "dB"), Axis("Terminals below it", "%", log=True, range=(0.1, 100)))
    return chart.family(thresholds_db, outage).figure()


def obstructed_by_exponent(result: InterferenceAnalysis) -> Drawn:
    return _obstructed(
        result, "Outage by path-loss exponent, 8 dB shadowing", {f"m = {m}": (m, 8.0) for m in (2, 3, 4)}
    )


def obstructed_by_shadowing(result: InterferenceAnalysis) -> Drawn:
    return _obstructed(result, "Outage by shadowing, with m = 3", {f"{db} dB": (3.0, db) for db in (4, 8, 13)})
