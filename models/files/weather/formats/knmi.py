"""KNMI hourly data: the ten-year files, and the output of the selection page and its script interface."""

import re
from collections.abc import Sequence

import numpy as np

from ....errors import InputError
from ...tabular.cell_times import NO_TIME
from ...tabular.table import TextTable
from ..observations import Reports
from . import codes, columns

_STATION_LINE = re.compile(r"#\s*(\d{3}):?\s+(-?\d+\.\d+)\s+(-?\d+\.\d+)\s+-?\d+\.\d+\s+(.*?)[\s,;]*")
_PLACES = {
    "235": ("De Kooy", 52.93, 4.78), "240": ("Schiphol", 52.32, 4.79), "260": ("De Bilt", 52.10, 5.18),
    "270": ("Leeuwarden", 53.22, 5.75), "280": ("Eelde", 53.12, 6.59), "290": ("Twenthe", 52.27, 6.89),
    "310": ("Vlissingen", 51.44, 3.60), "344": ("Rotterdam", 51.96, 4.45),
    "370": ("Eindhoven", 51.45, 5.38), "380": ("Maastricht", 50.91, 5.76),
}  # fmt: skip
"""The ten-year files give a station's number alone."""


def read(table: TextTable, preamble: Sequence[str]) -> Reports:
    if (hour := table.find("HH", "H", "hour")) is None:
        raise InputError(f"{table.name} has KNMI's daily values. Download the hourly ones (uurgegevens) instead.")
    hours = table.numbers(hour)
    if (wrong := (hours < 1) | (hours > 24)).any():
        raise table.refusal(hour, wrong, "is not an hour from 1 to 24. Mend or remove the line.")
    days = table.dates(table.require("YYYYMMDD"))
    time = np.where(np.isnan(hours), NO_TIME, days + (np.nan_to_num(hours) * 3600).astype("timedelta64[s]"))

    classes = columns.numbers(table, "VV")
    if (wrong := (classes > 99) | (classes % 1 > 0)).any():
        raise table.refusal(table.require("VV"), wrong, "is not a class from 0 to 99. Use the file as KNMI gives it.")
    rained, snowed = (columns.numbers(table, name) == 1 for name in ("R", "S"))
    flagged = np.where(snowed, np.where(rained, 0.5, 1), np.where(rained, 0, np.nan))
    coded = codes.snow_share_of_code(columns.numbers(table, "WW"), columns.numbers(table, "IX") == 7)

    index, numbers = columns.numbered(table.name, table.strings(table.require("STN")))
    listed = {m[1]: (m[4], m[3], m[2]) for line in preamble if (m := _STATION_LINE.fullmatch(line[:200]))}
    return Reports(
        format="KNMI hourly",
        units="visibility in classes, each taken at its lower edge; precipitation in 0.1 mm an hour",
        time=time,
        visibility_km=codes.visibility_class_km(classes),
        precipitation_mm_h=np.maximum(columns.numbers(table, "RH"), 0) / 10,  # -1 is under 0.05 mm.
        snow_share=codes.snow_share(columns.numbers(table, "T") / 10, flagged, coded),
        cloud_fraction=codes.okta_fraction(columns.numbers(table, "N")),
        station=index,
        places={number: columns.place(*(_PLACES | listed).get(number, (None, "", ""))) for number in numbers},
    )
