"""The toolbar's PDF."""

import json
import secrets
from base64 import b64encode
from functools import partial
from typing import Any

import streamlit as st

from models.errors import InputError
from models.schema import Result
from ui import notices
from ui.inputs.controls import control
from ui.state.workspace import Workspace


def document_button(workspace: Workspace) -> None:
    """A study with a [project] asks first whom the document is for."""
    name = workspace.study.name
    if not (project := getattr(workspace.scenario, "project", None)):
        st.download_button(
            "PDF", partial(_pdf, workspace.result), f"{name}.pdf", "application/pdf", on_click="ignore",
            help="A few pages to print: verdict, charts, results and inputs.",
        )  # fmt: skip
        return
    fold = st.popover("PDF", key=f"document-{name}", on_change="rerun")
    if fold.open:
        with fold, st.container(gap="xsmall", width=360):
            for key in project.inputs():
                control(workspace, f"project.{key}", "document")
            if st.button("Download the document", type="primary", icon=":material/download:"):
                try:
                    _send(_pdf(workspace.result), f"{name}.pdf")
                except InputError as error:
                    notices.notice(str(error), "error")


def _pdf(result: Result[Any]) -> bytes:
    from charts.document.pdf import document_pdf  # reportlab is slow to import

    return document_pdf(result)


def _send(pdf: bytes, name: str) -> None:
    """Unlike a download button, this leaves the page to say why there is no document."""
    link = {"download": name, "href": f"data:application/pdf;base64,{b64encode(pdf).decode()}"}
    link["id"] = secrets.token_hex(4)  # the same script would not be run again
    script = f'Object.assign(document.createElement("a"), {json.dumps(link)}).click()'
    st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
