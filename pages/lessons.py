"""Lessons: predict, try, and read why."""

import streamlit as st

from models.errors import InputError, quoted, suggestion
from models.studies.lessons import find_lessons
from ui import notices
from ui.inputs.controls import bind
from ui.lesson import show_lesson
from ui.menu import STUDY_TITLES

lessons, problems = st.cache_resource(ttl=5, show_spinner=False)(find_lessons)()
rank = {study: position for position, study in enumerate(STUDY_TITLES)}
names = sorted(lessons, key=lambda name: rank.get(lessons[name].study, len(rank)))

name = st.query_params.get("lesson", st.session_state.get("last-lesson", names[0]))
if name not in lessons:
    problems, name = [*problems, f"{quoted(name)} is not a lesson. {suggestion(name, names)}"], names[0]
st.session_state["last-lesson"] = name

st.sidebar.radio(
    "Lesson",
    names,
    format_func=lambda name: lessons[name].title,
    captions=[STUDY_TITLES.get(lessons[name].study, "") for name in names],
    **bind("lesson-chosen", name, lambda chosen: st.query_params.from_dict({"lesson": chosen})),
)
st.title(lessons[name].title, anchor=False)
for problem in problems:
    notices.notice(problem, "error")
try:
    show_lesson(name, lessons[name])
except InputError as error:
    notices.notice(f"The lesson {name}.toml cannot run. {error}", "error")
