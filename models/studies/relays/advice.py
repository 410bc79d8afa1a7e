"""What a relay result means, in a planner's words."""

from collections.abc import Iterator

from ...propagation.turbulence.fading import Jittered
from ...schema import Verdict
from ...systems.relays.network import MOST_RELAYS
from ...wording import distance, probability, significant, with_unit
from .result import RelaysResult


def _evenly_placed(count: int) -> str:
    return {0: "a direct link", 1: "one relay at mid-path"}.get(count, f"{count} relays, evenly placed")


def verdict(result: RelaysResult) -> Verdict:
    spare_db, count = result.margin_db - result.required_margin_db, result.network.count
    target, amount = f"an outage of {probability(result.target)}", with_unit(abs(spare_db), "dB")
    fewest = result.fewest_relays if result.searches_are_quick else None
    if spare_db < 0:
        return Verdict("bad", f"Misses {target} by {amount}.", f"Add that much power{_other_cure(result, fewest)}.")
    finding = f"Meets {target} with {amount} to spare."
    if spare_db < 2 * (result.margin_uncertainty_db or 0):
        return Verdict("marginal", finding, "That is within the simulation's own error; add a little power.")
    if fewest is not None and 0 <= fewest < count:
        return Verdict("good", finding, f"It would also do with {_evenly_placed(fewest)}.")
    if count and result.relay_gain_db > 0:
        saved = with_unit(result.relay_gain_db, "dB")
        step = "See whether fewer relays would do" if fewest is None else "Fewer relays would not do"
        return Verdict("good", finding, f"{step}; a direct link needs {saved} more.")
    return Verdict("good", finding, "The direct link is enough.")


def _other_cure(result: RelaysResult, fewest: int | None) -> str:
    relays = result.scenario.relays
    if fewest is not None and fewest >= 0:
        return f", or use {_evenly_placed(fewest)}"
    if result.network.jitters and result.network.limiting_slope < 2:
        return ", or widen the beam: jitter sets the slope"
    if relays.protocol == "af":
        return ", or try relays that decode"
    if relays.topology == "parallel":
        return ", or try the relays in series"
    return f", or shorten the link: up to {MOST_RELAYS['serial']} relays will not do"


def warnings(result: RelaysResult) -> Iterator[str]:
    scenario, network = result.scenario, result.network
    channel, shortest_km = scenario.channel, min(network.lengths_km)
    if result.beyond_weak_turbulence:
        hops_too = result.direct_plane_rytov_variance * (max(network.lengths_km) / network.range_km) ** (11 / 6) > 1
        doubtful = "every figure is" if hops_too else "the margin without relays and the relay gain are"
        yield (
            "The lognormal law is outside its range: the direct link's plane-wave Rytov variance is "
            f"{significant(result.direct_plane_rytov_variance)}, above 1, so {doubtful} in doubt. Use Gamma-Gamma."
        )
    if channel.path_loss == "as_published":
        yield (
            "The published path loss takes the attenuation ten times too large and leaves out the beam's spreading. "
            "Use it to reproduce published gains, not to plan a link."
        )
    if (error_db := result.margin_uncertainty_db) is not None:
        yield (
            "This network has no one-dimensional formula, so its outage comes from a rare-event simulation. "
            f"The margin needed has a standard error of about {significant(error_db, 2)} dB."
        )
    if channel.divergence_mrad:
        if channel.jitter_mrad and channel.divergence_mrad * shortest_km < 6 * channel.aperture_m:
            yield (
                f"On the hop of {distance(shortest_km)} the beam is under six receiver diameters wide, "
                "where the model of jitter is optimistic."
            )
    elif channel.path_loss == "physical" and network.count:
        # The share of a diffraction-limited beam that a receiver as large as the transmitter collects.
        collected = (0.785 * channel.aperture_m**2 / (channel.wavelength_nm * 1e-6 * shortest_km)) ** 2
        if collected > 1:
            yield (
                "The gain of short hops assumes that the beam overfills the receiver, and a narrow beam would not "
                f"after {distance(shortest_km)}. Give the transmitter's divergence to allow for that."
            )
    if not network.parallel and any(isinstance(law, Jittered) and law.exponent < 2 for law in network.laws):
        slope = significant(network.limiting_slope, 2)
        yield f"Jitter holds the diversity slope to about {slope}, and relays in series hardly lift it. Widen the beam."
