"""The dashboard's entry point: `streamlit run app.py`."""

import os
from pathlib import Path

import streamlit as st
from streamlit import net_util

from ui import plotly_library, preload

# Streamlit asks a public service for this machine's address when it serves a network or meets an unknown origin.
net_util.get_external_ip = lambda: None  # type: ignore[assignment]

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does, for the same reason
preload.begin()

# With a plain script here, a link straight to a page in pages/ would run that page without the shell.
app = st.App(Path(__file__).resolve().parent / "ui" / "shell.py", routes=[plotly_library.ROUTE])
