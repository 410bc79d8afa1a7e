"""What takes each gateway's link down: some or all of its cloud, and fades that have nothing to do with cloud."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ...numerics import Array


@dataclass(frozen=True)
class FeederLinks:
    """A value for each site. The cloud that blocks is the heaviest, so it is as correlated as cloud itself."""

    blocked: tuple[float, ...]
    """The share of the cloudy time that blocks the link."""
    fading: tuple[float, ...]
    """The share of the rest that is lost, at each site independently: turbulence fades last milliseconds."""

    @classmethod
    def of(cls, blocked: Array, fading: Array) -> Self:
        return cls(tuple(blocked.tolist()), tuple(fading.tolist()))

    def blocking(self, cloudy: Array) -> Array:
        """From a row of cloud shares for each site."""
        return np.asarray(cloudy * np.array(self.blocked, np.result_type(cloudy, np.float32))[:, None])

    def outage(self, cloudy: Array) -> Array:
        return with_fading(self.blocking(cloudy), np.array(self.fading))

    def backed_up(self, cloudy: Array, radio_outage: Array) -> Self:
        """With a radio beside each laser, given the yearly shares of cloud and of radio outage.

        Rain falls from cloud, so the radio fails in the time that the laser is blocked anyway. Only a radio that
        fails more often than that also fails under a clear sky, and there it needs a turbulence fade to matter.
        """
        blocked = cloudy * self.blocked
        both = np.minimum(radio_outage, blocked)
        in_the_clear = (radio_outage - both) / np.maximum(1 - blocked, 1e-300)
        return self.of(both / np.maximum(cloudy, 1e-300), np.minimum(in_the_clear, 1) * self.fading)


def with_fading(blocking: Array, fading: Array | None) -> Array:
    """The chance that a site is blocked or else in a fade; `blocking` has a row for each site."""
    return (
        blocking if fading is None else np.asarray(blocking + (1 - blocking) * fading.astype(blocking.dtype)[:, None])
    )
