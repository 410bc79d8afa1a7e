"""Each agency's layouts and traps, in small files of our own."""

from math import nan

import numpy as np
import pytest
from pytest import approx

from models.errors import AmbiguousFile, InputError
from tests.files import writers
from tests.files.support import same, stamps, weather
from tests.files.writers import MILE, WRITERS, hours


@pytest.mark.parametrize("name", WRITERS)
def test_each_format_gives_back_what_was_written(name):
    rows = hours(60)
    seen = weather(WRITERS[name](rows))
    assert seen.format == name and seen.time.tolist() == [row.time for row in rows]
    assert seen.visibility_km == approx([row.metres / 1000 for row in rows], abs=0.01)
    if name not in ("METAR", "TMY3"):
        assert seen.rain_mm_h == approx([row.mm * (row.celsius > 0) for row in rows], abs=0.05)
        assert seen.snow_mm_h == approx([row.mm * (row.celsius < 0) for row in rows], abs=0.05)
    if name not in ("plain table", "Environment Canada hourly", "nycflights13"):
        assert seen.cloud_fraction == approx(0.775, abs=0.026)


def test_knmi_script_output_with_two_stations():
    text = """# BRON: KONINKLIJK NEDERLANDS METEOROLOGISCH INSTITUUT (KNMI)
# STN         LON(east)   LAT(north)  ALT(m)      NAME
# 275         5.873       52.056      48.20       Deelen
# 260         5.180       52.100      1.90        De Bilt
# VV        : Horizontaal zicht (0=minder dan 100m, 1=100-200m)
# STN,YYYYMMDD,    H,   VV,   RH,    N,    S,    R
  275,20200131,   21,    0,   -1,    9,    0,    1
  275,20200131,   22,   53,   20,     ,    1,    1
  275,20200131,   23,   56,   12,    4,    1,    0
  275,20200131,   24,   83,     ,    0,    0,    0
  260,20200131,   24,   70,    0,    0,    0,    0
"""
    with pytest.raises(AmbiguousFile) as asked:
        weather(text)
    assert asked.value.choices == {"275": "Deelen (275): 4 rows", "260": "De Bilt (260): 1 row"}
    seen = weather(text, station="275")
    assert (stamps(seen.time)[-1], seen.latitude_deg, seen.longitude_deg) == ("2020-02-01 00:00", 52.056, 5.873)
    assert seen.dropped == {"of other stations": 1}
    same(seen.visibility_km, [0, nan, 6, 45])
    same(seen.rain_mm_h, [0, 1, 0, nan])
    same(seen.snow_mm_h, [0, 1, 1.2, nan])
    same(seen.cloud_fraction, [1, nan, 0.5, 0])


def test_iem_with_comments_tabs_millimetres_and_special_reports():
    rows = [
        "#DEBUG: Format Typ    -> tdf", "#DEBUG: Time Zone     -> UTC", "station,valid,lon,lat,vsby,p01m,wxcodes",
        "XFD,2020-01-01 00:51,-73.8,40.6,10.00,T,null", "XFD,2020-01-01 01:20,-73.8,40.6,0.25,3.0,+RA",
        "XFD,2020-01-01 01:51,-73.8,40.6,M,4.0,RA BLSN", "XFD,2020-01-01 02:05,-73.8,40.6,1.00,1.0,RA",
        "XFD,2020-01-01 02:51,-73.8,40.6,2.00,2.0,-SN",
    ]  # fmt: skip
    seen = weather("\n".join(rows).replace(",", "\t"))
    same(seen.visibility_km / MILE, [10, 0.25, nan, 1, 2])
    same(seen.rain_mm_h, [0, 0, 4, 4, 0])
    same(seen.snow_mm_h, [0, 0, 0, 0, 2])
    assert (seen.latitude_deg, seen.ceiling_km) == (40.6, approx(10 * MILE))


def test_iem_with_only_the_reports_and_in_local_time():
    seen = weather("station,valid,metar\nXFD,2020-01-01 00:51,KXFD 010551Z 00000KT 1/2SM RA 05/05 A3000 RMK AO2 P0010")
    same([seen.visibility_km[0], seen.rain_mm_h[0]], [MILE / 2, 2.54])
    assert seen.time_basis == "local"


def test_isd_quality_codes_summaries_and_longer_periods():
    first, *lines = writers.isd([row._replace(metres=800, mm=2, celsius=5) for row in hours(6)]).splitlines()
    lines[0] = lines[0].replace("0008001N", "0008003N")
    lines[1] = lines[1].replace("0008001N", "0008002N").replace("AA101", "AA106")
    lines[2] = lines[2].replace("MN0008001N", "MY9999999N").replace("ADD", "ADDMW1731")
    lines[3] = lines[3].replace("AA101002091", "").replace("REMMET", "REMAA101099991")
    lines[4] = first.replace("FM-15", "SOD  ").replace("0008001N", "9999999N")
    seen = weather("\n".join([first, *lines]))
    same(seen.visibility_km, [0.8, nan, 0.8, 10, 0.8])
    same(seen.rain_mm_h, [2, 2, nan, 0, nan])
    assert seen.snow_mm_h[3] == 2 and seen.dropped == {"daily or monthly summaries": 1}
    with pytest.raises(InputError, match="line 2: this is not a whole ISD report"):
        weather(f"{first}\n{first[:81]}")


def test_the_units_of_lcd_come_from_its_values_or_are_asked():
    head = "STATION,DATE,REPORT_TYPE,HourlyPrecipitation,HourlyVisibility,HourlyAltimeterSetting\n"
    rows = "1,2023-01-01T00:52:00,FM-15,0.5s,2V,{0}\n1,2023-01-01T01:52:00,FM-15,T,8,{0}\n"
    metric, us = weather(head + rows.format(1013.2)), weather(head + rows.format(29.92))
    same([*metric.visibility_km, *metric.rain_mm_h], [2, 8, 0.5, 0])
    same([*us.visibility_km, *us.rain_mm_h], [2 * MILE, 8 * MILE, 12.7, 0])
    with pytest.raises(AmbiguousFile, match="units to one of: us, metric"):
        weather(head + rows.format(""))
    same(weather(head + rows.format(""), units="metric").visibility_km, [2, 8])


def test_the_older_lcd_headings():
    seen = weather(
        "STATION,STATION_NAME,DATE,REPORTTPYE,HOURLYVISIBILITY,HOURLYPRSENTWEATHERTYPE,HOURLYPrecip\n"
        "WBAN:00001,MADE UP,2016-01-01 00:53,FM-15,0.25,-SN:03 |SN:71 |,0.10"
    )
    same([seen.visibility_km[0], seen.snow_mm_h[0]], [MILE / 4, 2.54])


@pytest.mark.parametrize(
    ("groups", "km"),
    [
        ("24008KT 9999 FEW020", 10), ("VRB02KT CAVOK", 10), ("00000KT 0000 FG", 0),
        ("24004MPS 200V280 0350NDV FG", 0.35),
        ("24008KT 4000 1200NE R24/0600", 4), ("AUTO 24008KT //// R24/0600 FG", nan), ("24008KT 10SM CLR", 10 * MILE),
        ("24008KT 1 1/2SM BR", 1.5 * MILE), ("24008KT M1/4SM FG", MILE / 4), ("24008KT 1/16SM FG", MILE / 16),
        ("24008KT P6SM", 6 * MILE), ("24008KT 25KM", 25), ("24008KT FG TEMPO 0300", nan), ("NIL", nan),
        ("24008KT 8000 BECMG 0300 FG", 8), ("AUTO 0800 FG", 0.8), ("24008KT OVC002 RMK VIS 1/2SM", nan),
    ],
)  # fmt: skip
def test_metar_visibility(groups, km):
    same(weather(f"202401311600 METAR XFAD 311600Z {groups}=").visibility_km, [km])


@pytest.mark.parametrize(
    "layout",
    [
        "202401312350 METAR {}=", "2024013123 - SPECI {}=", "2024/01/31 23:50\n{}", "2024-01-31T23:50:00Z\t{}",
        "ESTACION,ANO,MES,DIA,HORA,MINUTO,PARTE\nXFAD,2024,01,31,23,50,METAR {}=", "31/01/2024 23:50-> METAR COR {}",
        "01/31/24 18:50:31  5-MIN {}", "2024-02-01 08:50 {}", "raw_text,observation_time\n{},2024-01-31T23:50:00Z",
        "# METAR from XFAD\n202401312350 METAR {}=\n202401312300 TAF XFAD 312300Z 0100/0124 24008KT\n     9999 FEW020=",
    ],
)  # fmt: skip
def test_metar_archives(layout):
    seen = weather(layout.format("XFAD 312350Z 24008KT 0800 FG VV002 05/05 Q1013"))
    assert (seen.format, stamps(seen.time), seen.rows) == ("METAR", ["2024-01-31 23:50"], 1)
    assert (seen.visibility_km[0], seen.cloud_fraction[0], seen.station) == (0.8, 1, "XFAD")


def test_metar_without_dates_needs_its_first_month():
    text = "XFAD 312350Z 24008KT\n     0800 FG\nXFAD 010020Z 24008KT 9999"
    with pytest.raises(AmbiguousFile, match="first_month"):
        weather(text)
    seen = weather(text, first_month="2023-12")
    assert (stamps(seen.time), list(seen.visibility_km)) == (["2023-12-31 23:50", "2024-01-01 00:20"], [0.8, 10])


@pytest.mark.parametrize(
    "text",
    [
        '"Station Name","MADE UP"\n"Latitude","49.9"\n"Longitude","-97.2"\n"Climate Identifier","5000000"\n\n"Legend"\n'
        '"M","Missing"\n\n"Date/Time","Year","Time","Visibility (km)","Visibility Flag","Hmdx","Precip. Amount (mm)",'
        '"Weather"\n"2020-01-31 16:00","2020","16:00","0.4","","","1.5","Snow,Fog"\n"2020-01-31 17:00","2020","17:00"',
        '"Longitude (x)","Latitude (y)","Nom de la Station","ID climatologique","Date/Heure (HNL)","Heure (HNL)",'
        '"Temp (°C)","Hauteur de précip. (mm)","Visibilité (km)","Temps"\n'
        '"-97,2","49,9","MADE UP","5000000","2020-01-31 16:00","16:00","0,5","1,5","0,4","Neige,Brouillard"',
        "x,y,STATION_NAME,CLIMATE_IDENTIFIER,LOCAL_DATE,UTC_DATE,TEMP,PRECIP_AMOUNT,VISIBILITY,VISIBILITY_FLAG\n"
        "-97.2,49.9,MADE UP,5000000,2020-01-31 10:00:00,2020-01-31T16:00:00,-3,1.5,0.4,",
    ],
    ids=["old, with its preamble", "French", "GeoMet"],
)
def test_environment_canada(text):
    seen = weather(text)
    assert (seen.format, seen.station) == ("Environment Canada hourly", "MADE UP (5000000)")
    assert (stamps(seen.time)[0], seen.visibility_km[0], seen.snow_mm_h[0]) == ("2020-01-31 16:00", 0.4, 1.5)
    assert (seen.latitude_deg, seen.longitude_deg) == (49.9, -97.2)


def test_a_typical_year_keeps_its_months_in_order_and_its_codes_out_of_the_data():
    seen = weather(
        '1,"MADE UP",XX,-5.0,25.8,-80.3,11\nDate (MM/DD/YYYY),Time (HH:MM),Hvis (m)\n'
        "01/31/1999,23:00,-9900\n01/31/1999,24:00,16000\n02/01/1985,01:00,7777\n02/01/1985,02:00,400"
    )
    assert stamps(seen.time) == ["2001-01-31 22:00", "2001-01-31 23:00", "2001-02-01 00:00", "2001-02-01 01:00"]
    same(seen.visibility_km, [nan, 16, 16, 0.4])


def test_epw_missing_codes():
    rows = [
        row._replace(metres=metres, mm=mm) for row, metres, mm in zip(hours(2), (9_999_000, 500), (999, 0), strict=True)
    ]
    seen = weather(writers.epw(rows))
    same([*seen.visibility_km, *seen.rain_mm_h], [nan, 0.5, nan, 0])


def test_a_plain_table_with_other_units_and_amounts_for_ten_minutes():
    seen = weather(
        "Jahr;Monat\nYear;Month;Day;Hour;Minute;Sichtweite [m];Niederschlag [mm];Temp (°C);Cloud cover (%)\n"
        "2024;1;31;16;0;9999;0,5;2;50\n2024;1;31;16;10;-999;1;-1;\n2024;1;31;16;20;800;0;0;100\n2024;1;31;16;30;800;0;0;0"
    )
    assert stamps(seen.time)[1] == "2024-01-31 16:10"
    same(seen.visibility_km, [9.999, nan, 0.8, 0.8])
    same([*seen.rain_mm_h[:2], *seen.snow_mm_h[:2]], [3, 0, 0, 6])
    same(seen.cloud_fraction, [0.5, nan, 1, 0])


@pytest.mark.parametrize(
    ("head", "cells", "option", "answer", "km", "mm_h"),
    [
        ("visibility", "2", "visibility_unit", "mi", 2 * MILE, nan),
        ("visibility_km", "2500", "visibility_unit", "m", 2.5, nan),
        ("visibility_m", "10", "visibility_unit", "km", 10, nan),
        ("vis_km,visibility_m", "1,2000", "visibility_column", "visibility_m", 2, nan),
        ("sight (km)", "2", "visibility_column", "sight (km)", 2, nan),
        ("visibility_km,rain", "2,0.5", "rain_unit", "in_h", 2, 12.7),
        ("visibility_km,gauge_rain_mm_h", "2,3", "rain_column", "gauge_rain_mm_h", 2, 3),
    ],
)
def test_what_a_plain_table_leaves_open_is_asked(head, cells, option, answer, km, mm_h):
    text = f"time,{head}\n2024-01-31 16:00,{cells}"
    with pytest.raises(AmbiguousFile) as asked:
        weather(text)
    assert asked.value.option == option and answer in asked.value.choices and asked.value.preview
    seen = weather(text, **{option: answer})
    same([seen.visibility_km[0], seen.rain_mm_h[0]], [km, mm_h])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("time,rain_mm_h\n2024-01-31 16:00,1", "no visibility"),
        ("time,visibility_km\n", "no rows"),
        ("time,visibility_km\n2024-01-31 16:00,-2", "line 2: .* is negative"),
        ("# STN,YYYYMMDD,VVN\n260,20200101,3", "daily values"),
        ("2020 01 01 00    40    20 10130   240    41     8     0 -9999", "ISD-Lite"),
        ("<!DOCTYPE html><html>Too many requests</html>", "web page"),
        ("station,time,visibility_km\n" + "".join(f"s{n},2024-01-31,1\n" for n in range(501)), "501 stations"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        weather(text)


def test_files_are_joined_in_time_order_and_the_last_of_a_time_counts():
    head = "time,visibility_km\n"
    seen = weather(head + "2024-02-01,1\n2024-03-01,2\n,9", head + "2024-01-01,3\n2024-03-01,4")
    assert (list(seen.visibility_km), seen.dropped) == ([3, 1, 4], {"without a time": 1, "repeating a time": 1})
    with pytest.raises(InputError, match="some in local time"):
        weather(writers.iem(hours(3)), writers.lcd(hours(3)))


def year(visibility_km=(0.3, 4, 10), rain_mm_h=(0, 0, 0.3), count=8760, step_h=1, **options):
    time = np.datetime64("2021-01-01T00:00") + np.arange(count) * np.timedelta64(step_h, "h")
    rows = zip(time.astype(str), np.resize(visibility_km, count), np.resize(rain_mm_h, count), strict=True)
    return weather("time,visibility_km,rain_mm_h\n" + "\n".join(f"{t},{km},{mm}" for t, km, mm in rows), **options)


def test_an_ordinary_year_has_no_warning():
    assert year().warnings == []


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ({"visibility_km": (0.25, 1.75, 10)}, "statute miles"),
        ({"visibility_km": (3, 200, 250)}, "median visibility is 200 km"),
        ({"visibility_km": (10,)}, "10 km in every row"),
        ({"visibility_km": (3, 10)}, "never falls below 3 km"),
        ({"visibility_km": (0.3, 10, nan)}, "Only 67 % of the period"),
        ({"visibility_km": (0.3, 4, 5, 6, 7, 10, 999.9)}, "999.9 kilometres was taken to mean missing"),
        ({"rain_mm_h": (0, 5)}, "mm a year, which no place has"),
        ({"rain_mm_h": (0,)}, "never recorded"),
        ({"rain_mm_h": (nan, nan, 0.1)}, "Only 33 % of the time"),
        ({"count": 240}, "only 10 days"),
        ({"step_h": 24}, "24 h apart"),
    ],
)
def test_what_looks_wrong_is_said(change, warning):
    assert warning in " ".join(year(**change, visibility_unit="km", rain_unit="mm_h").warnings)


def test_the_ceiling_is_where_reports_pile_up():
    assert year((0.3, 9.999, 9.999)).ceiling_km == 10
    assert year((0.3, 2, 2)).ceiling_km == 2
    assert year((*[16] * 99, 0.3, 80)).ceiling_km == 16
    assert year(np.linspace(0.1, 60, 97)).ceiling_km == 60
