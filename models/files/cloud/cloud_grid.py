"""Cloud at some sites against time, from CF netCDF: a grid, such as a satellite's mask, or a set of stations."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...errors import AmbiguousFile, InputError, quoted
from ...geo.geodesy import great_circle_km
from ...geo.place import Place
from ...numerics import Array
from ..tabular.budget import check_time
from ..tabular.source import DataFile, chosen
from .netcdf import MOST_CELLS, Variable, variables_of

_STANDARD_NAMES = ("cloud_binary_mask", "cloud_area_fraction")
_NAMES = ("cloud_mask", "cloudmask", "cma", "clm", "tcc", "clt", "cfc", "cloud_cover", "cloud_fraction")
_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86400}
_BLOCK = 1_000_000
_MOST_READ = 2_000_000_000
"""Beyond this many values in the box around the sites, each site is read on its own."""
_FURTHEST_KM = 25.0
"""From the nearest cell, unless the cells are wider than this."""


@dataclass(frozen=True)
class Samples:
    variable: str
    places: list[Place]
    time: Array
    cover_pct: Array
    """A row for each place."""


def read_samples(file: DataFile, wanted: Sequence[Place], options: Mapping[str, str], most_values: int) -> Samples:
    """A grid is read at the cells nearest to those of the wanted places that it covers."""
    with variables_of(file) as variables:
        cloud = _cloud_variable(variables, options)
        north, east, clock = (_coordinate(variables, cloud, axis) for axis in ("latitude", "longitude", "time"))
        gridded = not _are_stations(north, east)
        cells = _nearest_cells(north, east, wanted) if gridded else _stations(variables, north, east)
        if (values := len(cells) * math.prod(clock.shape)) > most_values:
            raise InputError(
                f"the sites have {values:,} values, and the limit is {most_values:,}. Use a shorter period."
            )
        stored = _read_cells(cloud, clock, list(cells.values()))
        return Samples(cloud.name, list(cells), _times(clock), _cover_pct(cloud, stored))


def describe_grid(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any] | None:
    """What a grid covers, when no site says where to read it. None for a set of stations."""
    times = []
    for file in files:
        with variables_of(file) as variables:
            cloud = _cloud_variable(variables, options)
            north, east, clock = (_coordinate(variables, cloud, axis) for axis in ("latitude", "longitude", "time"))
            if _are_stations(north, east):
                return None
            times.append(_times(clock))
            latitudes, longitudes = (_finite(axis.unpacked(axis.whole())) for axis in (north, east))
            known = _finite(np.concatenate(times))
            facts = {
                "variable": cloud.name,
                "first_time": str(known.min())[:16],
                "last_time": str(known.max())[:16],
                "south_deg": float(latitudes.min()),
                "north_deg": float(latitudes.max()),
                "west_deg": float(longitudes.min()),
                "east_deg": float(longitudes.max()),
            }
    return {"kind": "cloud record", "format": "CF netCDF", "rows": sum(map(len, times)), **facts, "warnings": []}


def _finite(values: Array) -> Array:
    return np.asarray(values[np.isfinite(values)])


def _are_stations(north: Variable, east: Variable) -> bool:
    return len(north.shape) == 1 and north.dimensions == east.dimensions


def _cloud_variable(variables: Mapping[str, Variable], options: Mapping[str, str]) -> Variable:
    if answer := chosen(options, "variable", variables):
        return variables[answer]
    fields = {name: held for name, held in variables.items() if len(held.shape) >= 2}
    named = [n for n, held in fields.items() if held.text("standard_name") in _STANDARD_NAMES or n.lower() in _NAMES]
    if len(named) == 1:
        return fields[named[0]]
    if not fields:
        raise InputError("no variable has both a time and a place. Use a cloud mask or cloud cover.")
    choices = {name: name for name in named or fields}
    raise AmbiguousFile("Which variable holds the cloud?", "variable", choices, list(variables)[:8])


def _coordinate(variables: Mapping[str, Variable], cloud: Variable, axis: str) -> Variable:
    """Known by its units or standard name (CF conventions, chapter 4)."""
    units = {"latitude": r"degrees?_?n(orth)?$", "longitude": r"degrees?_?e(ast)?$", "time": r"\w+ since "}[axis]
    fitting = [
        held
        for held in variables.values()
        if set(held.dimensions) <= set(cloud.dimensions)
        and len(held.shape) <= (1 if axis == "time" else 2)
        and (re.match(units, held.text("units"), re.I) or held.text("standard_name") == axis)
    ]
    if not fitting:
        cure = (
            "Regrid it to latitude and longitude." if axis != "time" else 'Give it units like "hours since 2020-01-01".'
        )
        raise InputError(f"{cloud.name} has no {axis}. {cure}")
    return max(fitting, key=lambda held: len(held.shape))


def _times(clock: Variable) -> Array:
    unit, _, since = clock.text("units").partition(" since ")
    if (calendar := clock.text("calendar").lower()) not in ("", "standard", "gregorian", "proleptic_gregorian"):
        raise InputError(f"the calendar is {quoted(calendar)}, a climate model's. Use data with real dates.")
    if not re.fullmatch(r"s(ec(ond)?s?)?|min(ute)?s?|h(ours?|rs?)?|d(ays?)?", unit.lower()):
        raise InputError(f"time is counted in {quoted(unit)}. Use seconds, minutes, hours or days.")
    start = pd.to_datetime(since, utc=True).tz_localize(None).to_datetime64().astype("datetime64[s]")
    seconds = np.round(clock.unpacked(clock.whole()).ravel() * _SECONDS[unit[0].lower()])
    return np.asarray(start + np.where(np.abs(seconds) < 1e12, seconds, np.nan).astype("timedelta64[s]"))


def _stations(variables: Mapping[str, Variable], north: Variable, east: Variable) -> dict[Place, dict[str, int]]:
    latitudes, longitudes = north.unpacked(north.whole()), east.unpacked(east.whole())
    if len(latitudes) > 1000:
        raise InputError(f"there are {len(latitudes):,} stations. Keep the likeliest ones.")
    names = [f"Site {number}" for number in range(1, len(latitudes) + 1)]
    if label := next((held for held in variables.values() if held.text("cf_role") == "timeseries_id"), None):
        cells = (b"".join(cell) if isinstance(cell, np.ndarray) else cell for cell in label.whole())
        names = [(cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)).strip() for cell in cells]
    rows = enumerate(zip(latitudes.tolist(), longitudes.tolist(), names, strict=True))
    return {Place(lat, lon, name=name[:80]): {north.dimensions[0]: row} for row, (lat, lon, name) in rows}


def _nearest_cells(north: Variable, east: Variable, wanted: Sequence[Place]) -> dict[Place, dict[str, int]]:
    latitudes, longitudes = north.unpacked(north.whole()), east.unpacked(east.whole())
    extents = [f"{np.nanmin(degrees):g}° to {np.nanmax(degrees):g}°" for degrees in (latitudes, longitudes)]
    regular = len(north.shape) == 1
    dimensions = north.dimensions + east.dimensions if regular else north.dimensions
    if regular:
        latitudes, longitudes = np.broadcast_arrays(latitudes[:, None], longitudes)
    cells = {}
    for place in wanted:
        check_time()
        if regular:
            apart_deg = np.abs((longitudes[0] - place.longitude_deg + 180) % 360 - 180)
            row, column = np.nanargmin(np.abs(latitudes[:, 0] - place.latitude_deg)), np.nanargmin(apart_deg)
        else:
            rows, columns = np.nonzero(np.abs(latitudes - place.latitude_deg) < 2)
            if not len(rows):
                continue
            apart_km = _apart_km(place, latitudes[rows, columns], longitudes[rows, columns])
            row, column = rows[apart_km.argmin()], columns[apart_km.argmin()]
        centre = Place(latitudes[row, column], longitudes[row, column])
        around = np.s_[max(row - 1, 0) : row + 2, max(column - 1, 0) : column + 2]
        widths_km = _apart_km(centre, latitudes[around], longitudes[around])
        reach_km = max(0.55 * widths_km[np.isfinite(widths_km)].max(initial=0), _FURTHEST_KM)
        if _apart_km(place, latitudes[row, column], longitudes[row, column]) <= reach_km:
            cells[place] = dict(zip(dimensions, (int(row), int(column)), strict=True))
    if not cells:
        raise InputError(
            "the grid, at latitudes {} and longitudes {}, covers none of the sites. ".format(*extents)
            + "Add stations within it first, and load the file again."
        )
    return cells


def _apart_km(place: Place, latitudes: Array, longitudes: Array) -> Array:
    return np.nan_to_num(great_circle_km(place.latitude_deg, place.longitude_deg, latitudes, longitudes), nan=np.inf)


def _read_cells(cloud: Variable, clock: Variable, cells: list[dict[str, int]]) -> Array:
    """A stretch of time at once, over the box that holds the cells, so that memory does not grow with the file."""
    spans = {name: (min(cell[name] for cell in cells), max(cell[name] for cell in cells) + 1) for name in cells[0]}
    for name, size in zip(cloud.dimensions, cloud.shape, strict=True):
        if size > 1 and name not in spans and name not in clock.dimensions:
            raise InputError(f"{cloud.name} also runs along {quoted(name)}. Use the total cloud, or keep one level.")
    area, times = math.prod(end - start for start, end in spans.values()), math.prod(clock.shape)
    if area > MOST_CELLS or area * times > _MOST_READ:
        return np.concatenate([_read_cells(cloud, clock, [cell]) for cell in cells])
    step, parts = max(_BLOCK // area, 1), []
    for first in range(0, times, step):
        check_time()
        taken = spans | dict.fromkeys(clock.dimensions, (first, first + step))
        block = np.asarray(cloud.stored[tuple(slice(*taken.get(name, (0, 1))) for name in cloud.dimensions)])
        picks = (tuple(cell[n] - spans[n][0] if n in cell else slice(None) for n in cloud.dimensions) for cell in cells)
        parts.append(np.array([np.ravel(block[pick]) for pick in picks]))
    return np.concatenate(parts, axis=1)


def _cover_pct(cloud: Variable, stored: Array) -> Array:
    """By the flags' meanings if there are any, and else by the units."""
    if (meanings := cloud.text("flag_meanings").lower().split()) and "flag_values" in cloud.attributes:
        cover_pct = np.full(stored.shape, np.nan)
        for flag, meaning in zip(np.ravel(cloud.attributes["flag_values"]), meanings, strict=True):
            if re.search(r"clear|cloud_?free|(no|not|non)_?cloud|snow", meaning):
                cover_pct[stored == flag] = 0
            elif re.search(r"cloud|overcast", meaning):
                cover_pct[stored == flag] = 100
        return cover_pct
    units = cloud.text("units").lower()
    overcast = 100 if units in ("%", "percent") else 8 if units.startswith(("okta", "octa")) else 1
    cover_pct = 100 * cloud.unpacked(stored) / overcast
    if (wrong := (cover_pct < -0.1) | (cover_pct > (113 if overcast == 8 else 100.1))).any():
        raise InputError(
            f"{cloud.name} holds {cover_pct[wrong][0] * overcast / 100:g}, which is no cloud cover from 0 to "
            f'{overcast}. Give it units ("1", "%" or "oktas"), a _FillValue, or flag_values and flag_meanings.'
        )
    return np.asarray(cover_pct.clip(0, 100).round(4))
