"""Uploads wait their turn to be read, so that the server's memory does not grow with the number of visitors."""

import ctypes
import gc
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import pyarrow as pa

from ui.server.streamlit_private import drop_ended_visits

HEAVY_BYTES = 1_000_000
MOST_WAITING_BYTES = 600_000_000
TIDY_EVERY_S = 30


class Busy(Exception):
    """Too much is waiting already."""


class UploadQueue:
    """Heavy uploads are read one at a time. Light ones go two at a time, and never wait for a heavy one."""

    def __init__(self) -> None:
        self._heavy, self._light, self._counting = threading.Semaphore(1), threading.Semaphore(2), threading.Lock()
        self.waiting_bytes = 0

    @contextmanager
    def turn(self, size: int) -> Iterator[None]:
        if size < HEAVY_BYTES:
            with self._light:
                yield
            pa.default_memory_pool().release_unused()
            return
        with self._counting:
            if self.waiting_bytes and self.waiting_bytes + size > MOST_WAITING_BYTES:
                raise Busy("The server is reading other large files, so yours was not loaded. Try again in a minute.")
            self.waiting_bytes += size
            _keep_tidying()
        try:
            with self._heavy:
                try:
                    yield
                finally:
                    give_memory_back()
        finally:
            with self._counting:
                self.waiting_bytes -= size


UPLOADS = UploadQueue()


def give_memory_back() -> None:
    """Arrow and the C library both keep what was freed, for their own later use."""
    gc.collect()
    pa.default_memory_pool().release_unused()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


@cache
def _keep_tidying() -> None:
    """A visitor's record is freed minutes after they have left, when nothing else may be running."""

    def tidy() -> None:
        while True:
            time.sleep(TIDY_EVERY_S)
            drop_ended_visits()
            time.sleep(1)
            give_memory_back()

    threading.Thread(target=tidy, name="tidy-memory", daemon=True).start()
