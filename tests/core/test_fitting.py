"""A product gives the same link on every page. The path study, which holds products whole, is the reference."""

import pytest
from pytest import approx

import models
from models.files.equipment.catalogue import bundled
from models.studies.tables.planning.equipment import laser_tables, radio_tables
from models.studies.tables.planning.fitting import LASER_KEYS, fitting

LASER, E_BAND = bundled().lasers["Generic laser 1 Gbit/s"], next(iter(bundled().radios.values()))
NO_POWER = bundled().radios["SAF Tehnika CFIP Lumina (ETSI), 26 GHz, 28 MHz"]


def fitted(scenario, product):
    found = fitting(product, scenario)
    after = scenario.with_changes(found.changes)
    assert fitting(product, after).holds_in(after) and not found.holds_in(scenario)
    return after


def test_the_hybrid_link_has_the_margins_and_rates_of_the_planned_one():
    planned = models.example("path", "rooftop-pair").with_changes(laser_tables(LASER) | radio_tables(E_BAND))
    reference = models.run(planned.with_changes({"radio.system_loss_db": 3}))
    hybrid = models.example("hybrid").with_changes({"link.range_km": reference.distance_km, "turbulence.cn2": 1e-14})
    result = models.run(fitted(fitted(hybrid, LASER), E_BAND))
    assert result.optical_margin_db == approx(reference.laser_margin_db, abs=0.01)
    in_a_vacuum_db = [one.radio_margin_db + one.gas_loss_db for one in (result, reference)]  # their altitudes differ
    assert in_a_vacuum_db[0] == approx(in_a_vacuum_db[1], abs=0.001)
    assert result.scenario.modes == planned.modes


def test_a_stated_gain_becomes_the_dish_that_has_it():
    product = next(product for product in bundled().radios.values() if product.gain_dbi)
    dish_m = fitted(models.example("hybrid"), product).radio.receive_dish_m
    assert product.antenna_gain_dbi(dish_m) == approx(product.gain_dbi, abs=0.02)


@pytest.mark.parametrize("study", LASER_KEYS)
def test_every_laser_fits(study):
    for product in bundled().lasers.values():
        after = fitted(models.example(study), product)
        for name in ("power_dbm", "sensitivity_dbm", "divergence_mrad", "receive_aperture_m", "wavelength_nm"):
            assert after.get(LASER_KEYS[study][name]) == getattr(product, name)


def test_a_cell_gets_the_sheets_sensitivities_and_rates_and_says_what_stayed():
    before = models.example("lmds_coverage")
    cell = fitted(before, NO_POWER)
    radio, modes = cell.link.radio(cell.transmitter, cell.receiver), cell.modem.modes
    sheet = {round(1000 * mode.rate_gbps, 1): mode.sensitivity_dbm for mode in NO_POWER.listed_modes}
    for mode in modes:
        assert radio.noise_dbm + mode.threshold_db == approx(
            sheet[round(mode.rate * radio.symbol_rate_mbaud, 1)], abs=0.01
        )
    assert len(modes) > 1 and cell.transmitter.power_dbm == before.transmitter.power_dbm
    assert fitting(NO_POWER, cell).note == "Not set by it, so still yours: power, sector gain and terminal gain."


def test_rates_that_need_a_wider_channel_are_refused():
    product = bundled().radios["Terragraph planner's sample device, 60 GHz"]
    with pytest.raises(models.InputError, match="no channel width"):
        fitting(product, models.example("lmds_coverage"))
