"""Heavy uploads are read one at a time, and only so much may wait."""

import threading
from contextlib import suppress

import pytest

from tests.explore.test_jobs import wait_until
from ui.server.upload_queue import MOST_WAITING_BYTES, Busy, UploadQueue

HALF = MOST_WAITING_BYTES // 2


def test_a_heavy_upload_waits_a_light_one_passes_and_one_too_many_is_refused():
    queue, order = UploadQueue(), []

    def upload(name, size):
        with queue.turn(size):
            order.append(name)

    second = threading.Thread(target=upload, args=("second", HALF))
    with suppress(ZeroDivisionError), queue.turn(HALF):
        second.start()
        wait_until(lambda: queue.waiting_bytes == 2 * HALF)
        upload("light", 1000)
        with pytest.raises(Busy):
            upload("refused", HALF)
        order.append("first")
        raise ZeroDivisionError
    second.join()
    upload("alone", 3 * HALF)
    assert (order, queue.waiting_bytes) == (["light", "first", "second", "alone"], 0)
