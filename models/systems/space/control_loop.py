"""Power control and adaptive modes that act on a measurement of the fade that is already old."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import log_ndtr, ndtri

from ...numerics import Array, Values, lazy, normal_density, unit_rule
from ...propagation.radio.total_attenuation import RAREST_PCT, TABLE_PCT, tabulated_exceedance
from ...propagation.rain.dynamics import exceedance_after
from ...propagation.rain.itu import P618_VALID_PCT
from .gateway_link import GatewayLink

MARGINS_DB = np.append(0, [float(f"{db:.2g}") for db in np.geomspace(0.02, 20, 37)])
"""The loop margins among which the best is sought."""
_LEAST_GAIN_A_DB = 0.01
"""A decibel of margin also costs throughput, so it must cut the outage by this share."""
_RAINY = P618_VALID_PCT[1] / 100
_BEYOND = RAREST_PCT / 100 * (1 + 1e-9)
_NODES, _WEIGHTS = unit_rule(24)


@dataclass(frozen=True, eq=False)
class ControlLoop:
    """The fade's normal score moves as in Maseng and Bakken (1981) while it rains, and is steady otherwise.

    The loop sets the power for the fade that it measured, and takes the fastest mode that would then have its margin
    to spare. Nothing is carried while the fade has since grown by more than the mode had to spare.
    """

    link: GatewayLink
    needed_esn0_db: Array
    """By each mode, the most robust first."""
    delay_s: float
    dynamic_per_s: Array
    """At each site, or at as many from the first as are wanted."""

    @property
    def at_first_site(self) -> "ControlLoop":
        return replace(self, dynamic_per_s=self.dynamic_per_s[:1])

    def outages(self, margin_db: Values) -> Array:
        """How often less than each mode's rate is carried. The last two axes are the modes and the sites."""
        chosen_db = self.link.needed_db(self.needed_esn0_db[:, None] + np.asarray(margin_db)[..., None, None])
        slower = tabulated_exceedance(self._weakness_db, -chosen_db)
        if not self.delay_s:
            return slower
        lost = self._lost(slower)[..., ::-1, :].cumsum(axis=-2)[..., ::-1, :]
        return np.asarray(np.minimum(slower + lost, 1))

    def best_margin_db(self, mode: int) -> float:
        """The one of `MARGINS_DB` that holds this mode's rate longest at the first site."""
        if not self.delay_s:
            return 0.0
        outages = replace(self.at_first_site, needed_esn0_db=self.needed_esn0_db[mode:]).outages(MARGINS_DB)[:, 0, 0]
        return float(MARGINS_DB[np.argmin(outages * (1 + _LEAST_GAIN_A_DB * MARGINS_DB))])

    def _lost(self, slower: Array) -> Array:
        """How often each mode is chosen and fails: an integral over the measured scores that choose it.

        The nodes crowd towards the deepest of those, where the mode has least to spare.
        """
        deepest = -ndtri(np.minimum(slower, _RAINY))
        width = -np.diff(deepest, axis=-2, append=-ndtri(_RAINY))
        below, weights = (values.reshape(-1, *[1] * slower.ndim) for values in (_NODES**3, 3 * _WEIGHTS * _NODES**2))
        measured = deepest - width * below
        bearable_db = self._boost_db(measured) - self.link.needed_db(self.needed_esn0_db)[:, None]
        limit = tabulated_exceedance(self._weakness_db + self._table_boost_db, bearable_db)
        fails = exceedance_after(measured, -ndtri(limit), self.dynamic_per_s, self.delay_s) * (limit > _BEYOND)
        return np.asarray(width * (weights * fails * normal_density(measured)).sum(axis=0))

    def _boost_db(self, scores: Array) -> Array:
        """Interpolated as `tabulated_exceedance` does, so that the two agree where a mode has nothing to spare."""
        log_pct = np.log(100) + log_ndtr(-scores)
        by_site = enumerate(self._table_boost_db.T)
        return np.stack([np.interp(log_pct[..., site], np.log(TABLE_PCT), db) for site, db in by_site], axis=-1)

    @lazy
    def _table_boost_db(self) -> Array:
        return self.link.boost_db(self.link.attenuation.table)[:, : len(self.dynamic_per_s)]

    @property
    def _weakness_db(self) -> Array:
        return self.link.weakness_db[:, : len(self.dynamic_per_s)]
