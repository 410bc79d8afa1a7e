"""Heavy uploads are read one at a time, they wait outside memory, and only so much may wait."""

import asyncio
import errno
import gc
import threading
import weakref
from contextlib import suppress
from types import SimpleNamespace

import pytest
from starlette.applications import Starlette
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.web.server.starlette import starlette_routes

from models.files.weather.stations import station_index
from models.numerics import unit_rule
from tests.explore.test_jobs import wait_until
from tests.state.support import files, weather, workspace
from tests.support import run_async
from ui.server import memory, streamlit_private, waiting_files
from ui.server.upload_queue import MOST_WAITING_BYTES, Busy, UploadQueue
from ui.server.waiting_files import HEAVY_BYTES, UploadsToDisk, WaitingFile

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


@pytest.fixture
def store(monkeypatch):
    """Streamlit's own, behind its own route."""
    store = MemoryUploadedFileManager("/upload")
    server = SimpleNamespace(uploaded_file_mgr=store, is_active_session=bool, session_id="visit")
    monkeypatch.setattr(streamlit_private.runtime, "get_instance", lambda: server)
    monkeypatch.setattr(streamlit_private, "get_script_run_ctx", lambda: server)
    monkeypatch.setattr(starlette_routes, "is_xsrf_enabled", lambda: False)
    store.app = UploadsToDisk(Starlette(routes=starlette_routes.create_upload_routes(server, store, "base")))
    return store


def held_bytes(store):
    return sum(len(file.data) for file in store.file_storage["visit"].values())


async def put(store, name, content):
    """The status, and the bytes of uploads in memory when the browser hears it."""
    head = f'--cut\r\nContent-Disposition: form-data; name="file"; filename="{name}.csv"\r\n\r\n'.encode()
    chunks, heard = [head, content, b"\r\n--cut--\r\n"], []

    async def receive():
        await asyncio.sleep(0)
        return {"type": "http.request", "body": chunks.pop(0), "more_body": bool(chunks)}

    async def send(message):
        heard.append((message.get("status"), held_bytes(store)))

    headers = [(b"content-type", b"multipart/form-data; boundary=cut")]
    path = f"/base/_stcore/upload_file/visit/{name}"
    await store.app({"type": "http", "method": "PUT", "path": path, "headers": headers}, receive, send)
    return heard[0]


def test_large_uploads_wait_outside_memory_and_come_back_whole(store):
    contents = {name: name.encode() * HEAVY_BYTES for name in "abc"}

    async def arrive():
        heard = await asyncio.gather(*(put(store, *upload) for upload in contents.items()))
        return [*heard, await put(store, "light", b"1,2")]

    assert run_async(arrive()) == [(204, 0)] * 3 + [(204, 3)]
    for name, content in (contents | {"light": b"1,2"}).items():
        file = waiting_files.take(name)
        assert (file.name, file.size, file.content(), file.content()) == (f"{name}.csv", len(content), content, content)
        assert waiting_files.take(name) is None


def test_on_a_full_disk_a_file_waits_in_memory(monkeypatch):
    def full():
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(waiting_files.tempfile, "TemporaryFile", full)
    assert WaitingFile("a.csv", b"a" * HEAVY_BYTES).content() == b"a" * HEAVY_BYTES


def test_an_open_question_holds_neither_the_file_nor_what_was_made_of_it():
    work, given = workspace("terrestrial"), files("a.csv", "time,visibility\n" + "2024-01-01 00:00,5\n" * 60_000)
    content, file = given[0].content, weakref.ref(given[0])
    work.upload("record", given, {})
    del given
    gc.collect()
    assert file() is None and work.question.files[0].content() == content
    assert work.question.asked.option == "visibility_unit" and work.question.asked.preview


def test_nothing_holds_a_record_once_its_visitor_has_gone():
    work = workspace("terrestrial")
    work.upload("record", weather(hours=700, fog_km=0.123), {})
    assert work.result.verdict
    held = [weakref.ref(part) for part in (work.scenario.record.weather, work.scenario.record.visibility_km)]
    del work
    gc.collect()
    gc.collect()
    assert [part() for part in held] == [None, None]


def test_an_empty_server_forgets_results_and_keeps_the_bundled_data():
    rule, stations = unit_rule(8), station_index()
    assert unit_rule(8) is rule
    memory.forget_results()
    assert unit_rule(8) is not rule and station_index() is stations
