"""Every row of the ITU-R's validation examples, and the maps against itur's own reading of them."""

import csv

import numpy as np
import pytest
from pytest import approx

from models.climate import itu_grids
from models.climate.sky import Sky
from models.propagation.gas_column import VAPOUR_SCALE_HEIGHT_KM, zenith_gas_db
from models.propagation.liquid_water import cloud_loss_db_per_kg_m2
from models.propagation.radio.scintillation import scintillation_db, scintillation_sigma_db
from models.propagation.radio.total_attenuation import MAPPED_PCT
from models.studies.gateway import STUDY
from tests.support import sample

POLARISATION = {0: "horizontal", 45: "circular", 90: "vertical"}


def rows(name):
    with sample(f"itu-validation/{name}.csv").open() as file:
        return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(file)]


def run(**tables):
    return STUDY.result(STUDY.scenario.build(tables))


def site(row, which=""):
    coordinates = {"latitude_deg": row[f"lat{which}_deg"], "longitude_deg": row[f"lon{which}_deg"]}
    return coordinates | {"altitude_m": 1000 * row[f"altitude{which}_km"]}


def link(row, which=""):
    path = {"frequency_ghz": row["frequency_ghz"], "elevation_deg": row[f"elevation{which}_deg"]}
    return path | {"polarisation": POLARISATION[row["tilt_deg"]]}


def test_p618_14_total_attenuation_within_a_tenth_of_a_decibel():
    examples = rows("p618-14_total")
    assert len(examples) == 24
    for row in examples:
        antenna = {"dish_m": row["diameter_m"], "efficiency_pct": 100 * row["efficiency"]}
        result = run(site=site(row), link=link(row), antenna=antenna, target={"exceedance_pct": row["p_percent"]})
        assert result.rain_db == approx([row["rain_db"]], rel=2.5e-5)
        assert result.scintillation_db == approx([row["scintillation_db"]], rel=2e-5)
        assert -0.0525 < result.gas_db[0] / row["gas_db"] - 1 < 0.0025
        assert -0.095 < result.attenuation_db[0] - row["total_db"] < 0.035


def test_p618_14_site_diversity_by_the_recommendation_and_by_the_network_model():
    examples = rows("p618-14_site_diversity")
    assert len(examples) == 6
    for row in examples:
        second = site(row, 2) | {"elevation_deg": row["elevation2_deg"], "margin_db": row["threshold2_db"]}
        result = run(
            site=site(row, 1), link=link(row, 1), target={"margin_db": row["threshold1_db"]}, gateways=[second]
        )
        assert result.itu_joint_outage_pct == approx(row["joint_percent"], rel=3e-3)
        assert -0.145 < result.joint_outage_pct / row["joint_percent"] - 1 < 0.095


def test_p618_14_scintillation():
    for row in rows("p618-14_scintillation"):
        path = (row[key] for key in ("frequency_ghz", "elevation_deg", "diameter_m", "efficiency", "n_wet"))
        fade_db = scintillation_db(row["p_percent"], scintillation_sigma_db(*path))
        assert fade_db == approx(row["scintillation_db"], rel=1e-7)


def test_p840_9_coefficient_exactly_and_its_cloud_on_our_fit():
    for row in rows("p840-9_cloud"):
        assert cloud_loss_db_per_kg_m2(row["frequency_ghz"]) == approx(row["kl_db_per_kg_m2"], rel=1e-8)
        if row["p_percent"] >= 5:  # rarer cloud is never used
            sky = Sky.at(*np.array([[row["lat_deg"]], [row["lon_deg"]], [0]]))
            attenuation = sky.attenuation(row["frequency_ghz"], row["elevation_deg"], 45, 1, 0.6)
            assert attenuation.fades(row["p_percent"] / 100).cloud_db == approx([row["cloud_db"]], abs=0.075)


def test_p676_13_slant_path_from_surface_weather_within_two_per_cent():
    for row in rows("p676-13_slant_path"):
        kelvin, density = row["temperature_k"], row["vapour_density_g_m3"]
        pressure_hpa = row["dry_pressure_hpa"] + density * kelvin / 216.7
        altitude_km = (1 - (pressure_hpa / 1013.25) ** (1 / 5.2559)) * 288.15 / 6.5
        air = np.array([[kelvin], [altitude_km], [VAPOUR_SCALE_HEIGHT_KM * density]])
        gas_db = zenith_gas_db(row["frequency_ghz"], *air) / np.sin(np.radians(row["elevation_deg"]))
        assert gas_db == approx([row["gas_db"]], rel=0.02)


@pytest.mark.filterwarnings("ignore")
def test_the_maps_read_as_itur_reads_them():
    with np.errstate():  # importing itur changes numpy's error state
        from itur.models import itu453, itu836, itu837, itu839, itu840, itu1510

    north, east, altitude_km = np.random.default_rng(1).uniform([-85, -180, 0], [85, 360, 3], (300, 3)).T
    north[:3], east[:3] = 0, (0, 180, -180)
    row = MAPPED_PCT.index(20)
    pairs = [
        (itu_grids.rain_rate_001_mm_h(north, east), itu837.rainfall_rate(north, east, 0.01)),
        (itu_grids.rain_height_km(north, east), itu839.rain_height(north, east)),
        (itu_grids.mean_temperature_k(north, east), itu1510.surface_mean_temperature(north, east)),
        (itu_grids.wet_refractivity(north, east), itu453.map_wet_term_radio_refractivity(north, east, 50)),
        (itu_grids.cloud_water_kg_m2(north, east)[row], itu840.columnar_content_reduced_liquid(north, east, 20)),
        (
            itu_grids.vapour_kg_m2(north, east, altitude_km)[row],
            itu836.total_water_vapour_content(north, east, 20, altitude_km),
        ),
    ]
    for ours, theirs in pairs:
        assert ours == approx(theirs.value, rel=1e-6, abs=1e-9)
