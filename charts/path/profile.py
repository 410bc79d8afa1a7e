"""The path from the side: the ground on the Earth's bulge under a straight ray."""

import numpy as np

from models.geo.terrain.bulge import bulge_m
from models.numerics import Array
from models.propagation.radio.diffraction import fresnel_radius_m
from models.studies.path import PathAnalysis
from models.studies.path.result import metres_text
from models.systems.path.sightline import Rule

from .. import style
from ..chart import Axis, Chart, Drawn, thinned
from ..plan_view import QUIET

EARTH, TREES, WATER = "#9C7F5B", "#5E8C4A", style.SKY
_SHARES = (1 - np.cos(np.linspace(0, np.pi, 61))) / 2
"""Of the way along, crowded at the ends, where an ellipse turns."""


def end_names(result: PathAnalysis) -> tuple[str, str]:
    a, b = (
        end.name if len(end.name) <= 24 else f"{end.name[:23]}…"
        for end in (result.scenario.end_a, result.scenario.end_b)
    )
    return f"A: {a}" if a else "A", f"B: {b}" if b else "B"


def ray_colour(result: PathAnalysis) -> str:
    s = result.scenario
    return style.TOTAL if bool(s.radio) == bool(s.laser) else style.RADIO if s.radio else style.OPTICAL


def _along(result: PathAnalysis) -> Axis:
    return Axis("Distance from A", "km", range=(-0.02 * result.distance_km, 1.02 * result.distance_km), hover=".3f")


def _shown(result: PathAnalysis) -> Array:
    """The points that are drawn: all of them, or the highs and lows of a very long profile."""
    surface_m = result.line.profile.surface_m
    return np.union1d(thinned(surface_m, 600), [0, len(surface_m) - 1])


def _zone_m(result: PathAnalysis) -> Array:
    """The radius of the radio's first Fresnel zone at `_SHARES`; zero without a radio."""
    wavelength_m = result.hop.radio.rules[0].wavelength_m if result.hop.radio else 0.0
    return fresnel_radius_m(_SHARES * result.distance_km, result.distance_km, wavelength_m)


def profile(result: PathAnalysis) -> Drawn:
    hop, line, ground, shown = result.hop, result.line, result.line.profile, _shown(result)
    x, length_km, (a_m, b_m) = ground.distance_km[shown], ground.length_km, line.antennas_m
    bulge = bulge_m(x, length_km, hop.k_factor)
    floor_m, surface_m = ground.ground_m[shown] + bulge, ground.surface_m[shown] + bulge
    low_m = surface_m - bulge + bulge_m(x, length_km, hop.radio.low_k_factor) if hop.radio else surface_m
    ray_m, zone_m = a_m + (b_m - a_m) * _SHARES, _zone_m(result)
    bottom_m = min(floor_m.min(), (ray_m - zone_m).min(), line.foot_a_m, line.foot_b_m)
    top_m = max(surface_m.max(), low_m.max(), (ray_m + zone_m).max(), bottom_m + 5)
    span = (bottom_m - 0.08 * (top_m - bottom_m), top_m + 0.16 * (top_m - bottom_m))
    title = f"Path profile, k = {hop.k_factor:.3g}" if result.ground else "Path profile: no terrain was read"
    chart = Chart(title, _along(result), Axis("Altitude with Earth bulge", "m", range=span, hover=".1f"))

    chart.line(x[[0, -1]], [span[0]] * 2, "", EARTH, width=0, **QUIET)
    filled = {"fill": "tonexty", "fillcolor": style.faint(EARTH if result.ground else style.GREY, 0.4)}
    dash = "solid" if result.ground else "dot"
    chart.line(x.astype(np.float32), floor_m.astype(np.float32), "Ground", EARTH, width=1.5, dash=dash, **filled)
    if ground.clutter_m.any():
        tops_m = floor_m + ground.clutter_m[shown]
        chart.line(x, tops_m, "Clutter", TREES, width=1, fill="tonexty", fillcolor=style.faint(TREES, 0.45))
    if hop.mirror_m is not None and (wet := ground.ground_m[shown] == hop.mirror_m).any():
        chart.line(x, np.where(wet, floor_m, np.nan), "Water", WATER, width=5)
    _obstacles(chart, result)
    if hop.radio:
        if np.abs(low_m - surface_m).max() > 0.02 * (top_m - bottom_m):
            name = f"At k = {hop.radio.low_k_factor:.2f}"
            chart.line(x.astype(np.float32), low_m.astype(np.float32), name, EARTH, width=1, dash="dot")
        around_km = np.append(_SHARES, _SHARES[::-1]) * length_km
        edge_m = np.append(ray_m + zone_m, (ray_m - zone_m)[::-1])
        look = {"fill": "toself", "fillcolor": style.faint(style.RADIO, 0.2), "hoveron": "points"}
        chart.line(around_km, edge_m, "Fresnel zone", style.RADIO, width=1, **look)
        _reflection(chart, result)
    chart.line([0, length_km], [a_m, b_m], "", ray_colour(result), main=True)
    _masts(chart, result)
    _worst_point(chart, result)
    return chart.figure(legend={"traceorder": "normal", "font": {"size": 12}})


def _obstacles(chart: Chart, result: PathAnalysis) -> None:
    ground = result.line.profile
    if not ground.obstacles:
        return
    at_km = np.array([obstacle.distance_km for obstacle in ground.obstacles])
    feet_m = np.interp(at_km, ground.distance_km, ground.ground_m) + bulge_m(
        at_km, ground.length_km, result.hop.k_factor
    )
    chart.bars(
        at_km, [obstacle.height_m for obstacle in ground.obstacles], "Obstacles", style.faint(style.GREY, 0.8),
        base=feet_m, width=[max(obstacle.width_m / 1000, ground.length_km / 200) for obstacle in ground.obstacles],
        hovertemplate="Obstacle: %{x:.3f} km from A<extra></extra>",
    )  # fmt: skip
    for obstacle, foot_m in list(zip(ground.obstacles, feet_m, strict=True))[:8]:
        chart.note(obstacle.distance_km, foot_m, obstacle.name[:20], yanchor="top", font={"size": 11})


def _reflection(chart: Chart, result: PathAnalysis) -> None:
    if mirror := result.hop.reflection:
        (a_m, b_m), length_km = result.line.antennas_m, result.distance_km
        foot_m = mirror.altitude_m + float(bulge_m(mirror.distance_km, length_km, result.hop.k_factor))
        name = "Screened reflection" if mirror.screened else "Reflection"
        colour = style.faint(style.BLUE, 0.45) if mirror.screened else style.BLUE
        chart.line([0, mirror.distance_km, length_km], [a_m, foot_m, b_m], name, colour, width=1.2, dash="dash")


def _masts(chart: Chart, result: PathAnalysis) -> None:
    line, places = result.line, (0.0, result.distance_km)
    ends = zip(
        places, (line.foot_a_m, line.foot_b_m), line.antennas_m, end_names(result), ("left", "right"), strict=True
    )
    for at_km, foot_m, antenna_m, name, side in ends:
        chart.line([at_km] * 2, [foot_m, antenna_m], "", style.GREY, width=4, **QUIET)
        chart.note(at_km, antenna_m, f"{name}, {antenna_m - foot_m:.4g} m", xanchor=side, yanchor="bottom", yshift=10)
    chart.points(places, line.antennas_m, "", ray_colour(result), size=10)


def _worst_point(chart: Chart, result: PathAnalysis) -> None:
    at_km, clearance_m = result.worst_clearance_km, result.worst_clearance_m
    ray_m = float(np.interp(at_km, [0, result.distance_km], result.line.antennas_m))
    colour = style.GOOD if result.hop.clear else style.BAD
    chart.line([at_km] * 2, [ray_m - clearance_m, ray_m], "", colour, width=2, **QUIET)
    marker = {"color": colour, "size": 10, "symbol": "diamond", "line": {"color": "white", "width": 1}}
    chart.add("scatter", [at_km], [ray_m - clearance_m], "", mode="markers", marker=marker)
    words = f"{metres_text(clearance_m)} clear" if clearance_m > 0 else f"{metres_text(-clearance_m)} too high"
    share = at_km / result.distance_km
    side = "left" if share < 0.12 else "right" if share > 0.88 else "center"
    above = {"yanchor": "bottom", "yshift": 34 if abs(share - 0.5) > 0.2 else 20}
    chart.note(
        at_km,
        max(ray_m, ray_m - clearance_m),
        words,
        xanchor=side,
        font={"size": 14, "color": colour, "weight": 700},
        **above,
    )


def clearance(result: PathAnalysis) -> Drawn:
    """With the ray laid flat, the last metres can be read even on a mountain path."""
    hop, line, shown = result.hop, result.line, _shown(result)
    x, below_m = line.profile.distance_km[shown], -line.clearance_m(hop.k_factor)[shown]
    names = ["Radio, median k", "Radio, low k"] * bool(hop.radio) + ["Laser"] * bool(hop.lasers)
    bare_m = Rule(hop.k_factor).lowest_ray_m(line.profile)
    rules = zip(names, hop.rules_for(result.distance_km), strict=False)
    limits_m = {name: (bare_m - rule.lowest_ray_m(line.profile))[shown] for name, rule in rules}
    most_m = max([5.0, abs(result.worst_clearance_m), *(-float(limit.min()) for limit in limits_m.values())])
    span = (-3 * most_m, max(1.2 * float(below_m.max()), 0.5 * most_m))
    chart = Chart(
        "The surface, and the limits that it must stay under",
        _along(result),
        Axis("Above the ray", "m", range=span, hover=".1f"),
    )
    chart.line(x[[0, -1]], [min(span[0], below_m.min())] * 2, "", EARTH, width=0, **QUIET)
    chart.line(x, below_m, "Surface", EARTH, width=1.5, main=True, fill="tonexty", fillcolor=style.faint(EARTH, 0.4))
    for name, limit_m in limits_m.items():
        colour = style.OPTICAL if name == "Laser" else style.RADIO
        chart.line(x, limit_m, name, colour, width=1.5, dash="dot" if "low" in name else "dash")
    return chart.line(x[[0, -1]], [0, 0], "Ray", ray_colour(result)).figure(legend={"traceorder": "normal"})
