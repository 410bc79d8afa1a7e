"""A cell, alone or on the square grid, and where a listed mast or subscriber stands."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....errors import InputError
from ....files.sites.listing import POSITION_LIMITS
from ....geo.geodesy import to_local_km
from ....numerics import Array
from ....schema import Table, choice, flag, quantity, text
from ....systems.cells.grid import Spreading


class Cell(Table):
    radius_km: float = quantity(
        3, "Cell radius", span=(0.2, 10), limits=(0.01, 50),
        help="Half the side of a square cell, so its corners are 41 % farther.",
    )  # fmt: skip


class GridCell(Cell):
    """A cell among its mirror images."""

    rings: int = quantity(
        2, "Rings of cells", span=(1, 4), limits=(1, 4), whole=True, help="Two rings make a network of 5 × 5 sites."
    )
    interferers: str = choice(
        "all", "Interferers", {"all": "Every site", "dominant": "Dominant only"},
        help="The published analysis counts only the sites nearest to the terminal's boresight, which flatters a plan.",
    )  # fmt: skip
    load_pct: float = quantity(
        100, "Load", span=(1, 100), limits=(0.01, 100), help="The share of each CDMA sector's codes in use."
    )
    despread_noise: bool = flag(
        False, "Processing gain on noise",
        help="Despreading raises a CDMA user's carrier-to-noise ratio 6 dB above the link budget's. Off is cautious.",
    )  # fmt: skip
    xpd_db: float = quantity(
        16, "Cross-polar discrimination", span=(5, 40), limits=(0, 80),
        help="How much weaker the other polarisation is heard. Rain and wet foliage lower it.",
    )  # fmt: skip

    @property
    def processing_gain_db(self) -> float:
        """Against noise, under CDMA: N users share the sector's power, and each despreads by 4N."""
        return Spreading().gain_db * self.despread_noise


def _coordinate(key: str, label: str, help: str) -> Any:
    """Each pair applies only to the rows that are placed by it."""
    in_km = key.endswith("_km")
    return quantity(
        None, label, span=(-20, 20) if in_km else None, limits=POSITION_LIMITS[key], help=help,
        when=lambda row: row.geographic != in_km,
    )  # fmt: skip


class Located(Table):
    """A row of a list, placed in kilometres or in degrees."""

    name: str = text("", "Name", most=80, help="What to call it.")
    x_km: float | None = _coordinate("x_km", "East", "With North; or give latitude and longitude.")
    y_km: float | None = _coordinate("y_km", "North", "Of the mast for a subscriber, and of any origin for a sector.")
    latitude_deg: float | None = _coordinate("latitude_deg", "Latitude", "North is positive.")
    longitude_deg: float | None = _coordinate("longitude_deg", "Longitude", "East is positive.")

    @property
    def geographic(self) -> bool:
        return self.latitude_deg is not None

    def check(self) -> None:
        given = [value is not None for value in (self.x_km, self.y_km, self.latitude_deg, self.longitude_deg)]
        if given not in ([True, True, False, False], [False, False, True, True]):
            kind = type(self).__name__.lower()
            raise InputError(f"A {kind} needs one position. Give x_km and y_km, or latitude_deg and longitude_deg.")


def places_from(rows: Sequence[Any], latitude_deg: float, longitude_deg: float) -> Array:
    """Rows placed in kilometres or in degrees, as x + iy km from a mast."""
    places = np.array([complex(row.x_km or 0, row.y_km or 0) for row in rows], dtype=complex)
    if degrees := [number for number, row in enumerate(rows) if row.latitude_deg is not None]:
        north, east = np.array([(rows[number].latitude_deg, rows[number].longitude_deg) for number in degrees]).T
        x_km, y_km = to_local_km(north, east, latitude_deg, longitude_deg)
        places[degrees] = x_km + 1j * y_km
    return places
