"""A link's own fades, to set beside a model's."""

from ...errors import InputError
from ...schema import Table, numbers
from .columns import check_percentiles


class MeasuredFades(Table):
    exceedance_pct: tuple[float, ...] = numbers(
        (1, 0.1, 0.01), "Time exceeded", limits=(1e-6, 50), length=(2, 100), column=True,
        help="Shares of the year. The default table is only an illustration.",
    )  # fmt: skip
    attenuation_db: tuple[float, ...] = numbers(
        (1, 4, 11), "Fade", limits=(0.001, 500), length=(2, 100), column=True, help="The fade exceeded so often."
    )

    def check(self) -> None:
        check_percentiles(self.exceedance_pct, "attenuation_db", self.attenuation_db, "fade")
        if max(self.attenuation_db) < 1.01 * min(self.attenuation_db):
            raise InputError("attenuation_db must rise as exceedance_pct falls. Add a rarer percentile.")
