"""A relay network in real weather."""

import math
from dataclasses import replace
from typing import Self

import numpy as np

from ...link.optical import LONGEST_RANGE_KM
from ...numerics import lazy
from ...stats.roots import bracket_onset
from ...systems.relays.budgets import HopBudgets
from ...systems.relays.network import Network
from ..terrestrial.result import TerrestrialResult
from ..terrestrial.scenario import TerrestrialScenario


class InWeather(TerrestrialResult):
    """The terrestrial link that is as long as the network's longest hop, and is down whenever the network is."""

    def __init__(self, direct: TerrestrialScenario, network: Network) -> None:
        super().__init__(direct)
        self.network = network

    def through(self, network: Network) -> Self:
        """Another network in the same weather."""
        other = type(self)(self.scenario, network)
        vars(other).update(weather=self.weather, budget=self.budget, laws=self.laws)
        return other

    @lazy
    def hops(self) -> HopBudgets:
        return HopBudgets(self.network, self.budget)

    @property
    def range_km(self) -> float:
        return max(self.network.lengths_km)

    @lazy
    def weather_allowance_db(self) -> float:
        return self.hops.allowed_db_km * self.range_km

    @lazy
    def margin_db(self) -> float:
        return float(self.hops.margin_db(self.attenuation_db_km).item())

    @lazy
    def max_range_km(self) -> float:
        if not self.in_rain_field:
            return self.hops.max_range_km(self.attenuation_db_km)

        def misses(km: float) -> bool:
            lengths_km = tuple(length * km / self.network.range_km for length in self.network.lengths_km)
            return not self.through(replace(self.network, range_km=km, lengths_km=lengths_km)).reaches_target

        return bracket_onset(lambda ranges_km: np.array(list(map(misses, ranges_km))), 1e-3, LONGEST_RANGE_KM)[0]

    @lazy
    def sun_clearance_deg(self) -> float:
        """The hops have no bearings, so nothing is said of the sun."""
        return math.inf
