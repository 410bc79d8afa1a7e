"""Which equipment suits a path: every product of a catalogue run on it, the best first."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from ...files.equipment.catalogue import Catalogue
from ...link.equipment import LaserProduct, RadioProduct
from ...numerics import lazy
from ..tables.planning.equipment import lacking, laser_tables, radio_tables
from .result import PathResult, needed_m

TALLEST_M = 150.0
"""A taller mast is not proposed."""
_MOST_PAIRED = 3


def clearing_masts(result: PathResult) -> list[dict[str, float]]:
    """Changes of one mast or both that meet the clearance rules, the one that adds the fewest metres first."""
    now = {"end_a.height_m": result.line.height_a_m, "end_b.height_m": result.line.height_b_m}
    ways = [{"end_a.height_m": result.least_height_a_m}, {"end_b.height_m": result.least_height_b_m}]
    if result.least_equal_height_m >= max(now.values()):
        ways.append(dict.fromkeys(now, result.least_equal_height_m))
    ways = [{key: needed_m(height_m) for key, height_m in way.items()} for way in ways]
    added = [sum(way[key] - now[key] for key in way) for way in ways]
    ranked = sorted(zip(added, range(len(ways)), ways, strict=True))
    return [way for _, _, way in ranked if max(way.values()) <= max(TALLEST_M, *now.values())]


@dataclass(frozen=True, eq=False)
class Candidate:
    products: tuple[RadioProduct | LaserProduct, ...]
    changes: Mapping[str, Any]
    """They put it on the path in place of the present equipment, with taller masts if it needs them."""
    result: PathResult

    @property
    def name(self) -> str:
        return " + ".join(product.name for product in self.products)

    @property
    def assumed(self) -> str:
        """The figures that are the user's, as the data sheet lacks them."""
        radio, words = self.result.scenario.radio, []
        for product in self.products:
            if isinstance(product, RadioProduct) and radio:
                words += [f"{radio.power_dbm:g} dBm"] * ("power_dbm" in product.missing)
                words += [f"{radio.dish_a_m or 0:g} m dishes"] * ("gain_dbi" in product.missing)
            elif product.missing:
                words.append(lacking(product))
        return ", ".join(words)

    @property
    def sourced(self) -> bool:
        """Whether its sources give every figure but the dish, which is the planner's to choose."""
        return all(set(product.missing) <= {"gain_dbi"} for product in self.products)

    @property
    def raises_masts(self) -> bool:
        return any(key.endswith("height_m") for key in self.changes)

    @lazy
    def rate_at_target_gbps(self) -> float:
        """The highest that is carried for the target's share of the year; 0 if none is."""
        return self.result.hop.rate_held_gbps(self.result.allowed_pct)

    @property
    def merit(self) -> tuple[float, ...]:
        result = self.result
        if not result.meets_target:
            return 0, -result.outage.total_pct, result.hop.throughput_gbps
        mean_gbps = float(f"{result.hop.throughput_gbps:.2g}")
        return 1, self.sourced, self.rate_at_target_gbps, mean_gbps, -len(self.products), -result.outage.total_pct


def candidate(result: PathResult, *products: RadioProduct | LaserProduct) -> Candidate:
    s = result.scenario
    changes: dict[str, Any] = {"radio": None, "modes": None, "laser": None}
    for product in products:
        changes |= (
            radio_tables(product, s.radio) if isinstance(product, RadioProduct) else laser_tables(product, s.laser)
        )
    fitted = result.with_changes(changes)
    if not fitted.hop.clear and (ways := clearing_masts(fitted)):
        changes |= ways[0]
        fitted = result.with_changes(changes)
    return Candidate(products, changes, fitted)


def _candidates(result: PathResult, sets: list[tuple[RadioProduct | LaserProduct, ...]]) -> Iterator[Candidate]:
    for products in sets:
        with suppress(InputError):  # Its data sheet gives no usable mode.
            yield candidate(result, *products)


def ranked(result: PathResult, catalogue: Catalogue) -> list[Candidate]:
    """Each product alone, and the best radio behind each of the best lasers that it makes faster.

    Those that meet the target come first, by the rate that they hold for its share of the year; but one whose power
    had to be assumed stands behind those whose power is known.
    """
    radios, lasers = (
        sorted(_candidates(result, [(product,) for product in products.values()]), key=lambda c: c.merit, reverse=True)
        for products in (catalogue.radios, catalogue.lasers)
    )
    pairs = []
    if radios and (best := radios[0]).result.hop.throughput_gbps > 0:
        useful = [laser for laser in lasers if laser.result.hop.throughput_gbps > 0.5 * best.result.hop.throughput_gbps]
        pairs = [candidate(result, *laser.products, *best.products) for laser in useful[:_MOST_PAIRED]]
    return sorted([*radios, *lasers, *pairs], key=lambda found: found.merit, reverse=True)
