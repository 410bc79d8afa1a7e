"""Values of the ITU-R that a gateway's models should reproduce."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ...propagation.liquid_water import cloud_loss_db_per_kg_m2
from ...schema import Check
from .result import GatewayResult
from .scenario import GatewayScenario

WORKBOOK = "ITU-R Study Group 3, validation examples CG-3M3J-13-ValEx 8.3.0 (2024)"
OURS = "Computed by Fadeline"


def _figure(tables: dict[str, Any], key: str) -> float:
    return float(np.ravel(GatewayResult(GatewayScenario.build(tables)).get(key))[0])


def _site(*coordinates: float) -> dict[str, float]:
    return dict(zip(("latitude_deg", "longitude_deg", "altitude_m"), coordinates, strict=True))


def _path(site: dict[str, float], elevation_deg: float, polarisation: str, percent: float) -> dict[str, Any]:
    return {
        "site": site,
        "link": {"frequency_ghz": 20, "elevation_deg": elevation_deg, "polarisation": polarisation},
        "antenna": {"dish_m": 1, "efficiency_pct": 65},
        "target": {"exceedance_pct": percent},
    }


_LONDON = _site(51.5, -0.14, 31.383), 31.07699, "horizontal"


def _totals() -> Iterator[Check]:
    paths = {
        "London": (_LONDON, {1: 2.2297, 0.01: 13.9589}),
        "Miami": ((_site(25.78, -80.22, 8.617), 52.67898, "horizontal"), {1: 4.1734, 0.01: 32.5439}),
        "Kuala Lumpur": ((_site(3.133, 101.7, 51.251), 85.8046, "vertical"), {1: 5.5207, 0.01: 43.9385}),
    }
    for name, (path, totals_db) in paths.items():
        for percent, total_db in totals_db.items():
            compute, what = partial(_figure, _path(*path, percent), "attenuation_db"), f"{name}, 20 GHz, {percent:g} %"
            yield Check("Total attenuation by P.618-14", what, total_db, compute, WORKBOOK, unit="dB", absolute=0.1)


def _parts() -> Iterator[Check]:
    group, london = "Its parts: London, 20 GHz, 0.1 %", partial(_figure, _path(*_LONDON, 0.1))
    yield Check(group, "Rain", 4.39799, partial(london, "rain_db"), WORKBOOK, unit="dB", relative=1e-4)
    yield Check(
        group, "Scintillation", 0.510979, partial(london, "scintillation_db"), WORKBOOK, unit="dB", relative=1e-4
    )
    yield Check(group, "Gases", 0.874406, partial(london, "gas_db"), WORKBOOK, unit="dB", relative=0.06)
    yield Check(
        "Cloud on older maps", "London, 20 GHz, 5 %", 0.253567, partial(london, "cloud_db"), WORKBOOK, "fitted", "dB",
        absolute=0.075, fitted="The scale on the cloud water of P.840-7 is Fadeline's own fit to the ITU-R's examples.",
    )  # fmt: skip
    for ghz, expected in ((15, 0.19011335), (45, 1.44305989)):
        yield Check(
            "Cloud mass absorption by P.840-9", f"{ghz} GHz", expected, partial(_cloud_coefficient, ghz), WORKBOOK,
            unit="dB per kg/m²", relative=1e-7,
        )  # fmt: skip


def _cloud_coefficient(frequency_ghz: float) -> float:
    return float(cloud_loss_db_per_kg_m2(frequency_ghz))


def _pairs() -> Iterator[Check]:
    for ghz, second_db, expected_pct in ((18, 9, 0.00590365), (29, 3, 0.195897)):
        tables = {
            "site": _site(25.768, -80.205, 7.248),
            "link": {"frequency_ghz": ghz, "elevation_deg": 52.40999, "polarisation": "horizontal"},
            "target": {"margin_db": 9},
            "gateways": [_site(25.463, -80.486, 6.22) | {"elevation_deg": 52.48526, "margin_db": second_db}],
        }
        what = f"Miami, 44 km apart, {ghz} GHz, 9 and {second_db} dB"
        compute = partial(_figure, tables, "itu_joint_outage_pct")
        yield Check("Two-site diversity by P.618-14", what, expected_pct, compute, WORKBOOK, unit="%", relative=3e-3)


def _own() -> Iterator[Check]:
    for what, key, value, unit in (
        ("Clear-sky Es/N0", "clear_esn0_db", 17.06, "dB"),
        ("Mean throughput", "mean_throughput_gbps", 2.115, "Gbit/s"),
        ("Outage", "outage_pct", 0.07272, "%"),
    ):
        compute = partial(_figure, {}, key)
        yield Check("A 50 GHz uplink from Athens", what, value, compute, OURS, "regression", unit, relative=1e-3)


CHECKS = [*_totals(), *_parts(), *_pairs(), *_own()]
