"""`fadeline batch`: one link a row in, its results out."""

import argparse
import sys
from pathlib import Path

import models
from models.explore import batch as batches
from models.files.tabular import source

from .options import Commands, add_set, assignment, unanswered
from .streaming import add_workers, workers_of, write_rows


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("batch", help="compute a CSV of links, one a row")
    parser.add_argument("file", metavar="FILE", help="the scenario that each row changes")
    parser.add_argument("links", metavar="LINKS.csv", help="its columns are scenario keys, and any of your own")
    parser.add_argument("--result", action="append", metavar="KEY", help="compute only these; repeat for more")
    parser.add_argument(
        "--option", action="append", default=[], type=assignment, metavar="NAME=VALUE", help="set a file option"
    )
    add_set(parser)
    add_workers(parser)
    parser.set_defaults(command=batch)


def batch(options: argparse.Namespace) -> int:
    scenario, links = models.load(options.file, dict(options.set)), source.DataFile.from_path(Path(options.links))
    try:
        plan = batches.Batch.from_file(scenario, links, options.result, dict(options.option))
    except source.AmbiguousFile as asked:
        raise unanswered(asked) from None
    if plan.carried:
        print(f"Note: not inputs, so only copied: {', '.join(plan.carried)}.", file=sys.stderr)
    for note in plan.notes:
        print(f"Note: {note}", file=sys.stderr)
    slow = [output.key for output in plan.evaluate.outputs if output.figure.slow]
    if slow and not options.result and plan.total > 100:
        print(f"Note: slow to compute: {', '.join(slow)}. Choose the results you need with --result.", file=sys.stderr)
    rows = plan.rows(workers_of(options))
    return write_rows(plan.headings, rows, plan.total, batches.flat, lambda number, _: f"{links.name}, row {number}")
