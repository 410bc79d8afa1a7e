"""NOAA's Integrated Surface Database (ISD): the fixed-width files, and the same fields as "global hourly" CSV."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ....errors import InputError
from ....numerics import Array
from ...tabular.cell_times import from_parts
from ...tabular.delimited import Cells, all_lines, group_of, matches
from ...tabular.table import TextTable, each_distinct
from ..observations import Reports
from . import codes, columns

_START = r"^\d{4}\w{6}\d{17}.[-+]\d{5}[-+]\d{6}"
_WHOLE_LINE = _START + r".{37}\d{6}[[:ascii:]]{3}[-+]\d{4}"
_NOT_OBSERVATIONS = r"^(SOD|SOM|NSRDB|SHEF|COOP|PCP|CRN|CRB|SURF)"
_OPTIONAL_GROUP = re.compile(r"AA[1-4]|A[UW]\d|MW\d|GA\d|GF1", re.IGNORECASE)


def is_fixed_width(lines: Sequence[str]) -> bool:
    return any(re.match(_START, line) for line in lines[:20])


def read_fixed_width(name: str, content: bytes) -> Reports:
    lines = all_lines(name, content)
    filled = matches(lines, r"^\s*[^#\s,;]")
    filled[: matches(lines[:20], _START).argmax()] = False
    numbers, lines = np.flatnonzero(filled) + 1, lines.filter(filled)
    if not (whole := matches(lines, _WHOLE_LINE)).all():
        raise InputError(f"{name}, line {numbers[whole.argmin()]}: this is not a whole ISD report. Remove the line.")

    def field(first: int, last: int) -> Cells:
        return pc.utf8_slice_codeunits(lines, first - 1, last)

    def number(first: int, last: int) -> Array:
        return np.asarray(pc.cast(field(first, last), pa.int64()).to_numpy())

    time = from_parts(number(16, 19), number(20, 21), number(22, 23), number(24, 25), number(26, 27))
    if (wrong := np.isnat(time)).any():
        raise InputError(f"{name}, line {numbers[wrong.argmax()]}: there is no such date and time. Remove the line.")
    index, identifiers = columns.numbered(name, field(5, 15))
    firsts = lines.take(np.unique(index, return_index=True)[1]).to_pylist()
    places = [columns.place(None, int(line[28:34]) / 1000, int(line[34:41]) / 1000) for line in firsts]
    optional = pc.list_element(pc.split_pattern_regex(field(106, 3000), "REM|EQD|QNN", max_splits=1), 0)
    stations = {"station": index, "places": dict(zip(identifiers, places, strict=True))}
    return _reports("NOAA ISD", time, field(42, 46), field(78, 78), field(79, 85), field(88, 93), optional, stations)


def read_table(table: TextTable, preamble: Sequence[str]) -> Reports:
    def joined(name: str) -> Cells:
        heading = table.find(name)
        return pc.replace_substring(table.strings(heading), ",", "") if heading else pa.repeat("", len(table))

    if (heading := table.find("VIS")) and not (whole := matches(table.strings(heading), r"^(\d{6},\w,.*)?$")).all():
        raise table.refusal(heading, ~whole, "is not an ISD visibility such as 016093,1,N,1. Download the file again.")
    groups = [part for h in table.headings if _OPTIONAL_GROUP.fullmatch(h) for part in (f" {h.upper()}", joined(h))]
    return _reports(
        "NOAA ISD (CSV)",
        table.times(table.require("DATE")),
        joined("REPORT_TYPE"),
        pc.utf8_slice_codeunits(joined("CIG"), 7, 8),
        pc.utf8_slice_codeunits(joined("VIS"), 0, 7),
        joined("TMP"),
        pc.binary_join_element_wise(pa.repeat("", len(table)), *groups, ""),
        columns.stations(table, "STATION", name=table.find("NAME")),
    )


def _reports(
    name: str, time: Array, kind: Cells, cavok: Cells, visibility: Cells, temperature: Cells, optional: Cells,
    stations: dict[str, Any],
) -> Reports:  # fmt: skip
    def value(pattern: str) -> Array:
        return each_distinct(group_of(optional, pattern), lambda text: float(text or "nan"))

    visibility_km = each_distinct(visibility, lambda text: _checked(text, r"(\d{6})(.)", 999999)) / 1000
    visibility_km[matches(visibility, "^999999") & matches(cavok, "Y")] = 10
    # Condition 1 is an impossible measurement, and 3 to 8 start or end an accumulated, deleted or missing period.
    hourly = group_of(optional, r"AA[1-4]01(?P<group>\d{4}\w\w)")
    amount_mm = each_distinct(hourly, lambda text: _checked(text, r"(\d{4})[^13-8](.)", 9999)) / 10
    longer = matches(optional, r"AA[1-4](0[2-9]|1\d|2[0-3])[0-8]").sum()
    sensed = value(r"AU\d\d\d(?P<group>0[1-8])")
    layers = [value(rf"GA{layer}(?P<group>0\d)") for layer in "1234"]
    total = value(r"GF1(?P<group>0\d)")
    cover = codes.okta_fraction(np.where(np.isnan(total), np.fmax.reduce(layers), total))
    # Airport reports code CLR, NSC and NCD as 0 oktas.
    low_only = (matches(cavok, "Y") & np.isnan(cover)) | ((cover == 0) & matches(kind, "^(FM-1[56]|AUTO)"))
    warnings = []
    if longer > (~np.isnan(amount_mm)).sum():
        warnings.append("Most precipitation is given as totals over several hours, which say too little of its rate.")
    return Reports(
        format=name,
        units="visibility in metres; precipitation in 0.1 mm since the last routine report",
        time=time,
        visibility_km=visibility_km,
        precipitation_mm_h=amount_mm,
        snow_share=codes.snow_share(
            each_distinct(temperature, lambda text: _checked(text, r"([-+]\d{4})(.)", 9999)) / 10,
            codes.snow_share_of_code(value(r"MW\d(?P<group>[5-9]\d)"), automatic=False),
            np.where(np.isnan(sensed), np.nan, np.isin(sensed, (3, 4, 5, 6, 8))),
            codes.snow_share_of_code(value(r"AW\d(?P<group>[4-8]\d)"), automatic=True),
        ),
        cloud_fraction=np.where(low_only, 0, cover),
        low_cloud_only=low_only,
        summary=matches(kind, _NOT_OBSERVATIONS) & np.isnan(visibility_km),
        accumulates=True,
        warnings=warnings,
        **stations,
    )


def _checked(text: str, pattern: str, missing: int) -> float:
    """A value and its quality code. Codes 3 and 7 mark it erroneous; a value that is only suspect is kept."""
    parts = re.fullmatch(pattern, text, re.ASCII)
    return int(parts[1]) if parts and int(parts[1]) != missing and parts[2] not in "37" else np.nan
