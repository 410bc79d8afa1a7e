"""Sweeps and batches: python -m benchmarks.explore"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

import charts
import models

from .measure import report, seconds

ROOT = Path(__file__).resolve().parents[1]


def write_links(path: Path, rows: int) -> None:
    chance = np.random.default_rng(1)
    columns = (chance.uniform(0.05, 3, rows), chance.uniform(5, 25, rows), chance.choice([850, 1550], rows))
    lines = (f"Link {n},{km:.4f},{dbm:.1f},{nm}\n" for n, (km, dbm, nm) in enumerate(zip(*columns, strict=True)))
    path.write_text("name,link.range_km,transmitter.power_dbm,link.wavelength_nm\n" + "".join(lines), "utf-8")


def run_batch(folder: Path, rows: int, *options: str) -> tuple[float, float]:
    """The whole command with every result: its wall time, and the peak memory of it and its workers in MB."""
    write_links(folder / "links.csv", rows)
    command = [sys.executable, "-m", "cli", "batch", folder / "link.toml", folder / "links.csv", *options]
    with (folder / "out.csv").open("w+b") as out:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(command, cwd=ROOT, stdout=out, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(one.memory_info().rss for one in [process, *process.children()]))
            time.sleep(0.1)
        elapsed = time.perf_counter() - start
        out.seek(0)
        assert (process.returncode, sum(1 for _ in out)) == (0, rows + 1)
    return elapsed, peak / 1e6


def main() -> None:
    link = models.example("terrestrial")
    vary = {"link.range_km": np.geomspace(0.05, 5, 50)}
    report(
        "Terrestrial sweep, 50 points", seconds(lambda: models.sweep(link, vary, "availability_pct")), "s", under=0.3
    )
    solved = seconds(lambda: models.solve(link, "link.range_km", "availability_pct", 99.9))
    report("Terrestrial solve", solved * 1000, "ms")
    report("Terrestrial report", seconds(lambda: charts.report(models.run(link)), 3), "s")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "link.toml").write_text(link.to_toml(), "utf-8")
        report("Batch of 10 000 links, one core", run_batch(folder, 10_000, "--workers", "1")[0], "s", under=20)
        elapsed, small = run_batch(folder, 10_000)
        report(f"Batch of 10 000 links, {os.cpu_count()} cores", elapsed, "s", under=20)
        report("Peak memory at 10 000 links, with workers", small, "MB")
        report("Peak memory at 100 000 links against that", run_batch(folder, 100_000)[1] / small, "times", under=1.15)


if __name__ == "__main__":
    main()
