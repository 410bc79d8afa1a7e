"""The floor for `benchmarks.pages`: a Streamlit page that computes nothing.

It has a given number of each kind of widget and one fixed chart, whose title follows the sliders so that the
browser has to redraw it.
"""

import json
import os
from pathlib import Path

import plotly.graph_objects as go
import streamlit as st


@st.cache_resource
def plan(name: str) -> tuple[dict[str, int], go.Figure]:
    saved = json.loads(Path(os.environ["BARE_PLANS"], f"{name}.json").read_text())
    return saved["widgets"], go.Figure(saved["figure"], _validate=False)


st.set_page_config(layout="wide", initial_sidebar_state=320)
widgets, figure = plan(st.query_params["like"])
st.title("Bare page")
with st.sidebar:
    values = [st.slider(f"Slider {n}", 0, 100, 50, help="Help") for n in range(widgets["stSlider"])]
    for n in range(widgets["stTextInput"]):
        st.text_input(f"Box {n}")
    for n in range(widgets["stSelectbox"]):
        st.selectbox(f"Choice {n}", "abc", help="Help")
    for n in range(widgets["stCheckbox"]):
        st.toggle(f"Toggle {n}")
    for n in range(widgets["stButtonGroup"]):
        st.segmented_control(f"Group {n}", "abc")
    for n in range(widgets["stExpander"]):
        st.expander(f"Fold {n}", on_change="rerun")
    for n in range(widgets["stButton"] + widgets["stPopover"]):
        st.button(f"Button {n}")
    for n in range(widgets["stDownloadButton"]):
        st.download_button(f"Download {n}", str)
if widgets["stTab"]:
    st.tabs([f"Tab {n}" for n in range(widgets["stTab"])], on_change="rerun")
figure.layout.title.text = f"At {sum(values)}"
st.plotly_chart(figure, key="chart")
