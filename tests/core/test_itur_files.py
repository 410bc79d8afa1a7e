"""These fail when an upgrade of `itur` moves or reshapes a file that is read directly."""

import pytest
from pytest import approx

from models.climate import itu_maps
from models.propagation.itur_files import spectral_lines, topography_rows_m


@pytest.mark.parametrize(("gas", "count", "first_ghz"), [("oxygen", 44, 50.474214), ("water_vapour", 35, 22.23508)])
def test_the_spectral_lines_are_those_of_p676(gas, count, first_ghz):
    lines = spectral_lines(gas)
    assert (lines.shape, lines[0, 0]) == ((7, count), approx(first_ghz))


def test_the_topography_has_its_grid_and_gives_london_the_height_of_the_itu_examples():
    assert topography_rows_m(0, 2).shape == (2, 360 * 12 + 4)
    assert itu_maps.altitude_m(51.5, -0.14) == approx(31.38, abs=0.01)
