"""Terrarium tiles: heights as the colours of a PNG in Web Mercator, and which of the open ones cover a place."""

import io
import math
import re
import struct
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...geo.terrain.tiles import Bounds, Tile
from ...geo.terrain.track import Track
from ...numerics import Array
from ..tabular.source import DataFile
from .header import Header, mark_voids

FINEST_ZOOM = 12
"""Cells of 38 m at the equator and 27 m at 45°: about those of the surveys behind the open tiles."""
MOST_TILES = 64
CREDIT = "Terrain Tiles: Mapzen, the US Geological Survey, NOAA and national surveys."
_WEB_MERCATOR = 3857
_EQUATOR_M = 2 * math.pi * 6_378_137
_TOP_DEG = 85.05
_SIDE = 256
_ADDRESS = re.compile(r"(?<!\d)(\d{1,2})[-_/\\ ](\d{1,7})[-_/\\ ](\d{1,7})(@2x)?( ?\(\d+\))?\.png($| in )", re.I)


class TileAddress(NamedTuple):
    zoom: int
    x: int
    y: int

    @property
    def path(self) -> str:
        """Among the open Terrain Tiles."""
        return f"terrarium/{self.zoom}/{self.x}/{self.y}.png"

    @property
    def file_name(self) -> str:
        """One from which the tile's position can be read."""
        return f"terrarium_{self.zoom}_{self.x}_{self.y}.png"


def recognises(file: DataFile) -> bool:
    return file.content.startswith(b"\x89PNG\r\n\x1a\n")


def header(file: DataFile) -> Header:
    found = _ADDRESS.search(file.name)
    zoom, x, y = map(int, found.groups()[:3]) if found else (0, 1, 1)
    if zoom > 22 or max(x, y) >= 2**zoom:
        raise InputError(
            f"{file.name} has no position: a Terrarium tile has it only in its name. Name it for its zoom, x and y, "
            "like terrarium_11_385_803.png, or zip it with its folders."
        )
    damaged = InputError(f"{file.name} is a damaged or incomplete PNG file. Download it again.")
    picture = InputError(f"{file.name} is a picture, or heights in another code. Use a Terrarium tile or a GeoTIFF.")
    if len(file.content) < 26:
        raise damaged
    columns, rows, bits, colours = struct.unpack_from(">IIBB", file.content, 16)
    if rows != columns or rows not in (256, 512) or (colours != 3 and (bits, colours) not in ((8, 2), (8, 6))):
        raise picture

    def decode() -> Tile:
        from PIL import Image

        try:
            with Image.open(io.BytesIO(file.content), formats=["PNG"]) as image:
                pixels = np.asarray(image.convert("RGBA"))
        except (OSError, SyntaxError, ValueError):
            raise damaged from None
        heights_m = mark_voids((pixels[..., :3] @ [256, 1, 1 / 256] - 32768).astype(np.float32))
        clear = pixels[..., 3] == 0
        if (np.isnan(heights_m) & ~clear).mean() > 0.1:
            raise picture
        heights_m[clear] = np.nan
        step = _EQUATOR_M / 2**zoom / rows
        origin = (x * rows + 0.5) * step - _EQUATOR_M / 2, _EQUATOR_M / 2 - (y * rows + 0.5) * step
        return Tile(file.name, heights_m, _WEB_MERCATOR, origin, (step, -step))

    return Header(file.name, "Terrarium PNG", rows, columns, decode)


def tiles_along(track: Track, most: int = MOST_TILES) -> list[TileAddress]:
    """Those that a profile reads, at the finest zoom that needs no more than so many."""
    _, latitude, longitude = track.knots()
    x, y = _on_the_map(latitude, longitude)
    return _covering(np.sort([x[:-1], x[1:]], axis=0), np.sort([y[:-1], y[1:]], axis=0), most)


def tiles_over(area: Bounds, most: int = MOST_TILES) -> list[TileAddress]:
    """Those that cover an area, at the finest zoom that needs no more than so many."""
    return _covering(*_on_the_map(np.array([[area.north], [area.south]]), np.array([[area.west], [area.east]])), most)


def _on_the_map(latitude_deg: Array, longitude_deg: Array) -> tuple[Array, Array]:
    """As shares of the world's width and height, from the north-west."""
    if np.abs(latitude_deg).max() > _TOP_DEG:
        raise InputError(f"The open elevation tiles end at {_TOP_DEG:.0f}° of latitude. Use a GeoTIFF of the area.")
    return (longitude_deg + 180) / 360, (1 - np.arcsinh(np.tan(np.radians(latitude_deg))) / np.pi) / 2


def _covering(x: Array, y: Array, most: int) -> list[TileAddress]:
    """For boxes given by their least and greatest x and y, with a cell to spare for the interpolation."""
    spare = np.array([[-1], [1]]) / _SIDE
    for zoom in range(FINEST_ZOOM, 0, -1):
        count = 2**zoom
        edges = np.vstack([np.floor(x * count + spare), np.clip(np.floor(y * count + spare), 0, count - 1)])
        boxes = np.unique(edges.astype(int), axis=1).T.tolist()
        if any((east - west + 1) * (south - north + 1) > most for west, east, north, south in boxes):
            continue
        tiles = {
            TileAddress(zoom, column % count, row)
            for west, east, north, south in boxes
            for column in range(west, east + 1)
            for row in range(north, south + 1)
        }
        if len(tiles) <= most:
            return sorted(tiles)
    return [TileAddress(0, 0, 0)]
