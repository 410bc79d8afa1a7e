"""The LMDS studies among hills, upstream, in degrees and from a network. The authority is plane geometry."""

import math
import zipfile

import numpy as np
import pytest
from pytest import approx

from models.errors import InputError
from models.files.sites.sectors import read_sectors
from models.files.sites.subscribers import read_demands
from models.files.tabular.source import DataFile
from models.geo.geodesy import from_local_km, to_local_km
from models.geo.terrain.tiles import WGS_84, Mosaic, Tile
from models.schema.examples import examples_of
from models.schema.unused import unused_inputs
from models.studies import find_study
from models.studies.lmds_codes import CodesAnalysis
from models.studies.lmds_codes.scenario import CodesScenario
from models.studies.lmds_coverage import CoverageAnalysis
from models.studies.lmds_coverage.scenario import CoverageScenario
from models.studies.lmds_interference import InterferenceAnalysis
from models.studies.lmds_interference.scenario import InterferenceScenario
from models.studies.network.scenario import NetworkScenario
from models.studies.scenario_file import load_scenario

NORTH, EAST = 37.98, 23.73
EARTH_M = 4 / 3 * 6_371_000


def ground(ridge_m=0.0, east_km=1.0):
    """A plain at 100 m, with a ridge 200 m wide that runs from south to north."""
    step = 0.0003
    axis = step * np.arange(-500, 501)
    x_km, _ = to_local_km(NORTH + axis[:, None], EAST + axis, NORTH, EAST)
    heights = 100 + ridge_m * (np.abs(x_km - east_km) <= 0.1)
    return Mosaic([Tile("ridge", heights.astype(np.float32), WGS_84, (EAST - 0.15, NORTH - 0.15), (step, step), True)])


FLAT, RIDGE, WALL = ground(), ground(40), ground(200, 3)


def degrees(x_km, y_km=0.0):
    return dict(zip(("latitude_deg", "longitude_deg"), map(float, from_local_km(x_km, y_km, NORTH, EAST)), strict=True))


def cell(tiles, **tables):
    people = [{"name": "Near", "x_km": 0.5, "y_km": 0}, {"name": "Behind", **degrees(2)}]
    given = {"cell": {"radius_km": 2.5}, "target": {"availability_pct": 99.9}, "subscribers": people}
    return CoverageAnalysis(CoverageScenario.build(given | tables).with_tiles(tiles))


def pair(tiles, **changes):
    """Two masts 6 km apart on one channel."""
    sectors = [{"name": name, **degrees(x), "beamwidth_deg": 360} for name, x in (("West", 0), ("East", 6))]
    tables = {"sectors": sectors, "network": {"sector_beam": "ideal", "reach_km": 2.5}}
    return InterferenceAnalysis(InterferenceScenario.build(tables).with_changes(changes).with_tiles(tiles))


def test_the_least_height_behind_a_ridge_is_that_of_similar_triangles():
    result = cell(RIDGE)
    over_the_edge_m = 30 + (40 - 30) * 2000 / 900 + 2000 * 1100 / (2 * EARTH_M)
    assert result.subscribers.table["least_height_m"] == approx([0, over_the_edge_m], abs=1)
    assert result.subscribers.table["in_sight"] == result.subscribers.table["passes"] == [True, False]
    assert "terrain hides Behind" in result.verdict.finding
    typed_back = result.with_changes({"subscribers.2.height_m": result.subscribers.table["least_height_m"][1]})
    assert typed_back.subscribers_in_sight_pct == typed_back.subscribers_passing_pct == 100


def test_a_ridge_above_the_mast_hides_all_of_the_cell_behind_its_crest():
    assert cell(RIDGE).los_coverage_pct == approx(100 * (2.5 + 1.0) / 5, abs=2.1)
    assert (cell(RIDGE).los_source, cell(None).los_source) == ("terrain", "buildings")
    assert cell(RIDGE).roof_coverage_pct == cell(None).los_coverage_pct
    assert cell(RIDGE, transmitter={"height_m": 300}).los_coverage_pct > 95


def test_flat_ground_hides_only_what_lies_beyond_the_radio_horizon():
    assert cell(FLAT).los_coverage_pct == 100
    low = cell(FLAT, cell={"radius_km": 9, "shape": "circle"}, transmitter={"height_m": 1}, receiver={"height_m": 0.25})
    horizon_km = (math.sqrt(2 * EARTH_M) + math.sqrt(2 * EARTH_M * 0.25)) / 1000
    assert low.los_coverage_pct == approx(100 * (horizon_km / 9) ** 2, abs=1)


@pytest.mark.parametrize("direction", ["downstream", "upstream"])
def test_flat_ground_gives_the_maps_of_no_terrain(direction):
    flat, bare = (pair(tiles, **{"link.direction": direction}) for tiles in (FLAT, None))
    assert flat.los_coverage_pct == 100 and bare.los_coverage_pct is None
    np.testing.assert_array_equal(flat.maps.clear_cir_db(), bare.maps.clear_cir_db())
    assert flat.cir_rain_db == bare.cir_rain_db
    rained = [each.coarse().maps.rain_cir_db(each.rains, each.scenario.target.in_rain) for each in (flat, bare)]
    assert np.sqrt(np.mean((rained[0] - rained[1]) ** 2)) < 0.5


@pytest.mark.parametrize("direction", ["downstream", "upstream"])
def test_a_wall_between_the_sites_shields_them_until_a_mast_looks_over_it(direction):
    walled, bare = (pair(tiles, **{"link.direction": direction}) for tiles in (WALL, None))
    assert walled.maps.served.all() and (walled.maps.clear_cir_db() > bare.maps.clear_cir_db()).all()
    assert walled.cir_clear_db is None and bare.cir_clear_db is not None
    tall = "sectors.2.height_m" if direction == "downstream" else "sectors.1.height_m"
    assert walled.with_changes({tall: 1000}).cir_clear_db is not None


def test_a_ridge_never_lowers_the_cir_where_the_wanted_path_is_clear():
    ridged, bare = pair(RIDGE).maps, pair(None).maps
    same = ridged.clear.serving == bare.clear.serving
    assert 0.5 < same.mean() < 1 and (ridged.clear_cir_db()[same] >= bare.clear_cir_db()[same]).all()


def test_a_terminal_between_two_walls_has_no_sector():
    trench = Mosaic([Tile("two", np.maximum(ground(200, 1).tiles[0].heights_m, WALL.tiles[0].heights_m), *(
        getattr(WALL.tiles[0], key) for key in ("epsg", "origin", "step", "geographic")
    ))])  # fmt: skip
    result = pair(trench, **{"terminal.x_km": -1, "terminal.y_km": 0})
    assert not result.served and "over the terrain" in result.verdict.finding and result.los_coverage_pct < 90


@pytest.mark.parametrize("make", [cell, pair])
def test_a_saved_scenario_opens_without_its_tiles_to_the_same_figures(make, tmp_path):
    result = make(RIDGE)
    (path := tmp_path / "saved.toml").write_text(result.scenario.to_toml(), encoding="utf-8")
    again = type(result)(load_scenario(path, {}))
    keys = [key for key, figure in result.figures().items() if not figure.slow]
    assert again.scenario.terrain.tiles is None and again.scenario.hills
    assert again.to_dict(keys) == result.to_dict(keys)


def test_ground_that_is_lacking_is_named():
    saved = CoverageAnalysis(cell(RIDGE).scenario.sampled().with_tiles(None))
    assert any("no height for" in each for each in saved.with_changes({"cell.radius_km": 5}).warnings)
    for moved in (each.with_changes({"site.latitude_deg": 40}) for each in (saved, cell(RIDGE))):
        assert moved.los_source == "buildings" and any("terrain is not used" in each for each in moved.warnings)
    with pytest.raises(InputError, match="square of cells"):
        CoverageScenario.build({"terrain": {"altitude_m": [1, 2, 3]}})


def test_tiles_are_read_from_a_file(tmp_path):
    with zipfile.ZipFile(tmp_path / "tiles.zip", "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr("N37E023.hgt", np.full((1201, 1201), 100, ">i2").tobytes())
    (path := tmp_path / "cell.toml").write_text('format = 1\nstudy = "lmds_coverage"\n[terrain]\nfile = "tiles.zip"\n')
    result = CoverageAnalysis(load_scenario(path, {}))
    assert (result.los_source, result.los_coverage_pct) == ("terrain", 100)


def test_upstream_is_the_mean_over_the_other_sectors_terminals():
    """Against a direct sum over a fine square mesh, with the worst terminal in line behind its own mast."""
    result = pair(None, **{"link.direction": "upstream", "terminal.x_km": -4, "terminal.y_km": 0})
    axis = np.linspace(-2.5, 2.5, 1000)
    users = (axis + 1j * axis[:, None]).ravel()
    users = users[np.abs(users) <= 2.5]
    gain = 10 ** (result.scenario.terminal.pattern.gain_db(np.degrees(np.angle((6 + users) / users))) / 10)
    controlled = np.mean(gain * np.abs(users / (6 + users)) ** 2)
    assert result.cir_clear_db == approx(-10 * np.log10(controlled), abs=0.1)
    assert result.worst_slot_cir_db == approx(20 * np.log10(8.5 / 2.5), abs=0.1)
    alike = result.with_changes({"terminal.power_control": "none", "terminal.x_km": -5})
    assert alike.cir_clear_db == approx(-10 * np.log10(np.mean(gain * np.abs(2 / (6 + users)) ** 2)), abs=0.1)
    assert result.with_changes({"sectors.2.eirp_dbm": 36}).cir_clear_db == approx(result.cir_clear_db)
    assert result.cir_rain_db < result.cir_clear_db


def test_a_sector_list_may_give_some_heights():
    rows = read_sectors([DataFile("s.csv", b"x_km,y_km,azimuth,height_m\n0,0,0,45\n1,0,0,\n")], {}).rows
    assert [row.height_m for row in InterferenceScenario.build({"sectors": rows}).sectors] == [45, 30]


@pytest.mark.parametrize("sectors", [[], [degrees(0), degrees(6)]])
def test_codes_take_subscribers_in_degrees_as_in_kilometres(sectors):
    places = [(0.3, 1.2), (-0.5, 0.4)]
    lines = ["latitude,longitude", *(",".join(map(repr, degrees(*place).values())) for place in places)]
    rows, _ = read_demands([DataFile("users.csv", "\n".join(lines).encode())], {})
    lists = rows, [{"x_km": x, "y_km": y} for x, y in places]
    placed, planar = (CodesAnalysis(CodesScenario.build({"subscribers": each, "sectors": sectors})) for each in lists)
    assert placed.users.places == approx(planar.users.places, abs=1e-3)
    with pytest.raises(InputError, match="km from the mast"):
        _ = placed.with_changes({"subscribers.1.latitude_deg": 10}).users


def test_a_networks_towers_and_customers_carry():
    design = examples_of(NetworkScenario)["small-operator"].scenario
    towers = {site.name: site for site in design.sites if site.access}
    maps, one = (find_study(name).accepts["network"](design) for name in ("lmds_interference", "lmds_coverage"))
    for sector, site in zip(maps.scenario.sectors, towers.values(), strict=True):
        radio = design.radio_named[site.access]
        assert (sector.latitude_deg, sector.height_m) == (site.latitude_deg, site.height_m)
        assert sector.eirp_dbm == approx(radio.power_dbm + radio.gains_dbi[0], abs=0.01)
    mast = next(site for site in towers.values() if site.latitude_deg == one.scenario.site.latitude_deg)
    assert one.scenario.transmitter.height_m == mast.height_m and mast.name in one.notes[0]
    listed = CoverageAnalysis(one.scenario).subscribers
    assert listed.inside.all() and len(listed.names) >= len(design.customers) / len(towers)
    for result in (InterferenceAnalysis(maps.scenario), CoverageAnalysis(one.scenario)):
        assert result.verdict and set(unused_inputs(result.scenario)) <= {"sectors.height_m", "terminal.height_m"}
    with pytest.raises(InputError, match="No site has an access radio"):
        find_study("lmds_coverage").accepts["network"](examples_of(NetworkScenario)["ring-and-spur"].scenario)


def test_a_sector_carries_to_cell_coverage_on_its_own_hill():
    design = pair(WALL, **{"terminal.x_km": 4, "terminal.y_km": 0, "sectors.2.height_m": 45}).scenario
    arrived = find_study("lmds_coverage").accepts["lmds_interference"](design.sampled().with_tiles(None)).scenario
    assert arrived.site.longitude_deg == approx(degrees(6)["longitude_deg"], abs=1e-5)
    assert arrived.transmitter.height_m == 45 and arrived.hills
    assert any("terrain stays" in note for note in find_study("lmds_codes").accepts["lmds_interference"](design).notes)
