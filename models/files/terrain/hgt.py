"""SRTM's .hgt: big-endian 16-bit heights in rows from the north. Only its name says where it lies."""

import re

import numpy as np

from ...errors import InputError
from ...geo.terrain.tiles import WGS_84, Tile
from ..tabular.source import DataFile
from .header import Header, mark_voids

_SIDES = {2 * side**2: side for side in (1201, 3601)}
_CORNER = re.compile(r"([NS])(\d\d)_?([EW])(\d\d\d)(?!\d)", re.IGNORECASE)
_NAMED = re.compile(r"\.hgt(\.gz)?($| in )", re.IGNORECASE)


def recognises(file: DataFile) -> bool:
    return bool(_NAMED.search(file.name)) or (len(file.content) in _SIDES and b"\0" in file.content)


def header(file: DataFile) -> Header:
    if (side := _SIDES.get(len(file.content))) is None:
        raise InputError(
            f"{file.name} has {len(file.content):,} bytes, which is neither 1201 × 1201 nor 3601 × 3601 heights. "
            "Download it again."
        )
    south, west = _corner(file.name)

    def decode() -> Tile:
        heights_m = mark_voids(np.frombuffer(file.content, ">i2").reshape(side, side).astype(np.float32))
        return Tile(file.name, heights_m, WGS_84, (west, south + 1), (1 / (side - 1), -1 / (side - 1)), geographic=True)

    return Header(file.name, "SRTM hgt", side, side, decode)


def _corner(name: str) -> tuple[int, int]:
    """The south-west one, from the file's own name or else its archive's."""
    for part in name.split(" in "):
        if found := _CORNER.search(part.rpartition("/")[2]):
            south = int(found[2]) * (-1 if found[1] in "Ss" else 1)
            west = int(found[4]) * (-1 if found[3] in "Ww" else 1)
            if -90 <= south < 90 and -180 <= west < 180:
                return south, west
    raise InputError(
        f"{name} has no position: an .hgt file has it only in its name. Name it for its south-west corner, "
        "like N44W072.hgt."
    )
