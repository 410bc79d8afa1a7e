import json
from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest
from pytest import approx

import models
from models.files.sites.sectors import read_sectors
from models.geo.plane import square_mesh
from models.link.antennas import TERMINAL_MASKS
from models.studies.lmds_interference import export
from models.systems.cells.channel_plan import Planner, coupling
from models.systems.cells.grid import Grid
from tests.lmds_interference.support import run, text_file

NARROW = TERMINAL_MASKS["narrow"]
TOWN = "irregular-town"
PAIR = [{"name": "West", "x_km": 0, "y_km": 0, "azimuth_deg": 90}, {"x_km": -4, "y_km": 0, "azimuth_deg": 90}]


@pytest.mark.parametrize("plan", ["2f2p", "4f", "1f2p", "1f"])
def test_the_grid_entered_as_a_list_of_ideal_sectors_gives_the_grid_s_map(plan):
    grid = run({"cell.plan": plan, "terminal.x_km": 2.5, "terminal.y_km": 1})
    rows = grid.sector_rows()
    listed = models.run(grid.scenario.with_changes({"sectors": rows, "network.sector_beam": "ideal"}))
    clear = listed.links.clear_sky(grid.sample.area.places)
    assert len(rows) == 100 and {listed.network.names[index] for index in clear.serving} == {"(0, 0) NE"}
    assert -10 * np.log10(clear.interference()) == approx(grid.sample.clear_cir_db(), abs=1e-9)
    assert listed.cir_rain_db == approx(grid.cir_rain_db, abs=0.3)


def test_the_ratio_follows_distance_eirp_and_sector_gain():
    def cir_db(**far):
        return run({"sectors": [PAIR[0], PAIR[1] | far], "terminal.x_km": 1, "terminal.y_km": 0}).cir_clear_db

    in_line_db = 20 * np.log10(5)
    assert cir_db() == approx(in_line_db)
    assert cir_db(eirp_dbm=41) == approx(in_line_db - 4)
    assert cir_db(azimuth_deg=135) == approx(in_line_db + 3)
    assert cir_db(polarisation="horizontal") == approx(in_line_db + 16)
    assert cir_db(channel="B") is None


def test_a_measured_sector_pattern_and_a_line_of_sight_limit_apply():
    pair = {"sectors": [PAIR[0], PAIR[1] | {"azimuth_deg": 0}], "terminal.x_km": 1, "terminal.y_km": 0}
    pattern = {"sector_antenna.angles_deg": [-180, 0, 180], "sector_antenna.gains_db": [-10, 0, -40]}
    assert run(pair | pattern).cir_clear_db == approx(20 * np.log10(5) + 20)
    assert run(pair | {"network.sight_km": 4.9}).cir_clear_db is None
    assert "No sector reaches" in run(pair | {"network.sight_km": 0.5}).verdict.finding


def test_a_sector_on_the_same_mast_fades_with_the_wanted_one():
    result = run({"sectors": [PAIR[0], PAIR[0] | {"azimuth_deg": 180}], "terminal.x_km": 2, "terminal.y_km": 0})
    assert (result.cir_clear_db, result.cir_rain_db) == approx((12, 12), abs=1e-3)


def test_degrees_are_projected_about_their_mean_even_across_the_date_line():
    rows = [{"latitude_deg": -17, "longitude_deg": east} for east in (179.98, -179.98)]
    assert run({"sectors": rows}).network.place == approx([-2.1297, 2.1297], abs=1e-3)  # on WGS 84


def planner_for(network, places):
    return Planner(network, coupling(network, NARROW, places), 16, 2, np.zeros(len(network), dtype=bool))


def test_the_automatic_plan_is_no_worse_than_the_mirrored_one_even_from_identical_cells():
    mirrored = Grid(3, NARROW).network()
    identical = replace(
        mirrored, channel=np.tile(mirrored.channel[:4], 25), vertical=np.tile(mirrored.vertical[:4], 25)
    )
    planner = planner_for(identical, square_mesh(30, 120) - 15 - 15j)
    assert planner.mean_interference_db(mirrored) == approx(-25.3, abs=0.1)
    assert planner.mean_interference_db(identical) == approx(-17.4, abs=0.1)
    assert planner.mean_interference_db(planner.annealed()) < -26.2


def test_the_automatic_plan_is_the_best_of_all_on_two_sites():
    rows = [{"x_km": x, "y_km": y, "azimuth_deg": a + 9 * x} for x, y in ((0, 0), (4, 1)) for a in (0, 120, 240)]
    planner = planner_for(run({"sectors": rows}).network, square_mesh(10, 60) - 3 - 4j)
    every = (np.concatenate(orders) for orders in product(permutations(range(4), 3), repeat=2))
    best_db = min(
        planner.mean_interference_db(replace(planner.network, channel=c // 2, vertical=c % 2 == 1)) for c in every
    )
    assert planner.mean_interference_db(planner.annealed()) == approx(best_db)


def test_the_automatic_plan_beats_random_ones_on_the_irregular_example_and_keeps_its_pins():
    listed, planned = run(example=TOWN), run({"network.assignment": "automatic"}, TOWN)
    planner = planned.plans.planner
    randoms_db = [planner.mean_interference_db(planner.random(seed)) for seed in range(50)]
    assert planner.mean_interference_db(planned.network) < min(randoms_db)
    assert planned.clear_coverage_pct > listed.clear_coverage_pct
    assert planner.pinned.sum() == 2 and planned.sector_rows()[:2] == listed.sector_rows()[:2]
    wider = run({"network.assignment": "automatic", "network.channels": 4}, TOWN)
    assert {row["channel"] for row in wider.sector_rows()} == set("1234")
    assert wider.clear_coverage_pct > planned.clear_coverage_pct


def test_exports_hold_each_sector_with_its_results_and_load_again():
    result = run({"sectors.1.name": "=cmd()"}, TOWN)
    text, features = export.sectors_csv(result), json.loads(export.sectors_geojson(result))["features"]
    assert text.splitlines()[1].startswith("'=cmd(),45.46,9.19,")
    again = run({"sectors": read_sectors(text_file(text), {}).rows}, TOWN)
    assert again.scenario.sectors[1:] == result.scenario.sectors[1:]
    assert features[0]["geometry"]["coordinates"] == approx([9.19, 45.46], abs=1e-6)
    areas, shares = np.array([[f["properties"][key] for f in features] for key in ("area_km2", "clear_coverage_pct")])
    assert areas @ shares / areas.sum() == approx(result.clear_coverage_pct, abs=0.05)
    pixels = export.map_csv(result, "cir_db", result.maps.clear_cir_db()).splitlines()
    assert pixels[0] == "x_km,y_km,latitude_deg,longitude_deg,sector,cir_db" and len(pixels) > 20_000


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([{"x_km": 1}], r"sectors\.1.*one position"),
        ([PAIR[0], {"latitude_deg": 45, "longitude_deg": 9}], r"sectors\.2 is placed differently"),
        ([{"latitude_deg": a, "longitude_deg": b} for a, b in ((45, 9), (9, 45), (45, 9.1))], r"sectors\.2 .* swapped"),
    ],
)
def test_misplaced_sectors_are_named(rows, words):
    with pytest.raises(models.InputError, match=words):
        run({"sectors": rows})
