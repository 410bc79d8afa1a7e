"""`fadeline sweep`: results over a range of an input, as CSV."""

import argparse
import sys

import models
from models.explore import sweep as sweeping
from models.files.export import csv_text

from .options import Commands, add_set, assignment
from .streaming import add_workers, workers_of, write_rows


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("sweep", help="compute results over a range of an input, as CSV")
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "--vary", action="append", required=True, type=assignment, metavar="KEY=FROM:TO:POINTS",
        help="end with :log for equal ratios, or list the values as KEY=A,B,C; repeat for every combination",
    )  # fmt: skip
    parser.add_argument("--result", action="append", required=True, metavar="KEY", help="repeat for more columns")
    add_set(parser)
    add_workers(parser)
    parser.set_defaults(command=sweep)


def sweep(options: argparse.Namespace) -> int:
    scenario = models.load(options.file, dict(options.set))
    vary = {key: sweeping.read_values(scenario, key, text) for key, text in options.vary}
    if len(vary) < len(options.vary):
        raise models.InputError("--vary names the same key twice. Give each key once.")
    plan = sweeping.Sweep(scenario, vary, options.result)
    if len(vary) == 1 and not scenario.applies(key := next(iter(vary))) and scenario.get(key) is not None:
        print(f"Note: {key} has no effect in this scenario.", file=sys.stderr)

    def place(_: int, row: sweeping.Row) -> str:
        return "At " + ", ".join(f"{key}={csv_text.cell(value)}" for key, value in zip(vary, row[0], strict=True))

    rows = plan.rows(workers_of(options))
    return write_rows(plan.headings, rows, plan.total, lambda row: (*row[0], *row[1].values), place)
