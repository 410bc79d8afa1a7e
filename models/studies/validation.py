"""Running a study's checks: what was expected, what is computed now, and the error."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from ..schema import Check
from ..wording import significant
from . import find_study

KINDS = {
    "published": "Published values",
    "measured": "Measurements",
    "simulated": "Independent simulations",
    "fitted": "Published values, with inputs fitted to them",
    "regression": "Our own regression values",
}
INDEPENDENT = ("published", "measured", "simulated")
"""The kinds that can show a model to be right."""


@dataclass(frozen=True)
class Outcome:
    check: Check
    computed: float

    @property
    def status(self) -> Literal["agrees", "differs", "fails"]:
        """`differs` is a value known not to reproduce, for the reason that its check gives."""
        if not self.check.passes(self.computed):
            return "fails"
        return "differs" if self.check.differs else "agrees"

    def cells(self) -> dict[str, str]:
        """The comparison as people read it. The error is relative where the tolerance is."""
        check, error = self.check, self.computed - self.check.expected
        unit = f" {check.unit}" if check.unit else ""
        relative = check.expected != 0 and check.relative * abs(check.expected) >= check.absolute
        scale, measure = (100 / abs(check.expected), " %") if relative else (1, unit)
        allowed = 100 * check.relative if relative else check.absolute
        return {
            "Expected": f"{check.expected:.6g}{unit}",
            "Computed": f"{self.computed:.6g}{unit}",
            "Error": f"{'+' * (error > 0)}{significant(scale * error, 2)}{measure}",
            "Allowed": f"±{significant(allowed, 2)}{measure}",
        }

    @property
    def category(self) -> str:
        """The status, or the kind of a passing check that is no independent evidence."""
        return self.status if self.check.kind in INDEPENDENT or self.status == "fails" else self.check.kind


def validate(study: str) -> Iterator[Outcome]:
    for check in find_study(study).checks:
        yield Outcome(check, float(check.compute()))


def grouped(outcomes: Iterable[Outcome]) -> dict[tuple[str, str], list[Outcome]]:
    """By kind and table, with other people's values before our own."""
    groups: dict[tuple[str, str], list[Outcome]] = {}
    for outcome in sorted(outcomes, key=lambda outcome: list(KINDS).index(outcome.check.kind)):
        groups.setdefault((outcome.check.kind, outcome.check.group), []).append(outcome)
    return groups


def notes(outcomes: Iterable[Outcome]) -> list[str]:
    """What to know about a table of checks, each said once."""
    found = []
    for outcome in outcomes:
        check = outcome.check
        if check.fitted:
            found.append(f"What was fitted: {check.fitted}")
        if check.differs:
            found.append(f"Why it differs: {check.differs}")
            if outcome.status == "fails":
                found.append(f"{check.what}: Fadeline's own value should be {check.ours:.4g} {check.unit}".strip())
    return list(dict.fromkeys(found))
