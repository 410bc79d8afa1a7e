"""The services that may be asked, and the switch that forbids it."""

import os
from dataclasses import dataclass

SWITCH = "FADELINE_NO_DOWNLOADS"


@dataclass(frozen=True)
class Service:
    title: str
    root: str
    """Every request starts with it, redirected ones too. It ends in a slash."""
    most_bytes: int
    """Of one file."""
    most_seconds: float
    pause_s: float = 0.0
    """Between the starts of two requests, from all visitors together."""


SERVICES = {
    "iem": Service("the Iowa Environmental Mesonet", "https://mesonet.agron.iastate.edu/", 40_000_000, 300, 1.1),
    "ghcnh": Service("NOAA's GHCNh", "https://www.ncei.noaa.gov/", 80_000_000, 300),
    "terrarium": Service("Terrain Tiles on AWS", "https://s3.amazonaws.com/elevation-tiles-prod/", 1_000_000, 30),
}


def downloads_allowed() -> bool:
    return os.environ.get(SWITCH, "").strip().lower() in ("", "0", "false", "no")
