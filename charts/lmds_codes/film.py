"""The storm as an animated map. It plays in the browser, and each frame holds only a few bytes a user."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from models.studies.lmds_codes import CodesAnalysis
from models.studies.lmds_codes.weather import PolicyComparison

from .. import style
from ..chart import Drawn
from ..plan_view import BARE, INK, QUIET, square_map, stepped
from ..player import player
from ..plotly_private import unvalidated_figure
from .maps import CODE_COLOURS, code_key, codes_name
from .storm import DOWN, NO_STORM

MOST_FRAMES = 48
_MOST_USER_FRAMES = 60_000
_STATES = {"Saved by live codes": style.GREEN, "Below target": "#FF3B1F", "Lost to noise": DOWN}
_RAIN_SCALE = [[0, style.faint(style.RAIN, 0.03)], [1, style.faint(style.RAIN, 0.95)]]


def _frames(policies: PolicyComparison, steps: NDArray[Any], top_mm_h: float) -> list[list[dict[str, Any]]]:
    rain = (255 * np.minimum(policies.passage.rain_mm_h[steps] / top_mm_h, 1)).round().astype(np.uint8)
    states = np.select([~policies.up[steps], policies.live.short[steps], policies.single.short[steps]], [3, 2, 1])
    doublings = np.log2(policies.live.codes[steps])
    return [
        [
            {"type": "heatmap", "z": image},
            *({"type": "scatter", "marker": {"color": c.astype(np.uint8)}} for c in users),
        ]
        for image, *users in zip(rain, states, doublings, strict=True)
    ]


def film(result: CodesAnalysis) -> Drawn:
    """Rain and each user's state, beside the live assignment. It opens on the worst moment, or the wettest."""
    if (policies := result.policies) is None:
        return NO_STORM
    passage, users, counts = policies.passage, policies.passage.users, result.scenario.codes.counts
    count = min(MOST_FRAMES, _MOST_USER_FRAMES // len(users))
    steps = np.unique(np.linspace(0, len(passage.times_s) - 1, count).round().astype(int))
    top_mm_h = max(float(f"{passage.rain_mm_h.max():.1g}"), 1)
    frames = _frames(policies, steps, top_mm_h)
    first = int(np.lexsort([passage.rain_mm_h[steps].mean(axis=(1, 2)), policies.down_pct[steps]])[-1])
    chart = square_map("", (-0.08 * users.extent_km, 1.08 * users.extent_km), users.low, height=385)

    def key(title: str, x: float, **ticks: Any) -> dict[str, Any]:
        return {"title": {"text": title, "side": "right"}, "x": x, "thickness": 12, "outlinewidth": 0, **ticks}

    shares = np.linspace(0, 1, 5)
    rain_key = key("Rain (mm/h)", 0.39, tickvals=255 * shares, ticktext=[f"{top_mm_h * share:g}" for share in shares])
    look = {"zmin": 0, "zmax": 255, "colorscale": _RAIN_SCALE, "colorbar": rain_key, "zsmooth": "best", **QUIET}
    chart.add("heatmap", *passage.rain_axes, "", z=frames[first][0]["z"], **look)
    east, north = users.places.real.astype(np.float32), users.places.imag.astype(np.float32)
    size = float(np.clip(230 / np.sqrt(len(users)), 4, 14))
    state = {"colorscale": stepped((style.faint(style.GREY, 0.22), *_STATES.values())), "cmin": -0.5, "cmax": 3.5}
    chart.points(east, north, "", INK, marker=frames[first][1]["marker"] | state | {"size": 0.75 * size}, **QUIET)
    codes = {"colorscale": stepped(CODE_COLOURS[: len(counts)]), "cmin": -0.5, "cmax": len(counts) - 0.5, "size": size}
    codes |= {"colorbar": key(f"Live: {codes_name(result).lower()}", 0.93, **code_key(counts))}
    codes["symbol"] = "circle" if users.listed else "square"
    chart.points(east, north, "", INK, marker=frames[first][2]["marker"] | codes, xaxis="x2", yaxis="y2", **QUIET)
    for name, colour in _STATES.items():
        chart.points([np.nan], [np.nan], name, colour, size=10, **QUIET)
    across, up = (axis.layout([], False) | BARE | {"constrain": "domain"} for axis in (chart.x, chart.y))
    layout = chart.figure(
        xaxis=BARE | {"domain": [0, 0.39], "constraintoward": "right"}, yaxis=BARE, margin={"t": 62},
        xaxis2=across | {"domain": [0.54, 0.93], "anchor": "y2", "constraintoward": "right"},
        yaxis2=up | {"anchor": "x2", "scaleanchor": "x2"},
        **player(passage.times_s[steps] / 60, first, (0, 1.1), x=0.16, y=1.05, len=0.77, ticklen=3, font={"size": 12}),
    ).to_dict()["layout"]  # fmt: skip
    reel = [{"name": str(i), "traces": [0, 1, 2], "data": data} for i, data in enumerate(frames)]
    return unvalidated_figure(data=chart.traces, layout=layout, frames=reel)
