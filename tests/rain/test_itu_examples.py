"""Every row of the ITU-R's validation examples for rain, and `itur` as a second opinion where there are none."""

import importlib
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from models.climate import itu_maps
from models.propagation.gases import gas_db_km
from models.propagation.rain import itu
from models.propagation.rain.itu import p530_attenuation_db, p618_attenuation_db
from models.propagation.rain.path import slant_lengths_km
from models.propagation.rain.specific import p838_coefficients
from tests.support import ROOT, sample


def rows(name):
    table = pd.read_csv(sample(f"itu-validation/{name}.csv"))
    assert len(table) > 3
    return table


def at_each_site(table, read, *columns):
    return [read(*row) for row in table[["lat_deg", "lon_deg", *columns]].itertuples(index=False)]


def test_p837_rain_rate_and_probability():
    table = rows("p837-7_rain_rate")
    rates = at_each_site(table, itu_maps.rain_rate_mm_h, "p_percent")
    assert rates == approx(list(table.rain_rate_mm_h), rel=4e-4)
    assert at_each_site(table, itu_maps.rain_probability_pct) == approx(list(table.rain_probability_percent), rel=1e-4)


def test_p837_map_of_the_rate_at_a_hundredth_of_a_percent():
    table = rows("p837-7_r001_map")
    rates = at_each_site(table, lambda *site: itu_maps.rain_rate_mm_h(*site, 100 - 99.99))
    assert rates == approx(list(table.r001_mm_h), rel=1e-7)


def test_p838_specific_attenuation():
    table = rows("p838-3_specific_attenuation")
    k, alpha = p838_coefficients(*table[["frequency_ghz", "tilt_deg", "elevation_deg"]].to_numpy().T)
    assert k == approx(table.k.to_numpy(), rel=1e-8)
    assert alpha == approx(table.alpha.to_numpy(), rel=1e-8)
    assert k * table.rain_rate_mm_h.to_numpy() ** alpha == approx(table.gamma_db_km.to_numpy(), rel=1e-8)


def test_p839_rain_height():
    table = rows("p839-4_rain_height")
    assert at_each_site(table, itu_maps.rain_height_km) == approx(list(table.rain_height_km), rel=1e-8)


def test_p618_rain_attenuation():
    row = {name: column.to_numpy() for name, column in rows("p618-14_rain").items()}
    depth_km, elevation, ghz = row["rain_height_km"] - row["altitude_km"], row["elevation_deg"], row["frequency_ghz"]
    law = p838_coefficients(ghz, row["tilt_deg"], elevation)
    fade = p618_attenuation_db(row["p_percent"], elevation, ghz, row["r001_mm_h"], *law, depth_km, row["lat_deg"])
    assert slant_lengths_km(depth_km, elevation)[0] == approx(row["slant_path_km"], rel=1e-8)
    assert fade == approx(row["rain_db"], rel=1e-7)


def test_p1511_altitudes_of_the_p618_stations():
    table = rows("p618-14_rain").drop_duplicates(["lat_deg", "lon_deg"])
    assert at_each_site(table, itu_maps.altitude_m) == approx(list(1000 * table.altitude_km), abs=0.05)


def test_p676_gas_line_by_line():
    table = rows("p676-13_specific_attenuation")
    assert [gas_db_km(ghz) for ghz in table.frequency_ghz] == approx(list(table.gamma_db_km), rel=1e-6)


@pytest.fixture
def itur():
    with np.errstate():  # The import changes numpy's error state.
        return importlib.import_module("itur.models")


@pytest.mark.parametrize("ghz", [8, 28, 80])
def test_p530_agrees_with_itur(itur, ghz):
    ranges, law = np.array([0.5, 3, 20]), p838_coefficients(ghz, 90)
    for percent in (1, 0.01, 0.001):
        with np.errstate(invalid="ignore"):
            theirs = itur.itu530.rain_attenuation(0, 0, ranges, ghz, 0, percent, 90, 40).value
        assert p530_attenuation_db(percent, ranges, ghz, 40, *law) == approx(theirs, rel=1e-9)


def test_older_p837_formula_agrees_with_itur_at_singapore():
    total_mm, convective = 2458.83207, 0.71968186
    rates = itu.older_p837_rate_mm_h(
        np.array([30, 1, 0.01]), 73.84247, convective * total_mm, (1 - convective) * total_mm, "P.837-5 and -6"
    )
    assert rates == approx([0, 5.6271, 105.5145], rel=1e-4)


SIX_THREADS = """
import ast, sys, threading
import numpy as np
import models
from models.climate.site_climate import city_at
from models.studies import find_study

study, state = find_study("rain"), np.geterr()

sites, answers, start = ast.literal_eval(sys.argv[1]), {}, threading.Barrier(6)

def ask(site):
    assert city_at(*site) is None
    scenario = study.example().scenario.with_changes({"site.latitude_deg": site[0], "site.longitude_deg": site[1]})
    start.wait()
    climate = models.run(scenario).climate
    answers[site] = [*climate.percentiles.rate_mm_h, climate.probability_pct, climate.height_km]
    assert np.geterr() == state

threads = [threading.Thread(target=ask, args=(site,)) for site in sites]
[thread.start() for thread in threads], [thread.join() for thread in threads]
assert "itur" not in sys.modules
print([answers[site] for site in sites])
"""


def test_six_threads_asking_for_six_new_sites_while_the_maps_load():
    """In a fresh interpreter, against what one thread gets."""
    sites = [(45.31, -73.34), (1.17, 103.51), (-22.53, -43.12), (41.9, 12.49), (33.94, 18.43), (28.717, 77.3)]
    done = subprocess.run([sys.executable, "-c", SIX_THREADS, repr(sites)], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    answers = np.array(json.loads(done.stdout))
    for site, answer in zip(sites, answers, strict=True):
        rates = [itu_maps.rain_rate_mm_h(*site, percent) for percent in (1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001)]
        assert answer == approx([*rates, itu_maps.rain_probability_pct(*site), itu_maps.rain_height_km(*site)])
    assert answers[:3, 2] == approx([11.09, 35.25, 25.04], abs=0.005)
    assert len(set(answers[:, 2])) == 6
