"""Published and measured values that the rain models should reproduce."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ...climate.site_climate import EXCEEDANCE_PCT, cities
from ...schema import Check
from ...stats.fitting import fit_gamma
from . import STUDY, measured_links
from .published import published_changes
from .result import RainResult

WORKBOOK = "ITU-R Study Group 3, validation examples CG-3M3J-13-ValEx 8.3.0 (2024)"
THESIS = "Arapoglou (2007)"
OURS = "Computed by Fadeline"

# Singapore on the maps of P.837-6, at the seven percentages.
_OLDER_SINGAPORE_MM_H = (5.627, 26.41, 51.31, 79.53, 105.5, 134.1, 160.2)


def _figure(example: str, changes: dict[str, Any], key: str) -> float:
    return float(np.ravel(getattr(RainResult(STUDY.example(example).scenario.with_changes(changes)), key))[0])  # type: ignore[arg-type]


def _standard_examples() -> Iterator[Check]:
    links = {
        "London": (29.0, "horizontal", 31.07699, 31.38, (2.2078, 8.5701, 23.4444, 45.1987)),
        "Kuala Lumpur": (14.25, "vertical", 85.8046, 51.25, (2.001, 11.0015, 21.6106, 28.8195)),
    }
    for name, (ghz, polarisation, elevation, altitude, fades) in links.items():
        city = cities()[name]
        site = {"latitude_deg": city.latitude_deg, "longitude_deg": city.longitude_deg, "altitude_m": altitude}
        link = {"frequency_ghz": ghz, "polarisation": polarisation, "elevation_deg": elevation}
        for percent, fade_db in zip((1, 0.1, 0.01, 0.001), fades, strict=True):
            changes = {"site": site, "link": link, "target.exceedance_pct": percent}
            compute = partial(_figure, STUDY.opening, changes, "itu_attenuation_db")
            what = f"{name}, {ghz:g} GHz, {percent:g} %"
            yield Check("Slant-path rain by P.618", what, fade_db, compute, WORKBOOK, unit="dB", relative=2e-4)
    link = {"frequency_ghz": 29, "polarisation": "horizontal", "elevation_deg": 31.07699124}
    for key, value in (("k", 0.2210680368), ("alpha", 0.953200051)):
        compute = partial(_figure, STUDY.opening, {"link": link}, key)
        yield Check("Specific attenuation by P.838", f"{key} at 29 GHz", value, compute, WORKBOOK, relative=1e-7)


def _beacon() -> Iterator[Check]:
    """Each to 25 %, about the year-to-year spread of such measurements."""
    source = "Alphasat beacon at Louvain-la-Neuve, 39.4 GHz, two years (UCLouvain); it includes cloud"
    for percent, fade_db in ((1, 3.9), (0.3, 7.8), (0.1, 14.1), (0.03, 25.6), (0.01, 36.3)):
        for model, key in (("Physical model", "attenuation_db"), ("P.618", "itu_attenuation_db")):
            compute = partial(_figure, "alphasat-beacon", {"target.exceedance_pct": percent}, key)
            what = f"{model} at {percent:g} %"
            yield Check("A measured beacon", what, fade_db, compute, source, "measured", "dB", relative=0.25)


def _singapore(name: str, as_published: bool) -> float:
    law = fit_gamma(_OLDER_SINGAPORE_MM_H, np.divide(EXCEEDANCE_PCT, 100), as_published=as_published)
    return float(getattr(law, name))


def _published_fits() -> Iterator[Check]:
    group = "Published rain parameters"
    ruled = "The published fit is on the probability, not its logarithm, so the two commonest points rule it."
    for name, value, ours in (("shape", 0.006, 0.009539), ("scale", 42.553, 32.37)):
        what = f"Singapore's gamma {name} from the P.837-6 rates"
        compute = partial(_singapore, name, True)
        yield Check(group, f"{what}, fitted as published", value, compute, THESIS, relative=0.05)
        compute = partial(_singapore, name, False)
        yield Check(group, what, value, compute, THESIS, relative=0.05, differs=ruled, ours=ours)
    older = "It was fitted to an edition of the maps that is now withdrawn."
    at_published_places = {"Hampshire": 28.56, "Montreal": 33.68, "Singapore": 100.98, "Rio de Janeiro": 73.79}
    ours_mm_h = {"Hampshire": 25.05, "Singapore": 119.9, "Rio de Janeiro": 60.37}
    for name, mapped in at_published_places.items():
        compute = partial(_figure, STUDY.opening, published_changes(name), "rate_001_mm_h")
        what = f"{name}: the published law's rate at 0.01 %, against today's map"
        differs, ours = older if name in ours_mm_h else "", ours_mm_h.get(name, math.nan)
        yield Check(
            group, what, mapped, compute, "ITU-R P.837-7", unit="mm/h", relative=0.1, differs=differs, ours=ours
        )


def _regressions() -> Iterator[Check]:
    pair = {"link.range_km": 2, "second_path": {"range_km": 3, "angle_deg": 90}, "target.margin_db": 10}
    values = {
        "Hampshire": {"path_correlation": 0.735411, "joint_outage_pct": 0.00245513},
        "Singapore": {"path_correlation": 0.877419, "joint_outage_pct": 0.146035},
    }
    for name, figures in values.items():
        for key, value in figures.items():
            compute = partial(_figure, STUDY.opening, published_changes(name) | pair, key)
            what = f"{name}, 2 and 3 km at right angles: {RainResult.figures()[key].heading.lower()}"
            yield Check("Two paths at 28 GHz", what, value, compute, OURS, "regression", relative=1e-4)


CHECKS = [*_standard_examples(), *_beacon(), *measured_links.checks(), *_published_fits(), *_regressions()]
