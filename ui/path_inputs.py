"""The controls that lead the page of a path: its two ends, its terrain and its equipment."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from models.errors import InputError
from models.files.download.terrain import tiles_for_path
from models.files.sites.features import Point
from models.files.tabular.source import DataFile
from models.geo.place import Place
from models.link.equipment import LaserProduct, RadioProduct
from models.studies.path import PathAnalysis
from models.studies.path.on_maps import end_at, places_in
from models.studies.path.scenario import ENDS, PathScenario
from models.studies.tables.planning.equipment import lacking, laser_tables, radio_tables
from models.studies.tables.planning.terrain import NO_PROFILE, Terrain
from ui import notices
from ui.inputs.controls import control
from ui.inputs.equipment import NONE, OWN, catalogue, product_picker
from ui.inputs.place_box import place_box
from ui.inputs.tiles import loaded_tiles, tile_upload
from ui.inputs.uploads import asking_upload
from ui.state.workspace import Workspace

_PLACES = "path-places"


def follow_tiles(workspace: Workspace) -> None:
    """While loaded tiles lie under both ends, the scenario carries their profile and the result has them at hand.

    Sampling is no step of its own: it belongs to the change that moved an end.
    """
    scenario: PathScenario = workspace.scenario
    tiles = loaded_tiles()
    if tiles and not all(tiles.covers(end.place) for end in (scenario.end_a, scenario.end_b)):
        tiles = None
    if workspace.result.scenario.terrain.tiles is tiles:
        return
    scenario = scenario.with_tiles(tiles).sampled()
    workspace.amend(scenario.with_tiles(None), PathAnalysis(scenario))


def move_end(workspace: Workspace, name: str, place: Place) -> None:
    changes: dict[str, Any] = {f"{name}.latitude_deg": place.latitude_deg, f"{name}.longitude_deg": place.longitude_deg}
    if place.name[:1].isalpha():
        changes[f"{name}.name"] = place.name
    workspace.change(changes, workspace.scenario.sections()[name].label)


def ends(workspace: Workspace) -> None:
    about = "Coordinates such as 51.5007, -0.1246, a town or an airport code. Then click the plan to refine it."
    for name in ENDS:
        end, label = getattr(workspace.scenario, name), workspace.scenario.sections()[name].label
        place_box(f"path-{name}", end.position, partial(move_end, workspace, name), label=label, help=about)
    popovers(workspace, {"Terrain": _terrain, "Ends from a file": _ends_from_file})


def popovers(workspace: Workspace, fills: Mapping[str, Callable[[Workspace], None]]) -> None:
    """A row of them, by label. Each is filled only while it is open."""
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        for label, fill in fills.items():
            fold = st.popover(label, key=f"{workspace.study.name}-{fill.__name__}", on_change="rerun", width="stretch")
            if fold.open:
                with fold, st.container(gap="xsmall", width=420):
                    fill(workspace)


def terrain_upload(workspace: Workspace, place: str) -> None:
    def sample() -> None:
        scenario: PathScenario = workspace.scenario
        try:
            emptied = scenario.terrain.model_copy(update=NO_PROFILE).with_tiles(loaded_tiles())
            terrain = emptied.sampled(scenario.track).with_tiles(None)
        except InputError as error:
            raise InputError(f"{error} The tiles stay loaded.") from None
        workspace.change({"terrain": terrain}, "terrain")

    assert Terrain.upload
    table = partial(workspace.upload, "terrain", options={})
    tile_upload(
        f"path-{place}",
        sample,
        label=Terrain.upload.label,
        other=table,
        wanted=lambda: tiles_for_path(workspace.scenario.track),
    )
    st.caption(Terrain.upload.help)


def _terrain(workspace: Workspace) -> None:
    terrain_upload(workspace, "form")
    scenario: PathScenario = workspace.scenario
    with suppress(InputError):
        if not scenario.terrain.fits(scenario.track) and scenario.terrain.spans(scenario.track, 0.1):
            keep = {"terrain.ends_deg": ()}, "keeping the profile"
            st.button("Use the old profile for these ends", on_click=workspace.change, args=keep)
    for key in ("terrain.k_factor", "terrain.water_altitude_m", "terrain.reflection_altitude_m"):
        if scenario.applies(key):
            control(workspace, key)


def _ends_from_file(workspace: Workspace) -> None:
    def use(a: Point, b: Point) -> None:
        workspace.change(end_at(a, ENDS[0]) | end_at(b, ENDS[1]), "ends from a file")

    def take(files: Sequence[DataFile], options: Mapping[str, str]) -> None:
        places = st.session_state[_PLACES] = [place for file in files for place in places_in(file, options)]
        if len(places) == 2:
            use(*places)

    asking_upload("KML, KMZ, GPX or GeoJSON", "path-ends", take)
    places: list[Point] = st.session_state.get(_PLACES, [])
    if len(places) in (0, 2):
        st.caption("Two points, or one line, become the ends. From more, you choose.")
        return
    names = [f"{number}. {place.name or 'Unnamed'}" for number, place in enumerate(places, start=1)]
    for name in ENDS:
        label, key = workspace.scenario.sections()[name].label, f"path-place-for-{name}"

        def pick(name: str = name, key: str = key) -> None:
            if (picked := st.session_state[key]) in names:
                workspace.change(end_at(places[names.index(picked)], name), "an end from a file")

        st.selectbox(f"{label} from the file", names, index=None, key=key, on_change=pick)


def equipment(workspace: Workspace) -> None:
    scenario: PathScenario = workspace.scenario

    def fit(product: RadioProduct | LaserProduct) -> None:
        try:
            if isinstance(product, RadioProduct):
                workspace.change(radio_tables(product, workspace.scenario.radio), "Radio")
            else:
                workspace.change(laser_tables(product, workspace.scenario.laser), "Laser")
        except InputError as error:
            workspace.messages = [str(error)]

    def others(name: str) -> dict[str, Any]:
        def own() -> None:
            now, shelf = workspace.scenario, workspace.shelf
            held = getattr(now, name) or shelf.get(name)
            changes = {name: (held.values() if held else {}) | {"name": "", "source": ""}}
            modes = {"modes": now.modes or shelf.get("modes")} if name == "radio" and not now.radio else {}
            workspace.change({**changes, **modes}, name.capitalize())

        off = dict.fromkeys((name, "modes") if name == "radio" else (name,))
        return {NONE: partial(workspace.change, off, name.capitalize()), OWN: own}

    products = catalogue()
    radio, laser = ((table.name or OWN) if table else NONE for table in (scenario.radio, scenario.laser))
    product_picker("Radio", "path-radio", products.radios, radio, fit, others("radio"))
    product_picker("Laser", "path-laser", products.lasers, laser, fit, others("laser"))
    for product in (products.radios.get(radio), products.lasers.get(laser)):
        if product and set(product.missing) - {"gain_dbi"}:
            kind = "Radio" if isinstance(product, RadioProduct) else "Laser"
            notices.notice(f"Its source lacks the {lacking(product)}. Set yours under {kind}, below.", "warning")
