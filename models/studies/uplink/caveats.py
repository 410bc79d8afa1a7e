"""What to know before trusting a satellite link's figures."""

from collections.abc import Iterator
from datetime import timedelta

from ...propagation.turbulence.predistortion import TIP_TILT, corrected_modes, modes_below
from ...systems.space.space_link import SpaceLink
from ...wording import bit_rate, distance, significant, with_unit
from .flight import Flight
from .result import UplinkResult
from .scenario import UplinkScenario

STALE_AFTER_DAYS = 7
FASTEST_MODEM_GBPS = 1000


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
    yield from filter(None, (other_geometry(result), unreal_rate(result), _open_pass(result)))


def other_geometry(result: UplinkResult) -> str:
    """Said when the typed orbit is not that of the element sets."""
    flight, link = result.judged_flight, result.link
    if not isinstance(flight, Flight):
        return ""
    heights_km = flight.chosen.track.altitude_km
    if 0.9 * heights_km.min() <= link.satellite_km <= 1.1 * heights_km.max():
        return ""
    return (
        f"The verdict and the pass are those of the element sets, at {distance(flight.highest.satellite_km)}. The "
        f"budget, fading and design are still for the typed orbit, at {distance(link.satellite_km)} and "
        f"{with_unit(link.elevation_deg, '°')} of elevation."
    )


def unreal_rate(result: UplinkResult) -> str:
    flight = result.flight
    links = [result.link] * (result.judged_flight is None) + ([] if isinstance(flight, str) else [flight.highest])
    bound_gbps = max((link.data_rate_gbps for link in links), default=0)
    if result.scenario.link.modem_gbps or bound_gbps <= FASTEST_MODEM_GBPS:
        return ""
    return (
        f"The photons would allow up to {bit_rate(bound_gbps)}, which is a bound and no modem's rate. "
        "Give the modem rate (link.modem_gbps) for the data that would really flow."
    )


def _open_pass(result: UplinkResult) -> str:
    flight = result.flight
    if isinstance(flight, str) or result.judged_flight or flight.highest.budget.margin_db >= 0 or flight.closed_s:
        return ""
    peak = with_unit(flight.chosen.peak_elevation_deg, "°")
    return f"The link never closes in pass {result.pass_number}, which peaks at {peak}, so that pass carries no data."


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
