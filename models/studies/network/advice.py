"""What a network's result means, and what to know before trusting it."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from ...schema import Remedy, Verdict
from ...schema.advice import tried
from ...systems.cells.coverage.line_of_sight import Town
from ...wording import against_target, at_rate, availability, counted, exact, some_of
from ..lmds_coverage.scenario import Buildings
from ..path.result import availability_text
from ..tables.target import NINES
from .changes import candidates
from .result import SMALL_HOPS, NetworkResult

_MOST_RUNS = 2
_GREATEST_ERROR = 0.05


def verdict(result: NetworkResult) -> Verdict:
    s = result.scenario
    if not s.sites:
        return Verdict("neutral", "There are no sites yet.", "Add them by name, type them in, or load a file.")
    if not any(result.graph.uplinks):
        return Verdict("bad", "No site is an uplink, so none has a route.", "Mark the one that reaches the outside.")
    target = f"{exact(s.target.availability_pct)} %{at_rate(s.target.rate_gbps)}"
    if result.stranded:
        finding = f"{some_of(result.stranded)} {'has' if len(result.stranded) == 1 else 'have'} no route to an uplink."
        return Verdict.offering("bad", finding, _cures(result), otherwise="Add hops, or see What to change.")
    up = availability_text(100 - float(result.site_outage_pct.max()))
    if missing := int(result.missing.sum()):
        if up == availability(s.target.availability_pct):
            up = against_target(100 - float(result.site_outage_pct.max()), s.target.availability_pct)
        which = f"{result.worst_site} misses {target}: up {up}"
        if missing > 1:
            which = f"{missing} of {len(s.sites)} sites miss {target}: {result.worst_site} is up {up}"
        nothing = "No single change that was tried cures it: see What to change."
        return Verdict.offering("bad", f"{which}{_common_cause(result)}.", _cures(result), otherwise=nothing)
    finding = f"Every site meets {target}" + f": the worst, {result.worst_site}, is up {up}" * bool(s.hops) + "."
    doubts = list(_doubts(result))
    return Verdict("marginal" if doubts else "good", finding, " ".join(doubts[:2]) or _customers(result))


def _common_cause(result: NetworkResult) -> str:
    ratios = result.missing * result.site_outage_pct / np.maximum(result.independent_site_outage_pct, 1e-12)
    name = result.scenario.sites[ratios.argmax()].name
    return f". The same weather takes every route to {'it' if name == result.worst_site else name}" * bool(
        ratios.max() > 10
    )


def _customers(result: NetworkResult) -> str:
    if not (listed := len(result.scenario.customers)):
        return ""
    unseen = any(service.in_sight is None and not service.problem for service in result.services)
    return f"{result.customers_served} of {counted(listed, 'customer')} can be served{', if in sight' * unseen}."


def _doubts(result: NetworkResult) -> Iterator[str]:
    if result.overloaded_hops:
        yield f"But the load is more than {some_of(result.overloaded_hops, 2)} can carry."
    if blocked := [link.row.title for link in result.links if not link.clear]:
        yield f"There is too little clearance on {some_of(blocked, 2)}."
    if any(link.path and not link.path.ground for link in result.links):
        yield "Load the terrain to check sight."
    if short := result.customers_served - result.customers_meeting_target:
        yield f"Of the {result.customers_served} customers served, {short} miss their target end to end."


def _cures(result: NetworkResult) -> Iterator[Remedy | None]:
    """Only a change that would do if its hop were never down is run."""
    if len(result.links) <= SMALL_HOPS:
        excess_pct = np.maximum(result.site_outage_pct - result.allowed_pct, 0)
        worths = result.worths(result.missing.astype(float))
        for site in {int(excess_pct.argmax()), int(np.flatnonzero(result.missing)[-1])}:
            worths = worths * (result.worths(np.eye(len(excess_pct))[site]) >= 0.97 * excess_pct[site])
        enough = [c for c in candidates(result, worths) if c.cures * worths[c.sites] >= 0.7 * excess_pct.sum()]
        of_each_kind = {change.kind: change for change in reversed(enough)}
        for change in sorted(of_each_kind.values(), key=enough.index)[:_MOST_RUNS]:
            yield tried(result, change.words, change.label, change.changes)
        worst_pct = 100 - float(result.site_outage_pct.max())
        if lower := max((nines for nines in NINES if 99 <= nines <= worst_pct), default=None):
            words = f"promise {exact(lower)} %"
            yield tried(result, words, f"Target {exact(lower)} %", {"target.availability_pct": lower})


def warnings(result: NetworkResult) -> Iterator[str]:
    s = result.scenario
    if result.stranded:
        yield f"No route to an uplink, and so down all year: {some_of(result.stranded, 10)}."
    if bare := [hop.title for hop in s.hops if hop.unequipped]:
        yield f"No equipment is named for {some_of(bare)}, so the first radio is used: {s.radios[0].name}."
    yield from _about_the_hops(result)
    if result.overloaded_hops:
        yield f"The load is more than the top rate of {some_of(result.overloaded_hops, 10)}."
    pairs = {frozenset((hop.a, hop.b)) for hop in s.hops}
    if astray := [f"{row.a} - {row.b}" for row in s.obstacles if frozenset((row.a, row.b)) not in pairs]:
        yield f"Obstacles are not used where there is no hop: {some_of(list(dict.fromkeys(astray)))}."
    if s.weather.correlation == "independent":
        yield "Hops are taken as independent, which can make a ring look hundreds of times better than it is."
    errors = np.array([result.under(law).errors for law in result.laws])[result.worst_law, np.arange(len(s.sites))]
    if rough := [site.name for site, error in zip(s.sites, errors, strict=True) if error > _GREATEST_ERROR]:
        yield f"The sampling is only good to {math.ceil(100 * errors.max())} % at {some_of(rough)}."
    yield from _about_the_customers(result)


def _about_the_hops(result: NetworkResult) -> Iterator[str]:
    """Each path's own warnings, once for all the hops that share them."""
    told: dict[str, list[str]] = {}
    for link in result.links:
        if not link.path:
            continue
        if not link.clear:
            what = "The clearance rules are broken" if link.path.line_of_sight else "The terrain blocks the path"
            told.setdefault(f"{what}. What that costs is in the figures.", []).append(link.row.title)
        for warning in link.path.find_warnings():
            if warning.startswith("The sun enters"):
                warning = "The sun enters a laser's receiver on some days. Plan a link gives the dates."
            if "multipath" not in warning or link.outage.other_pct > 0.01 * link.outage.total_pct:
                told.setdefault(warning, []).append(link.row.title)
    for warning, titles in list(told.items())[:8]:
        hops = list(dict.fromkeys(titles))
        yield f"{'Every hop' if len(hops) == len(result.links) > 2 else some_of(hops, 3)}: {warning}"
    if len(told) > 8:
        yield f"There are {len(told) - 8} more warnings on single hops. Open a hop in Plan a link to see its own."


def _about_the_customers(result: NetworkResult) -> Iterator[str]:
    s = result.scenario
    unseen = [pair for pair in zip(s.customers, result.services, strict=True) if pair[1].in_sight is None]
    if unseen := [(customer, service) for customer, service in unseen if not service.problem]:
        suburb, masts = Buildings(), {site.name: site.height_m for site in s.sites}
        town = Town(suburb.built_fraction, suburb.density_per_km2, suburb.height_m)
        chances = [town.probability(v.distance_km or 0, masts[v.tower], customer.height_m) for customer, v in unseen]
        yield (
            f"No terrain is known for {len(unseen)} of the {result.customers_served} customers served, so they count "
            f"as in sight. In a suburb, ITU-R P.1410 expects {sum(chances):.0f} of them to see their tower."
        )
    if twice := [name for name, count in Counter(row.name for row in s.customers if row.name).items() if count > 1]:
        yield f"More than one customer is named {some_of(twice)}."
