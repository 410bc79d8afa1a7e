"""The downloader's limits and its cache, against servers on 127.0.0.1."""

import os
import time
from dataclasses import replace

import pytest

from models.files.download import client, store
from models.files.download.client import DownloadError, download
from models.files.download.services import SERVICES, SWITCH
from tests.download.services import local_server


def limit(**limits):
    SERVICES["iem"] = replace(SERVICES["iem"], **limits)


def test_a_redirect_within_the_service_is_followed(server):
    server.answer = lambda h: h.send(b"moved") if h.path == "/iem/new" else h.send(b"", 302, Location="new")
    assert download("iem", "old") == b"moved"


@pytest.mark.parametrize("to", ["{other}/iem/a", "//{host}/iem/a", "{own}@{host}/iem/a", "/ghcnh/a", "{own}/iem/../a"])
def test_a_redirect_out_of_the_service_is_not(server, to):
    with local_server() as other:
        location = to.format(other=other.root, host=other.root.removeprefix("http://"), own=server.root)
        server.answer = lambda h: h.send(b"", 302, Location=location)
        with pytest.raises(DownloadError, match="another site"):
            download("iem", "old")
        assert (server.asked, other.asked) == (["/iem/old"], [])


def drip(handler):
    handler.send(b"", Content_Length=None)
    for _ in range(100):
        handler.wfile.write(b"x")
        time.sleep(0.03)


@pytest.mark.parametrize(
    ("answer", "limits", "words"),
    [
        (lambda h: h.send(b"", 302, Location="again"), {}, "keeps redirecting"),
        (lambda h: h.send(b"", 503), {}, r"is busy \(HTTP 503\)"),
        (lambda h: h.send(b"", 403), {}, r"refused the request \(HTTP 403\)"),
        (lambda h: h.send(b"half", Content_Length=8), {}, "broke off"),
        (lambda h: h.send(b"9\r\nhalf", Content_Length=None, Transfer_Encoding="chunked"), {}, "broke off"),
        (lambda h: None, {}, "broke off"),
        (lambda h: h.send(b"", Content_Length=10**12), {}, "more than the limit of 40 MB"),
        (lambda h: h.send(b"x" * 2000, Content_Length=None), {"most_bytes": 1000}, "more than the limit"),
        (lambda h: time.sleep(1), {"most_seconds": 0.2}, "took too long"),
        (drip, {"most_seconds": 0.2}, "took too long"),
    ],
)
def test_each_failure_is_told_in_words(server, answer, limits, words):
    server.answer = answer
    limit(**limits)
    with pytest.raises(DownloadError, match=f"^The Iowa Environmental Mesonet .*{words}"):
        download("iem", "file")


def test_a_service_that_is_down_cannot_be_reached(server):
    server.shutdown()
    server.server_close()
    with pytest.raises(DownloadError, match="cannot be reached. Check"):
        download("iem", "file")


def test_turned_off_nothing_is_asked(server, monkeypatch):
    monkeypatch.setenv(SWITCH, "1")
    with pytest.raises(DownloadError, match="turned off"):
        download("iem", "file")
    assert server.asked == []


def test_requests_wait_for_their_turn(monkeypatch):
    waits = []
    monkeypatch.setattr(client.time, "sleep", waits.append)
    monkeypatch.setattr(client, "_NEXT_START", type(client._NEXT_START)(float))
    limit(pause_s=1000)
    for _ in range(3):
        download("iem", "file")
    assert [round(wait, -3) for wait in waits] == [0, 1000, 2000]


def test_the_cache_drops_what_was_used_least_recently(monkeypatch, tmp_path):
    monkeypatch.setattr(store, "MOST_BYTES", 2500)
    for age, name in enumerate("ab"):
        store.keep(name, os.urandom(1000))
        os.utime(tmp_path / f"cache/downloads/{name}.gz", (age, age))
    assert store.kept("a")
    store.keep("c", os.urandom(1000))
    assert sorted(path.name for path in (tmp_path / "cache/downloads").iterdir()) == ["a.gz", "c.gz"]


def test_a_damaged_or_unwritable_cache_is_no_cache(tmp_path):
    (tmp_path / "cache").write_text("a file in the folder's place")
    store.keep("a", b"content")
    assert store.kept("a") is None
    (tmp_path / "cache").unlink()
    store.keep("a", b"content")
    path = tmp_path / "cache/downloads/a.gz"
    path.write_bytes(path.read_bytes()[:-3])
    assert store.kept("a") is None
