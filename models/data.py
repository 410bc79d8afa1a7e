"""Where the bundled data lives, in a checkout and in an installed package alike."""

from pathlib import Path

DATA = Path(__file__).resolve().parents[1] / "data"
VERSION = "0.1.0"
