"""Published and measured values that the coverage models should reproduce."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from ...link.modes import MESSAGE_BYTES, QAM_NAMES, threshold_db
from ...schema import Check
from ...systems.cells.coverage.line_of_sight import Town, seen_by_any
from ...systems.cells.coverage.service import area_rate_mm_h
from .result import CoverageResult
from .scenario import CoverageScenario

THESIS = "Arapoglou (2007), National Technical University of Athens"
P1410 = "ITU-R P.1410, as printed by Arapoglou (2007)"
SUBURB = Town(0.11, 750, 7.63)
_ADAPTIVE = {
    "link": {"range_km": 3, "snr_db": 25},
    "modem": {"scheme": "custom", "thresholds_db": [9.5, 16.5, 22.5], "bits_per_symbol": [2, 4, 6]},
}
_SINGAPORE = {
    "link": {"range_km": 3},
    "rain": {"distribution": "gamma", "decay_per_sqrt_km": 0.2},
    "diversity": {},
    "target": {"availability_pct": 99.9},
}


def _figure(tables: dict[str, Any], key: str, index: int | None = None) -> float:
    value = CoverageResult(CoverageScenario.build(tables)).get(key)
    return float(value if index is None else value[index])


def _thresholds() -> Iterator[Check]:
    printed = {4: (5.7, 6.7, 7.2, 7.6), 16: (14.0, 14.8, 15.2, 15.5), 64: (20.8, 21.5, 21.9, 22.1)}
    for order, row in printed.items():
        for size, expected in zip(MESSAGE_BYTES, row, strict=True):
            compute = partial(threshold_db, 1e-6, order, "reed_solomon_symbols", size)
            what = f"{QAM_NAMES[order]}, {size} bytes"
            yield Check(
                "Reed-Solomon thresholds, as published", what, expected, compute, THESIS, unit="dB", absolute=0.06
            )
    yield Check(
        "Reed-Solomon thresholds, for the real code", "QPSK, 54 bytes", 5.7,
        partial(threshold_db, 1e-6, 4, "reed_solomon", 54), THESIS, unit="dB", absolute=0.06,
        differs="The thesis lets the code correct 32 QPSK symbols anywhere in a word. It corrects 8 bytes.", ours=8.729,
    )  # fmt: skip
    for order, expected in ((4, 9.5), (16, 16.5), (64, 22.5)):
        yield Check(
            "Uncoded thresholds at 1e-3", QAM_NAMES[order], expected, partial(threshold_db, 1e-3, order), THESIS,
            unit="dB", absolute=0.06, differs="The thesis's own formula gives 9.8 dB for QPSK." * (order == 4),
            ours=9.799 if order == 4 else math.nan,
        )  # fmt: skip


def _adaptive_link() -> Iterator[Check]:
    group, figure = "Adaptive QAM in Athens", partial(_figure, _ADAPTIVE)
    yield Check(group, "Outage", 0.004, partial(figure, "outage_pct"), THESIS, unit="%", absolute=0.0005)
    yield Check(group, "Mean bits a symbol", 5.9972, partial(figure, "mean_bits_per_symbol"), THESIS, absolute=0.001)
    yield Check(
        group, "Time in 16-QAM", 0.078, partial(figure, "mode_time_pct", 1), THESIS, unit="%", absolute=0.005,
        differs="The thesis does not state its rain parameters. With ours for Athens, shallow fades are commoner.",
        ours=0.1432,
    )  # fmt: skip


def _area_rate_mm_h(point_mm_h: float, radius_km: float) -> float:
    return float(area_rate_mm_h(point_mm_h, radius_km))


def _area_rain() -> Iterator[Check]:
    for radius_km, radar in ((2.5, (36.0, 19.4, 9.5, 2.1)), (5, (33.0, 17.1, 8.5, 2.1))):
        for point, expected in zip((65.6, 29.9, 9.8, 2.0), radar, strict=True):
            what, compute = f"{radius_km} km cell, {point} mm/h at a point", partial(_area_rate_mm_h, point, radius_km)
            yield Check("Area rain against UK radar", what, expected, compute, P1410, "measured", "mm/h", relative=0.22)


def _sight_pct(mast_m: float = 30, terminal_m: float = 7.5) -> float:
    return 100 * SUBURB.coverage(2, mast_m, terminal_m)


def _sight() -> Iterator[Check]:
    group = "Line of sight in a 2 km cell"
    yield Check(group, "Share in sight, printed as 40-60 %", 50, _sight_pct, P1410, unit="%", absolute=10)
    yield Check(
        group,
        "A metre more at the terminal, printed as 3-4",
        3.5,
        lambda: _sight_pct(30, 8.5) - _sight_pct(),
        P1410,
        unit="points",
        absolute=0.5,
    )
    yield Check(group, "With four stations", 90, lambda: 100 * float(seen_by_any(0.44, 4)), P1410, unit="%", absolute=1)
    yield Check(
        group, "With two stations", 80, lambda: 100 * float(seen_by_any(0.44, 2)), P1410, unit="%", absolute=1,
        differs="Fadeline takes the stations as independent; the printed figure is higher than that allows.",
        ours=68.64,
    )  # fmt: skip


CHECKS = [
    *_thresholds(),
    *_adaptive_link(),
    *_area_rain(),
    *_sight(),
    Check(
        "Cell-site diversity in Singapore", 'Gain of opposite 3 km paths, printed as "up to 4 dB"', 4,
        partial(_figure, _SINGAPORE, "diversity_gain_db"), THESIS, unit="dB", absolute=0.5,
    ),
    Check(
        "The default cell", "Largest radius", 3.82423,
        partial(_figure, {"link": {"gas_db_km": 0.103976}}, "max_radius_km"), "Fadeline", "regression", "km",
        relative=1e-5,
    ),
]  # fmt: skip
