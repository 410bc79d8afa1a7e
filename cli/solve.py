"""`fadeline solve`: the input that gives a result."""

import argparse
import json
import re

import models

from .options import REFUSED, Commands, add_set


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("solve", help="find the input that gives a result")
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--vary", required=True, metavar="KEY", help="KEY=FROM:TO searches only between the two")
    parser.add_argument(
        "--for", required=True, dest="goal", metavar="RESULT=VALUE",
        help="where the result moves in steps, >= or <= in place of = says on which side the answer falls",
    )  # fmt: skip
    add_set(parser)
    parser.add_argument("--json", action="store_true", help="print one line of JSON")
    parser.set_defaults(command=solve)


def solve(options: argparse.Namespace) -> int:
    key, _, ends = (part.strip() for part in options.vary.partition("="))
    try:
        if not (goal := re.fullmatch(r"\s*([\w.]+)\s*([<>]?)=(.*)", options.goal)):
            raise models.InputError(f'--for "{options.goal}" has no target. Write it as RESULT=VALUE.')
        between = ends.split(":") if ends else None
        if between and len(between) != 2:
            raise models.InputError(f'--vary "{options.vary}" is not a range. Write it as KEY or KEY=FROM:TO.')
        scenario = models.load(options.file, dict(options.set))
        at_most = {"<": True, ">": False}.get(goal[2])
        found = models.solve(scenario, key, goal[1], goal[3], between=between, at_most=at_most)  # type: ignore[arg-type]
        if found.value is None:
            raise models.InputError(found.message)
    except models.InputError as error:
        if not options.json:
            raise
        print(json.dumps({"value": None, "values": [], "error": str(error)}))
        return REFUSED
    if options.json:
        print(json.dumps({"value": found.value, "values": found.values, "message": found.message}, allow_nan=False))
    else:
        print(f"{key} = {found.value!r}\n{found.message}")
    return 0
