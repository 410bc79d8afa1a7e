"""Published and independently computed values that the interference models should reproduce."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...geo.plane import towards
from ...link.antennas import TERMINAL_MASKS
from ...schema import Check
from ...systems.cells.exposure import Exposure
from ...systems.cells.rain.fades import link_in_rain
from ...systems.cells.upstream import on_grid
from .maps import share_pct
from .result import InterferenceResult
from .scenario import InterferenceScenario

THESIS = "Arapoglou, PhD thesis, National Technical University of Athens (2007)"
SEPARATE = "A separate implementation of the same model"
_AS_PUBLISHED = {
    "cell.interferers": "dominant", "rain.joint_model": "lognormal", "rain.median_mm_h": 0.0026, "rain.sigma": 2.366,
}  # fmt: skip
_CDMA = {"link.access": "cdma", "link.polarisation": "vertical"}
_CDMA_UP = _AS_PUBLISHED | _CDMA | {"link.direction": "upstream"}


def _result(changes: dict[str, Any]) -> InterferenceResult:
    return InterferenceResult(InterferenceScenario.build({}).with_changes(changes))


def _figure(key: str, changes: dict[str, Any]) -> float:
    return float(_result(changes).get(key))


def _time_below() -> Iterator[Check]:
    group, fitted = "Time below threshold, jointly lognormal paths", "The rain's median and σ"
    printed: dict[str, tuple[dict[str, Any], tuple[float, ...]]] = {
        "TDMA, far corner, 13 dB": ({}, (0.065, 0.026, 1.16e-3)),
        "TDMA, north corner, 13 dB": ({"terminal.x_km": 0}, (0.044, 0.017, 3.47e-4)),
        "CDMA, far corner, 12 dB": (_CDMA | {"target.cir_db": 12}, (1.43e-2, 4.16e-3, 2.89e-6)),
    }
    for name, (changes, row) in printed.items():
        for radius_km, percent in zip((5, 3, 1), row, strict=True):
            compute = partial(_figure, "interference_pct", _AS_PUBLISHED | changes | {"cell.radius_km": radius_km})
            what = f"{name}, {radius_km} km"
            yield Check(group, what, percent, compute, THESIS, "fitted", "%", relative=0.25, fitted=fitted)


def _rule_db(name: str) -> float:
    return on_grid.worst_corner_rules_db()[name]


def _aligned_pct(site: tuple[int, int], antenna: str) -> float:
    return 100 * on_grid.aligned_share(site, TERMINAL_MASKS[antenna])


def _area_below_clear_minimum_pct(exceedance_pct: float) -> float:
    result = _result(_CDMA_UP | {"terminal.power_control": "none", "target.exceedance_pct": exceedance_pct})
    return share_pct(result.sample.rain_cir_db(result.rains, result.scenario.target.in_rain) < result.cir_clear_db)


def _access() -> Iterator[Check]:
    rules = {
        "tdma": ("TDMA, four bands", 14), "cdma_one_ring": ("CDMA downstream, one ring", 15.5),
        "cdma_two_rings": ("CDMA downstream, two rings", 14.2), "cdma_upstream": ("CDMA upstream, half aligned", 18.5),
    }  # fmt: skip
    for name, (what, level_db) in rules.items():
        yield Check("The far corner", what, level_db, partial(_rule_db, name), THESIS, unit="dB", absolute=0.1)
    for antenna, shares in {"narrow": (2, 9), "wide": (5.5, 21)}.items():
        for site, percent in zip(((1, 0), (1, 1)), shares, strict=True):
            what, compute = f"{antenna.title()} antenna, site {site}", partial(_aligned_pct, site, antenna)
            yield Check("Users who point at the victim", what, percent, compute, THESIS, unit="%", absolute=0.7)
    controlled = partial(_figure, "cir_clear_db", _CDMA_UP)
    yield Check("CDMA upstream", "Power control for distance", 26.7, controlled, THESIS, unit="dB", absolute=0.2)
    yield Check(
        "CDMA upstream", "No power control, far corner", 22.4,
        partial(_figure, "cir_clear_db", _CDMA_UP | {"terminal.power_control": "none"}), THESIS, unit="dB",
        absolute=0.2, ours=21.90,
        differs="It comes out 0.5 dB lower. The grid of users behind the printed value is not stated.",
    )  # fmt: skip
    for exceedance_pct, percent, ours in ((0.005, 4, 5.600), (0.001, 11, 15.16), (0.0005, 17, 24.08)):
        yield Check(
            "CDMA upstream", f"Area below the clear-sky minimum at {exceedance_pct:g} %", percent,
            partial(_area_below_clear_minimum_pct, exceedance_pct), THESIS, unit="%", absolute=1, ours=ours,
            differs="The area comes out about half as large again. The rain behind the printed value is not stated.",
        )  # fmt: skip


def _clear_sky() -> Iterator[Check]:
    plans = {"2f2p": (28.6059, 25.0294), "4f": (34.2739, 26.7596), "1f2p": (26.4821, 23.4075), "CDMA": (20.0, 19.3083)}
    for plan, levels in plans.items():
        for interferers, level_db in zip(("dominant", "all"), levels, strict=True):
            changes = (_CDMA if plan == "CDMA" else {"cell.plan": plan}) | {"cell.interferers": interferers}
            compute = partial(_figure, "cir_clear_db", changes | {"terminal.y_km": 1.5})
            what = f"{plan}, {interferers} interferers"
            yield Check("Clear sky at (3, 1.5) km", what, level_db, compute, SEPARATE, "regression", "dB", 1e-3)


def _differential_db(angle_deg: float, field: bool) -> float:
    result = _result({})
    rain, link = (
        replace(result.rains[0], field=field),
        Exposure.between(0j, 4.24264j, 21.2132 * towards(np.array([angle_deg]))),
    )
    rained = link_in_rain(link, rain, result.scenario.target.in_rain.window(rain, 4.24264))
    return rained.clear_db - rained.held_db(1e-5)


def _differential() -> Iterator[Check]:
    rows = {True: (0.0, 0.31, 2.68, 5.80, 10.65), False: (8.16, 8.22, 8.66, 9.56, 11.83)}
    for field, row in rows.items():
        for angle_deg, level_db in zip((0, 5, 15, 30, 90), row, strict=True):
            yield Check(
                "Rain penalty at 0.001 %, paths of 4.2 and 21.2 km",
                f"{'One rain field' if field else 'Jointly lognormal'}, {angle_deg}° apart", level_db,
                partial(_differential_db, angle_deg, field), SEPARATE, "simulated", "dB", 0.15 if field else 0.05,
            )  # fmt: skip


def _controlled_upstream() -> Iterator[Check]:
    case = {
        "link.frequency_ghz": 42, "link.direction": "upstream", "terminal.antenna": "wide", "terminal.y_km": 0,
        "terminal.power_control": "rain",
    }  # fmt: skip
    for model, row in {"field": (6.7, 8.8, 10.3), "lognormal": (1.6, 3.6, 4.9)}.items():
        for range_db, level_db in zip((0.5, 3, 5), row, strict=True):
            changes = case | {"rain.joint_model": model, "terminal.control_range_db": range_db}
            yield Check(
                "TDMA upstream in rain at 42 GHz", f"{model.title()} rain, {range_db:g} dB of control", level_db,
                partial(_figure, "cir_rain_db", changes), SEPARATE, "simulated", "dB", 0.2,
            )  # fmt: skip


CHECKS = (*_time_below(), *_access(), *_clear_sky(), *_differential(), *_controlled_upstream())
