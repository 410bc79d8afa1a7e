import pytest

import models


@pytest.fixture
def link():
    return models.example("terrestrial", "new-york-rooftops")


@pytest.fixture
def saved(link, tmp_path):
    path = tmp_path / "link.toml"
    path.write_text(link.to_toml(), "utf-8")
    return str(path)
