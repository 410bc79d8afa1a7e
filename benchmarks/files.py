"""Reading weather: ten years of hourly rows in each format, and how time and memory grow with ten times that."""

import gc
import statistics
import sys
import time
from functools import partial

import numpy as np
import pyarrow as pa

import models
from benchmarks.measure import peak_megabytes, report
from models.errors import InputError
from models.explore.batch import Batch
from models.files.inspection import describe
from models.files.tabular.source import DataFile
from models.files.weather.reader import read_weather
from models.studies import find_study
from models.studies.scenario_file import open_scenario
from models.studies.tables.weather.measured import Record
from tests.files import excess
from tests.files.resave import workbook
from tests.files.writers import WRITERS, hours

TEN_YEARS = 87_660
UNDER_S = {"plain table": 1, "IEM ASOS": 1, "KNMI hourly": 1, "METAR": 5}
_POOLS = []
"""A pool has to outlive every buffer that came from it."""


def cpu_seconds(*works):
    """The median for each of three runs, taken in turn. The readers use one thread.

    A file is read once, so no run may start with the memory that the one before it left in Arrow's pool.
    """
    times = [[] for _ in works]
    for _ in range(3):
        for work, taken in zip(works, times, strict=True):
            pa.default_memory_pool().release_unused()
            start = time.process_time()
            work()
            taken.append(time.process_time() - start)
    return [statistics.median(taken) for taken in times]


def megabytes(work):
    """The peak of Python and numpy, plus that of Arrow, whose memory Python does not see."""
    usual = pa.default_memory_pool()
    _POOLS.append(pa.proxy_memory_pool(usual))
    pa.set_memory_pool(_POOLS[-1])
    try:
        return peak_megabytes(work) + _POOLS[-1].max_memory() / 1e6
    finally:
        pa.set_memory_pool(usual)


def reading(content):
    return lambda: read_weather([DataFile("record", content)], {})


def tips(count):
    times = np.datetime64("2001-01-13T00:00:00") + np.cumsum(np.random.default_rng(1).integers(5, 400, count))
    return "time,rain_mm\n" + "".join(f"{time},0.2\n" for time in times.astype(str))


def placemarks(count):
    one = "<Placemark><name>{}</name><Point><coordinates>4.5,52.5</coordinates></Point></Placemark>"
    return f"<kml>{''.join(map(one.format, range(count)))}</kml>"


def inspecting(text):
    return lambda: describe([DataFile("data", text.encode())], {})


def refusals():
    """Small files that would take gigabytes or minutes."""
    links = excess.LINKS, partial(Batch.from_file, models.example("terrestrial"))
    for cases, read in ((excess.SCENARIOS, open_scenario), (excess.DATA, lambda file: describe([file], {})), links):
        for name, (make, _) in cases.items():
            work = partial(refused, read, DataFile(name, make()))
            report(f"Refusing {name}: time", *cpu_seconds(work), "s", under=2)
            report(f"Refusing {name}: memory", megabytes(work), "MB", under=400)
    few, many = (reading(excess.days_in_a_zip(days)[0]) for days in (200, 2000))
    taken, taken_long = cpu_seconds(few, many)
    report("2000 files of a day in a zip", taken_long, "s", under=2)
    report("Files of a day: time for ten times as many", taken_long / taken, "×", under=12)


def refused(read, file):
    try:
        read(file)
    except InputError:
        return
    raise AssertionError(f"{file.name} was read.")


def main():
    refusals()
    if sys.argv[1:] == ["refusals"]:
        return
    for name, write, count in (("Gauge tips", tips, 30_000), ("KML", placemarks, 5000)):
        short, long = inspecting(write(count)), inspecting(write(10 * count))
        taken, taken_long = cpu_seconds(short, long)
        report(f"{name}: time for ten times the rows", taken_long / taken, "×", under=12)
        report(f"{name}: memory for ten times the rows", megabytes(long) / megabytes(short), "×", under=12)
    decade, century = hours(TEN_YEARS), hours(10 * TEN_YEARS)
    gc.freeze()
    for name, write in WRITERS.items():
        short, long = reading(write(decade).encode()), reading(write(century).encode())
        taken, taken_long = cpu_seconds(short, long)
        report(f"{name}: ten years", taken, "s", under=UNDER_S.get(name, 2))
        report(f"{name}: time for ten times the rows", taken_long / taken, "×", under=12)
        report(f"{name}: memory for ten times the rows", megabytes(long) / megabytes(short), "×", under=12)
    text = WRITERS["plain table"](decade)
    report("plain table as xlsx: ten years", *cpu_seconds(reading(workbook(text))), "s", under=2)
    values = Record.upload.read([DataFile("record", text.encode())], {}).values
    scenario = find_study("terrestrial").example().scenario.with_changes({"station": None, "record": values})
    saved = DataFile("saved.toml", scenario.to_toml().encode())
    report("Opening a scenario with ten years of weather", *cpu_seconds(lambda: open_scenario(saved)), "s", under=0.5)


if __name__ == "__main__":
    main()
