"""Antenna patterns, typed in or read from a file."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ....errors import InputError
from ....files.equipment.antenna_pattern import (
    DEEPEST_DB,
    MOST_POINTS,
    PatternFile,
    aimed,
    beamwidth_deg,
    peak_deg,
    read_pattern,
)
from ....files.tabular.source import DataFile
from ....link.antennas import TERMINAL_MASKS, Pattern
from ....numerics import lazy
from ....schema import Reading, Table, Upload, choice, numbers

PATTERN_HELP = (
    "An MSI/Planet (`.msi`, `.pln`), NSMA (`.adf`) or Radio Mobile (`.ant`) file, "
    "or a table with the columns `angle_deg`, `gain_db` and optionally "
    "`cross_gain_db`, over a whole turn or from 0° to 180°."
)


def pattern_reading(read: PatternFile, pattern: Pattern, **more: Any) -> Reading:
    """The keys of a table that holds a pattern, with what the file said."""
    values = {"angles_deg": pattern.angles_deg, "gains_db": pattern.gains_db, **more}
    facts = {"Format": read.format, **read.facts, "Half-power width": f"{beamwidth_deg(pattern):g}°"}
    turn_deg = peak_deg(read.pattern) - peak_deg(pattern)
    turned = [f"The peak was at {turn_deg:g}°. The pattern is turned to aim it at the site."] * (abs(turn_deg) > 1)
    return Reading(values, facts, [*read.warnings, *turned])


def _read_terminal_pattern(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    read = read_pattern(files, options)
    pattern = aimed(read.pattern)
    return pattern_reading(read, pattern, antenna="custom", cross_gains_db=pattern.cross_gains_db)


def check_pattern(angles_deg: Sequence[float], **cuts: Sequence[float] | None) -> None:
    for key, gains_db in cuts.items():
        if gains_db is not None and len(gains_db) != len(angles_deg):
            counts = f"{len(angles_deg)} values and {key} has {len(gains_db)}"
            raise InputError(f"angles_deg has {counts}. Give one gain for each angle.")
    for position, (before, after) in enumerate(pairwise(angles_deg), start=2):
        if after <= before:
            raise InputError(f"angles_deg must rise, but value {position} is {after:g} after {before:g}. Reorder it.")
    if angles_deg[0] not in (0, -180) or angles_deg[-1] != 180:
        raise InputError(
            f"angles_deg runs from {angles_deg[0]:g} to {angles_deg[-1]:g}. Run it from 0 to 180 for a symmetric "
            "pattern, or from -180 to 180."
        )


def _has_own_pattern(terminal: Any) -> bool:
    return bool(terminal.antenna == "custom")


PATTERN_LENGTH = (2, 2 * MOST_POINTS + 2)


class TerminalAntenna(Table):
    upload = Upload("Terminal antenna pattern", PATTERN_HELP, _read_terminal_pattern)

    antenna: str = choice(
        "narrow", "Terminal antenna",
        {"narrow": "Narrow, ETSI-like", "wide": "Wide, ETSI-like", "custom": "My own pattern"},
        help="The narrow mask is for 24-30 GHz and the wide one for 40.5-43.5 GHz. Real dishes are better than either.",
    )  # fmt: skip
    angles_deg: tuple[float, ...] = numbers(
        (0, 1, 5, 10, 20, 50, 100, 180), "Off axis", limits=(-180, 180), length=PATTERN_LENGTH, column=True,
        help="Rising from 0 to 180, or from −180 to 180 for a lopsided pattern.", when=_has_own_pattern,
    )  # fmt: skip
    gains_db: tuple[float, ...] = numbers(
        (0, 0, -20, -26, -32, -38, -50, -50), "Gain", limits=(-DEEPEST_DB, 0), length=PATTERN_LENGTH, column=True,
        help="Below that on boresight, so 0 at 0°.", when=_has_own_pattern,
    )  # fmt: skip
    cross_gains_db: tuple[float, ...] | None = numbers(
        None, "Cross-polar gains", limits=(-DEEPEST_DB, 0), length=PATTERN_LENGTH, when=_has_own_pattern,
        help="One for each angle. If given, they replace the cross-polar discrimination.",
    )  # fmt: skip

    def check(self) -> None:
        check_pattern(self.angles_deg, gains_db=self.gains_db, cross_gains_db=self.cross_gains_db)
        if (ahead_db := float(np.interp(0, self.angles_deg, self.gains_db))) < 0:
            raise InputError(f"gains_db is {ahead_db:g} at 0°. Gains count from boresight, so make it 0 there.")

    @lazy
    def pattern(self) -> Pattern:
        return TERMINAL_MASKS.get(self.antenna) or Pattern(self.angles_deg, self.gains_db, self.cross_gains_db)
