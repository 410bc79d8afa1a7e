"""Each kind of upload, saved again in each usual way, gives what the clean file gives."""

import json
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings

from models.errors import InputError
from models.explore.batch import FileLinks
from models.files.inspection import describe
from models.studies import find_study, study_names
from tests.files.resave import ANY_TEXT, TABLES
from tests.files.support import file
from tests.files.test_damage import EDITS, SEEDED, damaged, examples
from tests.files.writers import WRITERS, hours
from tests.support import sample

UPLOADS = {
    section.table.upload: name
    for name in study_names()
    for section in find_study(name).scenario.sections().values()
    if section.table.upload
}


def timed(head, step_min, *columns):
    start = datetime(2024, 1, 13)
    rows = enumerate(zip(*columns, strict=True))
    lines = [f"{start + timedelta(minutes=n * step_min):%Y-%m-%d %H:%M},{','.join(map(str, row))}" for n, row in rows]
    return "\n".join([f"time,{head}", *lines]) + "\n"


def shower(peak):
    return np.maximum(peak * np.sin(np.arange(2200) / 25), 0).round(2)


PATTERN = "angle_deg,gain_db\n0,0\n2.5,-3.5\n10,-20\n90,-35.5\n180,-40\n"
PLANET = "NAME Made up\nHORIZONTAL 36\n" + "".join(f"{a} {min(a, 360 - a) / 4}\n" for a in range(0, 360, 10))
CLEAN = {
    **{name: ("Weather record", write(hours(30))) for name, write in WRITERS.items()},
    "cloud water": ("Weather record", timed("liquid_water_kg_m2,rain_mm_h", 1, [0.25, 1.5, 0], [0, 2.5, 0])),
    "gauge": ("Gauge record or percentiles", timed("rain_mm_h", 1, shower(40))),
    "rain percentiles": ("Gauge record or percentiles", "exceedance_pct,rate_mm_h\n1,2.5\n0.1,12\n0.01,38.5\n"),
    "link": ("Link record or percentiles", timed("attenuation_db", 1, shower(12))),
    "laser": ("Laser log or percentiles", timed("received_dbm", 1, (-8 - shower(30)).round(2))),
    "cloud": ("Cloud record", timed("A,B", 60, [0, 12.5, 100, 50], [100, 75, 0, 37.5])),
    "sites": ("Sites (CSV)", "name,latitude_deg,longitude_deg,clear_pct\nNîmes,43.8,4.4,55.5\nKöln,50.9,-7,30\n"),
    "sounding": (
        "Sounding",
        "height_m,pressure_hpa,temperature_c,humidity_pct\n10,1010.5,15,80\n1000,900,8.5,98\n2000,795,2,99\n"
        "5000,540,-17.5,40\n10000,265,-50,20\n",
    ),
    "sectors": (
        "Sector list",
        "name,x_km,y_km,azimuth_deg,beamwidth_deg,channel,polarisation,eirp_dbm\n"
        "Süd,0,0,45,90,1,H,40.5\nNord,2.5,-1.25,135,90,2,V,41\n",
    ),
    "subscribers": ("Subscriber list", "name,x_km,y_km\nCafé,0.5,1.25\nSchool,1,0.75\n"),
    "network sites": ("Sites", "name,lat,lon,height_m,uplink\nNîmes,43.8,4.4,25.5,yes\nUzès,44,4.45,12,no\n"),
    "hops": ("Hops", "from,to,dish_m\nNîmes,Uzès,0.6\nUzès,Alès,1.2\n"),
    "customers": ("Customers", "customer,lat,lon,rate_mbps\nCafé,43.85,4.4,50\nSchool,43.9,4.45,12.5\n"),
    "profile": ("Elevation tiles or a profile", "distance_km,altitude_m\n0,168.5\n0.4,171\n0.9,180.25\n"),
    "pattern": ("Terminal antenna pattern", PATTERN),
    "sector pattern": ("Sector antenna pattern", PATTERN),
    "Planet pattern": ("Terminal antenna pattern", PLANET),
    "orbit": (
        "Element sets (TLE)",
        "CBERS 2\n1 28057U 03049A   06177.78615833  .00000060  00000-0  35940-4 0  1836\n"
        "2 28057  98.4283 247.6961 0000884  88.1964 271.9322 14.35478080140550\n",
    ),
}
NOT_TABLES = ("NOAA GHCNh", "DWD", "NOAA ISD", "METAR", "Planet pattern", "orbit")
"""Or not parted by commas."""


def values(kind, content):
    """From each upload with that label. Only the hybrid study's weather record takes cloud water."""
    uploads = [upload for upload in UPLOADS if upload.label == CLEAN[kind][0]]
    if CLEAN[kind][0] == "Weather record":
        uploads = [upload for upload in uploads if (UPLOADS[upload] == "hybrid") == (kind == "cloud water")]
    assert uploads
    return [upload.read([file(content)], {}).values for upload in uploads]


@cache
def clean_values(kind):
    return values(kind, CLEAN[kind][1])


def test_every_upload_has_a_clean_file_here():
    """Tiles are no text, and are tried with the other binary formats."""
    assert {upload.label for upload in UPLOADS} == {"Elevation tiles", *(label for label, _ in CLEAN.values())}


@pytest.mark.parametrize("kind", CLEAN)
def test_saved_again(kind):
    ways = ANY_TEXT | ({"xlsx": TABLES["xlsx"]} if kind in NOT_TABLES else TABLES)
    faults = {}
    for way, save in ways.items():
        try:
            if values(kind, save(CLEAN[kind][1])) != clean_values(kind):
                faults[way] = "another result"
        except InputError as error:
            faults[way] = str(error)
    assert faults == {}


@pytest.mark.parametrize("way", ANY_TEXT | TABLES)
def test_a_batch_saved_again(way):
    text = "name,range_km,power_dbm\nNîmes,0.25,12.5\nKöln,2,-3\n"
    scenario = find_study("terrestrial").example().scenario
    clean, again = (
        [point for _, point in FileLinks(scenario, file(c))] for c in (text, (ANY_TEXT | TABLES)[way](text))
    )
    assert again == clean and clean[0]["link.range_km"] == 0.25


@pytest.mark.parametrize("kind", [kind for kind in CLEAN if kind not in WRITERS])
@settings(SEEDED, max_examples=examples(25))
@given(edits=EDITS)
def test_damaged(kind, edits):
    files = [damaged(CLEAN[kind][1].encode(), edits)]
    with suppress(InputError):
        assert all(values(kind, files[0].content))
    with suppress(InputError):
        json.dumps(describe(files, {}), allow_nan=False)


@pytest.mark.parametrize(
    ("kind", "expected"),
    {
        "gauge": "rain", "rain percentiles": "rain", "link": "attenuation", "cloud": "cloud record",
        "sites": "ground stations", "sounding": "sounding", "sectors": "sectors", "pattern": "antenna pattern",
        "Planet pattern": "antenna pattern", "orbit": "orbits", "cloud water": "cloud water", "METAR": "weather",
        "subscribers": "subscribers",
    }.items(),
)  # fmt: skip
def test_inspect_tells_the_kinds_apart(kind, expected):
    facts = describe([file(ANY_TEXT["gzip"](CLEAN[kind][1]))], {})
    assert facts["kind"] == expected and facts["rows"] > 0 and {"format", "warnings"} <= set(facts)


@pytest.mark.parametrize(
    ("folder", "kind"), {"soundings": "sounding", "antennas": "antenna pattern", "orbits": "orbits"}.items()
)
def test_inspect_knows_the_real_files_of_other_kinds(folder, kind):
    assert {describe([file(path.read_bytes())], {})["kind"] for path in sample(folder).iterdir()} == {kind}
