"""What `sweep` and `batch` share: CSV written as it is computed, progress, and a stop that keeps what is finished."""

import argparse
import sys
import time
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from typing import Any

from models.explore import sweep, workers
from models.files.export import csv_text

from . import STOPPED
from .options import REFUSED

MOST_ERRORS_SHOWN = 5


def add_workers(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="N", help="local processes; by default one a core for long work")
    where.add_argument("--scheduler", metavar="ADDRESS", help="compute on the Dask cluster with this scheduler")


def workers_of(options: argparse.Namespace) -> workers.Workers:
    return workers.Workers(options.workers, options.scheduler)


class Progress:
    """On standard error: one line redrawn on a terminal, or a line now and then in a log."""

    def __init__(self, total: int) -> None:
        self.total, self.start = total, time.monotonic()
        self.redraws = sys.stderr.isatty() and not sys.stdout.isatty()
        self.due, self.width = self.start + (1 if self.redraws else 5), 0

    def update(self, done: int) -> None:
        if (now := time.monotonic()) >= self.due and done > 1:
            left = (now - self.start) / done * (self.total - done)
            line = f"{done} of {self.total} done, about {left:.0f} s left. Ctrl+C stops and keeps them."
            print(line.ljust(self.width), end="\r" if self.redraws else "\n", file=sys.stderr, flush=True)
            self.due, self.width = now + (0.25 if self.redraws else 10), len(line) * self.redraws

    def clear(self) -> None:
        if self.width:
            print(" " * self.width, end="\r", file=sys.stderr)


def write_rows(
    headings: Sequence[str], rows: Generator[sweep.Row, None, None], total: int,
    cells: Callable[[sweep.Row], Iterable[Any]], place: Callable[[int, sweep.Row], str],
) -> int:  # fmt: skip
    """Print the CSV and give the exit status. `place` names a refused row, given its number."""
    progress, done, refused, errors, status = Progress(total), 0, 0, list[str](), 0
    try:
        with closing(rows):
            for row in rows:
                sys.stdout.write(csv_text.csv_lines([cells(row)] if done else [headings, cells(row)]))
                sys.stdout.flush()
                done += 1
                if error := row[1].error:
                    refused, status = refused + 1, REFUSED
                    errors += [f"{place(done, row)}: {error}"] * (refused <= MOST_ERRORS_SHOWN)
                progress.update(done)
    except KeyboardInterrupt:
        status = STOPPED
    progress.clear()
    if refused:
        print(*errors, f"{refused} of {done} rows were refused; the others ran.", sep="\n", file=sys.stderr)
    if status == STOPPED:
        print(f"Stopped. The output has the first {done} of {total} rows.", file=sys.stderr)
    return status
