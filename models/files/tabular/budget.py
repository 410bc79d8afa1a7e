"""One allowance of memory and time for reading a user's files, whichever readers they pass through.

Memory is reckoned before it is taken, so a refusal is quick and the same on every machine. Time is the reading
thread's own processor time, which a busy server does not use up.
"""

import math
import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar

from ...errors import InputError

LEAST_BYTES, BYTES_A_BYTE, MOST_BYTES = 200_000_000, 1000, 1_500_000_000
LEAST_SECONDS, SECONDS_A_MEGABYTE, MOST_SECONDS = 20.0, 30.0, 600.0
NUMBER_BYTES, TEXT_BYTES, ITEM_BYTES = 32, 100, 400
"""What Python takes for a number in a list, for a short text, and for a line or value with all that is made of it."""

P = ParamSpec("P")
T = TypeVar("T")


class File(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def content(self) -> bytes: ...


F = TypeVar("F", bound=File)


@dataclass
class _Budget:
    name: str
    bytes: int
    seconds: float
    started: float
    spent: int = 0
    refusal: InputError | None = None
    made: dict[Hashable, Any] = field(default_factory=dict)


_CURRENT: ContextVar[_Budget | None] = ContextVar("budget", default=None)


@contextmanager
def for_reading(files: Sequence[File]) -> Iterator[None]:
    """The allowance grows with the files' size as given, packed or not. Within another, it is that one."""
    if _CURRENT.get():
        yield
        return
    size = sum(len(file.content) for file in files)
    budget = _Budget(
        files[0].name if len(files) == 1 else "The upload",
        min(LEAST_BYTES + BYTES_A_BYTE * size, MOST_BYTES),
        min(LEAST_SECONDS + SECONDS_A_MEGABYTE * size / 1e6, MOST_SECONDS),
        time.thread_time(),
    )
    token = _CURRENT.set(budget)
    try:
        yield
    except InputError:
        if not budget.refusal:
            raise
    finally:
        _CURRENT.reset(token)
    if budget.refusal:  # A reader may have taken it for a file of another kind, and gone on.
        raise budget.refusal


def budgeted(read: Callable[Concatenate[Sequence[F], P], T]) -> Callable[Concatenate[Sequence[F], P], T]:
    """A reader that works under the budget of the files that it is given first."""

    @wraps(read)
    def within(files: Sequence[F], /, *arguments: P.args, **named: P.kwargs) -> T:
        with for_reading(files):
            return read(files, *arguments, **named)

    return within


def spend(count: int, what: str, bytes_each: int = ITEM_BYTES) -> None:
    """Call before making so many Python objects."""
    if budget := _CURRENT.get():
        budget.spent += count * bytes_each
        if budget.spent > budget.bytes:
            _refuse(budget, f"has too many {what}: reading {count:,} would pass {budget.bytes // 10**6} MB of memory")
        check_time()


@contextmanager
def briefly() -> Iterator[None]:
    """What is made within is dropped at the end, so its memory may be spent again."""
    budget = _CURRENT.get()
    spent = budget.spent if budget else 0
    try:
        yield
    finally:
        if budget:
            budget.spent = spent


def once(key: Hashable, make: Callable[[], T]) -> T:
    """What several readers need of one file is made, and paid for, once in a reading."""
    made: dict[Hashable, T] = budget.made if (budget := _CURRENT.get()) else {}
    if key not in made:
        made[key] = make()
    return made[key]


def room_for(bytes_each: int) -> float:
    """How many more things of this size may be made."""
    return (budget.bytes - budget.spent) // bytes_each if (budget := _CURRENT.get()) else math.inf


def check_time() -> None:
    if (budget := _CURRENT.get()) and (budget.refusal or time.thread_time() - budget.started > budget.seconds):
        _refuse(budget, f"takes more than {budget.seconds:.0f} s to read")


def paced(items: Iterable[T]) -> Iterator[T]:
    """The same items, with a look at the clock now and then."""
    for number, item in enumerate(items):
        if number % 64 == 0:
            check_time()
        yield item


def lines_of(text: str) -> list[str]:
    spend(sum(map(text.count, "\n\r\v\f\x1c\x1d\x1e\x85\u2028\u2029")), "lines")
    return text.splitlines()


def _refuse(budget: _Budget, cause: str) -> None:
    cure = "Keep only the part that you need."
    budget.refusal = budget.refusal or InputError(f"{budget.name} {cause}, the limit for its size. {cure}")
    raise budget.refusal
