"""About how many seconds a mission takes to work out, known before any of it is done."""

from typing import Any

import numpy as np

from ...geo.geodesy import EARTH_RADIUS_KM
from ...geo.passes import coverage_angle
from ...systems.downlink.selection import sets_tried
from .scenario import MissionScenario

QUICK_S = 1.0
_S_A_SET, _S_A_PASS, _S_A_SKY_HOUR, _S_A_DAY_IN_VIEW = 1e-4, 2.5e-8, 6e-8, 1.6e-3
_DELIVERY_OVER_CAPACITY = 5


def _runs(scenario: MissionScenario) -> int:
    return 1 if scenario.cloud.model == "series" else scenario.series.runs


def _coverage(scenario: MissionScenario) -> float:
    """The sine of a station's coverage angle: about the share of the orbits that it sees."""
    radius_km = EARTH_RADIUS_KM + scenario.orbit.altitude_km
    return float(np.sin(coverage_angle(radius_km, scenario.passes.mask_deg, EARTH_RADIUS_KM)))


def trial_s(scenario: MissionScenario, size: int, *, delivered: bool = True) -> float:
    """For the capacity of one set of stations, or for its buffer and latency too."""
    passes = size * _runs(scenario) * scenario.duration_s / scenario.orbit.period_s * _coverage(scenario)
    return float((_S_A_SET + _S_A_PASS * passes) * (_DELIVERY_OVER_CAPACITY if delivered else 1))


def choice_s(scenario: MissionScenario, size: int) -> float:
    candidates = len(scenario.stations)
    sets = 0 if size == candidates else sets_tried(candidates, size, scenario.selection.method == "optimal")
    return sets * trial_s(scenario, size, delivered=scenario.goal == "latency")


def result_s(scenario: MissionScenario) -> float:
    days = len(scenario.stations) * scenario.passes.duration_days
    network_s = days * (24 * _runs(scenario) * _S_A_SKY_HOUR + _coverage(scenario) ** 2 / 4 * _S_A_DAY_IN_VIEW)
    return network_s + choice_s(scenario, scenario.size) + trial_s(scenario, scenario.size)


def growth_s(scenario: MissionScenario) -> float:
    """For the best network of every size. Greedy searches share their sets."""
    sizes = range(1, len(scenario.stations) + 1)
    searches_s = [choice_s(scenario, size) for size in sizes]
    shared_s = sum(searches_s) if scenario.selection.method == "optimal" else max(searches_s) / 4
    return shared_s + sum(trial_s(scenario, size) for size in sizes)


def slow_inputs(scenario: MissionScenario) -> dict[str, Any]:
    """The inputs that the long work depends on. While they stay, it is remembered."""
    quick = ("target.latency_h", "target.overflow_pct") + ("data.daily_gb", "data.buffer_gb") * (
        scenario.goal != "latency"
    )
    return {key: scenario.get(key) for key in scenario.active_inputs() if key not in quick} | {
        "record": scenario.record
    }
