"""`fadeline export`: a network's or a link's results, for a spreadsheet or a map."""

import argparse
from pathlib import Path
from typing import Any

import models

from .options import Commands, add_set
from .output import write_file

LISTS = ("sites", "hops", "customers", "equipment")


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("export", help="write a network's or a link's results as CSV, KML or GeoJSON")
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="OUT.csv|kml|geojson")
    parser.add_argument("--list", choices=LISTS, help="which of a network's lists a CSV holds")
    add_set(parser)
    parser.set_defaults(command=export)


def export(options: argparse.Namespace) -> int:
    from models.studies.network import lists
    from models.studies.path import on_maps

    scenario, kind = models.load(options.file, dict(options.set)), options.output.suffix.lower().lstrip(".")
    writers: Any = {"network": lists, "path": on_maps}.get(scenario.study)
    if writers is None:
        raise models.InputError(f"{options.file} is a scenario of {scenario.study}. Export takes network or path.")
    kinds = ["kml", "geojson", *["csv"] * (writers is lists)]
    if kind not in kinds:
        raise models.InputError(f"{options.output} names no format. End it in .{' or .'.join(kinds)}.")
    if (kind == "csv") != bool(options.list):
        raise models.InputError(f"A CSV needs --list, with one of {', '.join(LISTS)}. A map holds them all without it.")
    result: Any = models.run(scenario)
    text = lists.as_csv(result, options.list) if options.list else getattr(writers, f"as_{kind}")(result)
    write_file(options.output, text.encode())
    return 0
