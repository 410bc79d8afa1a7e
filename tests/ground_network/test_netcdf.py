"""Cloud from CF netCDF, as Unidata's own library writes it."""

import json
import sys
import tracemalloc

import numpy as np
import pytest
from pytest import approx

import models
from models.errors import AmbiguousFile, InputError
from models.files.cloud.cloud_cover import read_cloud_cover
from models.files.inspection import describe
from models.files.tabular.source import DataFile
from models.studies.tables.ground.sites import CloudCover

pytestmark = pytest.mark.skipif(sys.version_info >= (3, 15), reason="h5py and netCDF4 have no wheels for it yet")

SITES = {"positions": json.dumps([("Teide", 28.3, -16.51), ("Helmos", 37.99, 22.2), ("Paranal", -24.6, -70.4)])}
NORTH, EAST = np.arange(45, 24, -1.0), np.arange(0, 360.0)
COVER = np.random.default_rng(1).integers(0, 9, (48, len(NORTH), len(EAST))) / 8
AT_SITES = 100 * COVER[:, [17, 7], [343, 22]].T


def write(path, variables, kind="NETCDF4"):
    from netCDF4 import Dataset

    with Dataset(path, "w", format=kind) as out:
        for name, (dimensions, values, attributes) in variables.items():
            values, attributes = np.ma.asarray(values), dict(attributes)
            for dimension, size in zip(dimensions, values.shape, strict=True):
                if dimension not in out.dimensions:
                    out.createDimension(dimension, size)
            stored, fill = attributes.pop("stored", values.dtype), attributes.pop("_FillValue", None)
            variable = out.createVariable(name, stored, dimensions, fill_value=fill, zlib=stored is not str)
            variable.setncatts(attributes)
            variable[...] = values.data if stored is str else values
    return DataFile.from_path(path)


def grid(values=COVER, first_hour=0, name="tcc", **attributes):
    return {
        "t": (
            ["t"],
            first_hour + np.arange(len(values), dtype=float),
            {"units": "hours since 2020-01-01 02:00 +02:00"},
        ),
        "y": (["y"], NORTH, {"units": "degrees_north"}),
        "x": (["x"], EAST, {"units": "degrees_east"}),
        name: (["t", "y", "x"], values, attributes),
    }


@pytest.mark.parametrize("kind", ["NETCDF4", "NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET"])
def test_a_packed_grid_is_read_at_the_nearest_cells(tmp_path, kind):
    gap = np.ma.array(COVER, mask=np.broadcast_to((np.arange(48) == 5)[:, None, None], COVER.shape))
    packing = {"stored": "i2", "scale_factor": 1 / 60000, "add_offset": 0.5, "_FillValue": -32767}
    seen = read_cloud_cover([write(tmp_path / "era5.nc", grid(gap, **packing), kind)], SITES)
    assert (seen.start, seen.step_min) == (np.datetime64("2020-01-01T00:00"), 60)
    assert seen.cover_pct == approx(np.where(np.arange(48) == 5, np.nan, AT_SITES), abs=0.01, nan_ok=True)
    assert seen.warnings == ["Outside the grid, and so left out: Paranal."]


def test_a_mask_goes_by_its_flags_on_a_curved_grid_and_files_are_joined(tmp_path):
    flags = {"flag_values": np.int8([0, 1, 2, 3]), "flag_meanings": "clear_water clear_land cloudy not_processed"}
    north, east = np.meshgrid(NORTH, EAST, indexing="ij")
    files = []
    for hour in (24, 0):
        variables = grid(np.int8(1 + (COVER[hour : hour + 24] > 0.5)), hour, "cma", **flags)
        variables["lat"], variables["lon"] = (
            (["y", "x"], v, variables.pop(k)[2]) for k, v in (("y", north), ("x", east))
        )
        files.append(write(tmp_path / f"{hour}.nc", variables))
    assert read_cloud_cover(files, SITES).cover_pct == approx(100.0 * (AT_SITES > 50))


def test_stations_bring_their_own_names_and_positions(tmp_path):
    variables = {
        "time": (["time"], np.arange(48.0) / 24, {"units": "days since 2020-1-1"}),
        "lat": (["station"], [50.0, 51.0], {"standard_name": "latitude"}),
        "lon": (["station"], [5.0, 6.0], {"standard_name": "longitude"}),
        "id": (["station"], np.array(["Évora", "B"], object), {"cf_role": "timeseries_id", "stored": str}),
        "n": (["station", "time"], AT_SITES, {"standard_name": "cloud_area_fraction", "units": "%"}),
    }
    seen = read_cloud_cover([write(tmp_path / "stations.nc", variables)], SITES)
    assert [(site.name, site.latitude_deg) for site in seen.sites] == [("Évora", 50), ("B", 51)]
    assert (seen.cover_pct, seen.warnings) == (approx(AT_SITES), [])
    facts = describe([DataFile.from_path(tmp_path / "stations.nc")], {})
    assert (facts["sites"], facts["mean_cover_pct"]) == (["Évora", "B"], approx(AT_SITES.mean(axis=1), abs=0.01))


def test_inspect_says_what_a_grid_covers(tmp_path):
    facts = describe([write(tmp_path / f"{hour}.nc", grid(COVER[:24], hour)) for hour in (24, 0)], {})
    assert facts == {
        "kind": "cloud record", "format": "CF netCDF", "rows": 48, "variable": "tcc", "warnings": [],
        "first_time": "2020-01-01T00:00", "last_time": "2020-01-02T23:00",
        "south_deg": 25, "north_deg": 45, "west_deg": 0, "east_deg": 359,
    }  # fmt: skip


def test_a_scenario_reads_the_grid_at_its_own_sites(tmp_path):
    write(tmp_path / "era5.nc", grid())
    site = '[[sites]]\nname = "Helmos"\nlatitude_deg = 37.99\nlongitude_deg = 22.2\n'
    (tmp_path / "own.toml").write_text(f'study = "ground_network"\n{site}[record]\nfile = "era5.nc"\n')
    assert models.run(models.load(tmp_path / "own.toml")).record_availability_pct == approx(
        100 * np.mean(AT_SITES[1] <= 50)
    )
    (tmp_path / "german.toml").write_text('study = "ground_network"\n[record]\nfile = "era5.nc"\n')
    with pytest.raises(InputError, match="latitudes 25° to 45°.*Add stations within it"):
        models.load(tmp_path / "german.toml")


def test_an_upload_is_read_at_the_sites_on_the_page(tmp_path):
    scenario, upload = models.example("ground_network", "worldwide"), CloudCover.upload
    reading = upload.read([write(tmp_path / "era5.nc", grid())], upload.context(dict(scenario)))
    assert "Helmos" in reading.values["sites"] and "Paranal" not in reading.values["sites"]


def test_memory_does_not_grow_with_the_grid(tmp_path):
    file = write(tmp_path / "long.nc", grid(np.zeros((4000, len(NORTH), len(EAST)), np.float32)))
    tracemalloc.start()
    read_cloud_cover([file], SITES)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 0.2 * 4 * 4000 * len(NORTH) * len(EAST)


def test_what_cannot_be_read_is_explained(tmp_path, monkeypatch):
    with pytest.raises(AmbiguousFile, match="Which variable"):
        read_cloud_cover([write(tmp_path / "a.nc", grid(name="field"))], SITES)
    with pytest.raises(InputError, match="b.nc: tcc holds .* no cloud cover from 0 to 1"):
        read_cloud_cover([write(tmp_path / "b.nc", grid(100 * COVER))], SITES)
    for kind in ("NETCDF3_CLASSIC", "NETCDF4"):
        whole = write(tmp_path / "c.nc", grid(), kind)
        with pytest.raises(InputError, match="is damaged"):
            read_cloud_cover([DataFile("cut.nc", whole.content[:3000])], SITES)
    monkeypatch.setitem(sys.modules, "h5py", None)
    with pytest.raises(InputError, match=r"pip install .fadeline\[netcdf\]"):
        read_cloud_cover([whole], SITES)


def test_a_variable_stored_in_another_file_is_not_read(tmp_path):
    import h5py

    (tmp_path / "other.bin").write_bytes(bytes(8))
    with h5py.File(tmp_path / "pointer.nc", "w") as out:
        out.create_dataset("tcc", (2, 2, 2), "u1", external=[(str(tmp_path / "other.bin"), 0, 8)])
    with pytest.raises(InputError, match="no variable"):
        read_cloud_cover([DataFile.from_path(tmp_path / "pointer.nc")], SITES)
