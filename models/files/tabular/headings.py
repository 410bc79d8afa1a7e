"""Column names, however they are spelt, and the units in them."""

import re
import unicodedata
from functools import lru_cache

_SPELLINGS = {
    "km": "km kms kilometre kilometres kilometer kilometers",
    "m": "m metre metres meter meters",
    "dam": "dam decametre decametres decameter decameters",
    "mi": "mi sm mile miles statutemiles",
    "nmi": "nmi nauticalmiles",
    "ft": "ft foot feet",
    "mm": "mm millimetre millimetres millimeter millimeters",
    "cm": "cm",
    "in": "in inch inches",
    "mm_h": "mmh mmhr mmhour mmperh mmperhr mmperhour mmh1 mmhr1 mmph mmu mmuur mmstd",
    "in_h": "inh inhr inhour inperhour inchh inchhr inchesh incheshr incheshour inchesperhour inph",
    "mm_min": "mmmin",
    "deg": "deg degree degrees",
    "pct": "pct percent percentage",
    "oktas": "okta oktas octa octas eighths",
    "tenths": "tenths",
    "fraction": "fraction",
    "c": "c degc celsius degreesc",
    "f": "f degf fahrenheit degreesf",
    "k": "k kelvin",
    "utc": "utc gmt",
}
UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_LOGGER_NOTES = re.compile(r" ?\((?:LGR S/N|#\d).*|, GMT ?[-+]\d\d?:\d\d")
"""What a HOBO logger adds to a heading."""
_BRACKETS = re.compile(r"(.+?)[(\[]([^()\[\]]*)[)\]]\s*")


@lru_cache(maxsize=4096)
def _simplified(heading: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", heading).casefold()))


def simplified(heading: str) -> str:
    """A column name without case, accents, spaces or punctuation: `Range (km)` and `range_km` are the same."""
    return (_simplified if len(heading) <= 200 else _simplified.__wrapped__)(heading)


def unit_named(text: str) -> str | None:
    return {"%": "pct", "°": "deg", "1/8": "oktas"}.get(text.strip("()[] ")) or UNITS.get(simplified(text))


@lru_cache(maxsize=4096)
def name_and_unit(heading: str) -> tuple[str, str]:
    """`Rain rate [mm/hr]` gives `rainrate` and `mm_h`. An unknown unit in brackets is kept, and none gives ""."""
    heading = _LOGGER_NOTES.sub("", heading[:200].replace("（", "(").replace("）", ")")) or heading[:200]
    if bracketed := _BRACKETS.fullmatch(heading):
        name, unit = bracketed.groups()
        return simplified(name), unit_named(unit.removeprefix("in ")) or simplified(unit)
    words = re.findall(r"[^\W_]+|%|°", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))
    for first in range(max(1, len(words) - 3), len(words)):
        if unit := unit_named("".join(words[first:])):
            name = words[: first - 1] if first > 1 and words[first - 1].lower() == "in" else words[:first]
            return simplified("".join(name)), unit
    return simplified(heading), ""


def canonical(heading: str) -> str:
    """The simplified name with its unit in the usual spelling."""
    return simplified("".join(name_and_unit(heading)))
