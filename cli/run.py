"""`fadeline run`: the results of scenario files."""

import argparse
import json
import sys

import models

from .options import REFUSED, Commands, add_set, print_columns


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("run", help="compute scenario files")
    parser.add_argument("files", nargs="+", metavar="FILE")
    add_set(parser)
    parser.add_argument("--json", action="store_true", help="print one line of JSON a file")
    parser.set_defaults(command=run)


def run(options: argparse.Namespace) -> int:
    status = 0
    for file in options.files:
        try:
            result = models.run(models.load(file, dict(options.set)))
            figures, warnings = result.to_dict(), result.warnings
        except models.InputError as error:
            status = REFUSED
            if options.json:
                print(json.dumps({"file": file, "error": str(error)}))
            else:
                print(error, file=sys.stderr)
            continue
        if options.json:
            answer = {"file": file, "study": result.scenario.study, "results": figures, "warnings": warnings}
            print(json.dumps(answer, allow_nan=False))
            continue
        print(f"{file}: {result.verdict.finding} {result.verdict.advice}".rstrip())
        print_columns((result.figures()[key].label, result.to_text(key), key) for key in figures)
        for warning in warnings:
            print(f"  Warning: {warning}")
    return status
