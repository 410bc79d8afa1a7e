"""How often the visibility is how low, typed in as a table."""

import numpy as np

from ....climate.visibility import VisibilityTable
from ....schema import Table, numbers
from ..columns import check_rising


class Visibility(Table):
    visibility_km: tuple[float, ...] = numbers(
        (0.05, 0.2, 0.5, 1, 2, 4, 10), "Visibility", limits=(0.001, 1000), length=(2, 200), column=True,
        help="Rising. The default table is only an illustration.",
    )  # fmt: skip
    below_pct: tuple[float, ...] = numbers(
        (0.02, 0.15, 0.5, 1, 2.5, 7, 25), "Time below", limits=(1e-9, 100), length=(2, 200), column=True,
        help="The share of the year with a lower visibility.",
    )  # fmt: skip

    @property
    def distribution(self) -> VisibilityTable:
        return VisibilityTable(np.array(self.visibility_km), np.array(self.below_pct) / 100)

    def check(self) -> None:
        check_rising("Give one percentage for each visibility.", **self.values())
