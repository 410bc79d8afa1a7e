"""A column in one unit, for an input that is in another."""

import re
from collections.abc import Callable
from math import pi
from typing import Any

import numpy as np

from .headings import UNITS, simplified, unit_named

KM_PER_MILE = 1.609344
MM_PER_INCH = 25.4
LENGTHS_M = {"km": 1000, "m": 1, "cm": 0.01, "mm": 0.001, "mi": 1609.344, "nmi": 1852, "ft": 0.3048, "in": 0.0254}

_SCALES: tuple[dict[str, float], ...] = (
    LENGTHS_M,
    {"nm": 1, "um": 1000},  # Kept apart, since a range in "nm" is in nautical miles.
    {"thz": 1e12, "ghz": 1e9, "mhz": 1e6, "khz": 1e3, "hz": 1},
    {"deg": pi / 180, "rad": 1, "mrad": 1e-3, "urad": 1e-6, "arcsec": pi / 648_000},
    {"h": 3600, "min": 60, "s": 1, "ms": 0.001},
    {"gbps": 1e9, "mbps": 1e6, "kbps": 1e3},
    {"mm_h": 1, "in_h": MM_PER_INCH, "mm_min": 60},
    {"pct": 1, "fraction": 100},
    {"dbkm": 1, "dbm_": 1000},
)
_OFFSETS_DB: tuple[dict[str, float], ...] = ({"dbm": 0, "dbw": 30}, {"dbi": 0, "dbd": 2.15})
_MILLIWATTS = {"mw": 1, "w": 1e3, "kw": 1e6}
_SPELLINGS = {"gbits": "gbps", "mbits": "mbps", "kbits": "kbps", "micron": "um", "watt": "w", "watts": "w", **UNITS}
_KNOWN = {"db", *_MILLIWATTS, *(unit for table in (*_SCALES, *_OFFSETS_DB) for unit in table)}

Conversion = Callable[[Any], Any]


def unit_key(text: str) -> str:
    """One spelling for each unit."""
    signs = {"%": "pct", "°": "deg", "db/m": "dbm_"}
    plain = simplified(text).replace("μ", "u")
    return signs.get(text.strip().lower()) or _SPELLINGS.get(plain, plain)


def known_unit(text: str) -> str | None:
    """The unit that a cell names, whether of the weather or of equipment."""
    return unit_named(text) or (unit if (unit := unit_key(text)) in _KNOWN else None)


def split_unit(heading: str) -> tuple[str, str]:
    """`Range (m)`, `range_m` and `Range in metres` give `range` and `m`. Anything in brackets counts as a unit."""
    if bracketed := re.fullmatch(r"(.+?)[(\[](?:in )?([^()\[\]]*)[)\]]\s*", heading[:200]):
        return simplified(bracketed[1]), unit_key(bracketed[2])
    words = re.findall(r"[^\W_]+|%|°", heading[:200])
    for first in range(max(1, len(words) - 2), len(words)):
        if (unit := unit_key("".join(words[first:]))) in _KNOWN:
            return simplified("".join(words[: first - (first > 1 and words[first - 1] == "in")])), unit
    return simplified(heading), ""


def conversion(given: str, wanted: str) -> Conversion | None:
    """What turns numbers or arrays in one unit into another, both as `unit_key` spells them; None if nothing does."""
    if given == wanted or (given, wanted) == ("db", "dbi"):
        return lambda values: values
    for scales in _SCALES:
        if given in scales and wanted in scales:
            factor = scales[given] / scales[wanted]
            return lambda values: np.round(values * factor, 10)
    for offsets in _OFFSETS_DB:
        if given in offsets and wanted in offsets:
            offset = offsets[given] - offsets[wanted]
            return lambda values: np.round(values + offset, 10)
    if given in _MILLIWATTS and wanted in _OFFSETS_DB[0]:
        return lambda values: 10 * np.log10(np.maximum(values * _MILLIWATTS[given], 1e-99)) - _OFFSETS_DB[0][wanted]
    return None
