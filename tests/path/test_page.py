"""What the page of a path keeps for a visit."""

from types import SimpleNamespace

import numpy as np
import pytest

from models.geo.terrain.tiles import WGS_84, Mosaic, Tile
from models.studies import find_study
from ui import path_inputs
from ui.inputs import tiles
from ui.state.history import History
from ui.state.workspace import Workspace


@pytest.fixture
def workspace(monkeypatch):
    visit = SimpleNamespace(history=History())
    monkeypatch.setattr(tiles, "this_visit", lambda: visit)
    return Workspace(find_study("path"), visit.history)


def slope(name, west_deg):
    """Rising by 100 m for each degree east."""
    heights_m = np.tile(100 * (west_deg + np.linspace(0, 1, 11, dtype=np.float32)), (11, 1))
    return Mosaic([Tile(name, heights_m, WGS_84, (west_deg, 41), (0.1, -0.1), True)])


def test_moving_an_end_samples_the_loaded_tiles_in_the_same_step_and_no_step_holds_them(workspace):
    tiles.add_tiles(slope("one", 10))
    ends = {"end_a.latitude_deg": 40.5, "end_a.longitude_deg": 10.2, "end_b.latitude_deg": 40.5}
    for east_deg in (10.4, 10.6):
        workspace.change(ends | {"end_b.longitude_deg": east_deg})
        path_inputs.follow_tiles(workspace)
        assert workspace.scenario.terrain.altitude_m.values[-1] == pytest.approx(100 * east_deg)
        assert workspace.result.plan.mosaic is tiles.loaded_tiles()
    assert len(workspace.history.done) == 2
    assert not any(snapshot.scenario.terrain.tiles for snapshot in workspace.history.snapshots())
    workspace.history.drop("tiles")
    path_inputs.follow_tiles(workspace)
    assert workspace.result.plan.mosaic is None and workspace.result.ground_b_m == pytest.approx(1060)


def test_the_earliest_tiles_go_when_there_are_too_many(workspace, monkeypatch):
    monkeypatch.setattr(tiles, "MOST_CELLS", 2 * 121)
    for west_deg in (10, 11, 12):
        tiles.add_tiles(slope(str(west_deg), west_deg))
    assert {tile.name for tile in tiles.loaded_tiles().tiles} == {"11", "12"}
