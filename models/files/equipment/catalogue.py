"""Radios and lasers from tables: the bundled catalogue, and a user's own files in the same form."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from ...data import DATA
from ...errors import InputError, quoted, suggestion
from ...link.equipment import LaserProduct, RadioMode, RadioProduct
from ..tabular.budget import budgeted
from ..tabular.measures import Measure
from ..tabular.source import DataFile, unpacked
from ..tabular.table import TextTable, read_table
from ..tabular.units import LENGTHS_M

MOST_ROWS = 5000
FOLDER_VARIABLE = "FADELINE_EQUIPMENT"
_HERTZ = {"GHz": 1e3, "MHz": 1.0}
_RATES = {"Gbps": 1e3, "Gbit/s": 1e3, "Gb/s": 1e3, "Mbps": 1.0, "Mbit/s": 1.0, "Mb/s": 1.0}
_TEXTS = {
    "product": ("product", "model", "name"),
    "maker": ("maker", "manufacturer", "vendor"),
    "mode": ("mode", "modulation", "mcs"),
    "rate_kind": ("rate_kind",),
    "source": ("source",),
    "note": ("note", "notes", "comment"),
}
_NUMBERS = {
    "frequency_ghz": Measure(("frequency", "band"), "GHz", (1, 100), _HERTZ),
    "wavelength_nm": Measure(("wavelength",), "nm", (400, 11_000)),
    "power_dbm": Measure(("power", "tx power", "transmit power"), "dBm", (-40, 60)),
    "sensitivity_dbm": Measure(("sensitivity", "rx sensitivity", "threshold"), "dBm", (-130, 0)),
    "rate_gbps": Measure(("rate", "capacity", "throughput"), "Gbps", (0, 1e4), _RATES),
    "channel_mhz": Measure(("channel", "channel width", "bandwidth"), "MHz", (0.01, 2e4), _HERTZ),
    "gain_dbi": Measure(("gain", "antenna gain"), "dBi", (0, 70)),
    "dish_m": Measure(("dish", "dish diameter"), "m", (0.02, 10), LENGTHS_M),
    "divergence_mrad": Measure(("divergence",), "mrad", (1e-3, 100)),
    "transmit_aperture_m": Measure(("transmit aperture", "aperture"), "m", (0, 2), LENGTHS_M),
    "receive_aperture_m": Measure(("receive aperture", "aperture"), "m", (1e-3, 2), LENGTHS_M),
    "field_of_view_mrad": Measure(("field of view", "fov"), "mrad", (1e-3, 1000)),
    "system_loss_db": Measure(("system loss",), "dB", (0, 60)),
    "rated_range_km": Measure(("rated range",), "km", (0, 300), LENGTHS_M),
    "year": Measure(("year",), "", (1950, 2200)),
}
_HEADINGS = ["product", *_NUMBERS, *_TEXTS, *(h for measure in _NUMBERS.values() for h in measure.headings)]
_ABOUT = ("maker", "product", "source", "year", "note")
_OF_A_RADIO = (*_ABOUT, "frequency_ghz", "channel_mhz", "rate_kind", "gain_dbi", "dish_m")
_IDENTITY = ("maker", "product", "frequency_ghz", "channel_mhz")

Row = dict[str, Any]
"""The cells that are filled in."""


@dataclass(frozen=True)
class Catalogue:
    """By name."""

    radios: Mapping[str, RadioProduct]
    lasers: Mapping[str, LaserProduct]
    warnings: tuple[str, ...] = ()

    def __or__(self, other: "Catalogue") -> "Catalogue":
        """Of two with one name, the second is kept."""
        radios, lasers = {**self.radios, **other.radios}, {**self.lasers, **other.lasers}
        return Catalogue(radios, lasers, self.warnings + other.warnings)

    def radio(self, name: str) -> RadioProduct:
        if name not in self.radios:
            raise InputError(f"The catalogue has no radio {quoted(name)}. {suggestion(name, self.radios)}")
        return self.radios[name]

    def laser(self, name: str) -> LaserProduct:
        if name not in self.lasers:
            raise InputError(f"The catalogue has no laser {quoted(name)}. {suggestion(name, self.lasers)}")
        return self.lasers[name]


@cache
def bundled() -> Catalogue:
    return read_catalogue([DataFile.from_path(DATA / "equipment" / name) for name in ("radios.csv", "lasers.csv")])


@cache
def installed() -> Catalogue:
    """The bundled one, and the files in the folder that `FOLDER_VARIABLE` names. A broken file becomes a warning."""
    catalogue, folder = bundled(), os.environ.get(FOLDER_VARIABLE)
    for path in sorted(Path(folder).glob("[!.~]*.*")) if folder else ():
        try:
            catalogue |= read_catalogue([DataFile.from_path(path)])
        except InputError as error:
            catalogue |= Catalogue({}, {}, (f"The equipment in {path.name} is left out. {error}",))
    return catalogue


@budgeted
def read_catalogue(files: Sequence[DataFile], options: Mapping[str, str] | None = None) -> Catalogue:
    """A laser is a row with a wavelength. A radio is a row for each mode; a row with no product continues the last."""
    catalogue = Catalogue({}, {})
    for file in unpacked(files, options):
        catalogue |= _catalogue(read_table(file, _HEADINGS, options))
    return catalogue


def _rows(table: TextTable) -> tuple[list[Row], list[str]]:
    """With the headings that were not read."""
    table.require(*_TEXTS["product"])
    if not 1 <= len(table) <= MOST_ROWS:
        raise InputError(f"{table.name} has {len(table):,} rows of equipment. Give from 1 to {MOST_ROWS:,}.")
    headings = {key: heading for key, names in _TEXTS.items() if (heading := table.find(*names))}
    columns: dict[str, list[Any]] = {key: [text[:300] for text in table.texts(h)] for key, h in headings.items()}
    for key, measure in _NUMBERS.items():
        if found := measure.find(table):
            headings[key], unstated = found[0], None
            if key == "rate_gbps" and not found[1]:
                choices = {"Mbps": "Mbit/s", "Gbps": "Gbit/s"}
                unstated = table.answer("rate_unit", "gives no unit for its rates. Which is it?", choices)
            columns[key] = ["" if math.isnan(value) else value for value in measure.read(table, unstated).tolist()]
    rows = [{key: cells[row] for key, cells in columns.items() if cells[row] != ""} for row in range(len(table))]
    for row in rows:
        if "year" in row:
            row["year"] = int(row["year"])
    return rows, table.unused(headings.values())


def _catalogue(table: TextTable) -> Catalogue:
    rows, unused = _rows(table)
    radio_rows: dict[tuple[Any, ...], list[Row]] = {}
    lasers: dict[str, LaserProduct] = {}
    last: Row = {}
    for number, row in enumerate(rows):
        if "product" not in row:
            if "wavelength_nm" in row or not last:
                raise table.error(number, "the product is missing. Give its name.")
            row = {key: last[key] for key in _IDENTITY if key in last} | row
        if ("frequency_ghz" in row) == ("wavelength_nm" in row):
            raise table.error(number, "give either frequency_ghz, for a radio, or wavelength_nm, for a laser.")
        if "frequency_ghz" in row:
            radio_rows.setdefault(tuple(row.get(key) for key in _IDENTITY), []).append(last := row)
            continue
        laser, last = LaserProduct(**{key: row[key] for key in LaserProduct.__dataclass_fields__ if key in row}), {}
        if lasers.setdefault(laser.name, laser) != laser:
            raise table.error(number, f"{quoted(laser.name)} is listed twice. Give each laser its own name.")
    radios = {radio.name: radio for radio in map(_radio, radio_rows.values())}
    return Catalogue(radios, lasers, tuple(unused))


def _radio(rows: Sequence[Row]) -> RadioProduct:
    """What describes the whole radio is taken from the first row that gives it."""
    modes = (
        RadioMode(
            row.get("mode", f"Mode {number}"), row.get("power_dbm"), row.get("sensitivity_dbm"), row.get("rate_gbps")
        )
        for number, row in enumerate(rows, start=1)
    )
    whole = {key: row[key] for row in reversed(rows) for key in _OF_A_RADIO if key in row}
    return RadioProduct(listed_modes=tuple(modes), **whole)


def recognises(files: Sequence[DataFile], options: Mapping[str, str]) -> bool:
    table = read_table(files[0], _HEADINGS, options)
    return bool(table.find("product", "model") and _NUMBERS["sensitivity_dbm"].find(table))


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    catalogue = read_catalogue(files, options)
    radios, lasers = catalogue.radios.values(), catalogue.lasers.values()
    every: list[RadioProduct | LaserProduct] = [*radios, *lasers]
    lacking = [f"{item.name} lacks {', '.join(item.missing)}." for item in every if item.missing]
    return {
        "kind": "equipment",
        "format": "table",
        "rows": sum(len(radio.listed_modes) for radio in radios) + len(lasers),
        "radios": list(catalogue.radios),
        "lasers": list(catalogue.lasers),
        "warnings": lacking + list(catalogue.warnings),
    }
