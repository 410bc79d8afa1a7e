"""The verdict judges the link that was asked about, and promises no more than the model knows."""

import pytest
from pytest import approx

import charts
import models
from models.errors import InputError
from tests.uplink.support import CBERS, run


def leo(**changes):
    return models.run(models.example("uplink", "leo-downlink").with_changes(changes))


def test_a_pass_that_never_closes_carries_nothing():
    result = leo(**{"passes.number": 7})
    assert (result.pass_closed_min, result.pass_data_tb) == (0, 0)
    assert "never closes in pass 7" in " ".join(result.warnings)


def test_the_photon_limit_is_called_a_bound_and_a_modem_caps_it():
    strong = {"transmitter.power_dbm": 47, "receiver.photons_per_bit": 100}
    assert "a bound and no modem's rate" in " ".join(leo(**strong).warnings)
    capped = leo(**strong, **{"link.modem_gbps": 10})
    assert capped.pass_data_tb == approx(10 * 60 * capped.pass_duration_min / 8000)
    assert (capped.modem_rate_gbps, capped.data_rate_gbps) == (10, leo(**strong).data_rate_gbps)
    assert "bound" not in " ".join(capped.warnings)
    assert leo(**{"link.modem_gbps": 10, "transmitter.power_dbm": 0}).modem_rate_gbps == 0


def test_with_element_sets_the_verdict_is_on_their_pass():
    weak = {"transmitter": {"power_dbm": 33, "aperture_m": 0.03}, "link": {"direction": "down"}}
    assert not run(**weak).meets_target
    result = run(**weak, satellite={"tle": CBERS})
    assert result.meets_target and "2006-06-2" in result.verdict.finding
    assert "still for the typed orbit" in " ".join(result.warnings)
    assert result.pass_start in charts.report(result)
    typed = result.with_changes(result.flight.as_typed())
    assert typed.margin_db == approx(result.pass_least_margin_db, abs=0.2)
    assert "typed orbit" not in " ".join(typed.warnings)


@pytest.mark.parametrize("number", [None, 2])
def test_a_higher_mask_is_offered_for_the_same_pass(number):
    result = leo(**{"satellite.tle": CBERS, "passes.number": number, "transmitter.power_dbm": 33})
    (mask,) = (remedy for remedy in result.verdict.remedies if "passes.mask_deg" in remedy.changes)
    cured = models.run(mask.scenario)
    assert cured.verdict.status == "good"
    assert cured.pass_peak_elevation_deg == approx(result.pass_peak_elevation_deg, abs=0.01)


@pytest.mark.parametrize(
    "changes",
    [{"adaptive_optics.modes": 0}, {"transmitter.aperture_m": 1}, {"transmitter.power_dbm": 38}],
    ids=["untracked", "broken up", "weak"],
)
def test_each_way_out_works(changes):
    result = models.run(models.example("uplink").with_changes(changes))
    assert result.verdict.status == "bad" and result.verdict.remedies
    assert all(models.run(remedy.scenario).verdict.status == "good" for remedy in result.verdict.remedies)


def test_a_near_miss_is_not_nothing_and_the_power_needed_works_when_typed():
    result = run(transmitter={"power_dbm": run().required_power_dbm - 0.01})
    assert "is 0.1 dB short" in result.verdict.finding
    assert result.with_changes({"transmitter.power_dbm": result.to_text("required_power_dbm")[:-4]}).meets_target


def test_the_site_can_be_moved_before_a_satellite_is_chosen():
    with pytest.raises(InputError, match="move the site"):
        run(satellite={"longitude_deg": -101})
    assert run().scenario.applies("site.longitude_deg")
    denver = run(site={"latitude_deg": 39.74, "longitude_deg": -104.99, "altitude_m": 1600})
    assert denver.warnings == [] and denver.site_clear_pct != run().site_clear_pct
    assert denver.with_changes({"satellite.longitude_deg": -101}).elevation_deg == approx(43.8, abs=0.2)
