"""The groups of a METAR report that bear on a link, decoded for a whole column of reports at once."""

from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from ....numerics import Array
from ...tabular.delimited import Cells, group_of, matches
from ...tabular.table import each_distinct
from ...tabular.units import KM_PER_MILE, MM_PER_INCH
from . import codes

_FORECAST_OR_REMARKS = r" (?:RMK|TEMPO|BECMG|NOSIG|INTER|PROB\d\d|FM\d{4})\b.*|=.*"
_VISIBILITY = (
    r"\d{6}Z(?: (?:AUTO|COR|CC[A-Z]|RTD))*(?:(?: \S+)? \S*(?:KT|MPS|KMH)| /{5})?(?: [\d/]{3}V[\d/]{3})?"
    r" (?P<group>CAVOK|\d{4}(?:NDV|[NSEW]{1,2})?|[MP]?(?:\d{1,3}|(?:\d ?)?\d/\d\d?)SM|\d\d?KM)(?: |$)"
)


@dataclass(frozen=True)
class Decoded:
    visibility_km: Array
    precipitation_mm: Array
    """Since the last routine report. Only North American stations give it."""
    snow_share: Array
    cloud_fraction: Array
    low_cloud_only: Array


def decode(reports: Cells) -> Decoded:
    """Visibility is the prevailing one, in its place after the wind: never a runway range, a minimum or a forecast."""
    observed = pc.replace_substring_regex(reports, _FORECAST_OR_REMARKS, "", max_replacements=1)
    after_time = pc.replace_substring_regex(observed, r"^.*?\d{6}Z", "", max_replacements=1)
    cloud = np.full(len(reports), np.nan)
    for group in ("CAVOK|CLR|SKC|NSC|NCD", "FEW", "SCT", "BKN", "OVC|VV"):
        cloud[matches(after_time, f" (?:{group})")] = codes.sky_fraction(group)
    falling = r" [-+]?(?:SH|TS|FZ)?(?:RA|DZ|SN|SG|PL|GS|GR)*(?:{})(?:RA|DZ|SN|SG|PL|GS|GR)*(?: |$)"
    snow, rain = (matches(after_time, falling.format(kinds)) for kinds in ("SN|SG|PL|GS", "RA|DZ"))
    reported = np.where(snow, np.where(rain, 0.5, 1), np.where(rain, 0, np.nan))
    temperature_c = each_distinct(group_of(after_time, r" (?P<group>M?\d\d)/(?:M?\d\d|//)?(?: |$)"), _temperature_c)
    hundredths = each_distinct(group_of(reports, r" RMK.* P(?P<group>\d{4})\b"), lambda text: float(text or "nan"))
    dry = np.isnan(hundredths) & matches(reports, r" RMK.* AO2") & ~matches(reports, r" PNO\b")
    return Decoded(
        visibility_km=each_distinct(group_of(observed, _VISIBILITY), _visibility_km),
        precipitation_mm=np.where(dry, 0, hundredths / 100 * MM_PER_INCH),
        snow_share=codes.snow_share(temperature_c, reported),
        cloud_fraction=cloud,
        low_cloud_only=(cloud == 0) & matches(after_time, codes.LOW_CLOUD_ONLY),
    )


def says_no_low_cloud(reports: Cells) -> Array:
    """In the observation, not in its forecast."""
    return matches(pc.replace_substring_regex(reports, _FORECAST_OR_REMARKS, ""), codes.LOW_CLOUD_ONLY)


def agrees_with(reports: Cells, time: Array) -> bool:
    """Whether the times are the reports' own, which are in UTC."""
    hours = each_distinct(group_of(reports[:500], r" \d\d(?P<group>\d\d)\d\dZ"), lambda text: float(text or "nan"))
    differs = (hours != time[:500].astype("datetime64[h]").astype(np.int64) % 24) & ~np.isnan(hours)
    return bool(differs.sum() <= len(hours) / 2)


def _visibility_km(group: str) -> float:
    if not group:
        return np.nan
    if group == "CAVOK" or group.startswith("9999"):
        return 10.0
    if group.endswith("KM"):
        return float(group[:-2])
    if not group.endswith("SM"):
        return int(group[:4]) / 1000
    above, _, below = group.strip("MPS").replace(" ", "").partition("/")
    if not below:
        return int(above) * KM_PER_MILE
    return (int(above[:-1] or 0) + int(above[-1]) / int(below)) * KM_PER_MILE if int(below) else np.nan


def _temperature_c(group: str) -> float:
    return float(group.replace("M", "-") or "nan")
