"""The dashboard's entry point: `streamlit run app.py`."""

import os
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from ui.server import memory, plotly_library, preload, streamlit_private
from ui.server.waiting_files import UploadsToDisk

streamlit_private.never_ask_for_the_public_address()
streamlit_private.send_pages_in_parcels()
streamlit_private.download_from_the_latest_run()
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does, for the same reason
memory.use_one_heap()
preload.begin()

# With a plain script here, a link straight to a page in pages/ would run that page without the shell.
app = st.App(
    Path(__file__).resolve().parent / "ui" / "shell.py",
    routes=[plotly_library.ROUTE],
    middleware=[Middleware(UploadsToDisk)],
)
