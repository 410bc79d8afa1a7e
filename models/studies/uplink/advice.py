"""What a satellite link's result means, in a planner's words, and the changes that were found to help."""

import math
from collections.abc import Iterator
from typing import Any

from ...errors import InputError
from ...propagation.turbulence.predistortion import TIP_TILT
from ...schema import Verdict
from ...schema.advice import adjusted, tried
from ...schema.verdict import Remedy
from ...systems.space.space_link import SpaceLink
from ...wording import at_most_db, exact, needed_db, with_unit
from .flight import Flight
from .result import UplinkResult

PLAUSIBLE_POWER_DBM = {"up": 57, "down": 43}
WIDEST_RECEIVER_M = {"up": 0.5, "down": 2}
_POWER = "transmitter.power_dbm"
_NO_CURE = "No usual change is enough. Check the orbit, the apertures and the sensitivity."


def verdict(result: UplinkResult) -> Verdict:
    flight = result.judged_flight
    if isinstance(flight, str):
        highest = tried(result, "take the highest pass", "Highest pass", {"passes.number": None})
        return Verdict.offering("bad", "There is no pass to judge.", [highest], otherwise=flight)
    link, name = _weakest(result), "downlink" if result.link.downlink else "uplink"
    time = f"{100 * (1 - link.probability):.10g} % of cloud-free time"
    margin_db = link.budget.margin_db
    if result.meets_target:
        when = f"throughout {_the_pass(result)}" if flight else f"for {time}"
        spare = with_unit(margin_db, "dB") if margin_db >= 0.05 else "no margin"
        finding = f"The {name} closes {when}, with {spare} to spare."
        return Verdict.offering("good" if link.modal else "marginal", finding, _savings(result), lead="You could ")
    if any(each.beyond_model for each in (flight.links if flight else [link])):
        where = f" in {_the_pass(result)}" if flight else ""
        finding = (
            f"The beam breaks up{where}: {with_unit(link.transmitter_m, 'm')} is too wide for this turbulence, and "
            "the figures are not reliable."
        )
    elif flight and flight.closed_s:
        closed_min = math.floor(flight.closed_s / 6) / 10
        finding = (
            f"The {name} closes for {closed_min:g} of the {flight.chosen.duration_s / 60:.1f} minutes of "
            f"{_the_pass(result)}, and is up to {needed_db(-margin_db)} short in the rest."
        )
    elif flight:
        short = needed_db(-flight.margin_db.max())
        finding = f"The {name} never closes in {_the_pass(result)}: it is {short} short at best."
    else:
        cause = ", and fails even without turbulence" * (link.vacuum_budget.margin_db < 0)
        finding = f"The {name} is {needed_db(-margin_db)} short of closing for {time}{cause}."
    return Verdict.offering("bad", finding, _cures(result), otherwise=_NO_CURE)


def _the_pass(result: UplinkResult) -> str:
    elements = result.scenario.satellite.elements
    assert elements and isinstance(result.flight, Flight)
    return f"the pass of {elements.title} on {result.flight.chosen.rise:%Y-%m-%d at %H:%M} UTC"


def _weakest(result: UplinkResult) -> SpaceLink:
    flight = result.judged_flight
    return flight.weakest if isinstance(flight, Flight) else result.link


def _needed_dbm(link: SpaceLink) -> float:
    return link.power_dbm - link.budget.margin_db


def _power(result: UplinkResult) -> str:
    return with_unit(result.link.power_dbm, "dBm")


def _savings(result: UplinkResult) -> Iterator[Remedy | None]:
    link = _weakest(result)
    yield adjusted(result, _POWER, -math.inf, lambda less: f"run on {_power(less)}", guess=_needed_dbm(link))
    if result.judged_flight is None and (steps := _steps(result)):
        words, label, changes, other = steps[0]
        if (gain_db := other.threshold_power_dbm - link.threshold_power_dbm) >= 1:
            yield tried(result, f"{words} to gain {at_most_db(gain_db)}", label, changes)


def _cures(result: UplinkResult) -> Iterator[Remedy | None]:
    link, direction = _weakest(result), result.scenario.link.direction
    most_dbm, short_db = max(PLAUSIBLE_POWER_DBM[direction], link.power_dbm), -link.budget.margin_db
    steps = [step for step in _steps(result) if link.beyond_model or step[3].budget.margin_db >= 1 - short_db]
    for words, label, changes, other in steps[:1]:
        if (needed_dbm := math.ceil(10 * _needed_dbm(other)) / 10) <= link.power_dbm:
            yield tried(result, words, label, changes)
        elif needed_dbm <= most_dbm:
            power = with_unit(needed_dbm, "dBm")
            yield tried(result, f"{words} and send {power}", f"{label}, {power}", changes | {_POWER: needed_dbm})
    if _needed_dbm(link) <= most_dbm:
        yield adjusted(result, _POWER, most_dbm, lambda r: f"raise the power to {_power(r)}", guess=_needed_dbm(link))
    if isinstance(flight := result.judged_flight, Flight):
        yield _higher_mask(result, flight)
    if link.beyond_model:
        return
    wider_m = link.receiver_m * 10 ** min(short_db / 20, 3)
    if link.receiver_m < wider_m <= WIDEST_RECEIVER_M[direction]:
        yield adjusted(
            result, "receiver.aperture_m", WIDEST_RECEIVER_M[direction],
            lambda wider: f"widen the receiver to {exact(wider.link.receiver_m)} m", guess=wider_m,
        )  # fmt: skip
    if 0 < short_db <= 20:
        yield adjusted(
            result, "receiver.sensitivity_dbm", link.sensitivity_dbm - 21,
            lambda keener: f"use a receiver that works at {with_unit(keener.link.sensitivity_dbm, 'dBm')}",
            guess=link.threshold_power_dbm,
        )  # fmt: skip


def _higher_mask(result: UplinkResult, flight: Flight) -> Remedy | None:
    """The same pass, from the first whole degree above all of it that fails."""
    failing = [link.elevation_deg for link in flight.links if link.budget.margin_db < 0 or link.beyond_model]
    above = [link.elevation_deg for link in flight.links if link.elevation_deg > max(failing)]
    if not above:
        return None
    mask_deg = math.ceil(min(above))
    changes: dict[str, Any] = {"passes.mask_deg": mask_deg}
    try:
        higher = result.with_changes(changes | {"passes.number": None}).flight
    except InputError:
        return None
    if result.scenario.passes.number and isinstance(higher, Flight):
        changes["passes.number"] = 1 + sum(one.rise < flight.chosen.rise for one in higher.passes)
    return tried(result, f"use the pass only above {mask_deg}°", f"Elevation mask {mask_deg}°", changes)


def _steps(result: UplinkResult) -> list[tuple[str, str, dict[str, Any], SpaceLink]]:
    """A few single changes to the transmitter, the most rewarding first: words, a label, the change and its link."""
    link, steps = _weakest(result), list[tuple[str, str, dict[str, Any], SpaceLink]]()
    if link.untracked:
        tracking = {"adaptive_optics.modes": TIP_TILT}
        steps.append(("add tip-tilt tracking", "Tip-tilt tracking", tracking, link.but(modes=TIP_TILT)))
    else:
        factors = [0.6, 1.5] + [0.3, 0.1, 0.03] * (link.budget.margin_db < -10)
        factors += [0.6 * link.residual_rad2**-0.6] if link.beyond_model else []
        for size in (float(f"{link.transmitter_m * factor:.2g}") for factor in factors):
            words, label = f"make the transmit diameter {size:g} m", f"Transmit diameter {size:g} m"
            if 0.01 <= size <= 1:
                steps.append((words, label, {"transmitter.aperture_m": size}, link.but(transmitter_m=size)))
    if link.modal and not link.downlink and link.beams == 1:
        steps.append(("split the power between two beams", "Two beams", {"transmitter.beams": 2}, link.but(beams=2)))
    return sorted((step for step in steps if not step[3].beyond_model), key=lambda step: -step[3].budget.margin_db)
