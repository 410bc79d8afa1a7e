"""Checks on lists of numbers that form the columns of one table."""

from collections.abc import Sequence
from itertools import pairwise

from ...errors import InputError


def check_same_length(cure: str, **columns: Sequence[float]) -> None:
    (first, given), (second, other) = columns.items()
    if len(given) != len(other):
        raise InputError(f"{first} has {len(given)} values and {second} has {len(other)}. {cure}")


def check_rising(cure: str, **columns: Sequence[float]) -> None:
    check_same_length(cure, **columns)
    for key, values in columns.items():
        for position, (before, after) in enumerate(pairwise(values), start=2):
            if after <= before * (1 + 1e-9):
                raise InputError(f"{key} must rise, but value {position} is {after:g} after {before:g}. Reorder it.")


def check_percentiles(exceedance_pct: Sequence[float], key: str, levels: Sequence[float], noun: str) -> None:
    """The levels, named `key`, must never fall as the percentages do."""
    check_same_length(f"Give one {noun} for each percentage.", exceedance_pct=exceedance_pct, **{key: levels})
    for (common, light), (rare, heavy) in pairwise(sorted(zip(exceedance_pct, levels, strict=True), reverse=True)):
        if rare == common:
            raise InputError(f"exceedance_pct has {rare:g} twice. Give each percentage once.")
        if heavy < light:
            raise InputError(
                f"{key} must rise as exceedance_pct falls, but it is {light:g} at {common:g} % and {heavy:g} at "
                f"{rare:g} %. Check the order of the two lists."
            )
