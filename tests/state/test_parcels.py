"""A page's messages wait for one another, but none is lost, reordered or held for long."""

import asyncio
from functools import partial

from tests.support import run_async
from ui.server import parcels


def delivered(*can_wait, after_s=0):
    async def post_all():
        parcel, arrived = parcels.Parcel(asyncio.get_running_loop()), []
        for number, waits in enumerate(can_wait):
            parcel.post(partial(arrived.append, number), can_wait=waits)
            await asyncio.sleep(0)
        await asyncio.sleep(after_s)
        return arrived

    return run_async(post_all())


def test_elements_wait_for_the_message_that_cannot(monkeypatch):
    monkeypatch.setattr(parcels, "LONGEST_HOLD_S", 1000)
    assert delivered(True, True) == []
    assert delivered(True, True, False, True) == [0, 1, 2]


def test_a_slow_page_still_sends_what_it_has(monkeypatch):
    monkeypatch.setattr(parcels, "LONGEST_HOLD_S", 0.01)
    assert delivered(False, True, True, after_s=0.05) == [0, 1, 2]
