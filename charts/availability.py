"""Availability against any input, on an axis of nines."""

from numpy.typing import ArrayLike

from models.numerics import Array

from . import style
from .chart import Axis, Chart, Drawn, nines_axis
from .weather import band


class AvailabilityChart(Chart):
    """It takes outages in percent. Those rarer than the floor are drawn on it, and their hover stays true."""

    def __init__(self, title: str, x: Axis, floor_pct: float, worst_pct: float) -> None:
        super().__init__(title, x, nines_axis(0.8 * floor_pct, min(worst_pct, 120)))
        self._floor_pct = floor_pct
        self._hover = f"{x.hover_line('x')}<br>Availability: %{{customdata:.6~g}} %<extra></extra>"

    def interval(self, x: ArrayLike, least_pct: Array, most_pct: Array) -> None:
        band(self, x, least_pct.clip(self._floor_pct), most_pct.clip(self._floor_pct), style.OPTICAL)

    def outage(self, x: ArrayLike, outage_pct: Array, bound: str = "") -> None:
        """The scenario's own curve, or a dotted one named `bound`."""
        name, colour, dash = (bound, style.GUIDE, "dot") if bound else ("Availability", style.OPTICAL, "solid")
        self.line(
            x, outage_pct.clip(self._floor_pct), name, colour, dash=dash, main=not bound, customdata=100 - outage_pct,
            hovertemplate=self._hover,
        )  # fmt: skip

    def finished(self, x: float, availability_pct: float, target_pct: float) -> Drawn:
        """With the operating point and the target."""
        outage_pct = max(100 - availability_pct, self._floor_pct)
        self.operating_point(x, outage_pct, customdata=[availability_pct], hovertemplate=self._hover)
        return self.mark_target(target_pct).figure()
