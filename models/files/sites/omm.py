"""The Orbit Mean-Elements Message (CCSDS 502.0-B) as CelesTrak and Space-Track serve it: CSV, JSON, XML and KVN."""

import math
import re
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from ...errors import InputError, quoted
from ..tabular import budget, markup
from ..tabular.source import DataFile
from ..tabular.table import read_table

Message = dict[str, str]

_ELEMENTS = {
    "MEAN_MOTION": (0.05, 18.0), "ECCENTRICITY": (0.0, 0.9999999), "INCLINATION": (0.0, 180.0),
    "RA_OF_ASC_NODE": (0.0, 360.0), "ARG_OF_PERICENTER": (0.0, 360.0), "MEAN_ANOMALY": (0.0, 360.0),
}  # fmt: skip
_DRAG = {"BSTAR": (-100.0, 100.0), "MEAN_MOTION_DOT": (-0.99, 0.99), "MEAN_MOTION_DDOT": (-100.0, 100.0)}
_NO_DRAG = dict.fromkeys(_DRAG, "0")
_KEYS = (
    "OBJECT_NAME", "OBJECT_ID", "NORAD_CAT_ID", "EPOCH", *_ELEMENTS, *_DRAG, "EPHEMERIS_TYPE", "CLASSIFICATION_TYPE",
    "ELEMENT_SET_NO", "REV_AT_EPOCH",
)  # fmt: skip
_ASSUMED = {"MEAN_ELEMENT_THEORY": ("SGP4", "SGP/SGP4"), "TIME_SYSTEM": ("UTC",), "EPHEMERIS_TYPE": ("0", "2")}
_ASSIGNMENT = re.compile(r"(?m)^[ \t]*([A-Z_]+)[ \t]*=([^\n]*)")


def is_omm(text: str) -> bool:
    return bool(re.search("(?i)RA.OF.ASC.NODE", text[:20_000]))


def messages(name: str, text: str, options: Mapping[str, str]) -> list[Message]:
    """Each satellite's keywords and values, unchecked."""
    found: list[Any]
    if markup.is_xml(text):
        segments = markup.xml_root(name, text).iterfind(".//body/segment")
        found = [{item.tag: item.text for item in segment.iterfind("*/*")} | _data(segment) for segment in segments]
    elif markup.is_json(text):
        found = value if isinstance(value := markup.json_value(name, text), list) else [value]
    elif _ASSIGNMENT.search(text[:2000]):
        budget.spend(text.count("="), "keywords")
        found = [{}]
        for key, value in _ASSIGNMENT.findall(text):
            found += [{}] * (key in found[-1] and key in (*_KEYS, "CCSDS_OMM_VERS"))
            found[-1][key] = value if key == "OBJECT_NAME" else value.partition("[")[0]
    else:
        table = read_table(DataFile(name, text.encode()), _KEYS, options)
        columns = {key: table.texts(heading) for key in (*_KEYS, *_ASSUMED) if (heading := table.find(key))}
        if (epoch := table.find("EPOCH")) and not all(re.match(r"\d{4}-\d\d-\d\d[T ]", at) for at in columns["EPOCH"]):
            raise InputError(f"{name} has an {epoch} that a spreadsheet has rewritten and rounded. Download it again.")
        found = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    items = (one.items() for one in found if isinstance(one, dict))
    return [{key.upper(): str(value).strip() for key, value in one if value is not None} for one in items]


def _data(segment: Any) -> dict[str, str | None]:
    return {item.tag: item.text for item in segment.iterfind("data/*/*")}


def as_text(message: Message) -> str:
    """In the standard's keyword = value notation."""
    return "\n".join(f"{key} = {' '.join(message[key].split())[:40]}" for key in _KEYS if message.get(key))


def two_lines(message: Message) -> tuple[str, str]:
    """The same orbit as SGP4 takes it, under catalogue number 0, since two lines have no room for one above 339999."""
    from sgp4.api import WGS72, Satrec
    from sgp4.exporter import export_tle

    for key, allowed in _ASSUMED.items():
        if (message.get(key) or allowed[0]).upper().removesuffix(".0") not in allowed:
            raise InputError(f"has {key} {quoted(message[key])}, and only SGP4 elements in UTC can be used.")
    per_day, eccentricity, *angles = (_number(message, key, *limits) for key, limits in _ELEMENTS.items())
    bstar, first, second = (_number({**_NO_DRAG, **message}, key, *limits) for key, limits in _DRAG.items())
    inclination, node, perigee, anomaly = map(math.radians, angles)
    days = (_epoch(message) - datetime(1949, 12, 31, tzinfo=UTC)).total_seconds() / 86400
    per_minute, orbit = 2 * math.pi / 1440, Satrec()
    orbit.sgp4init(
        WGS72, "i", 0, days, bstar, first * per_minute / 1440, second * per_minute / 1440**2, eccentricity, perigee,
        inclination, anomaly, per_day * per_minute, node,
    )  # fmt: skip
    one, two = export_tle(orbit)
    return one, two


def _number(message: Message, key: str, low: float, high: float) -> float:
    try:
        value = float(message.get(key, "").replace(",", ".").replace("−", "-"))
    except ValueError:
        value = math.nan
    if not low <= value <= high:
        raise InputError(f"has {quoted(message.get(key, ''))} for {key}, which must be from {low:g} to {high:g}.")
    return value if abs(value) > 1e-10 else 0.0


def _epoch(message: Message) -> datetime:
    try:
        epoch = datetime.fromisoformat(message.get("EPOCH", ""))
    except ValueError:
        epoch = datetime.min
    if not 1957 <= epoch.year <= 2056:
        raise InputError(f"has {quoted(message.get('EPOCH', ''))} for EPOCH, not a time like 2025-04-10T06:30:00.")
    return epoch if epoch.tzinfo else epoch.replace(tzinfo=UTC)
