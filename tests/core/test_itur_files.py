"""These fail when an upgrade of `itur` moves or reshapes a file that is read directly."""

import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

from models.cache import cached_array
from models.climate import itu_maps
from models.propagation.itur_files import digital_map, packed_map, spectral_lines
from tests.support import ROOT


@pytest.mark.parametrize(("gas", "count", "first_ghz"), [("oxygen", 44, 50.474214), ("water_vapour", 35, 22.23508)])
def test_the_spectral_lines_are_those_of_p676(gas, count, first_ghz):
    lines = spectral_lines(gas)
    assert (lines.shape, lines[0, 0]) == ((7, count), approx(first_ghz))


def test_the_topography_has_its_grid_and_gives_london_the_height_of_the_itu_examples():
    assert packed_map("1511/v2_topo").shape == (180 * 12 + 4, 360 * 12 + 4)
    assert itu_maps.altitude_m(51.5, -0.14) == approx(31.38, abs=0.01)


@pytest.mark.parametrize("name", ["837/v7_r001", "837/v7_mt_month07", "1510/v1_t_month01"])
def test_packing_loses_nothing(name):
    assert np.array_equal(packed_map(name)[:], digital_map(name))


def test_the_maps_give_what_itur_gives_anywhere():
    with np.errstate():  # The import changes numpy's error state.
        from itur.models import itu837, itu839, itu840
    scattered = np.random.default_rng(1).uniform((-89, -180), (89, 360), (25, 2)).tolist()
    for place in [*scattered, (0, 0), (45, 180), (45, -180), (-9, 360), (24.09, 32.9), (27, 22.5)]:
        for percent in (1, 0.01, 0.001):
            theirs = float(itu837.rainfall_rate(*place, percent).value)
            assert itu_maps.rain_rate_mm_h(*place, percent) == approx(theirs, rel=1e-9), place
        assert itu_maps.rain_probability_pct(*place) == approx(itu837.rainfall_probability(*place).value, rel=1e-9)
        assert itu_maps.rain_height_km(*place) == approx(itu839.rain_height(*place).value, rel=1e-9)
        mean, sigma, percent = (np.asarray(part).item() for part in itu840.lognormal_approximation_coefficient(*place))
        cloud = approx((percent, np.exp(mean), sigma), rel=1e-9) if sigma > 0 else None
        assert itu_maps.cloud_lognormal(*place) == cloud, place


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("FADELINE_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.mark.parametrize("kept_bytes", [0, 40, 500])
def test_an_array_is_made_once_and_again_if_its_file_is_cut_short(folder, kept_bytes):
    cached_array("a.npy", lambda: np.arange(99))
    assert cached_array("a.npy", pytest.fail)[98] == 98
    (folder / "a.npy").write_bytes((folder / "a.npy").read_bytes()[:kept_bytes])
    assert cached_array("a.npy", lambda: np.arange(99))[98] == 98 == cached_array("a.npy", pytest.fail)[98]


def test_a_folder_that_cannot_be_written_costs_only_memory(folder):
    folder.write_text("a file where the folder should be")
    assert cached_array("a.npy", lambda: np.arange(99))[98] == 98


def test_processes_that_fill_the_cache_together_agree_and_leave_one_file(folder):
    program = "from models.climate.itu_maps import rain_rate_mm_h as rate; print(rate(51.5, -0.14, 0.01))"
    started = [subprocess.Popen([sys.executable, "-c", program], cwd=ROOT, stdout=subprocess.PIPE) for _ in range(3)]
    assert [float(process.communicate()[0]) for process in started] == approx([26.48052] * 3)
    assert [path.name for path in folder.rglob("*.*") if path.is_file()] == ["837-v7_r001.npy"]
