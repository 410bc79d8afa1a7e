"""Sensitivity: a tornado chart of the inputs that move a result most."""

import math
from typing import Any

import streamlit as st

from charts import what_if
from charts.comparison import short_labels
from models.explore.points import Outcome
from models.explore.quantities import Dial
from models.explore.sensitivity import Sensitivity, Swing
from models.files.export.csv_text import csv_text
from models.schema import Result
from models.wording import exact, some_of
from ui import jobs, notices
from ui.views import plot
from ui.what_if.choices import Choices, side_by_side

MOST_BARS = 10
_IN_STEPS = "A result that moves in steps hides the rest: try a larger step, or a smooth result such as a margin."
_STEPS = {f"{percent / 100}": f"{percent} % of each slider" for percent in (1, 2, 5, 10, 20)}


def sensitivity_view(result: Result[Any]) -> None:
    choices = Choices(result)
    scenario, name = choices.scenario, f"{choices.study}-sensitivity"
    with side_by_side() as (controls, panel):
        with controls:
            output = choices.output()
            how = "Each input is lowered and raised by this share of its slider's travel, with the others held."
            step = float(choices.one_of("Step", _STEPS, "0.1", help=how))

        def make() -> tuple[Sensitivity, jobs.Job[Outcome]]:
            plan = Sensitivity(scenario, output.key, step)
            job = jobs.Job(plan.steps(), plan.total)
            if not output.figure.slow:
                job.try_at_once()
            return plan, job

        plan, job = jobs.remembered(name, (scenario, output.key, step), make)

        def show() -> None:
            now, swings = plan.ranked(job.done[:])
            moving = [swing for swing in swings if plan.width(now, swing)]
            shown = moving[:MOST_BARS]
            names = short_labels(scenario, [swing.key for swing in swings])
            labels = {
                s.key: f"{names[s.key]}, {exact(s.low)} to {Dial.of(scenario, s.key).to_text(s.high)}" for s in shown
            }
            plot(what_if.tornado(output, now, shown, labels), name, csv=lambda: csv_text(Swing._fields, swings))
            notes = [f"It is moved by {len(moving)} of {len(swings)} inputs."]
            notes += [f"The CSV has the other {len(moving) - len(shown)}."] * (len(moving) > len(shown))
            notes += [_IN_STEPS] * (0 < len(moving) <= len(swings) / 10)
            if partial := [names[swing.key] for swing in swings if math.isnan(swing.at_low + swing.at_high)]:
                notes.append(f"No result at one end: {some_of(partial, 2)}.")
            st.caption(notices.literal(" ".join(notes)))

        with panel:
            jobs.follow(job, name, "trials", show)
