"""Published and independently computed values that the code assignment should reproduce."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from ...schema import Check
from .result import CodesResult
from .scenario import CodesScenario

THESIS = "Arapoglou, PhD thesis, National Technical University of Athens (2007), chapter 6"
SEPARATE = "A separate implementation of the same model"
_ONE_SITE = {"cell.rings": 1, "cell.interferers": "dominant"}
_PUBLISHED = _ONE_SITE | {"rain.joint_model": "lognormal", "rain.median_mm_h": 0.0102}
_CLEAR = {"codes.design": "clear"}
_SHARES_PCT = {
    10: (99.96, 0.04), 11: (97.64, 2.36), 12: (93.68, 6.32), 13: (86.48, 12.68, 0.84), 14: (78.12, 15.48, 6.4),
    15: (67.28, 13.52, 14.64, 4.56), 16: (44.6, 11, 11.68, 13.52, 14.64, 4.56),
}  # fmt: skip
_STORM = _CLEAR | {
    "link.frequency_ghz": 28, "cell.radius_km": 3, "cell.rings": 1, "cell.users_per_side": 20,
    "terminal.antenna": "narrow", "target.cir_db": 19, "codes.max_codes": 16,
    "storm": {"peak_mm_h": 50, "x_km": -2, "y_km": 2, "duration_s": 800, "step_s": 5},
}  # fmt: skip


def _figure(key: str, changes: dict[str, Any], item: int | None = None) -> float:
    value = CodesResult(CodesScenario.build({}).with_changes(changes)).get(key)
    return float(value if item is None else value[item])


def _published() -> Iterator[Check]:
    group = "Users by codes at 42 GHz"
    fitted = partial(Check, source=THESIS, kind="fitted", fitted="The rain's median and the antenna's slope")
    for target_db, shares in _SHARES_PCT.items():
        for power, share in enumerate(shares):
            compute = partial(_figure, "code_share_pct", _PUBLISHED | {"target.cir_db": target_db}, power)
            what = f"{target_db} dB, {2**power} code{'s' * bool(power)}"
            yield fitted(group, what, share, compute, unit="%", absolute=min(1.5, share / 3))
    group, outage = "The same sector", partial(_figure, "single_code_outage_pct")
    best = partial(_figure, "best_target_db", _PUBLISHED)
    yield fitted(group, "Highest feasible target", 16, best, unit="dB", absolute=0.2)
    yield fitted(group, "Below 16 dB with one code", 25.1, partial(outage, _PUBLISHED), unit="%", absolute=0.5)
    yield Check(
        group, "Below 14 dB with one code", 17.5, partial(outage, _PUBLISHED | {"target.cir_db": 14}), THESIS, unit="%",
        absolute=0.5, ours=15.96,
        differs="The published table of codes implies 13.5 % below 13.6 dB and 19.2 % below 14.8 dB, so about 15.5 %.",
    )  # fmt: skip
    yield Check(
        group, "Highest feasible target, in one rain field", 16,
        partial(_figure, "best_target_db", _PUBLISHED | {"rain.joint_model": "field"}), THESIS, unit="dB", absolute=0.2,
        differs="The worst-placed users' interfering path contains their own, so real rain cannot lower their CIR.",
        ours=19.93,
    )  # fmt: skip


def _separate() -> Iterator[Check]:
    limits: dict[str, tuple[dict[str, Any], float]] = {
        "One site": (_ONE_SITE, 19.93), "Dominant sites of two rings": ({"cell.interferers": "dominant"}, 18.2),
        "All 24 sites": ({}, 17.6365),
    }  # fmt: skip
    for what, (changes, best_db) in limits.items():
        compute = partial(_figure, "best_target_db", _CLEAR | changes)
        yield Check("Best target in clear sky", what, best_db, compute, SEPARATE, "simulated", "dB", absolute=0.05)
    storm = [
        ("Mean outage, one code", "storm_outage_pct", 0, 10.242),
        ("Mean outage, live", "storm_outage_pct", 2, 0.046875),
        ("Lost to noise", "storm_noise_outage_pct", None, 0.90938),
        ("Throughput", "storm_throughput_pct", None, 99.044),
    ]  # fmt: skip
    for what, key, item, percent in storm:
        compute = partial(_figure, key, _STORM, item)
        yield Check("A 50 mm/h cell at 28 GHz", what, percent, compute, SEPARATE, "simulated", "%", absolute=0.02)


CHECKS = [*_published(), *_separate()]
