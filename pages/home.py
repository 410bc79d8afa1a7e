"""The home page: what Fadeline does, and a question that leads to each study."""

from pathlib import Path

import streamlit as st

from models.studies import all_studies
from ui.menu import script

PICTURES = Path(__file__).resolve().parents[1] / "ui" / "pictures"

st.title("Will the link stay up, and what should you change?", anchor=False)
st.markdown(
    "Fadeline plans free-space optical and millimetre-wave links against real weather. "
    "Pick a question: each opens on a worked example that you can change, save and share as a link."
)
with st.grid(5, min_column_width=160, gap="xsmall", key="cards"):
    for study in all_studies():
        with st.container(border=True, gap="xxsmall", height="stretch"):
            st.image(str(PICTURES / f"{study.name}.png"), width="stretch", alt=f"The main chart of {study.title}")
            st.page_link(script(study.name), label=study.entry.asks)
            st.caption(study.title)
with st.container(horizontal=True, gap="large"):
    st.page_link(script("lessons"), label="Teaching or learning? Try the lessons", icon=":material/school:")
    st.page_link(script("validation"), label="Why trust the numbers? See the validation", icon=":material/fact_check:")
