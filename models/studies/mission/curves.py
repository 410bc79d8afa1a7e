"""What the charts of a mission draw."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ...climate.cloud_series import calendar_month
from ...geo.geodesy import EARTH_RADIUS_KM, destination_deg
from ...geo.orbits import subpoint
from ...geo.passes import coverage_angle
from ...numerics import Array, lazy
from ...systems.downlink.buffer import Delivery
from ...systems.downlink.contacts import Sites
from .result import MissionResult

TRACK_HOURS = 24
_TRACK_STEP_S = 30


@dataclass(frozen=True)
class Step:
    """A network of some size, chosen by the scenario's method."""

    sites: Sites
    capacity_gb: float
    volume_gb: float
    overflow_pct: float
    latency_95_h: float | None


class Curves:
    def __init__(self, result: MissionResult) -> None:
        self._result = result
        self.step = lru_cache(maxsize=None)(self._step)

    def mask_deg(self, site: int) -> float:
        result = self._result
        return max(result.scenario.passes.mask_deg, result.rates[site].closes_deg if result.rates else 0)

    @property
    def clear_passes_pct(self) -> list[float | None]:
        """Of each chosen station, over all runs."""
        network = self._result.network
        skies = (network.clear[:, network.site == site] for site in self._result.chosen)
        return [100 * float(clear.mean()) if clear.size else None for clear in skies]

    def circle(self, site: int) -> tuple[Array, Array]:
        """Latitude and longitude of the points under the satellite when it stands at the station's mask."""
        scenario = self._result.scenario
        place, radius_km = scenario.stations[site], EARTH_RADIUS_KM + scenario.orbit.altitude_km
        angle = coverage_angle(radius_km, self.mask_deg(site), EARTH_RADIUS_KM + place.altitude_m / 1000)
        return destination_deg(*place.position, np.arange(0, 361, 4), EARTH_RADIUS_KM * angle)

    @lazy
    def ground_track(self) -> tuple[Array, Array, Array]:
        """Latitude and longitude through the first day, and whether a chosen station has the satellite in view."""
        result, time_s = self._result, np.arange(0, 3600 * TRACK_HOURS + 1.0, _TRACK_STEP_S)
        latitude_deg, longitude_deg, _ = subpoint(result.scenario.orbit.states(result.scenario.start, time_s)[0])
        own = result.network.over(result.chosen)
        risen, gone = (
            np.searchsorted(np.sort(edge[own]), time_s) for edge in (result.network.rise_s, result.network.set_s)
        )
        return latitude_deg, longitude_deg, risen > gone

    @lazy
    def loss_against_buffer(self) -> tuple[Array, Array]:
        """Buffer sizes around the scenario's and a day's data, and the loss in percent with each."""
        result, traffic = self._result, self._result.traffic
        low, high = min(traffic.buffer_gb, traffic.daily_gb / 5), max(2 * traffic.buffer_gb, 10 * traffic.daily_gb)
        sizes_gb = np.sort(np.append(np.geomspace(low, high, 17)[low == traffic.buffer_gb :], traffic.buffer_gb))
        losses = [Delivery(result.contacts, replace(traffic, buffer_gb=size)).lost_share for size in sizes_gb]
        return sizes_gb, 100 * np.array(losses)

    @lazy
    def by_month(self) -> tuple[Array, Array, Array]:
        """The calendar months of the run, from 0, with the GB a day that the contacts could carry and did."""
        result, contacts = self._result, self._result.contacts
        start, hours = result.scenario.start, np.arange(0, contacts.duration_s, 3600)
        days = np.bincount(calendar_month(start, hours), np.minimum(contacts.duration_s - hours, 3600), 12) / 86400
        month = calendar_month(start, contacts.end_s - contacts.run * contacts.duration_s)
        present = np.flatnonzero(days > 0.5)
        capacity_gb, volume_gb = (
            np.bincount(month, gb, 12)[present] / days[present] / contacts.runs
            for gb in (contacts.full_rate_s * result.traffic.rate_gbps / 8, result.delivery.delivered_gb)
        )
        return present, capacity_gb, volume_gb

    def _step(self, size: int) -> Step:
        result = self._result
        delivery = result.delivery_of(sites := result.best_set(size))
        capacity_gb, latency_h = result.capacity_gb(delivery.contacts), delivery.latency_quantile_h(0.95)
        return Step(sites, capacity_gb, delivery.daily_gb, 100 * delivery.lost_share, latency_h)

    def growth(self) -> Iterator[Step]:
        return map(self.step, range(1, len(self._result.names) + 1))

    def fullest_window_day(self, days: float) -> float:
        """The first of so many days of the first run that have the longest overflow, or the peak, near their middle."""
        time_s, content_gb = self._result.delivery.history()
        full_s = np.diff(time_s) * (np.minimum(content_gb[1:], content_gb[:-1]) == self._result.traffic.buffer_gb)
        middle_s = time_s[full_s.argmax() if full_s.any() else content_gb.argmax()]
        latest = max(self._result.scenario.passes.duration_days - days, 0)
        return float(np.floor(np.clip(middle_s / 86400 - days / 2, 0, latest)))

    @lazy
    def time_in_view(self) -> tuple[Array, dict[str, Array]]:
        """Masks from the scenario's upwards, and the minutes a day above each at the first few chosen stations."""
        result, days = self._result, self._result.scenario.passes.duration_days
        masks_deg, minutes = np.linspace(result.scenario.passes.mask_deg, 88, 18), {}
        for site in result.chosen[:8]:
            above = map(result.network.passes[site].above, np.maximum(masks_deg, self.mask_deg(site)))
            minutes[result.names[site]] = np.array([(own.set_s - own.rise_s).sum() / 60 / days for own in above])
        return masks_deg, minutes
