"""Antenna patterns from makers' files and from tables of angle and gain."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...errors import AmbiguousFile, InputError
from ...link.antennas import Pattern, wrapped_deg
from ...numerics import Array
from ..tabular.source import DataFile, chosen
from ..tabular.table import read_table
from .pattern_formats import Cut, azimuth_cuts, pair

MOST_POINTS = 3601
DEEPEST_DB = 200.0
_ANGLE = ("angle_deg", "angle", "off_axis_deg", "theta", "theta_deg", "azimuth", "azimuth_deg", "angles_deg")
_GAIN = ("gain_db", "gain", "gain_dbi", "gain_dbd", "co_polar", "co_polar_db", "copol", "relative_gain_db", "gains_db")
_LOSS = ("loss_db", "loss", "attenuation", "attenuation_db")
_CROSS = ("cross_gain_db", "cross_polar", "cross_polar_db", "cross_gain_dbi", "cross", "xpol", "cross_gains_db")
_MOST_LINES = 100_000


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
    if not (cuts := azimuth_cuts(files[0].name, _lines(files[0], options))):
        return _read_csv(files[0], options)
    choices = {str(number): _title(cut) for number, cut in enumerate(cuts, start=1)}
    if (answer := "1" if len(cuts) == 1 else chosen(options, "pattern", choices)) is None:
        raise AmbiguousFile(f"{files[0].name} holds {len(cuts)} patterns. Which is yours?", "pattern", choices)
    return _from_cut(files[0].name, cuts[int(answer) - 1])


def recognises(files: Sequence[DataFile], options: Mapping[str, str]) -> bool:
    if len(files) != 1:
        return False
    if cuts := azimuth_cuts(files[0].name, _lines(files[0], options)):
        return not cuts[0].warnings or all(abs(angle) <= 360 for _, angle, _ in cuts[0].rows)
    table = read_table(files[0], _ANGLE, options)
    return bool(table.find(*_GAIN, *_LOSS)) and not table.find("x_km", "latitude", "latitude_deg", "lat", "time")


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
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


def _lines(file: DataFile, options: Mapping[str, str]) -> list[str]:
    """More than any pattern has, and no more."""
    return file.text(options).split("\n", _MOST_LINES)[:_MOST_LINES]


def _title(cut: Cut) -> str:
    facts = (cut.facts.get(label) for label in ("Name", "Frequency (MHz)", "Polarisation"))
    return ", ".join(filter(None, facts)) or f"from line {cut.rows[0][0]}"


def _from_cut(name: str, cut: Cut) -> PatternFile:
    numbers, angles, gains = np.array(cut.rows).T
    cross: Array | None = None
    if cut.cross_rows:  # An envelope's two curves have their corners at different angles.
        _, cross_angles, cross_gains = np.array(sorted(cut.cross_rows, key=lambda row: row[1])).T
        added = np.setdiff1d(cross_angles, angles)
        order = np.argsort(angles)
        gains = np.r_[gains, np.interp(added, angles[order], gains[order])]
        numbers, angles = np.r_[numbers, np.full(len(added), numbers[-1])], np.r_[angles, added]
        cross = np.asarray(np.interp(angles, cross_angles, cross_gains))
    pattern = _pattern(name, numbers.astype(int), angles, gains, cross)
    stated = pair(f"0 {cut.facts.pop('width', '')}")
    if stated and not 0.5 * beamwidth_deg(pattern) < stated[1] < 2 * beamwidth_deg(pattern):
        cut.warnings.append(
            f"The header gives a beamwidth of {stated[1]:g}°, but the table's is {beamwidth_deg(pattern):g}°. "
            "The table is used."
        )
    return PatternFile(cut.format, len(cut.rows), pattern, cut.facts, cut.warnings)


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
