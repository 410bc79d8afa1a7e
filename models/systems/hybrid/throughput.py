"""The rate that an optical link and a radio with adaptive modes give together."""

from dataclasses import dataclass

import numpy as np

from ...link.modes import Modes
from ...numerics import Array

TB_A_DAY_PER_GBPS = 86_400 / 8 / 1000


@dataclass(frozen=True, eq=False)
class Throughput:
    """The share of the time at each rate, slowest first."""

    rate_gbps: Array
    share: Array

    @classmethod
    def of(
        cls,
        optical_gbps: float,
        modes: Modes,
        optical_out: float,
        mode_out: Array,
        both_out: Array,
        parallel: bool,
    ) -> "Throughput":
        """`mode_out` is the probability that each mode is out, and `both_out` that the optical branch is out too."""
        radio_gbps = np.append(0, modes.rates)
        in_mode, radio_alone = modes.shares(mode_out), modes.shares(both_out, optical_out)
        rates = np.append(radio_gbps, optical_gbps + parallel * radio_gbps)
        distinct, which = np.unique(rates, return_inverse=True)
        return cls(distinct, np.bincount(which, np.append(radio_alone, in_mode - radio_alone).clip(0)))

    @property
    def mean_gbps(self) -> float:
        return float(self.rate_gbps @ self.share)
