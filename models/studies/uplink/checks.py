"""Published and simulated values that the satellite link's models should reproduce."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from ...schema import Check
from .result import UplinkResult
from .scenario import UplinkScenario

THESIS = "Charilaou (2018), Open University of Cyprus"
WAVE_OPTICS = "Monte Carlo runs of FAST 0.1.7 (O. Farley)"
OWN = "This project's models, evaluated separately"
FITTED = "r₀ and the scintillation index. They are inferred from the published losses, and replace the profile's."

Changes = Mapping[str, Any]
_LOSSES = {
    "strehl_loss_db": "beam spread", "wander_loss_db": "wander", "scintillation_loss_db": "scintillation",
    "threshold_power_dbm": "threshold power",
}  # fmt: skip
_MISPRINTS = {0.6196: ("Two digits are swapped: the budget's own table has 0.6169.", 0.6175)}


def _result(changes: Changes) -> UplinkResult:
    return UplinkResult(UplinkScenario().with_changes(changes))


def _figure(key: str, changes: Changes) -> Callable[[], float]:
    return lambda: float(_result(changes).get(key))


def _as_published(aperture_m: float, modes: int, fried_m: float, index: float) -> dict[str, Any]:
    return {
        "link.method": "as_published", "transmitter.aperture_m": aperture_m, "adaptive_optics.modes": modes,
        "turbulence.fried_parameter_m": fried_m, "turbulence.scintillation_index": index,
    }  # fmt: skip


def _row(group: str, name: str, changes: Changes, printed: Mapping[str, float], within: float) -> Iterator[Check]:
    for key, value in printed.items():
        unit = UplinkResult.figures()[key].unit
        misprint, ours = _MISPRINTS.get(value, ("", math.nan))
        yield Check(
            group, f"{name}, {_LOSSES[key]}", value, _figure(key, changes), THESIS, "fitted", unit,
            absolute=0.001 if misprint else within, differs=misprint, ours=ours, fitted=FITTED,
        )  # fmt: skip


def _step_db(step: str, changes: Changes) -> float:
    return abs(_result(changes).link.budget.gains_db[step])


def _by_altitude() -> Iterator[Check]:
    group = "Published budget, by station altitude"
    ours = {1500: (0.2216, 0.01915), 900: (0.1401, 0.03404), 300: (0.08642, 0.05318)}
    for altitude_m, aperture_m, gain_db, fried_m, index, *printed in (
        (1500, 0.10776, 106.7855, 0.243186, 0.0391, 0.7627, 4.4219, 0.6169, -37.7347),
        (900, 0.068206, 102.8128, 0.152814, 0.0507, 0.7877, 4.5783, 0.8141, -42.086),
        (300, 0.041995, 98.6003, 0.093848, 0.0634, 0.8116, 4.7286, 1.0600, -46.7186),
    ):
        own = {"link.method": "as_published", "site.altitude_m": altitude_m, "transmitter.aperture_m": aperture_m}
        changes, name = own | _as_published(aperture_m, 3, fried_m, index), f"{altitude_m} m"
        gain = partial(_step_db, "transmit gain", changes)
        yield Check(group, f"{name}, transmit gain", gain_db, gain, THESIS, unit="dB", absolute=0.001)
        yield from _row(group, name, changes, dict(zip(_LOSSES, printed, strict=True)), 0.003)
        yield Check(
            group, f"{name}, r₀ from the profile", fried_m, _figure("fried_parameter_m", own), THESIS, unit="m",
            relative=0.01, differs="The published r₀ is what an adaptive quadrature gives when it stops too early.",
            ours=ours[altitude_m][0],
        )  # fmt: skip
        yield Check(
            group, f"{name}, scintillation index from the profile", index, _figure("scintillation_index", own), THESIS,
            relative=0.01, differs="It does not follow from the published formula; 5/6 was probably rounded to 0.83.",
            ours=ours[altitude_m][1],
        )  # fmt: skip
    for step, printed_db in (("free space", 289.8139), ("receive gain", 114.0952)):
        compute = partial(_step_db, step, {"link.method": "as_published"})
        yield Check(group, step.capitalize(), printed_db, compute, THESIS, unit="dB", absolute=0.001)


def _by_probability() -> Iterator[Check]:
    links = {"11 cm": _as_published(0.10776, 3, 0.243186, 0.0391), "30 cm": _as_published(0.3, 0, 0.326531, 0.12634)}
    for probability, *pairs in (
        (0.001, (0.6196, -37.7347), (2.2672, -52.9264)),
        (0.002, (0.5763, -37.6941), (2.1179, -52.7771)),
        (0.003, (0.5515, -37.6693), (2.0268, -52.6860)),
        (0.005, (0.5190, -37.6368), (1.9072, -52.5664)),
        (0.01, (0.4722, -37.5900), (1.7354, -52.3946)),
        (0.02, (0.4218, -37.5396), (1.5501, -52.2093)),
        (0.03, (0.3902, -37.5080), (1.4340, -52.0932)),
        (0.05, (0.3477, -37.4655), (1.2777, -51.9369)),
        (0.1, (0.2837, -37.4015), (1.0424, -51.7016)),
    ):
        for (name, link), (fade_db, threshold_dbm) in zip(links.items(), pairs, strict=True):
            printed = {"scintillation_loss_db": fade_db, "threshold_power_dbm": threshold_dbm}
            changes = link | {"target.outage_probability": probability}
            yield from _row("Published budget, by outage target", f"{name} at {probability}", changes, printed, 0.003)


def _by_elevation() -> Iterator[Check]:
    for elevation_deg, fried_m, index, *printed in (
        (20, 0.143996, 0.21309, 2.5040, 110.9610, 3.4445, -148.3598),
        (30, 0.180843, 0.10153, 1.8346, 34.7316, 1.9034, -70.0168),
        (40, 0.210264, 0.062516, 1.4792, 15.8584, 1.2914, -50.303),
        (50, 0.233599, 0.044539, 1.2678, 9.0246, 0.9846, -43.1187),
    ):
        changes = _as_published(0.10776, 0, fried_m, index) | {"link.elevation_deg": elevation_deg}
        row = dict(zip(_LOSSES, printed, strict=True))
        yield from _row("Published budget, by elevation", f"{elevation_deg}°", changes, row, 0.006)


def _textbook() -> Iterator[Check]:
    zenith = {"turbulence.cn2": 1.7e-14, "link.wavelength_nm": 500, "link.elevation_deg": 90, "site.altitude_m": 0}
    group, source = "Hufnagel-Valley 5/7 at 500 nm", "Andrews and Phillips (2005)"
    yield Check(group, "Fried parameter", 0.05, _figure("fried_parameter_m", zenith), source, unit="m", relative=0.02)
    angle = _figure("isoplanatic_angle_urad", zenith)
    yield Check(group, "Isoplanatic angle", 7, angle, source, unit="µrad", relative=0.02)


def _below_vacuum_db(key: str, changes: Changes) -> float:
    result = _result(changes)
    return float(result.get(key) - result.vacuum_power_dbm)


def _wave_optics() -> Iterator[Check]:
    """The simulated beam has a wider waist than ours, 0.224 m against 0.177 m, in the same aperture."""
    link = {
        "link.elevation_deg": 35, "site.altitude_m": 0, "turbulence.cn2": 1.7e-14, "turbulence.outer_scale_m": 25,
        "transmitter.aperture_m": 0.5, "adaptive_optics.delay_ms": 1, "target.outage_probability": 0.01,
    }  # fmt: skip
    for name, modes, point_ahead_urad, mean_db, level_db in (
        ("No tracking", 0, 18.4, -9.7, -31.8),
        ("Tip-tilt", 3, 18.4, -4.4, -14.1),
        ("50 modes", 50, 18.4, -1.70, -5.8),
        ("50 modes, no point-ahead", 50, 0, -0.47, -1.2),
    ):
        changes = link | {"adaptive_optics.modes": modes, "satellite.point_ahead_urad": point_ahead_urad}
        for what, key, value, within in (
            ("mean", "mean_power_dbm", mean_db, 0.6),
            ("1 % level", "threshold_power_dbm", level_db, 2),
        ):
            yield Check(
                "Wave optics: 50 cm at 35°, against the diffraction limit", f"{name}, {what}", value,
                partial(_below_vacuum_db, key, changes), WAVE_OPTICS, "simulated", "dB", absolute=within,
            )  # fmt: skip


def _regression() -> Iterator[Check]:
    wide = {"transmitter.aperture_m": 0.3}
    cases: dict[str, tuple[Changes, float]] = {
        "11 cm, tip-tilt": ({}, -34.2232),
        "11 cm, four beams": ({"transmitter.beams": 4}, -33.042),
        "30 cm, tip-tilt": (wide, -26.4687),
        "30 cm, 36 modes": (wide | {"adaptive_optics.modes": 36}, -25.1882),
        "30 cm, 105 modes": (wide | {"adaptive_optics.modes": 105}, -25.1733),
    }
    for name, (changes, value) in cases.items():
        compute = _figure("threshold_power_dbm", changes)
        yield Check("Threshold power to a geostationary orbit", name, value, compute, OWN, "regression", "dBm", 0.03)


CHECKS = (*_wave_optics(), *_textbook(), *_by_altitude(), *_by_probability(), *_by_elevation(), *_regression())
