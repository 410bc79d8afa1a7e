import json

import numpy as np
import pytest
from pytest import approx

import models
from charts.lmds_codes import choices, film, maps, storm, targets, tree
from models.files.sites.subscribers import read_demands
from models.files.tabular.source import DataFile
from models.studies.lessons import find_lessons
from models.studies.lmds_codes import STUDY, export
from models.systems.cells.rain.fades import link_in_rain
from models.systems.cells.rain.path_rain import Window

FOUR = {
    "cell.rings": 1,
    "cell.interferers": "dominant",
    "subscribers": [{"x_km": x, "y_km": y} for x, y in [(2, 2), (2, 0), (2, 1), (1, 1)]],
}
LIST = "name,x_km,y_km,demand_mbps\n=Corner,1.9,1.9,10\n<b>Near,0.5,{},30\n"


def run(changes, example=None):
    return models.run((STUDY.example(example).scenario if example else STUDY.scenario.build({})).with_changes(changes))


def read(text):
    return read_demands([DataFile("list.csv", text.encode())], {})


@pytest.mark.parametrize(
    ("changes", "expected", "within"),
    [
        ({"codes.design": "clear"}, [15.5630, 15.5630, 30.8931, 20], 1e-3),
        ({"rain.joint_model": "lognormal", "rain.median_mm_h": 0.0102}, [9.84068, 12.2477, 26.2204, 17.5052], 0.01),
        ({}, [15.56, 15.56, 30.3, 20], 0.3),
    ],
)
def test_one_code_levels_match_the_reference(changes, expected, within):
    assert run(FOUR | changes).level_db == approx(expected, abs=within)


@pytest.mark.parametrize(
    ("cell", "expected", "up"),
    [
        ((30, 0.5, 0.5, 0), [17.8912, 17.6418, 33.2724, 22.3282], [True] * 4),
        ((60, 1, 1, 1), [20.7616, 21.3209, 33.3612, 25.1990], [False, True, False, False]),
    ],
)
def test_levels_under_a_rain_cell_match_the_reference(cell, expected, up):
    given = dict(zip(("peak_mm_h", "radius_km", "x_km", "y_km"), cell, strict=True))
    result = run(FOUR | {"storm": given | {"duration_s": 2}})
    assert result.policies.passage.level_db[0] == approx(expected, abs=0.02)
    assert result.policies.up[0].tolist() == up
    margins_db = result.rain.fade_margin_db(np.abs(result.users.places), 0.01)
    assert margins_db == approx([17.0594, 12.5571, 13.882, 9.11554], 1e-3)


@pytest.mark.parametrize("design", ["clear", "rain"])
def test_real_rain_leaves_the_default_design_as_in_clear_sky(design):
    result = run({"codes.design": design})
    assert (result.single_code_outage_pct, *result.code_share_pct[:2]) == approx((15.88, 78.56, 21.44))
    assert result.best_target_db == approx(17.6365, abs=1e-3) and result.throughput_pct == 100
    assert result.status == "feasible" and result.rain_loss_db < 1


def test_a_fixed_power_adds_the_budgets_noise_to_the_interference():
    free, fixed = (run(FOUR | {"codes.design": "clear", "codes.power": power}) for power in ("free", "fixed"))
    noise = 10 ** (-fixed.sector.radio.snr_db(np.abs(fixed.users.places)) / 10)
    assert fixed.level_db == approx(-10 * np.log10(10 ** (-free.level_db / 10) + noise))


def test_demand_counts_as_so_many_subscribers_at_one_place():
    near, far, common = {"x_km": 1, "y_km": 0.5}, {"x_km": 2, "y_km": 2}, {"codes.design": "clear"}
    weighted, repeated = (
        run(common | {"subscribers": rows}) for rows in ([far, near | {"demand": 3}], [far, *[near] * 3])
    )
    keys = ["mean_codes", "best_target_db", "bound_db"]
    assert weighted.to_dict(keys) == approx(repeated.to_dict(keys)) and weighted.mean_codes > 1


def test_a_margin_or_an_instant_refresh_cures_the_live_policys_slips():
    slipping, *cured = (run(c, "passing-storm") for c in ({}, {"codes.margin_db": 0.5}, {"codes.cycle_s": 5}))
    assert slipping.storm_outage_pct[2] > slipping.storm_outage_pct[1]
    assert cured[0].storm_outage_pct[2] < slipping.storm_outage_pct[2] / 5
    assert cured[1].storm_outage_pct[2] == 0


def test_a_random_storm_follows_its_seed_and_peaks_where_it_is_told():
    first, other = (run({"storm.seed": seed}, "longer-codes").policies.passage for seed in (1, 2))
    assert not np.allclose(first.fade_db, other.fade_db)
    middle = len(first.times_s) // 2
    for passage in (first, other):
        assert passage.rain_mm_h[middle, 11:13, 11:13].mean() == approx(20, rel=0.15)


def test_the_lessons_claims_hold():
    few, many = (run({"codes.design": "clear", "codes.max_codes": cap}).best_target_db for cap in (32, 256))
    assert round(few, 1) == 17.6 and many - few < 0.1
    mean_codes = run({}, "passing-storm").policies.live.mean_codes
    assert mean_codes[len(mean_codes) // 3] < mean_codes[-1] - 0.1


def test_an_infeasible_target_says_what_would_work():
    result = run({"codes.design": "clear", "target.cir_db": 17, "codes.max_codes": 2})
    assert (result.status, result.verdict.remedies[0].words) == ("infeasible", "allow 4 codes a user")
    assert result.refused_pct > 0 and "infeasible" in result.warnings[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"codes.max_codes": 6}, "Use 4 or 8"), ({"storm": {"duration_s": 80000}}, "Raise storm.step_s")],
)
def test_bad_input_names_its_cure(changes, words):
    with pytest.raises(models.InputError, match=words):
        run(changes).to_dict()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LIST.format(-101), "line 3: y_km is -101"),
        (LIST.format(""), "line 3: y_km is missing"),
        (LIST.format(1) + "Total,2.4,2.9,40\n", "line 4: the row Total"),
        ("name,demand\nA,38\n", "no x_km column"),
    ],
)
def test_a_bad_subscriber_list_is_named_by_line(text, words):
    with pytest.raises(models.InputError, match=words):
        read(text)


def test_subscribers_export_with_their_codes_and_their_names_stay_text():
    result = run({"codes.design": "clear", "subscribers": read(LIST.format(0.2))[0]})
    assert export.users_csv(result).splitlines()[1].startswith("'=Corner,1.9,1.9,10,")
    assert [f["properties"]["codes"] for f in json.loads(export.users_geojson(result))["features"]] == [2, 1]
    assert maps.codes(result).data[0].text[1] == "&lt;b&gt;Near"


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"codes.scheme": "single", "codes.max_codes": 1},
        {"subscribers": [{"x_km": 0, "y_km": 0}], "codes.power": "fixed", "codes.design": "rain", "storm.step_s": 900},
        {"target.cir_db": 35, "codes.max_codes": 256, "storm.kind": "field", "storm.step_s": 100},
    ],
)
def test_the_views_outside_the_report_draw_and_the_film_stays_small(changes):
    result = run(changes, "passing-storm")
    for draw in (
        maps.chooser, targets.outage, targets.live_cost, choices.best_by_cap, choices.admission, tree.branch,
        storm.mean_codes, storm.throughput, storm.user_level, storm.user_codes, storm.refresh,
        storm.outage_with_live_codes,
    ):  # fmt: skip
        assert json.loads(draw(result).to_json())["data"]
    assert len(film.film(result).to_json()) < 150_000
    for bands in result.curves.time_by_outage_pct(live=False).values():
        assert sum(bands.values()) == approx(100)


def test_levels_with_noise_in_rain_agree_with_each_link_sampled_alone():
    result = run({"transmitter.power_dbm": 5}, "business-park")
    for user in (0, 15, 30):
        link = result.sector.exposure(result.users.places[[user]])
        alone_db = link_in_rain(link, result.rain, Window(probability=1e-4)).held_db(1e-4)
        assert result.level_db[user] == approx(alone_db, abs=0.5)
    assert result.rain_loss_db > 3


def test_the_lesson_that_says_the_codes_fall_draws_a_falling_line():
    live = models.run(find_lessons()[0]["lmds_codes-storm"].scenario()).policies.live.mean_codes
    assert live[0] == approx(live.max(), abs=0.01) and live[-1] < live[0] - 0.15
    assert (live - np.minimum.accumulate(live)).max() < 0.04
