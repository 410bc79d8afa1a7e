"""`fadeline serve`: the dashboard."""

import argparse
import os
import runpy
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .options import Commands

APP = Path(__file__).resolve().parents[1] / "app.py"


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="fadeline")
    add_to(parser.add_subparsers())
    return serve(parser.parse_args(words))


def existing_folder(text: str) -> Path:
    if not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"{text} is not a folder. Check the path.")
    return Path(text)


def port_number(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text} is not a port. Use a number from 1024 to 65535, such as 8501.")
    return int(text)


def add_to(commands: "Commands") -> None:
    parser = commands.add_parser("serve", help="start the dashboard (the default)")
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 serves the whole network, with no login")
    parser.add_argument("--port", type=port_number, help="by default 8501, or the next free one")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--lessons", type=existing_folder, metavar="FOLDER", help="add the lessons in this folder")
    parser.add_argument("--no-downloads", action="store_true", help="never use the network for weather or terrain")
    parser.set_defaults(command=serve)


def serve(options: argparse.Namespace) -> int:
    if options.lessons:
        os.environ["FADELINE_LESSONS"] = str(options.lessons.resolve())
    if options.no_downloads:
        os.environ["FADELINE_NO_DOWNLOADS"] = "1"
    flags = [f"--server.address={options.host}"]
    if options.port is not None:
        flags.append(f"--server.port={options.port}")
    if options.no_browser:
        flags.append("--server.headless=true")
    # Streamlit finds the theme and the other settings in .streamlit, beside the app.
    sys.argv = ["streamlit", "run", str(APP), *flags]
    runpy.run_module("streamlit", run_name="__main__")
    return 0
