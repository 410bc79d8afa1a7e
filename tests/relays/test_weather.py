"""Relays in real weather. The authority is the terrestrial study, and a budget worked by hand."""

import math

import numpy as np
import pytest
from pytest import approx

import models
from models.link.optical import OpticalBudget
from models.studies import find_study
from models.studies.relays import STUDY
from models.systems.relays.budgets import HopBudgets
from models.systems.relays.network import Channel, Network

TERRESTRIAL = find_study("terrestrial")
SHARED = ["availability_pct", "availability_low_pct", "availability_high_pct", "required_power_dbm", "max_range_km"]
SHARED += ["min_visibility_km", "worst_month_availability_pct"]
SWAYING = {"transmitter.beam": "gaussian", "pointing.jitter_mrad": 0.1, "turbulence.model": "spherical"}
DESIGNS = [
    *((name, {}) for name, example in TERRESTRIAL.examples.items() if example.scenario.has_statistics),
    ("milan-rooftops", SWAYING | {"pointing.offset_mrad": 0.1, "target.fade_probability": 1e-5}),
    ("milan-rooftops", {"weather_model.rain_along_path": "field", "atmosphere.clear_air_db_km": 1}),
    ("new-york-rooftops", {"atmosphere.measured_rain": "site", "link.wavelength_nm": 850}),
]


def run(changes):
    return models.run(STUDY.example("milan-fog").scenario.with_changes(changes))


@pytest.mark.parametrize(("example", "changes"), DESIGNS)
def test_a_carried_link_with_no_relay_is_the_terrestrial_link(example, changes):
    design = TERRESTRIAL.example(example).scenario.with_changes(changes)
    theirs, ours = models.run(design), models.run(STUDY.accepts["terrestrial"](design).scenario)
    assert ours.to_dict(SHARED) == approx(theirs.to_dict(SHARED), rel=1e-8)
    assert ours.weather_margin_db == approx(theirs.margin_db, abs=1e-9)
    assert not any("not used" in warning for warning in ours.warnings)


def test_one_condition_is_carried_as_a_steady_attenuation_and_an_unfaded_margin():
    design = TERRESTRIAL.example("downpour").scenario
    theirs, link = models.run(design), STUDY.accepts["terrestrial"](design).scenario.link
    assert link.attenuation_db_km == approx(theirs.attenuation_db_km, abs=1e-3)
    assert link.margin_db == approx(theirs.received_power_dbm - design.receiver.sensitivity_dbm, abs=0.01)


@pytest.mark.parametrize(("power", "lost_db"), [("each", 0), ("equal", 10 * math.log10(3))])
def test_a_decoding_chain_is_up_as_often_as_its_longest_hop(power, lost_db):
    chain = run({"relays.count": 2, "relays.positions_km": [0.3, 1.1], "relays.power": power})
    hop = chain.scenario.direct.with_changes({"link.range_km": 0.8, "transmitter.power_dbm": 22 - lost_db})
    assert chain.availability_pct == approx(models.run(hop).availability_pct, rel=1e-10)


@pytest.mark.parametrize(
    ("count", "topology", "protocol", "gain_db"),
    [(3, "serial", "df", 0), (3, "serial", "af", -5 * math.log10(4)), (2, "parallel", "df", 0),
     (2, "parallel", "af", 10 * math.log10(2 / math.sqrt(3)))],
)  # fmt: skip
def test_hops_of_one_kilometre_worked_by_hand(count, topology, protocol, gain_db):
    """20 dBm against −30 dBm, and a spot ten times the lens, leave 30 dB. Each amplifier adds its receiver's noise."""
    network = Network.lay_out(Channel(), 4 if topology == "serial" else 2, count, topology, protocol, full_power=True)
    hops = HopBudgets(network, OpticalBudget(1550, 20, -30, 0, 1, 0, 0.1))
    assert hops.allowed_db_km == approx(30 + gain_db, rel=1e-8)
    assert hops.max_range_km(hops.allowed_db_km) == approx(network.range_km, rel=1e-7)


def test_each_relay_helps_and_the_fewest_are_the_first_to_reach_the_target():
    result = run({})
    outage, (least, most) = result.curves.weather_outage_pct
    assert (np.diff(outage) < 0).all() and (least < outage).all() and (outage < most).all()
    assert outage[result.fewest_relays] <= 0.1 < outage[result.fewest_relays - 1]
    assert result.verdict.remedies[0].changes == {"relays.count": result.fewest_relays}
    enough = run({"relays.count": result.fewest_relays})
    assert enough.availability_pct == approx(100 - outage[result.fewest_relays])
    assert enough.verdict.status == "marginal" and "inside the 80 % interval" in enough.verdict.finding


@pytest.mark.parametrize("protocol", ["df", "af"])
def test_the_power_needed_just_meets_the_target(protocol):
    needed_dbm = run({"relays.protocol": protocol}).required_power_dbm
    there = run({"relays.protocol": protocol, "terminal.power_dbm": needed_dbm})
    assert there.availability_pct == approx(99.9, abs=1e-5)


def test_no_green_verdict_in_the_open_ocean():
    result = run({"site.latitude_deg": -40, "site.longitude_deg": -130, "site.altitude_m": 0, "relays.count": 10})
    assert result.availability_low_pct > 99.9
    assert result.verdict.status == "marginal" and "nothing near" in result.verdict.finding
