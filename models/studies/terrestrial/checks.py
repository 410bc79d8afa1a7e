"""Published values that the terrestrial models should reproduce."""

import math
from collections.abc import Iterator
from functools import partial

from ...link.eye_safety import permissible_exposure_w_m2
from ...propagation import fog
from ...propagation.cloud import droplets
from ...propagation.turbulence import horizontal as turbulence
from ...schema import Check
from . import STUDY
from .result import TerrestrialResult

THESES = "ITU-R P.1814 and P.1817, as printed by Tofis (2009) and Poulopoulos (2013)"


def _code_loss_db_km(visibility_km: float) -> float:
    return float(fog.fog_db_km(visibility_km, 780, "kruse"))


def _visibility_code() -> Iterator[Check]:
    """Each entry to one unit of its last printed digit, and never worse than 3 %."""
    for visibility_km, printed in fog.VISIBILITY_CODE:
        allowed = min(10.0 ** -len(str(printed).partition(".")[2]), 0.03 * printed)
        what = f"Loss at {visibility_km} km, by Kruse at 780 nm"
        compute = partial(_code_loss_db_km, visibility_km)
        yield Check("International visibility code", what, printed, compute, THESES, unit="dB/km", absolute=allowed)


def _scintillation_db(cn2: float, wavelength_nm: float) -> float:
    return float(turbulence.itu_scintillation_db(cn2, wavelength_nm, 1))


def _scintillation() -> Iterator[Check]:
    printed = {
        ("980 nm", 980.0): {1e-16: 0.51, 1e-14: 5.06, 1e-13: 16.00},
        ("1550 nm", 1550.0): {1e-16: 0.39, 1e-14: 3.87, 1e-13: 12.25},
        ("40 GHz", 7.4948e6): {1e-15: 0.03, 1e-13: 0.09, 1e-12: 0.27},
        ("60 GHz", 4.9965e6): {1e-15: 0.03, 1e-13: 0.11, 1e-12: 0.35},
    }
    ours = {("40 GHz", 1e-15): 0.008686, ("60 GHz", 1e-15): 0.01100}
    for (band, wavelength_nm), row in printed.items():
        for cn2, fade_db in row.items():
            yield Check(
                "Scintillation over 1 km", f"{band}, Cn² = {cn2:g}", fade_db,
                partial(_scintillation_db, cn2, wavelength_nm), THESES, unit="dB", absolute=0.005,
                differs="The printed column fits Cn² = 1e-14, not the 1e-15 that heads it." if cn2 == 1e-15 else "",
                ours=ours.get((band, cn2), math.nan),
            )  # fmt: skip


def _fog_spectra() -> Iterator[Check]:
    rough = "The model takes every droplet as large, and the printed value is rounded; Mie theory gives {} m."
    printed = {"Heavy advection fog": (20, 0.37, 10, 0.13, 136), "Moderate radiation fog": (200, 0.02, 2, 0.45, 453)}
    ours_km = {"Heavy advection fog": 0.1401, "Moderate radiation fog": 0.5003}
    for name, (count, water, radius, visibility, mie_m) in printed.items():
        for what, expected, attribute, unit, absolute, differs in (
            ("droplets", count, "droplets_per_cm3", "per cm³", 0.5, ""),
            ("water", water, "water_g_m3", "g/m³", 0.005, ""),
            ("modal radius", radius, "modal_radius_um", "µm", 0.05, ""),
            ("visibility", visibility, "visibility_km", "km", 0.005, rough.format(mie_m)),
        ):
            compute = partial(getattr, droplets.FOG_SPECTRA[name], attribute)
            yield Check(
                "Fog droplets", f"{name}, {what}", expected, compute, THESES, unit=unit, absolute=absolute,
                differs=differs, ours=ours_km[name] if differs else math.nan,
            )  # fmt: skip


def _worked_margin_db(range_km: float) -> float:
    changes = {"link.range_km": range_km, "transmitter.power_dbm": 21.7609, "atmosphere.combine": "sum"}
    return TerrestrialResult(STUDY.example("downpour").scenario.with_changes(changes)).margin_db  # type: ignore[arg-type]


def _worked_link() -> Iterator[Check]:
    why = "The printed plot subtracts 24 dB of sunlight as if it were a loss, and takes fog in km⁻¹ for dB/km."
    for range_km, printed, right in ((0.2, 15, 35.38), (0.5, 5, 20.95), (0.75, 1, 12.05)):
        what, compute = f"Margin at {range_km} km and 150 mW", partial(_worked_margin_db, range_km)
        yield Check(
            "Worked 750 nm link", what, printed, compute, "Poulopoulos (2013)", unit="dB", absolute=1,
            differs=why, ours=right,
        )  # fmt: skip
        yield Check("Worked 750 nm link", what, right, compute, "Fadeline", "regression", "dB", absolute=0.006)


def _exposure_ratio() -> float:
    return (permissible_exposure_w_m2(1550) or 0) / (permissible_exposure_w_m2(850) or 1)


CHECKS = [
    *_visibility_code(),
    *_scintillation(),
    *_fog_spectra(),
    *_worked_link(),
    Check(
        "Eye exposure", "Permissible power at 1550 nm over that at 850 nm", 100, _exposure_ratio, THESES, relative=0.2,
        differs='The printed "about 100 times" holds at 700 nm; the exposure limit rises towards 1050 nm.', ours=50.12,
    ),
]  # fmt: skip
