"""Two stations, two satellites, and the same path twice."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import models


def run(changes, example="barcelona-gateway"):
    return models.run(models.example("rain", example).with_changes(changes))


def test_separate_stations_are_judged_by_p618_as_itur_computes_it():
    with np.errstate(all="ignore"):
        from itur.models import itu618

        # Ten kilometres east, which leaves the climate nearly the same.
        theirs = itu618.site_diversity_rain_outage_probability(
            41.39, 2.17, 12, 40, 41.39, 2.2896, 12, 40, 39.5, hs1=0.03, hs2=0.03
        )
    result = run({"target.availability_pct": 99.95})
    assert result.itu_joint_outage_pct == approx(float(theirs.value), rel=0.1)
    assert result.joint_outage_pct < 0.05 < result.itu_joint_outage_pct and result.verdict.status == "bad"
    assert result.headline()[-1] == "itu_joint_outage_pct"


def test_distance_keeps_helping_beyond_one_rain_cell():
    outages = [run({"second_path.y_km": km}).itu_joint_outage_pct for km in (3, 30, 100, 1000)]
    assert all(near > 4 * far for near, far in pairwise(outages))
    assert run({"second_path.y_km": 30}).joint_outage_pct == approx(run({"second_path.y_km": 1000}).joint_outage_pct)


@pytest.mark.parametrize("example", ["barcelona-gateway", "hampshire-two-routes"])
def test_paths_over_two_kilometres_apart_are_warned_of(example):
    warned = [any("too hopeful" in w for w in run({"second_path.y_km": km}, example).warnings) for km in (1.9, 2.1)]
    assert warned == [False, True]


def test_routes_that_share_their_far_end_are_not_apart():
    result = run({"second_path": {"x_km": 2, "y_km": 3, "range_km": 3, "angle_deg": -90}}, "hampshire-two-routes")
    assert not any("too hopeful" in warning for warning in result.warnings)


def test_the_two_site_fit_above_one_station_is_warned_of():
    assert any("above that of one path alone" in warning for warning in run({"second_path.y_km": 0}).warnings)


def test_a_second_satellite_fades_as_a_path_of_its_own_elevation():
    pair, alone = run({"second_path.elevation_deg": 15}), run({"link.elevation_deg": 15})
    assert pair.second_outage_pct == approx(alone.outage_pct)
    assert pair.joint_outage_pct > run({}).joint_outage_pct


@pytest.mark.parametrize("changes", [{"rain.method": "itu"}, {"rain.wet_antenna_db": 3}])
def test_a_path_laid_on_the_first_fails_with_it(changes):
    result = run({"second_path": {"angle_deg": 0}, **changes}, "hampshire-two-routes")
    assert result.joint_outage_pct == approx(result.outage_pct, rel=0.02)


def test_time_diversity_agrees_with_a_simulated_series():
    changes = {"series": {"step_s": 600, "duration_s": 6e8}, "target.margin_db": 1, "time_diversity.delay_s": 1800}
    result = run(changes, "athens-backhaul")
    down = result.in_time.series()[1][0] > 1
    assert result.time_diversity_outage_pct == approx(100 * np.mean(down[3:] & down[:-3]), rel=0.1)


def test_the_time_diversity_gain_taken_off_the_margin_just_meets_the_target():
    result = run({}, "nairobi-two-satellites")
    cut = result.with_changes({"target.margin_db": result.required_margin_db - result.time_diversity_gain_db})
    assert cut.time_diversity_outage_pct == approx(0.1)
