"""Map files, orbits, patterns, equipment and binary formats, damaged: a result or our own error."""

import io
import json
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
import pyarrow.csv
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from scipy.io import netcdf_file

from models.data import DATA
from models.errors import InputError
from models.files.equipment.catalogue import read_catalogue
from models.files.inspection import describe
from tests.files.support import file
from tests.files.test_damage import EDITS, PLAIN, SEEDED, damaged, examples
from tests.files.test_every_upload import UPLOADS
from tests.files.test_layouts import parquet
from tests.files.test_patterns_and_orbits import OMM, PATTERNS
from tests.files.test_positions import LISTS
from tests.terrain.support import geotiff

HEIGHTS = np.arange(144, dtype=np.float32).reshape(12, 12)
TERRAIN, POSITIONS = "Elevation tiles or a profile", json.dumps([["A", 50, 5], ["B", 51, 6]])
IN_HDF5 = ("grid", "stations") if sys.version_info < (3, 15) else ()
"""h5py and netCDF4 have no wheels for later ones yet."""
OVERWRITES = st.lists(st.tuples(st.integers(0, 9999), st.binary(min_size=1, max_size=2)), min_size=1, max_size=3)


def terrarium():
    content = io.BytesIO()
    Image.new("RGB", (256, 256), (129, 7, 0)).save(content, "PNG")
    return content.getvalue()


def filled(out, stations, **storage):
    north, east = ("site", "site") if stations else ("y", "x")
    cloud = ("t", *dict.fromkeys((north, east)))
    for dimension in cloud:
        out.createDimension(dimension, 2)
    for name, dimensions, values, units in (
        ("t", ["t"], [0, 1], "hours since 2020-01-01"), ("lat", [north], [50, 51], "degrees_north"),
        ("lon", [east], [5, 6], "degrees_east"), ("tcc", cloud, 0.5, "1"),
    ):  # fmt: skip
        variable = out.createVariable(name, "f", dimensions, **storage)
        variable[:], variable.units = values, units
    return out


def netcdf(stations):
    filled(out := netcdf_file(content := io.BytesIO(), "w"), stations).flush()
    with out:
        return content.getvalue()


def netcdf4(stations):
    from netCDF4 import Dataset

    with tempfile.TemporaryDirectory() as folder:
        filled(Dataset(path := Path(folder) / "cloud.nc", "w"), stations, zlib=True).close()
        return path.read_bytes()


@cache
def samples():
    """Each format's clean content, and the label of an upload that takes it."""
    equipment = {name: (DATA / "equipment" / f"{name}.csv").read_bytes() for name in ("radios", "lasers")}
    return {
        **{name: (content, "Subscriber list") for name, content in LISTS.items()},
        **{f"OMM {name}": (content, "Element sets (TLE)") for name, content in OMM.items()},
        **{f"pattern {name}": (content, "Terminal antenna pattern") for name, content in PATTERNS.items()},
        **{name: (b"\n".join(content.splitlines()[:4]), None) for name, content in equipment.items()},
        "Parquet": (parquet(pyarrow.csv.read_csv(io.BytesIO(PLAIN.encode()))), "Weather record"),
        "GeoTIFF": (geotiff(HEIGHTS).content, TERRAIN),
        "GeoTIFF in blocks": (geotiff(HEIGHTS, tile=(16, 16), compression="zlib").content, TERRAIN),
        "Terrarium": (terrarium(), "Elevation tiles"),
        "netCDF grid": (netcdf(stations=False), "Cloud record"),
        "netCDF stations": (netcdf(stations=True), "Cloud record"),
        **{f"netCDF-4 {name}": (netcdf4(name == "stations"), "Cloud record") for name in IN_HDF5},
    }


def named(kind, content):
    return [file(content, "terrarium_11_385_803.png" if kind == "Terrarium" else "data")]


@pytest.mark.parametrize("kind", samples())
def test_the_clean_file_is_known(kind):
    assert describe(named(kind, samples()[kind][0]), {})["rows"] > 0


@pytest.mark.parametrize("kind", samples())
@settings(SEEDED, max_examples=examples(20))
@given(edits=EDITS, overwrites=OVERWRITES, in_place=st.booleans())
def test_damaged(kind, edits, overwrites, in_place):
    """A binary format is past reading once its offsets have moved, so half of the damage moves nothing."""
    clean, label = samples()[kind]
    edits = [(place, len(scrap), scrap) for place, scrap in overwrites] if in_place else edits
    files = named(kind, damaged(file(clean).content, edits).content)
    with suppress(InputError):
        json.dumps(describe(files, {}), allow_nan=False)
    read = next(upload.read for upload in UPLOADS if upload.label == label) if label else read_catalogue
    with suppress(InputError):
        read(files, {"positions": POSITIONS})


@pytest.mark.parametrize("kind", IN_HDF5)
def test_a_heap_that_the_hdf5_library_would_never_leave_is_refused(kind, monkeypatch):
    """The library is kept out, since nothing could stop it."""
    content = bytearray(samples()[f"netCDF-4 {kind}"][0])
    first_object = content.index(b"GCOL") + 16
    content[first_object : first_object + 16] = bytes(16)
    monkeypatch.setattr("h5py.File", lambda *_, **__: pytest.fail("It was opened."))
    with pytest.raises(InputError, match="is damaged"):
        describe([file(bytes(content))], {})


@pytest.mark.skipif(not IN_HDF5, reason="h5py has no wheels for it yet")
def test_an_attribute_that_is_neither_numbers_nor_text_is_refused_unread():
    """That is what text looks like once its type is damaged, and reading it then crashes the library."""
    import h5py

    with h5py.File(content := io.BytesIO(samples()["netCDF-4 grid"][0]), "r+") as out:
        out["tcc"].attrs.create("cf_role", [np.uint8([1]), np.uint8([1, 2])], dtype=h5py.vlen_dtype(np.uint8))
    with pytest.raises(InputError, match="is damaged"):
        describe([file(content.getvalue())], {})
