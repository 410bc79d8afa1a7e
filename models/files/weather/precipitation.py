"""A column of rain, snow or precipitation, in a weather record or a gauge's log: names, units, running totals."""

from collections.abc import Mapping

import numpy as np

from ...errors import quoted
from ...numerics import Array
from ..tabular.headings import name_and_unit
from ..tabular.table import TextTable
from ..tabular.units import MM_PER_INCH

_ENDINGS = ("", "rate", "intensity", "amount", "depth", "total", "sum", "accumulation", "accumulated", "gauge")
_BEGINNINGS = ("total", "daily", "cumulative", "accumulated")


def _names(*stems: str) -> tuple[str, ...]:
    ended = [f"{stem} {ending}".strip() for ending in _ENDINGS for stem in stems]
    return (*ended, *(f"{beginning} {stem}" for beginning in _BEGINNINGS for stem in stems))


RAIN = (*_names("rain", "rainfall"), "regen", "pluie", "lluvia", "pioggia")
PRECIPITATION = (
    *_names("precipitation", "precip"),
    "prcp",
    "niederschlag",
    "neerslag",
    "précipitations",
    "precipitación",
)
SNOW = ("snow", "snow rate", "snowfall", "snowfall rate", "schnee", "neige", "sneeuw", "nieve")
UNITS = {
    "mm_h": (1.0, "mm an hour"), "mm": (1.0, "mm in each row's interval"), "mm_min": (60.0, "mm a minute"),
    "in_h": (MM_PER_INCH, "inches an hour"), "in": (MM_PER_INCH, "inches in each row's interval"),
}  # fmt: skip
DEPTHS = ("mm", "in")
TRACE = {"t": 0.0, "tr": 0.0, "trace": 0.0}
MISSING_CODES = (999, 999.9, 999.99, 999.999, 9999, 9999.9, 99999, 99999.9, 999999)
_TOTALS = {"running": "A running total, which may return to zero", "row": "What fell in each row's interval"}


def unit_of(table: TextTable, heading: str, kind: str, units: Mapping[str, tuple[float, str]], doubt: str = "") -> str:
    """The heading's unit, unless it has none, the values put it in doubt, or the user has given another."""
    stated = name_and_unit(heading)[1]
    if stated in units and not doubt and f"{kind}_unit" not in table.options:
        return stated
    question = doubt or f"does not give a unit that Fadeline knows for {quoted(heading)}. Which is it?"
    return table.answer(f"{kind}_unit", question, {unit: words for unit, (_, words) in units.items()})


def is_running_total(table: TextTable, heading: str, values: Array) -> bool:
    """Of values in time order. Rain eases as often as it strengthens, whereas a total rises, or starts again."""
    known = values[values >= 0]
    steps, wet = np.diff(known), (known[1:] > 0) & (known[:-1] > 0)
    rises, falls = int((wet & (steps > 0)).sum()), int((wet & (steps < 0)).sum())
    only_rises, barely_moves = falls <= 0.15 * rises, np.abs(steps).sum() < 0.005 * known.sum()
    if "totals" not in table.options:
        if rises < 6 or not (only_rises or barely_moves):
            return False
        if rises >= 20 and only_rises:
            return True
    question = f"has values under {quoted(heading)} that look like a running total. What are they?"
    return table.answer("totals", question, _TOTALS) == "running"


def increments(totals: Array, seconds: Array) -> Array:
    """What fell since the last total. A slight fall is evaporation or noise, unless a new day starts with it."""
    rows = np.flatnonzero(totals >= 0)
    known, before = totals[rows], np.r_[totals[rows[:1]], totals[rows[:-1]]]
    new_day = np.diff(np.ceil(seconds[rows] / 86400), prepend=0) + np.diff(seconds[rows] // 86400, prepend=0) > 0
    restarts = (known < before / 2) | (new_day & (known < 0.9 * before))
    unbroken = np.maximum.accumulate(known + np.cumsum(np.where(restarts, before, 0)))
    fallen = np.full(len(totals), np.nan)
    fallen[rows] = np.diff(unbroken, prepend=unbroken[:1]).round(6)
    return fallen
