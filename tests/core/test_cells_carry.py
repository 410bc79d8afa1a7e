"""A carry between the LMDS pages brings the real design, and says what it could not."""

import numpy as np
import pytest
from pytest import approx

import charts
import models
from models.schema.unused import unused_inputs
from models.studies import find_study

COVERAGE, MAPS, CODES = STUDIES = ("lmds_coverage", "lmds_interference", "lmds_codes")


def run(study, example, changes=None):
    return models.run(models.example(study, example).with_changes(changes or {}))


def carry(result, onto):
    carried = find_study(onto).accepts[result.scenario.study](result.scenario)
    return models.run(carried.scenario), " ".join(carried.notes)


@pytest.mark.parametrize(("source", "onto"), [(a, b) for a in STUDIES for b in STUDIES if a != b])
def test_nothing_arrives_in_an_input_that_is_not_used(source, onto):
    for name, example in find_study(source).examples.items():
        assert not unused_inputs(find_study(onto).accepts[source](example.scenario).scenario), name


def test_an_own_sector_becomes_a_cell_of_its_real_size_and_radio():
    hidden = {"cell.radius_km": 9, "transmitter.power_dbm": 44}
    maps = run(
        MAPS, "irregular-town", hidden | {"sectors.1.eirp_dbm": 41, "terminal.x_km": None, "terminal.y_km": None}
    )
    cell, notes = carry(maps, COVERAGE)
    serving = int(maps.here.serving[0])
    sector, farthest_km = maps.scenario.sectors[serving], maps.maps.clear.wanted_km[maps.maps.clear.serving == serving]
    assert cell.scenario.cell.radius_km == approx(min(farthest_km.max(), maps.reach_km), rel=0.03)
    assert cell.service.radio.eirp_dbm == sector.eirp_dbm == 41 and sector.name in notes
    assert (cell.scenario.link.polarisation, cell.scenario.transmitter.beamwidth_deg) == ("vertical", 65)
    assert cell.rain_attenuation_db == approx(maps.fade_margin_db)
    assert cell.fade_margin_db == approx(maps.budget_margin_db, abs=1e-4)


@pytest.mark.parametrize("assignment", ["listed", "automatic"])
def test_the_real_sites_interfere_in_the_code_assignment_less_the_spreading_gain(assignment):
    maps = run(MAPS, "irregular-town", {"network.assignment": assignment})
    codes, _ = carry(maps, CODES)
    sector = codes.served_sector
    assert sector.number == maps.here.serving[0] and not codes.scenario.applies("cell.radius_km")
    on_the_map = maps.links.clear_sky(codes.users.places + sector.mast)
    assert (on_the_map.serving == sector.number).all()
    clear_db = codes.with_changes({"codes.design": "clear"}).level_db
    assert clear_db == approx(-10 * np.log10(on_the_map.interference() / 4))
    back, _ = carry(codes, MAPS)
    assert back.cir_clear_db == approx(clear_db[codes.chosen] - 10 * np.log10(4), abs=1e-3)
    assert abs(back.terminal - maps.terminal) < 0.1


def test_every_chart_draws_for_an_own_sector_in_a_storm():
    codes, _ = carry(run(MAPS, "irregular-town", {"storm": {"x_km": -1, "duration_s": 100}}), CODES)
    assert codes.scenario.storm.track.start + codes.served_sector.mast == approx(-1 + 1j)
    assert "Code assignment" in charts.report(codes.with_changes({"storm.kind": "field", "codes.power": "fixed"}))


def test_a_28_ghz_cell_keeps_its_band_its_mask_and_its_subscribers():
    cell = run(COVERAGE, "athens", {"subscribers.1.rate_mbps": 80})
    codes, notes = carry(cell, CODES)
    assert (codes.scenario.link.frequency_ghz, codes.scenario.terminal.antenna) == (28, "narrow")
    assert [row.name for row in codes.scenario.subscribers] == cell.subscribers.names
    assert codes.scenario.subscribers[0].demand == 80 and "Mast height" in notes
    assert carry(codes, COVERAGE)[0].subscribers.places == approx(cell.subscribers.places)
    assert "Subscribers" in carry(cell, MAPS)[1].partition("Not carried over")[2]
    assert carry(cell.with_changes({"link.frequency_ghz": 42}), MAPS)[0].scenario.terminal.antenna == "wide"


def test_a_hidden_power_stays_behind_and_the_default_is_owned_up_to():
    cell, notes = carry(run(MAPS, "upstream-42-ghz", {"transmitter.power_dbm": 44}), COVERAGE)
    assert cell.scenario.transmitter.power_dbm == 20 and "defaults: Channel width" in notes


@pytest.mark.parametrize("rain", [{"distribution": "gamma"}, {"method": "itu", "wet_antenna_db": 2.5}])
def test_the_three_give_one_fade_in_gamma_rain_and_by_itu_r(rain):
    maps = run(MAPS, "storm", {"rain": rain, "terminal.x_km": 2, "terminal.y_km": 1.5})
    cell, codes = carry(maps, COVERAGE)[0], carry(maps, CODES)[0]
    codes = codes.with_changes({"subscribers": [{"x_km": 2, "y_km": 1.5}]})
    for key in ("required_margin_db", "itu_required_margin_db"):
        assert cell.get(key) == approx(maps.get(key)) == codes.get(key)
    assert cell.rain_attenuation_db == approx(maps.fade_margin_db + rain.get("wet_antenna_db", 0))
    if "distribution" in rain:
        assert cell.with_changes({"rain.refit_lognormal": False}).rain_attenuation_db != approx(
            maps.fade_margin_db, 0.01
        )


@pytest.mark.parametrize("other", [COVERAGE, CODES])
def test_a_grid_carries_there_and_back(other):
    changes = {"cell.radius_km": 1.7, "link.frequency_ghz": 39, "link.polarisation": "vertical", "rain.sigma": 1.8}
    there, _ = carry(run(MAPS, "storm", changes), other)
    back, _ = carry(there, MAPS)
    assert (
        {key: there.scenario.get(key) for key in changes} == {key: back.scenario.get(key) for key in changes} == changes
    )
    assert back.scenario.cdma == (other == CODES)
