"""`fadeline climate`: a place's fog, rain and cloud."""

import argparse
import json
import re
import sys
from typing import Any

import models
from models import wording
from models.climate.world import summary

from .options import REFUSED, Commands


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("climate", help="give a place's fog, rain and cloud")
    parser.add_argument("places", nargs="+", metavar="PLACE", help="a name, an airport code or LAT,LON[,ALTITUDE_M]")
    parser.add_argument("--json", action="store_true", help="print one line of JSON a place")
    parser.set_defaults(command=climate)


def shield_southern(words: list[str]) -> list[str]:
    """argparse takes -33.9,18.4 for an option, but not once a space leads it."""
    if words[:1] not in (["climate"], ["fetch"]):
        return words
    return [f" {word}" if re.match(r"-\.?\d", word) else word for word in words]


def climate(options: argparse.Namespace) -> int:
    status = 0
    for text in map(str.strip, options.places):
        try:
            facts = summary.climate_summary(text)
        except models.InputError as error:
            status = REFUSED
            if options.json:
                print(json.dumps({"name": text, "error": str(error)}))
            else:
                print(error, file=sys.stderr)
        else:
            print(json.dumps(facts, allow_nan=False) if options.json else _line(facts))
    return status


def _line(facts: dict[str, Any]) -> str:
    dense, fog, low, high = (
        wording.significant(facts[f"under_{key}_pct"], 2) for key in ("200m", "1000m", "1000m_low", "1000m_high")
    )
    return (
        f"{facts['name']} ({facts['latitude_deg']:g}, {facts['longitude_deg']:g}, {facts['altitude_m']:g} m): "
        f"visibility under 1 km {fog} % of the year (80 % interval {low} to {high} %), under 200 m {dense} %; "
        f"rain {facts['rain_001_mm_h']:.0f} mm/h for 0.01 %; "
        f"cloud from January to December {' '.join(f'{cover:.0f}' for cover in facts['cloud_pct'])} %."
    ) + "".join(f" Warning: {warning}" for warning in facts["warnings"])
