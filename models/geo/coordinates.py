"""Latitudes and longitudes as people write them: decimal, or degrees, minutes and seconds, with hemisphere letters."""

import re
from typing import Literal

from ..errors import InputError, quoted

Axis = Literal["latitude", "longitude"]

_HEMISPHERES = {"latitude": "NS", "longitude": "EW"}
_EXAMPLES = {"latitude": "34.26 or 34°15'36\"N", "longitude": "-118.505 or 118°30'18\"W"}
_MARKS = str.maketrans(
    {"−": "-", "–": "-", "º": "°", "˚": "°", "′": "'", "’": "'", "´": "'", "″": '"', "”": '"', ",": "."}
)
_NUMBER = r"(\d{1,3}(?:\.\d*)?)"
_SEXAGESIMAL = re.compile(
    rf"{_NUMBER}(?:(?: ?(?:°|DEG|D|:|-) ?| )(?:{_NUMBER}(?:(?: ?['M:-] ?| )(?:{_NUMBER} ?(?:\"|'')?)?)?)?)?", re.ASCII
)
_PACKED = {
    "latitude": re.compile(r"(\d\d)(\d\d(?:\.\d+)?)(\d\d(?:\.\d+)?)?", re.ASCII),
    "longitude": re.compile(r"(\d{3})(\d\d(?:\.\d+)?)(\d\d(?:\.\d+)?)?", re.ASCII),
}
"""As in aviation: 341536N, 1183018W."""


def axis_of(key: str) -> Axis | None:
    """The axis of an input with this name, if it is a coordinate."""
    return "latitude" if key.endswith("latitude_deg") else "longitude" if key.endswith("longitude_deg") else None


def parse_degrees(text: str, axis: Axis) -> float:
    """North and east are positive. The range is for the caller to check."""
    unread = InputError(f"{quoted(text)} is not a {axis}. Write it like {_EXAMPLES[axis]}.")
    tidy = " ".join(text[:81].translate(_MARKS).split())
    if re.fullmatch(r"[-+]?\d(\.\d*)?[eE][-+]\d\d?", tidy, re.ASCII):
        return float(tidy)
    tidy = re.sub(r"(?<=m)( ?[\d.]+) ?s", r'\1"', tidy).upper()  # In 34d15m36s, the s is not south.
    tidy = re.sub(r"(?<=[NSEW])(?:ORTH|OUTH|AST|EST)", "", tidy)
    parts = re.fullmatch(r"([NSEW]?) ?([-+]?) ?(.*?) ?([NSEW]?)", tidy)
    if not parts or len(text) > 80 or tidy.endswith("-") or len(letter := parts[1] + parts[4]) > 1:
        raise unread
    if letter not in _HEMISPHERES[axis]:
        raise InputError(f"{quoted(text)} is not a {axis}: it has {letter}. Check that the two are not swapped.")
    if not (found := (letter and _PACKED[axis].fullmatch(parts[3])) or _SEXAGESIMAL.fullmatch(parts[3])):
        raise unread
    numbers = [float(number) for number in found.groups() if number]
    if any(number % 1 for number in numbers[:-1]):
        raise unread
    if any(number >= 60 for number in numbers[1:]):
        raise InputError(f"{quoted(text)} has minutes or seconds of 60 or more. Write it like {_EXAMPLES[axis]}.")
    if parts[2] + letter in ("-N", "-E", "+S", "+W"):
        raise InputError(f"{quoted(text)} has a sign that contradicts its {letter}. Keep one of the two.")
    degrees = numbers[0] if len(numbers) == 1 else round(sum(n / 60**place for place, n in enumerate(numbers)), 10)
    return -degrees if parts[2] == "-" or letter in ("S", "W") else degrees


def parse_position(text: str) -> tuple[float, float]:
    """A latitude and a longitude in one text, in that order unless their letters say otherwise."""
    tidy = text[:170].strip(" ()[]")
    gaps = (r"\s*[;/]\s*", r",\s+", ",", r"(?<=[NSEW])\s*(?=\d)", r"\s+(?=[NSEW]\s*\d)", r"\s+")
    for halves in (re.split(gap, tidy) for gap in gaps):
        if len(halves) == 2:
            first, second = halves[::-1] if re.search("[EW]", halves[0]) else halves
            return parse_degrees(first, "latitude"), parse_degrees(second, "longitude")
    raise InputError(f"{quoted(text)} is not a latitude and a longitude. Write them like 34.26, -118.505.")
