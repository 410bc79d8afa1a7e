"""A network's sectors from a table, one a row."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...errors import quoted
from ..tabular.source import DataFile
from .listing import GEOGRAPHIC, PLANAR, POSITION_LIMITS, POSITION_SPELLINGS, Listing, peek

MOST_SECTORS = 1200
LIMITS = {
    **POSITION_LIMITS,
    "azimuth_deg": (0.0, 360.0),
    "beamwidth_deg": (1.0, 360.0),
    "eirp_dbm": (-30.0, 100.0),
    "height_m": (0.0, 1000.0),
}
_SPELLINGS = {
    "name": ("name", "sector", "sector_name", "sector_id", "cell", "cell_name", "id", "site", "site_name"),
    **POSITION_SPELLINGS,
    "azimuth_deg": ("azimuth_deg", "azimuth", "bearing", "bearing_deg", "az"),
    "beamwidth_deg": ("beamwidth_deg", "beamwidth", "hpbw", "hpbw_deg"),
    "channel": ("channel", "band", "sub_band", "carrier"),
    "polarisation": ("polarisation", "polarization", "pol"),
    "eirp_dbm": ("eirp_dbm", "eirp"),
    "height_m": ("height_m", "height", "mast_m", "mast_height_m", "antenna_height_m"),
    "pinned": ("pinned", "pin", "fixed", "locked"),
}
_POLARISATIONS = {"h": "horizontal", "horizontal": "horizontal", "v": "vertical", "vertical": "vertical"}
_YES_NO = dict.fromkeys(("true", "yes", "y", "x", "1"), True) | dict.fromkeys(("false", "no", "n", "0", ""), False)


@dataclass(frozen=True)
class SectorFile:
    rows: list[dict[str, Any]]
    geographic: bool
    warnings: list[str]

    @property
    def sites(self) -> int:
        return len({tuple(row[key] for key in (GEOGRAPHIC if self.geographic else PLANAR)) for row in self.rows})


def read_sectors(files: Sequence[DataFile], options: Mapping[str, str]) -> SectorFile:
    listing = Listing(files, options, _SPELLINGS, "sectors", MOST_SECTORS)
    listing.refuse_other_unit("eirp_dbm", "eirp", "dBm")
    listing.refuse_other_unit("beamwidth_deg", "beamwidth", "degrees")
    listing.refuse_other_unit("height_m", "height", "metres")
    geographic = bool(listing.found.keys() & GEOGRAPHIC)
    listing.require(*(GEOGRAPHIC if geographic else PLANAR), "azimuth_deg")
    listing.ignore(PLANAR if geographic else GEOGRAPHIC)
    rows, warnings = listing.rows(lambda key: _column(listing, key)), listing.unused()
    rows = [{key: cell for key, cell in row.items() if cell is not None} for row in rows]
    if absent := [key for key in ("beamwidth_deg", "channel", "polarisation", "eirp_dbm") if key not in listing.found]:
        warnings.insert(0, f"There is no column for {', '.join(absent)}, so every sector has the default.")
    if repeats := len(rows) - len({tuple(cell for key, cell in row.items() if key != "name") for row in rows}):
        warnings.append(f"{repeats} of the rows repeat another sector, and so will interfere with it. Remove them.")
    return SectorFile(rows, geographic, warnings)


def _column(listing: Listing, key: str) -> list[Any]:
    if key in LIMITS:
        return listing.numbers(
            key, LIMITS[key], ", clockwise from north" if key == "azimuth_deg" else "", needed=key != "height_m"
        )
    table, heading = listing.table, listing.found[key]
    texts = table.texts(heading)
    if key == "channel":
        if not all(texts):
            raise table.error(texts.index(""), f"{heading} is missing. Give every sector one, such as 1 or A.")
        return [text[:20].removesuffix(".0") for text in texts]
    meanings: Mapping[str, Any] = _POLARISATIONS if key == "polarisation" else _YES_NO
    for row, text in enumerate(texts):
        if text.lower() not in meanings:
            cure = "Write H or V." if key == "polarisation" else "Write yes or no."
            raise table.error(row, f"{heading} {quoted(text)} is not understood. {cure}")
    return [meanings[text.lower()] for text in texts]


def recognises(files: Sequence[DataFile], options: Mapping[str, str]) -> bool:
    found = peek(files[0], _SPELLINGS, options).keys()
    return "azimuth_deg" in found and bool(found & {"x_km", "latitude_deg"})


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    read = read_sectors(files, options)
    return {
        "kind": "sectors",
        "format": "table in latitude and longitude" if read.geographic else "table in km",
        "rows": len(read.rows),
        "sites": read.sites,
        "channels": len({row.get("channel") for row in read.rows}),
        "warnings": read.warnings,
    }
