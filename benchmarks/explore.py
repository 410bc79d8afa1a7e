"""Sweeps and batches: python -m benchmarks.explore"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

import charts
import models
from models.explore.batch import Batch
from models.explore.links import FileLinks
from models.files.tabular.source import DataFile

from .measure import report, seconds

ROOT = Path(__file__).resolve().parents[1]


def write_links(path: Path, rows: int) -> None:
    chance = np.random.default_rng(1)
    columns = (chance.uniform(0.05, 3, rows), chance.uniform(5, 25, rows), chance.choice([850, 1550], rows))
    lines = (f"Link {n},{km:.4f},{dbm:.1f},{nm}\n" for n, (km, dbm, nm) in enumerate(zip(*columns, strict=True)))
    path.write_text("name,link.range_km,transmitter.power_dbm,link.wavelength_nm\n" + "".join(lines), "utf-8")


def write_inventory(path: Path, rows: int) -> None:
    """Seven numbers that differ in every row, some of them left empty, with three wavelengths and two targets."""
    chance = np.random.default_rng(2)
    spans = {
        "link.range_km": (0.05, 3), "transmitter.power_dbm": (5, 25), "transmitter.divergence_mrad": (0.5, 5),
        "receiver.aperture_m": (0.05, 0.25), "receiver.sensitivity_dbm": (-42, -25), "receiver.azimuth_deg": (0, 360),
        "link.system_loss_db": (1, 8),
    }  # fmt: skip
    table = pd.DataFrame({key: chance.uniform(*span, rows).round(4) for key, span in spans.items()})
    table.loc[chance.random(rows) < 0.3, "link.system_loss_db"] = None
    table["link.wavelength_nm"] = chance.choice([785, 850, 1550], rows)
    table["target.availability_pct"] = chance.choice([99.5, 99.9], rows)
    table.to_csv(path, index_label="name")


def against_row_by_row(scenario: models.Scenario, path: Path, sample: int) -> tuple[float, float]:
    """Processor seconds a row by array calls, over the whole file; and one at a time, over its first rows."""
    links = FileLinks(scenario, DataFile.from_path(path))
    plan, points = Batch(scenario, links), [point for _, point in links][:sample]
    plan.evaluate(points[0])
    start = time.process_time()
    assert not any(outcome.error for _, outcome in plan.rows())
    middle = time.process_time()
    assert not any(plan.evaluate(point).error for point in points)
    return (middle - start) / plan.total, (time.process_time() - middle) / sample


def run_batch(
    folder: Path, rows: int, *options: str, write: Callable[[Path, int], None] = write_links
) -> tuple[float, float]:
    """The whole command with every result: its wall time, and the peak memory of it and its workers in MB."""
    write(folder / "links.csv", rows)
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


def on_one_core(what: str, folder: Path, write: Callable[[Path, int], None]) -> None:
    before = sum(os.times()[2:4])
    report(f"{what}, one core", run_batch(folder, 10_000, "--workers", "1", write=write)[0], "s", under=3)
    report("Its processor time, with Python's start", sum(os.times()[2:4]) - before, "s")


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
        on_one_core("Batch of 10 000 links", folder, write_links)
        together, alone = against_row_by_row(link, folder / "links.csv", 10_000)
        report("Computing those links row by row", 10_000 * alone, "s")
        report("That against array calls", alone / together, "times", at_least=5)
        on_one_core("Batch of 10 000 links that differ in nine columns", folder, write_inventory)
        for name in ("new-york-rooftops", "newark-campus", "milan-rooftops", "visibility-table", "swaying-tower"):
            scenario = models.example("terrestrial", name)
            if not scenario.has_statistics:
                write_links(folder / "links.csv", 10_000)
            together, alone = against_row_by_row(scenario, folder / "links.csv", 300)
            report(f"A link of a batch in {name}", 1e3 * together, "ms")
            report("Row by row against that", alone / together, "times")
        report(f"Batch of 10 000 links, {os.cpu_count()} cores", run_batch(folder, 10_000)[0], "s", under=3)
        small, large = (run_batch(folder, rows, "--workers", "2")[1] for rows in (10_000, 100_000))
        report("Peak memory at 10 000 links, with two workers", small, "MB")
        report("Peak memory at 100 000 links against that", large / small, "times", under=1.15)


if __name__ == "__main__":
    main()
