"""Real tiles against what GDAL reads from them, made-up ones against their own heights, and the refusals."""

import gzip
import io
import zipfile

import numpy as np
import pytest
from PIL import Image
from pyproj import Transformer
from pytest import approx

from models.errors import AmbiguousFile, InputError
from models.files.tabular.source import DataFile, unpacked
from models.files.terrain import elevation, profile_table
from models.files.terrain.elevation import read_tiles
from models.files.terrain.profile_table import read_profile
from models.files.terrain.terrarium import TileAddress, tiles_along, tiles_over
from models.geo.place import Place
from models.geo.terrain.profile import Profile
from models.geo.terrain.tiles import Bounds
from models.geo.terrain.track import Track
from tests.support import sample

from .support import LOS_ANGELES, geotiff, real_tiles

HEIGHTS = np.arange(100.0, 100 + 40 * 50).reshape(40, 50)
FLAT_HGT = np.full((1201, 1201), 250, ">i2").tobytes()


@pytest.mark.parametrize(
    ("name", "shape", "lowest", "highest", "summit", "voids", "point", "height"),
    [
        ("N44W072.hgt", (1201, 1201), 115, 1908, (44.27, -71.30417), 0, (44.2612, -71.2987), 1433.38),
        ("N00E011.hgt.zip", (1201, 1201), 105, 1023, (0.3975, 11.01833), 0, (0.4321, 11.6543), 377.03),
        (LOS_ANGELES[0], (191, 191), 78.4, 421.5, (33.9725, -117.94722), 0, (33.9912, -117.9953), 241.49),
        (LOS_ANGELES[3], (190, 190), 60.3, 385.9, (34.00083, -118.01278), 0, (34.0112, -118.0153), 274.49),
        (LOS_ANGELES[1], (191, 190), 40.5, 421.8, (33.99167, -118.00306), 0, (33.9912, -118.0153), 295.88),
        (LOS_ANGELES[2], (190, 191), 80.5, 335.6, (34.00306, -117.99944), 0, (34.0112, -117.9983), 164.56),
        ("big_butte.tif", (672, 623), 1512, 2297.9, (43.3963, -113.02189), 0, (43.3912, -113.0187), 2046.84),
        ("some_nodata.tif", (92, 74), 1733.2, 3602.8, (44.01395, -113.58264), 10, (43.98, -113.55), 2682.2),
        ("terrarium_11_385_803.png", (256, 256), 715.2, 2489, (36.17308, -112.15496), 0, (36.15, -112.25), 1695.95),
    ],
)
def test_real_tiles_read_as_in_gdal(name, shape, lowest, highest, summit, voids, point, height):
    mosaic = real_tiles(name)
    (tile,) = mosaic.tiles
    assert tile.position_deg(*np.unravel_index(np.nanargmax(tile.heights_m), shape)) == approx(summit, abs=1e-5)
    assert mosaic.height_m(*point) == approx(height, abs=0.006)
    facts = elevation.describe(unpacked([DataFile.from_path(sample(f"terrain/dem/{name}"))]), {})
    assert [facts[key] for key in ("rows", "columns", "lowest_m", "highest_m", "voids")] == [
        *shape,
        lowest,
        highest,
        voids,
    ]


def test_a_point_where_four_copernicus_tiles_meet_takes_a_cell_of_each():
    assert real_tiles(*LOS_ANGELES).height_m(34.0001, -118.0001) == approx(289.24, abs=0.006)


def test_a_real_tile_with_no_coordinate_system_is_refused():
    with pytest.raises(InputError, match="no_srs.tif has no position"):
        real_tiles("no_srs.tif")


@pytest.mark.parametrize(
    ("kind", "saving"),
    [
        ("f4", {"compression": "lzw", "predictor": True}),
        ("f8", {"compression": "zlib", "tile": (16, 16), "bigtiff": True}),
        ("i2", {"compression": "zstd", "byteorder": ">", "rowsperstrip": 7}),
        ("u2", {"byteorder": ">"}),
        ("f4", {"compression": "lerc"}),
    ],
)
def test_every_encoding_of_a_geotiff_gives_its_heights(kind, saving):
    mosaic = read_tiles([geotiff(HEIGHTS.astype(kind), **saving)])
    assert (mosaic.tiles[0].heights_m == HEIGHTS).all()
    assert mosaic.height_m(45.0975, 7.0035) == approx(HEIGHTS[2, 3])


def test_a_geotiff_is_scaled_and_voided_as_its_tags_say():
    notes = '<GDALMetadata><Item role="scale">0.1</Item><Item role="offset">5</Item></GDALMetadata>'
    file = geotiff(HEIGHTS.astype("i2"), tags=[(42112, "s", 0, notes), (42113, "s", 0, "101")])
    assert read_tiles([file]).tiles[0].heights_m[0, :3] == approx([15, np.nan, 15.2], nan_ok=True)


def test_a_map_in_feet_is_asked_about_unless_it_states_its_heights_unit():
    keys, corner = {1024: 1, 3072: 2229}, (6.5e6, 1.85e6)
    point = Transformer.from_crs(2229, 4326).transform(6.5e6 + 35, 1.85e6 - 25)
    with pytest.raises(AmbiguousFile, match="height_unit"):
        read_tiles([geotiff(HEIGHTS, keys, corner, 10)])
    for stated, options in ({}, {"height_unit": "ft"}), ({4099: 9002}, {}), ({4096: 6360}, {}):
        mosaic = read_tiles([geotiff(HEIGHTS, keys | stated, corner, 10)], options)
        assert mosaic.height_m(*point) == approx(0.3048 * HEIGHTS[2, 3], rel=1e-3)
        assert mosaic.tiles[0].cell_m == approx(3.048, rel=0.01)


def zipped(name, members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for member, inner in members.items():
            archive.writestr(member, inner)
    return DataFile(name, content.getvalue())


def png(name, colour=(129, 44, 128), side=256):
    content = io.BytesIO()
    Image.new("RGB", (side, side), colour).save(content, "PNG")
    return DataFile(name, content.getvalue())


def test_a_tile_is_placed_by_its_name_however_it_is_packed():
    for file in (
        DataFile("S12W077.hgt.gz", gzip.compress(FLAT_HGT)),
        zipped("NASADEM_HGT_s12w077.zip", {"s12w077.hgt": FLAT_HGT, "s12w077.num": b"\0\1" * 99}),
        zipped("S12W077.SRTMGL3.hgt.zip", {"heights.hgt": FLAT_HGT}),
    ):
        assert read_tiles([file]).height_m(np.array([-11.01, -11.99, -12.1]), -76.5) == approx(
            [250, 250, np.nan], nan_ok=True
        )
    assert read_tiles([zipped("tiles.zip", {"11/385/803.png": png("").content})]).height_m(36.15, -112.25) == 300.5


ROTATED = [(34264, "d", 16, (1e-3, 1e-4, 0, 7, 1e-4, -1e-3, 0, 45, 0, 0, 0, 0, 0, 0, 0, 1))]


@pytest.mark.parametrize(
    ("file", "complaint"),
    [
        (DataFile("hill.hgt", FLAT_HGT), "hill.hgt has no position.*N44W072"),
        (DataFile("N44W072.hgt", FLAT_HGT[:-2]), "neither 1201"),
        (DataFile("N44W072.hgt", b"\x80\0" * 1201**2), "only voids"),
        (DataFile("notes.txt", b"a hill"), "holds no elevation tile"),
        (png("803.png"), "803.png has no position"),
        (png("3_385_803.png"), "has no position"),
        (png("11_385_803.png", (1, 140, 30)), "another code"),
        (png("11_385_803.png", side=300), "is a picture"),
        (DataFile("11_385_803.png", png("").content[:200]), "damaged"),
        (geotiff(HEIGHTS, {}), "names no coordinate system"),
        (geotiff(HEIGHTS, {1024: 1, 3072: 32767}), "no known EPSG code"),
        (geotiff(HEIGHTS, placed=False), "no corner"),
        (geotiff(HEIGHTS, placed=False, tags=ROTATED), "rotated"),
        (geotiff(HEIGHTS, corner=(5e5, 4e6), step=30), "rules out"),
        (geotiff(np.zeros((9, 9, 3), np.uint8)), "is a picture"),
        (DataFile("cut.tif", geotiff(HEIGHTS).content[:2000]), "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_tile_is_refused_with_its_cause(file, complaint):
    with pytest.raises(InputError, match=complaint):
        read_tiles([file])


def test_tiles_past_the_limits_are_refused_from_their_headers():
    def undecodable(side):
        blocks = iter([b"not Deflate"] * (-(-side // 1024)) ** 2)
        return geotiff(blocks, shape=(side, side), dtype="f4", tile=(1024, 1024), compression="zlib")

    with pytest.raises(InputError, match="10,812 × 10,812 cells.*25 million"):
        read_tiles([undecodable(10812)])
    with pytest.raises(InputError, match="110 million"):
        read_tiles([undecodable(3601)] * 9)
    with pytest.raises(InputError, match="damaged"):
        read_tiles([undecodable(3601)])


@pytest.mark.parametrize("ends", [((36.15, -112.25), (36.4, -111.7)), ((-16.8, 179.9), (-16.6, -179.8))])
def test_the_tiles_listed_for_a_path_cover_it(ends):
    track = Track.between(*(Place(*end) for end in ends))
    addresses = tiles_along(track)
    assert {address.zoom for address in addresses} == {12} and len(addresses) < 14
    assert Profile.from_tiles(read_tiles([png(address.file_name) for address in addresses]), track).ground_m == approx(
        300.5
    )
    assert 1 <= len(fewer := tiles_along(track, most=4)) <= 4 and fewer[0].zoom < 12


def test_the_tile_for_an_area_is_that_of_the_web_map():
    assert tiles_over(Bounds(36.06, -112.3, 36.15, -112.17), most=1) == [TileAddress(11, 385, 803)]


@pytest.mark.parametrize(
    ("name", "facts"),
    [("cebreros_3995", [151, 4.5, 663.192, 810.352, 15]), ("land_70km", [2002, 69.940429, 690, 848, 0])],
)
def test_the_itus_profiles_are_read(name, facts):
    found = profile_table.describe([DataFile.from_path(sample(f"terrain/profiles/{name}.csv"))], {})
    assert [found[key] for key in ("rows", "length_km", "lowest_m", "highest_m", "most_clutter_m")] == facts


def test_a_profile_is_converted_from_its_own_units_and_asked_about_if_it_has_none():
    table = read_profile(DataFile("p.csv", b"Distance (mi);Elevation [ft];Trees\n0;100;\n1,5;200;50\n"))
    assert [table.distance_km[1], table.ground_m[1], *table.clutter_m] == approx([2.414016, 60.96, 0, 15.24])
    bare = DataFile("p.csv", b"distance,height\n0,5\n900,7\n")
    with pytest.raises(AmbiguousFile, match="distance_unit"):
        read_profile(bare)
    assert read_profile(bare, {"distance_unit": "m", "height_unit": "m"}).distance_km == approx([0, 0.9])


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("distance_km,altitude_m\n0,5\n2,7\n1,6", "line 4.*not beyond"),
        ("distance_km,altitude_m\n0,5\n1,\n2,6", "line 3: altitude_m is missing"),
        ("distance_km,altitude_m\n0,5\n1,-32768\n2,6", "line 3.*outside"),
        ("distance_km,altitude_m\n0,5", "1 points"),
        ("distance_km,slope\n0,5\n1,4", "no altitude_m column"),
        ("distance (furlongs),altitude_m\n0,5\n1,4", "unit that is not known"),
    ],
)
def test_a_bad_profile_is_refused_at_its_line(text, complaint):
    with pytest.raises(InputError, match=complaint):
        read_profile(DataFile("p.csv", text.encode()))
