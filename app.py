"""The dashboard's entry point: `streamlit run app.py`."""

import os
from pathlib import Path

import streamlit as st

from ui.server import plotly_library, preload, streamlit_private

streamlit_private.never_ask_for_the_public_address()
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does, for the same reason
preload.begin()

# With a plain script here, a link straight to a page in pages/ would run that page without the shell.
app = st.App(Path(__file__).resolve().parent / "ui" / "shell.py", routes=[plotly_library.ROUTE])
