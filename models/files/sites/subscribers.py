"""Subscribers from a table, one a row: their antennas for a cell's coverage, or their demands for a sector's codes."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..tabular.source import DataFile
from .listing import GEOGRAPHIC, PLANAR, POSITION_LIMITS, POSITION_SPELLINGS, Listing, peek

MOST_IN_A_CELL = 2000
MOST_IN_A_SECTOR = 5000
CELL_LIMITS = {**POSITION_LIMITS, "height_m": (0.0, 1000.0), "gain_dbi": (-10.0, 70.0), "depth_m": (0.0, 1000.0)}
CELL_LIMITS["rate_mbps"] = (0.001, 1e6)
SECTOR_LIMITS = {**POSITION_LIMITS, "x_km": (-100.0, 100.0), "y_km": (-100.0, 100.0), "demand": (1e-6, 1e12)}

_NAME = ("name", "subscriber", "customer", "user", "id")
_IN_A_CELL = {
    "name": _NAME,
    **POSITION_SPELLINGS,
    "height_m": ("height_m", "height", "antenna_height_m"),
    "gain_dbi": ("gain_dbi", "gain"),
    "depth_m": ("depth_m", "foliage_m", "foliage_depth_m", "vegetation_m", "foliage", "foliage_depth"),
    "rate_mbps": ("rate_mbps", "committed_rate_mbps", "committed_mbps", "demand_mbps"),
}
_IN_A_SECTOR = {
    "name": _NAME,
    **POSITION_SPELLINGS,
    "demand": ("demand", "demand_mbps", "demand_kbps", "rate_mbps", "traffic", "weight"),
}
_MEANINGS = {"x_km": ", east of the base station", "y_km": ", north of the base station"}


def _position(listing: Listing) -> Sequence[str]:
    """The two columns that place a row: kilometres if there are both, or else degrees."""
    position, spare = PLANAR, GEOGRAPHIC
    if listing.found.keys() & spare and not listing.found.keys() >= set(position):
        position, spare = spare, position
    listing.require(*position)
    listing.ignore(spare)
    return position


def read_subscribers(files: Sequence[DataFile], options: Mapping[str, str]) -> tuple[list[dict[str, Any]], list[str]]:
    """The rows, and warnings."""
    listing = Listing(files, options, _IN_A_CELL, "subscribers", MOST_IN_A_CELL)
    listing.refuse_other_unit("height_m", "height", "metres")
    listing.refuse_other_unit("gain_dbi", "gain", "dBi")
    listing.refuse_other_unit("depth_m", "foliage", "metres")
    position = _position(listing)
    return listing.rows(lambda key: listing.numbers(key, CELL_LIMITS[key], needed=key in position)), listing.unused()


def read_demands(files: Sequence[DataFile], options: Mapping[str, str]) -> tuple[list[dict[str, Any]], list[str]]:
    """The rows, and warnings."""
    listing = Listing(files, options, _IN_A_SECTOR, "subscribers", MOST_IN_A_SECTOR)
    _position(listing)
    if "demand" not in listing.found and (other := listing.starting("demand")):
        listing.found["demand"] = other  # only the ratios count, so any unit will do
    rows = listing.rows(lambda key: listing.numbers(key, SECTOR_LIMITS[key], _MEANINGS.get(key, "")))
    equal = ["There is no demand column, so all demands are equal."] * ("demand" not in listing.found)
    return rows, equal + listing.unused()


def recognises(files: Sequence[DataFile], options: Mapping[str, str]) -> bool:
    telling = {"azimuth": ("azimuth_deg", "azimuth"), "subscriber": ("subscriber", "customer")}
    found = peek(files[0], _IN_A_CELL | _IN_A_SECTOR | telling, options).keys()
    placed = found & {"y_km", "latitude_deg"}
    return "azimuth" not in found and bool(placed and found & {"x_km", "subscriber", "gain_dbi", "depth_m"})


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    found = peek(files[0], _IN_A_SECTOR, options).keys()
    rows, warnings = (read_demands if found >= {"demand", *PLANAR} else read_subscribers)(files, options)
    return {"kind": "subscribers", "format": "table", "rows": len(rows), "warnings": warnings}
