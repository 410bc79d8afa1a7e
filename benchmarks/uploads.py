"""Six visitors upload thirty years of weather at the same moment, and leave: `python -m benchmarks.uploads`."""

import asyncio

import psutil

from benchmarks.heavy_requests import thirty_years
from benchmarks.measure import report
from benchmarks.wire_visitor import WireVisitor
from tests.browser import driver

VISITORS = 6
AFTER_S = 180


async def measure(url: str, record: bytes) -> None:
    server = next(child for child in psutil.Process().children() if "serve" in child.cmdline())

    def megabytes() -> float:
        return server.memory_info().rss / 1e6

    visitors = [WireVisitor(url) for _ in range(VISITORS)]
    for visitor in visitors:
        await visitor.connect()
        await visitor.open("terrestrial")
        await visitor.choose("Weather", "Your own record")
    idle = peak = megabytes()
    work = asyncio.gather(*(visitor.upload("Weather record", "thirty-years.csv", record) for visitor in visitors))
    while not work.done():
        peak = max(peak, megabytes())
        await asyncio.sleep(0.05)
    await work
    report("Idle", idle, "MB")
    report(f"{VISITORS} uploads of {len(record) / 1e6:.0f} MB at once: peak", peak, "MB", under=1500)
    report("While the visitors stay", megabytes(), "MB")
    for visitor in visitors:
        assert "thirty-years.csv" in visitor.text() and not visitor.faults()
        await visitor.socket.close()
    await asyncio.sleep(AFTER_S)
    report(f"Above idle, {AFTER_S} s after they leave", megabytes() - idle, "MB")


if __name__ == "__main__":
    content = thirty_years()
    with driver.server() as address:
        asyncio.run(measure(address, content))
