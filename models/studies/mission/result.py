"""The figures of an optical downlink mission."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...numerics import lazy
from ...schema import Result, figure
from ...systems.downlink import selection
from ...systems.downlink.buffer import Delivery, Traffic, least_buffer_gb
from ...systems.downlink.contacts import Contacts, Network, Sites
from ...wording import duration, with_unit
from .rates import RateCurve, rate_curves
from .scenario import MissionScenario
from .simulation import latency_cost, network_of

_daily = partial(figure, unit="GB a day")


def loss_in_words(percent: float) -> str:
    return with_unit(float(f"{percent:.2g}" if percent < 10 else percent), "%") if percent >= 0.001 else "0 %"


class MissionResult(Result[MissionScenario]):
    @lazy
    def rates(self) -> tuple[RateCurve, ...]:
        return rate_curves(self.scenario)

    @lazy
    def network(self) -> Network:
        return network_of(self.scenario, self.rates)

    @lazy
    def traffic(self) -> Traffic:
        return Traffic(self.scenario.link.rate_gbps, self.scenario.data.daily_gb, self.scenario.data.buffer_gb)

    @lazy
    def names(self) -> list[str]:
        return self.scenario.ground.candidates.names

    @property
    def size(self) -> int:
        return self.scenario.size

    @property
    def is_proven(self) -> bool:
        """False if the best set was asked for, and there were too many to try."""
        return self.scenario.selection.method != "optimal" or selection.is_exhaustive(len(self.names), self.size)

    def best_set(self, size: int) -> Sites:
        """By the scenario's method and goal; if it uses every station, greedily by capacity."""
        if size == len(self.names):
            return tuple(range(size))
        search = selection.best if self.scenario.selection.method == "optimal" else selection.greedy
        if self.scenario.goal == "latency":
            return search(len(self.names), size, latency_cost(self.network, self.traffic))
        return search(len(self.names), size, lambda sites: -self.network.full_rate_s(sites))

    @lazy
    def chosen(self) -> Sites:
        return self.best_set(self.size)

    @lazy
    def contacts(self) -> Contacts:
        return self.network.contacts(self.chosen)

    @lazy
    def delivery(self) -> Delivery:
        return Delivery(self.contacts, self.traffic)

    def delivery_of(self, sites: Sites) -> Delivery:
        return Delivery(self.network.contacts(sites), self.traffic)

    def capacity_gb(self, contacts: Contacts) -> float:
        return float(contacts.full_rate_s.sum() * self.traffic.rate_gbps / 8 / contacts.days)

    @lazy
    def _without_each(self) -> list[tuple[float, float]]:
        rests = (self.delivery_of(tuple(other for other in self.chosen if other != site)) for site in self.chosen)
        return [(self.capacity_gb(rest.contacts), rest.daily_gb) for rest in rests]

    @property
    def keeps_the_data(self) -> bool:
        return self.overflow_pct <= self.scenario.target.overflow_pct

    @property
    def is_timely(self) -> bool:
        return self.latency_95_h is not None and self.latency_95_h <= self.scenario.target.latency_h

    @property
    def meets_target(self) -> bool:
        return self.keeps_the_data and self.is_timely

    @_daily("Delivered")
    def daily_volume_gb(self) -> float:
        """The data that reaches the ground."""
        return self.delivery.daily_gb

    @_daily("Capacity")
    def daily_capacity_gb(self) -> float:
        """What the contacts could carry if the buffer never ran empty."""
        return self.capacity_gb(self.contacts)

    @figure("Data lost", show=loss_in_words)
    def overflow_pct(self) -> float:
        """The share of the data produced that finds the buffer full."""
        return 100 * self.delivery.lost_share

    @figure("Latency, 95 %", show=duration)
    def latency_95_h(self) -> float | None:
        """95 % of the data delivered is younger than this when it lands. A small buffer shortens it by losing data."""
        return self.delivery.latency_quantile_h(0.95)

    @figure("Median latency", show=duration)
    def latency_median_h(self) -> float | None:
        """Half of the data delivered is younger than this when it lands."""
        return self.delivery.latency_quantile_h(0.5)

    @figure("Longest gap", show=duration)
    def longest_gap_h(self) -> float:
        """The longest time without a contact, as the median over the runs. It grows with the duration."""
        return float(np.median(self.contacts.longest_gaps_s) / 3600)

    @figure("Buffer needed", unit="GB", log=True, slow=True)
    def least_buffer_gb(self) -> float | None:
        """The smallest that keeps the loss within its target, with these stations; absent if any will do."""
        return least_buffer_gb(self.contacts, self.traffic, self.scenario.target.overflow_pct / 100)

    @figure("Contact time", unit="min a day")
    def daily_contact_min(self) -> float:
        """The time in which data flows: under a clear sky, and after acquisition."""
        return float((self.contacts.end_s - self.contacts.start_s).sum() / 60 / self.contacts.days)

    @figure("Contacts", unit="a day")
    def contacts_per_day(self) -> float:
        """The clear passes that the terminal uses."""
        return len(self.contacts.run) / self.contacts.days

    @figure("In view", unit="min a day")
    def daily_visible_min(self) -> float:
        """The time above the mask of any chosen station, whatever the cloud."""
        return self.network.visible_s(self.chosen) / 60 / self.scenario.passes.duration_days

    @figure("Passes", unit="a day")
    def passes_per_day(self) -> float:
        """Summed over the chosen stations, whatever the cloud."""
        return sum(self.site_passes_per_day)

    @figure("Chosen stations")
    def selected_sites(self) -> list[str]:
        """In the order of the list, which the other lists follow."""
        return [self.names[site] for site in self.chosen]

    @figure("Passes by station", unit="a day")
    def site_passes_per_day(self) -> list[float]:
        """Of each chosen station, whatever the cloud."""
        return [len(self.network.passes[site]) / self.scenario.passes.duration_days for site in self.chosen]

    @_daily("Marginal capacity", slow=True)
    def marginal_capacity_gb(self) -> list[float]:
        """The capacity lost without each chosen station. Stations share passes, so these do not sum to the whole."""
        return [self.daily_capacity_gb - capacity_gb for capacity_gb, _ in self._without_each]

    @_daily("Marginal volume", slow=True)
    def marginal_volume_gb(self) -> list[float]:
        """The delivered data lost without each chosen station, on the same weather."""
        return [self.daily_volume_gb - volume_gb for _, volume_gb in self._without_each]

    def headline(self) -> Sequence[str]:
        return ("daily_volume_gb", "latency_95_h", "overflow_pct", "daily_capacity_gb", "daily_contact_min")
