"""What a ground network's result means, in a planner's words, and the changes that were found to help."""

import math
from collections.abc import Iterator
from typing import Any

from ...schema import Verdict
from ...schema.advice import adjusted, tried
from ...schema.verdict import Remedy
from ...systems.networks.site_selection import Planner, Rule
from ...wording import against_target, availability, counted, duration, exact, some_of, with_unit
from ..tables.ground.sites import Candidate
from ..uplink.advice import PLAUSIBLE_POWER_DBM
from .more_sites import additions
from .result import GroundNetworkResult

SPARE_MARGIN_DB = 10
"""More than an optical satellite link can usually set aside for cloud."""


def _rounded_down(percent: float) -> float:
    """To two digits of its shortfall, so that a miss never reads as the target."""
    scale = 10.0 ** max(1, 1 - math.floor(math.log10(max(100 - percent, 1e-7))))
    return math.floor(percent * scale) / scale


def verdict(result: GroundNetworkResult) -> Verdict:
    target_pct, size, offered = result.scenario.target.availability_pct, len(result.chosen), len(result.candidates)
    target, off = f"{exact(target_pct)} %", len(result.scenario.switched_off)
    network = f"{size} of the {offered} sites" if size < offered else counted(size, "site")
    if result.required > 1:
        network += f", {result.required} active and {result.spare_count} spare"
    aside = f" ({off} switched off)" * bool(off)
    if result.meets_target:
        finding = f"Meets {target} with {network}{aside}: up {availability(result.availability_pct)} of the time"
        if result.feeder and result.scenario.backup:
            finding += f", {result.to_text('optical_availability_pct')} on the lasers"
        return Verdict.offering("good", f"{finding}.{_worst_month(result)}", [_fewer(result)], otherwise=_next(result))
    if result.within_target(result.outage_probability):
        recorded = against_target(result.record_availability_pct or 0, target_pct)
        finding = f"The model reaches {target} with {network}{aside}, but the record itself gives {recorded}."
        return Verdict.offering("marginal", finding, _cures(result), otherwise="Trust the record.")
    if result.within_target(result.planner.outage(result.planner.everything)):
        finding = f"Misses {target} with {network}{aside}: up {result.to_text('availability_pct')} of the time."
    else:
        most = against_target(result.all_sites_availability_pct, target_pct)
        together = f"all {offered} together give" if offered > 1 else "the one candidate gives"
        finding = f"No network of these sites{aside} reaches {target}: {together} {most}.{_cause(result)}"
    return Verdict.offering("bad", finding, _cures(result), otherwise=_no_cure(result))


def _no_cure(result: GroundNetworkResult) -> str:
    if _fading_dominates(result):
        return "Design the terminal on the satellite uplink's page, and carry it here."
    return "No choice among these sites is seen to be enough."


def _worst_month(result: GroundNetworkResult) -> str:
    worst_pct, target_pct = result.worst_month_availability_pct, result.scenario.target.availability_pct
    if worst_pct is None or worst_pct >= target_pct:
        return ""
    return f" {result.worst_month} falls to {against_target(worst_pct, target_pct)}."


def _next(result: GroundNetworkResult) -> str:
    if result.candidates.record is None:
        return "Confirm it with a cloud record of these sites."
    return f"The longest outage to cloud in the record lasts {duration(result.longest_outage_h or 0)}."


def _cause(result: GroundNetworkResult) -> str:
    if _fading_dominates(result):
        return f" The lasers fade too often: cloud alone would allow {result.to_text('cloud_availability_pct')}."
    independent = result.independent_outage(result.planner.everything)
    if not result.within_target(independent):
        return ""
    return f" Their cloud is correlated: if independent they would give {availability(100 - 100 * independent)}."


def _fewest_sites(result: GroundNetworkResult) -> Remedy | None:
    """The fewest sites, by the scenario's own method or else greedily."""
    method = result.rule.method if result.rule.method in ("optimal", "greedy") else "greedy"
    count = result.planner.fewest_sites(Rule(method), result.allowed_outage)
    if not count or (count == len(result.chosen) and result.rule.method != "all"):
        return None
    changes: dict[str, Any] = {"selection.method": method, "selection.count": count}
    chosen = f"{counted(count, 'site')}{', chosen greedily' * (method != result.rule.method)}"
    return tried(result, f"build {chosen}", f"Build {counted(count, 'site')}", changes)


def _fewer(result: GroundNetworkResult) -> Remedy | None:
    """Beside a radio, the spares buy time at the lasers' rate, which the target does not see."""
    if result.sites_needed is not None or not result.spare_count or result.site_radio_outage_pct is not None:
        return None
    if not (remedy := _fewest_sites(result)) or remedy.changes["selection.count"] >= len(result.chosen):
        return None
    return Remedy(f"it would be enough to {remedy.words}", remedy.label, remedy.scenario, remedy.changes)


def _cures(result: GroundNetworkResult) -> Iterator[Remedy | None]:
    scenario = result.scenario
    if result.rule.method not in ("all", "optimal") and scenario.selection.count:
        yield tried(result, "choose the best possible set", "Best possible set", {"selection.method": "optimal"})
    if result.within_target(result.outage_probability):
        yield tried(result, "choose the sites on the record itself", "As recorded", {"cloud.model": "series"})
    elif len(result.chosen) < len(result.candidates):
        yield _fewest_sites(result)
    if off := scenario.switched_off:
        yield tried(
            result, f"switch {some_of(off, 2)} back on", "All sites on", {"network.use": (), "network.skip": ()}
        )
    yield from _stronger_links(result)
    if not result.within_target(result.planner.outage(result.planner.everything)):
        yield next(filter(None, (_adding(result, sites) for sites in additions(result))), None)
    yield next(filter(None, _with_fewer_active(result)), None)
    given = exact(_rounded_down(min(result.availability_pct, result.record_availability_pct or 100)))
    if not _fading_dominates(result):
        yield tried(result, f"settle for {given} %", f"Target {given} %", {"target.availability_pct": float(given)})


def _with_fewer_active(result: GroundNetworkResult) -> Iterator[Remedy | None]:
    """The most first. A search for the best set is spent only on a number with which the greedy one comes near."""
    size = result.scenario.selection.count or len(result.candidates)
    for active in range(result.required - 1, 0, -1):
        quick = Planner(result.planner.sky, active)
        if quick.estimate(quick.greedy(min(size, len(result.candidates)), False)) < 1.3 * result.allowed_outage:
            changes = {"network.required_sites": active}
            yield tried(result, f"do with {active} active", f"Active sites {active}", changes)


def _fading_dominates(result: GroundNetworkResult) -> bool:
    if not result.feeder or result.scenario.backup:
        return False
    return result.outage_probability > 1.5 * result.outage_with(None)


def _stronger_links(result: GroundNetworkResult) -> Iterator[Remedy | None]:
    scenario = result.scenario
    if not (result.feeder and scenario.satellite):
        return
    if backup := scenario.backup:
        if backup.sites:
            yield tried(result, "give every site a radio", "A radio at every site", {"backup.sites": ()})
        yield adjusted(
            result, "backup.margin_db", max(30, backup.margin_db),
            lambda more: f"raise the radio margin to {with_unit(more.scenario.get('backup.margin_db'), 'dB')}",
        )  # fmt: skip
        return
    key, now_dbm = "transmitter.power_dbm", scenario.transmitter.power_dbm
    most_dbm = PLAUSIBLE_POWER_DBM[scenario.satellite.direction]
    if now_dbm >= most_dbm or result.feeder.turbulence_outage.max() < result.allowed_outage / 100:
        return
    yield (alone := adjusted(result, key, most_dbm, _more_power))
    if not alone and _fading_dominates(result):
        short_db = -min(laser.budget.margin_db for laser in result.feeder.lasers)
        stronger = result.with_changes({key: min(math.ceil(now_dbm + max(short_db, 1)), most_dbm)})
        for also in filter(None, _cures(stronger)):
            power_dbm = also.scenario.get(key)
            if key not in also.changes:
                words, label = f"{_more_power(stronger)} and {also.words}", f"{also.label}, {power_dbm:g} dBm"
                yield Remedy(words, label, also.scenario, {key: power_dbm, **also.changes})


def _more_power(result: GroundNetworkResult) -> str:
    return f"raise the power to {with_unit(result.scenario.transmitter.power_dbm, 'dBm')}"


def _adding(result: GroundNetworkResult, sites: list[Candidate]) -> Remedy | None:
    scenario, names = result.scenario, [site.name for site in sites]
    changes = scenario.with_sites([*result.candidates.offered, *sites])
    changes |= {"selection.method": "all", "selection.count": None}
    label = f"Add {names[0] if len(names) == 1 else counted(len(names), 'site')}"
    return tried(
        result,
        f"add {some_of(names, 3)}{' to all of them' * (len(result.chosen) < len(result.candidates))}",
        label,
        changes,
    )


def sounding_in_words(result: GroundNetworkResult) -> str:
    loss_db = result.cloud_attenuation_db or 0
    if not result.cloud_types:
        return "The sounding has no cloud: its humidity stays below the critical value at every height."
    cost = f"This cloud costs {with_unit(loss_db, 'dB')}"
    if loss_db <= SPARE_MARGIN_DB:
        return f"{cost}, which is thin enough for a generous margin to cover."
    return f"{cost}. No practical margin covers that: the site is blocked, and only another site helps."
