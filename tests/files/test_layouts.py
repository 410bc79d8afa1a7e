"""What is particular to each agency's layout, and values that contradict their unit."""

import io

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet
import pytest
from numpy import nan
from pytest import approx

import models
from models.errors import AmbiguousFile, InputError
from models.files.cloud.cloud_cover import read_cloud_cover
from models.files.inspection import describe
from tests.files import writers
from tests.files.support import file, same, stamps, weather
from tests.support import sample

HOURS = writers.hours(200)
GHCNH = """STATION|Year|Month|Day|Hour|Minute|precipitation|visibility|visibility_Quality_Code|pres_wx_MW1|pres_wx_AU1
XX1|2024|03|01|00|53|0.0|16.093|5||
XX1|2024|03|01|01|20|1.0|0.402|5||+RA:02
XX1|2024|03|01|01|53|3.0|0.000|7||RA:02
XX1|2024|03|01|02|53|2.0|1.609|6|SN:71|
"""


def parquet(table):
    content = io.BytesIO()
    pyarrow.parquet.write_table(table, content, store_schema=False)
    return content.getvalue()


@pytest.mark.parametrize("options", [{}, {"visibility_unit": "km", "precipitation_unit": "mm"}])
def test_ghcnh_counts_routine_reports_and_drops_erroneous_values(options):
    seen = weather(GHCNH, **options)
    same(seen.visibility_km, [16.093, 0.402, nan, 1.609])
    same(seen.rain_mm_h, [0, 0, 3, 0])
    same(seen.snow_mm_h, [0, 0, 0, 2])


def test_ghcnh_as_parquet():
    text = writers.ghcnh(HOURS)
    seen = weather(
        parquet(pyarrow.csv.read_csv(io.BytesIO(text.encode()), None, pyarrow.csv.ParseOptions(delimiter="|")))
    )
    assert seen.format == "NOAA GHCNh" and stamps(seen.time) == stamps(weather(text).time)
    same(seen.visibility_km, [hour.metres / 1000 for hour in HOURS])


def test_parquet_that_is_cut_short_or_repeats_a_long_text_is_refused():
    repeated = pa.DictionaryArray.from_arrays(np.zeros(100_000, np.int32), ["x" * 100_000])
    with pytest.raises(InputError, match="unpacks to more than"):
        weather(parquet(pa.table({"time": repeated})))
    with pytest.raises(InputError, match="damaged or incomplete Parquet"):
        weather(parquet(pa.table({"time": [1]}))[:-9])


def test_midas_under_its_long_preamble():
    about = ["Conventions,G,BADC-CSV,1", "long_name,ob_time,Time,1", *(f"type,column_{n},int" for n in range(300))]
    rows = ["ob_time,src_id,visibility,cld_ttl_amt_id", "2021-02-03 04:00:00,708,45,9", "2021-02-03 05:00:00,708,NA,2"]
    seen = weather("\n".join([*about, "data", *rows, "end data"]))
    same(seen.visibility_km, [0.45, nan])
    same(seen.cloud_fraction, [1, 0.25])


def test_open_meteo_without_a_total_adds_showers_and_melts_snow():
    seen = weather(
        "latitude,longitude,utc_offset_seconds,timezone,timezone_abbreviation\n60,10,3600,Europe/Oslo,GMT+1\n\n"
        "time,visibility (ft),rain (mm),showers (mm),snowfall (cm)\n"
        "2024-01-13T00:00,1000,1,2,0\n2024-01-13T01:00,30000,0,0,1.4\n"
    )
    same([*seen.rain_mm_h, *seen.snow_mm_h, seen.visibility_km[0]], [3, 0, 0, 2, 0.3048])
    assert seen.time_basis == "local"


@pytest.mark.parametrize(
    ("name", "layout", "rows"),
    [
        ("fmi_vantaa_2017.csv.gz", "Finnish Meteorological Institute", 8761),
        ("dwd_visibility_01766_ten-rows.zip", "DWD", 10),
        ("open-meteo_berlin_2024-11-14.csv", "Open-Meteo", 24),
    ],
)
def test_real_downloads_need_no_question(name, layout, rows):
    facts = describe([file(sample(f"world/samples/{name}").read_bytes())], {})
    assert (facts["format"], facts["rows"], facts["time_basis"]) == (layout, rows, "UTC")


def with_fields(text, changes):
    """An EPW file with some fields of each row rewritten, counted from 1."""
    lines = [line.split(",") for line in text.splitlines()]
    for cells in (cells for cells in lines if cells[0].isdigit()):
        for field, change in changes.items():
            cells[field - 1] = change(cells[field - 1])
    return "\n".join(map(",".join, lines))


def test_epw_with_metres_in_the_kilometre_field_is_asked_about():
    text = with_fields(writers.epw(HOURS), {25: lambda km: str(min(9999, round(1000 * float(km))))})
    with pytest.raises(AmbiguousFile, match="look like metres"):
        weather(text)
    assert weather(text, visibility_unit="m").visibility_km == approx([h.metres / 1000 for h in HOURS], abs=0.0011)


def test_epw_ice_pellets_are_frozen():
    seen = weather(with_fields(writers.epw(HOURS), {27: lambda _: "0", 28: lambda _: "999999991"}))
    same(seen.snow_mm_h, [hour.mm for hour in HOURS])


def isd_csv(*rows):
    lines = [f'1,2020-01-13T{hour:02}:00:00,{row},"009999,1,9,9"' for hour, row in enumerate(rows)]
    return "\n".join(["STATION,DATE,REPORT_TYPE,CIG,GF1,AA1,VIS", *lines])


def test_isd_amounts_that_are_impossible_or_accumulated_are_missing():
    seen = weather(isd_csv(*(f'FM-15,,,"01,0120,{condition},5"' for condition in "914E")))
    same(seen.rain_mm_h, [12, nan, nan, 12])


def plain(heading, values):
    times = np.datetime64("2022-01-13T00:00") + np.arange(len(values)) * np.timedelta64(1, "h")
    return "\n".join([f"time,{heading}", *(f"{time},{value}" for time, value in zip(times, values, strict=True))])


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (plain("visibility_km", [10, 10, 0.25, 1.75] * 10), "visibility_unit"),
        (plain("visibility_km", [200, 250, 150] * 10), "visibility_unit"),
        (plain("visibility_m", [200, 400, 30] * 300), "visibility_unit"),
        (plain("visibility_km,rain (in/h)", ["10,0", "8,0", "3,1.5"] * 600), "rain_unit"),
        (plain("visibility_m", ["800", "2.500", "10.000"]), "decimal"),
    ],
    ids=["miles", "hundreds of metres", "hundreds of metres again", "millimetres", "thousands"],
)
def test_values_that_contradict_their_unit_get_a_question(text, option):
    with pytest.raises(AmbiguousFile) as asked:
        weather(text)
    assert asked.value.option == option


def test_a_running_total_in_a_weather_record():
    amounts = [hour.mm for hour in HOURS]
    seen = weather(plain("visibility_km,rain_mm", [f"8,{total}" for total in np.cumsum(amounts)]))
    same(seen.rain_mm_h[1:], amounts[1:])


SKIES = ("CAVOK", "9999 NSC", "9999 CLR", "9999 SKC", "9999 OVC010")
REPORTS = [f"XFAD 130{hour}00Z 24008KT {sky} 10/05 Q1013 TEMPO NSC" for hour, sky in enumerate(SKIES)]
LAYERS = list(enumerate(zip(("", "NSC", "CLR:00", "SKC", "OVC:08"), REPORTS, strict=True)))


def tabled(head):
    return "\n".join([head, *(f"X,2020-01-13 0{hour}:00,10,{layer},{text}" for hour, (layer, text) in LAYERS)])


NO_LOW_CLOUD = {
    "METAR": "\n".join(f"2020-01-13 {report}" for report in REPORTS),
    "IEM": tabled("station,valid,vsby,skyc1,metar"),
    "GHCNh": tabled("STATION,DATE,visibility,sky_cover_1,remarks"),
    "LCD": tabled("STATION,DATE,HourlyVisibility,HourlySkyConditions,REM"),
    "ISD": isd_csv('FM-15,"99999,9,9,Y",,', "FM-15,,00,", "FM-16,,00,", "FM-12,,00,", "FM-15,,08,"),
}


@pytest.mark.parametrize("kind", NO_LOW_CLOUD)
def test_no_low_cloud_is_a_bound_in_every_format(kind):
    upper, lower = (
        read_cloud_cover([file(NO_LOW_CLOUD[kind])], {"high_cloud": sky, "units": "us"}) for sky in ("clear", "cloudy")
    )
    assert (upper.cover_pct.tolist(), lower.cover_pct.tolist()) == ([[0, 0, 0, 0, 100]], [[100, 100, 100, 0, 100]])
    assert "60 % at" in upper.warnings[0] and "upper bound" in upper.warnings[0] and "lower bound" in lower.warnings[0]


def test_the_result_says_that_it_is_a_bound(tmp_path):
    (tmp_path / "reports.txt").write_text(NO_LOW_CLOUD["METAR"])
    (tmp_path / "net.toml").write_text('study = "ground_network"\n[record]\nfile = "reports.txt"')
    assert any("upper bound" in warning for warning in models.run(models.load(tmp_path / "net.toml")).warnings)
