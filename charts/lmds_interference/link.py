"""One link: who interferes with it, and how often rain takes it below a threshold."""

from collections.abc import Mapping
from typing import Any

from models.studies.lmds_interference import InterferenceAnalysis

from .. import style
from ..chart import LEFT, Axis, Chart, Drawn, as_text

NO_INTERFERER = "Nothing interferes with this link. Click the map to try another place."
MOST_BARS = 7
_MODELS = {"field": "One rain field", "lognormal": "Jointly lognormal"}


def interferers(result: InterferenceAnalysis) -> Drawn:
    heard = result.interferers
    if not heard:
        return NO_INTERFERER
    shown, angle = (
        heard[:MOST_BARS],
        "from the terminal" if result.scenario.upstream and not result.scenario.tdma_upstream else "off axis",
    )
    names = {float(row): as_text(each.name[0].upper() + each.name[1:32]) for row, each in enumerate(shown)}
    more = f", the {len(shown)} strongest of {len(heard)}" if len(heard) > len(shown) else ""
    chart = Chart(
        f"Interference by source{more}",
        Axis("Share of the interference", "%", range=(0, shown[0].share_pct * 1.75), hover=".1f"),
        Axis("", range=(max(len(shown), 3) - 0.5, -0.5), ticks=names),
        height=345,
    )
    for cross, name, colour in ((False, "Co-polar", style.BLUE), (True, "Cross-polar", style.ORANGE)):
        if rows := [row for row, each in enumerate(shown) if each.cross == cross]:
            group = [shown[row] for row in rows]
            details = [
                f"{as_text(each.name)}<br>{each.distance_km:.1f} km away, {each.off_axis_deg:.0f}° {angle}"
                f"<br>Alone it would leave a CIR of {each.cir_db:.1f} dB"
                for each in group
            ]
            chart.bars(
                [each.share_pct for each in group], rows, name, colour, orientation="h", width=0.7, cliponaxis=False,
                text=[f"{each.cir_db:.1f} dB, at {each.off_axis_deg:.0f}°" for each in group], textposition="outside",
                textfont={"size": 13}, hovertext=details, hovertemplate="%{hovertext}<extra></extra>",
            )  # fmt: skip
    ticks = {"tickvals": list(range(0, 101, 20 if shown[0].share_pct > 30 else 10))}
    return chart.figure(
        barmode="overlay",
        showlegend=any(each.cross for each in shown),
        yaxis={"showgrid": False},
        xaxis=ticks | {"showgrid": False},
    )


def _time_chart(result: InterferenceAnalysis, title: str, variants: Mapping[str, Any], own: str | None) -> Drawn:
    if result.cir_clear_db is None:
        return NO_INTERFERER
    thresholds_db, curves = result.curves.time_below(variants)
    target = result.scenario.target
    floor_pct, top_pct = target.exceedance_pct / 30, max(curve.max() for curve in curves.values())
    if top_pct < floor_pct:
        return "This link is hardly ever up with rain on its path, so rain adds no interference outage."
    chart = Chart(
        title,
        Axis("CIR threshold", "dB", range=(thresholds_db[0], thresholds_db[-1]), hover=".1f"),
        Axis(
            "Time below it, in rain",
            "%",
            log=True,
            range=(floor_pct, max(top_pct, target.exceedance_pct) * 2),
            hover=".2~g",
        ),
        height=340,
    )
    chart.family(thresholds_db, {name: curve.clip(floor_pct / 10) for name, curve in curves.items()}, main=own)
    if own and result.cir_rain_db is not None:
        chart.operating_point(result.cir_rain_db, target.exceedance_pct, "")
    chart.mark_y(target.exceedance_pct, f"Allowed {target.exceedance_pct:g} %", **LEFT)
    low_right: dict[str, Any] = {"xanchor": "right", "y": 0, "yanchor": "bottom"}
    chart.mark_x(
        target.cir_db, f"Target {target.cir_db:g} dB", **low_right if target.cir_db > thresholds_db.mean() else {}
    )
    return chart.figure(showlegend=True)


def time_below(result: InterferenceAnalysis) -> Drawn:
    variants = {name: {"rain.joint_model": model} for model, name in _MODELS.items()}
    own = _MODELS[result.scenario.rain.joint_model]
    return _time_chart(result, "CIR distribution in rain (CDF)", variants, own)


def time_below_by(result: InterferenceAnalysis, family: str) -> Drawn:
    """`family` is a key of `curves.families()`."""
    subject = family if family.isupper() else family.lower()
    return _time_chart(result, f"CIR distribution by {subject}", result.curves.families()[family], None)
