"""NOAA's Local Climatological Data (LCD): version 1 in miles and inches, and version 2 in km and mm."""

import re
from collections.abc import Sequence

import numpy as np

from ....numerics import Array
from ...tabular.delimited import matches
from ...tabular.table import TextTable
from ...tabular.units import KM_PER_MILE, MM_PER_INCH
from ..observations import Reports
from . import codes, columns

_FLAGS = "sV*"
"""Suspect, variable, and included in a later value."""
_UNITS = {"us": "Miles, inches and °F (version 1)", "metric": "Kilometres, millimetres and °C (version 2)"}


def read(table: TextTable, preamble: Sequence[str]) -> Reports:
    visibility = columns.numbers(table, "HourlyVisibility", words={"*": np.nan}, flags=_FLAGS)
    amount = _lenient(table, "HourlyPrecipitation", "HOURLYPrecip")
    degrees = _lenient(table, "HourlyDryBulbTemperature", "HOURLYDRYBULBTEMPF")
    metric = _is_metric(table, visibility)
    kind, sky = table.find("REPORT_TYPE", "REPORTTPYE"), table.find("HourlySkyConditions")
    weather = columns.reported_snow_share(table, "HourlyPresentWeatherType", "HOURLYPRSENTWEATHERTYPE")
    return Reports(
        format="NOAA LCD",
        units=f"visibility in {'km' if metric else 'statute miles'}; "
        f"precipitation in {'mm' if metric else 'inches'} since the last routine report",
        time=table.times(table.require("DATE")),
        visibility_km=visibility * (1 if metric else KM_PER_MILE),
        precipitation_mm_h=amount * (1 if metric else MM_PER_INCH),
        snow_share=codes.snow_share(degrees if metric else codes.celsius(degrees), weather),
        **columns.sky(table, [sky], table.find("REM")),
        summary=matches(table.strings(kind), "^SO[DM]") & np.isnan(visibility) if kind else None,
        accumulates=True,
        time_basis="local standard",
        **columns.stations(table, "STATION", name=table.find("NAME", "STATION_NAME")),
    )


def _lenient(table: TextTable, *spellings: str) -> Array:
    """The agency's files have the odd garbled cell, such as two amounts run together, which counts as missing."""

    def value(text: str) -> float:
        text = text.rstrip(_FLAGS).replace(",", ".")
        return 0 if text.upper() == "T" else float(text) if re.fullmatch(r"-?\d{1,6}(\.\d+)?", text) else np.nan

    return table.mapped(heading, value) if (heading := table.find(*spellings)) else np.full(len(table), np.nan)


def _is_metric(table: TextTable, visibility: Array) -> bool:
    """The two versions have the same headings and state no units, so the values have to show them."""
    signs = set()
    for name in ("HourlyAltimeterSetting", "HourlyStationPressure", "HourlySeaLevelPressure"):
        pressure = _lenient(table.rows(slice(0, 2000)), name)
        if (pressure > 0).any():
            signs.add(bool(np.median(pressure[pressure > 0]) > 100))  # 1013 hPa is 29.9 inches of mercury.
    if np.isin(visibility.round(2), (16.09, 14.48, 12.87, 12.88, 11.26, 11.27)).sum() > len(table) / 5:
        signs.add(True)
    if np.isin(visibility, (0.25, 1.25, 1.75, 6.21, 9.94)).sum() > len(table) / 100:
        signs.add(False)
    if "units" not in table.options and (len(signs) == 1 or np.isnan(visibility).all()):
        return any(signs)
    return (
        table.answer("units", "is an LCD file whose values do not show its units. Which are they?", _UNITS) == "metric"
    )
