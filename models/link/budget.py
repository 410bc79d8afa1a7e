"""The itemised power budget of any link, optical or radio."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

from ..numerics import Values


@dataclass(frozen=True)
class Budget:
    """What is sent, each gain on the way in order, and what the receiver needs."""

    power_dbm: float
    gains_db: Mapping[str, float]
    """By name; a loss is negative."""
    sensitivity_dbm: float

    @property
    def received_dbm(self) -> float:
        return self.power_dbm + sum(self.gains_db.values())

    @property
    def margin_db(self) -> float:
        return self.received_dbm - self.sensitivity_dbm

    def less(self, losses_db: Mapping[str, Values]) -> Self:
        """The same budget followed by more losses. Those of 0 dB get no line."""
        return replace(self, gains_db={**self.gains_db, **{name: -float(db) for name, db in losses_db.items() if db}})
