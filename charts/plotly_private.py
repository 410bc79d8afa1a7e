"""Every use of plotly's private Python."""

from base64 import b64encode
from typing import Any

import numpy as np
import plotly.graph_objects as go
from _plotly_utils.utils import plotlyjsShortTypes, to_typed_array_spec
from plotly.io.json import to_json_plotly


def unvalidated_figure(**parts: Any) -> go.Figure:
    """A figure from plain `data`, `layout` and `frames`. Plotly's validation costs more than most models."""
    return go.Figure(parts, _validate=False)


def figure_json(figure: go.Figure) -> str:
    """What `to_json` gives, without first copying the figure and each of its arrays."""
    parts = {"data": figure._data, "layout": figure._layout}
    if figure.frames:
        parts["frames"] = [frame._props for frame in figure.frames]
    return str(to_json_plotly(_packed(parts)))


def _packed(value: Any) -> Any:
    """With arrays of numbers in base 64, as plotly.js takes them anywhere but in a range."""
    if isinstance(value, dict):
        return {key: part if key == "range" else _packed(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return [_packed(part) for part in value] if value and isinstance(value[0], dict) else value
    if not isinstance(value, np.ndarray):
        return value
    if value.ndim == 1 and value.size and value.dtype.name in ("float32", "float64"):
        return {"dtype": plotlyjsShortTypes[value.dtype.name], "bdata": b64encode(value.tobytes()).decode()}
    return to_typed_array_spec(value)
