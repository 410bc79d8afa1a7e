"""Large uploads at one moment, beside the class of thirty of `load`: `python -m benchmarks.uploads [HOW MANY]`.

Six visitors each upload thirty years of weather of their own. Each then types a value, replaces the file, reloads, and
undoes the replacement. Every answer is checked. Then all leave, and the server has three minutes to give memory back.
"""

import asyncio
import re
import sys
import tempfile
import time
from pathlib import Path

import psutil

import models
from benchmarks import load
from benchmarks.heavy_requests import thirty_years
from benchmarks.measure import report
from benchmarks.wire_visitor import WireVisitor
from models.files.tabular.source import DataFile
from models.studies.tables.weather.measured import Record
from tests.browser import driver

UPLOADS = 6
START_S, AFTER_S = 30, 180
RANGE = "link.range_km", "0.7"


def records(count: int) -> list[DataFile]:
    """Each with a fog of its own, so that the server can share nothing between them."""
    record = thirty_years()
    return [DataFile(f"years-{n}.csv", record.replace(b",0.2,", b",0.%d," % (11 + 3 * n))) for n in range(count)]


async def uploader(url: str, file: DataFile, log: load.Log, waits_s: list[float]) -> list[list[str]]:
    """The figures shown after the upload, after typing, and after the reload and Undo."""
    visitor, shown = WireVisitor(url), []

    def look(name: str) -> None:
        log.faults += visitor.faults()
        if (names := set(re.findall(r"[\w-]+\.csv", visitor.text()))) != {name}:
            log.faults.append(f"The owner of {file.name} sees {names or 'no upload'}, not {name}")
        if name == file.name:
            shown.append(visitor.figures())

    await visitor.connect()
    await visitor.open("terrestrial")
    await visitor.choose("Weather", "Your own record")
    await asyncio.sleep(START_S)
    start = time.monotonic()
    await visitor.upload("Weather record", file.name, file.content)
    waits_s.append(time.monotonic() - start)
    look(file.name)
    await visitor.type(*RANGE)
    look(file.name)
    await visitor.upload("Weather record", "one-year.csv", load.WEATHER)
    look("one-year.csv")
    await asyncio.sleep(start + load.SECONDS - START_S - time.monotonic())
    await visitor.reload()
    look("one-year.csv")
    await visitor.press("undo")
    look(file.name)
    await visitor.socket.close()
    return shown


def wrong_figures(file: DataFile, shown: list[list[str]]) -> list[str]:
    values = Record.upload.read([file], {}).values
    uploaded = models.example("terrestrial").with_changes({"station": None, "record": values})
    first, typed = (load.headline(scenario) for scenario in (uploaded, uploaded.with_changes(dict([RANGE]))))
    pairs = zip(shown, (first, typed, typed), strict=True)
    return [f"{file.name} showed {seen}, not {right}" for seen, right in pairs if seen[: len(right)] != right]


def highest_mb(server: psutil.Process) -> float:
    """Linux keeps the true peak, which sampling may miss."""
    status = Path(f"/proc/{server.pid}/status")
    return 1024e-6 * int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) if status.exists() else 0


async def measure(url: str, files: list[DataFile], store_log: Path) -> list[str]:
    server, first, log, waits_s = load.server_process(), WireVisitor(url), load.Log(), []
    await first.connect()
    await first.open("terrestrial")
    await first.socket.close()
    idle_mb = server.memory_info().rss / 1e6
    report("Idle, after one visit", idle_mb, "MB")

    uploads = asyncio.gather(*(uploader(url, file, log, waits_s) for file in files))
    await load.lesson(url, log, [uploads])
    what = f"{len(files)} uploads of {len(files[0].content) / 1e6:.0f} MB at once, beside {load.VISITORS} visitors"
    report(f"{what}: peak", max(log.peak_mb, highest_mb(server)), "MB", under=1500)
    report("Longest wait for an upload's result", max(waits_s), "s")
    report("As they leave", server.memory_info().rss / 1e6, "MB")

    await asyncio.sleep(AFTER_S)
    above_mb, store_mb = server.memory_info().rss / 1e6 - idle_mb, int(store_log.read_text().split()[-1]) / 1e6
    report(f"The store for reloads, {AFTER_S} s later", store_mb, "MB")
    report("Above idle then, beside the store", above_mb - store_mb, "MB", under=200)

    faults = log.faults + load.wrong_figures(log)
    for file, shown in zip(files, uploads.result(), strict=True):
        faults += wrong_figures(file, shown)
    answers = len(log.changes_s) + 5 * len(files)
    report(f"Errors, wrong figures, or others' data, in {answers} answers", len(faults), "", under=1)
    return faults


def main() -> None:
    files = records(int(sys.argv[1]) if sys.argv[1:] else UPLOADS)
    with tempfile.TemporaryDirectory() as folder:
        store_log = Path(folder) / "store"
        with driver.server((sys.executable, "-m", "benchmarks.watched_server", store_log)) as url:
            faults = asyncio.run(measure(url, files, store_log))
    print(*faults[:10], sep="\n", file=sys.stderr)
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
