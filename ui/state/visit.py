"""A visit: one browser tab's history, which a reload takes up again."""

import secrets
import threading
from dataclasses import dataclass, field
from pathlib import Path

import streamlit as st

from ui.state.history import History
from ui.state.keeper import Keeper

KEEPER = Keeper()
_mount = st.components.v2.component("fadeline_visit", js=Path(__file__).with_name("visit.js").read_text("utf-8"))


@dataclass
class Visit:
    history: History = field(default_factory=History)
    page: str = "home"
    heading_to: str | None = None
    """The page that a callback asked for."""
    answered: bool = False
    """Whether the tab has said which visit it had before."""
    addresses: dict[str, dict[str, str]] = field(default_factory=dict)
    """For each study, the URL parameters last read or written."""
    secret: str = field(default_factory=secrets.token_urlsafe, repr=False)
    reading: threading.Lock = field(default_factory=threading.Lock)
    """Held while an upload waits or is read."""

    def keep(self) -> None:
        """A click during an upload starts the page afresh. It waits here, or it would be drawn without the file."""
        with self.reading:
            KEEPER.keep(self.secret, self.history)


def this_visit() -> Visit:
    if "visit" not in st.session_state:
        st.session_state["visit"] = Visit()
    visit: Visit = st.session_state["visit"]
    return visit


def greet_tab(*, waiting: bool) -> None:
    """Tell the tab this visit's secret. It answers with an earlier one if it has any, or if the page is `waiting`."""
    visit = this_visit()

    def answered() -> None:
        if not visit.answered and (earlier := KEEPER.find(str(st.session_state["tab"].get("earlier")))):
            visit.history.continue_from(earlier)
            visit.addresses.clear()
        visit.answered = True

    data = {"secret": visit.secret, "answered": visit.answered, "waiting": waiting}
    _mount(key="tab", data=data, on_earlier_change=answered)
