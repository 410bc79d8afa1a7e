"""Targets that several studies share."""

from collections.abc import Callable
from typing import Any

from ...schema import quantity

NINES = (50, 80, 90, 95, 97, 98, 99, 99.5, 99.7, 99.8, 99.9, 99.95, 99.97, 99.99, 99.995, 99.999, 99.9999)


def availability_target(default: float, span: tuple[float, float] = (50, 99.9999)) -> Any:
    stops = [stop for stop in NINES if span[0] <= stop <= span[1]]
    return quantity(
        default, "Target availability", stops=stops, limits=(1, 99.999999), help="The share of the year to be up."
    )


def fast_fade_probability(when: Callable[[Any], bool] | None = None) -> Any:
    return quantity(
        1e-3, "Fast-fade probability", span=(1e-9, 0.1), limits=(1e-15, 0.5), log=True, when=when,
        help="How often sway or averaged scintillation may exceed its allowance. It is not taken off the availability.",
    )  # fmt: skip
