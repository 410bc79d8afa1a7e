import sys

import pytest

from tests.browser import driver
from tests.download.services import local_server

START = """
import sys, cli
from pathlib import Path
from models.files.download import store
from tests.download import services
services.SERVICES.update(services.at(sys.argv[1]))
store.cache_folder = lambda folder=Path(sys.argv[2]): folder
cli.main(sys.argv[3:])
"""


@pytest.fixture
def services(monkeypatch, tmp_path):
    """A stand-in for the services, and the command for a dashboard that knows no others."""
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.delenv("FADELINE_NO_DOWNLOADS", raising=False)
    with local_server() as server:
        yield server, (sys.executable, "-c", START, server.root, tmp_path)


def test_a_record_and_the_terrain_come_on_a_click_and_can_be_undone(visit, services):
    server, command = services
    with driver.server(command) as url:
        visitor = visit("relays?example=milan-fog", at=url)
        before = visitor.verdict()
        visitor.choose("Weather", "Your own record")
        assert server.asked == []
        server.answer = lambda handler: handler.send(b"", 503)
        visitor.click("Get the real record")
        assert "is busy" in visitor.errors() and visitor.verdict() == before
        server.answer = None
        visitor.click("Get the real record")
        visitor.page.get_by_text("km from Milan").wait_for()
        visitor.settle()
        assert "LIML" in visitor.text() and visitor.verdict() != before
        visitor.undo("upload")
        assert visitor.verdict() == before

        visitor.open("path?end_a.latitude_deg=45&end_a.longitude_deg=7&end_b.latitude_deg=45.01&end_b.longitude_deg=7")
        visitor.click("Get terrain")
        visitor.page.get_by_text("Get terrain", exact=True).wait_for(state="detached")
        visitor.settle()
        assert "321" in visitor.text()
        visitor.undo("terrain")


def test_the_flag_hides_the_buttons(visit, services):
    with driver.server(services[1], flags=("serve", "--no-browser", "--no-downloads", "--port")) as url:
        visitor = visit("terrestrial", at=url)
        visitor.choose("Weather", "Your own record")
        assert "Weather record" in visitor.text() and "Get the real record" not in visitor.text()
