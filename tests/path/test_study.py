"""The path study: its hop, the profile that a scenario carries, equipment, relays, maps and carries."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import models
from cli import main
from models.explore.sweep import Sweep
from models.files.equipment import catalogue
from models.files.tabular.source import DataFile
from models.files.terrain import sample_grid
from models.geo.terrain.tiles import WGS_84, Mosaic, Tile
from models.studies import find_study
from models.studies.path import on_maps, tables
from models.studies.path.ranking import ranked
from models.studies.path.scenario import PathScenario
from models.studies.scenario_file import open_scenario
from models.studies.tables.planning.equipment import radio_tables
from tests.support import sample

HILL, ROOFS, SEA = (models.example("path", name) for name in ("over-a-hill", "rooftop-pair", "sea-crossing"))


def ends(a, b, **tables):
    places = (dict(zip(("latitude_deg", "longitude_deg", "height_m"), end, strict=False)) for end in (a, b))
    return PathScenario.build(dict(zip(("end_a", "end_b"), places, strict=True)) | tables)


def in_the_form(scenario, changes):
    return scenario.with_changes({**changes, **scenario.consequences(changes)})


def test_the_sample_grid_lies_where_geonames_has_its_town():
    assert sample_grid.mosaic().height_m(36.3829, -84.1199) == approx(325, abs=3)  # LaFollette


def test_an_examples_profile_is_the_sample_grids():
    afresh = models.run(HILL.with_changes({"terrain": {"source": sample_grid.NAME}}))
    assert afresh.line.profile.ground_m == approx(HILL.terrain.altitude_m.values, abs=0.051)


def test_a_profile_is_not_used_for_other_ends():
    moved = models.run(ROOFS.with_changes({"end_b.latitude_deg": 45.75701}))
    assert moved.ground is None and moved.ground_a_m == 0 and moved.verdict.status != "good"
    assert "moved off the profile" in moved.warnings[0]


def test_typed_lists_are_tied_to_their_ends_before_the_form_moves_one():
    loose = SEA.with_changes({"terrain.ends_deg": (), "end_b.altitude_m": 17})
    moved = in_the_form(loose, {"end_b.latitude_deg": 37.402})
    assert models.run(moved).ground is None and (moved.end_b.altitude_m, moved.end_b.name) == (None, "")
    assert models.run(in_the_form(moved, {"end_b.latitude_deg": SEA.end_b.latitude_deg})).ground


def test_an_examples_obstacles_stay_behind_and_the_users_own_follow():
    assert not in_the_form(ROOFS, {"end_a.latitude_deg": 45.77}).obstacles
    assert in_the_form(ROOFS.with_changes({"obstacles.1.height_m": 5}), {"end_a.latitude_deg": 45.77}).obstacles


def tile_scenario(tmp_path):
    path = tmp_path / "link.toml"
    bare = ends((44.4515, -71.5708, 30), (44.294, -71.78, 40)).to_toml()
    path.write_text(bare.replace("[terrain]", f"[terrain]\nfile = '{sample('terrain/dem/N44W072.hgt')}'"), "utf-8")
    return path


def test_a_saved_scenario_carries_the_profile_and_not_the_tile(tmp_path):
    scenario = models.load(tile_scenario(tmp_path))
    saved = scenario.to_toml()
    assert len(saved) < 30_000
    reopened = models.run(open_scenario(DataFile("saved.toml", saved.encode())))
    assert reopened.to_dict() == models.run(scenario).to_dict()
    assert reopened.worst_clearance_m == approx(31.8, abs=1.5)


def test_a_batch_samples_each_rows_profile_in_other_processes_too(tmp_path, capsys):
    rows = {"end_b.latitude_deg": [44.294, 44.27, 45.5], "end_b.longitude_deg": [-71.78, -71.30417, -71.5]}
    pd.DataFrame(rows).to_csv(tmp_path / "links.csv", index=False)
    main(["batch", str(tile_scenario(tmp_path)), str(tmp_path / "links.csv"), "--workers", "2"])
    (tmp_path / "out.csv").write_text(capsys.readouterr().out, "utf-8")
    table = pd.read_csv(tmp_path / "out.csv")
    assert table.ground_b_m[:2].tolist() == approx([407, 1908], abs=1)  # the second is Mount Washington
    assert "off the elevation tiles" in table.error[2]


def test_tiles_that_hold_the_sea_floor_are_flooded():
    heights_m = np.tile(np.array([30, 20, -200, -300, -200, 10, 20], np.float32), (3, 1))
    tiles = Mosaic([Tile("strait", heights_m, WGS_84, (10, 40.02), (0.02, -0.02), True)])
    strait = ends((40, 10), (40, 10.12), radio={}).with_tiles(tiles)
    result = models.run(strait)
    assert result.line.profile.ground_m.min() == 0 and result.hop.reflection.on_water
    assert models.run(strait.with_changes({"terrain.water_altitude_m": -400})).line.profile.ground_m.min() < -290


def test_a_laser_and_a_radio_across_the_seams_of_four_tiles(tmp_path):
    """The expected values were computed independently of this code."""
    files = [str(sample(f"terrain/dem/los_angeles_tile_{number}.tif")) for number in range(4)]
    (tmp_path / "link.toml").write_text(f'study = "path"\n[terrain]\nfile = {json.dumps(files)}')
    given = {
        "end_a": {"latitude_deg": 33.9988, "longitude_deg": -118.002, "altitude_m": 326},
        "end_b": {"latitude_deg": 34.0037, "longitude_deg": -117.9846, "height_m": 25},
        "radio": {"frequency_ghz": 80, "power_dbm": 10, "gain_a_dbi": 44, "gain_b_dbi": 44, "sensitivity_dbm": -60},
        "radio.rate_gbps": 2,
        "laser": {"power_dbm": 24, "divergence_mrad": 0.5, "transmit_aperture_m": 0.05, "receive_aperture_m": 0.15},
        "laser.sensitivity_dbm": -33,
        "turbulence.cn2": 5e-15,
        "rain": {"source": "given", "median_mm_h": 0.012, "sigma": 2.05, "probability_pct": 3, "rate_001_mm_h": 24.5},
        "fog": {"probability_pct": 1.5, "median_visibility_km": 0.6},
    }
    result = models.run(models.load(tmp_path / "link.toml").with_changes(given))
    assert result.laser_availability_pct == approx(99.13845, abs=0.02)
    assert result.radio_availability_pct == approx(99.990154, abs=2e-4)
    assert result.availability_pct == approx(99.9987824, abs=3e-5)
    assert result.mean_throughput_gbps == approx(9.93105, rel=5e-4)


@pytest.mark.parametrize("power_dbm", [-20, 0, 20, 40])
def test_a_pair_is_never_worse_than_either_branch_and_a_faster_rate_never_better(power_dbm):
    hop = models.run(ROOFS.with_changes({"laser.power_dbm": power_dbm})).hop
    outages = [hop.outage(rate).total_pct for rate in hop.rates_gbps]
    assert outages == sorted(outages) and hop.outage(10.1).total_pct == 100
    for rate, both in zip(hop.rates_gbps, outages, strict=True):
        assert both <= min(hop.laser_outage(rate).total_pct, hop.radio_outage(rate).total_pct)


def test_wet_antennas_cost_their_loss_but_only_while_it_rains():
    wet, dry = (models.run(SEA.with_changes({"rain.wet_antenna_db": db})).hop.radio for db in (3, 0))
    assert wet.rain_pct(15) == approx(dry.rain_pct(12))
    assert wet.rain_pct(2.9) == approx(wet.climate.rain_pct) and wet.climate.rain_pct < 10


def test_the_least_masts_clear_as_shown_and_a_little_less_does_not():
    result = models.run(HILL)
    for end in "ab":
        shown_m = float(result.to_text(f"least_height_{end}_m").removesuffix(" m"))
        clear = [result.with_changes({f"end_{end}.height_m": m}).radio_clear for m in (shown_m, shown_m - 0.1)]
        assert clear == [True, False]


def test_a_named_product_is_never_advised_more_power_and_an_edit_is_owned_up_to():
    weak = HILL.with_changes({"end_a.height_m": 50, "radio.dish_a_m": 0.2, "radio.dish_b_m": 0.2})
    remedies = models.run(weak).verdict.remedies
    assert remedies and not any("radio.power_dbm" in remedy.changes for remedy in remedies)
    assert in_the_form(HILL, {"radio.power_dbm": 30}).radio.source.startswith("Edited")
    assert in_the_form(HILL, {"radio.dish_a_m": 1.2}).radio.source == HILL.radio.source


def test_every_product_keeps_its_data_sheets_modes():
    for product in catalogue.bundled().radios.values():
        result = models.run(ROOFS.with_changes(radio_tables(product)))
        assert result.hop.radios.modes.rates == approx(product.modes.rates)
        assert result.hop.radios.modes.thresholds_db == approx(product.modes.thresholds_db)
        assert ("Not from that source" in result.scenario.radio.source) == bool(product.missing)


def test_the_ranking_leads_with_what_works_when_it_is_used():
    found = ranked(models.run(HILL), catalogue.bundled())
    meets = [models.run(HILL.with_changes(candidate.changes)).meets_target for candidate in found]
    assert meets[0] and not meets[-1] and meets == sorted(meets, reverse=True)
    assert found[0].sourced and found[0].raises_masts
    assert [tables.ranking_row(candidate)["Meets it"] == "yes" for candidate in found] == meets


def test_a_folder_of_equipment_joins_the_catalogue(tmp_path, monkeypatch):
    (tmp_path / "mine.csv").write_text("product,frequency_ghz,power_dbm,sensitivity_dbm,rate_mbps\nMine,23,20,-80,90\n")
    (tmp_path / "slip.csv").write_text("product,power_dbm\nNeither,20\n")
    monkeypatch.setenv(catalogue.FOLDER_VARIABLE, str(tmp_path))
    found = catalogue.installed.__wrapped__()
    assert "Mine, 23 GHz" in found.radios and "slip.csv is left out" in found.warnings[0]


def test_both_hops_through_the_best_relay_are_clear():
    blocked = models.run(models.example("path", "behind-a-mountain"))
    first, second = blocked.plan.hops_through(blocked.plan.best_relay(20), 20)
    assert not blocked.line_of_sight and first.end_b.position == second.end_a.position
    assert all(models.run(hop).ground and models.run(hop).radio_clear for hop in (first, second))


@pytest.mark.parametrize("write", [on_maps.as_kml, on_maps.as_geojson])
def test_an_exported_path_opens_again(write):
    sent = ROOFS.with_changes({"end_a.name": 'Πύργος <b>&"', "end_b.altitude_m": 177.5, "end_b.height_m": 0})
    a, b = on_maps.places_in(DataFile("link", write(models.run(sent)).encode()))
    opened = in_the_form(SEA, on_maps.end_at(a, "end_a") | on_maps.end_at(b, "end_b"))
    assert (opened.end_a, opened.end_b) == (sent.end_a, sent.end_b)


def test_a_line_from_google_earth_gives_the_ends_and_leaves_the_masts():
    a, b = on_maps.places_in(DataFile.from_path(sample("terrain/sites/mount_washington.kml")))
    result = models.run(in_the_form(HILL, on_maps.end_at(a, "end_a") | on_maps.end_at(b, "end_b")))
    assert (result.distance_km, result.azimuth_a_deg) == approx((3.10884, 163.433), abs=1e-3)
    assert result.scenario.end_a.height_m == 20


@pytest.mark.parametrize("weather", [{}, {"station": {}}, {"fog.source": "given", "rain.source": "given"}])
def test_a_carried_branch_keeps_its_outage(weather):
    design = ROOFS.with_changes(weather)
    here = models.run(design)
    laser, both, rain = (models.run(find_study(to).accepts["path"](design).scenario) for to in STUDIES)
    assert 100 - laser.availability_pct == approx(100 - here.laser_availability_pct, rel=0.01)
    assert 100 * both.optical_outage_probability == approx(100 - here.laser_availability_pct, rel=1e-4)
    assert rain.itu_required_margin_db == approx(here.required_radio_margin_db, abs=0.02)


STUDIES = ("terrestrial", "hybrid", "rain")


@pytest.mark.parametrize(
    ("name", "kind"), [("dem/N00E011.hgt.zip", "elevation tiles"), ("profiles/land_70km.csv", "path profile")]
)
def test_inspect_knows_terrain(name, kind, capsys):
    assert main(["inspect", str(sample(f"terrain/{name}")), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["kind"] == kind


def test_a_sweep_leaves_out_an_end_that_moves_off_the_profile_and_never_levels_the_ground():
    scenario = models.example("path")
    here = scenario.end_b.longitude_deg
    (_, kept), (_, moved) = Sweep(scenario, {"end_b.longitude_deg": [here, here + 0.4]}, ["ground_b_m"]).rows()
    assert kept.values == (models.run(scenario).ground_b_m,)
    assert moved.values == (None,) and "Load elevation tiles" in moved.error
    level = scenario.with_changes({"end_b.longitude_deg": here + 0.4})
    assert not any(outcome.error for _, outcome in Sweep(level, {"end_b.height_m": [5, 9]}, ["ground_b_m"]).rows())
