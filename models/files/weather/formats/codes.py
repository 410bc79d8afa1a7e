"""Codes that several agencies share: present weather, sky cover and visibility classes."""

import re

import numpy as np

from ....numerics import Array

_SKY_OKTAS = {"CLR": 0, "SKC": 0, "NSC": 0, "NCD": 0, "CAVOK": 0, "FEW": 1.5, "SCT": 3.5, "BKN": 6, "OVC": 8, "VV": 8}
LOW_CLOUD_ONLY = r"(?i)\b(?:CAVOK|NSC|NCD|CLR)\b"
"""No cloud below 5000 ft, or below the 12 000 ft that an automatic station sees. Only SKC is a cloudless sky."""
_SNOW = re.compile(r"(?<!BL)(?<!DR)SN|SG|IC\b|PL|GS|snow|neige|ice pellets|ice crystals|granules de glace")
_RAIN = re.compile(r"RA|DZ|rain\b|drizzle|pluie|bruine")
_BLOWN = re.compile(r"(blowing|drifting) snow|\b(RE|VC)[A-Z]+")


def sky_fraction(text: str) -> float:
    """The cover of the fullest layer named, at the middle of its class of oktas."""
    return max((oktas / 8 for code, oktas in _SKY_OKTAS.items() if code in text.upper()), default=np.nan)


def okta_fraction(oktas: Array) -> Array:
    """Nine oktas is a sky hidden by fog or snow, which stops a beam as cloud does."""
    return np.where((oktas >= 0) & (oktas <= 9), np.minimum(oktas, 8) / 8, np.nan)


def snow_share_of_words(text: str) -> float:
    """From METAR weather groups or plain words: 1 for snow, 0 for rain, a half for both, nan for neither."""
    either_case = _BLOWN.sub("", f"{text} {text.lower()}")
    snow, rain = bool(_SNOW.search(either_case)), bool(_RAIN.search(either_case))
    return snow / (snow + rain) if snow or rain else np.nan


def snow_share_of_code(code: Array, automatic: Array | bool) -> Array:
    """The same from WMO code table 4677 (observers) or 4680 (instruments)."""
    tables = np.full((2, 101), np.nan)
    tables[0, [20, 21, 24, 25, *range(50, 68), 80, 81, 82, 91, 92]] = 0
    tables[0, [23, 68, 69, 83, 84]] = 0.5
    tables[0, [22, 26, *range(70, 80), 85, 86, 87, 88]] = 1
    tables[1, [22, 23, 25, 43, 44, 47, 48, *range(50, 67), 81, 82, 83, 84]] = 0
    tables[1, [67, 68]] = 0.5
    tables[1, [24, 45, 46, *range(70, 79), 85, 86, 87]] = 1
    return np.asarray(
        tables[np.asarray(automatic, dtype=int), np.where((code >= 0) & (code < 100), code, 100).astype(int)]
    )


def snow_share(temperature_c: Array, *reported: Array) -> Array:
    """The first report that names the kind of precipitation; failing that, snow at or below 0 °C."""
    share = np.where(np.isnan(temperature_c), np.nan, temperature_c <= 0)
    for named in reversed(reported):
        share = np.where(np.isnan(named), share, named)
    return share


def visibility_class_km(code: Array) -> Array:
    """The lower edge of each class of WMO code table 4377; nan for the codes that it leaves unused."""
    edges = np.full(101, np.nan)
    edges[:51] = np.arange(51) / 10
    edges[56:81] = np.arange(6, 31)
    edges[81:90] = [35, 40, 45, 50, 55, 60, 65, 70, 70]
    edges[90:100] = [0, 0.05, 0.2, 0.5, 1, 2, 4, 10, 20, 50]
    return np.asarray(edges[np.where((code >= 0) & (code < 100) & (code % 1 == 0), code, 100).astype(int)])


def celsius(fahrenheit: Array) -> Array:
    return np.asarray((fahrenheit - 32) / 1.8)
