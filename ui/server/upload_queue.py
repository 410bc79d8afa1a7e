"""Uploads wait their turn to be read, so that the server's memory does not grow with the number of visitors."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ui.server import memory
from ui.server.waiting_files import HEAVY_BYTES

MOST_WAITING_BYTES = 3_000_000_000
"""They wait on disk, so this bounds the wait: a few minutes."""


class Busy(Exception):
    """Too much is waiting already."""


class UploadQueue:
    """Heavy uploads are read one at a time. Light ones go two at a time, and never wait for a heavy one."""

    def __init__(self) -> None:
        self._heavy, self._light, self._counting = threading.Semaphore(1), threading.Semaphore(2), threading.Lock()
        self.waiting_bytes = 0

    @contextmanager
    def turn(self, size: int) -> Iterator[None]:
        memory.keep_tidying()
        if size < HEAVY_BYTES:
            with self._light:
                yield
            return
        with self._counting:
            if self.waiting_bytes and self.waiting_bytes + size > MOST_WAITING_BYTES:
                raise Busy("The server is reading other large files, so yours was not loaded. Try again in a minute.")
            self.waiting_bytes += size
        try:
            with self._heavy:
                try:
                    yield
                finally:
                    memory.give_back()
        finally:
            with self._counting:
                self.waiting_bytes -= size


UPLOADS = UploadQueue()
