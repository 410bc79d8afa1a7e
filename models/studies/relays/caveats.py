"""What to know before trusting a relay result."""

from collections.abc import Iterator

from ...propagation.turbulence.fading import Jittered
from ...wording import distance, significant
from ..terrestrial import caveats as terrestrial
from .in_weather import InWeather
from .result import RelaysResult
from .scenario import Turbulence


def warnings(result: RelaysResult) -> Iterator[str]:
    if result.in_weather:
        yield from _about_the_weather(result, result.in_weather)
    yield from _about_the_fading(result)


def _about_the_weather(result: RelaysResult, link: InWeather) -> Iterator[str]:
    network = result.network
    yield from terrestrial.warnings(link)
    if network.count and link.weather_allowance_db > 0 and link.by_cause["rain"] > 25 * link.outage.probability:
        yield (
            "Rain causes much of the outage, and is taken to fall on all hops together. Showers that strike them "
            f"one by one could make its part up to {2 if network.parallel else network.count + 1} times as large."
        )
    if link.independent_paths:
        yield (
            "The availability, the margin and the reach count all the beams and apertures. The outage in clear air, "
            "the relay gain and the signal are those of one beam in one aperture."
        )
    if result.layout_search and network != result.given_network:
        yield "The best layout is the best against turbulence in clear air. In fog, compare it with the even one."


def _about_the_fading(result: RelaysResult) -> Iterator[str]:
    scenario, network = result.scenario, result.network
    channel, shortest_km = scenario.channel, min(network.lengths_km)
    if result.beyond_weak_turbulence:
        hops_too = result.direct_plane_rytov_variance * (max(network.lengths_km) / network.range_km) ** (11 / 6) > 1
        doubtful = "every figure of fading is" if hops_too else "the margin without relays and the relay gain are"
        yield (
            "The lognormal law is outside its range: the direct link's plane-wave Rytov variance is "
            f"{significant(result.direct_plane_rytov_variance)}, above 1, so {doubtful} in doubt. Use Gamma-Gamma."
        )
    if (
        channel.shapes
        and not result.in_weather
        and (channel.cn2, channel.wave) != (Turbulence().cn2, Turbulence().wave)
    ):
        yield "The shapes α and β are given, so Cn² and the wave set the Rytov variance only, and not the outage."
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
