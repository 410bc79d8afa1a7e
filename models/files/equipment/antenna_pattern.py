"""Antenna patterns from MSI/Planet files and from tables of angle and gain."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...errors import AmbiguousFile, InputError, quoted
from ...link.antennas import Pattern, wrapped_deg
from ...numerics import Array
from ..tabular.source import DataFile
from ..tabular.table import read_table

MOST_POINTS = 3601
DEEPEST_DB = 200.0
_ANGLE = ("angle_deg", "angle", "off_axis_deg", "theta", "theta_deg", "azimuth", "azimuth_deg", "angles_deg")
_GAIN = ("gain_db", "gain", "gain_dbi", "gain_dbd", "co_polar", "co_polar_db", "copol", "relative_gain_db", "gains_db")
_LOSS = ("loss_db", "loss", "attenuation", "attenuation_db")
_CROSS = ("cross_gain_db", "cross_polar", "cross_polar_db", "cross_gain_dbi", "cross", "xpol", "cross_gains_db")
_SEPARATORS = r'[\s;"]+'
_HORIZONTAL = re.compile(r'[\s"]*HORIZONTAL(?:[\s,;"]+(\d+)(?:[.,]0*)?)?[\s,;"]*', re.IGNORECASE)


@dataclass(frozen=True)
class PatternFile:
    format: str
    rows: int
    pattern: Pattern
    """Below its peak, with angles as the file gives them."""
    facts: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def read_pattern(files: Sequence[DataFile], options: Mapping[str, str]) -> PatternFile:
    if len(files) != 1:
        raise InputError(f"{len(files)} files were given, and an antenna has one pattern. Choose one file.")
    lines = _lines(files[0], options)
    start = _horizontal_line(lines)
    if start is not None:
        return _read_planet(files[0].name, lines, start)
    return _read_bare(files[0].name, lines) or _read_csv(files[0], options)


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any] | None:
    """For `fadeline inspect`; None if this is not an antenna pattern."""
    if len(files) != 1 or not _is_pattern(files[0], options):
        return None
    read = read_pattern(files, options)
    return {
        "kind": "antenna pattern",
        "format": read.format,
        "rows": read.rows,
        "peak_deg": peak_deg(read.pattern),
        "beamwidth_deg": beamwidth_deg(read.pattern),
        "lowest_gain_db": min(read.pattern.gains_db),
        "cross_polar": read.pattern.cross_gains_db is not None,
        "warnings": read.warnings,
    }


def _is_pattern(file: DataFile, options: Mapping[str, str]) -> bool:
    try:
        if _horizontal_line(_lines(file, options)) is not None:
            return True
        table = read_table(file, _ANGLE, options)
    except AmbiguousFile:
        raise
    except InputError:
        return False
    return bool(table.find(*_GAIN, *_LOSS)) and not table.find("x_km", "latitude", "latitude_deg", "lat", "time")


def _lines(file: DataFile, options: Mapping[str, str]) -> list[str]:
    """More than any pattern has, and no more."""
    return file.text(options).split("\n", 10 * MOST_POINTS)[: 10 * MOST_POINTS]


def _horizontal_line(lines: Sequence[str]) -> int | None:
    return next((number for number, line in enumerate(lines[:1000]) if _HORIZONTAL.fullmatch(line[:200])), None)


def _pair(line: str) -> tuple[float, float] | None:
    cells = re.split(_SEPARATORS, line.strip(' \t;,"').replace("−", "-"))
    cells = cells[0].split(",") if len(cells) == 1 else [cell.strip(",").replace(",", ".") for cell in cells]
    try:
        angle, loss = (float(cell) for cell in cells if cell)
    except ValueError:
        return None
    return (angle, loss) if np.isfinite([angle, loss]).all() else None


def _read_planet(name: str, lines: Sequence[str], start: int) -> PatternFile:
    heading = _HORIZONTAL.fullmatch(lines[start][:200])
    promised = int(heading[1] or 360) if heading else 360
    rows: list[tuple[int, float, float]] = []
    for number, line in enumerate(lines[start + 1 :], start=start + 2):
        if not line.strip(' \t,;"'):
            continue
        if line.lstrip(' \t"').upper().startswith("VERTICAL") or len(rows) == promised:
            break
        if (pair := _pair(line)) is None:
            raise InputError(
                f"{name}, line {number}: {quoted(line.strip())} is not an angle and a loss. "
                "Write two numbers on each line of the HORIZONTAL table, or download the file again."
            )
        rows.append((number, *pair))
    if len(rows) < max(promised, 1):
        raise InputError(
            f"{name}, line {rows[-1][0] if rows else start + 1}: the HORIZONTAL table stops after {len(rows)} of its "
            f"{promised} rows. The file is cut short; download it again."
        )
    numbers, angles, losses = np.array(rows).T
    facts, warnings = _header(lines[:start]), []
    if losses.min() < -1 and losses.max() <= 0:
        losses = -losses
        warnings.append("The table is negative, so it was read as gain, although this format should hold loss.")
    pattern = _pattern(name, numbers.astype(int), angles, -losses, None)
    stated = _pair(f"0 {facts.pop('H_WIDTH', '')}")
    if stated and not 0.5 < stated[1] / beamwidth_deg(pattern) < 2:
        warnings.append(
            f"The header gives a beamwidth of {stated[1]:g}°, but the table's is {beamwidth_deg(pattern):g}°. "
            "The table is used."
        )
    return PatternFile("MSI/Planet", len(rows), pattern, facts, warnings)


def _header(lines: Sequence[str]) -> dict[str, str]:
    labels = {"NAME": "Name", "MAKE": "Maker", "FREQUENCY": "Frequency (MHz)", "GAIN": "Gain", "H_WIDTH": "H_WIDTH"}
    words = (re.split(r"[\s,;]+", line.strip(' \t,;"'), maxsplit=1) for line in lines)
    return {labels[pair[0].upper()]: pair[1][:100] for pair in words if len(pair) == 2 and pair[0].upper() in labels}


def _read_bare(name: str, lines: Sequence[str]) -> PatternFile | None:
    """Two columns with no header; None if the file has anything else in it."""
    rows = []
    for number, line in enumerate(lines, start=1):
        if line.strip():
            if (pair := _pair(line)) is None:
                return None
            rows.append((number, *pair))
    if not rows:
        return None
    numbers, angles, gains = np.array(rows).T
    warning = "The file has no header, so its columns were read as the angle in degrees and the gain in dB."
    return PatternFile(
        "table of angle and gain", len(rows), _pattern(name, numbers.astype(int), angles, gains, None), {}, [warning]
    )


def _read_csv(file: DataFile, options: Mapping[str, str]) -> PatternFile:
    table = read_table(file, (*_ANGLE, *_GAIN, *_LOSS), options)
    loss = None if table.find(*_GAIN) else table.find(*_LOSS)
    headings = [table.require(*_ANGLE), loss or table.require(*_GAIN)]
    if (crossed := table.find(*_CROSS)) and not np.isnan(table.numbers(crossed)).all():
        headings.append(crossed)
    columns = [table.numbers(heading) for heading in headings]
    for heading, column in zip(headings, columns, strict=True):
        if np.isnan(column).any():
            raise table.error(int(np.isnan(column).argmax()), f"{heading} is missing. Fill it in, or remove the row.")
    angles, gains, *cross = columns
    sign = -1 if loss else 1
    pattern = _pattern(file.name, table.lines, angles, sign * gains, sign * cross[0] if cross else None)
    return PatternFile("table of angle and gain", len(table), pattern)


def _pattern(name: str, lines: Array, angles: Array, gains: Array, cross: Array | None) -> Pattern:
    if not 2 <= len(angles) <= MOST_POINTS:
        raise InputError(f"{name} has {len(angles)} rows of angle and gain. Give from 2 to {MOST_POINTS}.")
    if (beyond := np.abs(angles) > 360).any():
        row = beyond.argmax()
        raise InputError(f"{name}, line {lines[row]}: {angles[row]:g}° is more than a turn. Use −360° to 360°.")
    order = np.argsort(angles, kind="stable")
    if (twice := (np.diff(angles[order]) == 0) & (np.diff(gains[order]) != 0)).any():
        row = order[twice.argmax() + 1]
        raise InputError(f"{name}, line {lines[row]}: {angles[row]:g}° has two different gains. Keep one of them.")
    symmetric = angles.min() == 0 and angles.max() == 180
    if not symmetric:
        around = np.sort(angles % 360)
        if np.diff(around, append=around[0] + 360).max() > 90:
            raise InputError(
                f"{name}, line {lines[-1]}: the angles, {angles.min():g}° to {angles.max():g}°, leave a gap of over "
                "90°, so the file may be cut short. Give a whole turn, or 0° to 180° for a symmetric pattern."
            )
    knots = np.unique(angles if symmetric else np.round([-180, 180, *wrapped_deg(angles)], 6))

    def cut(values: Array) -> tuple[float, ...]:
        read = np.interp(knots, angles[order], values[order], period=None if symmetric else 360)
        return tuple(np.clip(np.round(read - gains.max(), 3) + 0.0, -DEEPEST_DB, 0).tolist())

    return Pattern(tuple((knots + 0.0).tolist()), cut(gains), None if cross is None else cut(cross))


def peak_deg(pattern: Pattern) -> float:
    """The angle of the highest gain; of equals, the nearest to 0°."""
    return max(zip(pattern.gains_db, pattern.angles_deg, strict=True), key=lambda point: (point[0], -abs(point[1])))[1]


def aimed(pattern: Pattern) -> Pattern:
    """The pattern turned so that its peak is at 0°, as a terminal is aimed."""
    if not (turn_deg := peak_deg(pattern)):
        return pattern
    angles = np.array(pattern.angles_deg)
    angles = np.concatenate([-angles, angles]) if pattern.symmetric else angles
    knots = np.unique(np.round([-180, 180, *wrapped_deg(angles - turn_deg)], 6)) + 0.0
    before = wrapped_deg(knots + turn_deg)
    cross = None if pattern.cross_gains_db is None else tuple(pattern.cross_gain_db(before, 0).round(3).tolist())
    return Pattern(tuple(knots.tolist()), tuple(pattern.gain_db(before).round(3).tolist()), cross)


def beamwidth_deg(pattern: Pattern) -> float:
    """The full width of the main lobe at half power."""
    angles = np.linspace(0, 180, 1801)
    below = [pattern.gain_db(wrapped_deg(peak_deg(pattern) + side * angles)) < -3 for side in (1, -1)]
    return round(sum(float(angles[side.argmax()]) - 0.05 if side.any() else 180.0 for side in below), 1)
