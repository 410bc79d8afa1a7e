"""The verdict on a gateway's committed rate, and what to know before trusting it."""

import math
from collections.abc import Iterator

import numpy as np

from ...geo.geodesy import great_circle_km
from ...geo.place import positions_deg
from ...numerics import Array
from ...propagation.radio.total_attenuation import RAREST_PCT
from ...schema import Remedy, Verdict
from ...schema.advice import adjusted, tried
from ...systems.networks.gateway_diversity import subset_count
from ...systems.networks.site_diversity import independent_outage
from ...wording import bit_rate, counted, distance, duration, with_unit
from .result import GatewayResult
from .stations import candidates

OXYGEN_GHZ = 52.0
MOST_ADVISED_SUBSETS = 130
"""Advice takes about ten runs, which for a larger network would take over a second."""

_EXTRA_DB = np.linspace(-40, 60, 1001)
_BOUND = RAREST_PCT / 100 * (1 + 1e-9)
_NEAREST_SPARE_KM, _FURTHEST_SPARE_KM, _LOWEST_SPARE_DEG = 50.0, 2500.0, 15.0


def verdict(result: GatewayResult) -> Verdict:
    scenario, finding = result.scenario, _finding(result)
    if not scenario.spares and result.allowed_pct * (1 + 1e-9) < RAREST_PCT and result.site_outages.max() <= _BOUND:
        words = "Up at least 99.999 % of the year at each gateway. The ITU-R curves end there, short of the target."
        return Verdict("marginal", words)
    small = subset_count(len(result.places), scenario.network.required_sites) <= MOST_ADVISED_SUBSETS
    if result.meets_target:
        room = [_best_rate(result, _extra_db(result), "commit")] if small else []
        return Verdict.offering("good", finding, room, lead="There is room to ")
    if not small:
        return Verdict(
            "bad", finding, "For a network this large, use What if to find the power or the rate that works."
        )
    otherwise = "No one change is enough: combine a lower rate with more power or more spares, or use a lower band."
    return Verdict.offering("bad", finding, _cures(result), otherwise=otherwise)


def _finding(result: GatewayResult) -> str:
    scenario, target = result.scenario, result.scenario.target
    goal = f"{'Meets' if result.meets_target else 'Misses'} {target.availability_pct:.10g} %"
    rate = bit_rate(target.rate_gbps) if target.rate_gbps else "a link"
    if result.committed is None:
        return f"{goal}: no mode carries {rate}. The fastest gives {bit_rate(result.rates_gbps[-1])} in this bandwidth."
    short_db = result.needed_esn0_db[result.committed] - result.clear_esn0_db
    if short_db > 0 and not scenario.gateways:
        return f"{goal}: even clear sky is {with_unit(short_db, 'dB')} short of what {rate} needs."
    share = "at least " * bool(result.site_outages.max() <= _BOUND) + result.to_text("availability_pct")
    if scenario.gateways:
        active, spares = scenario.network.required_sites, scenario.spares
        network = f"{counted(active, 'gateway')} and {spares or 'no'} spare{'s' * (spares > 1)}"
        return f"{goal}: {network} hold {rate}{' each' * (active > 1)} for {share} of the year."
    held = f"{goal}: {result.places[0].name} holds {rate} for {share} of the year"
    return f"{held}." if result.meets_target else f"{held}, and falls short for {duration(result.downtime_h)}."


def _extra_db(result: GatewayResult) -> float:
    """About how much more C/N would just meet the target, in the committed mode or else the fastest.

    The search runs on the outage of independent sites, which is cheap. The true one is nearly a power of it.
    """
    outages = result.link.outage(result.needed_esn0_db[result.judged], _EXTRA_DB[:, None])
    independent = np.log(independent_outage(outages.T, result.scenario.network.required_sites))
    aim = allowed = math.log(result.allowed_pct / 100)
    if result.outage_pct < 10:
        aim *= math.log(result.independent_outage_pct / 100) / math.log(result.network.outage)
    for _ in range(1 if result.outage_pct < 10 else 2):
        near = int(np.abs(independent - aim).argmin())
        true = math.log(result.network_of(outages[near]).outage)
        aim = independent[near] + (allowed - true) * (min(independent[near], -1e-9) / min(true, -1e-9))
    return float(np.interp(-aim, np.maximum.accumulate(-independent), _EXTRA_DB))


def _cures(result: GatewayResult) -> Iterator[Remedy | None]:
    scenario, extra_db = result.scenario, _extra_db(result)
    if result.committed is None:
        yield _best_rate(result, extra_db, "commit")
        return
    if scenario.applies("loop.margin_db") and scenario.loop.margin_db is not None:
        yield tried(result, "leave the loop margin at its best", "Best loop margin", {"loop.margin_db": None})
    control = None
    if scenario.uplink:
        control = _raised(result, "link.power_control_db", extra_db, 30, "widen the power control to")
    power = "raise the power to" if scenario.uplink else "raise the satellite's EIRP to"
    yield control or _raised(result, scenario.power_key, extra_db, scenario.get(scenario.power_key) + 20, power)
    yield _best_rate(result, extra_db, "commit only")
    yield _spare(result)
    dish_m = scenario.antenna.dish_m
    if dish_m < (needed_m := dish_m * 10 ** (extra_db / 20)) < 15:
        yield adjusted(
            result, "antenna.dish_m", 15, lambda new: f"use a dish of {new.scenario.antenna.dish_m:g} m", guess=needed_m
        )


def _raised(result: GatewayResult, key: str, extra_db: float, limit: float, verb: str) -> Remedy | None:
    if (guess := result.scenario.get(key) + extra_db) > limit:
        return None
    unit = result.scenario.input(key).unit
    return adjusted(result, key, limit, lambda new: f"{verb} {new.scenario.get(key):g} {unit}", guess=guess)


def _best_rate(result: GatewayResult, extra_db: float, verb: str) -> Remedy | None:
    """The rate of the fastest mode that meets the target, if that is not the committed one."""
    needed_db = result.link.needed_db(result.needed_esn0_db)
    reach_db = needed_db[result.judged] - extra_db + 0.1
    if math.isinf(reach_db):
        reach_db = result.link.carrier_to_noise_db(result.link.attenuation.clear_sky).max()
    for index in np.flatnonzero(needed_db <= reach_db)[::-1]:
        if index == result.committed and result.meets_target:
            break
        if not _may_meet(result, index):
            continue
        step = 10.0 ** (math.floor(math.log10(result.rates_gbps[index])) - 2)
        rate = float(f"{math.floor(result.rates_gbps[index] / step) * step:.3g}")
        changes = {"target.rate_gbps": rate}
        if remedy := tried(result, f"{verb} {bit_rate(rate)}", f"Committed rate {rate:g} Gbit/s", changes):
            return remedy
    return None


def _may_meet(result: GatewayResult, mode: int) -> bool:
    """With spares, shared weather only adds to the outage of independent sites."""
    outage = independent_outage(result.mode_outages[mode], result.scenario.network.required_sites)
    return not result.scenario.spares or bool(100 * outage <= result.allowed_pct * (1 + 1e-9))


def _spare(result: GatewayResult) -> Remedy | None:
    """At the nearest bundled city that has no gateway and sees the satellite well."""
    scenario, first = result.scenario, result.places[0]
    if subset_count(len(result.places) + 1, scenario.network.required_sites) > MOST_ADVISED_SUBSETS:
        return None
    towns = candidates(scenario, _LOWEST_SPARE_DEG)
    if not towns:
        return None
    north, east = positions_deg(towns)
    away_km = np.array([great_circle_km(*p.position, north, east) for p in result.places])
    usable_km = np.where(away_km.min(axis=0) > _NEAREST_SPARE_KM, away_km[0], np.inf)
    if usable_km.min() > _FURTHEST_SPARE_KM:
        return None
    town = towns[usable_km.argmin()]
    words = f"add a spare gateway at {town.name} ({distance(usable_km.min())} from {first.name})"
    return tried(result, words, f"Spare at {town.name}", scenario.adding(town))


def warnings(result: GatewayResult) -> Iterator[str]:
    scenario = result.scenario
    if scenario.link.frequency_ghz > OXYGEN_GHZ:
        yield f"Above {OXYGEN_GHZ:g} GHz oxygen takes over, and the gases' loss is less sure."
    if bounded := _names(result, result.site_outages <= _BOUND):
        yield f"At {bounded} the committed rate outlasts the ITU-R curves, so an outage of 0.001 % is an upper bound."
    elif (result.mode_outages[:, 0] <= _BOUND).any():
        yield "The most robust modes outlast the ITU-R curves, so their availability of 99.999 % is a lower bound."
    if scenario.gateways:
        yield from _diversity_warnings(result)


def why_no_pair(result: GatewayResult) -> str:
    """The reason in words, if the ITU-R's two-site method gives no figure."""
    if not (dry := _names(result, np.array([rain is None for rain in result.pair]))):
        return ""
    return f"There is no ITU-R two-site figure: at {dry} the path has no rain fade, or it rains too seldom to fit one."


def _diversity_warnings(result: GatewayResult) -> Iterator[str]:
    outages = result.site_outages
    if result.scenario.spares and (dry := _names(result, (outages > result.rain_probabilities) & (outages < 1))):
        yield (
            f"At {dry} the link is down more often than it rains, so cloud or vapour sets the outage. They are shared "
            "more widely than rain, which makes the network's availability optimistic."
        )
    if reason := why_no_pair(result):
        yield reason
    joint_pct, singles = result.itu_joint_outage_pct, result.rain_outages
    if joint_pct is not None and singles is not None and joint_pct > 100 * singles.min():
        yield (
            f"The ITU-R two-site figure, {with_unit(joint_pct, '%')}, exceeds one site's own "
            f"{with_unit(100 * singles.min(), '%')}, which cannot be: its fitted lognormal is not the P.618 curve."
        )
    if any(row.margin_db is not None for row in result.scenario.gateways[1:]):
        yield "Only the first row of the further gateways uses its own rain margin (gateways.margin_db)."


def _names(result: GatewayResult, which: Array) -> str:
    return ", ".join(result.places[index].name for index in np.flatnonzero(which))
