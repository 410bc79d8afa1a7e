"""`fadeline fetch`: an airport's weather record, or the terrain, from the open services."""

import argparse
import re
import sys
from pathlib import Path

import models
from models.climate.world.summary import known_places
from models.files.download import terrain, weather
from models.files.download.bundle import Bundle
from models.geo.gazetteer import Match
from models.geo.terrain.track import Track

from .options import Commands
from .output import write_file

_AROUND_ONE_PLACE_KM = 10


def _years(text: str) -> list[int]:
    if not re.fullmatch(r"\d{4}(-\d{4})?(,\d{4}(-\d{4})?)*", text):
        raise argparse.ArgumentTypeError(f'"{text}" is not years. Write 2024, 2020-2024 or 2019,2021.')
    spans = (sorted(map(int, span.split("-"))) for span in text.split(","))
    return [year for span in spans for year in range(span[0], span[-1] + 1)]


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("fetch", help="download the nearest airport's weather record, or the terrain")
    parser.add_argument("places", nargs="+", metavar="PLACE", help="a name, an airport code or LAT,LON")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="a table, a .gz or a .zip")
    parser.add_argument("--years", type=_years, help="such as 2020-2024; by default the last three whole ones")
    parser.add_argument("--source", choices=weather.SOURCES, help="by default each in turn")
    parser.add_argument("--terrain", action="store_true", help="tiles between two places, or around one or several")
    parser.set_defaults(command=fetch)


def fetch(options: argparse.Namespace) -> int:
    output: Path = options.output
    if output.is_dir() or not output.parent.is_dir():
        raise models.InputError(f"{output} cannot be written. Name a file in a folder that exists.")
    places = [_place(text.strip()) for text in options.places]
    try:
        bundle = _terrain(places, options) if options.terrain else _record(places, options)
    finally:
        _progress(1, "")
    write_file(output, bundle.as_file(output.name).content)
    print(*bundle.notes, f"Wrote {output}.", sep="\n", file=sys.stderr)
    return 0


def _place(text: str) -> Match:
    best = known_places(text)[0]
    print(f"{text} is taken as {best.label}.", file=sys.stderr)
    return best


def _record(places: list[Match], options: argparse.Namespace) -> Bundle:
    if len(places) > 1:
        raise models.InputError("A record is of one place. Put a name of several words in quotes, or add --terrain.")
    sources = [options.source] if options.source else weather.SOURCES
    return weather.fetch_record(places[0], options.years or weather.recent_years(), sources, _progress)


def _terrain(matches: list[Match], options: argparse.Namespace) -> Bundle:
    if options.years or options.source:
        raise models.InputError("--years and --source are for weather. Leave them out with --terrain.")
    if options.output.suffix.lower() != ".zip":
        raise models.InputError(f"{options.output} would hold several tiles. Name a .zip file.")
    places = [match.place for match in matches]
    if len(places) == 2:
        return terrain.fetch_tiles(terrain.tiles_for_path(Track.between(*places)), _progress)
    return terrain.fetch_tiles(terrain.tiles_around(places, 1 if places[1:] else _AROUND_ONE_PLACE_KM), _progress)


def _progress(done: float, doing: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{f'{done:4.0%} {doing}' if doing else '':40}\r", end="", file=sys.stderr, flush=True)
