"""Reading the command line, running its command, and the exit status."""

import argparse
import io
import os
import sys

import models
from models import data

from . import batch, climate, example, exercises, export, fetch, inspect, report, run, serve, solve, sweep, validate
from .options import REFUSED
from .output import NO_ROOM

COMMANDS = (serve, run, inspect, example, sweep, solve, batch, report, export, climate, fetch, validate, exercises)


def execute(words: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="fadeline", description="Plan free-space optical and millimetre-wave links.")
    parser.add_argument("--version", action="version", version=f"Fadeline {data.VERSION}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for command in COMMANDS:
        command.add_to(commands)
    options = parser.parse_args(climate.shield_southern(words))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        status = int(options.command(options))
        sys.stdout.flush()
        return status
    except models.InputError as error:
        print(error, file=sys.stderr)
        return REFUSED
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        _discard_output()
        return 0
    except OSError as error:
        if error.errno not in NO_ROOM:
            raise
        _discard_output()
        print(f"The output is incomplete: {error.strerror}. Make room, or send it elsewhere.", file=sys.stderr)
        return REFUSED


def _discard_output() -> None:
    """Otherwise Python fails again, as it flushes the rest at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
