"""Single changes that make sites more available. They are screened by the hops' worth, and then each is run in full."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError
from ...files.equipment.catalogue import bundled
from ...numerics import MINUTES_PER_YEAR, Array
from ..path.ranking import clearing_masts
from ..tables.planning.equipment import dishes_m, radio_tables
from ..tables.planning.network import HopRow, RadioRow
from .hops import Link
from .result import NetworkResult
from .scenario import NetworkScenario

MOST_RANKED = 12
_MOST_HOPS, _MOST_PAIRS, _MOST_RADIOS = 12, 60, 4
_LEAST_SAVING = 0.01
"""Of the mean outage. Less is within the scatter of the sampling."""


@dataclass(frozen=True)
class Change:
    kind: str
    words: str
    """A clause for a sentence."""
    label: str
    changes: Mapping[str, Any]
    sites: tuple[int, int]
    cures: float
    """A guess, for screening only: the share of its hop's worth that it gains."""


@dataclass(frozen=True)
class Ranked:
    change: Change
    saved_min: float
    """A year, off the mean outage."""
    worst_site_pct: float
    sites_meeting_target: int


def candidates(result: NetworkResult, worths: Array) -> list[Change]:
    """Between the pairs of sites that have any worth, the most promising first."""
    by_hop = worths[tuple(result.graph.ends.T)]
    hops = [hop for hop in np.argsort(-by_hop, kind="stable")[:_MOST_HOPS].tolist() if by_hop[hop] > 0]
    found = [change for hop in hops for change in _upgrades(result, hop)]
    found += filter(None, (_new_hop(result, a, b) for a, b in _pairs(result, worths)))
    return sorted((change for change in found if change.cures > 0), key=lambda c: -c.cures * worths[c.sites])


def ranking(result: NetworkResult) -> Iterator[Ranked | None]:
    """A step for each change that is run, the best two of each kind among them; None if it saves nothing."""
    before_pct, found = result.weights @ result.site_outage_pct, candidates(result, result.worths(result.weights))
    turns = [sum(other.kind == change.kind for other in found[:place]) for place, change in enumerate(found)]
    for _, change in sorted(zip(turns, found, strict=True), key=lambda pair: pair[0] > 1)[:MOST_RANKED]:
        after = result.with_changes(change.changes)
        saved_pct = float(before_pct - result.weights @ after.site_outage_pct)
        worst_pct = 100 - float(after.site_outage_pct.max())
        ranked = Ranked(change, saved_pct / 100 * MINUTES_PER_YEAR, worst_pct, after.sites_meeting_target)
        yield ranked if saved_pct > _LEAST_SAVING * before_pct / max(1, len(result.links) / 20) else None


def best_first(steps: Iterable[Ranked | None]) -> list[Ranked]:
    return sorted(filter(None, steps), key=lambda ranked: -ranked.saved_min)


def _outage_pct(result: NetworkResult, row: HopRow, scenario: NetworkScenario | None = None) -> float:
    return Link.of(scenario or result.scenario, result.ground, row).outage.total_pct


def _upgrades(result: NetworkResult, hop: int) -> Iterator[Change]:
    link, key = result.links[hop], f"hops.{hop + 1}"
    row, path, before_pct = link.row, link.path, link.outage.total_pct
    if not path or not before_pct:
        return

    def change(kind: str, words: str, label: str, values: Mapping[str, Any], **others: Any) -> Change:
        changes = {f"{key}.{name}": value for name, value in values.items()} | others
        scenario = result.scenario.with_changes(others) if others else None
        after_pct = _outage_pct(result, row.model_copy(update=values), scenario)
        return Change(kind, words, label, changes, result.graph.hops[hop], 1 - after_pct / before_pct)

    if not link.clear and (ways := clearing_masts(path)):
        heights = {f"height_{end[4]}_m": height_m for end, height_m in ways[0].items()}
        where, height = " and ".join(getattr(row, name[7]) for name in heights), f"{max(heights.values()):g} m"
        yield change("Taller mast", f"raise {row.title} to {height} at {where}", f"{where} at {height}", heights)
    if radio := path.scenario.radio:
        for size_m in dishes_m(radio.frequency_ghz, max(radio.gains_dbi) + 0.5)[:2]:
            words = f"use dishes of {size_m:g} m on {row.title}"
            yield change("Larger dishes", words, f"{size_m:g} m dishes on {row.title}", {"dish_m": size_m})
    else:
        words, label = f"back up {row.title} with ", f"Radio beside {row.title}"
        backups = [
            change("Back-up radio", words + spare.name, label, {"radio": spare.name}, **added)
            for spare, added in _backhaul_radios(result.scenario)
        ]
        yield from sorted(backups, key=lambda backup: -backup.cures)[:1]


def _backhaul_radios(scenario: NetworkScenario) -> list[tuple[RadioRow, dict[str, Any]]]:
    """The project's, or else generic ones; each with the change that adds it to the project."""
    on_hops = {radio.name for hop in scenario.hops if (radio := scenario.radio_of(hop))}
    for_access = {site.access for site in scenario.sites} - on_hops
    own = sorted((radio for radio in scenario.radios if radio.name not in for_access), key=lambda r: r.frequency_ghz)
    if own:
        return [(radio, {}) for radio in own[:_MOST_RADIOS]]
    generic = (RadioRow.of(**radio_tables(product)) for product in bundled().radios.values() if product.generic)
    return [(r, {"radios": (*scenario.radios, r)}) for r in generic if r.name not in scenario.radio_named]


def _pairs(result: NetworkResult, worths: Array) -> list[tuple[int, int]]:
    """No further apart than twice the longest hop, or than a site's third-nearest neighbour."""
    apart_km = np.abs(result.site_places[:, None] - result.site_places)
    longest_km = apart_km[tuple(result.graph.ends.T)].max(initial=0)
    near = apart_km <= np.maximum(2 * longest_km, np.sort(apart_km)[:, :4].max(axis=1, initial=0))
    a, b = np.nonzero(np.triu((near | near.T) & (worths > 0)))
    order = np.argsort(-worths[a, b] / (1 + apart_km[a, b] / max(longest_km, 1)), kind="stable")[:_MOST_PAIRS]
    return list(zip(a[order].tolist(), b[order].tolist(), strict=True))


def _new_hop(result: NetworkResult, a: int, b: int) -> Change | None:
    """With the radio that is down least, between sites that see each other. Beside a hop, it must be another radio."""
    s, found = result.scenario, []
    beside = [s.hops[hop] for hop, ends in enumerate(result.graph.hops) if set(ends) == {a, b}]
    if any(hop.laser and not hop.radio for hop in beside):
        return None
    for radio, added in _backhaul_radios(s):
        if any(s.radio_of(hop) == radio for hop in beside):
            continue
        row = HopRow(a=s.sites[a].name, b=s.sites[b].name, radio=radio.name)
        with suppress(InputError):
            link = Link.of(s.with_changes(added) if added else s, result.ground, row)
            if link.path and link.clear and (link.path.ground or not result.ground.known):
                found.append((link.outage.total_pct, row, added))
    if not found:
        return None
    own_pct, row, added = min(found, key=lambda option: option[0])
    gap_pct = float(result.site_outage_pct[[a, b]].max())
    cures, changes = (1 - own_pct / 100) * gap_pct / (gap_pct + own_pct), {"hops": (*s.hops, row), **added}
    if beside:
        words = f"back up {beside[0].title} with {row.radio}"
        return Change("Back-up radio", words, f"Radio beside {beside[0].title}", changes, (a, b), cures)
    unchecked = "" if result.ground.known else ", if they see each other"
    words = f"add a hop {row.title} ({row.radio}){unchecked}"
    return Change("One more hop", words, f"Add {row.title}", changes, (a, b), cures)
