"""`fadeline inspect`: what a data file holds."""

import argparse
import json
from pathlib import Path

from .library import inspection, models, source
from .options import REFUSED, Commands, assignment, print_columns


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("inspect", help="say what a data file holds")
    parser.add_argument("files", nargs="+", metavar="FILE", help="several files are read as one record")
    parser.add_argument(
        "--option", action="append", default=[], type=assignment, metavar="NAME=VALUE", help="set a file option"
    )
    parser.add_argument("--json", action="store_true", help="print one line of JSON")
    parser.set_defaults(command=inspect)


def inspect(options: argparse.Namespace) -> int:
    try:
        facts = inspection.describe([source.DataFile.from_path(Path(f)) for f in options.files], dict(options.option))
    except models.InputError as error:
        if not options.json:
            raise
        print(json.dumps({"file": options.files[0], "error": str(error)}))
        return REFUSED
    if options.json:
        print(json.dumps({"file": options.files[0], **facts}, allow_nan=False))
        return 0
    print(", ".join(options.files))
    print_columns((key.replace("_", " "), str(value)) for key, value in facts.items() if key != "warnings")
    for warning in facts["warnings"]:
        print(f"  Warning: {warning}")
    return 0
