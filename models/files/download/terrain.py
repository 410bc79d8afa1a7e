"""The open Terrarium tiles under a path or an area."""

from collections.abc import Sequence

import numpy as np

from ...errors import InputError
from ...geo.geodesy import destination_deg
from ...geo.place import Place
from ...geo.terrain.tiles import Bounds
from ...geo.terrain.track import Track
from ...wording import counted
from ..tabular.source import DataFile
from ..terrain.elevation import read_tiles
from ..terrain.terrarium import CREDIT, MOST_TILES, TileAddress, tiles_along, tiles_over
from . import store
from .bundle import Bundle
from .client import Progress, download, failure
from .services import SERVICES

_AROUND_A_PATH = 24
"""Of the tiles, for its surroundings."""


def tiles_around(places: Sequence[Place], margin_km: float = 1.0, most: int = MOST_TILES) -> list[TileAddress]:
    """Over some places and all between them."""
    edges = [destination_deg(p.latitude_deg, p.longitude_deg, np.arange(4) * 90.0, margin_km) for p in places]
    return tiles_over(Bounds.around(*np.hstack(edges)[:2]), most)


def tiles_for_path(track: Track) -> list[TileAddress]:
    """Fine ones for its profile, and those of a square twice as wide, in which a relay may be sought."""
    around = tiles_around([track.midpoint], max(track.length_km, 0.5), _AROUND_A_PATH)
    return list(dict.fromkeys(tiles_along(track, MOST_TILES - len(around)) + around))


def fetch_tiles(tiles: Sequence[TileAddress], progress: Progress = lambda done, doing: None) -> Bundle:
    if len(tiles) > MOST_TILES:
        raise InputError(f"That takes {len(tiles)} tiles, and the limit is {MOST_TILES}. Choose a smaller area.")
    files = []
    for index, tile in enumerate(tiles):
        progress(index / len(tiles), f"Tile {index + 1} of {len(tiles)}")
        files.append(DataFile(tile.file_name, store.kept(tile.file_name) or _downloaded(tile)))
    return Bundle("terrain", files, [f"{counted(len(files), 'Terrarium tile')}. {CREDIT}"])


def _downloaded(tile: TileAddress) -> bytes:
    if (content := download("terrarium", tile.path)) is None:
        raise failure(SERVICES["terrarium"], f"has no {tile.path}", "Load a tile from another survey.")
    try:
        read_tiles([DataFile(tile.file_name, content)])
    except InputError:
        raise failure(SERVICES["terrarium"], "sent something that is not an elevation tile") from None
    store.keep(tile.file_name, content)
    return content
