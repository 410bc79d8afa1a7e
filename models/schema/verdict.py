"""A verdict: the answer in a planner's words, and the changes that were tried and found to work."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, Literal, Self

from .scenario import Scenario

Status = Literal["good", "marginal", "bad", "neutral"]
MOST_REMEDIES = 3


@dataclass(frozen=True)
class Remedy:
    """A change that was run, and met the target. `schema.advice` makes them."""

    words: str
    """A clause for the verdict: "shorten the link to 310 m"."""
    label: str
    """For its button: "Range 0.31 km"."""
    scenario: Scenario
    """With the change made. It may belong to another study."""
    changes: Mapping[str, Any] = field(default_factory=dict)
    """By `table.key`; none if the remedy lies in another study."""


@dataclass(frozen=True)
class Verdict:
    status: Status
    finding: str
    advice: str = ""
    remedies: tuple[Remedy, ...] = ()

    @classmethod
    def offering(
        cls, status: Status, finding: str, ways: Iterable[Remedy | None], *, lead: str = "", otherwise: str = ""
    ) -> Self:
        """With the first three ways that work, joined in a sentence that `lead` starts; `otherwise` if none does.

        Give a generator, and the ways after those are never tried.
        """
        remedies = tuple(islice(filter(None, ways), MOST_REMEDIES))
        if not remedies:
            return cls(status, finding, otherwise)
        *first, last = (remedy.words for remedy in remedies)
        sentence = lead + (f"{', '.join(first)}, or {last}" if first else last)
        return cls(status, finding, f"{sentence[0].upper()}{sentence[1:]}.", remedies)
