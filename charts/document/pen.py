"""Strokes, markers and text on a PDF's canvas, described as plotly describes them."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from reportlab.lib.colors import Color, toColor

from models.numerics import Array

from .fonts import BOLD, INK, REGULAR, in_font, width_of

_DASHES = {"solid": [], "dot": [2, 3], "dash": [7, 5], "dashdot": [7, 3, 2, 3], "longdash": [13, 6]}
_CORNERS = {
    "diamond": 1.25 * 1j ** np.arange(4),
    "square": 1.2 * 1j ** (np.arange(4) + 0.5),
    "triangle-up": 1.25j * 1j ** (np.arange(3) * 4 / 3),
    "triangle-down": -1.25j * 1j ** (np.arange(3) * 4 / 3),
    "star": 1j * np.tile([1.4, 0.55], 5) * 1j ** (np.arange(10) * 0.4),
    "x": np.tile([1.3, 0.4], 4) * 1j ** ((np.arange(8) + 1) / 2),
}
_SHARES = {"left": 0.0, "bottom": 0.0, "right": 1.0, "top": 1.0}


def colour(css: str) -> Any:
    if found := re.fullmatch(r"rgba?\((.*)\)", css):
        red, green, blue, alpha, *_ = *map(float, found[1].split(",")), 1.0
        return Color(red / 255, green / 255, blue / 255, alpha)
    return toColor(css)


class Pen:
    def __init__(self, canvas: Any) -> None:
        self.canvas = canvas

    def _ink(self, line: Mapping[str, Any], fill: str | None) -> dict[str, bool]:
        stroke = bool(line.get("width", 2) and line.get("color"))
        if stroke:
            dash = line.get("dash", "solid")
            self.canvas.setStrokeColor(colour(line["color"]))
            self.canvas.setLineWidth(line.get("width", 2))
            self.canvas.setDash(_DASHES.get(dash, [float(part) for part in re.findall(r"[\d.]+", dash)]))
        if fill:
            self.canvas.setFillColor(colour(fill))
        return {"stroke": stroke, "fill": bool(fill)}

    def path(self, x: Any, y: Any, line: Mapping[str, Any], fill: str | None = None, *, closed: bool = False) -> None:
        """It breaks wherever a point is nan."""
        points: Array = np.column_stack([x, y]).astype(float)
        path, known = self.canvas.beginPath(), np.ravel(np.isfinite(points).all(axis=1))
        for (east, north), here, before in zip(points.tolist(), known, [False, *known], strict=False):
            if here:
                (path.lineTo if before else path.moveTo)(east, north)
        if known.any():
            if closed:
                path.close()
            self.canvas.drawPath(path, **self._ink(line, fill))

    def box(self, x: Any, y: Any, fill: str | None, line: Mapping[str, Any] | None = None) -> None:
        self.path([x[0], x[1], x[1], x[0]], [y[0], y[0], y[1], y[1]], line or {}, fill, closed=True)

    def marker(self, x: float, y: float, marker: Mapping[str, Any]) -> None:
        symbol, radius, fill = marker.get("symbol", "circle"), marker.get("size", 6) / 2, marker.get("color", INK)
        line = {"width": 0, "color": INK} | marker.get("line", {})
        if symbol.endswith("-open"):
            symbol, line, fill = symbol.removesuffix("-open"), {"color": fill, "width": line["width"] or 1}, None
        if (corners := _CORNERS.get(symbol)) is None:
            self.canvas.circle(x, y, radius, **self._ink(line, fill))
        else:
            self.path(x + radius * corners.real, y + radius * corners.imag, line, fill, closed=True)

    def text(
        self, x: float, y: float, words: str, font: Mapping[str, Any] | None = None, across: str = "center",
        up: str = "middle", *, turn_deg: float = 0, backed: bool = False,
    ) -> None:  # fmt: skip
        """`across` and `up` name the side of it that lies at the point."""
        font = {"size": 12, "color": INK, **(font or {})}
        size, bold = font["size"], font.get("weight", 400) > 500
        width = width_of(words, size, bold)
        left, base = -width * _SHARES.get(across, 0.5), size * (0.3 - 1.3 * _SHARES.get(up, 0.5))
        self.canvas.saveState()
        self.canvas.translate(float(x), float(y))
        self.canvas.rotate(turn_deg)
        if backed:
            self.box((left - 1, left + width + 1), (base - 0.2 * size, base + 0.9 * size), "rgba(255,255,255,0.7)")
        self.canvas.setFillColor(colour(font["color"]))
        self.canvas.setFont(BOLD if bold else REGULAR, size)
        self.canvas.drawString(left, base, in_font(words))
        self.canvas.restoreState()
