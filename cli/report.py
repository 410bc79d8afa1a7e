"""`fadeline report`: one HTML file with everything about a scenario, or a short PDF."""

import argparse
from pathlib import Path

import models

from .options import Commands, add_set
from .output import write_file

MOST_PINS = 4


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("report", help="write a report as HTML, or a customer's document as PDF")
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "-o", "--output", required=True, type=Path, metavar="OUT", help="its name ends in .html or .pdf"
    )
    parser.add_argument("--pin", action="append", default=[], metavar="FILE", help="compare with it; up to four")
    add_set(parser)
    parser.set_defaults(command=report)


def report(options: argparse.Namespace) -> int:
    import charts  # plotly is slow to load, and no other command needs it

    scenario = models.load(options.file, dict(options.set))
    as_pdf = options.output.suffix.lower() == ".pdf"
    if as_pdf and options.pin:
        raise models.InputError("A PDF describes one scenario. Leave out --pin, or compare them in an HTML report.")
    if len(options.pin) > MOST_PINS:
        raise models.InputError(f"--pin was given {len(options.pin)} times. A report compares up to {MOST_PINS}.")
    pins = {file: models.load(file) for file in options.pin}
    for file, pin in pins.items():
        if pin.study != scenario.study:
            raise models.InputError(f"{file} is a scenario of {pin.study}. Pin only scenarios of {scenario.study}.")
    if options.output.resolve() in [Path(file).resolve() for file in (options.file, *pins)]:
        raise models.InputError(f"{options.output} is a scenario, which the report would replace. Choose another name.")
    if as_pdf:
        from charts.document.pdf import document_pdf

        write_file(options.output, document_pdf(models.run(scenario)))
        return 0
    names = [Path(file).stem for file in pins]
    names = names if len(set(names)) == len(names) else list(pins)
    page = charts.report(models.run(scenario), dict(zip(names, map(models.run, pins.values()), strict=True)))
    write_file(options.output, page.encode())
    return 0
