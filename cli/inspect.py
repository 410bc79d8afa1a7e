"""`fadeline inspect`: what a data file holds."""

import argparse
import json
from pathlib import Path
from typing import Any

import models
from models.files import inspection
from models.files.tabular import source

from .options import REFUSED, Commands, assignment, print_columns, unanswered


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
        facts = _facts(options.files, dict(options.option))
    except models.InputError as error:
        if not options.json:
            raise
        print(json.dumps({"file": options.files[0], "error": str(error)}))
        return REFUSED
    if options.json:
        print(json.dumps({"file": options.files[0], **facts}, allow_nan=False))
        return 0
    print(", ".join(options.files))
    print_columns((key.replace("_", " "), _shown(value)) for key, value in facts.items() if key != "warnings")
    for warning in facts["warnings"]:
        print(f"  Warning: {warning}")
    return 0


def _facts(paths: list[str], file_options: dict[str, str]) -> dict[str, Any]:
    try:
        return inspection.describe([source.DataFile.from_path(Path(path)) for path in paths], file_options)
    except source.AmbiguousFile as asked:
        raise unanswered(asked) from None


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_shown(inner)}" for key, inner in value.items()) or "none"
    if isinstance(value, list | tuple):
        return ", ".join(map(_shown, value[:20])) + ", …" * (len(value) > 20) or "none"
    return "none" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)
