"""Filling a network's lists: from files, from the catalogue, by name and in grids; and a hop's trip to Plan a link."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from models.errors import InputError
from models.files.download.terrain import tiles_around
from models.files.tabular.source import DataFile
from models.geo.place import Place
from models.link.equipment import LaserProduct, RadioProduct
from models.studies.network import NetworkAnalysis
from models.studies.network.exchange import LISTS, brought_back, from_an_example, hop_as_path, lists_in, with_equipment
from models.studies.network.scenario import NetworkScenario
from models.studies.path.scenario import PathScenario
from models.studies.tables.planning.equipment import laser_tables, radio_tables
from models.studies.tables.planning.network import AreaTerrain, LaserRow, RadioRow
from models.wording import counted
from ui import notices
from ui.inputs.controls import control
from ui.inputs.equipment import catalogue, catalogue_upload, product_picker
from ui.inputs.grids import rows_grid
from ui.inputs.place_box import place_box
from ui.inputs.tiles import loaded_tiles, tile_upload
from ui.inputs.uploads import asking_upload
from ui.menu import script
from ui.path_inputs import popovers
from ui.state.rows import with_given_rows
from ui.state.workspace import Workspace, carry_to, workspace_for, workspace_of

_SENT, _HELD = "network-hop-sent", "network-results"
_MOST_HELD = 2
_NO_CUSTOMERS: dict[str, Any] = {"target.customer_availability_pct": None, "target.contention": 1}


def follow_tiles(workspace: Workspace) -> None:
    """The result has the loaded tiles at hand. The last are kept, so that Undo need not solve a large network again."""
    scenario, tiles = workspace.scenario, loaded_tiles()
    held: list[tuple[Any, Any, NetworkAnalysis]] = st.session_state.setdefault(_HELD, [])
    found = next((entry for entry in held if entry[0] is scenario and entry[1] is tiles), None)
    found = found or (scenario, tiles, NetworkAnalysis(scenario.with_tiles(tiles) if tiles else scenario))
    held[:] = [*(entry for entry in held if entry is not found and entry[1] is tiles), found][-_MOST_HELD:]
    workspace.amend(scenario, found[2])


def load_lists(workspace: Workspace, usual: str, files: Sequence[DataFile], options: Mapping[str, str]) -> None:
    """An example's hops and customers leave with its sites. Rows that were typed stay."""
    found, notes = lists_in(workspace.scenario, files, options, usual)
    counts = ", ".join(counted(len(rows), name.removesuffix("s")) for name, rows in found.items())
    gone = [
        name for name in LISTS if "sites" in found and name not in found and from_an_example(workspace.scenario, name)
    ]
    after = workspace.now
    if "customers" in gone:
        after = after.with_scenario(after.scenario.with_changes(_NO_CUSTOMERS))
    for name, rows in {**dict.fromkeys(gone, ()), **found}.items():
        after = with_given_rows(after, name, after.scenario.with_changes({name: rows}))
        notes += after.notes
    said = f"Loaded {counts}." + f" The example's {' and '.join(gone)} were removed." * bool(gone)
    workspace.take("upload", replace(after, notes=(said, *notes), origin="Your own network"))


def list_upload(workspace: Workspace, name: str, place: str) -> None:
    upload = workspace.scenario.sections()[name].table.upload
    asking_upload(upload.label, f"network-{place}-{name}", partial(load_lists, workspace, name))
    st.caption(upload.help)


def _files(workspace: Workspace) -> None:
    for name, tab in zip(LISTS, st.tabs([name.capitalize() for name in LISTS]), strict=True):
        with tab:
            list_upload(workspace, name, "form")
    st.caption("A map file with points and lines gives the sites and the hops at once.")
    empty = dict.fromkeys((*LISTS, "obstacles", "profiles"), ()) | _NO_CUSTOMERS
    st.button(
        "Start with no sites", icon=":material/delete_sweep:", on_click=workspace.change, args=(empty, "clearing")
    )


def terrain(workspace: Workspace, place: str = "form") -> None:
    assert AreaTerrain.upload
    places = [row.place for row in (*workspace.scenario.sites, *workspace.scenario.customers)]
    tile_upload(f"network-{place}", lambda: None, wanted=partial(tiles_around, places) if places else None)
    st.caption(f"{AreaTerrain.upload.help} Save keeps the profiles, so the project opens again without the tiles.")
    for key in ("terrain.k_factor", "terrain.water_altitude_m") * (place == "form"):
        control(workspace, key)


def lead(workspace: Workspace) -> None:
    def add(place: Place, kept: int | None = None) -> None:
        sites = workspace.scenario.sites[:kept]
        names = (place.name if place.name[:1].isalpha() else "", *(f"Site {n}" for n in range(len(sites) + 1, 1000)))
        name = next(name for name in names if name and name not in {site.name for site in sites})
        row = {"name": name, "latitude_deg": place.latitude_deg, "longitude_deg": place.longitude_deg}
        workspace.add_row("sites", [*sites, row | {"uplink": not sites}], f"adding {name}")

    popovers(workspace, {"Load lists": _files, "Terrain": terrain})
    place_box("network-site", None, add, label="Add a site", instead=partial(add, kept=-1))


def _join(workspace: Workspace) -> None:
    s: NetworkScenario = workspace.scenario
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        a, b = (st.selectbox(end, s.site_numbers, index=None, key=f"network-join-{end}") for end in ("From", "To"))
        kinds = dict.fromkeys(s.laser_named, "laser") | dict.fromkeys(s.radio_named, "radio")
        name = st.selectbox("Equipment", [*s.radio_named, *s.laser_named], key="network-join-with")
        row = {"a": a, "b": b} | ({kinds[name]: name} if name else {})
        args = "hops", [*s.hops, row], "adding a hop"
        st.button("Add the hop", disabled=not (a and b), on_click=workspace.add_row, args=args)


def edit(name: str, result: NetworkAnalysis) -> None:
    workspace = workspace_for(result)
    if name == "equipment":
        _edit_equipment(workspace)
        return
    if name == "hops":
        _join(workspace)
    rows_grid(workspace, name, "tab")
    list_upload(workspace, name, "tab")


def _edit_equipment(workspace: Workspace) -> None:
    def add(product: RadioProduct | LaserProduct) -> None:
        s = workspace.scenario
        try:
            if isinstance(product, RadioProduct):
                changes: Any = {"radios": with_equipment(s.radios, RadioRow.of(**radio_tables(product)))[0]}
            else:
                changes = {"lasers": with_equipment(s.lasers, LaserRow(**laser_tables(product)["laser"]))[0]}
            workspace.change(changes, "equipment")
        except InputError as error:
            workspace.messages = [str(error)]

    products, prompt = catalogue(), "Choose from the catalogue"
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        product_picker("Add a radio", "network-radio", products.radios, prompt, add, {prompt: lambda: None})
        product_picker("Add a laser", "network-laser", products.lasers, prompt, add, {prompt: lambda: None})
        with st.popover("Add your own"), st.container(gap="xsmall", width=420):
            catalogue_upload("network")
    for name in ("radios", "lasers"):
        st.caption(
            f"{name.capitalize()}. Hops name them."
            + " For access, A is the tower and B the customer." * (name == "radios")
        )
        rows_grid(workspace, name, "tab")


def open_as_path(link: PathScenario, result: NetworkAnalysis, hop: int | None) -> None:
    """A hop is remembered, so that it can come back. A customer's path is not."""
    st.session_state[_SENT] = None if hop is None else (hop, result.scenario.hops[hop].title, link)
    carry_to(link, ["Change it here, then press Back to the network."] if hop is not None else ())


def _waiting() -> tuple[int, PathScenario] | None:
    """The hop that was sent and the link as it now stands, while one end of that is still the hop's."""
    if not (sent := st.session_state.get(_SENT)):
        return None
    (hop, title, link), hops, now = sent, workspace_of("network").scenario.hops, workspace_of("path").scenario
    same = link.end_a.position == now.end_a.position or link.end_b.position == now.end_b.position
    same = same or (link.end_a.name, link.end_b.name) == (now.end_a.name, now.end_b.name)
    return (hop, now) if same and hop < len(hops) and hops[hop].title == title else None


def _bring_back(hop: int, link: PathScenario) -> None:
    workspace = workspace_of("network")
    follow_tiles(workspace)
    result: Any = workspace.result
    try:
        if hop_as_path(result, hop) is None:
            raise InputError("That hop now has a given outage, so the link cannot replace it.")
        scenario, notes = brought_back(result, hop, link)
    except InputError as error:
        workspace.messages = [f"{error}\nThe network is as it was."]
        return
    st.session_state[_SENT] = None
    workspace.replace(scenario.with_tiles(None), step=scenario.hops[hop].title, notes=notes)


def back_to_network() -> None:
    """On the page of a link."""
    if (waiting := _waiting()) and st.button("Back to the network", type="primary", icon=":material/hub:"):
        _bring_back(*waiting)
        st.switch_page(script("network"))


def changed_elsewhere() -> None:
    """On the network's page, for a visitor who came back by the menu."""
    if (waiting := _waiting()) and waiting[1] != st.session_state[_SENT][2]:
        label = f"Take {notices.literal(st.session_state[_SENT][1])} from Plan a link"
        st.button(label, type="primary", icon=":material/input:", on_click=_bring_back, args=waiting)
