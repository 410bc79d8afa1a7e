"""What a path's result means, in a planner's words, and the changes that were found to cure it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ...files.equipment.catalogue import bundled
from ...schema import Remedy, Verdict
from ...schema.advice import adjusted, tried
from ...systems.path.hop import NEVER_UP
from ...wording import against_target, at_rate, bit_rate, distance, exact, with_unit
from ..tables.planning.equipment import dishes_m, radio_tables
from .ranking import TALLEST_M, candidate, clearing_masts
from .result import RAREST_PCT, PathResult, availability_text, metres_text, needed_m

_MORE_POWER_DB = 10


def verdict(result: PathResult) -> Verdict:
    if not result.hop.clear:
        return _obstructed(result)
    if not result.equipped:
        if not result.ground:
            return Verdict("marginal", "In sight over level ground, but no terrain was read.", "Load the terrain.")
        finding = f"In sight, with {metres_text(result.worst_clearance_m)} to spare {_where(result)}."
        return Verdict("good", finding, "Choose a radio or a laser to see its availability.")
    target = f"{exact(result.scenario.target.availability_pct)} %{at_rate(result.scenario.target.rate_gbps)}"
    if not result.available_enough:
        start = f"Clear, but misses {target}" if result.ground else f"Misses {target} even if nothing is in the way"
        nothing = "No simple change meets it. Split the path in two hops, or see the tab Which equipment?"
        return Verdict.offering("bad", f"{start}: {_shortfall(result)}.", _cures(result), otherwise=nothing)
    up_pct = result.outage.availability_pct
    up = f"up {availability_text(up_pct)}" + ", by extrapolation" * (result.allowed_pct < 0.999 * RAREST_PCT)
    if not result.ground:
        return Verdict(
            "marginal", f"Meets {target} if nothing is in the way: {up}.", "Load the terrain to check sight."
        )
    if doubt := _doubt(result):
        return Verdict("marginal", f"Meets {target} on a clear path: {up}.", doubt)
    return Verdict.offering("good", f"Meets {target} on a clear path: {up}.", [_lower_masts(result)], lead="you could ")


def _where(result: PathResult, along_km: float | None = None) -> str:
    along_km = result.worst_clearance_km if along_km is None else along_km
    for obstacle in result.line.profile.obstacles:
        if obstacle.name and obstacle.edges_km[0] - 1e-6 <= along_km <= obstacle.edges_km[1] + 1e-6:
            return f"at {obstacle.name[:40]}, {distance(along_km)} from A"
    return f"{distance(along_km)} from A"


def _doubt(result: PathResult) -> str:
    """Why a pass is not a safe one."""
    hop, rate_gbps = result.hop, result.scenario.target.rate_gbps
    if hop.laser_outage(rate_gbps) != NEVER_UP and hop.radio_outage(rate_gbps).total_pct > result.allowed_pct:
        if result.weather.guessed:
            return "No weather station is near, so the laser's fog is a guess: use a local record."
        if (
            result.weather.bounds
            and hop.in_weather(result.weather.bounds[1]).outage(rate_gbps).total_pct > result.allowed_pct
        ):
            return "It would miss at the foggy end of what the nearby stations allow."
    if hop.lasers and not hop.laser_works:
        return "The radio does it alone: the laser fails even in clear air."
    return "Its clearance is less than the tiles can tell, so survey the path." * bool(hop.line.doubts(hop.k_factor))


def _shortfall(result: PathResult) -> str:
    hop, outage, rate_gbps = result.hop, result.outage, result.scenario.target.rate_gbps
    if rate_gbps and rate_gbps > hop.rates_gbps[-1] * (1 + 1e-9):
        return f"the equipment carries {bit_rate(hop.rates_gbps[-1])} at most"
    if outage == NEVER_UP:
        return "the signal is too weak even in clear air"
    causes = {"rain": outage.rain_pct, "fog and rain": outage.fog_pct, "multipath": outage.other_pct}
    up = against_target(outage.availability_pct, result.scenario.target.availability_pct)
    return f"up {up}, mostly lost to {max(causes, key=causes.__getitem__)}"


def _obstruction(result: PathResult) -> str:
    hop, line = result.hop, result.line
    if not hop.in_sight:
        return f"Blocked {_where(result)}, by {max(0.1, -result.worst_clearance_m):.1f} m."
    rule = min(hop.rules_for(result.distance_km), key=line.spare_m)
    spare_m = (line.ray_m - rule.lowest_ray_m(line.profile))[1:-1]
    where = _where(result, float(line.profile.distance_km[1 + spare_m.argmin()]))
    if hop.lasers and rule == hop.lasers.rule:
        what = "the laser's beam"
    else:
        what = "the Fresnel zone" + f" at k = {rule.k_factor:.2f}" * (rule.k_factor != hop.radio_k_factor)
    return f"In sight, but {what} lacks {needed_m(-spare_m.min()):g} m of room {where}."


def _mast_words(changes: Mapping[str, float]) -> tuple[str, str]:
    """For the sentence, and for the button."""
    height, ends = f"{next(iter(changes.values())):g} m", [key[4].upper() for key in changes]
    if len(ends) == 2:
        return f"both masts to {height}", f"Both masts {height}"
    return f"{ends[0]} to {height}", f"Mast at {ends[0]} {height}"


def _obstructed(result: PathResult) -> Verdict:
    finding, ways = _obstruction(result), clearing_masts(result)
    if not ways:
        return Verdict("bad", finding, f"No mast up to {TALLEST_M:g} m clears it: look for a relay on the tab Blocked?")
    cleared, (words, label) = result.with_changes(ways[0]), _mast_words(ways[0])
    if cleared.meets_target:
        remedies = (tried(result, *_mast_words(way), way) for way in ways)
        offer = Verdict.offering("bad", finding, remedies, lead="raise ")
        if not result.equipped:
            return offer
        up = availability_text(cleared.outage.availability_pct)
        return replace(offer, advice=f"{offer.advice} It is then up {up}{at_rate(result.scenario.target.rate_gbps)}.")
    both = (
        Remedy(cure.words, f"{label}, {cure.label}", cure.scenario, {**ways[0], **cure.changes})
        for cure in _cures(cleared)
    )
    then = f"Raising {words} clears it, but it still misses the target: {_shortfall(cleared)}."
    return Verdict.offering("bad", finding, both, lead=f"raise {words}, and ", otherwise=then)


def _lower_masts(result: PathResult) -> Remedy | None:
    """Not to the very limit, since tiles miss trees and buildings: by whole metres, with five in hand."""
    height_m = float(int(result.least_equal_height_m) + 6)
    if result.line.profile.obstacles or height_m > min(result.line.height_a_m, result.line.height_b_m) - 3:
        return None
    changes = dict.fromkeys(("end_a.height_m", "end_b.height_m"), height_m)
    words, label = _mast_words(changes)
    return tried(result, f"lower {words}, if no tree or building stands higher than the profile", label, changes)


def _cures(result: PathResult) -> Iterator[Remedy]:
    """For a clear path that is not available enough. Other equipment is tried only if the present one has no cure."""
    found = False
    for remedy in filter(None, _adjustments(result)):
        found = True
        yield remedy
    if not found:
        yield from filter(None, _other_equipment(result))


def _adjustments(result: PathResult) -> Iterator[Remedy | None]:
    """A named product is never given more power than its data sheet states."""
    s, hop = result.scenario, result.hop
    if s.radio and hop.radio and hop.radio.mode_for(s.target.rate_gbps) is not None:
        yield _larger_dishes(result)
        if s.radio.polarisation != "vertical":
            yield tried(
                result, "use vertical polarisation", "Vertical polarisation", {"radio.polarisation": "vertical"}
            )
        if not s.radio.name:
            yield _more_power(result, "radio")
    if s.laser and not s.laser.name and hop.laser_carries(s.target.rate_gbps):
        yield _more_power(result, "laser")
    if s.laser and not s.radio:
        yield _back_up(result)
    for rate in reversed([rate for rate in hop.rates_gbps if rate < (s.target.rate_gbps or 0)]):
        if hop.outage(rate).total_pct <= result.allowed_pct:
            yield tried(
                result, f"commit to {bit_rate(rate)}", f"Commit to {bit_rate(rate)}", {"target.rate_gbps": rate}
            )
            break


def _more_power(result: PathResult, branch: str) -> Remedy | None:
    key = f"{branch}.power_dbm"

    def words(changed: PathResult) -> str:
        return f"raise the {branch}'s power to {with_unit(changed.scenario.get(key), 'dBm')}"

    return adjusted(result, key, result.scenario.get(key) + _MORE_POWER_DB, words)


def _larger_dishes(result: PathResult) -> Remedy | None:
    radio = result.scenario.radio
    if not radio or (radio.name and radio.dish_a_m is None):
        return None
    for size_m in dishes_m(radio.frequency_ghz, max(radio.gains_dbi) - 1e-9):
        changes = {"radio.dish_a_m": size_m, "radio.dish_b_m": size_m}
        changes |= {f"radio.{key}": type(radio).model_fields[key].default for key in ("gain_a_dbi", "gain_b_dbi")}
        if remedy := tried(result, f"use dishes of {size_m:g} m", f"Dishes {size_m:g} m", changes):
            return remedy
    return None


def _back_up(result: PathResult) -> Remedy | None:
    for product in (product for product in bundled().radios.values() if product.generic):
        words = f"add a generic {product.product} radio"
        if remedy := tried(result, words, f"Add {product.product} radio", radio_tables(product)):
            return remedy
    return None


def _other_equipment(result: PathResult) -> Iterator[Remedy | None]:
    """The fastest radio of the bundled catalogue that meets the target, of those whose power is known."""
    products = [product for product in bundled().radios.values() if "power_dbm" not in product.missing]
    rate_gbps = result.scenario.target.rate_gbps or 0
    for product in sorted(products, key=lambda product: -product.modes.rates[-1]):
        if product.modes.rates[-1] >= rate_gbps and (found := candidate(result, product)).result.meets_target:
            words = f"change to the {product.name}" + " on taller masts" * found.raises_masts
            yield tried(result, words, f"Use {product.product}", found.changes)
            return
