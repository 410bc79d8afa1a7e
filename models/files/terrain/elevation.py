"""Elevation tiles of any of the formats, packed or not, as one mosaic."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from ...errors import InputError
from ...geo.terrain.tiles import Mosaic, Tile
from ..tabular.budget import budgeted, check_time, spend
from ..tabular.source import DataFile, unpacked
from . import geotiff, hgt, terrarium
from .header import MOST_CELLS_IN_ALL, Header


def is_tile(file: DataFile) -> bool:
    """For a file that is unpacked already."""
    return geotiff.recognises(file) or terrarium.recognises(file) or hgt.recognises(file)


@budgeted
def read_tiles(files: Sequence[DataFile], options: Mapping[str, str] | None = None) -> Mosaic:
    """Every header is checked before any tile is decoded. Whatever else an archive holds is passed over."""
    return _decoded(_headers(files, options or {}))


def _header(file: DataFile, options: Mapping[str, str]) -> Header:
    if geotiff.recognises(file):
        return geotiff.header(file, options)
    return terrarium.header(file) if terrarium.recognises(file) else hgt.header(file)


def _headers(files: Sequence[DataFile], options: Mapping[str, str]) -> list[Header]:
    headers: list[Header] = []
    for file in files:
        if not (tiles := list(filter(is_tile, unpacked([file], options)))):
            raise InputError(f"{file.name} holds no elevation tile. Use .hgt, GeoTIFF or Terrarium PNG files.")
        headers += [_header(tile, options) for tile in tiles]
        if sum(header.rows * header.columns for header in headers) > MOST_CELLS_IN_ALL:
            raise InputError(
                f"{file.name}, with the tiles before it, has more than the limit of {MOST_CELLS_IN_ALL // 10**6} "
                "million cells. Leave out those that the path does not cross."
            )
    return headers


def _decoded(headers: Sequence[Header]) -> Mosaic:
    spend(sum(header.rows * header.columns for header in headers), "cells", 4)
    return Mosaic(_checked(header.decode()) for header in headers)


def _checked(tile: Tile) -> Tile:
    check_time()
    with np.errstate(invalid="ignore"):
        placed = 0.01 < tile.cell_m < 1e6 and abs(tile.bounds.south + tile.bounds.north) <= 180
    if not placed:
        raise InputError(
            f"{tile.name} has a corner or a cell size that its coordinate system rules out. Export it again."
        )
    if np.isnan(tile.heights_m).all():
        raise InputError(f"{tile.name} has only voids. Use a tile from another survey.")
    return tile


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any] | None:
    """For `fadeline inspect`; None if these are not elevation tiles. Rows and columns are the largest tile's."""
    if not (tiles := list(filter(is_tile, files))):
        return None
    headers = _headers(tiles, options)
    mosaic, largest = _decoded(headers), max(headers, key=lambda header: header.rows * header.columns)
    heights = [tile.heights_m for tile in mosaic.tiles]
    voids, lowest_m = sum(int(np.isnan(m).sum()) for m in heights), min(float(np.nanmin(m)) for m in heights)
    warnings = [f"{voids:,} cells are voids."] * bool(voids)
    warnings += ["Some heights lie well below sea level, and may be the sea floor."] * (lowest_m < -20)
    return {
        "kind": "elevation tiles",
        "format": ", ".join(sorted({header.format for header in headers})),
        "tiles": len(headers),
        "rows": largest.rows,
        "columns": largest.columns,
        "cell_m": round(mosaic.tiles[0].cell_m, 2),
        **{f"{side}_deg": round(value, 5) for side, value in asdict(mosaic.bounds).items()},
        "lowest_m": round(lowest_m, 1),
        "highest_m": round(max(float(np.nanmax(m)) for m in heights), 1),
        "voids": voids,
        "warnings": warnings,
    }
