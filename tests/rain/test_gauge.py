"""Records drawn from a known climate give that climate back."""

import numpy as np
import pytest
from pytest import approx

import models
from models.errors import AmbiguousFile
from models.files.tabular.source import DataFile
from models.files.tabular.table import NoKnownHeader
from models.files.weather.rain_gauge import describe, read_measured, recognises
from models.stats.parametric import Lognormal
from models.stats.time_series import score_series

LAW = Lognormal(0.03, 1.8)
MINUTES = 60_000
TIMES = np.datetime_as_string(np.datetime64("2023-01-01T00:00") + np.arange(MINUTES))
RATES = LAW.at_score(score_series(MINUTES, 60, 2e-3, np.random.default_rng(5)))
RATES = np.where(RATES < 0.1, 0, RATES).round(3)


def csv(header, *columns, name="gauge.csv"):
    lines = [header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))]
    return DataFile(name, "\n".join(lines).encode())


@pytest.fixture(scope="module")
def seen():
    return read_measured([csv("time,rain_mm_h", TIMES, RATES)], {}, "rain")


def test_gauge_record_gives_its_climate_and_dynamic_parameter(seen):
    assert seen.exceedance_pct[-1] == 0.01
    assert seen.levels[:4] == approx(LAW.level(np.array(seen.exceedance_pct[:4]) / 100), rel=0.2)
    assert seen.dynamic_per_s == approx(2e-3, rel=0.3)
    assert "seasonal" in seen.warnings[0]


def test_depths_in_two_shuffled_files_with_a_missing_code_give_the_same(seen):
    depths = np.append(-9999, RATES[1:] / 60)
    parts = [csv("Time,Rain (mm)", TIMES[part], depths[part]) for part in (slice(30_000, None), slice(30_010))]
    again = read_measured(parts, {}, "rain")
    assert again.levels == approx(seen.levels, rel=2e-3)
    assert "10 rows repeat" in again.warnings[0] and "1 impossible" in again.warnings[1]


def test_half_minute_rates_are_averaged_to_the_minute(seen):
    halves = (RATES[:, None] * [0.5, 1.5]).ravel()
    again = read_measured([csv("time_s,rain_mm_h", 30 * np.arange(2 * MINUTES), halves)], {}, "rain")
    assert again.levels == approx(seen.levels, rel=1e-3)


def test_a_logger_that_skips_dry_minutes_is_asked_about(seen):
    wet = [csv("time,rain_mm_h", TIMES[RATES > 0], RATES[RATES > 0])]
    with pytest.raises(AmbiguousFile, match="no row for"):
        read_measured(wet, {}, "rain")
    assert read_measured(wet, {"gaps": "dry"}, "rain").levels == approx(seen.levels, rel=0.01)


def test_scenario_file_fits_the_percentiles_beside_it(tmp_path):
    percents = np.array([0.01, 1, 0.1])
    (tmp_path / "rain.csv").write_bytes(csv("exceedance_pct,rate_mm_h", percents, LAW.level(percents / 100)).content)
    (tmp_path / "link.toml").write_text('format = 1\nstudy = "rain"\n[rain]\nfile = "rain.csv"\n')
    result = models.run(models.load(tmp_path / "link.toml"))
    assert (result.median_mm_h, result.sigma) == approx((0.03, 1.8))


def test_an_exported_series_read_as_a_link_record_gives_the_model_back(tmp_path):
    head = 'format = 1\nstudy = "rain"\n[target]\navailability_pct = 99.9\n'
    (tmp_path / "a.toml").write_text(head + "[rain]\ndynamic_per_s = 5e-3\n[series]\nstep_s = 30\nduration_s = 2.4e6\n")
    (tmp_path / "fades.csv").write_text(models.run(models.load(tmp_path / "a.toml")).in_time.series_csv())
    (tmp_path / "b.toml").write_text(head + '[measured]\nfile = "fades.csv"\n')
    result = models.run(models.load(tmp_path / "b.toml"))
    assert result.measured_required_margin_db == approx(result.required_margin_db, rel=0.2)
    assert result.climate.dynamic_per_s == approx(5e-3, rel=0.3)


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (csv("time,rain_mm_h", TIMES[:6000:60], RATES[:100]), "needs one-minute rates"),
        (csv("time,rain_mm_h", TIMES[:3000], np.zeros(3000)), "too little rain"),
        (csv("time,rain_mm_h", TIMES[:3], [0, "wet", 0]), "line 3"),
        (csv("time,rain_mm_h", TIMES[:1], [1]), "only one time"),
        (csv("time,rain_mm_h", [], []), "gauge.csv"),
        (csv("time,wind", TIMES[:3], [1, 2, 3]), "no rain_mm_h column"),
        (csv("time_s,rain_mm_h", [0, 60, 120, 1e12], [0, 1, 2, 0]), "first and last times"),
    ],
)
def test_unusable_records_are_refused_with_the_cause(file, message):
    with pytest.raises(models.InputError, match=message):
        read_measured([file], {}, "rain")


def test_inspection_claims_only_its_own_kind():
    assert describe([csv("exceedance_pct,attenuation_db", [1, 0.1], [2, 7])], {})["kind"] == "attenuation"
    assert not recognises([csv("time,visibility_km,rain_mm_h", TIMES[:2], [1, 2], [0, 0])], {})
    with pytest.raises(NoKnownHeader):
        recognises([DataFile("notes.txt", b"nothing here")], {})
