"""GeoTIFF with one band of heights, north up, in any coordinate system that has an EPSG code."""

import io
import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from ...errors import AmbiguousFile, InputError
from ...geo.terrain.tiles import Tile
from ...numerics import Array
from ..tabular.budget import check_time
from ..tabular.headings import unit_named
from ..tabular.source import DataFile, chosen
from .header import MOST_CELLS, Header, mark_voids

HEIGHT_UNITS = {"m": "metres", "ft": "feet"}
_METRES = {"m": 1.0, "ft": 0.3048}
_UNIT_CODES_M = {9001: 1.0, 9002: 0.3048, 9003: 1200 / 3937}
_USER_DEFINED = 32767
_GDAL_METADATA, _GDAL_NODATA = 42112, 42113
_CUSTOMARY_VOID = -9999
_CURE = "Export it from a GIS as a GeoTIFF in WGS 84 or UTM."

Keys = Mapping[str, Any]


def recognises(file: DataFile) -> bool:
    return file.content.startswith((b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"))


@contextmanager
def _first_page(file: DataFile) -> Iterator[Any]:
    """Overviews and masks follow it."""
    import tifffile

    try:
        with tifffile.TiffFile(io.BytesIO(file.content)) as tiff:
            yield tiff.pages.first
    except InputError:
        raise
    except Exception:  # Each codec has errors of its own.
        raise InputError(f"{file.name} is a damaged or incomplete TIFF file. Download it again.") from None


def header(file: DataFile, options: Mapping[str, str]) -> Header:
    with _first_page(file) as page:
        keys = page.geotiff_tags or {}
        epsg, crs = _coordinate_system(file.name, keys)
        if page.samplesperpixel != 1 or page.imagedepth != 1 or page.bitspersample <= 8 or page.dtype.kind not in "iuf":
            raise InputError(f"{file.name} is a picture or has several bands. Use one with a single band of heights.")
        if page.tilelength * page.tilewidth > MOST_CELLS:
            raise InputError(f"{file.name} is stored in blocks of over {MOST_CELLS // 10**6} million cells. {_CURE}")
        if max(np.add(page.dataoffsets, page.databytecounts)) > len(file.content):
            raise EOFError
        origin, step = _placing(file.name, keys, crs)
        notes = str(page.tags.valueof(_GDAL_METADATA, ""))
        unit_m = _height_unit_m(file.name, keys, crs, _note(notes, "unittype"), options)
        scale, offset = float(_note(notes, "scale") or 1), float(_note(notes, "offset") or 0)
        void = float(page.tags.valueof(_GDAL_NODATA) or _CUSTOMARY_VOID)
        rows, columns = int(page.imagelength), int(page.imagewidth)

    def decode() -> Tile:
        with _first_page(file) as page, np.errstate(over="ignore", invalid="ignore"):
            heights_m = _cells(page, void)
            heights_m *= scale * unit_m
            heights_m += offset * unit_m
        in_degrees = crs.is_geographic and crs.axis_info[0].unit_name == "degree"
        return Tile(file.name, mark_voids(heights_m), epsg, origin, step, in_degrees)

    return Header(file.name, "GeoTIFF", rows, columns, decode)


def _cells(page: Any, void: float) -> Array:
    """A strip or a block at a time, so that a tile of doubles takes no more room than any other."""
    cells = np.full((page.imagelength, page.imagewidth), np.nan, np.float32)
    for segment, (_, _, row, column, _), (_, rows, columns, _) in page.segments(maxworkers=1, buffersize=1 << 22):
        check_time()
        if segment is not None:
            block = cells[row : row + rows, column : column + columns]
            block[:] = segment[0, : block.shape[0], : block.shape[1], 0]
            block[block == np.float32(void)] = np.nan
    return cells


def _note(notes: str, role: str) -> str:
    """An item of the band's metadata, as GDAL writes it."""
    found = re.search(rf'role="{role}">([^<]{{1,40}})<', notes)
    return found[1] if found else ""


def _coordinate_system(name: str, keys: Keys) -> tuple[int, Any]:
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    projected = keys.get("GTModelTypeGeoKey") == 1 or "ProjectedCSTypeGeoKey" in keys
    if not projected and "GeographicTypeGeoKey" not in keys:
        raise InputError(f"{name} has no position: it names no coordinate system. {_CURE}")
    epsg = int(keys.get("ProjectedCSTypeGeoKey" if projected else "GeographicTypeGeoKey", _USER_DEFINED))
    try:
        crs = CRS.from_epsg(epsg)
    except CRSError:
        crs = None
    if crs is None or not (crs.is_projected or crs.is_geographic):
        raise InputError(f"{name} has a coordinate system with no known EPSG code. {_CURE}")
    return epsg, crs


def _placing(name: str, keys: Keys, crs: Any) -> tuple[tuple[float, float], tuple[float, float]]:
    """The first cell's centre and the steps, in the coordinate system's own unit."""
    if "ModelTransformation" in keys:
        (across, shear_x, _, x), (shear_y, down, _, y), *_ = np.reshape(keys["ModelTransformation"], (4, 4))
        if abs(shear_x) + abs(shear_y) > 1e-9 * abs(across):
            raise InputError(f"{name} is a rotated grid. {_CURE}")
    elif "ModelPixelScale" in keys and "ModelTiepoint" in keys:
        column, row, _, x, y, _ = np.ravel(keys["ModelTiepoint"])[:6]
        across, down = keys["ModelPixelScale"][0], -keys["ModelPixelScale"][1]
        x, y = x - column * across, y - row * down
    else:
        across = down = x = y = math.nan
    if not (math.isfinite(x + y + across + down) and across and down):
        raise InputError(f"{name} has no position: it gives no corner and cell size. {_CURE}")
    if keys.get("GTRasterTypeGeoKey") != 2:  # The tie point is then the cell's corner.
        x, y = x + across / 2, y + down / 2
    own_m = crs.axis_info[0].unit_conversion_factor
    unit = _UNIT_CODES_M.get(keys.get("ProjLinearUnitsGeoKey", 0), own_m) / own_m if crs.is_projected else 1.0
    return (float(x * unit), float(y * unit)), (float(across * unit), float(down * unit))


def _height_unit_m(name: str, keys: Keys, crs: Any, noted: str, options: Mapping[str, str]) -> float:
    """What the file states, or else the user. A map in feet may have heights in either unit."""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    if (code := keys.get("VerticalUnitsGeoKey")) in _UNIT_CODES_M:
        return _UNIT_CODES_M[code]
    if "VerticalCSTypeGeoKey" in keys:
        try:
            return float(CRS.from_epsg(int(keys["VerticalCSTypeGeoKey"])).axis_info[-1].unit_conversion_factor)
        except CRSError:
            pass
    if (unit := unit_named(noted.removeprefix("US survey ")) or "") in _METRES:
        return _METRES[unit]
    if answer := chosen(options, "height_unit", HEIGHT_UNITS):
        return _METRES[answer]
    stated_m = _UNIT_CODES_M.get(keys.get("ProjLinearUnitsGeoKey", 0), crs.axis_info[0].unit_conversion_factor)
    if crs.is_projected and stated_m != 1:
        raise AmbiguousFile(f"{name} is mapped in feet. In which unit are its heights?", "height_unit", HEIGHT_UNITS)
    return 1.0
