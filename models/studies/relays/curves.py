"""The numbers behind the charts of a relay network."""

from dataclasses import replace
from itertools import product

import numpy as np

from ...numerics import Array, lazy
from ...propagation.turbulence.fading import Jittered
from ...stats.exceedance import Exceedance
from ...systems.relays import dynamics, simulation
from ...systems.relays.network import MOST_RELAYS, Network
from ...systems.relays.outage import any_of, exact_curve, outage_curve
from ...systems.relays.simulation import Estimate, Progress, quietly
from .jobs import Job, job
from .result import RelaysResult
from .scenario import RelaysScenario

PLAIN_DRAWS = 20_000
_COMMON, _RARE = np.array([0.5, 0.1, 0.02, 0.004]), np.geomspace(1e-3, 1e-12, 10)


def _plain(network: Network, seed: int, progress: Progress) -> Estimate:
    margin_db, random = outage_curve(network, seed).level(_COMMON), np.random.default_rng([seed, 1])
    return simulation.monte_carlo(network, margin_db, PLAIN_DRAWS, random)


def _rare(network: Network, seed: int, progress: Progress) -> Estimate:
    """Its draws are not those behind a simulated curve, so it checks that too."""
    margin_db, random = outage_curve(network, seed).level(_RARE), np.random.default_rng([seed, 2])
    return simulation.rare_event_estimate(network, margin_db, random, progress=progress)


def _points(curve: Exceedance) -> tuple[Array, Array]:
    """Margins that cover a curve, closer together at its shoulder, and the outage at each."""
    start, end = curve.level(0.999), curve.level(3e-13)
    margin_db = start + (end - start) * np.linspace(0, 1, 60) ** 1.5
    return margin_db, curve.exceedance(margin_db)


def _reaches(scenario: RelaysScenario, progress: Progress = quietly) -> dict[int, float]:
    most = min(max(scenario.relays.count + 1, 4), MOST_RELAYS[scenario.relays.topology])
    reaches = {}
    for count in range(most + 1):
        reaches[count] = RelaysResult(scenario).reach_km(count)
        progress((count + 1) / (most + 1))
    return reaches


def _positions(network: Network, target: float, seed: int, progress: Progress = quietly) -> tuple[Array, Array]:
    """Moves parallel relays together; in series moves the first, and shrinks the later hops in proportion."""
    range_km, lengths, count = network.range_km, np.array(network.lengths_km), network.count
    farthest = 0.9 if network.parallel else min(0.9, 2.2 / (count + 1))
    position_km, margin_db = range_km * farthest * np.linspace(1 / 9, 1, 25), []
    for done, first in enumerate(position_km, start=1):
        if network.parallel:
            moved = np.repeat([first, range_km - first], count)
        else:
            moved = np.append(first, lengths[1:] * (range_km - first) / lengths[1:].sum())
        margin_db.append(outage_curve(replace(network, lengths_km=tuple(moved.tolist())), seed).level(target))
        progress(done / len(position_km))
    return position_km, np.array(margin_db)


class Curves:
    def __init__(self, result: RelaysResult) -> None:
        self.result, self.scenario = result, result.scenario

    def outage_by_count(self) -> dict[int, tuple[Array, Array]]:
        """Margin and outage for no relay and up to three, or the scenario's own count in place of three."""
        own, curves = self.result.network, {}
        for count in (0, 1, 2, max(3, own.count)):
            network = own if count == own.count else self.scenario.network(count)
            coarse = exact_curve(network, lattice=256) if network.parallel else None
            curves[count] = _points(coarse or outage_curve(network, self.result.seed))
        return curves

    @lazy
    def weather_outage_pct(self) -> tuple[Array, Array | None]:
        """For every count of evenly placed relays from none, with a row for each end of the 80 % interval."""
        link, most = self.result.in_weather, MOST_RELAYS[self.scenario.relays.topology]
        assert link
        outages = [link.through(self.scenario.network(count)).outage for count in range(most + 1)]
        interval = 100 * np.array([outage.interval for outage in outages]).T if link.interval else None
        return 100 * np.array([outage.probability for outage in outages]), interval

    def textbook(self) -> tuple[Array, Array] | None:
        """None where there is no approximation, or where the textbook formula is exact."""
        curve, network = self.result.approximation, self.result.network
        return _points(curve) if curve and (network.parallel or network.amplifies) else None

    @property
    def plain_simulation(self) -> Job[Estimate]:
        return job(_plain, self.result.network, self.result.seed)

    @property
    def rare_simulation(self) -> Job[Estimate]:
        """Quick in series, and about a second in parallel."""
        return job(_rare, self.result.network, self.result.seed)

    @lazy
    def reaches(self) -> Job[dict[int, float]]:
        return job(_reaches, self.scenario)

    @lazy
    def positions(self) -> Job[tuple[Array, Array]]:
        return job(_positions, self.result.network, self.result.target, self.result.seed)

    def gains_db(self) -> dict[tuple[str, str], list[float]]:
        """For one to three evenly placed relays, by topology and protocol."""
        result, gains = self.result, {}
        for protocol, topology in product(("df", "af"), MOST_RELAYS):
            networks = (self.scenario.network(count, topology=topology, protocol=protocol) for count in (1, 2, 3))
            needed_db = (outage_curve(network, result.seed).level(result.target) for network in networks)
            gains[topology, protocol] = [result.direct_margin_db - float(margin_db) for margin_db in needed_db]
        return gains

    def fades(self) -> tuple[Array, Array, Array]:
        """Margin, fades a second and mean fade in ms."""
        result = self.result
        deepest = max(min(result.outage_probability, result.target) / 10, 1e-13)
        if not dynamics.has_fade_formula(result.network):
            deepest = 1e-4
        margin_db = np.linspace(result.curve.level(0.9), result.curve.level(deepest), 60)
        return margin_db, *result.fades(margin_db)

    def series(self, cycles: int = 100) -> tuple[Array, Array]:
        """Seconds, and the margin left over the threshold."""
        needed_db = self.result.needed_series_db[: cycles * dynamics.SAMPLES_PER_CYCLE]
        rate_hz = dynamics.SAMPLES_PER_CYCLE * self.scenario.turbulence.quasi_frequency_hz
        return np.arange(len(needed_db)) / rate_hz, self.result.margin_db - needed_db

    @lazy
    def errors_and_capacity(self) -> tuple[Array, Array, Array]:
        result, threshold_db = self.result, self.scenario.receiver.threshold_snr_db
        start = result.curve.level(0.5) - threshold_db / 2 - 8
        end = result.curve.level(1e-12) - threshold_db / 2 + 9
        margin_db = start + (end - start) * np.linspace(0, 1, 60) ** 1.3
        return margin_db, result.bit_errors(margin_db), result.capacity(margin_db)

    def range_extension(self) -> tuple[Array, dict[int, Array]]:
        """The unfaded SNR over its threshold in dB, and the outage of chains of hops just like the direct link."""
        direct = outage_curve(self.scenario.network(0), self.result.seed)
        margin_db = np.linspace(0, max(float(direct.level(1e-6)), 1), 80)
        one = direct.exceedance(margin_db)
        return 2 * margin_db, {hops: any_of(np.tile(one, (hops, 1))) for hops in (1, 2, 3)}

    def fading_laws(self) -> dict[str, tuple[Array, Array]]:
        """Fade depth in dB and the probability of a deeper one, on the longest hop under each law."""
        length_km = max(self.result.network.lengths_km)
        channels = {
            "Lognormal": replace(self.scenario.channel, model="lognormal", jitter_mrad=0),
            "Gamma-Gamma": replace(self.scenario.channel, model="gamma_gamma", jitter_mrad=0),
        }
        if isinstance(self.scenario.channel.fading(length_km), Jittered):
            channels["This link, with jitter"] = self.scenario.channel
        return {name: _points(channel.fading(length_km)) for name, channel in channels.items()}
