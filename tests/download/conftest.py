import pytest

from models.files.download import store
from models.files.download.services import SERVICES, SWITCH
from tests.download import services


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.delenv(SWITCH, raising=False)
    monkeypatch.setattr(store, "cache_folder", lambda: tmp_path / "cache")
    with services.local_server() as server:
        for name, service in services.at(server.root).items():
            monkeypatch.setitem(SERVICES, name, service)
        yield server
