"""One visitor's work on every study, and the steps that led to it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ui.state.snapshot import Snapshot

MOST_STEPS = 200
MOST_BYTES = 200_000_000
"""Beyond either, the oldest steps go. The last one can always be undone."""


@dataclass(frozen=True)
class Step:
    label: str
    """What follows the word Undo, such as "Range" or "upload"."""
    before: Snapshot
    after: Snapshot
    page: str
    """Where it was taken, which for a carry is not the study that it changed."""

    @property
    def study(self) -> str:
        return self.after.scenario.study


class Belonging(NamedTuple):
    value: Any
    size: int
    """In bytes."""


@dataclass
class History:
    now: dict[str, Snapshot] = field(default_factory=dict)
    done: list[Step] = field(default_factory=list)
    undone: list[Step] = field(default_factory=list)
    sizes: dict[int, int] = field(default_factory=dict)
    """The bytes of each large value held, by its identity."""
    belongings: dict[str, Belonging] = field(default_factory=dict)
    """What was loaded for every page, such as elevation tiles. It is kept with the steps, but is no part of them."""

    def hold(self, name: str, value: Any, size: int) -> None:
        self.belongings = {**self.belongings, name: Belonging(value, size)}
        self._measure()

    def drop(self, name: str) -> None:
        self.belongings = {other: held for other, held in self.belongings.items() if other != name}
        self._measure()

    def take(self, step: Step) -> None:
        self.now[step.study], self.done, self.undone = step.after, [*self.done, step][-MOST_STEPS:], []
        while self._measure() > MOST_BYTES and len(self.done) > 1:
            del self.done[0]

    def undo(self) -> str | None:
        """Returns the page that shows what was undone."""
        if not self.done:
            return None
        self.undone.append(step := self.done.pop())
        self.now[step.study] = step.before
        return step.page

    def redo(self) -> str | None:
        if not self.undone:
            return None
        self.done.append(step := self.undone.pop())
        self.now[step.study] = step.after
        return step.study

    def snapshots(self) -> Iterator[Snapshot]:
        """All that is held, the present first."""
        steps = (*self.undone, *reversed(self.done))
        for snapshot in (*self.now.values(), *(end for step in steps for end in (step.after, step.before))):
            yield snapshot
            yield from (pin.snapshot for pin in snapshot.pins)

    def continue_from(self, other: "History") -> None:
        """As a copy, since the other may still be in use in a duplicated browser tab."""
        self.now, self.done, self.undone, self.sizes = dict(other.now), other.done[:], other.undone[:], other.sizes
        self.belongings = other.belongings

    def _measure(self) -> int:
        """The bytes of the steps alone."""
        sizes = {key: size for snapshot in self.snapshots() for key, size in snapshot.sizes.items()}
        self.sizes = sizes | {id(held.value): held.size for held in self.belongings.values()}
        return sum(sizes.values())
