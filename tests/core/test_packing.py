"""A long column is held packed, and comes back bit for bit."""

import pickle

import numpy as np
import pytest

import models
from models import packing
from models.packing import Packed
from models.schema import Series
from tests.files.writers import WRITERS, hours
from tests.state.support import files, workspace

COUNT = 20_000
CHANCE = np.random.default_rng(1)
STEPS = CHANCE.choice([60, 300, 3600], COUNT).cumsum()
COLUMNS = {
    "visibility": CHANCE.choice([np.nan, -0.0, 0.2, 10], COUNT),
    "hours from before the start": (STEPS - 9000) / 3600,
    "hours": STEPS / 3600,
    "times": np.datetime64("1969-12-01", "s") + STEPS.astype("timedelta64[s]"),
    "every other": np.repeat([1.5, 2.5], COUNT)[::2],
}


@pytest.fixture(autouse=True)
def _short_columns_are_packed(monkeypatch):
    monkeypatch.setattr(packing, "SHORTEST_PACKED", 100)


@pytest.mark.parametrize("name", COLUMNS)
def test_a_column_comes_back_bit_for_bit(name):
    values = COLUMNS[name]
    packed = pickle.loads(pickle.dumps(Packed(values)))
    assert (packed.unpacked().tobytes(), packed.unpacked().dtype) == (values.tobytes(), values.dtype)
    assert len(packed) == COUNT and (packed.nbytes < values.nbytes / 4 or "before" in name)


def test_noise_is_held_as_it_is():
    noise = CHANCE.random(COUNT)
    assert Packed(noise).unpacked() is noise


def test_a_packed_record_gives_the_same_figures_and_the_same_file(monkeypatch):
    def uploaded():
        work = workspace("terrestrial")
        work.upload("record", files("year.csv", WRITERS["plain table"](hours(9000))), {})
        return models.run(work.scenario).to_dict(), work.scenario.to_toml(), Series(COLUMNS["hours"]).nbytes

    *packed, packed_bytes = uploaded()
    monkeypatch.undo()
    *plain, plain_bytes = uploaded()
    assert packed == plain and packed_bytes < plain_bytes
