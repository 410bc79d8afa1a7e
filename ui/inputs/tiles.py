"""The elevation tiles that a visitor has loaded. Every page with terrain shares them."""

from collections.abc import Callable, Mapping, Sequence

import streamlit as st

from models.errors import InputError
from models.files.download.terrain import fetch_tiles
from models.files.tabular.source import DataFile, unpacked
from models.files.terrain.elevation import is_tile, read_tiles
from models.files.terrain.terrarium import CREDIT, TileAddress
from models.geo.terrain.tiles import Mosaic
from ui import notices
from ui.inputs.downloads import download_button
from ui.inputs.uploads import asking_upload
from ui.state.visit import this_visit

MOST_CELLS = 56_000_000
"""Four tiles of 1″, which meet at a corner. Beyond it the earliest go."""
_KEY = "tiles"


def loaded_tiles() -> Mosaic | None:
    held = this_visit().history.belongings.get(_KEY)
    return held.value[1] if held else None


def add_tiles(new: Mosaic) -> None:
    """A tile replaces an earlier one of its name."""
    if (cells := sum(tile.heights_m.size for tile in new.tiles)) > MOST_CELLS:
        raise InputError(
            f"These tiles have {cells / 1e6:.0f} million cells, and a page keeps {MOST_CELLS // 10**6} million. "
            "Leave out those that the path does not cross."
        )
    history, names = this_visit().history, {tile.name for tile in new.tiles}
    earlier = history.belongings[_KEY].value[0] if _KEY in history.belongings else ()
    tiles = [*(tile for tile in earlier if tile.name not in names), *new.tiles]
    while sum(tile.heights_m.size for tile in tiles) > MOST_CELLS:
        del tiles[0]
    history.hold(_KEY, (tuple(tiles), Mosaic(tiles)), sum(tile.heights_m.nbytes for tile in tiles))


def tile_upload(
    name: str, loaded: Callable[[], None], *, label: str = "Elevation tiles",
    other: Callable[[Sequence[DataFile]], None] | None = None,
    wanted: Callable[[], Sequence[TileAddress]] | None = None,
) -> None:  # fmt: skip
    """An upload box, and what is loaded. `loaded` is called after new tiles, and `other` with files that are none.

    `wanted` adds a button that downloads the tiles that it names, such as `tiles_for_path` or `tiles_around` give.
    """

    def take(files: Sequence[DataFile], options: Mapping[str, str]) -> None:
        if other and not any(map(is_tile, unpacked(files, options))):
            other(files)
        else:
            add_tiles(read_tiles(files, options))
            loaded()

    asking_upload(label, f"tiles-{name}", take)
    if wanted:
        about = f"Downloads the open tiles of this area. {CREDIT}"
        download_button("Get terrain", f"get-{name}", about, lambda told: take(fetch_tiles(wanted(), told).files, {}))
    if mosaic := loaded_tiles():
        names = [tile.name[:60] for tile in mosaic.tiles]
        listed = ", ".join(names[:4]) + f" and {len(names) - 4} more" * (len(names) > 4)
        notices.facts({"Loaded": listed, "Finest cells": f"{mosaic.tiles[0].cell_m:.3g} m"})
        if any(name.startswith("terrarium") for name in names):
            st.caption(CREDIT)
        st.button("Unload the tiles", key=f"unload-{name}", on_click=this_visit().history.drop, args=(_KEY,))
