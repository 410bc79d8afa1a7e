"""What a data file holds. Each reader is asked in turn whether it `recognises` it, and then to `describe` it."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..errors import AmbiguousFile, InputError
from .cloud import cloud_cover, sounding, water_record
from .cloud.netcdf import is_netcdf
from .equipment import antenna_pattern, catalogue
from .sites import features, ground_sites, positions, sectors, subscribers, tle
from .tabular.budget import budgeted
from .tabular.source import DataFile, unpacked
from .tabular.table import NoKnownHeader
from .terrain import elevation, profile_table
from .weather import rain_gauge, summary
from .weather.formats.detection import why_unreadable
from .weather.reader import is_weather

_READERS = (
    water_record, tle, catalogue, antenna_pattern, ground_sites, sectors, subscribers, features, rain_gauge,
    cloud_cover, sounding, profile_table, positions,
)  # fmt: skip
"""The more particular first: a record of cloud water has rain too, and a list of sectors has positions."""


@budgeted
def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    """Always has `kind`, `format`, `rows` and `warnings`."""
    if all(map(is_netcdf, files)):
        return cloud_cover.describe(files, options)
    members = unpacked(files, options)
    if tiles := elevation.describe(members, options):
        return tiles
    if "visibility_column" in options or any(is_weather(file, options) for file in members):
        return summary.describe(members if len(members) == len(files) else files, options)
    refusal = ""
    for reader in _READERS:
        try:
            recognised = reader.recognises(members, options)
        except AmbiguousFile:
            raise
        except InputError as error:  # What is a broken table to this reader may be whole to the next.
            refusal = refusal or ("" if isinstance(error, NoKnownHeader) else f"If it is one of these: {error}")
            continue
        if recognised:
            return dict(reader.describe(members, options))
    content = members[0].utf8(options)
    if why := why_unreadable(content):
        raise InputError(f"{members[0].name} {why}")
    first = next((line.strip() for line in content[:2000].decode(errors="ignore").splitlines() if line.strip()), "")
    raise InputError(
        f'{members[0].name} starts with "{first[:80]}", and is no kind of file that Fadeline knows: a record of '
        "weather, rain, fades or cloud, a sounding, an antenna pattern, orbits, elevation tiles, a profile, or a list "
        "of equipment, places, sectors or subscribers. "
        + (refusal or "Check its headings against docs/files.md, or name a column with an option such as rain_column.")
    )
