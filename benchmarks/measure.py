"""Timing and reporting for the benchmarks."""

import statistics
import time
import tracemalloc
from collections.abc import Callable


def seconds(work: Callable[[], object], repeats: int = 7) -> float:
    """The median wall time, after one call to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def peak_megabytes(work: Callable[[], object]) -> float:
    """The most memory that Python and numpy held at once during the call, beyond what they held before."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def report(what: str, value: float, unit: str, *, under: float | None = None, at_least: float | None = None) -> None:
    """Print one figure as a Markdown table row, beside its target."""
    target = f"under {under:g}" if under is not None else f"at least {at_least:g}" if at_least is not None else ""
    missed = (under is not None and value >= under) or (at_least is not None and value < at_least)
    shown = f"{value:.3g}" if value < 1000 else f"{value:.0f}"
    print(f"| {what} | {shown} {unit} | {f'{target} {unit}' if target else ''}{' MISSED' * missed} |", flush=True)
