"""Profiles, viewsheds and the memory of a tile, beside pycraf and `gdal_viewshed` where those are installed.

It needs the SRTM tile N44W072.hgt: give its path, or set FADELINE_SAMPLES.
"""

import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import tifffile

from benchmarks.measure import peak_megabytes, report
from models.files.tabular.source import DataFile
from models.files.terrain.elevation import read_tiles
from models.geo.place import Place
from models.geo.terrain.grid import Grid
from models.geo.terrain.profile import Profile
from models.geo.terrain.tiles import Mosaic
from models.geo.terrain.track import Track
from models.geo.terrain.viewshed import RelayMap, viewshed_m
from models.systems.path.masts import Masts
from models.systems.path.relay import best_relay
from models.systems.path.sightline import Rule, Sightline
from tests.support import SAMPLES
from tests.terrain.support import geotiff

A, B = Place(44.4515, -71.5708), Place(44.294, -71.78)
RULES = Rule.radio(11, 4 / 3, 1.0), Rule.radio(11, 0.6, 0.3)


def quickest(*works: Callable[[], object], repeats: int) -> list[float]:
    """The least seconds of each, taken by turns so that a busy machine slows them alike."""
    times = np.empty((repeats, len(works)))
    for repeat, number in np.ndindex(times.shape):
        start = time.perf_counter()
        works[number]()
        times[repeat, number] = time.perf_counter() - start
    return times.min(axis=0).tolist()


def profiles(mosaic: Mosaic, path: Path) -> None:
    def ours() -> Profile:
        return Profile.from_tiles(mosaic, Track.between(A, B))

    def whole_hop() -> object:
        line = Sightline.over(ours(), 30, 40)
        return line.meets(*RULES), Masts.needed(line, RULES).least_total_m, line.diffraction_loss_db(11, 4 / 3)

    profile_s, hop_s = quickest(ours, whole_hop, repeats=100)
    report("Terrain: a profile of 24 km", 1000 * profile_s, "ms")
    report("The same with clearance, least masts and diffraction", 1000 * hop_s, "ms")
    if not find_spec("pycraf"):
        return
    with warnings.catch_warnings(action="ignore"):
        from astropy import units
        from pycraf import pathprof
    ends = [degrees * units.deg for end in (A, B) for degrees in (end.longitude_deg, end.latitude_deg)]
    step = ours().distance_km[1] * units.km
    with pathprof.SrtmConf.set(srtm_dir=str(path.parent), download="never"):
        our_s, their_s = quickest(ours, lambda: pathprof.srtm_height_profile(*ends, step), repeats=100)
    report("A profile's time over pycraf's, at the same step", our_s / their_s, "×", under=1)


def viewsheds(mosaic: Mosaic) -> None:
    def resampled() -> Grid:
        return Grid.resampled(mosaic, Place(44.5, -71.5), 65.0, 1701, 1201)

    grid = resampled()
    row, column = (round(float(index)) for index in grid.cell_at(A.latitude_deg, A.longitude_deg))
    foot = grid.place(row, column)
    antenna = Place(foot.latitude_deg, foot.longitude_deg, foot.altitude_m + 30)
    resample_s, viewshed_s = quickest(resampled, lambda: viewshed_m(grid, antenna), repeats=3)
    report("A whole tile resampled to 1701 × 1201 square cells", 1000 * resample_s, "ms")
    report("Its viewshed", 1000 * viewshed_s, "ms")
    if not shutil.which("gdal_viewshed"):
        return
    with tempfile.TemporaryDirectory() as folder:
        ground, seen = Path(folder, "ground.tif"), Path(folder, "seen.tif")
        ground.write_bytes(geotiff(grid.heights_m[::-1], {1024: 1, 3072: 32619}, (3e5, 5e6), grid.cell_m).content)
        x, y = 3e5 + (column + 0.5) * grid.cell_m, 5e6 - (len(grid.heights_m) - row - 0.5) * grid.cell_m
        command = ["gdal_viewshed", *f"-q -cc 0.75 -oz 30 -tz 10 -ox {x} -oy {y}".split(), ground, seen]
        our_s, their_s = quickest(
            lambda: viewshed_m(grid, antenna), lambda: subprocess.run(command, check=True), repeats=5
        )
        theirs, ours = tifffile.imread(seen)[::-1] > 0, viewshed_m(grid, antenna) <= 10
    report("The viewshed's time over that of the command `gdal_viewshed`", our_s / their_s, "×", under=3)
    report("The same, with the resampling", (our_s + resample_s) / their_s, "×", under=3)
    report("Cells where they differ on sight from 10 m", 100 * float((ours != theirs).mean()), "%", under=1)
    report("The same, of those that either sees", 100 * float((ours != theirs)[ours | theirs].mean()), "%")


def relay(mosaic: Mosaic) -> None:
    ends = Place(44.2830, -71.3084, 1325), Place(44.2562, -71.2973, 1647)

    def search() -> object:
        return best_relay(mosaic, RelayMap.between(Grid.around(mosaic, ends, 8), *ends), ends, lambda km: RULES, 20)

    report("The map and the best place for a relay round Mount Washington", 1000 * quickest(search, repeats=3)[0], "ms")


def memory(mosaic: Mosaic) -> None:
    heights_m = np.kron(mosaic.tiles[0].heights_m, np.ones((3, 3), np.float32))[:3601, :3601]
    for kind, file in {
        ".hgt": DataFile("N44W072.hgt", heights_m.astype(">i2").tobytes()),
        "GeoTIFF": geotiff(heights_m, step=1 / 3600, compression="zlib", tile=(1024, 1024)),
    }.items():
        peak = peak_megabytes(lambda file=file: read_tiles([file])) + len(file.content) / 1e6
        report(f"Reading a 3601² {kind}, with the file itself", peak, "MB", under=150)


def main() -> None:
    path = Path(sys.argv[1]) if sys.argv[1:] else SAMPLES / "terrain" / "dem" / "N44W072.hgt"
    mosaic = read_tiles([DataFile.from_path(path)])
    profiles(mosaic, path)
    viewsheds(mosaic)
    relay(mosaic)
    memory(mosaic)


if __name__ == "__main__":
    main()
