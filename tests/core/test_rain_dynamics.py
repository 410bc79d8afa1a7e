"""A path's dynamic parameter from that of rain at a point, in each study that follows a fade in time."""

import numpy as np
import pytest
from pytest import approx

import models
from models.propagation.rain import dynamics
from models.propagation.rain.correlation import mean_correlation
from models.stats.parametric import Lognormal
from models.studies import find_study
from models.studies.rain.published import published_changes

WORLDWIDE = {"rain.dynamic_from": "worldwide"}


def run(study, changes, example=None):
    return models.run(models.example(study, example).with_changes(changes))


def corner_rad_s(law, dynamic_per_s):
    return np.sqrt(dynamics.fast_spectrum(law, dynamic_per_s, 1.0) / dynamics.spectrum(law, dynamic_per_s, 0.0))


@pytest.mark.parametrize(("range_km", "ratio"), [(0.001, 1), (1, 1.01), (3, 1.05), (6, 1.12)])
def test_the_spectra_of_path_and_point_share_their_corner_and_nearly_their_fast_part(range_km, ratio):
    result = run("rain", published_changes("Hampshire") | WORLDWIDE | {"link.range_km": range_km})
    law, point = result.path.law, Lognormal(1.0, result.alpha * result.sigma)
    assert corner_rad_s(law, result.dynamic_per_s) == approx(corner_rad_s(point, 1.852e-3), rel=1e-9)
    averaging = mean_correlation(result.climate.correlation, range_km)
    by_fast_part = averaging * (point.sigma / law.sigma) ** 2 * np.exp(point.sigma**2 - law.sigma**2)
    assert result.dynamic_per_s / 1.852e-3 == approx(by_fast_part, rel=3e-3)
    assert result.dynamic_per_s / 1.852e-3 == approx(ratio, abs=0.005)


def test_a_gauges_value_is_scaled_as_the_worldwide_one_and_a_links_record_is_kept():
    typical, gauge = run("rain", WORLDWIDE), run("rain", {"rain.dynamic_from": "point", "rain.dynamic_per_s": 9.26e-4})
    assert gauge.dynamic_per_s == approx(typical.dynamic_per_s / 2)
    assert typical.fades_per_year == run("rain", {"rain.dynamic_per_s": typical.dynamic_per_s}).fades_per_year
    assert typical.with_changes({"measured": {"dynamic_per_s": 5e-4}}).dynamic_per_s == 5e-4


@pytest.mark.parametrize(("study", "changes"), [("hybrid", {}), ("gateway", {"loop.delay_s": 0.5})])
def test_the_same_path_has_the_same_parameter_in_the_rain_study(study, changes):
    result = run(study, changes | WORLDWIDE)
    carried = find_study("rain").accepts[study](result.scenario).scenario
    assert 1.852e-3 < result.dynamic_per_s == approx(models.run(carried).dynamic_per_s, rel=1e-4)


def test_the_series_of_a_hybrid_link_and_of_a_cell_run_at_the_derived_rate():
    hybrid = run("hybrid", WORLDWIDE)
    given = run("hybrid", {"rain.dynamic_per_s": hybrid.dynamic_per_s})
    assert hybrid.timeline.radio_db == approx(given.timeline.radio_db)
    cell, at_a_point = run("lmds_coverage", WORLDWIDE), run("lmds_coverage", {"rain.dynamic_per_s": 1.852e-3})
    steps = [np.diff(np.log(result.curves.event[1])).std() for result in (cell, at_a_point)]
    assert 1.001 < steps[0] / steps[1] < 1.1
