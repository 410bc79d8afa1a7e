"""A value that a model should reproduce."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Check:
    group: str
    """The table or comparison that it belongs to."""
    what: str
    expected: float
    compute: Callable[[], float]
    source: str
    kind: Literal["published", "measured", "simulated", "regression"] = "published"
    """Simulated is an independent simulation. Regression is a value of our own: it shows only that nothing moved."""
    unit: str = ""
    absolute: float = 0.0
    relative: float = 0.0
    differs: str = ""
    """Why the expected value does not reproduce, where it is known not to."""

    def agrees(self, computed: float) -> bool:
        return bool(abs(computed - self.expected) <= max(self.absolute, self.relative * abs(self.expected)))

    def passes(self, computed: float) -> bool:
        """A known difference passes while it is still a difference: once it agrees, its reason is out of date."""
        return computed == computed and self.agrees(computed) != bool(self.differs)
