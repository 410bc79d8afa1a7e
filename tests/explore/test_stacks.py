"""Rows that are computed together, by array calls, against the same rows run one at a time."""

import logging

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import models
from models.explore import stacks
from models.explore.points import Evaluator
from models.explore.quantities import Dial
from models.explore.workers import HERE
from models.stats.roots import bracket_onset
from models.studies import find_study

TERRESTRIAL = find_study("terrestrial").result
FIGURES = list(TERRESTRIAL.figures())
GAUSSIAN = {"transmitter.beam": "gaussian", "pointing.jitter_mrad": 0.1}
_HOURS, _SEEN = np.random.default_rng(0).lognormal(0.5, 1.5, (2, 2000)).round(2) + 0.01
RECORD = {"time_h": _HOURS.cumsum().tolist(), "visibility_km": _SEEN.clip(max=10).tolist()}
VARIANTS = {
    "record with gaps": ("new-york-rooftops", {"record": RECORD}),
    "gaussian": ("new-york-rooftops", GAUSSIAN | {"turbulence.model": "plane", "atmosphere.fog_model": "advection"}),
    "maps' rain": ("newark-campus", {"atmosphere.measured_rain": "site"}),
    "rain in fog": ("visibility-table", {"weather_model.rain_in_fog": True, "link.wavelength_nm": 1310}),
    "apertures": ("new-york-rooftops", {"transmitter.beams": 3, "receiver.apertures": 4}),
    "violet": ("downpour", {"link.wavelength_nm": 400}),
}


def random_points(scenario, rows, seed, limits=False):
    """Every input that may be a column differs in every row."""
    chance, columns = np.random.default_rng(seed), {}
    for key in filter(scenario.applies, TERRESTRIAL(scenario).column_inputs()):
        if not key.startswith("pointing.") or scenario.transmitter.beam == "gaussian":
            dial = Dial.of(scenario, key)
            values = dial.between(*dial.span, 5 if key == "target.availability_pct" else 1000)
            columns[key] = chance.choice([value for value in values if value], rows)
            if limits:
                ends = [end for end in dial.spec.limits if end]
                columns[key] = np.where(chance.random(rows) < 0.2, chance.choice(ends, rows), columns[key])
    return pd.DataFrame(columns).to_dict("records")


def assert_as_row_by_row(scenario, points):
    evaluate = Evaluator(scenario, FIGURES, warnings=True)
    for point, together in zip(points, HERE.run(evaluate, points, len(points)), strict=True):
        alone = evaluate(point)
        assert (together.error, together.warnings) == (alone.error, alone.warnings)
        assert list(map(type, together.values)) == list(map(type, alone.values))
        for key, found, value in zip(FIGURES, together.values, alone.values, strict=True):
            assert found == (approx(value, rel=1e-9, abs=1e-10) if isinstance(value, float) else value), (key, point)


def sizes(scenario, points):
    return [len(task.points) for task in Evaluator(scenario, []).tasks(points)]


@pytest.mark.parametrize("name", [*find_study("terrestrial").examples, *VARIANTS])
def test_a_stack_gives_each_row_its_own_figures_and_warnings(name, caplog):
    example, changes = VARIANTS.get(name, (name, {}))
    scenario = models.example("terrestrial", example).with_changes(changes)
    points = random_points(scenario, 16, 1) + random_points(scenario, 8, 2, limits=True)
    assert sizes(scenario, points) == [24]
    with caplog.at_level(logging.DEBUG, "models.explore.points"):
        assert_as_row_by_row(scenario, points)
    assert not caplog.text, "The stack fell back on single rows: see Stacks in docs/architecture.md"


def test_bad_rows_and_unlike_rows_keep_their_places_and_their_own_errors():
    scenario, chance = models.example("terrestrial"), np.random.default_rng(3)
    others = [
        {}, {"link.wavelength_nm": 850.0}, {"link.wavelength_nm": 1.0}, {"link.range_km": -1.0},
        {"link.range_km": "far"}, {"transmitter.power_dbm": "1,5"}, {"pointing.jitter_mrad": 0.0},
        {"pointing.jitter_mrad": 0.2}, GAUSSIAN, {"station.name": "newark-2013"}, {"weather.visibility_km": 3.0},
    ]  # fmt: skip
    points = [{"link.range_km": chance.uniform(0.1, 3)} | others[n] for n in chance.integers(len(others), size=150)]
    points[70:72] = "The row has too many cells.", {}
    assert max(sizes(scenario, points)) > 5
    assert_as_row_by_row(scenario, points)


def test_places_near_the_station_far_from_it_and_at_the_default_are_told_apart():
    scenario = models.example("terrestrial")
    near, far, default = (40.7, -74.0), (34.05, -118.24), (37.98, 23.73)
    for places in ([near, far] * 2, [default] * 4, [near, default] * 2):
        points = [{"site.latitude_deg": north, "site.longitude_deg": east} for north, east in places]
        assert sizes(scenario, points) == [4]
        assert_as_row_by_row(scenario, points)
    assert sizes(scenario, [point | {"station": "off", "fog.source": "site"} for point in points]) == [1] * 4


def test_a_rain_field_measured_fades_and_a_study_without_columns_go_row_by_row():
    field = models.example("terrestrial", "visibility-table").with_changes({"weather_model.rain_along_path": "field"})
    for scenario in (field, models.example("terrestrial").with_changes({"measured_fades": "on"})):
        assert sizes(scenario, [{"link.range_km": km} for km in (1, 2, 3, 4)]) == [1] * 4
    assert sizes(models.example("relays"), [{}] * 4) == [1] * 4


def test_no_more_than_a_block_is_read_ahead():
    read, evaluate = [], Evaluator(models.example("terrestrial"), ["weather_allowance_db"])
    points = (read.append(n) or {"link.range_km": 1 + n / 1e4} for n in range(10_000))
    ahead = [len(read) - done for done, _ in enumerate(HERE.run(evaluate, points, 10_000))]
    assert (len(ahead), ahead[0], max(ahead)) == (10_000, stacks.FIRST_BLOCK, stacks.LARGEST_BLOCK)


def test_many_brackets_at_once_are_those_of_one_at_a_time():
    onsets = np.array([1e-9, 1e-3, 0.0123, 1.0, 77.7, 100.0, 1e9])
    together = np.hstack(bracket_onset(lambda x: x >= onsets[:, None], 1e-3, 100))
    alone = [bracket_onset(lambda x, onset=onset: x >= onset, 1e-3, 100) for onset in onsets]
    assert together == approx(np.array(alone), rel=1e-9)
