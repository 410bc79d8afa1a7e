"""A real elevation grid to try things on offline: the one that matplotlib installs as sample data."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from ...geo.terrain.tiles import WGS_84, Mosaic, Tile

NAME = "Jacksboro fault, Tennessee (3″ sample grid)"


@cache
def mosaic() -> Mosaic | None:
    """About 30 km square. Importing matplotlib is slow, so only its folder is looked up."""
    package = find_spec("matplotlib")
    folder = Path(package.origin).parent if package and package.origin else None
    if folder is None or not (path := folder / "mpl-data" / "sample_data" / "jacksboro_fault_dem.npz").is_file():
        return None
    with np.load(path) as grid:  # Its ymin lies on the wrong side of ymax, which is the northern edge.
        step, west, north = float(grid["dx"]), float(grid["xmin"]), float(grid["ymax"])
        first_cell = west + step / 2, north - step / 2
        return Mosaic([Tile(NAME, grid["elevation"].astype(np.float32), WGS_84, first_cell, (step, -step), True)])
