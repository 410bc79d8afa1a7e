import numpy as np
import pandas as pd
import pytest
from pytest import approx

from models.climate.records.visibility_steps import spread
from models.climate.records.weather_record import WeatherRecord
from models.stats.resampling import weekly_interval
from tests.support import sample

STEPS_KM = {
    "statute miles": 1.609344 * np.array([0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, *range(3, 11)]),
    "METAR": np.r_[0:800:50, 800:5000:100, 5000:10001:1000] / 1000,
    "visibility code": np.array([0, 0.05, 0.2, 0.5, 1, 2, 4, 10]),
}


def hourly(count):
    return np.datetime64("2020-01-01", "s") + np.arange(count) * np.timedelta64(1, "h")


def record_of(visibility_km, ceiling_km=10.0):
    visibility_km = np.asarray(visibility_km, float)
    dry = np.zeros(len(visibility_km))
    return WeatherRecord.from_rows(hourly(len(dry)), visibility_km, dry, dry, ceiling_km, 1)


def coarsened(fine_km, steps, rounding):
    edges = steps if rounding == "down" else np.append(0, (steps[1:] + steps[:-1]) / 2)
    return record_of(steps[np.searchsorted(edges, fine_km + 1e-9) - 1], steps[-1])


@pytest.mark.parametrize("rounding", ["down", "nearest"])
@pytest.mark.parametrize("steps", STEPS_KM)
def test_spreading_cuts_the_error_of_coarsened_finnish_records_to_a_third(steps, rounding):
    thresholds = np.geomspace(0.15, 6, 200)
    for _, metres in pd.read_csv(sample("world/samples/fmi_fine-visibility_2016-2019.csv.gz"), index_col=0).items():
        fine = np.sort(metres.dropna().to_numpy()) / 1000
        seen = coarsened(fine, STEPS_KM[steps], rounding).statistics
        true = np.searchsorted(fine, thresholds) / len(fine)
        stepped = (seen.visibility_km < thresholds[:, None]) @ seen.hours / seen.total_hours
        classes = spread(seen, rounding)
        assert np.abs(classes.share_below(thresholds) - true).mean() < np.abs(stepped - true).mean() / 3
        assert (np.diff(classes.share_below(np.geomspace(0.001, 6, 2000))) > 0).all()


@pytest.mark.parametrize("rounding", ["down", "nearest"])
def test_a_power_law_is_recovered_from_its_steps(rounding):
    fine = 12 * np.linspace(0, 1, 100_001) ** 0.5
    classes = spread(coarsened(fine, np.array([0, 0.5, 1, 2, 4, 10]), rounding).statistics, rounding)
    thresholds = np.array([0.05, 0.3, 0.8, 1.7, 3.5, 6])
    assert classes.share_below(thresholds) == approx((thresholds / 12) ** 2, rel=0.03)


def test_the_ceiling_stays_censored_and_a_stray_value_ends_no_class():
    classes = spread(record_of([0.4] * 10 + [1.0] * 100 + [1.1] + [2.0] * 100 + [10.0] * 789).statistics)
    edges = sorted(zip(classes.lower_km, classes.upper_km, strict=True))
    assert edges == [(0, 1), (1, 2), (1.1, 2), (2, 10), (10, 10)]
    assert classes.share_below(np.array([0, 1, 10, 10.01])) == approx([0, 0.01, 0.211, 1])


@pytest.mark.parametrize("rounding", ["down", "nearest"])
@pytest.mark.parametrize("reports", [[10, 10], [0, 0], [3, 3], [0, 10], [0.01, 0, 0.05], [9.8, 10]])
@pytest.mark.parametrize("ceiling_km", [10, np.inf])
def test_the_poorest_records_still_give_a_distribution(reports, ceiling_km, rounding):
    record = record_of(reports, ceiling_km)
    classes = spread(record.statistics, rounding)
    shares = classes.share_below(np.append(0, np.geomspace(1e-3, 100, 50)))
    assert (shares[0], shares[-1]) == approx((0, 1)) and (np.diff(shares) >= 0).all()
    assert (classes.row_visibility_km(record) > 0).all()


def test_rows_fill_their_classes_as_the_statistics_have_it_and_fog_is_densest_in_its_middle():
    record = record_of([10, 2, 0.4, 0.4, 0.4, 0.4, 0.4, 2, 4, 10] * 500)
    classes = spread(record.statistics)
    rows, thresholds = classes.row_visibility_km(record), np.geomspace(0.05, 11, 30)
    assert (rows < thresholds[:, None]).mean(axis=1) == approx(classes.share_below(thresholds), abs=1e-3)
    assert (rows.reshape(-1, 10).argmin(axis=1) == 4).all()


def test_the_weekly_interval_holds_the_true_share_four_times_in_five_though_outages_come_in_spells():
    random, time, held = np.random.default_rng(3), hourly(104 * 168), 0
    for _ in range(200):
        down = np.repeat(random.random(len(time) // 12) < 0.05, 12)
        low, high = weekly_interval(time, down.astype(float), np.ones(len(time)))
        held += low <= 0.05 <= high
    assert held / 200 == approx(0.8, abs=0.07)


def test_the_weekly_interval_follows_its_seed_and_needs_four_weeks():
    time, down, hours = hourly(5000), np.random.default_rng(1).random(5000), np.ones(5000)
    assert weekly_interval(time, down, hours, 1) == weekly_interval(time, down, hours, 1)
    assert weekly_interval(time, down, hours, 1) != weekly_interval(time, down, hours, 2)
    assert weekly_interval(time[:500], down[:500], hours[:500]) is None
