"""The numbers behind any chart, as one long table: a row for each point drawn."""

import html
import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray

Columns = dict[str, NDArray[Any]]

_HOVERED = re.compile(r"([^<>{}]*)%\{(customdata|text)(?:\[(\d+)\])?(?::[^}]*)?\} ?([^\s<,]*)")


def chart_title(figure: go.Figure) -> str:
    return _plain(figure.layout.to_plotly_json().get("title", {}).get("text"))


def file_stem(figure: go.Figure) -> str:
    return re.sub(r"[^a-z0-9]+", "-", chart_title(figure).lower()).strip("-")[:60] or "chart"


def chart_table(figure: go.Figure) -> tuple[list[str], Iterator[list[Any]]]:
    """Headings and rows."""
    layout, traces = figure.layout.to_plotly_json(), [trace.to_plotly_json() for trace in figure.data]
    field = next((trace for trace in traces if "z" in trace), None)
    traces = [trace for trace in traces if trace is field or not _is_decoration(trace)] or traces
    series = [(_plain(trace.get("name")), _columns(trace, layout)) for trace in traces]
    headings = list(dict.fromkeys(heading for _, columns in series for heading in columns))

    def rows() -> Iterator[list[Any]]:
        for name, columns in series:
            length = min(map(len, columns.values()), default=0)
            cells = [columns.get(heading, [None] * length) for heading in headings]
            for row in zip(*cells, strict=False):
                yield [name, *(_plain(cell) if isinstance(cell, str) else cell for cell in row)]

    return ["Series", *headings], rows()


def _is_decoration(trace: Mapping[str, Any]) -> bool:
    """Such as a coastline, or a target's contour over a map of the same values."""
    return trace.get("hoverinfo") == "skip" and ("z" in trace or not trace.get("name"))


def _hover_heading(trace: Mapping[str, Any], field: str) -> str:
    """What the hover calls an axis whose own title is empty, or only a unit."""
    hover = trace.get("hovertemplate")
    found = re.search(rf"([^<>{{}}:]+): %\{{{field}[^}}]*\}} ?([^\s<,]*)", hover if isinstance(hover, str) else "")
    return _plain(found[1]) + f" ({_plain(found[2])})" * bool(found[2]) if found else ""


def _plain(text: Any) -> str:
    return html.unescape(re.sub(r"</?(br|b|i|sub|sup)>", " ", text or "")).strip()


def _title(holder: Mapping[str, Any], otherwise: str) -> str:
    title = holder.get("title") or {}
    return _plain(title if isinstance(title, str) else title.get("text")) or otherwise


def _columns(trace: Mapping[str, Any], layout: Mapping[str, Any]) -> Columns:
    placed = {name: np.asarray(trace[name]) for name in ("x", "y", "z", "r", "theta", "base") if name in trace}
    shape = placed["z"].shape if "z" in placed else (max((held.size for held in placed.values()), default=0),)
    if len(shape) == 2:
        x, y = (_centres(placed.get(name, np.arange(size)), size) for name, size in zip("yx", shape, strict=True))
        placed["x"], placed["y"] = np.meshgrid(y, x)
    columns: Columns = {}

    def add(heading: str, values: Any, otherwise: str) -> None:
        if np.shape(values) == shape:
            columns[f"{heading} ({otherwise})" if heading in columns else heading] = np.ravel(values)

    for name, values in sorted(placed.items(), key=lambda item: (item[0] == "base", item[0])):
        if name in ("x", "y"):
            axis = layout.get(f"{name}axis{trace.get(f'{name}axis', name)[1:]}", {})
            hovered, title = _hover_heading(trace, name), _title(axis, "")
            title = hovered if not title or hovered.endswith(f" ({title})") else title
            add(
                title or ("Name" if values.dtype.kind in "UO" else name),
                100 - values if _reads_as_nines(axis) else values,
                name,
            )
        elif name == "z":
            bar = trace.get("colorbar", {})
            add(
                ("log10 of " if _reads_as_powers(bar) else "") + _title(bar, _hover_heading(trace, name) or "Value"),
                values,
                name,
            )
        else:
            add("Starts at" if name == "base" else name, values, name)
    marker = trace.get("marker", {})
    if "colorbar" in marker:
        add(_title(marker["colorbar"], "Colour"), marker.get("color"), "colour")
    hover = trace.get("hovertemplate")
    for label, field, index, unit in _HOVERED.findall(hover if isinstance(hover, str) else ""):
        values = np.asarray(trace.get(field, ()), dtype=object)
        values = values[..., int(index)] if index and values.ndim > len(shape) else values
        heading = _plain(label.rpartition(",")[2]).strip(" :%") or "Label"
        heading += f" ({_plain(unit)})" if unit and "{" not in unit else ""
        if values.shape == shape:
            columns.pop(f"log10 of {heading}", None)
            columns[heading] = values.ravel()  # where a curve is clipped to its axis, the hover has the true value
    return columns


def _centres(values: NDArray[Any], size: int) -> NDArray[Any]:
    return (values[1:] + values[:-1]) / 2 if len(values) == size + 1 else values


def _ticks(axis: Mapping[str, Any]) -> list[tuple[float, float]]:
    """Each tick's place and the number written at it; none if they are not all numbers."""
    try:
        return [(float(at), float(text)) for at, text in zip(axis["tickvals"], axis["ticktext"], strict=True)]
    except (KeyError, TypeError, ValueError):
        return []


def _reads_as_nines(axis: Mapping[str, Any]) -> bool:
    """An axis on which outage is plotted and availability is written."""
    ticks = _ticks(axis)
    return len(ticks) > 1 and all(math.isclose(at + written, 100) for at, written in ticks)


def _reads_as_powers(bar: Mapping[str, Any]) -> bool:
    ticks = _ticks(bar)
    return len(ticks) > 1 and all(written > 0 and abs(math.log10(written) - at) < 0.01 for at, written in ticks)
