"""Made-up ground, and the files that would hold it."""

import io
from functools import cache

import numpy as np
import tifffile

from models.files.tabular.source import DataFile
from models.files.terrain.elevation import read_tiles
from models.geo.terrain.tiles import Tile
from tests.support import sample

LOS_ANGELES = tuple(f"los_angeles_tile_{number}.tif" for number in range(4))


@cache
def real_tiles(*names):
    return read_tiles([DataFile.from_path(sample(f"terrain/dem/{name}")) for name in names])


def tile(ground, north=45.1, west=7.0, cells=101, step=0.001, name="made up"):
    """`ground` gives the height at a latitude and longitude."""
    latitude, longitude = np.meshgrid(north - step * np.arange(cells), west + step * np.arange(cells), indexing="ij")
    heights_m = (ground(latitude, longitude) + 0 * latitude).astype(np.float32)
    return Tile(name, heights_m, 4326, (west, north), (step, -step), geographic=True)


def geotiff(heights, keys=None, corner=(7.0, 45.1), step=0.001, tags=(), placed=True, **saving):
    """By default in WGS 84, with the tie point at the first cell's outer corner."""
    keys = {1024: 2, 2048: 4326} if keys is None else keys
    directory = [1, 1, 0, len(keys), *(n for key in sorted(keys) for n in (key, 0, 1, keys[key]))]
    tags = [(34735, "H", len(directory), directory), *tags]
    if placed:
        tags += [(33550, "d", 3, (step, step, 0)), (33922, "d", 6, (0, 0, 0, *corner, 0))]
    content = io.BytesIO()
    tifffile.imwrite(content, heights, extratags=tags, **saving)
    return DataFile("ground.tif", content.getvalue())
