"""Solve: the input that gives a result, and a button that applies it."""

from typing import Any

import numpy as np
import streamlit as st

from charts import what_if
from models.explore.solve import Search
from models.schema import Result
from ui import jobs, notices
from ui.state.workspace import workspace_for
from ui.views import plot
from ui.what_if.choices import Choices, side_by_side, target_value

_SIDES = {False: "At least the target", True: "At most the target"}


def solve_view(result: Result[Any]) -> None:
    choices = Choices(result)
    with side_by_side() as (controls, panel):
        with controls:
            output, text = choices.output_and_target()
            vary = choices.numeric_input()
        at_most = choices.value(f"side-{output.key}", output.less_is_better)
        with panel:
            if (target := target_value(text)) is None:
                notices.notice("Type a target for the result.", "empty")
                return

            def make() -> tuple[Search, jobs.Job[None]]:
                search = Search(choices.scenario, vary, output.key, target, at_most=at_most)
                job = jobs.Job(search.steps(), search.total)
                if not output.figure.slow:
                    job.try_at_once()
                return search, job

            name = f"{choices.study}-solve"
            search, job = jobs.remembered(name, (choices.scenario, vary, output.key, target, at_most), make)
            jobs.follow(job, name, "trials", lambda: _show(choices, search, job.finished))
        if at_most != output.less_is_better or search.side_matters:
            controls.selectbox(
                "Stop on the side that is", _SIDES, format_func=_SIDES.__getitem__,
                help="The result jumps over the target, or rests on it. The answer is the last value on this side.",
                **choices.state(f"side-{output.key}", at_most),
            )  # fmt: skip


def _show(choices: Choices, search: Search, finished: bool) -> None:
    dial, answers = search.dial, search.answers[:]
    if finished:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=len(answers) > 1):
            notices.notice(search.solution.message, "info" if len(answers) == 1 else "warning")
            for answer in answers:
                label, applied = f"Apply {dial.to_text(answer.rounded)}", answer.rounded == dial.now
                if st.button(label, key=f"apply-{answer.value}", type="primary", disabled=applied):
                    workspace_for(choices.result).change({dial.key: answer.rounded}, "Apply")
                    st.rerun()
    tried = dict(sorted(search.seen.copy().items()))
    drawn = what_if.curves(
        dial, list(tried), search.output, {"": np.array(list(tried.values()))}, own="", target=search.target,
        now=choices.now(search.output), answers=[(answer.value, answer.reached) for answer in answers],
    )  # fmt: skip
    if not isinstance(drawn, str):
        plot(drawn.update_layout(height=what_if.HEIGHT - 40), f"{choices.study}-solve")
