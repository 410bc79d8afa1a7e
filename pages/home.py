"""The home page: what Fadeline does, and a question that leads to each study."""

from pathlib import Path

import streamlit as st

from ui.menu import STUDY_TITLES, script

PICTURES = Path(__file__).resolve().parents[1] / "ui" / "pictures"

QUESTIONS = {
    "terrestrial": "Will my laser link survive fog?",
    "relays": "How many relays does this path need?",
    "uplink": "Does my laser reach the satellite?",
    "ground_network": "Which ground stations beat the clouds?",
    "hybrid": "What does a radio back-up buy?",
    "rain": "How deep does rain fade at my site?",
    "satellite_interference": "How close may other satellites come?",
    "lmds_coverage": "How large can my cell be?",
    "lmds_interference": "Where do my cells interfere?",
    "lmds_codes": "Can extra codes ride out a storm?",
}

st.title("Will the link stay up, and what should you change?", anchor=False)
st.markdown(
    "Fadeline plans free-space optical and millimetre-wave links against real weather. "
    "Pick a question: each opens on a worked example that you can change, save and share as a link."
)
with st.grid(5, min_column_width=160, gap="xsmall", key="cards"):
    for study, question in QUESTIONS.items():
        with st.container(border=True, gap="xxsmall", height="stretch"):
            st.image(str(PICTURES / f"{study}.png"), width="stretch", alt=f"The main chart of {STUDY_TITLES[study]}")
            st.page_link(script(study), label=question)
            st.caption(STUDY_TITLES[study])
with st.container(horizontal=True, gap="large"):
    st.page_link(script("lessons"), label="Teaching or learning? Try the lessons", icon=":material/school:")
    st.page_link(script("validation"), label="Why trust the numbers? See the validation", icon=":material/fact_check:")
