"""Slow work that a page starts on request. It is shared by all scenarios that differ only in other inputs."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, Generic, TypeVar

from ...systems.relays.simulation import Progress, quietly

T = TypeVar("T")


class Job(Generic[T]):
    def __init__(self, work: Callable[..., T]) -> None:
        self._work = work
        self._outcome: list[T] = []

    @property
    def done(self) -> bool:
        return bool(self._outcome)

    def run(self, progress: Progress = quietly) -> T:
        """The outcome, computed the first time only."""
        if not self._outcome:
            self._outcome = [self._work(progress=progress)]
        return self._outcome[0]


@lru_cache(maxsize=256)
def job(work: Callable[..., Any], *arguments: Any) -> Job[Any]:
    return Job(partial(work, *arguments))
