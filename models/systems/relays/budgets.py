"""A relay network of real terminals, in weather that takes the same dB/km from every hop."""

from dataclasses import dataclass

import numpy as np

from ...link.optical import LONGEST_RANGE_KM, OpticalBudget
from ...numerics import DB_PER_E_FOLD, Array, Values, lazy
from ...stats.roots import bracket_onset
from .network import Network

_SEARCHED_DB_KM = (1e-9, 1e7)


@dataclass(frozen=True, eq=False)
class HopBudgets:
    """Each hop has the budget of a link of its length (ITU-R P.1814), at its share of the power.

    All hops are taken to use their allowances for scintillation and sway at once. That loses nothing in a decoding
    chain, and is cautious for amplifiers and branches. An amplifier's gain follows the weather but not the fast fades.
    """

    network: Network
    budget: OpticalBudget

    def margin_db(self, weather_db_km: Values, stretch: Values = 1.0) -> Array:
        """The power to spare end to end, with every hop's length multiplied by `stretch`. One of them may be a row."""
        lengths_km = np.array(self.network.lengths_km)[:, None] * stretch
        fast_db = self.budget.scintillation_loss_db(lengths_km) + self.budget.beam_losses_db(lengths_km)[1]
        unfaded_db = self.budget.margin_db(lengths_km, weather_db_km) + self._shares_db[:, None] + fast_db
        fades = np.broadcast_to(-fast_db, unfaded_db.shape)
        return -DB_PER_E_FOLD * self.network.critical_level(fades / DB_PER_E_FOLD, unfaded_db / DB_PER_E_FOLD)

    @lazy
    def allowed_db_km(self) -> float:
        """The most that the weather may take. It is negative if the network fails in clear air."""
        lengths_km = np.array(self.network.lengths_km)
        if not (self.network.parallel or self.network.amplifies):
            return float(((self.budget.weather_allowance_db(lengths_km) + self._shares_db) / lengths_km).min())
        if (clear_db := float(self.margin_db(0).item())) <= 0:
            return clear_db / float(lengths_km.max())
        return bracket_onset(lambda db_km: self.margin_db(db_km) < 0, *_SEARCHED_DB_KM)[0]

    def max_range_km(self, weather_db_km: float) -> float:
        """The longest range, from 1 m to 100 km, at which a network of these proportions closes; 0 if it never does."""
        range_km = self.network.range_km
        return bracket_onset(lambda km: self.margin_db(weather_db_km, km / range_km) <= 0, 1e-3, LONGEST_RANGE_KM)[0]

    @property
    def _shares_db(self) -> Array:
        return np.asarray(10 * np.log10(self.network.shares))
