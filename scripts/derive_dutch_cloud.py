"""Derive the Dutch sites' monthly clear-sky shares and correlation law in data/ground_network/.

python -m scripts.derive_dutch_cloud KNMI_HOURLY_FILE...

The files are KNMI's hourly data for 2018-2020 of stations 240, 270, 280, 290, 310 and 380.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from models.climate.cloud_correlation import CorrelationLaw, fit_law
from models.climate.records.cloud_record import CloudRecord
from models.data import DATA
from models.files.cloud.cloud_cover import read_cloud_cover
from models.files.export.csv_text import csv_text
from models.files.tabular.source import DataFile
from models.geo.geodesy import distance_matrix_km
from models.geo.place import Place
from models.wording import MONTHS

STATIONS = {
    "240": ("Schiphol", 52.32, 4.79),
    "270": ("Leeuwarden", 53.22, 5.75),
    "280": ("Eelde", 53.12, 6.59),
    "290": ("Twenthe", 52.27, 6.89),
    "310": ("Vlissingen", 51.44, 3.60),
    "380": ("Maastricht", 50.91, 5.76),
}


def derive(paths: Sequence[Path]) -> dict[str, str]:
    """The text of each bundled file, by name."""
    seen = read_cloud_cover([DataFile.from_path(path) for path in sorted(paths)], {})
    places = [next(place for number, place in STATIONS.items() if number in site.name) for site in seen.sites]
    record = CloudRecord.from_cover(seen.cover_pct, 50, seen.step_min, seen.start)
    distance_km = distance_matrix_km([Place(*place[1:]) for place in places])
    fit = fit_law(record.together, distance_km, CorrelationLaw.short_km)
    assert fit
    rows = [
        (*place, round(100 * clear.mean(), 1), *np.round(100 * np.asarray(record.by_month(clear)), 1))
        for place, clear in zip(places, ~record.cloudy, strict=True)
    ]
    headings = ["name", "latitude_deg", "longitude_deg", "clear_pct", *(f"{m[:3].lower()}_pct" for m in MONTHS)]
    law = (
        "# Derived by scripts/derive_dutch_cloud.py from KNMI's hourly data (CC BY 4.0).\n"
        f"samples = {len(record)}\nall_cloudy_pct = {100 * record.cloudy.all(axis=0).mean():.2f}\n\n[law]\n"
        f"short_weight = {fit.law.short_weight:.3f}\nshort_km = {fit.law.short_km}\nlong_km = {fit.law.long_km:.0f}\n"
    )
    return {"netherlands.csv": csv_text(headings, rows), "netherlands.toml": law}


if __name__ == "__main__":
    for name, content in derive([Path(argument) for argument in sys.argv[1:]]).items():
        (DATA / "ground_network" / name).write_text(content, encoding="utf-8")
