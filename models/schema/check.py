"""A value that a model should reproduce."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

DRIFT = 1e-3
"""How far, as a share, a value of our own may move. It is written down to four figures."""


@dataclass(frozen=True)
class Check:
    group: str
    """The table or comparison that it belongs to."""
    what: str
    expected: float
    compute: Callable[[], float]
    source: str
    kind: Literal["published", "measured", "simulated", "fitted", "regression"] = "published"
    """Simulated is an independent simulation. Fitted is a published value whose unstated inputs were tuned to give it.
    Regression is a value of our own: it shows only that nothing moved."""
    unit: str = ""
    absolute: float = 0.0
    relative: float = 0.0
    differs: str = ""
    """Why the expected value does not reproduce, where it is known not to."""
    ours: float = math.nan
    """Where it differs, what we get in its place. Any other answer fails."""
    fitted: str = ""
    """For a fitted value, which inputs were tuned."""

    def agrees(self, computed: float) -> bool:
        return bool(abs(computed - self.expected) <= max(self.absolute, self.relative * abs(self.expected)))

    def passes(self, computed: float) -> bool:
        """A known difference passes only at our own value, and fails once it agrees: its reason is then out of date."""
        if not self.differs:
            return self.agrees(computed)
        return math.isclose(computed, self.ours, rel_tol=DRIFT) and not self.agrees(computed)
