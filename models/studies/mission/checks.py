"""Published passes, and a measured record, that the mission's models should reproduce."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import numpy as np

from ...climate.cloud_series import KNMI_AUTOCORRELATION, CloudMemory
from ...numerics import Array
from ...schema import Check
from ...schema.examples import examples_of
from .result import MissionResult
from .scenario import MissionScenario

Q3SAT = "Neumann et al. (2018), EPJ Quantum Technology"
KNMI = "KNMI hourly cloud cover, 2018-2020"
_LA_PALMA, _SVALBARD, _TABLE_MOUNTAIN = (28.76, -17.88), (78.23, 15.41), (34.38, -117.68)


def _over(position: tuple[float, float], mask_deg: float, **satellite: Any) -> MissionResult:
    site = {"latitude_deg": position[0], "longitude_deg": position[1], "clear_pct": 100}
    tables = {"satellite": satellite, "passes": {"mask_deg": mask_deg}, "sites": [site], "series": {"runs": 1}}
    return MissionResult(MissionScenario.build(tables))


@cache
def _night_passes_s(synchronous: bool) -> Array:
    """Between midnight and six, UTC."""
    orbit = {"node_time_h": 0} if synchronous else {"sun_synchronous": False, "inclination_deg": 30}
    passes = _over(_LA_PALMA, 30, altitude_km=500, **orbit).network
    return np.asarray((passes.set_s - passes.rise_s)[passes.rise_s % 86400 < 6 * 3600])


def _night(synchronous: bool, statistic: str) -> float:
    return float(getattr(_night_passes_s(synchronous), statistic)())


def _passes_an_orbit() -> float:
    result = _over(_SVALBARD, 5, altitude_km=824)
    return result.passes_per_day * result.scenario.orbit.period_s / 86400


def _longest_pass_min() -> float:
    passes = _over(_TABLE_MOUNTAIN, 20, altitude_km=530).network
    return float((passes.set_s - passes.rise_s).max() / 60)


def _passes() -> Iterator[Check]:
    group = "Night passes over La Palma at 500 km, above 30°"
    yield Check(group, "Inclined 30°: mean pass", 195, partial(_night, False, "mean"), Q3SAT, unit="s", relative=0.02)
    yield Check(
        group, "Inclined 30°: time a year", 71_435, partial(_night, False, "sum"), Q3SAT, unit="s", relative=0.02,
        differs="Ours is 3 to 6 % less, depending on the node, which the paper does not give.", ours=67_264,
    )  # fmt: skip
    for what, statistic, printed, within in (("mean pass", "mean", 163, 0.02), ("time a year", "sum", 37_115, 0.04)):
        yield Check(
            group, f"Sun-synchronous: {what}", printed, partial(_night, True, statistic), Q3SAT, "fitted", "s",
            relative=within, fitted="The node time is not given, and is taken as midnight.",
        )  # fmt: skip
    group = "Passes of other missions"
    yield Check(
        group, "Svalbard sees a polar satellite on every orbit (824 km, 5°)", 1, _passes_an_orbit,
        "Known of the Svalbard station", unit="passes an orbit", absolute=0.005,
    )  # fmt: skip
    yield Check(
        group, "Longest pass of TBIRD over Table Mountain", 5, _longest_pass_min, "NASA's TBIRD mission", "fitted",
        "min", absolute=0.5, fitted="The altitude is taken as 530 km, and the mask as 20°.",
    )  # fmt: skip


def _memory_at(lag_h: float) -> float:
    return float(CloudMemory().at(np.array(lag_h)))


def _dutch(key: str) -> float:
    example: Any = examples_of(MissionScenario)["netherlands"].scenario
    return float(MissionResult(example).get(key))


def _cloud() -> Iterator[Check]:
    for lag_h, measured in KNMI_AUTOCORRELATION.items():
        yield Check(
            "Autocorrelation of cloud", f"After {lag_h} h", measured, partial(_memory_at, lag_h), KNMI, "fitted",
            absolute=0.025, fitted="The weight and the two correlation times.",
        )  # fmt: skip
    group = "Six Dutch stations, against a replay of their record"
    fitted = "The laws of distance and time, to this record."
    for what, key, replayed, unit, within in (
        ("Capacity", "daily_capacity_gb", 466, "GB a day", 0.05),
        ("Median latency", "latency_median_h", 14.9, "h", 0.15),
    ):  # fmt: skip
        yield Check(group, what, replayed, partial(_dutch, key), KNMI, "fitted", unit, relative=within, fitted=fitted)
    for what, key, replayed, unit, ours in (
        ("Data lost", "overflow_pct", 6.6, "%", 9.664), ("Latency, 95 %", "latency_95_h", 97, "h", 119.3),
    ):  # fmt: skip
        yield Check(
            group, what, replayed, partial(_dutch, key), KNMI, "measured", unit, relative=0.1, ours=ours,
            differs="The simulated cloud leaves longer gaps than these three years did, so it errs on the safe side.",
        )  # fmt: skip


CHECKS = (*_passes(), *_cloud())
