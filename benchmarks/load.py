"""A class of thirty on one server: `python -m benchmarks.load [class] [heavy]`.

Each visitor types a value of their own every five seconds, and moves on to the next study after every fourth. A third
of them upload weather. The `heavy` part adds one more visitor, who asks for the slowest things allowed.
"""

import asyncio
import itertools
import random
import re
import statistics
import sys
import time
from dataclasses import dataclass, field

import psutil

import models
from benchmarks.heavy_requests import heavy_requests
from benchmarks.measure import report
from benchmarks.wire_visitor import WireVisitor
from models.explore.quantities import Dial
from tests.browser import driver
from tests.files.writers import WRITERS, hours

VISITORS = 30
SECONDS = 120
EVERY_S = 5
CHANGES_A_PAGE = 4
TYPED = {
    "terrestrial": "link.range_km",
    "relays": "link.margin_db",
    "uplink": "link.elevation_deg",
    "ground_network": "target.availability_pct",
    "mission": "data.daily_gb",
    "hybrid": "link.range_km",
    "rain": "link.frequency_ghz",
    "gateway": "link.frequency_ghz",
    "satellite_interference": "link.ebn0_db",
    "lmds_coverage": "cell.radius_km",
    "lmds_interference": "cell.radius_km",
    "lmds_codes": "target.cir_db",
}
WEATHER = WRITERS["plain table"](hours(8760)).encode()


@dataclass
class Log:
    changes_s: list[float] = field(default_factory=list)
    openings_s: list[float] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    shown: list[tuple[str, str, list[str]]] = field(default_factory=list)
    """The study, the value typed and the figures that came back."""
    peak_mb: float = 0.0
    cpu_s: float = 0.0


async def student(number: int, url: str, log: Log, until: float) -> None:
    chance, visitor, own_file = random.Random(number), WireVisitor(url), f"student-{number}.csv"
    await asyncio.sleep(EVERY_S * number / VISITORS)
    await visitor.connect()
    due = time.monotonic()
    for study in itertools.islice(itertools.cycle(TYPED), number % len(TYPED), None):
        log.openings_s.append(await visitor.open(study))
        if uploads := study == "terrestrial" and number % 3 == 0:
            await visitor.choose("Weather", "Your own record")
            await visitor.upload("Weather record", own_file, WEATHER)
        dial = Dial.of(models.example(study), TYPED[study])
        for _ in range(CHANGES_A_PAGE):
            if (due := due + EVERY_S) > until:
                await visitor.socket.close()
                return
            await asyncio.sleep(due - time.monotonic())
            value = f"{chance.uniform(dial.nudged(-0.1), dial.nudged(0.1)):.7g}"
            log.changes_s.append(await visitor.type(dial.key, value))
            log.faults += visitor.faults()
            if f"{dial.key}={value}" not in visitor.query.split("&"):
                log.faults.append(f"Typed {value} on {study}, and the address is {visitor.query}")
            if (files := set(re.findall(r"student-\d+\.csv", visitor.text()))) != ({own_file} if uploads else set()):
                log.faults.append(f"Visitor {number} sees {files or 'no upload'} on {study}")
            if not uploads:
                log.shown.append((study, value, visitor.figures()))


def headline(scenario) -> list[str]:
    result = models.run(scenario)
    return [result.to_text(key) for key in result.headline() if getattr(result, key) is not None]


def server_process() -> psutil.Process:
    return next(child for child in psutil.Process().children() if "serve" in child.cmdline())


def wrong_figures(log: Log) -> list[str]:
    """Each answer, against the same scenario computed here."""
    wrong = []
    for study, value, shown in log.shown:
        expected = headline(models.example(study).with_changes({TYPED[study]: value}))
        if shown[: len(expected)] != expected:
            wrong.append(f"{study} at {value} showed {shown}, not {expected}")
    return wrong


async def lesson(url: str, log: Log, others=()) -> None:
    server = server_process()
    until = time.monotonic() + SECONDS + EVERY_S
    work = asyncio.gather(*(student(number, url, log, until) for number in range(VISITORS)), *others)
    while not work.done():
        log.peak_mb = max(log.peak_mb, server.memory_info().rss / 1e6)
        await asyncio.sleep(0.05)
    log.cpu_s = sum(server.cpu_times()[:2])
    await work


async def heavy_visitor(url: str, log: Log, requests) -> None:
    await asyncio.sleep(2 * EVERY_S)
    for what, request in requests.items():
        visitor, start, first = WireVisitor(url), time.perf_counter(), len(log.changes_s)
        await visitor.connect()
        await request(visitor)
        log.faults += visitor.faults()
        others = log.changes_s[first:] or [float("nan")]
        report(
            f"{what}, {time.perf_counter() - start:.0f} s: slowest of {len(others)} others' changes", max(others), "s"
        )
        await visitor.socket.close()


def measure(name: str, requests=None) -> bool:
    log = Log()
    with driver.server() as url:
        asyncio.run(lesson(url, log, [heavy_visitor(url, log, requests)] if requests else []))
    faults = log.faults + wrong_figures(log)
    slow = statistics.quantiles(log.changes_s, n=20)[-1]
    report(f"{name}: median of {len(log.changes_s)} changes", statistics.median(log.changes_s), "s")
    report(f"{name}: 95 % of changes within", slow, "s", under=1.5)
    report(f"{name}: slowest change", max(log.changes_s), "s")
    report(f"{name}: slowest of {len(log.openings_s)} page openings", max(log.openings_s), "s")
    report(f"{name}: server's processor time", log.cpu_s, "s")
    report(f"{name}: server's peak memory", log.peak_mb, "MB", under=1500)
    report(f"{name}: errors, wrong figures, or others' data", len(faults), "", under=1)
    print(*faults[:10], sep="\n", file=sys.stderr)
    return not faults


def main() -> None:
    parts, sound = sys.argv[1:] or ["class", "heavy"], []
    if "class" in parts:
        sound.append(measure("Thirty visitors"))
    if "heavy" in parts:
        sound.append(measure("Beside the heavy visitor", heavy_requests()))
    sys.exit(not all(sound))


if __name__ == "__main__":
    main()
