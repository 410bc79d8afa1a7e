"""A link's log beside the model. The logs are made here from a known law, which is the authority."""

import re

import numpy as np
import pytest
from pytest import approx

import models
from models.errors import AmbiguousFile
from models.files.inspection import describe
from models.files.tabular.source import DataFile
from models.studies.rain.scenario import Measured
from models.studies.terrestrial.scenario import OpticalFades
from tests.terrestrial.test_study import run

ROWS = 20_000
FOG = {"visibility_km": [0.02, 0.5], "below_pct": [0.04, 1]}
"""Below V km for 2·V % of the time. Kim's law gives 16.99/V dB/km there, so 500 m loses over A dB for 16.99/A %."""


def fades_db():
    """In one spell, down into the fog and up again, with the rest of the time clear."""
    percents = 100 * (np.arange(ROWS) + 0.5) / ROWS
    fades = np.where(percents < 8, 16.99 / percents, 0)
    return np.concatenate([fades[::2][::-1], fades[1::2]])


def log(heading, cells):
    return f"time_s,{heading}\n" + "".join(f"{60 * row},{cell}\n" for row, cell in enumerate(cells))


def read(text, table=OpticalFades, **options):
    return table.upload.read([DataFile("link.csv", text.encode())], options)


def beside_model(text, **options):
    return run(visibility=FOG, measured_fades=dict(read(text, **options).values))


def received(lost):
    """The receiver sees −5 dBm in clear air, and nothing below −45 dBm."""
    return [f"{-5 - fade:.2f}" if fade < 40 else lost for fade in fades_db()]


@pytest.mark.parametrize(
    "text",
    [
        lambda: log("attenuation_db", np.minimum(fades_db(), 400).round(2)),
        lambda: log("Rx power (dBm)", received("-45")),
        lambda: log("Rx power\ns,dBm", received("-45")),
        lambda: log("RSSI", received("LOS")),
        lambda: log("received_dbm", received("")),
        lambda: log("received_dbm", received("-9999")),
        lambda: re.sub(r"\d+,drop\n", "", log("received_dbm", received("drop"))),
        lambda: log("rx_uw", np.where(fades_db() < 40, 316 * 10 ** (-fades_db() / 10), 0)),
        lambda: log("tx_dbm,rx_dbm", [f"{min(f, 9):.2f},{min(f, 9) - 5 - min(f, 40):.2f}" for f in fades_db()]),
    ],
    ids=["attenuation", "floor", "units row", "marked", "empty", "coded", "absent rows", "zero power", "power control"],
)
def test_a_log_of_the_model_s_own_fog_gives_its_availability_however_the_lost_signal_is_written(text):
    result = beside_model(text())
    assert 100 - result.measured_availability_pct == approx(16.99 / result.weather_allowance_db, rel=0.02)


def test_nothing_is_read_beyond_the_receiver_s_range():
    reading = read(log("received_dbm", received("-45")))
    assert 38 < max(reading.values["attenuation_db"]) <= 40 and "receiver's range" in " ".join(reading.warnings)
    result = run({"transmitter.power_dbm": 40}, visibility=FOG, measured_fades=dict(reading.values))
    assert result.measured_availability_pct is None and result.measured_margin_db is None
    assert "no availability at the allowance and no margin at the target" in result.beyond_measured
    assert "receiver's range" not in " ".join(read(log("fade_db", fades_db() / 20)).warnings)


def test_a_gap_in_clear_air_is_missing_and_not_an_outage():
    cells = received("-45")
    cells[1000:6000] = [""] * 5000
    result = beside_model(log("received_dbm", cells))
    assert 100 - result.measured_availability_pct == approx(16.99 / result.weather_allowance_db / 0.75, rel=0.02)


def test_the_clear_level_can_be_given_and_a_missing_unit_is_asked_for():
    text = log("received_dbm", received("-45"))
    usual, given = (max(read(text, **options).values["attenuation_db"]) for options in ({}, {"clear_dbm": "-3"}))
    assert given == approx(usual + 2, abs=0.02)
    with pytest.raises(models.InputError, match="clear_dbm"):
        read(text, clear_dbm="high")
    with pytest.raises(AmbiguousFile, match="no unit"):
        read(log("rx power", 316 * 10 ** (-fades_db().clip(0, 40) / 10)))


def test_the_error_and_the_margin_follow_from_the_percentiles_and_scale_with_the_range():
    half = {"exceedance_pct": [0.1, 0.5, 0.2], "attenuation_db": [84.95, 16.99, 42.475]}
    result = run(visibility=FOG, measured_fades=half)
    assert result.model_error_pct == approx(100, rel=1e-3)
    assert result.measured_margin_db == approx(result.weather_allowance_db - 84.95)
    scaled = run(visibility=FOG, measured_fades=half | {"measured_over_km": 0.25})
    assert scaled.model_error_pct == approx(0, abs=0.1) and scaled.measured_margin_db == approx(
        scaled.margin_db, abs=0.02
    )
    assert "scaled from 250 m to 500 m" in " ".join(scaled.warnings)


def test_a_warning_says_when_the_measurement_contradicts_the_verdict():
    fades = {"exceedance_pct": [1, 0.01], "attenuation_db": [3, 26]}
    assert "and meets the target" in " ".join(run(visibility=FOG, measured_fades=fades).warnings)


def test_a_file_named_in_a_scenario_keeps_its_range_when_another_is_tried(tmp_path):
    (tmp_path / "link.csv").write_text(log("received_dbm", received("-45")))
    scenario = 'format = 1\nstudy = "terrestrial"\n[link]\nrange_km = 0.6\n[measured_fades]\nfile = "link.csv"\n'
    (tmp_path / "link.toml").write_text(scenario)
    assert models.load(tmp_path / "link.toml").measured_fades.measured_over_km == 0.6
    (tmp_path / "link.toml").write_text(scenario + "measured_over_km = 0.85\n")
    assert models.load(tmp_path / "link.toml").measured_fades.measured_over_km == 0.85


def test_a_radio_s_received_level_reads_as_its_attenuation_does():
    fades = np.minimum(fades_db() / 10, 60).round(2)
    level = log("RSL (dBm)", (-40 - fades).round(2))
    assert read(level, Measured).values == read(log("attenuation_db", fades), Measured).values
    assert describe([DataFile("link.csv", level.encode())], {})["kind"] == "attenuation"
