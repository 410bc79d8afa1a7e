"""Lessons: predict, try, and read why. A lecture is some of them in sequence."""

import streamlit as st

from models.errors import InputError
from models.studies.lessons import find_course
from ui import notices
from ui.inputs.controls import bind
from ui.lesson import chosen_in_address, show_lesson
from ui.menu import STUDY_TITLES
from ui.server.streamlit_private import PROJECTOR_STYLE

lessons, lectures, problems = st.cache_resource(ttl=5, show_spinner=False)(find_course)()
name, unknown = chosen_in_address("lesson", [name for lecture in lectures.values() for name in lecture.lessons])
holding = [key for key, lecture in lectures.items() if name in lecture.lessons]
held = asked if (asked := st.query_params.get("lecture")) in holding else holding[0]
lecture, projecting = lectures[held], st.query_params.get("view") == "projector"
position = lecture.lessons.index(name)


def go(key: str, number: int = 0) -> None:
    st.query_params.update(lecture=key, lesson=lectures[key].lessons[number])


def project(wanted: bool) -> None:
    st.query_params.from_dict({"lecture": held, "lesson": name} | ({"view": "projector"} if wanted else {}))


if projecting:
    st.html(PROJECTOR_STYLE)
else:
    with st.sidebar:
        st.selectbox("Lecture", lectures, format_func=lambda key: lectures[key].title, **bind("lecture", held, go))
        st.caption(lecture.about)
        st.radio(
            "Lesson", lecture.lessons, format_func=lambda name: lessons[name].title,
            captions=[STUDY_TITLES.get(lessons[name].study, "") for name in lecture.lessons],
            **bind(f"lesson-of-{held}", name, lambda chosen: go(held, lecture.lessons.index(chosen))),
        )  # fmt: skip
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
    st.title(lessons[name].title, anchor=False, width="stretch")
    st.button("Previous", disabled=position == 0, on_click=go, args=(held, position - 1))
    st.text(f"{position + 1} of {len(lecture.lessons)}")
    last = position + 1 == len(lecture.lessons)
    st.button("Next", disabled=last, on_click=go, args=(held, position + 1))
    st.toggle("Projector", **bind("projector", projecting, project))
for problem in (*problems, *unknown):
    notices.notice(problem, "error")
try:
    show_lesson(name, lessons[name])
except InputError as error:
    notices.notice(f"The lesson {name}.toml cannot run. {error}", "error")
