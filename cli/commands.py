"""Reading the command line, running its command, and the exit status."""

import argparse
import io
import os
import sys

import models
from models import data

from . import batch, climate, example, exercises, inspect, report, run, serve, solve, sweep, validate
from .options import REFUSED, STOPPED

COMMANDS = (serve, run, inspect, example, sweep, solve, batch, report, climate, validate, exercises)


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
        return int(options.command(options))
    except models.InputError as error:
        print(error, file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        return STOPPED
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
