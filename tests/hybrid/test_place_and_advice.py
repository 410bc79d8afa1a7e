"""A hybrid link at a real place: the standard beside the model, the committed rate, the carry, and what is advised."""

import pytest
from pytest import approx

import models
from models.propagation.rain.itu import p530_exceedance_pct
from models.studies import hybrid, terrestrial
from models.studies.hybrid.carry import from_terrestrial
from tests.hybrid.support import run

FIXED_RADIO = {"radio": {"margin_db": 33}, "modes": None, "target": {"availability_pct": 99.99}}


def in_form(scenario, changes):
    return scenario.with_changes(changes | scenario.consequences(changes))


def carried(example="new-york-rooftops", **changes):
    scenario = terrestrial.STUDY.example(example).scenario
    return from_terrestrial(in_form(scenario, {key.replace("__", "."): value for key, value in changes.items()}))


def test_mumbai_never_gets_a_bare_meets_where_p530_misses():
    result = run("mumbai-e-band", **FIXED_RADIO, rain__wet_antenna_db=0)
    assert result.required_radio_margin_db < 33 and result.itu_required_radio_margin_db == approx(42, abs=0.2)
    assert result.availability_pct > 99.99 > result.itu_availability_pct
    assert result.verdict.status == "marginal" and "not by ITU-R P.530" in result.verdict.finding
    assert result.verdict.remedies[0].changes == {"radio.margin_db": 42.1}


def test_the_itu_method_gives_the_radio_outage_of_p530():
    result = run("mumbai-e-band", **FIXED_RADIO, rain__wet_antenna_db=0, rain__method="itu")
    expected_pct = p530_exceedance_pct(33, *result.weather.radio_fade.itu_curve.arguments)
    assert 100 * result.radio_outage_probability == approx(expected_pct, rel=0.02)
    assert result.itu_availability_pct == result.availability_pct


@pytest.mark.parametrize("example", ["mumbai-e-band", "new-york-rooftops"])
def test_wet_antennas_add_their_loss_to_a_deep_rain_fade_and_spare_the_laser(example):
    dry, wet = (run(example, rain__wet_antenna_db=db, target__exceedance_pct=[0.03]) for db in (0, 2.5))
    assert wet.radio_attenuation_db - dry.radio_attenuation_db == approx([2.5], abs=0.02)
    assert wet.optical_outage_probability == approx(dry.optical_outage_probability, rel=1e-3)


def test_a_committed_rate_is_available_as_often_as_the_throughput_reaches_it():
    slowest, committed = (run("mumbai-e-band", target__rate_gbps=rate) for rate in (None, 2.5))
    throughput = slowest.throughput
    assert committed.availability_pct == approx(100 * throughput.share[throughput.rate_gbps >= 2.5].sum(), abs=1e-6)
    assert committed.required_radio_margin_db == approx(slowest.required_radio_margin_db + 13)
    assert "at 1 Gbit/s or more" in slowest.verdict.finding and "at 2.5 Gbit/s" in committed.verdict.finding


def test_a_rate_that_no_radio_mode_carries_leaves_the_laser_alone():
    result = run("mumbai-e-band", target__rate_gbps=5)
    assert result.outage_probability == approx(result.optical_outage_probability)
    assert "No radio mode carries 5 Gbit/s" in result.verdict.finding
    with pytest.raises(models.InputError, match="exceeds the optical rate"):
        run("mumbai-e-band", target__rate_gbps=11)


def test_p840_9_lies_nine_per_cent_below_the_earlier_edition_at_40_ghz():
    old, new = (run("lyon-gateway", rain__height_km=0, cloud__radio_law=law) for law in ("p840_8", "p840_9"))
    assert old.radio_attenuation_db / new.radio_attenuation_db == approx(1.09, abs=0.005)


@pytest.mark.parametrize("example", hybrid.STUDY.examples)
def test_a_switch_only_takes_away(example):
    result = run(example)
    assert result.switched_availability_pct <= result.availability_pct
    assert result.switched_throughput_gbps <= result.mean_throughput_gbps * (1 + 1e-12)


def test_a_low_orbit_gives_its_daily_volume_only_while_in_view():
    assert run("tokyo-low-orbit").to_text("daily_volume_tb").endswith("TB while in view")
    assert run("lyon-gateway").to_text("daily_volume_tb").endswith("TB")


def test_no_cut_is_advised_on_illustrative_fog_nor_below_ten_decibels():
    assert not run(radio__margin_db=60, target__availability_pct=99.9).verdict.remedies
    real = run("new-york-rooftops", atmosphere__measured_rain="site")
    assert real.required_radio_margin_db < 5
    assert models.run(real.verdict.remedies[0].scenario).radio_margin_db == approx(10, abs=0.1)


def test_without_fog_the_verdict_does_not_thank_a_radio_that_is_not_needed():
    verdict = run(
        fog__probability_pct=0, radio__margin_db=40, optical__margin_db=15, target__availability_pct=99.9
    ).verdict
    assert "thanks to the radio" not in verdict.finding and verdict.status == "marginal"


def test_miami_carried_over_keeps_its_own_rain_in_the_climate_statistics():
    arrived = carried(station__name="miami-typical")
    assert any("has no rain" in note for note in arrived.notes)
    statistics = models.run(in_form(arrived.scenario, {"station": None, "record": None}))
    assert statistics.scenario.site.latitude_deg == approx(25.8, abs=0.1)
    assert not any("not used with" in warning for warning in statistics.warnings)
    assert statistics.weather_source == "nearby stations, rain maps"
    assert statistics.weather.climate.rain.rate_001_mm_h > 70


def test_a_station_with_rain_hands_its_place_to_the_statistics_too():
    arrived = carried().scenario
    assert not any("not used" in warning for warning in models.run(arrived).warnings)
    assert in_form(arrived, {"station": None}).site.latitude_deg == 40.64


def test_the_default_rain_at_another_place_gets_no_green_verdict():
    result = run(site__latitude_deg=25.8, radio__margin_db=60)
    assert result.verdict.status == "marginal" and "Lyon's rain" in result.verdict.finding


def test_a_visibility_table_without_rain_gets_the_sites_and_says_so():
    arrived = carried(station=None, visibility={})
    assert (arrived.scenario.rain.source, arrived.scenario.site.latitude_deg) == ("site", 40.64)
    assert any("has no rain" in note for note in arrived.notes)
    assert any("Not carried over" in note and "Azimuth" in note for note in arrived.notes)


def test_a_station_beside_the_maps_rain_warns_that_it_is_not_used():
    assert any("rain.source" in warning for warning in run(station={}, rain__source="site").warnings)


def test_nothing_near_gives_no_green_verdict():
    result = run("mumbai-e-band", site={"latitude_deg": -30, "longitude_deg": -140}, target={"availability_pct": 99})
    assert result.reaches_target and not result.meets_target and result.verdict.status == "marginal"


def test_the_optical_k_has_no_unit():
    assert run().scenario.input("optical.rain_k").unit == ""


def test_more_laser_power_is_advised_with_its_eye_hazard():
    assert "dBm (an eye hazard out to" in run("mumbai-e-band").verdict.advice
