"""Every use of plotly's private Python."""

from typing import Any

import plotly.graph_objects as go


def unvalidated_figure(**parts: Any) -> go.Figure:
    """A figure from plain `data`, `layout` and `frames`. Plotly's validation costs more than most models."""
    return go.Figure(parts, _validate=False)
