"""Weather records: visibility, rain, snow and cloud against time."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...errors import InputError
from ..source import DataFile, unpacked
from .formats import NotWeather, read_reports
from .observations import Observations, Reports
from .record import joined, observations, pick_station

__all__ = ["Observations", "read_all_rows", "read_stations", "read_weather"]


def read_weather(files: Sequence[DataFile], options: Mapping[str, str]) -> Observations:
    """One station's record from files in any known format. If they hold several stations, the user picks one."""
    reports = read_all_rows(files, options)
    return observations(reports, pick_station(reports, options))


def read_stations(files: Sequence[DataFile], options: Mapping[str, str]) -> list[Observations]:
    """The record of every station in the files."""
    reports = read_all_rows(files, options)
    return [observations(reports, identifier) for identifier in reports.places]


def read_all_rows(files: Sequence[DataFile], options: Mapping[str, str]) -> Reports:
    """Every row of the files. Agencies pack notes with their data, so an archive may hold other files too."""
    given, parts, refusals, notes = {file.name for file in files}, [], [], []
    for file in unpacked(files, options):
        try:
            part = read_reports(file, options)
        except NotWeather as refusal:
            if file.name in given:
                raise
            refusals.append(refusal)
            notes.append(file.name)
        else:
            parts += [part] * bool(len(part.time))
    if not parts:
        names = files[0].name if len(files) == 1 else "The upload"
        raise refusals[0] if refusals else InputError(f"{names} has no rows of data. Check the period downloaded.")
    reports = joined(parts)
    if notes:
        warning = f"Left out, as they are not weather records: {', '.join(notes[:5])}{' and more' * (len(notes) > 5)}."
        return replace(reports, warnings=[*reports.warnings, warning])
    return reports
