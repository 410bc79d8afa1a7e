"""Availability and the inverse solves, through the Python interface."""

import numpy as np
import pytest
from pytest import approx

import models
from models.files.weather.stations import new_york_2013
from models.studies.terrestrial.scenario import TerrestrialScenario

TABLE = {"visibility_km": [0.05, 0.2, 0.5, 1, 2, 4, 10], "below_pct": [0.02, 0.15, 0.5, 1, 2.5, 7, 25]}


def run(changes=None, **tables):
    return models.run(TerrestrialScenario.build(tables).with_changes(changes or {}))


def hourly(visibility_km, **keys):
    return {
        "start": "2023-01-01T00:00:00Z",
        "time_h": list(range(len(visibility_km))),
        "visibility_km": visibility_km,
        **keys,
    }


def test_the_default_link():
    expected = {
        "weather_allowance_db": 24.9482, "attenuation_db_km": 0.4418, "margin_db": 24.7273,
        "min_visibility_km": 0.340499, "max_range_km": 2.92572, "solar_power_dbm": 7.1104,
    }  # fmt: skip
    result = run()
    assert result.to_dict(expected) == approx(expected, rel=2e-5)
    assert "availability_pct" not in result.to_dict()


@pytest.mark.parametrize(
    ("combine", "margins"),
    [("sum", [35.38, 20.95, 12.05, 10.29, 27.94]), ("residual", [36.25, 23.13, 15.32, 13.56, 29.25])],
)
def test_the_worked_link_of_poulopoulos(combine, margins):
    link = models.example("terrestrial", "downpour").with_changes({"atmosphere.combine": combine})
    points = [(150, 0.2), (150, 0.5), (150, 0.75), (100, 0.75), (100, 0.3)]
    changes = [{"transmitter.power_dbm": 10 * np.log10(mw), "link.range_km": km} for mw, km in points]
    assert [models.run(link.with_changes(c)).margin_db for c in changes] == approx(margins, abs=0.006)


@pytest.mark.parametrize("example", ["new-york-rooftops", "visibility-table"])
@pytest.mark.parametrize("target", [90, 99, 99.9])
def test_the_longest_range_and_the_power_needed_just_meet_the_target(example, target):
    scenario = models.example("terrestrial", example).with_changes({"target.availability_pct": target})
    result = models.run(scenario)

    def availability(key, value):
        return models.run(scenario.with_changes({key: value})).availability_pct

    assert availability("link.range_km", result.max_range_km) >= target - 1e-9
    assert availability("link.range_km", result.max_range_km * 1.001) < target
    assert availability("transmitter.power_dbm", result.required_power_dbm) >= target - 1e-9
    assert availability("transmitter.power_dbm", result.required_power_dbm - 0.01) < target


def test_new_york_availability_equals_a_count_of_foggy_hours():
    result = models.run(models.example("terrestrial"))
    seen = new_york_2013("JFK")
    hours = np.minimum(np.diff(seen.time, append=seen.time[-1] + 3600).astype(float) / 3600, 3)
    foggy = seen.visibility_km < result.min_visibility_km
    assert result.availability_pct == approx(100 - 100 * hours[foggy].sum() / hours.sum(), abs=0.03)
    assert result.verdict.status == "bad"
    assert "fog" in result.verdict.finding


def test_extra_reports_in_fog_do_not_lengthen_it():
    plain = run(record=hourly([10, 10, 0.1, 10, 10]))
    special = run(record={"time_h": [0, 1, 2, 2.2, 2.5, 3, 4], "visibility_km": [10, 10, 0.1, 0.1, 0.1, 10, 10]})
    assert plain.availability_pct == approx(80)
    assert special.longest_outage_h == approx(plain.longest_outage_h)


def test_rows_are_sorted_and_the_last_of_a_repeated_time_counts():
    assert run(record={"time_h": [2, 0, 1, 1], "visibility_km": [10, 10, 10, 0]}).availability_pct == approx(200 / 3)


def test_a_link_that_needs_more_than_the_ceiling_gets_both_bounds():
    result = run({"link.range_km": 3}, record=hourly([10] * 9 + [0.1]))
    assert (result.availability_pct, result.availability_upper_pct, result.censored_pct) == approx((0, 90, 90))
    assert any("cannot settle" in warning for warning in result.warnings)


def test_a_station_that_never_reports_thick_fog_does_not_confirm_a_short_link():
    result = run({"link.range_km": 0.1}, record=hourly([0.4, 10, 10]))
    assert result.availability_pct == 100
    assert result.verdict.status == "marginal"
    assert any("nothing below 400 m" in warning for warning in result.warnings)


def test_each_years_worst_month_is_worse_than_the_pooled_worst_month():
    visibility = np.full(2 * 8760, 10.0)
    visibility[:31] = visibility[8760 + 62 * 24 : 8760 + 62 * 24 + 31] = 0.1
    result = run(record=hourly(visibility, start="2021-01-01T00:00:00Z"))
    assert result.worst_month == 1
    assert result.worst_month_availability_pct == approx(100 - 100 / 48)
    assert result.mean_worst_month_availability_pct == approx(100 - 100 / 24)


@pytest.mark.parametrize("visibility", [[np.nan] * 3, []])
def test_a_record_without_visibility_is_refused(visibility):
    with pytest.raises(models.InputError, match="no visibility"):
        run(record={"time_h": [0, 1, 2], "visibility_km": visibility})


@pytest.mark.parametrize("model", ["kim", "kruse", "advection"])
@pytest.mark.parametrize("range_km", [0.1, 0.7, 1.1, 2])
def test_a_table_is_read_at_the_visibility_where_the_link_drops(model, range_km):
    result = run({"link.range_km": range_km, "atmosphere.fog_model": model}, visibility=TABLE)
    logs = np.log([0.005, *TABLE["visibility_km"]]), np.log([0.02 * 0.1 ** np.emath.logn(4, 7.5), *TABLE["below_pct"]])
    assert 100 - result.availability_pct == approx(np.exp(np.interp(np.log(result.min_visibility_km), *logs)), rel=1e-4)


def test_rain_alone_gives_the_rate_exceeded_as_often_as_the_target_allows():
    result = run({"target.availability_pct": 99.99}, rain={"median_mm_h": 0.0249, "sigma": 1.859})
    assert result.attenuation_db_km == approx(1.076 * 25.05**0.67, rel=1e-3)


def test_sway_needs_a_gaussian_beam():
    with pytest.raises(models.InputError, match="Gaussian"):
        run({"pointing.jitter_mrad": 0.1})


def test_a_link_that_fails_in_clear_air_says_so():
    result = run({"link.range_km": 20}, visibility=TABLE)
    assert result.availability_pct == result.availability_upper_pct == 0
    assert "clear air" in result.verdict.finding
    assert result.get("min_visibility_km") is None
