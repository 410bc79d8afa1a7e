"""A slow result waits for its button, and again whenever an input that it depends on has changed."""

from typing import Any

import streamlit as st

from models.schema import Result
from ui import notices


def started(result: Result[Any], inputs: object, seconds: float, label: str, quicker: str) -> bool:
    """For a page's `gate`. `inputs` is what the long work depends on, and `quicker` says what would shorten it."""
    memory = f"{result.scenario.study}-asked-for"
    if st.session_state.get(memory) != inputs:
        notices.notice(f"This takes about {seconds:.0f} s to work out. {quicker} would be quicker.")
        ask = st.session_state.update
        st.button(label, icon=":material/play_arrow:", type="primary", on_click=ask, args=({memory: inputs},))
        return False
    with st.spinner("Working it out…", show_time=True):
        _ = result.verdict
    return True
