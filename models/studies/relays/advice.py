"""What a relay result means, in a planner's words, and the changes that were found to help."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from ...numerics import DB_PER_E_FOLD
from ...schema import Remedy, Verdict
from ...schema.advice import adjusted, tried
from ...systems.relays.network import MOST_RELAYS
from ...wording import against_target, availability, distance, exact, needed_db, probability, with_unit
from ..terrestrial.advice import PLAUSIBLE_POWER_DBM
from ..weather_findings import barely_met, guessed, target_inside
from .in_weather import InWeather
from .result import RelaysResult

_MOST_MARGIN_DB = 1000


class _AtLowEnd(RelaysResult):
    """Meets its target at the low end of the interval too."""

    @property
    def meets_target(self) -> bool:
        assert self.in_weather
        return super().meets_target and not target_inside(
            self.in_weather.interval, self.scenario.target.availability_pct
        )


def verdict(result: RelaysResult) -> Verdict:
    return _in_weather(result, result.in_weather) if result.in_weather else _in_turbulence(result)


def _in_turbulence(result: RelaysResult) -> Verdict:
    spare_db, count = result.margin_db - result.required_margin_db, result.network.count
    target = f"an outage of {probability(result.target)}"
    if not result.meets_target:
        finding = f"Misses {target} by {needed_db(max(-spare_db, 0.1))}."
        return Verdict.offering("bad", finding, _cures(result), otherwise="No one change is enough.")
    finding = f"Meets {target} with {with_unit(math.floor(10 * spare_db) / 10, 'dB')} to spare."
    if spare_db < 2 * (result.margin_uncertainty_db or 0):
        surer_db = math.ceil(10 * (result.required_margin_db + 2 * (result.margin_uncertainty_db or 0))) / 10
        surer = tried(result, _raised, f"Power margin {with_unit(surer_db, 'dB')}", {"link.margin_db": surer_db})
        return Verdict.offering("marginal", finding, [surer], lead="that is within the simulation's own error, so ")
    if not count:
        return Verdict("good", finding, "The direct link is enough.")
    saved = f"direct link needs {with_unit(result.relay_gain_db, 'dB')} more."
    fewer = _other_count(result, range(count)) or _one_fewer_at_its_best(result)
    otherwise = f"Fewer relays would not do; a {saved}" if result.searches_are_quick else f"A {saved}"
    return Verdict.offering("good", finding, [fewer], lead="you could ", otherwise=otherwise)


def _one_fewer_at_its_best(result: RelaysResult) -> Remedy | None:
    relays = result.scenario.relays
    if relays.count < 2 or not result.searches_are_quick:
        return None
    best: dict[str, Any] = {"relays.count": relays.count - 1, "relays.placement": "optimal"}
    best |= {"relays.positions_km": None} if relays.positions_km else {}
    best |= {} if relays.power == "each" else {"relays.power": "optimal"}
    name = f"{_relays(relays.count - 1)} in the best layout"
    return tried(result, f"use {name}", name.capitalize(), best)


def _cures(result: RelaysResult) -> Iterator[Remedy | None]:
    yield _other_count(result, _other_counts(result))
    yield adjusted(result, "link.margin_db", _MOST_MARGIN_DB, _raised, guess=result.required_margin_db)
    yield _decoding_chain(result)
    if result.searches_are_quick and not (result.layout_search or result.scenario.sites_km):
        yield _wider_beam(result)
        yield _shorter(result)


def _raised(changed: RelaysResult) -> str:
    return f"raise the margin to {with_unit(changed.margin_db, 'dB')}"


def _same_power_db(result: RelaysResult, range_km: float, divergence_mrad: float | None) -> float:
    """The margin that the same transmitters have at another range, or with another beam, rounded down."""
    channel = result.scenario.channel
    gained = replace(channel, divergence_mrad=divergence_mrad).log_path_gain(range_km)
    gained -= channel.log_path_gain(result.scenario.link.range_km)
    return math.floor(10 * (result.margin_db + DB_PER_E_FOLD * gained)) / 10


def _wider_beam(result: RelaysResult) -> Remedy | None:
    channel = result.scenario.channel
    if not (channel.divergence_mrad and result.network.jitters and channel.path_loss == "physical"):
        return None
    for factor in (1.5, 2.5):
        mrad = float(f"{factor * channel.divergence_mrad:.2g}")
        margin_db = _same_power_db(result, result.scenario.link.range_km, mrad)
        changes = {"transmitter.divergence_mrad": mrad, "link.margin_db": margin_db}
        words = (
            f"widen the beam to {exact(mrad)} mrad, where the same power is a margin of {with_unit(margin_db, 'dB')}"
        )
        if remedy := tried(result, words, f"Divergence {exact(mrad)} mrad", changes):
            return remedy
    return None


def _shorter(result: RelaysResult) -> Remedy | None:
    channel = result.scenario.channel
    if channel.path_loss != "physical" or result.scenario.relays.topology == "parallel":
        return None

    def words(changed: RelaysResult) -> str:
        shorter, margin = distance(changed.scenario.link.range_km), with_unit(changed.margin_db, "dB")
        return f"shorten the link to {shorter}, where the same power is a margin of {margin}"

    def along(km: float) -> dict[str, float]:
        return {"link.margin_db": _same_power_db(result, km, channel.divergence_mrad)}

    return adjusted(result, "link.range_km", 0, words, guess=result.max_range_km, along=along)


def _counts_are_quick(result: RelaysResult) -> bool:
    """Each count of parallel amplifiers needs a simulation of its own."""
    relays = result.scenario.relays
    return bool(result.in_weather) or (relays.topology, relays.protocol) != ("parallel", "af")


def _other_counts(result: RelaysResult) -> Iterator[int]:
    """Fewer relays can do better only where each more of them brings no shorter hops."""
    relays = result.scenario.relays
    shorten = relays.topology == "serial" and result.scenario.channel.path_loss != "none"
    yield from range(relays.count + (not result.scenario.sites_km) if shorten else 0, MOST_RELAYS[relays.topology] + 1)


def _layout_changes(result: RelaysResult, count: int) -> dict[str, Any]:
    """What goes with another count: the given sites no longer fit, and a slow search is not run for advice."""
    relays = result.scenario.relays
    changes: dict[str, Any] = {"relays.positions_km": None} if relays.positions_km else {}
    slow = result.search_is_slow or not result.searches_are_quick
    if relays.placement == "optimal" and (slow or not count):
        changes["relays.placement"] = "equal"
    if relays.power == "optimal" and slow and count:
        changes["relays.power"] = "equal"
    return changes


def _other_count(result: RelaysResult, counts: Iterable[int]) -> Remedy | None:
    """The first of these counts that meets the target."""
    for count in counts:
        if count < 2 or _counts_are_quick(result):
            changes = {"relays.count": count, **_layout_changes(result, count)}
            if remedy := tried(result, _layout, _relays(count).capitalize() if count else "No relay", changes):
                return remedy
    return None


def _decoding_chain(result: RelaysResult) -> Remedy | None:
    relays = result.scenario.relays
    if (relays.topology, relays.protocol) == ("serial", "df"):
        return None
    chain: dict[str, Any] = {"relays.topology": "serial", "relays.protocol": "df"}
    chain |= {"relays.positions_km": None} if relays.positions_km else {}
    for count in range(1, MOST_RELAYS["serial"] + 1):
        name = _relays(count, "decoding ") + " in series" * (count > 1)
        if remedy := tried(result, f"use {name}", name.capitalize(), chain | {"relays.count": count}):
            return remedy
    return None


def _relays(count: int, kind: str = "") -> str:
    return f"{count} {kind}relays" if count > 1 else f"one {kind}relay"


def _layout(changed: RelaysResult) -> str:
    network, relays = changed.network, changed.scenario.relays
    if not network.count:
        return "use a direct link"
    if network.count == 1:
        place = f" at {distance(network.lengths_km[0])}"
    elif relays.placement == "optimal":
        place = " at their best places"
    else:
        place = " at mid-path" if network.parallel else f" {distance(network.lengths_km[0])} apart"
    gives = f" ({availability(changed.availability_pct)})" if changed.availability_pct is not None else ""
    return f"use {_relays(network.count)}{place}{gives}"


def _in_weather(result: RelaysResult, link: InWeather) -> Verdict:
    target_pct, up_pct = result.scenario.target.availability_pct, link.availability_pct or 0
    if link.weather_allowance_db <= 0:
        short = needed_db(max(-link.hops.margin_db(0).item(), 0.1))
        return _missed(result, f"The link fails even in perfectly clear air, by {short}.")
    if link.weather.guessed:
        return guessed(link.weather, up_pct, link.interval, target_pct)
    count, doubt = result.network.count, target_inside(link.interval, target_pct)
    target = f"{exact(target_pct)} % with {_relays(count) if count else 'no relay'}"
    if result.meets_target:
        finding = f"Meets {target}: up {availability(up_pct)} of the time.{doubt}"
        return barely_met(finding, _weather_cures(_AtLowEnd(result.scenario))) if doubt else _met(result, link, finding)
    if link.reaches_target:
        finding = f"The station reports no fog thick enough to stop these hops, so it cannot confirm {target}."
        spread = tried(
            result, "spread the visibility steps", "Spread the steps", {"atmosphere.visibility_steps": "spread"}
        )
        return Verdict.offering("marginal", finding, [spread], otherwise="Use the climate statistics of the place.")
    up, cause = against_target(up_pct, target_pct), max(link.by_cause, key=link.by_cause.__getitem__)
    return _missed(result, f"Misses {target}: up {up} of the time, mostly lost to {cause}.{doubt}")


def _met(result: RelaysResult, link: InWeather, finding: str) -> Verdict:
    given = link.scenario
    if given.illustrative:
        return Verdict("good", finding, "The fog is only an illustration, so give nothing up on it.")
    if not (given.measured or given.visibility or given.fog):
        return Verdict("marginal", finding, "No fog is included, and fog is what stops a laser. Choose your place.")
    if not (count := result.network.count):
        return Verdict("good", finding, "The direct link is enough.")
    fewer = _other_count(_AtLowEnd(result.scenario), range(count))
    otherwise = "Fewer relays, evenly placed, would not be sure to do."
    return Verdict.offering("good", finding, [fewer], lead="you could ", otherwise=otherwise)


def _missed(result: RelaysResult, finding: str) -> Verdict:
    otherwise = "No one change of relays, range or power is enough. Try a radio back-up."
    if result.in_weather and result.in_weather.statistics and not result.in_weather.weather.classes:
        otherwise = "No one change of relays, range or power is seen to be enough. Try the visibility steps spread."
    return Verdict.offering("bad", finding, _weather_cures(result), otherwise=otherwise)


def _weather_cures(result: RelaysResult) -> Iterator[Remedy | None]:
    def stronger(changed: RelaysResult) -> str:
        assert changed.in_weather
        hazard_m = changed.in_weather.cautious_hazard_distance_m
        eyes = f" (an eye hazard out to {with_unit(hazard_m, 'm')})" if hazard_m else ""
        return f"raise the power to {with_unit(changed.scenario.terminal.power_dbm, 'dBm')}{eyes}"

    def shorter(changed: RelaysResult) -> str:
        return f"shorten the link to {distance(changed.scenario.link.range_km)}"

    yield _other_count(result, _other_counts(result))
    yield _decoding_chain(result)
    if result.scenario.terminal.power_dbm < PLAUSIBLE_POWER_DBM:
        yield adjusted(result, "terminal.power_dbm", PLAUSIBLE_POWER_DBM, stronger, guess=result.required_power_dbm)
    if not (result.layout_search or result.scenario.sites_km):
        yield adjusted(result, "link.range_km", 0, shorter)
