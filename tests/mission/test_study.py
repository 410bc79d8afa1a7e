from itertools import combinations

import numpy as np
import pytest
from pytest import approx

import models
from models.errors import InputError
from models.files.tabular.source import DataFile
from models.geo.passes import Ephemeris
from models.studies import find_study
from models.studies.mission import STUDY, MissionScenario, effort
from models.studies.mission.tables import Passes
from models.studies.tables.ground.sites import CloudCover
from tests.support import sample
from tests.uplink.support import CBERS, DEBRIS
from tests.uplink.test_orbits import ORBITS

MUNICH = {"name": "Munich", "latitude_deg": 48, "longitude_deg": 11.3, "altitude_m": 600, "clear_pct": 100}
TEIDE = {"name": "Teide", "latitude_deg": 28.3, "longitude_deg": -16.5, "altitude_m": 2400, "clear_pct": 100}


def run(changes=None, **tables):
    base = {"sites": [MUNICH], "passes": {"duration_days": 30}, "series": {"runs": 1}}
    return models.run(MissionScenario.build(base | tables).with_changes(changes or {}))


@pytest.mark.parametrize(("mask_deg", "minutes"), [(5, 38), (10, 25), (20, 11), (30, 5.6)])
def test_a_low_satellite_is_in_view_for_minutes_a_day(mask_deg, minutes):
    assert run(passes={"mask_deg": mask_deg}).daily_visible_min == approx(minutes, rel=0.04)


def test_drag_is_left_out_so_that_debris_flies_for_a_year():
    result = run(satellite={"tle": DEBRIS}, passes={"start": "2026-01-01"})
    rises = np.bincount((result.network.rise_s / result.scenario.duration_s * 2).astype(int))
    assert rises[1] == approx(rises[0], rel=0.1) and rises[0] > 300


def test_a_budget_raises_the_mask_to_where_the_uplink_study_closes_and_the_modem_caps_the_rate():
    result = run({"passes.mask_deg": 5, "link.rate_from": "budget", "link.rate_gbps": 6, "passes.acquisition_s": 0})
    link = result.scenario.as_uplink().scenario
    closes_deg = result.curves.mask_deg(0)
    assert models.run(link.with_changes({"link.elevation_deg": closes_deg})).margin_db == approx(0, abs=0.05)
    fixed = run({"passes.mask_deg": closes_deg})
    assert result.passes_per_day == fixed.passes_per_day
    assert result.daily_visible_min == approx(fixed.daily_visible_min, rel=1e-4)
    flown = fixed.scenario
    passes = Ephemeris(flown.orbit, flown.start, flown.duration_s).passes(flown.stations[0], closes_deg)
    grid = np.arange(15, 91, 1.5)
    rates = [min(models.run(link.with_changes({"link.elevation_deg": e})).data_rate_gbps, 6) for e in grid]
    rate = np.interp(passes.elevation_deg, grid, rates)
    own = [slice(first, last + 1) for first, last in zip(passes.first, passes.last, strict=True)]
    sent_gb = sum(np.trapezoid(rate[one], passes.time_s[one]) for one in own) / 8
    assert result.daily_capacity_gb == approx(sent_gb / 30, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"link.rate_from": "budget", "transmitter.power_dbm": 10}, "short even at the zenith"),
        ({"satellite.sun_synchronous": False, "satellite.inclination_deg": 5}, "never climbs above the mask"),
        ({"sites.1.clear_pct": 0}, "Every pass is cloudy"),
    ],
)
def test_nothing_delivered_is_explained(changes, words):
    result = run(changes)
    assert words in result.verdict.advice and result.verdict.status == "bad"
    assert (result.latency_95_h, result.daily_volume_gb, result.longest_gap_h) == (None, 0, 720)
    assert result.overflow_pct == approx(100 - 100 * 1000 / 15_000) and result.marginal_volume_gb == [0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"satellite.tle": "\n".join(ORBITS["molniya"])}, "apogee of"),
        ({"sites": [{"name": "Lost", "clear_pct": 50}]}, "has no position"),
        ({"cloud.model": "series"}, "needs a cloud record"),
        ({"passes.start": "soon"}, "Write it like"),
    ],
)
def test_what_cannot_be_flown_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        run(changes)


def test_a_station_needs_only_a_position():
    cairo, bergen = (
        run(sites=[{"latitude_deg": n, "longitude_deg": e}], series={}) for n, e in ((30, 31), (60.4, 5.3))
    )
    assert cairo.curves.clear_passes_pct[0] > 60 > 40 > bergen.curves.clear_passes_pct[0]
    assert any("world map" in warning for warning in cairo.warnings)


def test_a_twin_station_is_worth_nothing_under_the_same_sky():
    result = run(sites=[MUNICH, MUNICH | {"name": "Twin"}, TEIDE])
    assert result.marginal_capacity_gb[:2] == [0, 0]
    assert result.marginal_capacity_gb[2] == approx(result.daily_capacity_gb - run().daily_capacity_gb)


@pytest.mark.parametrize("goal", ["capacity", "latency"])
def test_the_best_set_is_the_best_of_those_run_one_by_one(goal):
    sites = [
        site.values() | {"monthly_clear_pct": [100] * 12} for site in models.example("mission", "best-three").sites[3:]
    ]
    pairs = [run(sites=list(pair)) for pair in combinations(sites, 2)]
    best = min(pairs, key=lambda pair: pair.latency_95_h if goal == "latency" else -pair.daily_capacity_gb)
    assert (
        run(sites=sites, selection={"method": "optimal", "count": 2, "goal": goal}).selected_sites
        == best.selected_sites
    )


def test_a_gap_in_a_record_is_cloud_and_a_short_record_repeats():
    def masked(mask):
        return run(sites=[MUNICH | {"cloud_mask": mask}], cloud={"model": "series", "step_min": 1440})

    assert masked("0-0").daily_capacity_gb == masked("010" * 10).daily_capacity_gb < 0.8 * masked("0").daily_capacity_gb
    warnings = " ".join(masked("0-0").warnings)
    assert "33.3 % of the record's samples have no data" in warnings and "is repeated" in warnings


def test_cloud_that_lasts_keeps_the_capacity_and_loses_more():
    lasting = models.run(models.example("mission", "netherlands"))
    fresh = lasting.with_changes({"cloud.fast_weight": 1, "cloud.fast_h": 0.01})
    assert fresh.daily_capacity_gb == approx(lasting.daily_capacity_gb, rel=0.05)
    assert lasting.overflow_pct > 2 * fresh.overflow_pct and lasting.longest_gap_h > 1.5 * fresh.longest_gap_h


def test_the_dutch_record_replayed_gives_what_the_checks_quote():
    files = [DataFile.from_path(path) for path in sorted(sample("cloud").glob("knmi_*"))]
    scenario = models.example("mission", "netherlands")
    scenario = scenario.with_changes({"record": CloudCover.upload.read(files, {}).values, "cloud.model": "series"})
    scenario = scenario.with_changes({"record.start": "2018-01-01T00:00Z"})  # each report stands for the hour before it
    three_years = Passes(start="2018-01-01", duration_days=1096)  # beyond what a scenario may ask for
    result = models.run(scenario.model_copy(update={"passes": three_years}))
    keys = ("daily_capacity_gb", "overflow_pct", "latency_median_h", "latency_95_h")
    assert list(result.to_dict(keys).values()) == approx([466, 6.6, 14.9, 97], rel=0.01)


@pytest.mark.parametrize("name", ["earth-observation", "cubesat", "netherlands"])
def test_every_remedy_meets_the_target_when_typed_in(name):
    result = models.run(models.example("mission", name))
    assert result.verdict.status == "bad" and len(result.verdict.remedies) > 1
    for remedy in result.verdict.remedies:
        assert result.with_changes(remedy.changes).verdict.status == "good", remedy.words


def test_only_long_work_waits_for_a_button():
    assert all(effort.result_s(example.scenario) < effort.QUICK_S for example in STUDY.examples.values())
    long = models.example("mission", "best-three").with_changes({"series.runs": 100})
    assert effort.result_s(long) > effort.QUICK_S
    assert effort.slow_inputs(long) == effort.slow_inputs(long.with_changes({"target.latency_h": 5}))
    assert effort.slow_inputs(long) != effort.slow_inputs(long.with_changes({"data.buffer_gb": 5}))


@pytest.mark.parametrize("other", ["uplink", "ground_network"])
def test_every_example_carries_both_ways(other):
    for source, target in ((STUDY, find_study(other)), (find_study(other), STUDY)):
        for example in source.examples.values():
            carried = target.accepts[source.name](example.scenario)
            assert carried.scenario.study == target.name and carried.notes
            assert models.run(carried.scenario).to_dict(models.run(carried.scenario).headline())


def test_a_downlink_keeps_its_budget_and_its_elements_there_and_back():
    for changes in ({}, {"satellite.tle": CBERS, "satellite.altitude_km": 773.6}):
        link = models.example("uplink", "leo-downlink").with_changes(
            changes | {"transmitter.power_dbm": 33, "link.modem_gbps": 2}
        )
        back = STUDY.accepts["uplink"](link).scenario.as_uplink().scenario
        back = back.with_changes({"link.elevation_deg": link.link.elevation_deg})
        assert models.run(back).margin_db == approx(models.run(link).margin_db, abs=0.05)
        assert (back.site, back.satellite.tle, back.link.modem_gbps) == (link.site, link.satellite.tle, 2)


def test_a_ground_network_brings_the_sites_that_it_chose():
    network = models.example("ground_network").with_changes({"selection.method": "greedy", "selection.count": 3})
    mission = STUDY.accepts["ground_network"](network).scenario
    assert models.run(mission).selected_sites == models.run(network).selected_sites
    back = mission.as_ground_network().scenario
    assert models.run(back).availability_pct == approx(models.run(network).availability_pct)


def test_an_omm_with_a_six_digit_number_flies_as_its_two_lines_do():
    message = (
        "OBJECT_NAME,NORAD_CAT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,"
        "MEAN_ANOMALY,BSTAR\nNEW,123456,2025-07-19T12:00:00,15.05,0.001,97.6,40,90,0,0.0004\n"
    )
    read = MissionScenario.sections()["satellite"].table.upload.read([DataFile("new.csv", message.encode())], {})
    result = run(satellite=read.values)
    assert result.scenario.satellite.elements.number == "123456"
    assert result.daily_capacity_gb == approx(run(satellite={"tle": "\n".join(ORBITS["low"])}).daily_capacity_gb)
