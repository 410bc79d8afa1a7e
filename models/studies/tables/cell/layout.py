"""A cell, alone or on the square grid."""

from ....schema import Table, choice, flag, quantity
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

    @property
    def processing_gain_db(self) -> float:
        """Against noise, under CDMA: N users share the sector's power, and each despreads by 4N."""
        return Spreading().gain_db * self.despread_noise
