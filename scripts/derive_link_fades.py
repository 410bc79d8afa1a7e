"""Summarise the fades measured on the Gothenburg links: python -m scripts.derive_link_fades FOLDER

The folder holds the tables `openmrg_links.csv`, `openmrg_fade_percentiles.csv` and `openmrg_rain_percentiles.csv`
that data/measured/NOTICE.md describes.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from models.climate.rain import Percentiles
from models.data import DATA
from models.stats.parametric import Lognormal

BANDS_GHZ = (0, 25, 35, 40)
LENGTHS_KM = (0, 0.5, 1, 2, 3, 5, 16)
FARTHEST_GAUGE_KM = 10


def usable_fades(folder: Path) -> pd.DataFrame:
    """A row for each link near a gauge and each share of the day, without the fades that are only lower bounds."""
    links, fades = (pd.read_csv(folder / f"openmrg_{name}.csv") for name in ("links", "fade_percentiles"))
    rows = fades.merge(links, on="link")
    return rows[(rows.nearest_gauge_km <= FARTHEST_GAUGE_KM) & (rows.lower_bound == 0) & (rows.fade_db > 0)]


def summary(folder: Path) -> str:
    rain, rows = pd.read_csv(folder / "openmrg_rain_percentiles.csv"), usable_fades(folder)
    law = Percentiles(tuple(rain.exceedance_pct), tuple(rain.rate_mm_h)).fit("lognormal")
    assert isinstance(law, Lognormal)
    lines = [
        "# Written by scripts/derive_link_fades.py from OpenMRG (SMHI). CC BY-SA 4.0: see NOTICE.md.",
        f"links = {rows.link.nunique()}\nmedian_mm_h = {law.median:.4g}\nsigma = {law.sigma:.4g}",
    ]
    for _, members in rows.groupby(
        [np.digitize(rows.frequency_ghz, BANDS_GHZ), np.digitize(rows.length_km, LENGTHS_KM)]
    ):
        links, by_share = members.drop_duplicates("link"), np.log(members.fade_db).groupby(members.exceedance_pct)
        values = {
            "frequency_ghz": np.exp(np.log(links.frequency_ghz).mean()).round(2),
            "length_km": np.exp(np.log(links.length_km).mean()).round(3),
            "exceedance_pct": by_share.size().index.tolist(),
            "count": by_share.size().tolist(),
            "fade_db": np.exp(by_share.mean()).round(2).tolist(),
            "spread": by_share.std(ddof=0).round(3).tolist(),
        }
        lines += ["\n[[class]]", *(f"{key} = {value}" for key, value in values.items())]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    (DATA / "measured" / "gothenburg.toml").write_text(summary(Path(sys.argv[1])), "utf-8")
