"""What the coverage page says and advises is true of every subscriber."""

import itur
import pytest
from pytest import approx

import charts
import models
from charts.lmds_coverage import plan
from models.files.tabular.source import DataFile
from models.studies.lmds_coverage.scenario import Subscriber


def run(changes):
    return models.run(models.example("lmds_coverage").with_changes(changes))


@pytest.mark.parametrize("more", [{}, {"transmitter.beamwidth_deg": 50}, {"subscribers.1.depth_m": 9}])
def test_with_a_committed_rate_nobody_inside_the_advised_radius_fails(more):
    result = run({"target.rate_mbps": 100} | more)
    assert result.committed_radius_km < result.max_radius_km and "committed_radius_km" in result.headline()
    shrunk = models.run(result.verdict.remedies[0].scenario)
    side = shrunk.scenario.cell.radius_km
    assert side <= result.committed_radius_km and shrunk.subscribers.passes[shrunk.subscribers.inside].all()
    edge = [{"x_km": side, "y_km": side * step / 9} for step in range(10)]
    for method in ("model", "itu"):
        assert shrunk.with_changes({"subscribers": edge, "rain.method": method}).subscribers_passing_pct == 100


def test_a_lists_own_rates_are_judged_and_the_report_names_who_fails():
    text = "name,x_km,y_km,rate_mbps\nModest,2,2,10\n<Greedy>,2,2,120\nUsual,2,2,\n"
    reading = Subscriber.upload.read([DataFile("list.csv", text.encode())], {})
    result = run({"subscribers": reading.values, "cell.radius_km": 3})
    assert not reading.warnings and result.subscribers.passes.tolist() == [True, False, True]
    assert "inside it <Greedy> fails" in result.verdict.finding
    assert "<td>&lt;Greedy&gt;</td><td>Fails</td>" in charts.report(result)


def test_the_sectors_are_drawn_on_the_polarisation_that_sized_them():
    vertical, horizontal = (run({"link.polarisation": kind}) for kind in ("vertical", "horizontal"))
    for result, letter in ((vertical, "V"), (horizontal, "H")):
        assert {note["text"][-1] for note in plan.sectors(result).to_dict()["layout"]["annotations"]} == {letter}
    assert vertical.curves.horizontal_reach_km == approx(horizontal.max_range_km)


def test_no_bare_meets_where_p530_misses():
    result = run({"subscribers": [], "cell.radius_km": 1.25, "transmitter.power_dbm": 0})
    assert result.itu_radius_km < 1.25 < result.max_radius_km
    assert result.verdict.status == "marginal" and "not by ITU-R P.530" in result.verdict.finding
    assert result.with_changes({"rain.method": "itu"}).max_radius_km == approx(result.itu_radius_km)
    rate = result.service.climate.rate_001_mm_h
    theirs = itur.models.itu530.rain_attenuation(0, 0, result.range_km, 28, 0, 0.01, tau=90, R001=rate).value
    assert result.itu_required_margin_db == approx(theirs, rel=0.01)


@pytest.mark.parametrize("method", ["model", "itu"])
def test_wet_antennas_cost_what_as_much_less_power_would_in_rain(method):
    wet, weak = (
        run({"rain.method": method} | c) for c in ({"rain.wet_antenna_db": 2.5}, {"transmitter.power_dbm": 17.5})
    )
    for key in ("max_radius_km", "outage_pct", "diversity_outage_pct", "itu_coverage_pct"):
        assert wet.get(key) == approx(weak.get(key), rel=1e-6), key
