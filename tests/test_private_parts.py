"""What rests on a library's private parts, so that an upgrade which changes them fails here."""

import json
import re
from types import SimpleNamespace

import numpy as np
import plotly.graph_objects as go
import pytest
import requests
import streamlit as st
from streamlit import net_util
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import ScriptRunContext
from streamlit.runtime.uploaded_file_manager import UploadedFileRec
from streamlit.web.server import server_util

from charts.plotly_private import figure_json, unvalidated_figure
from tests.support import ROOT
from ui.server import streamlit_private


def test_an_unknown_origin_does_not_make_streamlit_ask_for_the_public_address(monkeypatch):
    asked = []
    monkeypatch.setattr(requests, "get", lambda url, **_: asked.append(url))
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: None)
    monkeypatch.setattr(net_util, "get_external_ip", net_util.get_external_ip.__wrapped__)
    assert not server_util.is_url_from_allowed_origins("http://unknown.invalid") and asked
    asked.clear()
    streamlit_private.never_ask_for_the_public_address()
    assert not server_util.is_url_from_allowed_origins("http://unknown.invalid") and not asked
    package = ROOT / st.__path__[0]
    assert not any(re.search(r"import .*get_external_ip", path.read_text("utf-8")) for path in package.rglob("*.py"))


def test_a_taken_upload_leaves_streamlits_store(monkeypatch):
    store = MemoryUploadedFileManager("/upload")
    store.add_file("visit", UploadedFileRec("file", "fog.csv", "text/csv", b"1"))
    run = SimpleNamespace(uploaded_file_mgr=store, session_id="visit")
    assert vars(run).keys() <= ScriptRunContext.__annotations__.keys()
    monkeypatch.setattr(streamlit_private, "get_script_run_ctx", lambda: run)
    assert streamlit_private.take_upload("file") == ("fog.csv", b"1")
    assert store.get_files("visit", ["file"]) == []


def test_plotly_leaves_an_unvalidated_figure_as_it_was_given():
    data = [{"type": "scatter", "mode": "no such mode"}]
    with pytest.raises(ValueError, match="no such mode"):
        go.Figure(data)
    assert unvalidated_figure(data=data).data[0].mode == "no such mode"


def test_a_figures_quick_json_is_plotlys_own():
    line = {
        "x": np.arange(3),
        "y": np.array([1.5, np.nan, 3.0, 4.0, np.inf, 0.0])[::2],
        "text": np.array(["a", "<b>", "c"]),
    }
    dated = {
        "x": np.array(["2026-01-01"], "datetime64[s]"),
        "y": np.array([], float),
        "marker": {"size": np.ones(1, "f4")},
    }
    field = {"type": "heatmap", "z": np.arange(6, dtype=np.float32).reshape(2, 3).T}
    layout = {"xaxis": {"range": np.array([0.0, 1.0])}, "shapes": [{"x0": np.float64(1)}]}
    for frames in ([], [{"data": [field], "traces": [2]}]):
        figure = unvalidated_figure(data=[line, dated, field], layout=layout, frames=frames)
        assert json.loads(figure_json(figure)) == json.loads(figure.to_json(validate=False))


def test_private_parts_are_used_only_in_their_own_files():
    private = re.compile(
        r"_validate=|_plotly_utils|streamlit\.(runtime|web)|net_util|data-testid|\b_(hoverdata|fullLayout)"
    )
    sources = [path for folder in ("charts", "cli", "pages", "ui") for path in (ROOT / folder).rglob("*")]
    code = [path for path in sources if path.suffix in (".py", ".js", ".css")]
    users = {path.name for path in code if private.search(path.read_text("utf-8"))}
    assert users == {"plotly_private.py", "streamlit_private.py", "streamlit.css"}
