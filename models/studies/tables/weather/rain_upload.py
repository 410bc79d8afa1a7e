"""Filling a table from a rain gauge's record, or from a link's."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ....errors import InputError
from ....files.tabular.source import DataFile, unpacked
from ....schema import Reading, Upload
from ....wording import duration, significant

if TYPE_CHECKING:
    from ....files.weather.gauge_log import Quantity
    from ....files.weather.rain_gauge import Measured

DYNAMIC_LIMITS = (1e-6, 0.1)


def _measured(files: Sequence[DataFile], options: Mapping[str, str], kind: "Quantity") -> "Measured":
    from ....files.weather.rain_gauge import read_measured

    return read_measured(files, options, kind)


def _reading(seen: "Measured", values: dict[str, Any], dynamics: bool = True) -> Reading:
    facts = {"Read as": seen.format, "Rows": str(seen.rows)}
    facts["Percentiles"] = f"{len(seen.levels)}, down to {min(seen.exceedance_pct):g} %"
    if seen.covered_s:
        facts["Time covered"] = duration(seen.covered_s / 3600)
    if seen.dynamic_per_s and DYNAMIC_LIMITS[0] <= seen.dynamic_per_s <= DYNAMIC_LIMITS[1]:
        values["dynamic_per_s"] = float(f"{seen.dynamic_per_s:.3g}")
        facts["Dynamic parameter β"] = f"{significant(seen.dynamic_per_s)} 1/s"
    elif seen.step_s and dynamics:
        facts["Dynamic parameter β"] = "cannot be told from this record"
    return Reading({"exceedance_pct": seen.exceedance_pct, **values}, facts, seen.warnings)


def _read_gauge(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    from ....files.weather.reader import is_weather

    try:
        seen = _measured(files, options, "rain")
    except InputError as error:
        if not any(is_weather(file, options) for file in unpacked(files, options)):
            raise
        raise InputError(
            "This is a weather station's record, which gives no rain rates by the minute. Choose its place here for "
            "the rain of the ITU-R maps, or load it on Terrestrial FSO or Hybrid RF/FSO."
        ) from error
    rate_001 = dict(zip(seen.exceedance_pct, seen.levels, strict=True)).get(0.01)
    return _reading(seen, {"source": "given", "rate_mm_h": seen.levels, "rate_001_mm_h": rate_001})


def _read_link(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    seen = _measured(files, options, "attenuation")
    return _reading(seen, {"attenuation_db": seen.levels, "dynamic_per_s": None})


def _read_laser(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    seen = _measured(files, options, "optical")
    values = {"attenuation_db": seen.levels, "measured_over_km": options.get("range_km")}
    return _reading(seen, values, dynamics=False)


def _measured_range(tables: Mapping[str, Any]) -> dict[str, str]:
    """A log is of the link as it is when the log is loaded, and stays so when another range is tried."""
    held = (tables.get("measured_fades"), "measured_over_km"), (tables.get("link"), "range_km")
    ranges = (table.get(key) if isinstance(table, Mapping) else getattr(table, key, None) for table, key in held)
    return next(({"range_km": str(km)} for km in ranges if km is not None), {})


_LINK_FORMATS = (
    "A table with `time` (or `time_s`) and either `received_dbm`, whose median is taken as clear air, or "
    "`attenuation_db` below the clear-air level. Or one with `exceedance_pct` and `attenuation_db`."
)
GAUGE_UPLOAD = Upload(
    "Gauge record or percentiles",
    "A gauge's log, with a row a minute or a row a tip: `time`, and rates, depths or a running total. HOBO, Campbell "
    "and DWD files are read as they come. Or a table with `exceedance_pct` and `rate_mm_h`.",
    _read_gauge,
)
LINK_UPLOAD = Upload("Link record or percentiles", _LINK_FORMATS, _read_link)
LASER_UPLOAD = Upload("Laser log or percentiles", _LINK_FORMATS, _read_laser, _measured_range)
