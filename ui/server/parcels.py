"""A quick page goes to the browser in one parcel, not element by element.

Each message wakes the server's thread, which takes Python's lock from the page, and the browser renders the whole page
again after every few. A parcel spares both, and the verdict, figures and charts of a result appear together.
"""

from asyncio import AbstractEventLoop
from collections import deque
from collections.abc import Callable
from contextlib import suppress

LONGEST_HOLD_S = 0.25
"""So that a slow page still shows its first parts, its spinner and its progress."""


class Parcel:
    """What one visitor's page has for the server's thread to do, in order."""

    def __init__(self, loop: AbstractEventLoop) -> None:
        self._loop, self._held = loop, deque[Callable[[], None]]()

    def post(self, message: Callable[[], None], *, can_wait: bool) -> None:
        """From any thread. A message that cannot wait takes along all that came before it."""
        self._held.append(message)
        with suppress(RuntimeError):  # the server has stopped
            if not can_wait:
                self._loop.call_soon_threadsafe(self._deliver)
            elif len(self._held) == 1:
                self._loop.call_soon_threadsafe(self._loop.call_later, LONGEST_HOLD_S, self._deliver)

    def _deliver(self) -> None:
        while self._held:
            self._held.popleft()()
