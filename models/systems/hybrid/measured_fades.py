"""The two branches' fades in measured weather whose steps are spread, or which is joined to a rain climate."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ...climate.records.visibility_steps import VisibilityClasses
from ...numerics import Array, lazy
from ...stats.exceedance import Exceedance
from ..joint_fades import ALWAYS_OUT, Branch, BranchFade, Fades
from ..spread_loss import SpreadLoss


@dataclass(frozen=True, eq=False)
class SpreadFades(Fades):
    """Both losses rise as the visibility falls through a class, so there the sturdier branch decides."""

    classes: VisibilityClasses
    losses_db: Mapping[Branch, Mapping[str, Array]]
    """By cause, at the classes' nodes."""

    @lazy
    def _total(self) -> dict[Branch, SpreadLoss]:
        return {b: SpreadLoss(self.classes, np.asarray(sum(causes.values()))) for b, causes in self.losses_db.items()}

    def fraction_out(self, optical_db: float, radio_db: float) -> Array:
        """Of each condition's hours, with both branches out."""
        return self.of("radio", optical_db).fraction_over(radio_db)

    def both_out(self, optical_db: ArrayLike, radio_db: ArrayLike) -> Array:
        fixed, swept = np.broadcast_arrays(np.asarray(optical_db, float), np.asarray(radio_db, float))
        branch: Branch = "radio"
        if len(np.unique(swept)) < len(np.unique(fixed)):
            fixed, swept, branch = swept, fixed, "optical"
        found = np.empty(fixed.shape)
        for other_db in np.unique(fixed):
            found[fixed == other_db] = self.of(branch, other_db).exceedance(swept[fixed == other_db])
        return np.where(found > 1 - 1e-10, 1.0, found)

    def of(self, branch: Branch, other_db: float = ALWAYS_OUT) -> SpreadLoss:
        other = self._total["radio" if branch == "optical" else "optical"]
        return replace(self._total[branch], counted=other.fraction_over(other_db))

    def by_cause(self, branch: Branch) -> Mapping[str, Exceedance]:
        return {cause: SpreadLoss(self.classes, loss) for cause, loss in self.losses_db[branch].items()}


@dataclass(frozen=True, eq=False)
class JoinedFades(Fades):
    """Measured fog and the rain of a climate. They never coincide, so their outages add."""

    measured: Fades
    rain: Fades

    def both_out(self, optical_db: ArrayLike, radio_db: ArrayLike) -> Array:
        total = self.measured.both_out(optical_db, radio_db) + self.rain.both_out(optical_db, radio_db)
        return np.asarray(np.minimum(total, 1))

    def of(self, branch: Branch, other_db: float = ALWAYS_OUT) -> Exceedance:
        return BranchFade(self, branch, other_db)

    def by_cause(self, branch: Branch) -> Mapping[str, Exceedance]:
        return {**self.measured.by_cause(branch), "rain": self.rain.by_cause(branch)["rain"]}
