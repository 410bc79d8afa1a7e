"""The figures of a relay-assisted optical link."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from ... import wording
from ...numerics import Array, lazy
from ...propagation.turbulence.horizontal import wave_rytov_variance
from ...schema import Result, figure
from ...schema.result import Figure
from ...systems.relays import dynamics, error_rate, search
from ...systems.relays.approximation import approximate_curve
from ...systems.relays.curve import OutageCurve
from ...systems.relays.network import MOST_RELAYS, Network
from ...systems.relays.outage import outage_curve
from ..terrestrial.result import TerrestrialResult
from .in_weather import InWeather
from .jobs import Job, job
from .scenario import RelaysScenario

_SERIES_SAMPLES = 2**16


def _in_weather(key: str, note: str = "") -> Figure[float | None]:
    """A figure of the terrestrial study, for the network. It is absent without real weather."""
    theirs = TerrestrialResult.figures()[key]

    def compute(result: "RelaysResult") -> Any:
        return getattr(result.in_weather, key) if result.in_weather else None

    compute.__doc__ = f"In real weather. {note or theirs.help}"
    return figure(theirs.label, log=theirs.log, show=theirs.to_text)(compute)


class RelaysResult(Result[RelaysScenario]):
    @property
    def target(self) -> float:
        return self.scenario.target.outage_probability

    @lazy
    def margin_db(self) -> float:
        """Over the unfaded direct link. Real terminals have it in clear air."""
        if not self.in_weather:
            return self.scenario.link.margin_db
        budget, range_km = self.in_weather.budget, self.scenario.link.range_km
        fast_db = budget.scintillation_loss_db(range_km) + budget.beam_losses_db(range_km)[1]
        return float(budget.weather_allowance_db(range_km) + fast_db)

    @lazy
    def in_weather(self) -> InWeather | None:
        return InWeather(self.scenario.direct, self.network) if self.scenario.direct else None

    @property
    def meets_target(self) -> bool:
        return self.in_weather.meets_target if self.in_weather else self.margin_db >= self.required_margin_db

    @property
    def seed(self) -> int:
        return self.scenario.simulation.seed

    @lazy
    def given_network(self) -> Network:
        """Before any search for a better placement or power split."""
        return self.scenario.network(self.scenario.relays.count, positions_km=self.scenario.sites_km)

    @lazy
    def layout_search(self) -> Job[Network] | None:
        relays = self.scenario.relays
        wanted = (relays.placement == "optimal", relays.power == "optimal")
        if not (relays.count and any(wanted)):
            return None
        return job(search.best_network, self.given_network, self.target, *wanted, self.seed)

    @lazy
    def network(self) -> Network:
        return self.layout_search.run() if self.layout_search else self.given_network

    @lazy
    def curve(self) -> OutageCurve:
        return outage_curve(self.network, self.seed)

    @lazy
    def approximation(self) -> OutageCurve | None:
        return approximate_curve(self.network)

    @property
    def searches_are_quick(self) -> bool:
        """Whether any number of these relays, at any range, has an outage that takes milliseconds."""
        relays, channel = self.scenario.relays, self.scenario.channel
        smooth = channel.model == "lognormal" and not channel.jitter_mrad and not self.beyond_weak_turbulence
        return relays.protocol == "df" or (relays.topology == "serial" and smooth)

    @property
    def search_is_slow(self) -> bool:
        """Whether the search for the best layout may take a second or more."""
        network = self.given_network
        if not network.amplifies:
            return False
        return network.parallel or network.jitters or (network.count > 1 and not self.searches_are_quick)

    @lazy
    def direct_plane_rytov_variance(self) -> float:
        channel = self.scenario.channel
        return float(wave_rytov_variance(channel.cn2, channel.wavelength_nm, self.scenario.link.range_km, "plane"))

    @property
    def beyond_weak_turbulence(self) -> bool:
        """Whether the lognormal law is used outside its range. The direct link, the longest hop, leaves it first."""
        return self.scenario.turbulence.model == "lognormal" and self.direct_plane_rytov_variance > 1

    @lazy
    def needed_series_db(self) -> Array:
        return dynamics.needed_margin_series_db(self.network, _SERIES_SAMPLES, np.random.default_rng(self.seed))

    def fades(self, margin_db: Array) -> tuple[Array, Array]:
        """Fades a second and their mean length in ms; NaN where there are too few to tell."""
        if dynamics.has_fade_formula(self.network):
            per_cycle, down = dynamics.fades_per_cycle(self.network, margin_db), self.curve.exceedance(margin_db)
            known = (per_cycle > 1e-200) & (down > 1e-24)
        else:
            count, down = dynamics.count_fades(self.needed_series_db, margin_db)
            per_cycle, known = count * dynamics.SAMPLES_PER_CYCLE / _SERIES_SAMPLES, count >= 10
        per_s = np.where(known, per_cycle * self.scenario.turbulence.quasi_frequency_hz, np.nan)
        return per_s, 1000 * down / per_s

    def reach_km(self, count: int) -> float:
        if self.in_weather:
            return self.in_weather.through(self.scenario.network(count)).max_range_km
        at_range, range_km = partial(self.scenario.network, count), self.scenario.link.range_km
        return search.reach_km(lambda km: at_range(range_km=km), range_km, self.margin_db, self.target, self.seed)

    def bit_errors(self, margin_db: Array) -> Array:
        threshold_db = self.scenario.receiver.threshold_snr_db
        return error_rate.bit_error_probability(self.network, self.curve, margin_db, threshold_db)

    def capacity(self, margin_db: Array) -> Array:
        threshold_db = self.scenario.receiver.threshold_snr_db
        return error_rate.capacity_bit_symbol(self.network, self.curve, margin_db, threshold_db)

    @lazy
    def _own_fades(self) -> list[float | None]:
        return [None if np.isnan(value[0]) else float(value[0]) for value in self.fades(np.array([self.margin_db]))]

    availability_pct = _in_weather("availability_pct")
    availability_low_pct = _in_weather("availability_low_pct")
    availability_high_pct = _in_weather("availability_high_pct")
    downtime_h = _in_weather("downtime_h")
    weather_margin_db = _in_weather("margin_db", "Power to spare in the worst that the target requires it to survive.")
    required_power_dbm = _in_weather("required_power_dbm")
    min_visibility_km = _in_weather("min_visibility_km")
    worst_month_availability_pct = _in_weather("worst_month_availability_pct", "That of the worst calendar month.")

    @figure("Outage", log=True, show=wording.probability)
    def outage_probability(self) -> float:
        """The share of the time that fading takes the link down, at the given margin, or in clear air."""
        return float(self.curve.exceedance(self.margin_db))

    @figure("Margin needed", show=wording.needed_db)
    def required_margin_db(self) -> float:
        """The margin at which the outage equals the target."""
        return float(self.curve.level(self.target))

    @figure("Without relays", show=wording.needed_db)
    def direct_margin_db(self) -> float:
        """The margin that the direct link needs for the target."""
        return float(outage_curve(self.scenario.network(0), self.seed).level(self.target))

    @figure("Relay gain")
    def relay_gain_db(self) -> float:
        """The power that the relays save at the target."""
        return self.direct_margin_db - self.required_margin_db

    @figure("Diversity slope")
    def diversity_slope(self) -> float:
        """The decades of outage that 10 dB more power buys, around the target."""
        return self.curve.slope(self.target)

    @figure("Fewest relays", slow=True, show=lambda count: "none will do" if count < 0 else str(count))
    def fewest_relays(self) -> int:
        """The fewest evenly placed relays of this kind that meet the target, in real weather that of availability.

        It is −1 if none do.
        """
        for count in range(MOST_RELAYS[self.scenario.relays.topology] + 1):
            if self._reaches_target(self.scenario.network(count)):
                return count
        return -1

    def _reaches_target(self, network: Network) -> bool:
        if self.in_weather:
            return self.in_weather.through(network).reaches_target
        return bool(outage_curve(network, self.seed).exceedance(self.margin_db) <= self.target)

    @figure("Longest link", slow=True, show=wording.distance)
    def max_range_km(self) -> float | None:
        """How far the same transmitters reach with these relays evenly placed, up to 1000 km (100 in weather)."""
        return self.reach_km(self.scenario.relays.count) if self.scenario.channel.path_loss == "physical" else None

    @figure("Fade rate", unit="a second", log=True)
    def fades_per_s(self) -> float | None:
        """By formula for a decoding chain without jitter. Otherwise counted on the time series, if it has ten."""
        return self._own_fades[0]

    @figure("Mean fade duration", log=True)
    def mean_fade_ms(self) -> float | None:
        """How long the link stays down each time."""
        return self._own_fades[1]

    @figure("Bit error probability", log=True, show=wording.probability)
    def bit_error_probability(self) -> float | None:
        """The mean over the fades, for a direct or serial link."""
        return None if self.network.parallel else float(self.bit_errors(np.array([self.margin_db]))[0])

    @figure("Capacity", unit="bit/symbol")
    def capacity_bit_symbol(self) -> float | None:
        """The mean over the fades, for a direct or serial link."""
        return None if self.network.parallel else float(self.capacity(np.array([self.margin_db]))[0])

    @figure("Relays stand at")
    def relay_positions_km(self) -> list[float]:
        """Each relay's distance from the source."""
        return self.network.positions_km

    @figure("Hop lengths")
    def hop_lengths_km(self) -> list[float]:
        """From source to destination; in parallel, the first hops and then the second hops."""
        return list(self.network.lengths_km)

    @figure("Power shares")
    def power_shares(self) -> list[float]:
        """The share of the power that each hop is sent, in the order of the lengths."""
        return list(self.network.shares)

    @figure("Rytov variance", log=True)
    def rytov_variance(self) -> float:
        """Of the longest hop, for the chosen wave."""
        channel = self.scenario.channel
        return float(wave_rytov_variance(channel.cn2, channel.wavelength_nm, max(self.hop_lengths_km), channel.wave))

    @figure("Fenton-Wilkinson outage", log=True, show=wording.probability)
    def approx_outage_probability(self) -> float | None:
        """The outage if each sum of lognormals is taken as lognormal."""
        return float(self.approximation.exceedance(self.margin_db)) if self.approximation else None

    @figure("Fenton-Wilkinson margin")
    def approx_margin_db(self) -> float | None:
        """The margin needed by the same approximation."""
        return float(self.approximation.level(self.target)) if self.approximation else None

    @figure("Margin uncertainty", show=lambda db: f"±{wording.significant(db, 2)} dB")
    def margin_uncertainty_db(self) -> float | None:
        """The estimated standard error of the margin needed, where that comes from a simulation."""
        error = self.curve.relative_error
        return float(10 * error(self.target) / np.log(10) / self.diversity_slope) if error else None

    def headline(self) -> Sequence[str]:
        if self.in_weather:
            return ("availability_pct", "downtime_h", "fewest_relays", "weather_margin_db", "min_visibility_km")
        return ("outage_probability", "required_margin_db", "direct_margin_db", "relay_gain_db", "diversity_slope")
