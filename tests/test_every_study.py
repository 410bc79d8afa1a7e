"""Every registered study gets the what-if tools, the report, files and links by existing."""

import json
import math
from html import escape
from importlib import import_module
from urllib.parse import parse_qsl, urlencode

import numpy as np
import pandas as pd
import pytest

import charts
import models
from charts import what_if
from charts.chart_data import chart_table
from charts.gallery import with_pins
from models.explore.points import FAULT
from models.explore.quantities import Dial, Output
from models.explore.solve import Search
from models.explore.sweep import family_values
from models.files.tabular.source import DataFile
from models.schema import link
from models.studies import find_study, study_names
from models.studies.scenario_file import open_scenario


@pytest.mark.parametrize("name", study_names())
@pytest.mark.parametrize("tool", ["round_trips", "sweep", "solve", "sensitivity", "batch", "report", "inputs_move"])
def test_every_study(tool, name):
    globals()[f"check_{tool}"](find_study(name))


def scenarios(study):
    return [example.scenario for example in study.examples.values()]


def asked(study, scenario):
    question = study.question(scenario)
    return question, Dial.of(scenario, question.vary), Output.of(scenario, question.result)


def check_round_trips(study):
    for scenario in scenarios(study):
        _, dial, _ = asked(study, scenario)
        for sent in [scenario, *accepted(scenario, dial.key, [dial.nudged(0.03)])]:
            assert open_scenario(DataFile("saved.toml", sent.to_toml().encode())) == sent
            for example in (scenario, study.example().scenario):
                parameters = dict(parse_qsl(urlencode(link.to_parameters(sent, example)), keep_blank_values=True))
                opened, problems = link.from_parameters(example, parameters)
                if link.LEFT_OUT in parameters:
                    assert example is not scenario and "does not fit" in problems[0]
                else:
                    assert (opened, problems) == (sent, [])


def check_sweep(study):
    for scenario in scenarios(study):
        question, dial, output = asked(study, scenario)
        assert scenario.applies(question.vary)
        assert question.family is None or (
            scenario.applies(question.family) and family_values(scenario, question.family)
        )
        values = dial.between(*dial.span, 4)
        table = models.sweep(scenario, {dial.key: values}, output.key)
        assert not table.error.str.contains(FAULT).any(), set(table.error)
        assert table[output.key].nunique() > 1, f"the opening sweep of {output.key} against {dial.key} is flat"
        curve = {"": table[output.key].to_numpy(dtype=float, na_value=np.nan)}
        assert json.loads(what_if.curves(dial, values, output, curve, target=question.target).to_json())["data"]


def check_solve(study):
    """Asked for a result that some value is known to give, it finds a value that gives it."""
    scenario = study.example().scenario
    _, dial, output = asked(study, scenario)
    ends = (dial.nudged(-0.15), dial.nudged(0.15))
    first, last = models.sweep(scenario, {dial.key: ends}, output.key)[output.key]
    now = output.read(models.run(scenario))
    target = (now + (first if math.isfinite(first) and first != now else last)) / 2
    found = Search(scenario, dial.key, output.key, target, ends, at_most=False, points=5).finish()
    assert found.value is not None, found.message
    reached = output.read(models.run(scenario.with_changes({dial.key: found.value})))
    assert reached >= target
    assert "steps" in found.message or abs(reached - target) < 1e-3 * abs(now - target)


def check_sensitivity(study):
    scenario = study.example().scenario
    _, _, output = asked(study, scenario)
    top = models.sensitivity(scenario, output.key).iloc[0]
    assert top.at_low != top.at_high
    value, expected = (top.high, top.at_high) if math.isnan(top.at_low) else (top.low, top.at_low)
    assert output.read(models.run(scenario.with_changes({top.key: value}))) == expected


def check_batch(study):
    scenario = study.example().scenario
    _, dial, output = asked(study, scenario)
    table = models.batch(scenario, pd.DataFrame({dial.key: ["far", None]}), output.key)
    assert "not a number" in table.error[0]
    assert (table.error[1], table[output.key][1]) == ("", output.read(models.run(scenario)))


def check_report(study):
    first, *others = map(models.run, scenarios(study))
    page = charts.report(first, {"Other": others[0]})
    drawn = [chart for draw in charts_of(study) if not isinstance(chart := draw(first), str)]
    differences = [with_pins(first, draw, {"Other": others[0]})[1] for draw in charts_of(study)]
    assert drawn and page.count("<figure>") == len(drawn) + sum(one is not None for one in differences)
    for words in (first.verdict.finding, *first.warnings, *(note.title for note in study.model_notes)):
        assert escape(words) in page
    for chart in drawn:
        headings, rows = chart_table(chart)
        assert len(next(rows)) == len(headings) > 2


def check_inputs_move(study):
    """An input must matter in at least one of the examples in which the form shows it."""
    moving, idle = set(), set()
    for scenario in scenarios(study):
        base = Views(study, scenario)
        for key, spec in scenario.active_inputs().items():
            kind = f"{key.partition('.')[0]}.{key.rpartition('.')[2]}"  # the rows of a table count as one
            if spec.numeric and kind not in moving:
                dial = Dial.of(scenario, key)
                changed = accepted(scenario, key, [dial.nudged(-0.1), dial.nudged(0.1), *dial.span])
                moves = [] if (first := next(changed, None)) is None else [base.differ_from(Views(study, first))]
                if moves == [False]:
                    moves = [any(base.differ_from(Views(study, other)) for other in changed)]
                if moves:  # with none, it can change only together with another input
                    (moving if moves[0] else idle).add(kind)
    assert moving
    assert not idle - moving, f"these inputs move no figure or chart: {sorted(idle - moving)}"


def accepted(scenario, key, values):
    for value in dict.fromkeys(values):
        try:
            if value != scenario.get(key):
                yield scenario.with_changes({key: value})
        except models.InputError:
            continue


def charts_of(study):
    return import_module(f"charts.{study.name}").CHARTS


class Views:
    """Everything that a scenario shows, cheapest first, and computed only as far as a comparison needs."""

    def __init__(self, study, scenario):
        self.result, self.seen = models.run(scenario), {}
        figures = self.result.figures()
        self.order = [
            *(key for key in figures if not figures[key].slow),
            *charts_of(study),
            *(key for key in figures if figures[key].slow),
        ]

    def __getitem__(self, view):
        if view not in self.seen:
            try:
                shown = self.result.get(view) if isinstance(view, str) else view(self.result)
            except models.InputError as error:
                shown = str(error)
            self.seen[view] = shown.to_json() if hasattr(shown, "to_json") else shown
        return self.seen[view]

    def differ_from(self, other):
        return any(self[view] != other[view] for view in self.order)
