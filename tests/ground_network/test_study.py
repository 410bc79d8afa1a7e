"""The study as a whole: the German table, the Dutch record, explanations and refusals."""

import calendar

import pytest
from pytest import approx

import models
from charts.ground_network.network import site_map
from models.data import DATA
from models.files.tabular.source import DataFile
from models.studies.ground_network.scenario import GroundNetworkScenario
from models.studies.tables.ground.sites import CloudCover
from scripts.derive_dutch_cloud import derive
from tests.support import sample


def run(**tables):
    return models.run(GroundNetworkScenario.build(tables))


def place(name, longitude_deg=10, **keys):
    return {"name": name, "latitude_deg": 50, "longitude_deg": longitude_deg, **keys}


@pytest.fixture(scope="module")
def knmi_files():
    return sorted(sample("cloud").glob("knmi_*"))


@pytest.fixture(scope="module")
def dutch_record(knmi_files):
    return CloudCover.upload.read([DataFile.from_path(path) for path in knmi_files], {}).values


@pytest.mark.parametrize(
    ("size", "expected", "best"),
    [
        (3, (59.34, 64.95, 68.12, 68.21), {1, 4, 18}),
        (4, (63.42, 74.33, 75.86, 76.15), {1, 4, 18, 20}),
        (6, (78.71, 84.89, 85.64, 85.91), {1, 4, 11, 18, 20, 21}),
        (8, (83.93, 89.33, 90.42, 90.62), {1, 4, 11, 14, 15, 18, 20, 21}),
        (10, (90.28, 92.11, 93.03, 93.26), {1, 4, 7, 11, 12, 14, 15, 18, 20, 21}),
        (12, (92.69, 93.72, 94.66, 94.93), {1, 4, 5, 7, 9, 11, 12, 14, 15, 18, 20, 21}),
    ],
)
def test_each_method_on_the_german_sites(size, expected, best):
    rules = (("best_single", 14), ("preselect", 14), ("preselect", 16), ("optimal", 14), ("greedy", 14))
    results = [run(selection={"method": method, "count": size, "keep_sites": keep}) for method, keep in rules]
    assert [result.availability_pct for result in results] == approx([*expected, expected[-1]], abs=0.02)
    assert {site + 1 for site in results[3].chosen} == best
    assert results[3].proven_best


def test_german_sites_ranked_by_score():
    ranking = run().planner.site_scores().argsort() + 1
    assert ranking.tolist() == [18, 20, 12, 21, 19, 9, 22, 7, 13, 15, 1, 14, 8, 10, 4, 17, 16, 5, 11, 6, 3, 2]


def test_a_target_out_of_reach_is_explained():
    result = run(selection={"method": "optimal"})
    assert (result.sites_needed, result.site_count) == (0, 22)
    assert result.availability_pct == approx(97.92, abs=0.02)
    assert result.independent_availability_pct == approx(99.965, abs=0.001)
    assert result.verdict.finding.startswith("No network of these sites reaches 99 %: all 22 together give 97.9 %.")
    assert "cloud is correlated" in result.verdict.finding


@pytest.mark.parametrize("required", [1, 2])
def test_the_sites_advised_are_just_enough(required):
    (remedy,) = (one for one in run(network={"required_sites": required}).verdict.remedies if "sites" in one.changes)
    with_all = models.run(remedy.scenario)
    assert (
        with_all.availability_pct >= 99 > with_all.with_changes({"sites": remedy.scenario.sites[:-1]}).availability_pct
    )


def test_sites_that_are_never_clear_need_others():
    result = run(sites=[place("A", clear_pct=0), place("B", 20, clear_pct=0)])
    assert result.availability_pct == approx(0, abs=1e-3)
    assert result.verdict.advice.startswith("Add ")


def test_the_fitted_law_matches_the_dutch_record(dutch_record):
    result = run(record=dutch_record)
    recorded = 1 - result.record_availability_pct / 100
    assert recorded == approx(0.453, abs=0.001)
    assert (result.fitted_short_weight, result.fitted_long_km) == (approx(0.065, abs=0.001), approx(494, abs=2))
    assert result.outage_probability == approx(recorded, rel=0.05)
    assert run(record={**dutch_record, "fit_law": False}).outage_probability < 0.75 * recorded
    assert list(result.curves.by_year()) == [2018, 2019, 2020]


def test_the_bundled_dutch_files_are_what_the_script_derives(knmi_files):
    for name, text in derive(knmi_files).items():
        assert (DATA / "ground_network" / name).read_text("utf-8") == text


def test_cover_as_a_chance_of_blocking():
    record = {"sites": ["A", "B"], "cover_pct": [50, 100, 0, float("nan"), 50, 25, 100, 100]}
    by_threshold, by_chance = (run(record={**record, "reading": way}) for way in ("threshold", "fractional"))
    assert (by_threshold.outage_probability, by_threshold.dropped_samples) == (0, 1)
    assert by_chance.outage_probability == approx((0.25 + 0.25 + 0) / 3)
    assert any("cannot be placed" in warning for warning in by_chance.warnings)


def test_a_record_is_grouped_by_calendar_month():
    record = {"sites": ["A"], "start": "2021-01-30T00:00Z", "step_min": 1440, "cover_pct": [0, 0, 100, 0, 100, 100]}
    result = run(record=record)
    assert (result.worst_month, result.worst_month_availability_pct) == ("February", 25)
    assert (result.outage_count, result.longest_outage_h) == (2, 48)


def test_a_row_places_a_site_of_the_record_and_a_saved_scenario_keeps_both(tmp_path):
    record = {"sites": ["A", "B"], "cover_pct": [0, 100, 100, 0, 100, 0, 0, 100, 100, 0, 0, 100]}
    result = run(record=record, sites=[place("a"), place("B", 12)])
    assert result.scenario.model == "copula"
    assert result.outage_probability == approx(2 / 6, rel=0.01)
    (tmp_path / "saved.toml").write_text(result.scenario.to_toml(), "utf-8")
    assert models.load(tmp_path / "saved.toml") == result.scenario


def test_the_share_carried_by_two_gateways():
    sites = [{"name": name, "clear_pct": 50} for name in "ABC"]
    result = run(sites=sites, cloud={"model": "independent"}, network={"required_sites": 2})
    assert (result.availability_pct, result.carried_pct) == approx((50, 50 + 100 * 3 / 8 / 2))


def test_a_short_record_is_not_trusted():
    warnings = " ".join(models.run(models.example("ground_network", "handovers")).warnings)
    assert all(words in warnings for words in ("only 30 days", "fewer than 30", "chosen and scored"))


def test_new_sites_under_old_inputs_are_accepted_with_warnings():
    sites = [place("A", clear_pct=40), place("B", 12, clear_pct=50)]
    result = run(sites=sites, network={"use": ["Berlin"]}, selection={"method": "optimal", "count": 8})
    assert result.selected_sites == ["A", "B"]
    assert "Berlin" in result.warnings[0] and "only 2 candidates" in result.warnings[1]


LEVELS = {"height_m": [0, 900], "pressure_hpa": [1000, 900], "temperature_c": [9, 3], "humidity_pct": [50, 99]}


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"network": {"use": ["Berlim"]}}, "Did you mean Berlin"),
        ({"network": {"required_sites": 23}}, "only 22 candidates"),
        ({"selection": {"method": "optimal", "count": 23}}, "only 22 candidates"),
        ({"selection": {"method": "greedy", "count": 1}, "network": {"required_sites": 2}}, "Build at least 2"),
        ({"selection": {"method": "preselect", "count": 15}}, "Keep more"),
        ({"cloud": {"model": "series"}}, "needs a cloud record"),
        ({"sites": [{"name": "A", "clear_pct": 50}]}, "has no coordinates"),
        ({"sites": [{"name": "A"}]}, "no position and no share of clear sky"),
        ({"sites": [place("A", clear_pct=5)] * 2}, "2 sites are called"),
        ({"sites": [{"name": "A", "latitude_deg": 5}]}, "only one of latitude and longitude"),
        ({"sites": [{"cloud_mask": "01x"}]}, "Character 3"),
        ({"sites": [{"cloud_mask": "01"}, {"cloud_mask": "011"}]}, "has 2 samples"),
        ({"sites": [{"cloud_mask": "0-"}, {"cloud_mask": "-1"}]}, "no sample at which every candidate"),
        ({"record": {"sites": ["A", "B"], "cover_pct": [1, 2, 3]}}, "as many values"),
        ({"profile": LEVELS | {"height_m": [900, 0]}}, "height_m must rise"),
        ({"profile": LEVELS | {"humidity_pct": [1, 2, 3]}}, "humidity_pct has 3"),
    ],
)
def test_refusals_say_what_is_wrong(tables, message):
    with pytest.raises(models.InputError, match=message):
        run(**tables)


def test_longitudes_may_be_counted_all_the_way_round():
    def network(west_deg):
        sites = [{"latitude_deg": 40, "longitude_deg": east, "clear_pct": 50} for east in (west_deg, 1)]
        return models.run(GroundNetworkScenario.build({"sites": sites}))

    assert network(358).availability_pct == approx(network(-2).availability_pct)
    assert list(site_map(network(358)).data[-1].x) == approx(list(site_map(network(-2)).data[-1].x))


def test_the_worst_month_comes_by_number_and_by_name():
    result = models.run(GroundNetworkScenario.build({"network": {"catalogue": "netherlands"}}))
    assert result.worst_month == result.worst_month_name == calendar.month_name[result.worst_month_number]
    assert result.worst_month_number in (11, 12, 1)
