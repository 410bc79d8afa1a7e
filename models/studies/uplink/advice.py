"""What a satellite link's result means, in a planner's words."""

import math
from collections.abc import Iterator
from datetime import timedelta

from ...propagation.turbulence.predistortion import TIP_TILT, corrected_modes, modes_below
from ...schema import Verdict
from ...systems.space.space_link import SpaceLink
from ...wording import significant, with_unit
from .result import UplinkResult
from .scenario import UplinkScenario

PLAUSIBLE_POWER_DBM = {"up": 57, "down": 43}
STALE_AFTER_DAYS = 7


def verdict(result: UplinkResult) -> Verdict:
    link, margin = result.link, with_unit(abs(result.margin_db), "dB")
    name = "downlink" if link.downlink else "uplink"
    time = f"{100 * (1 - link.probability):.10g} % of cloud-free time"
    power = with_unit(math.ceil(result.required_power_dbm * 10) / 10, "dBm")
    if link.beyond_model:
        finding = f"The beam breaks up: {with_unit(link.transmitter_m, 'm')} is too wide for this turbulence."
        return Verdict("bad", finding, "The figures are not reliable here. Use a smaller transmit diameter.")
    step = _best_step(link)
    if result.margin_db >= 0:
        finding = f"The {name} closes for {time}, with {margin} to spare."
        advice = f"It could run on {power}." + (f" To gain {step[1]}, {step[0]}." if step else "")
        return Verdict("good" if link.modal else "marginal", finding, advice)
    cures = [f"{step[0]} to gain {step[1]}"] if step else []
    if result.required_power_dbm <= PLAUSIBLE_POWER_DBM[result.scenario.link.direction]:
        cures.append(f"raise the power to {power}")
    advice = ", or ".join(cures) or "use a wider or more sensitive receiver"
    cause = "even without turbulence" if link.vacuum_budget.margin_db < 0 else ""
    finding = f"The {name} is {margin} short of closing for {time}{f', and fails {cause}' if cause else ''}."
    return Verdict("bad", finding, f"{advice[0].upper()}{advice[1:]}.")


def _best_step(link: SpaceLink) -> tuple[str, str] | None:
    """The most rewarding of a few single changes, and what it gains, if that is a decibel or more."""
    if link.untracked:
        options = {"add tip-tilt tracking": link.but(modes=TIP_TILT)}
    else:
        sizes = [float(f"{link.transmitter_m * factor:.2g}") for factor in (0.6, 1.5)]
        options = {
            f"make the transmit diameter {size:g} m": link.but(transmitter_m=size)
            for size in sizes
            if 0.01 <= size <= 1
        }
        if link.modal and not link.downlink and link.beams == 1:
            options["split the power between two beams"] = link.but(beams=2)
    gains = {
        words: other.threshold_power_dbm - link.threshold_power_dbm
        for words, other in options.items()
        if not other.beyond_model
    }
    best = max(gains, key=gains.__getitem__, default="")
    return (best, with_unit(gains[best], "dB")) if best and gains[best] >= 1 else None


def warnings(result: UplinkResult) -> Iterator[str]:
    scenario, link = result.scenario, result.link
    yield from _about_the_method(scenario, link)
    if link.modal and not link.untracked:
        yield from _about_the_tail(link)
    if link.rytov_variance > 1 and link.given_scintillation_index is None:
        weak = "the lognormal tail and the aperture's averaging are" if link.downlink else "the lognormal tail is"
        yield f"Scintillation is strong (Rytov variance {significant(link.rytov_variance, 2)}), so {weak} optimistic."
    if link.elevation_deg < 20:
        yield "Below 20° of elevation the figures are only a guide: the model has flat layers and no refraction."
    if link.range_km < 3 * link.rayleigh_range_km or link.collected_db > -7:
        yield (
            "The apertures are so wide for this range that the far-field gains overstate the received power. "
            "Use smaller ones."
        )
    if link.beams > 1 and link.jitter_urad:
        yield "Each beam is taken to jitter on its own. Jitter of a shared mount is not averaged, and fades deeper."
    if link.given_fried_parameter_m or link.given_scintillation_index is not None:
        yield "A measured r₀ or scintillation index is held fixed in every curve, whatever the elevation or the site."
    if stale := stale_elements(scenario):
        yield stale
    if scenario.has_passes and isinstance(result.flight, str):
        yield result.flight


def _about_the_method(scenario: UplinkScenario, link: SpaceLink) -> Iterator[str]:
    if link.method == "recipe":
        yield "The recipe counts wander twice, hides its deep fades and overrates more modes. Use the modal method."
    if link.method == "as_published":
        yield (
            "This method keeps a published budget's slips: a range that grows with elevation, a flat-Earth lever on "
            "the wander, and a scintillation variance in place of its root. Plan with the modal method."
        )
    if scenario.link.method != link.method:
        yield "The recipes describe only an uplink, so this downlink uses the modal method."
    for key, neutral in (("transmitter.jitter_urad", 0), ("transmitter.beams", 1), ("adaptive_optics.delay_ms", 0)):
        if scenario.get(key) != neutral and (not link.modal or (link.downlink and key == "transmitter.beams")):
            yield f"{scenario.input(key).label} ({key}) is left out of {'a downlink' if link.downlink else 'a recipe'}."
    if not link.downlink and 0 < link.modes < TIP_TILT:
        yield "Fewer than three modes correct nothing: the first is piston, and tip needs tilt."


def _about_the_tail(link: SpaceLink) -> Iterator[str]:
    residual = f"{significant(link.residual_rad2, 2)} rad² of residual phase variance is left after correction"
    if link.beyond_model:
        yield f"{residual}. Above 1 rad² the model for a tracked beam fails, and can overstate the loss greatly."
    elif link.residual_rad2 > 0.25:
        yield f"{residual}. Above 0.25 rad² the mean holds, but deep fades are uncertain by a few decibels."
    if link.wander_strength > 1:
        yield "The beam often strays beyond its own width. A real beam's halo makes such fades shallower than shown."
    highest = int((corrected_modes(link.modes) > 0).sum())
    if not link.downlink and link.error_ratio(highest) > 1 and (order := link.first_harmful_order):
        cure = f"Modes beyond the first {modes_below(order)} add error." if order > 1 else "Even tracking adds error."
        yield f"Under this point-ahead and delay, anisoplanatism spoils the correction from order {order} up. {cure}"


def stale_elements(scenario: UplinkScenario) -> str:
    """Age is counted to the start of the search, never to the present day, so that a result can be repeated."""
    elements, start = scenario.satellite.elements, scenario.passes.start_time
    if not elements or not start or abs(days := (start - elements.epoch) / timedelta(days=1)) <= STALE_AFTER_DAYS:
        return ""
    return (
        f"The two-line elements are stale: their epoch, {elements.epoch:%Y-%m-%d}, is {abs(days):.0f} days "
        f"{'before' if days > 0 else 'after'} the search. A low orbit drifts from its elements by kilometres a day, "
        "so the pass may come at another time and height. Use a set from within a few days of the pass."
    )
