"""One made-up fortnight of rain, as each kind of logger writes it, against the rates it was made from."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from models.errors import AmbiguousFile
from models.files.inspection import describe
from models.files.weather.rain_gauge import read_measured
from tests.files.support import file
from tests.support import sample

_RANDOM = np.random.default_rng(4)
TIPS = np.where(np.arange(20_000) % 1300 > 1220, _RANDOM.poisson(1.0, 20_000), 0)
"""In each minute, of 0.2 mm."""
TIMES = [datetime(2023, 7, 14) + timedelta(minutes=minute) for minute in range(len(TIPS))]
EACH_TIP = [time + timedelta(seconds=3 + 7 * n) for time, count in zip(TIMES, TIPS, strict=True) for n in range(count)]
TOTAL = np.cumsum(TIPS)
DAILY = TOTAL - np.r_[0, TOTAL][np.arange(len(TIPS)) // 1440 * 1440]


def log(head, line, times, values):
    return "\n".join([head, *(line.format(time, value) for time, value in zip(times, values, strict=True))])


def tip_log(head, line, values):
    return log(head, line, [TIMES[0], *EACH_TIP, TIMES[-1]], values)


ONE_EACH, COUNTED = [0, *[0.2] * len(EACH_TIP), 0], np.r_[0 : len(EACH_TIP) + 1, len(EACH_TIP)]
TOA5 = '"TOA5","Mast","CR1000"\n"TIMESTAMP","RECORD","Rain_Tot"\n"TS","RN","mm"\n"","","Tot"'
HOBO = '"Plot Title: Mast"\n"#","Date Time, GMT-05:00","{} (LGR S/N: 7, SEN S/N: 7)"'
LOGS = {
    "running total": log("time,Rain (mm)", "{},{:.1f}", TIMES, 312 + 0.2 * TOTAL),
    "daily total": log("time,Daily rain (mm)", "{},{:.1f}", TIMES, 0.2 * DAILY),
    "inches": log("Date Time,Rain (in)", "{},{:.7f}", TIMES, 0.2 * TIPS / 25.4),
    "mm a minute": log("time,rain (mm/min)", "{},{:.1f}", TIMES, 0.2 * TIPS),
    "intensity": log("Date,Time,Rain intensity (mm/h)", "{0:%d.%m.%Y,%H:%M},{1}", TIMES, 12 * TIPS),
    "TOA5": log(TOA5, '"{}",1,{:.1f}', TIMES, 0.2 * TIPS),
    "DWD": log("STATIONS_ID;MESS_DATUM;QN;RS_01;RS_IND_01;eor", "44;{:%Y%m%d%H%M};3;{:6.2f};1;eor", TIMES, 0.2 * TIPS),
    "tips by the minute": tip_log("time,rain_mm", "{:%Y-%m-%d %H:%M},{}", ONE_EACH),
    "tips by the second": tip_log("Date,Event mm", "{:%d/%m/%Y %H:%M:%S},{}", ONE_EACH),
    "HOBO": tip_log(HOBO.format("Event, mm"), "1,{:%m/%d/%y %I:%M:%S %p},{:.2f}", 0.2 * COUNTED),
}


def rates(*texts, **options):
    seen = read_measured([file(text) for text in texts], options, "rain")
    assert seen.exceedance_pct == (1, 0.5, 0.3, 0.1, 0.05, 0.03)
    return seen.levels


EXPECTED = approx(np.percentile(12 * TIPS, [99, 99.5, 99.7, 99.9, 99.95, 99.97]), rel=1e-3)


@pytest.mark.parametrize("kind", LOGS)
def test_each_logger_gives_the_one_minute_rates(kind):
    assert describe([file(LOGS[kind])], {})["rate_mm_h"] == EXPECTED


@pytest.mark.parametrize("kind", ["tips by the minute", "HOBO", "running total"])
def test_downloads_that_overlap_count_no_rain_twice(kind):
    assert rates(LOGS[kind], LOGS[kind]) == EXPECTED


def test_a_count_of_tips_needs_the_size_of_one():
    text = tip_log(HOBO.format("Events"), "1,{},{}", COUNTED)
    with pytest.raises(AmbiguousFile, match="one tip"):
        rates(text)
    assert rates(text, tip_mm="0.2") == EXPECTED


@pytest.mark.parametrize("code", [999.9, 9999, -99])
def test_a_missing_code_is_no_rain_rate(code):
    coded, empty = (log("time,rain_mm_h", "{},{}", TIMES, [mark] * 200 + list(12 * TIPS[200:])) for mark in (code, ""))
    assert rates(coded) == rates(empty)


def test_a_weighing_gauge_with_noise_is_asked_about():
    text = log("time,rain_mm", "{},{:.2f}", TIMES, 100 + 0.2 * TOTAL + 0.01 * (np.arange(len(TIPS)) % 2))
    with pytest.raises(AmbiguousFile, match="running total"):
        rates(text)
    assert rates(text, totals="running") == approx(EXPECTED.expected, abs=0.61)


def test_a_long_table_of_fades_is_thinned_and_may_end_at_zero():
    fades = np.arange(300) / 10
    text = log("attenuation_db,exceedance_pct", "{},{:.6g}", [*fades, 30], [*100 * np.exp(-fades / 2), 0])
    seen = read_measured([file(text)], {}, "attenuation")
    assert len(seen.levels) == 100 and "100 of the 301 rows" in seen.warnings[0]
    assert np.interp(-np.log(0.01), -np.log(seen.exceedance_pct), seen.levels) == approx(2 * np.log(1e4), rel=1e-5)


def test_four_real_years_of_tips_agree_with_their_sums_by_minute():
    tips, minutes = (sample(f"world/samples/imhea_paute_{kind}_2001-2005.csv.gz") for kind in ("tips", "minutes"))
    by_tip = describe([file(tips.read_bytes())], {})
    assert by_tip["rate_mm_h"] == describe([file(minutes.read_bytes())], {"gaps": "dry"})["rate_mm_h"]
    assert by_tip["exceedance_pct"][-1] == 0.001
