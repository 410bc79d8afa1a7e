"""What was understood of a weather record: as figures for `inspect`, and in words for the page."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...wording import duration, significant
from ..tabular.source import DataFile
from .observations import Observations
from .plausibility import coverage_pct, hours_of, yearly_precipitation_mm
from .reader import read_all_rows
from .record import observations, pick_station


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    """The counts are of all rows as they stand in the files: of every station, with repeats and summaries."""
    reports = read_all_rows(files, options)
    valid = reports.visibility_km[reports.visibility_km >= 0]
    timed = ~np.isnat(reports.time)
    times = reports.time[timed] if reports.typical_year else np.sort(reports.time[timed])
    stamps = reports.time[timed].astype(np.int64) * len(reports.places) + reports.column("station", 0)[timed]
    facts = {
        "kind": "weather",
        "format": reports.format,
        "rows": len(reports.time),
        "rows_valid_visibility": len(valid),
        "rows_below_1km": int((valid < 1).sum()),
        "min_visibility_km": round(float(valid.min()), 6) if len(valid) else None,
        "max_visibility_km": round(float(valid.max()), 6) if len(valid) else None,
        "first_time": str(times[0])[:16] if len(times) else None,
        "last_time": str(times[-1])[:16] if len(times) else None,
        "time_basis": reports.time_basis + ", typical year" * reports.typical_year,
        "rows_repeating_a_time": len(stamps) - len(np.unique(stamps)),
        "units": reports.units,
        "stations": [identifier for identifier in reports.places if identifier],
    }
    if len(reports.places) > 1 and "station" not in options:
        return facts | {
            "warnings": [*reports.warnings, "There are several stations. Pick one with the option station."]
        }
    seen = observations(reports, pick_station(reports, options))
    yearly_mm = yearly_precipitation_mm(seen)
    return facts | {
        "ceiling_km": round(seen.ceiling_km, 6),
        "coverage_pct": round(coverage_pct(seen), 2),
        "precipitation_mm_per_year": None if yearly_mm is None else round(yearly_mm),
        "rows_dropped": seen.dropped,
        "warnings": seen.warnings,
    }


def in_words(seen: Observations) -> dict[str, str]:
    first, last = (str(time)[:10] for time in seen.time[[0, -1]])
    period = "a typical year" if "typical" in seen.time_basis else f"{first} to {last}"
    step = duration(float(np.median(hours_of(seen.time)[0])))
    dropped = [f"{count:,} {reason}" for reason, count in seen.dropped.items()]
    if unseen := int(np.isnan(seen.visibility_km).sum()):
        dropped.append(f"{unseen:,} without visibility")
    yearly_mm = yearly_precipitation_mm(seen)
    return {
        "Format": seen.format,
        **({"Station": seen.station} if seen.station else {}),
        "Period": f"{period}, {seen.time_basis.removesuffix(', typical year')}",
        "Rows": f"{len(seen.time) - unseen:,} used of {seen.rows:,}, usually {step} apart",
        "Dropped": "; ".join(dropped) or "none",
        "Coverage": f"{np.floor(10 * coverage_pct(seen) + 1e-6) / 10:g} % of the period",
        "Units": seen.units,
        "Ceiling": f"{significant(seen.ceiling_km)} km",
        "Rain, snow": "not recorded" if yearly_mm is None else f"{significant(yearly_mm)} mm a year",
    }
