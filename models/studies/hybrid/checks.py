"""Published and independently computed values that the hybrid models should reproduce."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from ...climate.site_climate import cities
from ...numerics import DB_PER_E_FOLD
from ...propagation.cloud.mie import chylek_db_km
from ...propagation.liquid_water import radio_loss_db_km_per_g_m3
from ...schema import Check
from ...systems.joint_fades import Branch
from .result import HybridResult
from .scenario import HybridScenario

THESIS = "Poulopoulos (2013), National Technical University of Athens, read off simulated curves"

# Rain fitted to ITU-R P.837-6, the edition behind the published curves; P.839-4 heights; P.840 cloud.
_CLIMATE_KEYS = (
    "rain.median_mm_h", "rain.sigma", "rain.probability_pct", "rain.height_km",
    "cloud.probability_pct", "cloud.median_kg_m2", "cloud.sigma",
)  # fmt: skip
_CLIMATES = {
    "Lyon": (0.0296, 1.910, 5.95, 3.08, 43.67, 0.2467, 0.6473),
    "Paris": (0.0179, 2.003, 4.25, 2.59, 50.59, 0.2759, 0.6803),
    "Marseille": (0.0159, 2.101, 4.07, 2.87, 27.94, 0.2757, 0.6284),
    "Athens": (0.0120, 2.176, 3.50, 2.45, 27.84, 0.2100, 0.6811),
    "Tokyo": (0.0559, 1.786, 9.47, 4.22, 34.26, 0.8292, 0.5878),
}
_LEFT_OUT: dict[str, dict[str, Any]] = {
    "cloud": {"rain.height_km": 0},
    "rain": {"cloud.probability_pct": 0},
    "rain and 3 km of cloud": {"cloud.thickness_km": 3},
}


def _run(changes: dict[str, Any]) -> HybridResult:
    return HybridResult(HybridScenario().with_changes(changes))


def _figure(changes: dict[str, Any], key: str) -> float:
    return float(_run(changes).get(key))


def _level_db(weather: str, site: str, elevation_deg: float, ghz: float | None, probability: float) -> float:
    changes = dict(zip(_CLIMATE_KEYS, _CLIMATES[site], strict=True)) | _LEFT_OUT[weather]
    changes |= {"link.elevation_deg": elevation_deg, "link.frequency_ghz": ghz or 40}
    fades = _run(changes | {"cloud.extinction": "empirical", "cloud.rain_correlation": 0}).fades
    return float(fades.of("radio" if ghz else "optical").level(probability))


def _published_levels() -> Iterator[Check]:
    unstated = "The rain parameters behind the published curve are not given; these come from the ITU-R maps."
    rows = (
        ("cloud", "Lyon", 43.21, 10, 1e-4, 0.3, ""), ("cloud", "Lyon", 43.21, 40, 1e-4, 4, ""),
        ("cloud", "Lyon", 43.21, 20, 1e-4, 1, "The published value is read off a curve to one digit."),
        ("cloud", "Lyon", 60, 20, 1e-5, 1.3, ""), ("cloud", "Lyon", 40, 20, 1e-5, 1.8, ""),
        ("cloud", "Lyon", 20, 20, 1e-5, 3, "Four simulated years hold only a few events this rare."),
        ("cloud", "Tokyo", 40, 20, 1e-3, 2, ""), ("cloud", "Lyon", 40, 20, 1e-3, 0.85, ""),
        ("cloud", "Athens", 40, 20, 1e-3, 0.85, ""), ("cloud", "Lyon", 60, None, 1e-2, 200, ""),
        ("cloud", "Lyon", 60, None, 1e-4, 500, ""), ("cloud", "Tokyo", 40, None, 1e-2, 700, ""),
        ("cloud", "Lyon", 40, None, 1e-2, 300, ""), ("cloud", "Athens", 40, None, 1e-2, 300, ""),
        ("rain", "Marseille", 60, None, 1e-5, 65, unstated), ("rain", "Paris", 43, None, 1e-3, 20, unstated),
        ("rain", "Paris", 43, None, 1e-4, 40, ""), ("rain and 3 km of cloud", "Paris", 43, None, 1e-4, 1000, ""),
        ("rain and 3 km of cloud", "Paris", 43, 60, 1e-4, 35, ""),
    )  # fmt: skip
    ours_db = {("Lyon", 43.21): 1.251, ("Lyon", 20): 3.626, ("Marseille", 60): 81.34, ("Paris", 43): 13.13}
    for weather, site, elevation_deg, ghz, probability, published, differs in rows:
        band = f"{ghz} GHz" if ghz else "Optical"
        what = f"{band} in {weather}, {site} at {elevation_deg}°, {100 * probability:g} % of the time"
        compute = partial(_level_db, weather, site, elevation_deg, ghz, probability)
        yield Check(
            "Slant-path attenuation", what, published, compute, THESIS, unit="dB", relative=0.2,
            differs=differs, ours=ours_db[site, elevation_deg] if differs else math.nan,
        )  # fmt: skip


def _rain_sigma(branch: Branch) -> float:
    return float(getattr(_run({}).weather.modelled.rain[branch].law, "sigma"))  # noqa: B009


def _lyon_cloud(key: str) -> float:
    return float(getattr(cities()["Lyon"].cloud, key))


def _parameters() -> Iterator[Check]:
    group, source = "Model parameters", "Poulopoulos (2013), National Technical University of Athens"
    for branch, sigma in (("radio", 1.59), ("optical", 1.24)):
        what = f"Spread of the {branch} rain attenuation, Lyon at 43.21°"
        yield Check(group, what, sigma, partial(_rain_sigma, branch), source, relative=0.03)  # type: ignore[arg-type]
    for key, what, value in (("probability_pct", "Time with cloud", 43.67), ("sigma", "Spread of cloud water", 0.6473)):
        yield Check(group, f"{what} at Lyon, from the maps", value, partial(_lyon_cloud, key), source, relative=0.03)
    yield Check(
        group, "Extinction of 1 g/m³ at 11 µm", 128, lambda: float(chylek_db_km(1.0, 11000)) / DB_PER_E_FOLD,
        "Chýlek (1978)", unit="1/km", absolute=1,
    )  # fmt: skip


def _measured() -> Iterator[Check]:
    group, source = "Measured links", "As quoted by Poulopoulos (2013)"
    prague = {
        "link": {"path": "terrestrial", "range_km": 0.85, "frequency_ghz": 58, "polarisation": "vertical"},
        "link.wavelength_nm": 850, "optical.margin_db": 20, "radio.margin_db": 20, "fog.probability_pct": 0.45,
        "rain": {"median_mm_h": 0.0136, "sigma": 2.08, "probability_pct": 3.69},
    }  # fmt: skip
    yield Check(
        group, "Prague, 850 m: share of the time that 58 GHz is out", 1e-5,
        partial(_figure, prague, "radio_outage_probability"), source, "measured", relative=0.2,
    )  # fmt: skip
    yield Check(
        group, "Prague: share with 850 nm out too, the fog tuned to the optical outage", 1e-6,
        partial(_figure, prague, "outage_probability"), source, "measured", relative=0.2, ours=7.897e-6,
        differs="A downpour that stops the radio mostly stops the laser too. The quoted figure is half a minute a "
        "year, which is too little to measure.",
    )  # fmt: skip
    milan = {"link.elevation_deg": 90, "link.wavelength_nm": 10600, "optical.margin_db": 50}
    yield Check(
        group, "Milan: share of the time that 10.6 µm loses over 50 dB", 0.15,
        partial(_figure, milan, "optical_outage_probability"), source, "simulated", relative=0.2, ours=0.4092,
        differs="That study used measured cloud profiles; this is Lyon's lognormal cloud water, all of it stratus.",
    )  # fmt: skip


def _regressions() -> Iterator[Check]:
    group, source = "Joint outage", "A separate implementation of the same formulas"
    for correlation, outage in ((0, 7.15291e-4), (0.77, 9.23329e-4), (0.95, 1.02150e-3)):
        compute = partial(_figure, {"cloud.rain_correlation": correlation}, "outage_probability")
        what = f"Lyon gateway, cloud-rain correlation {correlation}"
        yield Check(group, what, outage, compute, source, "regression", relative=2e-4)
    yield Check(
        "Model parameters", "Radio loss in cloud at 40 GHz", 1.28797, lambda: float(radio_loss_db_km_per_g_m3(40)),
        source, "regression", unit="dB/km per g/m³", relative=1e-5,
    )  # fmt: skip


CHECKS = (*_published_levels(), *_parameters(), *_measured(), *_regressions())
