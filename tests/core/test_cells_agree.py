"""One link, carried between the three LMDS pages, gives the same figures on each."""

import numpy as np
import pytest
from pytest import approx

import models
from models.link.modes import qam_modes
from models.link.radio import radio_budget
from models.studies import find_study

X_KM, Y_KM = 2.0, 1.5
RANGE_KM = 2.5
DESIGN = {
    "link.frequency_ghz": 38, "link.access": "cdma", "link.loss_db": 4, "link.bandwidth_mhz": 56, "cell.load_pct": 70,
    "transmitter.power_dbm": 12, "receiver.gain_dbi": 37, "modem.scheme": "reed_solomon", "rain.median_mm_h": 0.02,
    "terminal.x_km": X_KM, "terminal.y_km": Y_KM,
}  # fmt: skip
RADIO = ("link.loss_db", "link.bandwidth_mhz", "transmitter.power_dbm", "receiver.gain_dbi", "cell.despread_noise")
OWN_KEYS = {
    "lmds_coverage": {},
    "lmds_codes": {"subscribers": [{"x_km": X_KM, "y_km": Y_KM}], "codes.design": "clear"},
}


def interference(changes=None):
    return models.run(find_study("lmds_interference").scenario.build({}).with_changes(DESIGN | (changes or {})))


def carry(result, study, changes=None):
    """The design's radio is left behind unless noise counts, so it is given again."""
    carried = find_study(study).accepts["lmds_interference"](result.scenario).scenario
    radio = {key: result.scenario.get(key) for key in RADIO} if study == "lmds_codes" else {}
    return models.run(carried.with_changes(radio | OWN_KEYS[study] | (changes or {})))


def test_the_waterfall_ends_at_the_snr_of_every_page():
    maps = interference()
    cell, codes = carry(maps, "lmds_coverage"), carry(maps, "lmds_codes", {"codes.power": "fixed"})
    noise = 10 ** (-maps.cinr_clear_db / 10) - 10 ** (-maps.cir_clear_db / 10)
    assert -10 * np.log10(noise) == approx(cell.clear_sky_snr_db)
    assert codes.sector.radio.snr_db(RANGE_KM) == approx(cell.clear_sky_snr_db)
    assert cell.curves.waterfall().margin_db == approx(cell.fade_margin_db - cell.rain_attenuation_db)


def test_the_radio_budget_follows_friis_and_never_delivers_more_than_was_sent():
    def received_dbm(range_km):
        path = {"frequency_ghz": 30, "antennas_dbi": 80, "gases_db": 1, "other_db": 2}
        return radio_budget(10, -70, range_km=range_km, **path).received_dbm

    assert received_dbm(2) == approx(10 + 80 - 20 * np.log10(4 * np.pi * 2000 * 30e9 / 299_792_458) - 3, abs=1e-3)
    assert received_dbm(0.001) == approx(10 - 3)


def test_the_rain_fade_is_the_same_and_circular_lies_between_the_linear_ones():
    fades_db = []
    for polarisation in ("vertical", "circular", "horizontal"):
        maps = interference({"link.polarisation": polarisation})
        fades_db.append(maps.fade_margin_db)
        assert carry(maps, "lmds_coverage").rain_attenuation_db == approx(maps.fade_margin_db)
        assert carry(maps, "lmds_codes").rain.fade_margin_db(RANGE_KM, 0.01) == approx(maps.fade_margin_db)
    assert np.diff(fades_db).min() > 0.5


@pytest.mark.parametrize("plan", ["2f2p", "1f2p"])
def test_a_plan_on_two_polarisations_says_why_it_refuses_circular(plan):
    with pytest.raises(models.InputError, match="alternates horizontal and vertical"):
        interference({"link.access": "tdma", "cell.plan": plan, "link.polarisation": "circular"})


def test_the_cir_is_the_same_in_clear_sky_and_within_sampling_noise_in_rain():
    maps = interference({"rain.joint_model": "lognormal", "cell.interferers": "dominant", "cell.rings": 1})
    assert carry(maps, "lmds_codes").level_db[0] == approx(maps.cir_clear_db)
    assert maps.rain_penalty_db > 1
    assert carry(maps, "lmds_codes", {"codes.design": "rain"}).level_db[0] == approx(maps.cir_rain_db, abs=0.1)


def test_the_cinr_is_the_same_with_or_without_the_processing_gain():
    off, on = (interference({"cell.despread_noise": chosen}) for chosen in (False, True))
    assert off.radio.snr_db(1) + 10 * np.log10(4) == approx(on.radio.snr_db(1))
    for maps in (off, on):
        assert carry(maps, "lmds_codes", {"codes.power": "fixed"}).level_db[0] == approx(maps.cinr_clear_db)


def test_the_modes_are_the_same():
    maps = interference()
    modes = qam_modes("reed_solomon", 1e-6)
    assert carry(maps, "lmds_coverage").thresholds_db == approx(modes.thresholds_db)
    assert carry(maps, "lmds_codes").scenario.modem.modes == maps.scenario.modem.modes == modes
    assert len(maps.mode_area_pct) == len(modes)
