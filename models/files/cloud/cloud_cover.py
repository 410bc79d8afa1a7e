"""Cloud at several sites against time: one table with a column a site, one weather file a site, or netCDF."""

import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...climate.records.weather_record import last_of_each_time
from ...errors import AmbiguousFile, InputError, quoted
from ...geo.place import Place
from ...numerics import Array
from ...wording import significant, some_of
from ..tabular.headings import name_and_unit
from ..tabular.source import DataFile, chosen
from ..tabular.table import CLOCK_NAMES, DATE_NAMES, TextTable, read_table, simplified
from ..weather.reader import read_stations
from .cloud_grid import describe_grid, read_samples
from .netcdf import is_netcdf

MOST_SITES = 60
MOST_VALUES = 5_000_000

SCALES = {
    "mask": "0 is clear and 1 is cloudy",
    "codes": "Satellite mask codes: 0 and 1 are clear, 2 is cloudy, 3 is no data",
    "oktas": "Oktas, 0 to 8",
    "tenths": "Tenths, 0 to 10",
    "fraction": "A fraction of the sky, 0 to 1",
    "pct": "Percent of the sky",
}
_HIGH_CLOUD = {
    "clear": "an upper bound. The file option high_cloud = cloudy gives the lower one",
    "cloudy": "a lower bound",
}
_OVERCAST = {"mask": 1, "codes": 2, "oktas": 8, "tenths": 10, "fraction": 1, "pct": 100}
_WORDS = {"clear": 0.0, "cloudy": 1.0, "false": 0.0, "true": 1.0}
_TIME = ("time", "timestamp", "datetime", "date time", "valid", "utc", *DATE_NAMES, *CLOCK_NAMES)
_NOT_SITES = (*_TIME, "year", "month", "minute", "index", "id", "row", "unnamed", "notes", "note", "comment")
_WEATHER_FILE = re.compile(r"(stn|station|site|origin)(id|name)?$|(hourly)?visib|hvis|vsby|vis(km|m)?$")
_OTHER_QUANTITY = re.compile(r"rain|precip|snow|water|lwp|temp|humid|press|atten|level|range|power")
_CLOUD_WORDS = re.compile(r"[\W_]*(total[\W_]*)?cloud([\W_]*(cover|mask|amount|fraction))?[\W_]*", re.IGNORECASE)
_UNIT = re.compile(r"[\W_]*(\((in )?|\[|[ _])(%|pct|percent|o[kc]tas?|tenths|fraction)[)\]]?$", re.IGNORECASE)


@dataclass(frozen=True)
class SiteCloud:
    name: str
    time: Array
    cover_pct: Array
    latitude_deg: float | None = None
    longitude_deg: float | None = None


@dataclass(frozen=True)
class CloudCover:
    """Evenly spaced samples with a row for each site, and nan for no data."""

    format: str
    scale: str
    rows: int
    sites: list[SiteCloud]
    start: np.datetime64
    step_min: float
    cover_pct: Array
    warnings: list[str]


def read_cloud_cover(files: Sequence[DataFile], options: Mapping[str, str]) -> CloudCover:
    if all(map(is_netcdf, files)):
        return _from_netcdf(files, options)
    table = _wide_table(files, options)
    return _from_weather(files, options) if table is None else _from_table(table)


def recognises(files: Sequence[DataFile], options: Mapping[str, str]) -> bool:
    """A table with a column a site. One weather file a site is told as weather."""
    if (table := _wide_table(files, options)) is None or len(headings := _site_headings(table)) < 2:
        return False
    others = (_OTHER_QUANTITY.match(simplified(h)) or name_and_unit(h)[1] in ("mm", "mm_h", "km") for h in headings)
    return not any(others)


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    if all(map(is_netcdf, files)) and "positions" not in options and (grid := describe_grid(files, options)):
        return grid
    seen = read_cloud_cover(files, options)
    whole = seen.cover_pct[:, ~np.isnan(seen.cover_pct).any(axis=0)]
    return {
        "kind": "cloud record",
        "format": seen.format,
        "rows": seen.rows,
        "scale": seen.scale,
        "first_time": str(seen.start)[:16],
        "step_min": seen.step_min,
        "samples_at_every_site": whole.shape[1],
        "sites": [site.name for site in seen.sites],
        "mean_cover_pct": whole.mean(axis=1).round(2).tolist(),
        "warnings": seen.warnings,
    }


def _wide_table(files: Sequence[DataFile], options: Mapping[str, str]) -> TextTable | None:
    """The one table with a column a site, if that is what was given."""
    if len(files) != 1:
        return None
    try:
        table = read_table(files[0], [*_TIME, "time utc"], options)
    except AmbiguousFile as asked:
        if asked.option == "member":
            return None
        raise
    except InputError:
        return None
    if any(_WEATHER_FILE.match(simplified(heading)) for heading in table.headings):
        return None
    return table if table.find_named(*_TIME) else None


def _site_headings(table: TextTable) -> list[str]:
    """Where some columns say that they hold cloud, the others hold something else."""
    left_out = table.find_named(*_NOT_SITES)
    headings = [
        h for h in table.headings if h not in left_out and re.sub(r"\(?column \d+\)?", "", h, flags=re.I).strip()
    ]
    cloudy = [h for h in headings if re.search(r"cloud[\W_]*(cover|mask|amount|fraction)|_cloud$|^cloud", h, re.I)]
    return cloudy or headings


def _site_name(heading: str) -> str:
    name = _UNIT.sub("", heading)
    if re.search(r"cloud[\W_]*(cover|mask|amount|fraction)|_cloud$|^cloud[\W_]", name, re.IGNORECASE):
        name = _CLOUD_WORDS.sub(" ", name).replace("_", " ")
    return (name.strip() or heading)[:80]


def _scale(table: TextTable, headings: Sequence[str], values: Array) -> str:
    """What the numbers mean: as the user says, or the headings, or the numbers themselves where they settle it."""
    if answer := chosen(table.options, "cover", SCALES):
        return answer
    if len(units := {name_and_unit(heading)[1] for heading in headings} & set(SCALES)) > 1:
        raise InputError(f"{table.name} has cloud in {' and '.join(sorted(units))}. Use one unit for every site.")
    if units:
        return units.pop()
    top, whole = values.max(), bool((values == values.round()).all())
    if top <= 1:
        return "mask" if whole else "fraction"
    if np.mean(values > 10) > 0.01:
        return "pct"
    if 6 < top <= 9:
        return "oktas"
    fitting = {
        scale: words
        for scale, words in SCALES.items()
        if _OVERCAST[scale] + (scale in ("codes", "oktas")) >= min(top, 9)
    }
    return table.answer("cover", f"has cloud values up to {top:g}. What do they mean?", fitting)


def _is_value(cell: str) -> float:
    return 1.0 if re.search(r"\d", cell) or cell.lower() in _WORDS else np.nan


def _from_table(table: TextTable) -> CloudCover:
    headings = _site_headings(table)
    empty = [heading for heading in headings if np.isnan(table.mapped(heading, _is_value)).all()]
    headings = [heading for heading in headings if heading not in empty]
    if not headings or not len(table):
        raise InputError(f"{table.name} has no cloud in it. Give a time column, and a column of values for each site.")
    _check_count(table.name, len(headings))
    time = table.times(table.find_named(*_TIME)[0])
    values = np.array([table.numbers(heading, _WORDS) for heading in headings])
    marked = (values < 0) | np.isin(values, (255, 999, 9999))
    values[marked] = np.nan
    warnings = [f"{marked.sum():,} values such as −99 or 999 were taken as no data."] * bool(marked.any())
    warnings += [f"Left out, as they hold no numbers: {', '.join(map(quoted, empty))}."] * bool(empty)
    if np.isnan(values).all():
        raise InputError(f"{table.name} has no cloud values. Fill in the columns of the sites.")
    scale = _scale(table, headings, values[~np.isnan(values)])
    for heading, column in zip(headings, values, strict=True):
        wrong = column > _OVERCAST[scale] + (scale in ("codes", "oktas"))
        if (wrong := wrong | ((column % 1 > 0) & (scale in ("mask", "codes")))).any():
            raise table.refusal(heading, wrong, f"does not fit the scale ({SCALES[scale]}). Correct it, or empty it.")
    if scale == "codes":
        values = np.where(values == 3, np.nan, values // 2 * 2)
    cover_pct = np.minimum(100 * values / _OVERCAST[scale], 100).round(6)  # 9 oktas is a sky hidden by fog
    sites = [SiteCloud(_site_name(heading), time, row) for heading, row in zip(headings, cover_pct, strict=True)]
    return _aligned(table.name, "a column for each site", SCALES[scale], len(table), sites, warnings)


def _from_weather(files: Sequence[DataFile], options: Mapping[str, str]) -> CloudCover:
    """Files of the same station are joined. A file that names no station is a site of its own."""
    sites: dict[str, SiteCloud] = {}
    formats, bases, rows = [], set(), 0
    high_cloud = chosen(options, "high_cloud", _HIGH_CLOUD) or "clear"
    bounded, reported = Counter[str](), Counter[str]()
    for file in files:
        stations = read_stations([file], options)
        rows += stations[0].rows
        for seen in stations:
            name = (seen.station or file.name.partition(".")[0])[:80]
            if np.isnan(seen.cloud_fraction).all():
                raise InputError(f"{file.name} has no cloud cover for {quoted(name)}. Use a file that reports it.")
            if "typical" in seen.time_basis:
                raise InputError(
                    f"{file.name} is a typical year, whose months come from different years, so it cannot show "
                    "which sites are cloudy together. Use real records of the same period."
                )
            bounded[name] += int(seen.low_cloud_only.sum())
            reported[name] += int((seen.cloud_fraction >= 0).sum())
            cover_pct = 100 * np.where(seen.low_cloud_only, high_cloud == "cloudy", seen.cloud_fraction)
            site = SiteCloud(name, seen.time, cover_pct, seen.latitude_deg, seen.longitude_deg)
            if earlier := sites.get(name):
                site = replace(
                    site, time=np.r_[earlier.time, site.time], cover_pct=np.r_[earlier.cover_pct, site.cover_pct]
                )
            sites[name] = site
            formats.append(seen.format)
            bases.add(seen.time_basis)
        _check_count("The upload", len(sites))
    local = len(sites) > 1 and any(not basis.startswith("UTC") for basis in bases)
    warnings = ["Some times are local. They were matched as written, so the sites must share a time zone."] * local
    if shares := [f"{significant(100 * n / reported[name], 2)} % at {name}" for name, n in (+bounded).most_common(6)]:
        warnings.append(
            f"Reports of CAVOK, NSC, NCD or CLR ({', '.join(shares)}) rule out only cloud below 5000 or 12 000 ft. "
            f"They count as {high_cloud}, so the availability is {_HIGH_CLOUD[high_cloud]}."
        )
    kind = ", ".join(dict.fromkeys(formats))
    return _aligned("The upload", kind, "As the stations report it", rows, list(sites.values()), warnings)


def _from_netcdf(files: Sequence[DataFile], options: Mapping[str, str]) -> CloudCover:
    """Files are joined in time. The option `positions` lists, in JSON, the places at which to read a grid."""
    try:
        wanted = [
            Place(float(n), float(e), name=str(name)) for name, n, e in json.loads(options.get("positions", "[]"))
        ]
    except (ValueError, TypeError):
        raise InputError(
            "The file option positions is not a list of places. Leave it out, and give [[sites]]."
        ) from None
    parts, room = [], MOST_VALUES
    for file in files:
        parts.append(part := read_samples(file, wanted, options, room))
        room -= part.cover_pct.size
        _check_count(file.name, len(part.places))
        if part.places != parts[0].places:
            raise InputError(
                f"{file.name} covers other sites than {files[0].name}. Use files of one product and region."
            )
    places, time = parts[0].places, np.concatenate([part.time for part in parts])
    rows = zip(places, np.concatenate([part.cover_pct for part in parts], axis=1), strict=True)
    sites = [SiteCloud(place.name, time, row, place.latitude_deg, place.longitude_deg) for place, row in rows]
    outside = [place.name for place in wanted if place not in places] if set(places) <= set(wanted) else []
    warnings = [f"Outside the grid, and so left out: {some_of(outside)}."] if outside else []
    source = files[0].name if len(files) == 1 else "The upload"
    return _aligned(source, "CF netCDF", f"The variable {parts[0].variable}", len(time), sites, warnings)


def _check_count(source: str, sites: int) -> None:
    if sites > MOST_SITES:
        raise InputError(f"{source} has {sites} sites, and the limit is {MOST_SITES}. Keep the likeliest ones.")


def _aligned(source: str, kind: str, scale: str, rows: int, sites: list[SiteCloud], warnings: list[str]) -> CloudCover:
    """Sample every site at the pace of the slowest, over the period that they share, taking the nearest report."""
    reports, steps = [], []
    for site in sites:
        timed = np.flatnonzero(~np.isnat(site.time))
        timed = timed[last_of_each_time(site.time[timed])] if len(timed) else timed
        known = timed[~np.isnan(site.cover_pct[timed])]
        if len(known) < 2:
            raise InputError(f"{source} has fewer than two times with cloud for {quoted(site.name)}. Remove that site.")
        reports.append((site.time[known].astype(np.int64), site.cover_pct[known]))
        steps.append(_usual_step_s(site.time[timed].astype(np.int64)))
    step_s = max(steps)
    first, last = max(times[0] for times, _ in reports), min(times[-1] for times, _ in reports)
    slowest = reports[steps.index(step_s)][0]
    phases, counts = np.unique(slowest % step_s, return_counts=True)
    first += (phases[counts.argmax()] - first + step_s // 2) % step_s - step_s // 2
    samples = (last + step_s // 2 - first) // step_s + 1
    if samples * len(sites) > MOST_VALUES:
        raise InputError(
            f"{source} spans {samples:,} samples at {len(sites)} sites, and the limit is {MOST_VALUES:,} values. "
            "Check the first and last dates, or use a shorter period."
        )
    grid = first + step_s * np.arange(max(samples, 0))
    cover_pct = np.array([_nearest(times, values, grid, step_s) for times, values in reports])
    if np.isnan(cover_pct).any(axis=0).all():
        raise InputError(f"{source} has no time at which every site has data. Use records of the same period.")
    if max(steps) >= 43_200:
        warnings.append("Daily values are means, not the sky at an instant: they hide short gaps in the cloud.")
    return CloudCover(kind, scale, rows, sites, np.datetime64(int(first), "s"), step_s / 60, cover_pct, warnings)


def _usual_step_s(times: Array) -> int:
    gaps, counts = np.unique(np.diff(times), return_counts=True)
    return int(gaps[counts.argmax()])


def _nearest(times: Array, values: Array, grid: Array, step_s: int) -> Array:
    nearest = np.searchsorted((times[1:] + times[:-1]) / 2, grid)
    return np.where(np.abs(times[nearest] - grid) <= step_s / 2, values[nearest], np.nan)
