"""The terrain of the LMDS pages: the visit's tiles, and the ground that a scenario takes from them."""

from functools import partial

import streamlit as st

from models.files.download.terrain import tiles_around
from ui import notices
from ui.inputs.controls import control
from ui.inputs.tiles import loaded_tiles, tile_upload
from ui.state.workspace import Workspace


def follow_tiles(workspace: Workspace) -> None:
    """While loaded tiles lie under the masts, the scenario carries their ground. That is no step of its own."""
    tiles = loaded_tiles() if workspace.scenario.extent else None
    if workspace.result.scenario.terrain.tiles is not tiles:
        scenario = workspace.scenario.with_tiles(tiles).sampled()
        workspace.amend(scenario.with_tiles(None), workspace.study.result(scenario))


def terrain(workspace: Workspace) -> None:
    """For the form. The square grid stands nowhere, so it has none."""
    scenario = workspace.scenario
    if (extent := scenario.extent) is None:
        return
    with st.popover(
        "Terrain: in use" if scenario.hills else "Terrain: none", icon=":material/landscape:", width="stretch"
    ):
        masts = [extent.place(mast) for mast in extent.masts]
        tile_upload(scenario.study, lambda: None, wanted=partial(tiles_around, masts, extent.reach_km))
        st.caption(f"{scenario.terrain.upload.help} Save keeps the ground, so the file opens without the tiles.")
        if scenario.terrain.given:
            notices.facts({"Ground from": scenario.terrain.source})
            for key in ("terrain.k_factor", "terrain.water_altitude_m"):
                control(workspace, key)
            if not loaded_tiles():
                st.button("Go back to flat ground", on_click=workspace.change, args=({"terrain": {}}, "flat ground"))
