"""One made-up hourly record, written in each agency's layout at its real width."""

from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

MILE = 1.609344


class Hour(NamedTuple):
    time: datetime
    metres: int
    mm: float
    celsius: int


def hours(count):
    """From 12 January, so that the second day shows the order of day and month."""
    random = np.random.default_rng(1)
    metres = random.choice([200, 800, 2500, 4000, 7000, 10000], count, p=[0.1, 0.1, 0.1, 0.1, 0.1, 0.5]).tolist()
    mm = random.choice([0, 0.5, 2.5], count, p=[0.7, 0.2, 0.1]).tolist()
    celsius = random.choice([-4, 7, 15], count).tolist()
    start = datetime(1921, 1, 12) if count > 200_000 else datetime(2011, 1, 12)
    return [Hour(start + timedelta(hours=n), *row) for n, row in enumerate(zip(metres, mm, celsius, strict=True))]


def _text(head, line, rows):
    return "\n".join([*head, *map(line, rows)]) + "\n"


def _report(h):
    degrees = f"{h.celsius:02}" if h.celsius >= 0 else f"M{-h.celsius:02}"
    return f"XFAD {h.time:%d%H%M}Z 24008KT {min(h.metres, 9999):04} BKN012 {degrees}/M05 Q1013 NOSIG"


def _ending(h):
    """The day, and the hour from 1 to 24, of a format that stamps the end of the hour."""
    start = h.time - timedelta(hours=1)
    return start, start.hour + 1


def plain(rows):
    def line(h):
        rain, snow = (h.mm, 0) if h.celsius > 0 else (0, h.mm)
        return f"{h.time:%Y-%m-%d %H:%M},{h.metres / 1000:g},{rain},{snow}"

    return _text(["time,visibility_km,rain_mm_h,snow_mm_h"], line, rows)


def iem(rows):
    head = "station,valid,tmpf,p01i,vsby,skyc1,wxcodes," + ",".join(f"other{n}" for n in range(22)) + ",metar"
    return _text(
        [head],
        lambda h: (
            f"XFAD,{h.time:%Y-%m-%d %H:%M},{h.celsius * 1.8 + 32:.2f},{h.mm / 25.4:.2f},"
            f"{h.metres / MILE / 1000:.2f},BKN,M,{'12.00,M,' * 11}{_report(h)}"
        ),
        rows,
    )


def knmi(rows):
    names = ["YYYYMMDD", "HH", "T", "RH", "VV", "N", *(f"X{n}" for n in range(18))]

    def line(h):
        day, hour = _ending(h)
        code = h.metres // 100 if h.metres <= 5000 else h.metres // 1000 + 50
        return f"  235,{day:%Y%m%d},{hour:5},{h.celsius * 10:5},{round(h.mm * 10):5},{code:5},    6" + ",   10" * 18

    return _text(["SOURCE: made up, for a test", "", "# STN," + ",".join(f"{n:>5}" for n in names), ""], line, rows)


def isd(rows):
    return _text(
        [],
        lambda h: (
            f"0123999990000{1:02}{h.time:%Y%m%d%H%M}4+52000+004000FM-15+0010XFAD V0202401N00411003601MN"
            f"{h.metres:06}1N1{h.celsius * 10:+05}1-00501101301ADDAA101{round(h.mm * 10):04}91"
            f"GF106991999999999999999999MA1101301101201REMMET070METAR {_report(h)}"
        ),
        rows,
    )


def isd_csv(rows):
    head = "STATION,DATE,LATITUDE,LONGITUDE,NAME,REPORT_TYPE,WND,CIG,VIS,TMP,AA1,GF1," + "," * 20 + "REM"
    return _text(
        [head],
        lambda h: (
            f'"99999000001","{h.time:%Y-%m-%dT%H:%M:%S}","52.0","4.0","MADE UP, XX","FM-15","240,1,N,0041,1",'
            f'"00360,1,M,N","{h.metres:06},1,N,1","{h.celsius * 10:+05},1","01,{round(h.mm * 10):04},9,1",'
            f'"06,99,1,99,9,99,9,99999,9,99,9,99,9",{"," * 20}"MET070METAR {_report(h)}"'
        ),
        rows,
    )


def lcd(rows):
    head = "STATION,DATE,REPORT_TYPE,HourlyAltimeterSetting,HourlyDryBulbTemperature,HourlyPrecipitation,"
    head += "HourlySkyConditions,HourlyVisibility," + "".join(f"Daily{n}," for n in range(114)) + "REM,REPORT_TYPE"
    return _text(
        [head],
        lambda h: (
            f"99999000001,{h.time:%Y-%m-%dT%H:%M:%S},FM-15,29.92,{h.celsius * 1.8 + 32:.0f},{h.mm / 25.4:.2f},"
            f"BKN:07 12,{h.metres / MILE / 1000:.2f},{',' * 114}METAR {_report(h)},FM-15"
        ),
        rows,
    )


def metar(rows):
    return _text([], lambda h: f"{h.time:%Y%m%d%H%M} METAR {_report(h)}=", rows)


def canada(rows):
    names = ["Longitude (x)", "Latitude (y)", "Station Name", "Climate ID", "Date/Time (LST)", "Temp (°C)"]
    names += ["Precip. Amount (mm)", "Visibility (km)", "Visibility Flag", "Hmdx", *(f"X{n}" for n in range(20))]
    return _text(
        [",".join(f'"{name}"' for name in names)],
        lambda h: (
            f'"-97.2","49.9","MADE UP","5000000","{h.time:%Y-%m-%d %H:%M}","{h.celsius}.0","{h.mm}",'
            f'"{h.metres / 1000}","",""' + ',"12",""' * 10
        ),
        rows,
    )


def tmy3(rows):
    head = "Date (MM/DD/YYYY),Time (HH:MM),TotCld (tenths),Hvis (m),Lprecip depth (mm),"
    return _text(
        ['999990,"MADE UP",XX,-5.0,25.8,-80.3,11', head + ",".join(f"X{n} source" for n in range(66))],
        lambda h: "{:%m/%d/%Y},{:02}:00,".format(*_ending(h)) + f"8,{h.metres},{h.mm * 10:g}" + ",120,A,7" * 22,
        rows,
    )


def epw(rows):
    head = ["LOCATION,Made up,-,XXX,Own,999990,37.9,23.7,2.0,15.0", "DESIGN CONDITIONS,0", "TYPICAL/EXTREME PERIODS,0"]
    head += ["GROUND TEMPERATURES,0", "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0", "COMMENTS 1,", "COMMENTS 2,"]

    def line(h):
        day, hour = _ending(h)
        return (
            f"{day.year},{day.month},{day.day},{hour},60,{'?9' * 22},{h.celsius}.0,-5.0,69,101300,{'120,' * 10}180,3.4,"
            f"8,8,{h.metres / 1000},77777,9,999999999,0,0.0440,0,88,0.000,{h.mm},1.0"
        )

    return _text([*head, "DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31"], line, rows)


def flights(rows):
    return _text(
        ["origin,year,month,day,hour,temp,precip,visib,time_hour"],
        lambda h: (
            f"XFD,{h.time:%Y,%m,%d,%H},{h.celsius * 1.8 + 32:.1f},{h.mm / 25.4:.2f},"
            f"{h.metres / MILE / 1000:.2f},{h.time:%Y-%m-%dT%H:%M:%SZ}"
        ),
        rows,
    )


def ghcnh(rows):
    others = [f"other{n}{part}" for n in range(35) for part in ("", "_Quality_Code", "_Report_Type", "_Source_Code")]
    head = (
        "STATION|Station_name|DATE|Latitude|Longitude|temperature|precipitation|precipitation_Quality_Code|visibility|"
        "visibility_Quality_Code|sky_cover_1|" + "|".join(others)
    )
    line = "XXI0000XFAD|MADE UP|{0.time:%Y-%m-%dT%H:%M:%S}|52.5|4.5|{0.celsius}|{0.mm}|5|{1:g}|5|BKN:07" + "|" * len(
        others
    )
    return _text([head], lambda h: line.format(h, h.metres / 1000), rows)


def finnish(rows):
    head = (
        "Year,m,d,Time,Time zone,Cloud amount (1/8),Precipitation intensity (mm/h),Snow depth (cm),"
        "Air temperature (degC),Horizontal visibility (m)"
    )
    return _text([head], lambda h: f"{h.time:%Y,%m,%d,%H:%M},UTC,6,{h.mm},12,{h.celsius},{h.metres}", rows)


def open_meteo(rows):
    head = [
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation", "52.5,4.5,3.0,0,GMT,GMT", "",
        "time,temperature_2m (°C),rain (mm),precipitation (mm),visibility (m),cloud_cover (%)",
    ]  # fmt: skip
    hourly = _text(head, lambda h: f"{h.time:%Y-%m-%dT%H:%M},{h.celsius},0,{h.mm},{h.metres},78", rows)
    return hourly + "\ntime,precipitation_sum (mm)\n2011-01-13,4.5\n"


def open_weather(rows):
    def line(h):
        water = f"{h.mm or ''},," if h.celsius > 0 else f",,{h.mm or ''}"
        return f"0,{h.time:%Y-%m-%d %H:%M:%S} +0000 UTC,3600,Made up,{h.metres},{water},78"

    return _text(["dt,dt_iso,timezone,city_name,visibility,rain_1h,rain_3h,snow_1h,clouds_all"], line, rows)


def dwd(rows):
    head = "STATIONS_ID;MESS_DATUM;QN_8;V_VV;  R1;TT_TU;V_N;eor"
    return _text([head], lambda h: f"  999;{h.time:%Y%m%d%H};  3;{h.metres:6};{h.mm:5};{h.celsius:5};  6;eor", rows)


WRITERS = {
    "plain table": plain, "IEM ASOS": iem, "KNMI hourly": knmi, "NOAA ISD": isd, "NOAA ISD (CSV)": isd_csv,
    "NOAA LCD": lcd, "METAR": metar, "Environment Canada hourly": canada, "TMY3": tmy3, "EPW": epw,
    "nycflights13": flights, "NOAA GHCNh": ghcnh, "Finnish Meteorological Institute": finnish, "Open-Meteo": open_meteo,
    "OpenWeather": open_weather, "DWD": dwd,
}  # fmt: skip
