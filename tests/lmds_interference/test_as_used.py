"""Nothing of an earlier list lingers, and what is said of a network is true of it."""

import numpy as np
import pytest
from pytest import approx

import charts
import models
from charts.lmds_interference.maps import clear_sky
from tests.lmds_interference.support import run
from tests.state.support import files, workspace

FAR = [{"x_km": 50 + 4 * site, "y_km": 45, "azimuth_deg": 120 * turn} for site in range(3) for turn in range(3)]


def in_the_form(scenario, changes):
    return models.run(scenario.with_changes(changes | scenario.consequences(changes)))


def test_a_new_list_takes_the_terminal_and_the_storm_along():
    before = run(example="storm").scenario
    stale = " ".join(models.run(before.with_changes({"sectors": FAR})).warnings)
    assert "km from its site" in stale and "track misses the map" in stale
    after = in_the_form(before, {"sectors": FAR})
    assert after.here.wanted_km[0] < after.reach_km and after.curves.storm_film().rain_mm_h.max() > 50
    assert not any("misses the map" in warning for warning in in_the_form(after.scenario, {"sectors": []}).warnings)


def test_an_upload_says_what_it_took_along():
    work = workspace("lmds_interference")
    work.upload("sectors", files("far.csv", "x_km,y_km,azimuth\n50,45,0\n50,49,180\n"), {})
    assert work.scenario.terminal.x_km is None and work.now.notes == ("These changed to suit the new list: Terminal.",)


def test_a_terminal_that_the_new_list_serves_stays():
    before = run(example="irregular-town").scenario
    assert before.consequences({"sectors": before.sectors[:-1]}) == {}


@pytest.mark.parametrize("study", ["lmds_interference", "lmds_codes"])
def test_sectors_in_another_town_get_its_rain(study):
    singapore = [{"latitude_deg": 1.29 + step / 50, "longitude_deg": 103.85} for step in (-1, 0, 1)]
    after = in_the_form(models.example(study), {"sectors": singapore}).scenario
    assert after.site.latitude_deg == approx(1.29) and after.rain.climate(after.site).rate_001_mm_h > 80


def test_a_list_on_one_channel_is_told_so_until_more_are_planned_with():
    assert any("on one channel" in warning for warning in run({"sectors": FAR}).warnings)
    remedy = run({"sectors": FAR, "target.cir_db": 30}).verdict.remedies[0]
    planned = models.run(remedy.scenario)
    assert remedy.words == "plan with 4 channels"
    assert not any("on one channel" in warning for warning in planned.warnings)


def test_the_report_of_an_automatic_plan_lists_its_channels():
    result = run({"sectors": FAR, "network.assignment": "automatic", "network.channels": 3})
    text = charts.report(result)
    assert "sectors.1.channel" not in text and len({row["channel"] for row in result.sector_rows()}) == 3
    for name, row in zip(result.network.names, result.sector_rows(), strict=True):
        cells = text.partition(f"<tr><td>{name}</td>")[2].partition("</tr>")[0]
        assert f"<td>{row['channel']} {row['polarisation'][0].upper()}</td><td>1 V</td>" in cells


def test_a_sector_pattern_on_the_square_grid_is_said_to_be_unused():
    assert "Sector antenna pattern (sector_antenna)" in run({"sector_antenna": {}}).warnings[0]


def test_a_clean_link_whose_budget_misses_by_p530_is_not_called_good():
    good = run({"cell.radius_km": 1, "terminal.x_km": 1, "terminal.y_km": 0.5})
    between_db = (good.required_margin_db + good.itu_required_margin_db) / 2
    weak = good.with_changes({"transmitter.power_dbm": 20 - good.budget_margin_db + between_db})
    assert (good.verdict.status, weak.verdict.status) == ("good", "marginal") and "P.530" in weak.verdict.finding
    both = weak.with_changes({"target.cir_db": 40})
    assert both.verdict.remedies[-1].changes.keys() == {"transmitter.power_dbm", "target.cir_db"}


def test_wet_antennas_lower_the_cinr_in_rain_and_leave_the_cir():
    dry, wet, weak = (run(c) for c in ({}, {"rain.wet_antenna_db": 3}, {"transmitter.power_dbm": 17}))
    assert (wet.cir_rain_db, wet.cinr_clear_db) == (dry.cir_rain_db, dry.cinr_clear_db)
    assert wet.cinr_rain_db == approx(weak.cinr_rain_db) and wet.cinr_rain_db < dry.cinr_rain_db - 2


def test_a_signal_lost_in_the_gases_has_a_very_low_cinr_and_not_no_limit():
    changes = {"link.gas_db_km": 100, "cell.radius_km": 25}
    maps = run(changes)
    assert maps.cinr_clear_db == approx(maps.radio.snr_db(25 * 2**0.5)) and maps.cinr_rain_db <= maps.cinr_clear_db
    assert maps.to_text("cinr_clear_db").startswith("−35") and maps.verdict.status == "bad"
    codes = models.run(models.example("lmds_codes").with_changes(changes | {"codes.power": "fixed"}))
    assert "no signal" in codes.verdict.finding and "Code assignment" in charts.report(codes)


@pytest.mark.parametrize(("x_km", "y_km", "anchors"), [(3, 3, ("right", "top")), (0.1, 0, ("left", "bottom"))])
def test_the_terminals_label_runs_away_from_the_edge(x_km, y_km, anchors):
    (label,) = clear_sky(run({"terminal.x_km": x_km, "terminal.y_km": y_km})).to_dict()["layout"]["annotations"]
    assert (label["xanchor"], label["yanchor"]) == anchors


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"cell.radius_km": 0.05},
        {"link.direction": "upstream"},
        {"link.access": "cdma"},
        {"cell.plan": "1f2p"},
        {"cell.plan": "4f", "cell.interferers": "dominant"},
    ],
)
def test_a_map_scaled_from_the_unit_cell_or_mirrored_is_the_one_computed_in_full(changes):
    result = run(changes)
    direct = result.links.clear_sky(result.maps.area.places)
    for part in ("co", "cross"):
        np.testing.assert_allclose(result.maps.clear.interference(part), direct.interference(part), rtol=1e-9)
    assert (result.maps.clear.wanted_km == direct.wanted_km).all()
