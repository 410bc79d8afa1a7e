"""From a scenario to its passes, skies and network.

Each step is remembered by just the inputs that it depends on. So the data, the buffer and a fixed rate repeat none of
them, the orbit leaves the cloud alone, and the cloud the passes.
"""

from collections.abc import Callable
from datetime import datetime
from functools import lru_cache

import numpy as np

from ...climate.cloud_series import CloudMemory, Skies, calendar_month, entry_s, simulated_skies
from ...errors import InputError
from ...geo.orbits import Decayed, Orbit
from ...geo.passes import Ephemeris, Passes
from ...geo.place import Place
from ...numerics import Array
from ...systems.downlink.buffer import Delivery, Traffic
from ...systems.downlink.contacts import Network, Sites
from ..ground_network.result import GroundNetworkResult
from .rates import RateCurve
from .scenario import MissionScenario
from .tables import Simulation

_SAMPLES_A_PASS = 33
"""Enough for the integral of a rate, and few enough to keep many years of passes."""
_ephemeris = lru_cache(maxsize=2)(Ephemeris)


@lru_cache(maxsize=64)
def _passes(orbit: Orbit, start: datetime, duration_s: float, station: Place, mask_deg: float) -> Passes:
    try:
        return _ephemeris(orbit, start, duration_s).passes(station, mask_deg).thinned(_SAMPLES_A_PASS)
    except Decayed:
        raise InputError("SGP4 finds no orbit for these elements (satellite.tle). Use another set.") from None


def recorded_cover_pct(ground: GroundNetworkResult) -> Array:
    """A row for each site, gaps included."""
    if record := ground.scenario.record:
        return record.cover_by_site_pct
    return np.array([site.cover_pct() for site in ground.candidates.sites])


@lru_cache(maxsize=8)
def _skies(ground: GroundNetworkResult, memory: CloudMemory, series: Simulation, start: datetime, hours: int) -> Skies:
    candidates, cloud, record = ground.candidates, ground.scenario.cloud, ground.scenario.record
    if cloud.model != "series":
        clear = np.broadcast_to(1 - candidates.periods[0], (len(candidates), 12))
        law, apart_km = ground.law if cloud.model == "copula" else None, candidates.distance_km
        correlation = law.at(apart_km) if law and apart_km is not None else np.eye(len(candidates))
        month = calendar_month(start, 3600 * np.arange(hours))
        return simulated_skies(clear, month, correlation, memory, series.runs, series.seed)
    cover_pct = recorded_cover_pct(ground)[None]
    if not record:
        return Skies(cover_pct == 0, 60 * cloud.step_min)
    drawn_pct = 100 * np.random.default_rng(series.seed).random(cover_pct.shape)
    clear, step_s = cover_pct <= (drawn_pct if candidates.fractional else record.threshold_pct), 60 * record.step_min
    return Skies(clear, step_s, entry_s(record.start_time(), step_s * clear.shape[2], start))


def skies_of(scenario: MissionScenario) -> Skies:
    hours = int(np.ceil(scenario.duration_s / 3600))
    return _skies(scenario.ground, scenario.cloud.memory, scenario.series, scenario.start, hours)


@lru_cache(maxsize=6)
def _network(
    passes: tuple[Passes, ...], skies: Skies, curves: tuple[RateCurve, ...], modem_gbps: float, acquisition_s: float,
    duration_s: float,
) -> Network:  # fmt: skip
    shares = None
    if curves:
        rates_gbps = (curve.rate_gbps(own.elevation_deg) for own, curve in zip(passes, curves, strict=True))
        shares = [np.minimum(rate_gbps / modem_gbps, 1) for rate_gbps in rates_gbps]
    clear = [skies.clear_at(site, (own.rise_s + own.set_s) / 2) for site, own in enumerate(passes)]
    return Network(passes, clear, shares, acquisition_s, duration_s)


def network_of(scenario: MissionScenario, curves: tuple[RateCurve, ...]) -> Network:
    flight, given = (scenario.orbit, scenario.start, scenario.duration_s), scenario.passes
    masks_deg = [max(given.mask_deg, curve.closes_deg) for curve in curves] or [given.mask_deg] * len(scenario.stations)
    passes = tuple(_passes(*flight, *station) for station in zip(scenario.stations, masks_deg, strict=True))
    modem_gbps = scenario.link.rate_gbps if curves else 0
    return _network(passes, skies_of(scenario), curves, modem_gbps, given.acquisition_s, scenario.duration_s)


@lru_cache(maxsize=4)
def latency_cost(network: Network, traffic: Traffic) -> Callable[[Sites], float]:
    @lru_cache(maxsize=8192)
    def cost(sites: Sites) -> float:
        latency_h = Delivery(network.contacts(sites), traffic).latency_quantile_h(0.95)
        return np.inf if latency_h is None else latency_h

    return cost
