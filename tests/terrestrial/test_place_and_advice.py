"""A terrestrial link at a real place: its interval, what follows from the place, and what is advised."""

import numpy as np
import pytest
from pytest import approx

import models
from models.geo.place import Place
from models.studies.tables.site import moving_to
from models.studies.terrestrial import STUDY
from models.wording import against_target

SAO_PAULO = {"time_h": [0, 1, 2], "visibility_km": [10, 0.2, 10], "position_deg": [-23.43, -46.47]}


def run(example="new-york-rooftops", **changes):
    """As in the form, with what follows from the changes."""
    scenario, changes = STUDY.example(example).scenario, {key.replace("__", "."): v for key, v in changes.items()}
    return models.run(scenario.with_changes(changes | scenario.consequences(changes)))


@pytest.mark.parametrize("example", ["milan-rooftops", "new-york-rooftops", "newark-campus"])
def test_the_interval_holds_the_availability_and_is_drawn(example):
    result = run(example)
    assert result.availability_low_pct < result.availability_pct < result.availability_high_pct
    range_km, least, most = result.curves.interval_against_range()
    drawn = [100 - np.interp(result.range_km, range_km, outage) for outage in (most, least)]
    assert drawn == approx(list(result.interval), abs=0.01)


def test_a_target_inside_the_interval_is_said_and_can_be_made_sure():
    result = run("milan-rooftops", link__range_km=0.35)
    assert result.meets_target and result.verdict.status == "marginal"
    assert "inside the 80 % interval" in result.verdict.finding
    assert models.run(result.verdict.remedies[0].scenario).verdict.status == "good"


def test_nothing_near_gives_no_green_verdict():
    result = run("milan-rooftops", site={"latitude_deg": -30, "longitude_deg": -140})
    assert result.availability_low_pct > 99.5
    assert result.verdict.status == "marginal" and "nothing near" in result.verdict.finding


def test_a_station_that_never_saw_fog_confirms_nothing_even_when_spread():
    result = run(station__name="phoenix-typical", link__range_km=0.2, atmosphere__visibility_steps="spread")
    assert not result.meets_target and result.verdict.status == "marginal"


def test_choosing_a_place_replaces_a_far_station_by_its_climate_but_keeps_a_record():
    nairobi = Place(-1.2833, 36.8167, 1684)
    scenario = STUDY.example().scenario
    moved = models.run(scenario.with_changes(moving_to(scenario, nairobi)))
    assert moved.weather_source == "nearby stations, rain maps" and moved.scenario.site.altitude_m == 1684
    own = scenario.with_changes({"record": SAO_PAULO})
    kept = models.run(own.with_changes(moving_to(own, nairobi)))
    assert kept.weather_source == "record" and any("km from where" in warning for warning in kept.warnings)


def test_the_sun_follows_the_place_of_a_record_or_a_station():
    uploaded = run(record=SAO_PAULO)
    assert uploaded.path.place.latitude_deg == -23.43 and uploaded.scenario.station is None
    assert run(station__name="miami-typical").path.place.latitude_deg == approx(25.8, abs=0.1)
    assert not any("not used with" in warning for warning in run(station__name="miami-typical").warnings)
    in_a_file = models.run(STUDY.scenario.build({"record": SAO_PAULO}))
    there = models.run(STUDY.scenario.build({"site": {"latitude_deg": -23.43}}))
    assert in_a_file.sun_clearance_deg == there.sun_clearance_deg


def test_range_beam_power_and_a_back_up_are_all_offered():
    remedies = [
        remedy for example in ("new-york-rooftops", "visibility-table") for remedy in run(example).verdict.remedies
    ]
    keys = {next(iter(remedy.changes), remedy.scenario.study) for remedy in remedies}
    assert keys == {"link.range_km", "transmitter.divergence_mrad", "transmitter.power_dbm", "hybrid"}


@pytest.mark.parametrize("range_km", [0.9, 1, 1.07, 1.13, 1.5])
def test_the_power_needed_works_when_typed_back(range_km):
    shown = run(link__range_km=range_km).to_text("required_power_dbm").removesuffix(" dBm")
    assert run(link__range_km=range_km, transmitter__power_dbm=shown).meets_target


def test_nothing_is_given_up_on_an_illustrative_table():
    verdict = run("visibility-table", link__range_km=0.1).verdict
    assert verdict.status == "good" and not verdict.remedies


def test_a_near_miss_never_shows_the_target_itself():
    assert (against_target(99.8996, 99.9), against_target(99.9004, 99.9)) == ("99.8996 %", "99.9 %")


def test_the_eye_hazard_shown_is_that_of_a_gaussian_beam():
    result = run(link__wavelength_nm=850, transmitter__power_dbm=20, transmitter__divergence_mrad=2)
    assert (result.hazard_distance_m, result.cautious_hazard_distance_m) == approx((27.4, 55.1), abs=0.1)


@pytest.mark.parametrize("row", [0, 1500, 5000])
def test_the_world_map_gives_the_longest_link_of_a_scenario_at_that_station(row):
    stations, range_km = run("milan-rooftops").curves.longest_links_km()
    site = {key: float(getattr(stations, key)[row]) for key in ("latitude_deg", "longitude_deg", "altitude_m")}
    assert range_km[row] == approx(run("milan-rooftops", site=site, rain=None).max_range_km, rel=1e-3)
