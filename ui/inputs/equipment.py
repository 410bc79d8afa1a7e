"""Choosing a radio or a laser from the catalogue, which a visitor's own file joins on every page."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import streamlit as st

from models.errors import InputError
from models.files.equipment.catalogue import FOLDER_VARIABLE, Catalogue, installed, read_catalogue
from models.files.tabular.source import DataFile
from models.link.equipment import LaserProduct, RadioProduct
from ui import notices
from ui.inputs.controls import bind
from ui.inputs.uploads import asking_upload
from ui.state.visit import this_visit

P = TypeVar("P", RadioProduct, LaserProduct)

NONE, OWN = "None", "My own figures"
MOST_PRODUCTS = 500
_KEY = "equipment"
_TEMPLATE = (
    "maker,product,frequency_ghz,wavelength_nm,mode,power_dbm,sensitivity_dbm,rate_mbps,dish_m,divergence_mrad,"
    "receive_aperture_m,source,year\n"
    "Example,Radio,23,,QPSK,20,-84,90,0.6,,,Data sheet,2025\n"
    ",,,,256QAM,16,-63,360,,,,,\n"
    "Example,Laser,,1550,,20,-30,1000,,2,0.1,Data sheet,2025\n"
)


def _own() -> Catalogue:
    held = this_visit().history.belongings.get(_KEY)
    return held.value if held else Catalogue({}, {})


def catalogue() -> Catalogue:
    """The visitor's own products come first."""
    return _own() | installed() | _own()


def product_picker(
    label: str, key: str, products: Mapping[str, P], shown: str, chosen: Callable[[P], None],
    others: Mapping[str, Callable[[], None]],
) -> None:  # fmt: skip
    """A list of `catalogue().radios` or `.lasers`, under `others` such as `NONE` and `OWN` with what each does.

    `shown` need not be in the list: a saved scenario may name a product whose file is not loaded.
    """

    def choose(name: str) -> None:
        if name in others:
            others[name]()
        elif name in products:
            chosen(products[name])

    about = "Makers' figures have a source and a year; generic ones only illustrate a class. You can add your own."
    st.selectbox(label, list(dict.fromkeys([*others, *products, shown])), help=about, **bind(key, shown, choose))


def catalogue_upload(name: str) -> None:
    def take(files: Sequence[DataFile], options: Mapping[str, str]) -> None:
        new = read_catalogue(files, options)
        joined = Catalogue(_own().radios, _own().lasers) | new
        if (count := len(joined.radios) + len(joined.lasers)) > MOST_PRODUCTS:
            raise InputError(
                f"That makes {count} products, and a page takes {MOST_PRODUCTS}. Keep those that you sell."
            )
        this_visit().history.hold(_KEY, joined, 5000 * count)

    asking_upload("Your own equipment", f"equipment-{name}", take)
    if names := [*_own().radios, *_own().lasers]:
        notices.facts({"Yours": "; ".join(names[:8]) + f" and {len(names) - 8} more" * (len(names) > 8)})
        st.button("Remove mine", key=f"remove-equipment-{name}", on_click=this_visit().history.drop, args=(_KEY,))
    for warning in dict.fromkeys(catalogue().warnings):
        notices.notice(warning, "warning")
    st.caption(
        "A CSV or a workbook, with a row for each laser and for each mode of a radio. It joins the lists on every "
        f"page. To keep it for good, put it in a folder and name that in `{FOLDER_VARIABLE}`."
    )
    st.download_button("Template", _TEMPLATE, "equipment.csv", "text/csv", on_click="ignore", key=f"template-{name}")
