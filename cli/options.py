"""What the commands share."""

import argparse
from collections.abc import Iterable
from typing import TypeAlias

import models
from models.files.tabular import source

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

REFUSED = 2
"""The exit status when any input was refused."""


def assignment(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f'"{text}" has no value. Write it as KEY=VALUE.')
    value = value.strip()
    quoted = len(value) >= 2 and value[0] == value[-1] and value[0] in "'\""
    return key.strip(), value[1:-1] if quoted else value


def add_set(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set", action="append", default=[], type=assignment, metavar="TABLE.KEY=VALUE", help="change an input"
    )


def unanswered(asked: source.AmbiguousFile) -> Exception:
    """A reader's question, with the way to answer it here."""
    cure = f"Add --option {asked.option}=..., with one of: {source.listed_choices(asked)}."
    return models.InputError(f"{asked.question} {cure}")


def print_columns(rows: Iterable[tuple[str, ...]]) -> None:
    table = list(rows)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        print("  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())
