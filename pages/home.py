"""The home page: the planner's jobs first, then a question that leads to each other study."""

from collections.abc import Sequence
from pathlib import Path

import streamlit as st

from models.schema import Study
from models.studies import all_studies
from ui.menu import script

PICTURES = Path(__file__).resolve().parents[1] / "ui" / "pictures"


def picture(study: Study) -> None:
    st.image(str(PICTURES / f"{study.name}.png"), width="stretch", alt=f"The main chart of {study.title}")


def link(study: Study, label: str) -> None:
    st.page_link(script(study.name), label=label, query_params={"example": study.entry.example or study.opening})


def jobs(studies: Sequence[Study]) -> None:
    with st.grid(2, min_column_width=300, gap="xsmall", key="jobs"):
        for study in studies:
            with st.container(border=True, horizontal=True, vertical_alignment="center", height="stretch", wrap=False):
                with st.container(width=170):
                    picture(study)
                with st.container(gap="xxsmall"):
                    link(study, study.title)
                    st.markdown(study.entry.asks)


def cards(studies: Sequence[Study], key: str) -> None:
    with st.grid(len(studies), min_column_width=140, gap="xsmall", key=key):
        for study in studies:
            with st.container(border=True, gap="xxsmall", height="stretch"):
                picture(study)
                link(study, study.entry.asks)


def learning() -> None:
    with st.container(border=True, gap="xsmall"):
        st.page_link(script("lessons"), label="Three lectures of live lessons", icon=":material/school:")
        st.page_link(script("exercises"), label="Exercises with your own numbers", icon=":material/edit_note:")
        st.page_link(script("validation"), label="Why trust the figures? The validation", icon=":material/fact_check:")


studies = all_studies()
st.title("Will the link stay up, and what should you change?", anchor=False)
with st.container(gap="xsmall"):
    st.markdown("Free-space optical and millimetre-wave links, in the fog, rain and cloud of any place on Earth.")
    jobs([study for study in studies if study.entry.menu == "Plan"])
    satellites, learn = st.columns([5, 2], gap="xsmall")
    with satellites.container(gap="xxsmall"):
        st.subheader("Plan a satellite link", anchor=False)
        cards([study for study in studies if study.entry.menu == "Satellite"], "satellites")
    with learn.container(gap="xxsmall"):
        st.subheader("Teach and learn", anchor=False)
        learning()
    with st.container(gap="xxsmall"):
        st.subheader("Look into one part of a link", anchor=False)
        cards([study for study in studies if study.entry.menu not in ("Plan", "Satellite")], "parts")
