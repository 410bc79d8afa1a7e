"""A map less the same map of a pinned scenario."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import plotly.graph_objects as go

from models.numerics import Array
from models.wording import difference_unit

from . import style
from .chart import Drawn, as_text
from .comparison import axis_titles
from .plotly_private import unvalidated_figure

_SCALE = [[0, "#8A3800"], [0.25, style.ORANGE], [0.5, "#E4E7EB"], [0.75, style.SKY], [1, "#0B4A85"]]
_FIELDS = ("heatmap", "contour")


def is_map(drawn: Drawn) -> bool:
    """Whether it is a still map of a quantity. Classes, such as the best mode, have no difference."""
    return not isinstance(drawn, str) and not drawn.frames and _key(drawn) is not None


def map_difference(drawn: Drawn, name: str, pinned: Drawn) -> go.Figure | None:
    """On this map's grid, where both have values; None if they do not show the same thing over some common ground."""
    if isinstance(drawn, str) or isinstance(pinned, str) or not (key := _key(drawn)) or not (other := _key(pinned)):
        return None
    layout, heading = drawn.layout.to_plotly_json(), key["title"]["text"]
    if (heading, axis_titles(layout)) != (other["title"]["text"], axis_titles(pinned.layout.to_plotly_json())):
        return None
    x, y, now = _values(drawn)
    change = now - _on_grid(x, y, *_values(pinned))
    if not (sizes := np.abs(change[np.isfinite(change)])).size:
        return None
    reach = float(np.percentile(sizes[sizes > 0], 98)) if sizes.any() else 1.0
    found = re.search(r"\(([^()]+)\)$|^(\S{1,3})$", heading)
    unit = difference_unit(found[1] or found[2]) if found else ""
    bar = {part: held for part, held in key.items() if part not in ("tickvals", "ticktext", "tickmode")}
    bar["title"] = {"side": "right"} | key["title"] | {"text": f"Change ({unit})" if unit else "Change"}
    field = {
        "type": "heatmap", "x": x, "y": y, "z": change.astype(np.float32), "zmin": -reach, "zmax": reach,
        "colorscale": _SCALE, "colorbar": bar | {"tickformat": "+~g"}, "hoverongaps": False,
        "zsmooth": x.size > 30 and "best",
        "hovertemplate": f"%{{x}}, %{{y}}<br>Change: %{{z:+.3~g}} {unit}<extra></extra>",
    }  # fmt: skip
    subject = layout["title"]["text"].partition(": ")[0]
    title = layout["title"] | {"text": f"{subject}: {'change' if sizes.any() else 'no change'} from {as_text(name)}"}
    marks = [trace.to_plotly_json() for trace in drawn.data if trace.type not in _FIELDS]
    return unvalidated_figure(data=[field, *marks], layout=layout | {"title": title})


def _key(drawn: go.Figure) -> Mapping[str, Any] | None:
    """The colour bar, if it names a quantity."""
    bars = (trace.colorbar.to_plotly_json() for trace in drawn.data if trace.type in _FIELDS)
    return next((bar for bar in bars if bar.get("title", {}).get("text")), None)


def _values(drawn: go.Figure) -> tuple[Array, Array, Array]:
    """Where the colours are clipped, an unseen and coarser map that carries the hover has the true values."""
    fields = [trace.to_plotly_json() for trace in drawn.data if trace.type in _FIELDS]
    coloured = next(field for field in fields if "colorbar" in field)
    hovered = next((field for field in fields[::-1] if field.get("hoverinfo") != "skip"), coloured)
    x, y, values = _read(coloured)
    if hovered is not coloured:
        clipped = (values <= coloured.get("zmin", -np.inf)) | (values >= coloured.get("zmax", np.inf))
        values = np.where(clipped, _on_grid(x, y, *_read(hovered)), values)
    return x, y, values


def _read(trace: Mapping[str, Any]) -> tuple[Array, Array, Array]:
    """As the hover gives them, since the colours may be logarithmic. A place that has only words is nan."""
    hover = trace.get("hovertemplate") or ""
    values = np.asarray(trace["customdata" if re.search(r"%\{customdata[:}]", hover) else "z"], dtype=float)
    if hover.startswith("%{text}"):
        numbered = [[": " in text.partition("<br>")[0] for text in row] for row in trace["text"]]
        values = np.where(numbered, values, np.nan)
    return np.asarray(trace["x"]), np.asarray(trace["y"]), values


def _on_grid(x: Array, y: Array, own_x: Array, own_y: Array, values: Array) -> Array:
    from scipy.interpolate import RegularGridInterpolator  # slow to import

    if np.array_equal(x, own_x) and np.array_equal(y, own_y):
        return values
    if any(axis.dtype.kind not in "fiu" for axis in (x, y, own_x, own_y)):
        return np.array(np.nan)
    between = RegularGridInterpolator((own_y, own_x), values, bounds_error=False)
    return np.asarray(between(tuple(np.meshgrid(y, x, indexing="ij"))))
