"""Histories kept in memory beyond a reload, each under a secret that only its own browser tab is told."""

import threading
import time
from collections.abc import Callable

from ui.state.history import History

KEPT_HOURS = 12
MOST_VISITS = 500
MOST_BYTES = 300_000_000


class Keeper:
    def __init__(self, clock: Callable[[], float] = time.time) -> None:
        self._clock, self._lock = clock, threading.Lock()
        self._kept: dict[str, tuple[float, History]] = {}
        """With the time of last use, the oldest first."""

    def keep(self, secret: str, history: History) -> None:
        with self._lock:
            self._kept.pop(secret, None)
            if history.now and sum(history.sizes.values()) <= MOST_BYTES:
                self._kept[secret] = (self._clock(), history)
            self._forget()

    def find(self, secret: str) -> History | None:
        with self._lock:
            self._forget()
            return self._kept[secret][1] if secret in self._kept else None

    @property
    def nbytes(self) -> int:
        with self._lock:
            return sum({key: n for _, history in self._kept.values() for key, n in history.sizes.items()}.values())

    def _forget(self) -> None:
        """The newest come first to the memory; a visit whose data no longer fits does not push out smaller ones."""
        held: set[int] = set()
        free, since = MOST_BYTES, self._clock() - KEPT_HOURS * 3600
        for rank, (secret, (used, history)) in enumerate(reversed(list(self._kept.items()))):
            sizes = history.sizes
            needed = sum(size for key, size in sizes.items() if key not in held)
            if used < since or rank >= MOST_VISITS or needed > free:
                del self._kept[secret]
            else:
                held.update(sizes)
                free -= needed
