"""Weather records: visibility, rain, snow and cloud against time."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

import pyarrow as pa

from ...errors import InputError
from ..tabular.source import DataFile, unpacked
from .formats.detection import heads_rows_alone, reader_of
from .observations import Observations, Reports
from .record import joined, observations, pick_station

_MANY_FILES, _SMALL_BYTES = 50, 100_000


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
    given, members = {file.name for file in files}, unpacked(files, options)
    parts, doubtful = [], []
    for run in _alike(members):
        if together := _read_as_one(run, options):
            parts.append(together)
            continue
        for file in run:
            if file.name in given or is_weather(file, options):
                parts.append(reader_of(file, options)[0]())
            else:
                doubtful.append(file)
    if not parts:
        parts, doubtful = [reader_of(file, options)[0]() for file in doubtful], []
    if not (parts := [part for part in parts if len(part.time)]):
        name = files[0].name if len(files) == 1 else "The upload"
        raise InputError(f"{name} has no rows of data. Check the period that was downloaded.")
    pa.default_memory_pool().release_unused()  # Arrow would keep what the text took, beside the numbers.
    reports = joined(parts)
    if not doubtful:
        return reports
    names = ", ".join(file.name for file in doubtful[:5]) + " and more" * (len(doubtful) > 5)
    return replace(reports, warnings=[*reports.warnings, f"Left out, as they are not weather records: {names}."])


def _alike(files: Sequence[DataFile]) -> list[list[DataFile]]:
    """Runs of small files with the same first line."""
    runs = groupby(files, lambda file: len(file.content) < _SMALL_BYTES and file.content.partition(b"\n")[0])
    return [list(run) for _, run in runs]


def _read_as_one(run: Sequence[DataFile], options: Mapping[str, str]) -> Reports | None:
    """A logger's file a day, under one header: finding the format of each would take far longer than its rows.

    None if they are better read one by one, which also gives a refusal its file and line.
    """
    if len(run) < _MANY_FILES or len(run[0].content) >= _SMALL_BYTES:
        return None
    with suppress(InputError):
        header = run[0].utf8(options).partition(b"\n")[0]
        if heads_rows_alone(header.decode()):
            bodies = (file.utf8(options).partition(b"\n")[2].rstrip(b"\n") for file in run)
            reports = reader_of(DataFile(run[0].name, b"\n".join([header, *bodies])), options)[0]()
            return None if reports.typical_year else reports
    return None


def is_weather(file: DataFile, options: Mapping[str, str]) -> bool:
    """Whether a plain file starts like an agency's record, or like a table with visibility."""
    start = DataFile(file.name, file.content[: file.content.find(b"\n", 200_000) + 1 or None])
    try:
        return reader_of(start, options)[1]
    except InputError:
        return False
