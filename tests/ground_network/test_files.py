"""Soundings, lists of sites and cloud records, as users bring them."""

from contextlib import suppress

import numpy as np
import pytest
from pytest import approx

import models
from models.errors import AmbiguousFile, InputError
from models.files.cloud import cloud_cover, sounding
from models.files.sites import ground_sites
from models.files.tabular.source import DataFile
from models.files.tabular.table import NoKnownHeader
from models.studies.ground_network.sounding import Sounding
from tests.support import sample

NAN = float("nan")


def given(text, name="data.csv"):
    return [DataFile(name, text.encode())]


def real(name):
    return [DataFile.from_path(sample(name))]


def hourly(*rows, header="time,A,B"):
    return given("\n".join([header, *(f"2024-01-01 {hour:02}:00,{row}" for hour, row in enumerate(rows))]))


@pytest.mark.parametrize(
    ("name", "ground", "saturated_m"),
    [
        ("wyoming_brisbane_2008-11-16_12z.txt", (5, 1014, 20.8, 94), (600, 4500, 7100)),
        ("wyoming_perth_2010-03-22_00z.txt", (20, 1014, 22, 79), (1000, 7100)),
        ("wyoming_hobart_2013-07-09_00z.txt", (27, 1033, 3.2, 82), ()),
    ],
)
def test_wyoming_soundings_have_cloud_where_they_are_saturated(name, ground, saturated_m):
    values = Sounding.upload.read(real(f"soundings/{name}"), {}).values
    result = models.run(models.example("ground_network").with_changes({"profile": values}))
    assert tuple(values[key][0] for key in ("height_m", "pressure_hpa", "temperature_c", "humidity_pct")) == ground
    assert all(any(layer.base_m < height < layer.top_m for layer in result.clouds.layers) for height in saturated_m)
    assert (result.cloud_attenuation_db > 50) == bool(saturated_m)


def test_an_igra_file_asks_which_ascent():
    files = real("soundings/igra2_omaha_2021-01-01.txt")
    with pytest.raises(AmbiguousFile) as asked:
        sounding.read_sounding(files, {})
    midnight, noon = (sounding.read_sounding(files, {"ascent": choice}) for choice in asked.value.choices)
    assert (midnight.rows, noon.rows) == (183, 185)
    ground = midnight.height_m[0], midnight.pressure_hpa[0], midnight.temperature_c[0], midnight.humidity_pct[0]
    assert ground == approx((351, 978.56, -3.1, 87))


def test_older_igra_levels_get_their_height_and_humidity_worked_out():
    levels = [(100000, 100, 200, 0), (90000, -9999, 100, 100), (81000, 1900, 0, -8888), (70000, 3000, -50, 0)]
    lines = [f"20 -9999 {p:6} {h:5} {t:5} -9999 {depression:5} -9999 -9999" for p, h, t, depression in levels]
    seen = sounding.read_sounding(given("\n".join(["#ZZM00000001 1975 06 01 12 9999    4", *lines])), {})
    assert seen.height_m == approx([100, 1000, 3000])
    assert seen.humidity_pct == approx([100, 49.8, 100], abs=0.1)


def test_a_wyoming_listing_whose_spaces_were_squeezed_is_refused():
    text = "   PRES   HGHT   TEMP   DWPT   RELH\n-----\n 1000.0    100   20.0   15.0     73\n 900.0 1000 12.0 11.0 94\n"
    with pytest.raises(InputError, match="line 4: the values are not under their headings"):
        sounding.read_sounding(given(text), {})


def test_a_plain_sounding_in_other_units_from_the_top_down():
    text = "Altitude (km);Pressure (Pa);Temperature (K);RH (%)\n2,5;75000;273,15;95\n0;101300;288,15;60\n"
    seen = sounding.read_sounding(given(text), {})
    assert np.array([seen.height_m, seen.pressure_hpa, seen.temperature_c]).tolist() == [
        [0, 2500],
        [1013, 750],
        [15, 0],
    ]


def test_kelvin_without_its_unit_is_refused():
    with pytest.raises(InputError, match="line 2: a temperature of 288"):
        sounding.read_sounding(given("height,pressure,temperature,humidity\n0,1000,288,50\n900,900,283,50"), {})


def test_sites_by_year_and_by_month():
    months = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
    text = f"Station,Lat,Lon,Clear (%),{months}\nA,28.3,343.5,70{',' * 12}\nB,35,24.9,,{','.join(['40'] * 12)}\n"
    assert ground_sites.read_sites(given(text), {}) == [
        {"name": "A", "latitude_deg": 28.3, "longitude_deg": -16.5, "clear_pct": 70},
        {"name": "B", "latitude_deg": 35, "longitude_deg": 24.9, "monthly_clear_pct": [40] * 12},
    ]


def test_shares_that_may_be_fractions_are_asked_about():
    with pytest.raises(AmbiguousFile):
        ground_sites.read_sites(given("name,clear\nA,0.3"), {})
    assert ground_sites.read_sites(given("name,clear\nA,0.3"), {"share": "fraction"})[0]["clear_pct"] == 30


def test_a_bad_site_is_named_by_its_line():
    with pytest.raises(InputError, match='line 3: lat "95" is out of range'):
        ground_sites.read_sites(given("name,lat,lon,clear_pct\nA,5,5,50\nB,95,5,50"), {})


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        (("0,1", "1,", "1,0"), {}, [[0, 100, 100], [100, NAN, 0]]),
        (("0,2", "1,3", "2,1"), {"cover": "codes"}, [[0, 0, 100], [100, NAN, 0]]),
        (("4,8", "9,-99", "0,2"), {}, [[50, 100, 0], [100, NAN, 25]]),
        (("40,85", "5,100", "0,2"), {}, [[40, 5, 0], [85, 100, 2]]),
        (("0.4,1", "0.05,0", "0,0.5"), {}, [[40, 5, 0], [100, 0, 50]]),
    ],
)
def test_each_scale_of_cloud(rows, options, expected):
    np.testing.assert_allclose(cloud_cover.read_cloud_cover(hourly(*rows), options).cover_pct, expected)


@pytest.mark.parametrize(("rows", "likely"), [(("0,2", "1,3"), "codes"), (("0,10", "4,7"), "tenths")])
def test_a_scale_in_doubt_is_asked_about(rows, likely):
    with pytest.raises(AmbiguousFile) as asked:
        cloud_cover.read_cloud_cover(hourly(*rows), {})
    assert likely in asked.value.choices


def test_a_unit_in_the_headings_settles_the_scale():
    seen = cloud_cover.read_cloud_cover(hourly("0,2", "1,3", header="time,Nice (oktas),St Cloud (oktas)"), {})
    assert [site.name for site in seen.sites] == ["Nice", "St Cloud"]
    assert seen.cover_pct.tolist() == [[0, 12.5], [25, 37.5]]


def test_a_column_of_remarks_is_left_out_and_named():
    seen = cloud_cover.read_cloud_cover(hourly("0,checked,1", "1,,0", header="time,A,Remarks,B"), {})
    assert [site.name for site in seen.sites] == ["A", "B"]
    assert "Remarks" in seen.warnings[0]


def test_a_sounding_without_its_ground_level_says_so():
    text = "height,pressure,temperature,humidity\n0,1000,15,\n900,900,9,50\n2000,800,2,50"
    assert "900 m is taken as the ground" in sounding.read_sounding(given(text), {}).warnings[0]


def test_rows_out_of_order_and_gaps_fall_into_place():
    text = "time,A,B\n2024-01-01 01:00,1,1\n2024-01-01 00:00,0,1\n2024-01-01 00:15,1,0\n2024-01-01 00:30,0,0\n"
    seen = cloud_cover.read_cloud_cover(given(text), {})
    assert seen.step_min == 15
    np.testing.assert_array_equal(seen.cover_pct[0], [0, 100, 0, NAN, 100])


def reports(station, times, sky):
    lines = (f"{station},2024-01-01 {time},10,{cover}" for time, cover in zip(times, sky, strict=True))
    return given("\n".join(["station,valid,vsby,skyc1", *lines]), f"{station}.csv")


def test_airports_that_report_at_different_minutes_are_matched():
    first = reports("AAA", ("00:51", "01:51", "02:10", "02:51", "03:51"), ("CLR", "OVC", "CLR", "OVC", "CLR"))
    second = reports("BBB", ("00:56", "01:56", "02:56", "03:56"), ("OVC", "OVC", "CLR", "CLR"))
    assert cloud_cover.read_cloud_cover(first + second, {}).cover_pct.tolist() == [[0, 100, 100, 0], [100, 100, 0, 0]]


def test_records_of_different_periods_are_refused():
    files = reports("AAA", ("00:00", "01:00"), ("CLR", "OVC")) + reports("BBB", ("10:00", "11:00"), ("CLR", "OVC"))
    with pytest.raises(InputError, match="no time at which every site has data"):
        cloud_cover.read_cloud_cover(files, {})


def test_only_the_cloud_columns_of_a_wide_climate_table_are_sites():
    facts = cloud_cover.describe(real("cloud/ecad_18-cities_daily_2000-2009.csv.gz"), {})
    assert (facts["rows"], len(facts["sites"]), facts["samples_at_every_site"]) == (3654, 13, 3652)
    assert facts["sites"][2] == "DE BILT"


def recognised(reader, files):
    with suppress(NoKnownHeader):
        return reader.recognises(files, {})


def test_each_reader_describes_only_its_own_kind():
    files = {
        sounding: given("height_m,pressure_hpa,temperature_c,humidity_pct\n0,1000,9,50\n900,900,3,99"),
        ground_sites: given("name,clear_pct\nA,30\nB,40"),
        cloud_cover: hourly("0,1", "1,1"),
        "weather": hourly("5,0", "7,1", header="time,visibility_km,rain_mm_h"),
        "rain": hourly("5,0", "7,1", header="time,rain_a,rain_b"),
        "text": given("hello"),
    }
    for reader in (sounding, ground_sites, cloud_cover):
        assert [kind for kind, file in files.items() if recognised(reader, file)] == [reader]
        assert reader.describe(files[reader], {})["rows"] == 2
