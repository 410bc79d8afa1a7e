"""Exercises: each student works their own numbers by hand, and the page checks the answer."""

import streamlit as st

from models.errors import InputError
from models.schema import Verdict
from models.studies.exercises import Problem, find_exercises
from ui import notices
from ui.inputs.controls import bind
from ui.lesson import chosen_in_address, link_to_study, own_workspace
from ui.menu import STUDY_TITLES

exercises, problems = st.cache_resource(ttl=5, show_spinner=False)(find_exercises)()
rank = {study: position for position, study in enumerate(STUDY_TITLES)}
names = sorted(exercises, key=lambda name: rank.get(exercises[name].study, len(rank)))
name, unknown = chosen_in_address("exercise", names)
seed = st.session_state["last-seed"] = st.query_params.get("seed", st.session_state.get("last-seed", ""))


def work(problem: Problem) -> None:
    st.markdown(problem.question)
    unit = f" ({problem.unit})" if problem.unit else ""
    typed = st.text_input(f"Your answer{unit}", key=f"answer-{name}-{seed}", width=240, persist_state="session")
    try:
        right = bool(typed) and problem.accepts(typed)
    except InputError as error:
        notices.notice(str(error), "error")
        return
    if right:
        notices.verdict(Verdict("good", "Right.", f"Fadeline gets {problem.key}."), 0)
    elif typed:
        notices.verdict(Verdict("marginal", "Not yet.", "Check the units, or open the method."), 0)
    if problem.exercise.method:
        st.expander("Method", expanded=right).markdown(problem.exercise.method)
    if right:
        link_to_study(own_workspace(problem.result.scenario, problem.exercise.example))


with st.sidebar:
    st.radio(
        "Exercise", names, format_func=lambda name: exercises[name].title,
        **bind("exercise-chosen", name, lambda new: st.query_params.update(exercise=new)),
    )  # fmt: skip
st.title(exercises[name].title, anchor=False)
st.text_input(
    "Your name or number", max_chars=100, help="It sets your own numbers, the same as on your printed sheet.",
    width=240, **bind("exercise-seed", seed, lambda new: st.query_params.update(seed=new)),
)  # fmt: skip
for message in (*problems, *unknown):
    notices.notice(message, "error")
try:
    with st.container(width=820):
        work(exercises[name].draw(seed))
except InputError as error:
    notices.notice(f"The exercise {name}.toml cannot run. {error}", "error")
