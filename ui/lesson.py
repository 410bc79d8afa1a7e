"""One lesson on a page: predict first, then try it and read why."""

from collections.abc import Sequence
from functools import reduce

import streamlit as st

from charts.chart import Draw
from charts.gallery import charts_of
from models.errors import InputError, quoted, suggestion
from models.schema import Scenario, Verdict
from models.studies import find_study
from models.studies.lessons import Lesson
from ui import notices
from ui.inputs.controls import control
from ui.menu import script
from ui.state.address import parameters_of
from ui.state.history import History
from ui.state.snapshot import Snapshot
from ui.state.workspace import Workspace
from ui.views import figures, plot


def chart_of(lesson: Lesson) -> Draw:
    try:
        draw = reduce(getattr, lesson.chart.split("."), charts_of(lesson.study))
    except AttributeError:
        draw = None
    if not callable(draw):
        raise InputError(f"{quoted(lesson.chart)} is not a chart of {lesson.study}. See the scenario reference.")
    return draw


def show_lesson(name: str, lesson: Lesson) -> None:
    workspace, draw = _workspace(name, lesson), chart_of(lesson)
    st.markdown(lesson.question)
    guess = st.radio(
        f"**{lesson.prediction}**", range(1, len(lesson.choices) + 1), index=None, horizontal=True,
        format_func=lambda number: lesson.choices[number - 1], key=f"guess-{name}", persist_state="session",
    )  # fmt: skip
    if guess is None:
        notices.notice("Make your prediction, and the experiment appears.", "empty")
        return
    words, experiment = st.columns([2, 3], gap="medium")
    with words.container(gap="xsmall"):
        right = lesson.choices[lesson.answer - 1]
        outcome = Verdict("good", "Right.") if guess == lesson.answer else Verdict("marginal", "The answer:", right)
        notices.verdict(outcome, 0)
        for key in lesson.controls:
            control(workspace, key, f"lesson-{name}")
        for _, reason in workspace.refused.values():
            notices.notice(reason, "error")
        st.markdown(lesson.explanation)
        link_to_study(workspace)
    with experiment.container(gap="xsmall"):
        figures(workspace.result, lesson.figures)
        plot(draw(workspace.result), f"lesson-{name}")


def link_to_study(workspace: Workspace) -> None:
    label, page = f"Open this in {workspace.study.title}", script(workspace.study.name)
    st.page_link(page, label=label, icon=":material/arrow_forward:", query_params=parameters_of(workspace))


def own_workspace(scenario: Scenario, example: str | None) -> Workspace:
    """One that leaves the visitor's work on the study alone."""
    study = find_study(scenario.study)
    return Workspace(study, History({study.name: Snapshot(scenario, example or study.opening)}))


def chosen_in_address(parameter: str, names: Sequence[str]) -> tuple[str, list[str]]:
    """The name that the address gives, else the last one seen; and a message if it is unknown."""
    name = st.query_params.get(parameter, st.session_state.get(f"last-{parameter}", names[0]))
    unknown = [] if name in names else [f"There is no {parameter} {quoted(name)}. {suggestion(name, names)}"]
    st.session_state[f"last-{parameter}"] = name = names[0] if unknown else name
    return name, unknown


def _workspace(name: str, lesson: Lesson) -> Workspace:
    """An edited lesson starts afresh."""
    key = f"lesson:{name}"
    if key not in st.session_state or st.session_state[key][0] != lesson:
        st.session_state[key] = (lesson, own_workspace(lesson.scenario(), lesson.example))
    workspace: Workspace = st.session_state[key][1]
    return workspace
