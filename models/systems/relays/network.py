"""The hops of a relay network, and the margin that a given set of fades demands."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

import numpy as np

from ...link import beam
from ...numerics import DB_PER_E_FOLD, Array
from ...propagation.turbulence import horizontal as turbulence
from ...propagation.turbulence.fading import GammaGamma, Jittered, Lognormal

Law = Lognormal | GammaGamma | Jittered

MOST_RELAYS = {"serial": 10, "parallel": 6}
_NEGLIGIBLE_JITTER = 1e4
# Fades of under 1e-4 dB are held there, which keeps the gamma functions accurate.
_LEAST_VARIANCE = 1e-10


def log_sum(logs: Array) -> Array:
    """ln Σ exp down the first axis. It is several times quicker than scipy's, in the simulations' inner loop."""
    largest = logs.max(axis=0)
    return np.asarray(largest + np.log(np.exp(np.maximum(logs - largest, -100)).sum(axis=0)))


@dataclass(frozen=True)
class Channel:
    """The air and the terminals, the same on every hop."""

    wavelength_nm: float = 1550
    attenuation_db_km: float = 0.43
    path_loss: str = "physical"
    cn2: float = 1e-14
    model: str = "lognormal"
    wave: str = "spherical"
    aperture_m: float = 0
    shapes: tuple[float, float] | None = None
    divergence_mrad: float | None = None
    jitter_mrad: float = 0

    def log_path_gain(self, length_km: float) -> float:
        """ln of the unfaded gain of a hop, less a constant."""
        if self.path_loss == "none":
            return 0.0
        absorbed = self.attenuation_db_km * length_km / DB_PER_E_FOLD
        if self.path_loss == "as_published":
            return -10 * absorbed
        if self.divergence_mrad is None:
            return -absorbed - 2 * math.log(length_km)
        radius_m = float(beam.gaussian_radius_m(length_km, self.divergence_mrad, 0))
        return math.log(beam.gaussian_collection(radius_m, self.aperture_m)[0]) - absorbed

    def fading(self, length_km: float) -> Law:
        return _fading(self, length_km)


@lru_cache(maxsize=512)
def _fading(channel: Channel, length_km: float) -> Law:
    path = (channel.cn2, channel.wavelength_nm, length_km, channel.aperture_m, channel.wave)
    law: Lognormal | GammaGamma
    if channel.model == "lognormal":
        law = Lognormal(max(float(turbulence.weak_log_variance(*path)), _LEAST_VARIANCE))
    else:
        shapes = channel.shapes or turbulence.gamma_gamma_shapes(*path)
        law = GammaGamma(*(min(float(shape), 1 / _LEAST_VARIANCE) for shape in shapes))
    if not channel.divergence_mrad:
        return law
    radius_m = float(beam.gaussian_radius_m(length_km, channel.divergence_mrad, 0))
    exponent = beam.jitter_exponent(radius_m, channel.aperture_m, channel.jitter_mrad * length_km)
    return Jittered(law, exponent) if exponent < _NEGLIGIBLE_JITTER else law


@dataclass(frozen=True)
class Network:
    """Hops run from source to destination. In parallel, all the first hops come before the second hops."""

    channel: Channel
    range_km: float
    parallel: bool
    amplifies: bool
    lengths_km: tuple[float, ...]
    shares: tuple[float, ...]

    @classmethod
    def lay_out(
        cls, channel: Channel, range_km: float, count: int, topology: str = "serial", protocol: str = "df",
        positions_km: Sequence[float] | None = None, full_power: bool = False,
    ) -> "Network":  # fmt: skip
        """Equal shares, or `full_power` at every transmitter. One relay in parallel is one relay in series."""
        parallel = topology == "parallel" and count > 1
        if parallel:
            first = list(positions_km or [range_km / 2] * count)
            lengths = first + [range_km - length for length in first]
        elif positions_km:
            lengths = np.diff([0, *positions_km, range_km]).tolist()
        else:
            lengths = [range_km / (count + 1)] * (count + 1)
        shares = (1.0 if full_power else 1 / len(lengths),) * len(lengths)
        return cls(channel, range_km, parallel, protocol == "af" and count > 0, tuple(lengths), shares)

    @property
    def count(self) -> int:
        return len(self.lengths_km) // 2 if self.parallel else len(self.lengths_km) - 1

    @property
    def positions_km(self) -> list[float]:
        """Each relay's distance from the source."""
        first = self.lengths_km[: self.count]
        return list(first if self.parallel else accumulate(first))

    @property
    def laws(self) -> list[Law]:
        return [self.channel.fading(length) for length in self.lengths_km]

    @property
    def jitters(self) -> bool:
        return any(isinstance(law, Jittered) for law in self.laws)

    @property
    def log_gains(self) -> Array:
        """ln of each hop's share times its path gain over the direct link's."""
        return _log_gains(self)

    @property
    def limiting_slope(self) -> float:
        """The decades of outage gained for 10 dB at very large margins."""
        exponents = np.array([law.tail_exponent for law in self.laws])
        return float(exponents.reshape(2, -1).min(axis=0).sum() if self.parallel else exponents.min())

    def critical_level(self, fades: Array, gains: Array | None = None) -> Array:
        """The least level that keeps the link up, given ln h with a row for each hop and a column for each draw.

        The four schemes are those of Safari and Uysal (2008). `gains`, shaped alike, replace `log_gains`.
        """
        gains = self.log_gains[:, None] if gains is None else gains
        if not self.parallel:
            if self.amplifies:
                return log_sum(-2 * (gains + fades.cumsum(axis=0))) / 2
            return np.asarray(-(gains + fades).min(axis=0))
        first, second = np.split(gains + fades, 2)
        if self.amplifies:
            boost = second - gains[: self.count]
            return np.asarray(np.logaddexp(0, log_sum(2 * boost)) / 2 - log_sum(boost + first))
        order = np.argsort(-first, axis=0)
        delivered = np.logaddexp.accumulate(np.take_along_axis(second, order, axis=0), axis=0)
        return np.asarray(-np.minimum(np.take_along_axis(first, order, axis=0), delivered).max(axis=0))

    @property
    def unfaded_level(self) -> float:
        return float(self.critical_level(np.zeros((len(self.lengths_km), 1)))[0])


@lru_cache(maxsize=256)
def _log_gains(network: Network) -> Array:
    path = network.channel.log_path_gain
    gains = np.log(network.shares) + [path(length) for length in network.lengths_km] - path(network.range_km)
    if network.amplifies:
        # An amplifier's fixed gain makes up the mean pointing loss of the hops before it.
        means = np.log([law.mean if isinstance(law, Jittered) else 1.0 for law in network.laws])
        if network.parallel:
            gains[network.count :] -= means[: network.count]
        else:
            gains[1:] -= means.cumsum()[:-1]
    gains.flags.writeable = False
    return np.asarray(gains)
