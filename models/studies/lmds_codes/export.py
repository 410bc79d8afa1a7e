"""Each user's codes, and the storm's record, as files."""

from typing import Any

import numpy as np

from ...files.export.csv_text import csv_text
from ...files.export.geojson import geojson_points
from ...numerics import Array
from ..tables.cell.sectors import in_degrees
from .result import CodesResult


def _places(result: CodesResult) -> Array:
    """As listed, and not as mirrored into the grid's sector."""
    return np.array(result.listed_places) if result.listed_places else result.users.places


def user_columns(result: CodesResult) -> dict[str, list[Any]]:
    listed, places, ratio = result.scenario.subscribers, _places(result), result.ratio_name.lower()
    return {
        "name": [row.name or str(number) for number, row in enumerate(listed, 1)] or list(range(1, len(places) + 1)),
        "x_km": places.real.round(6).tolist(),
        "y_km": places.imag.round(6).tolist(),
        "demand": [row.demand for row in listed] or [1] * len(places),
        f"one_code_{ratio}_db": result.level_db.round(3).tolist(),
        "codes": result.assignment.codes.tolist(),
        f"{ratio}_db": result.cir_db.round(3).tolist(),
        "rate_pct": (100 * result.assignment.rates(~result.short)).tolist(),
        "on_target": (~result.short).tolist(),
    }


def users_csv(result: CodesResult) -> str:
    columns = user_columns(result)
    return csv_text(columns, zip(*columns.values(), strict=True))


def users_geojson(result: CodesResult) -> str:
    columns, sector, s = user_columns(result), result.served_sector, result.scenario
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    return geojson_points(*in_degrees(_places(result) + (sector.mast if sector else 0), s.layout, s.site), rows)


def storm_csv(result: CodesResult) -> str:
    policies = result.policies
    assert policies
    columns = {"time_s": policies.passage.times_s, "noise_outage_pct": policies.down_pct}
    for policy, kept in zip(("one_code", "static", "live"), policies.outcomes.values(), strict=True):
        columns |= {f"{policy}_{key}": getattr(kept, key) for key in ("outage_pct", "mean_codes", "throughput_pct")}
    return csv_text(columns, zip(*(values.round(6) for values in columns.values()), strict=True))
