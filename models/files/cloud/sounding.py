"""Radiosonde ascents: University of Wyoming listings, IGRA 2 station files, and plain tables."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import dropwhile, takewhile
from typing import Any

import numpy as np

from ...errors import AmbiguousFile, InputError, quoted
from ...numerics import Array
from ...propagation.cloud.profile import humidity_from_dew_point_pct
from ..tabular.budget import spend
from ..tabular.headings import name_and_unit
from ..tabular.source import DataFile, chosen
from ..tabular.table import TextTable, read_table, simplified

MOST_LEVELS = 2000
MOST_OFFERED = 400
LIMITS = {"height": (-500, 50_000), "pressure": (0.1, 1100), "temperature": (-120, 60), "humidity": (0, 110)}

_IGRA = re.compile(r"^#(\w{11}) (\d{4}) (\d\d) (\d\d) (\d\d) .*$", re.MULTILINE)
_WYOMING = re.compile(r"^.*PRES +HGHT +TEMP .*$", re.MULTILINE)
_WYOMING_TITLE = re.compile(r"([^<>\n]{0,80}Observations at[^<>\n]{0,40})")
_NAMES = {
    "height": ("height", "hght", "geopotential height", "altitude", "alt"),
    "pressure": ("pressure", "pres", "press"),
    "temperature": ("temperature", "temp"),
    "humidity": ("humidity", "relative humidity", "relh", "rh"),
    "dew point": ("dew point", "dew point temperature", "dwpt"),
}
_KNOWN = [f"{name}{unit}" for names in _NAMES.values() for name in names for unit in ("", " m", " hpa", " c", " pct")]
_CELSIUS = {"": (1, 0), "c": (1, 0), "k": (1, -273.15), "f": (5 / 9, -160 / 9)}
_UNITS: dict[str, Mapping[str, tuple[float, float]]] = {
    "height": {"": (1, 0), "m": (1, 0), "gpm": (1, 0), "km": (1000, 0), "ft": (0.3048, 0)},
    "pressure": {"": (1, 0), "hpa": (1, 0), "mb": (1, 0), "mbar": (1, 0), "kpa": (10, 0), "pa": (0.01, 0)},
    "temperature": _CELSIUS,
    "humidity": {"": (1, 0), "pct": (1, 0), "fraction": (100, 0)},
    "dew point": _CELSIUS,
}
"""The scale and offset that turn each unit into ours."""
_AS_DOWNLOADED = "The columns must keep their places, so save the listing as it was downloaded."


@dataclass(frozen=True)
class Sounding:
    """The levels that have all four values, from the ground up."""

    format: str
    name: str
    rows: int
    height_m: Array
    pressure_hpa: Array
    temperature_c: Array
    humidity_pct: Array
    warnings: list[str]


def read_sounding(files: Sequence[DataFile], options: Mapping[str, str]) -> Sounding:
    """One ascent. Of several in a file, the user picks one."""
    if len(files) != 1:
        raise InputError(f"{len(files)} files were given, and one sounding is studied at a time. Load just one.")
    file, text = files[0], files[0].text(options).replace("\xa0", " ")
    for kind, marker, title, levels in _LISTINGS:
        if ascents := _ascents(text, marker, title):
            name = _pick(file.name, ascents, options)
            start, end = ascents[name]
            spend(text.count("\n", start, end), "lines")
            lines = list(enumerate(text[start:end].split("\n"), start=text.count("\n", 0, start) + 1))
            return _checked(file.name, kind, name, levels(file.name, lines))
    table = read_table(file, _KNOWN, options)
    return _checked(file.name, "plain table", file.name, _table_levels(table))


def recognises(files: Sequence[DataFile], options: Mapping[str, str]) -> bool:
    if len(files) != 1:
        return False
    if _titles(files[0], options):
        return True
    table = read_table(files[0], _KNOWN, options)
    return all(_heading(table, quantity) for quantity in ("height", "pressure", "temperature"))


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    """Of several ascents, the first unless one is named."""
    ascents = _titles(files[0], options)
    seen = read_sounding(files, {"ascent": ascents[0], **options} if ascents else options)
    several = [f"The file has {len(ascents)} ascents. Pick one with the option ascent."] * (len(ascents) > 1)
    return {
        "kind": "sounding",
        "format": seen.format,
        "ascent": seen.name,
        "ascents": max(len(ascents), 1),
        "rows": seen.rows,
        "rows_used": len(seen.height_m),
        "top_m": float(seen.height_m[-1]),
        "warnings": seen.warnings + ([] if "ascent" in options else several),
    }


def _titles(file: DataFile, options: Mapping[str, str]) -> list[str]:
    text = file.text(options).replace("\xa0", " ")
    return [name for _, marker, title, _ in _LISTINGS for name in _ascents(text, marker, title)]


def _ascents(
    text: str, marker: re.Pattern[str], title: Callable[[str, re.Match[str]], str]
) -> dict[str, tuple[int, int]]:
    """Where each ascent's text starts and ends, by its title."""
    marks, found = list(marker.finditer(text)), dict[str, tuple[int, int]]()
    for number, mark in enumerate(marks, start=1):
        name = title(text, mark) or f"ascent {number}"
        end = marks[number].start() if number < len(marks) else len(text)
        found[f"{name} ({number})" if name in found else name] = (mark.start(), end)
    return found


def _pick(file: str, ascents: Mapping[str, object], options: Mapping[str, str]) -> str:
    if len(ascents) == 1:
        return next(iter(ascents))
    if (answer := chosen(options, "ascent", ascents)) is None:
        offered = list(ascents)[-MOST_OFFERED:]
        latest = f" The last {MOST_OFFERED} are offered." if len(ascents) > MOST_OFFERED else ""
        question = f"{file} has {len(ascents):,} ascents. Which should be used?{latest}"
        raise AmbiguousFile(question, "ascent", {name: name for name in offered})
    return answer


def _field(file: str, number: int, cell: str) -> float:
    try:
        value = float(cell) if cell.strip() else math.nan
    except ValueError:
        value = math.inf
    if math.isinf(value):
        raise InputError(f"{file}, line {number}: {quoted(cell.strip())} is not a number. {_AS_DOWNLOADED}")
    return math.nan if value in (-9999, -8888) else value


def _wyoming_title(text: str, header: re.Match[str]) -> str:
    titles = _WYOMING_TITLE.findall(text[max(header.start() - 400, 0) : header.start()])
    return " ".join(titles[-1].split()) if titles else ""


def _wyoming_levels(file: str, lines: Sequence[tuple[int, str]]) -> Array:
    """Each value ends under the end of its heading, and is blank when missing."""
    ends = {word[0]: word.end() for word in re.finditer(r"[A-Z]{4}", lines[0][1])}
    below_units = dropwhile(lambda line: not re.search(r"\d", line[1]), lines[1:])
    body = takewhile(lambda line: not re.search(r"[A-Za-z]{4}", line[1]), below_units)
    rows = []
    for number, line in body:
        if re.search(r"\d", line):
            if any(value.end() not in ends.values() for value in list(re.finditer(r"\S+", line))[:4]):
                raise InputError(f"{file}, line {number}: the values are not under their headings. {_AS_DOWNLOADED}")
            keys = ("HGHT", "PRES", "TEMP", "RELH", "DWPT")
            cells = (line[max(ends[key] - 7, 0) : ends[key]] if key in ends else "" for key in keys)
            rows.append([number, *(_field(file, number, cell) for cell in cells)])
    return np.array(rows).reshape(-1, 6)


def _igra_levels(file: str, lines: Sequence[tuple[int, str]]) -> Array:
    rows = []
    for number, line in lines[1:]:
        if line.strip():
            spans = ((16, 21), (9, 15), (22, 27), (28, 33), (34, 39))
            height, pressure, tenths_c, tenths_pct, depression = (_field(file, number, line[a:b]) for a, b in spans)
            rows.append([number, height, pressure / 100, tenths_c / 10, tenths_pct / 10, (tenths_c - depression) / 10])
    return np.array(rows).reshape(-1, 6)


_LISTINGS: list[tuple[str, re.Pattern[str], Callable[[str, re.Match[str]], str], Callable[[str, Any], Array]]] = [
    ("IGRA 2", _IGRA, lambda _, mark: "{} {}-{}-{} {}Z".format(*mark.groups()), _igra_levels),
    ("University of Wyoming", _WYOMING, _wyoming_title, _wyoming_levels),
]


def _heading(table: TextTable, quantity: str) -> tuple[str, str] | None:
    """The heading of a quantity, and its unit."""
    spellings = {simplified(name) for name in _NAMES[quantity]}
    for heading in table.headings:
        name, unit = name_and_unit(heading)
        if name in spellings:
            return heading, unit
        if units := [unit for unit in _UNITS[quantity] if unit and name.removesuffix(unit) in spellings]:
            return heading, units[0]
    return None


def _table_levels(table: TextTable) -> Array:
    columns = [table.lines.astype(float)]
    for quantity, units in _UNITS.items():
        if (found := _heading(table, quantity)) is None:
            if quantity not in ("humidity", "dew point"):
                table.require(quantity)
            columns.append(np.full(len(table), np.nan))
            continue
        heading, unit = found
        if unit not in units:
            usable = ", ".join(filter(None, units))
            raise InputError(f"{table.name}: the unit of {quoted(heading)} is not known. Use one of: {usable}.")
        values = table.numbers(heading)
        columns.append(np.where(values <= -999, np.nan, values) * units[unit][0] + units[unit][1])
    return np.column_stack(columns)


def _checked(file: str, kind: str, name: str, levels: Array) -> Sounding:
    """`levels` has a row for each: line, height, pressure, temperature, humidity and dew point."""
    line, height, pressure, temperature, humidity, dew_point = levels[np.argsort(-levels[:, 2], kind="stable")].T
    with np.errstate(all="ignore"):
        humidity = np.where(np.isnan(humidity), humidity_from_dew_point_pct(temperature, dew_point), humidity)
    for (quantity, (low, high)), values in zip(LIMITS.items(), (height, pressure, temperature, humidity), strict=True):
        if (wrong := (values < low) | (values > high)).any():
            raise InputError(
                f"{file}, line {line[wrong][0]:.0f}: a {quantity} of {values[wrong][0]:g} is not possible. "
                "Use m, hPa, °C and %, or name the unit in the heading."
            )
    if (placed := ~np.isnan(height + pressure)).any():
        between = np.interp(-np.log(pressure), -np.log(pressure[placed]), height[placed], left=np.nan, right=np.nan)
        height = np.where(placed, height, between)
    whole = np.column_stack([height, pressure, temperature, humidity]).round(2)
    whole = whole[~np.isnan(whole).any(axis=1)]
    kept = whole[np.diff(np.maximum.accumulate(whole[:, 0]), prepend=-np.inf) > 0]
    if len(kept) < 2:
        raise InputError(
            f"{file} has fewer than two levels with a height, pressure, temperature and humidity, so it cannot "
            "show cloud. Use an ascent that has all four."
        )
    warnings = []
    measured_m = levels[~np.isnan(levels[:, 1] + levels[:, 3]), 1]
    if len(measured_m) and kept[0, 0] > measured_m.min() + 1:
        warnings.append(f"The lowest level is incomplete, so the one at {kept[0, 0]:g} m is taken as the ground.")
    if sinking := int((np.diff(whole[:, 0]) < -50).sum()):
        warnings.append(f"The height falls with the pressure at {sinking} levels, which were left out. Check the file.")
    if kept[:, 3].max() <= 1.1:
        warnings.append("The humidity is never above 1.1 %. If it is a fraction, head its column humidity_fraction.")
    if len(kept) > MOST_LEVELS:
        warnings.append(f"The {len(kept):,} levels were thinned to {MOST_LEVELS:,}.")
        kept = kept[np.linspace(0, len(kept) - 1, MOST_LEVELS).round().astype(int)]
    return Sounding(kind, name[:200], len(levels), kept[:, 0], kept[:, 1], kept[:, 2], kept[:, 3], warnings)
