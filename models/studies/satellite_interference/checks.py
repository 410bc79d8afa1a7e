"""Values that the adjacent-satellite models should reproduce. The thesis's own results survive only as trends."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from ...link.cochannel import Demodulator
from ...schema import Check
from ...stats.parametric import Lognormal
from .presets import GREEK_SITES
from .result import SatelliteResult
from .scenario import SatelliteScenario

THESIS = "A thesis of the National Technical University of Athens, extending Livieratos, Ginis and Cottis (1999)"


def thesis_link(*neighbours: dict[str, float], site: str = "Athens", **link: Any) -> SatelliteResult:
    """The thesis's common inputs, which leave out the rain's noise."""
    scenario = SatelliteScenario.build(
        {"receiver": {"sky_noise": False}, "interferers": list(neighbours), "link": link}
    )
    return SatelliteResult(scenario.with_changes(GREEK_SITES[site]))


def _textbook_db(error_probability: float) -> float:
    return float(Demodulator().threshold_db(error_probability))


def _needed_at_a_db(second_db: float, frequency_ghz: float, site: str = "Athens") -> float:
    neighbours = ({"longitude_deg": 38.0, "ebn0_db": 12.0}, {"longitude_deg": 40.0, "ebn0_db": second_db})
    return thesis_link(*neighbours, site=site, frequency_ghz=frequency_ghz).needed_by_point_db[0]


def _needed_at_spacing_db(spacing_deg: float) -> float:
    neighbours = ({"longitude_deg": 39 + side * spacing_deg, "ebn0_at_1deg_db": 14} for side in (-1, 1))
    return thesis_link(*neighbours).needed_by_point_db[0]


def _regression() -> Iterator[Check]:
    group = "Eb/N0 needed at point A, on the thesis's inputs"
    cases = {
        **{
            f"Athens, 20 GHz, neighbours at 12 and {level} dB": (value, partial(_needed_at_a_db, level, 20))
            for level, value in ((0, 19.42), (6, 20.18), (12, 21.63))
        },
        **{
            f"{site}, 12 GHz, both at 12 dB": (value, partial(_needed_at_a_db, 12, 12, site))
            for site, value in (("Athens", 20.70), ("Rhodes", 20.99), ("Corfu", 21.20))
        },
        **{
            f"Athens, 12 GHz, neighbours {spacing}° away": (value, partial(_needed_at_spacing_db, spacing))
            for spacing, value in ((1, 21.24), (2, 16.55), (3, 14.65), (5, 13.18))
        },
    }
    for what, (value, compute) in cases.items():
        yield Check(group, what, value, compute, "Fadeline", "regression", "dB", absolute=0.012)


CHECKS = [
    *(
        Check(
            "BPSK in noise alone", f"Eb/N0 for an error probability of 1e{math.log10(level):.0f}", ebn0_db,
            partial(_textbook_db, level), "The textbook curve, ½·erfc √(Eb/N0)", unit="dB", absolute=0.05,
        )
        for level, ebn0_db in ((1e-3, 6.8), (1e-5, 9.6), (1e-6, 10.5))
    ),
    Check(
        "Greek rain parameters", "Corfu's rate at 0.01 %, from its two printed medians",
        float(f"{Lognormal(0.563, 1.6884).level(1e-4):.3g}"), lambda: thesis_link(site="Corfu").climate.rate_001_mm_h,
        THESIS, unit="mm/h", relative=0.05, ours=30.03,
        differs="The thesis prints Corfu's median both as 0.563 and as 0.0563 mm/h. The first would outdo any tropical "
        "climate, so Fadeline takes the second, and shifts four other sites alike.",
    ),
    *_regression(),
]  # fmt: skip
