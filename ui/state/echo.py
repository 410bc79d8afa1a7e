"""Tells a visitor's change from an old value that the browser has not yet replaced.

With each action the browser sends its address and every widget's value. After a quick second action, some are still
those from before the first, and taking them for changes would revert it. So each run that overwrites any ends by
putting a new number in an unseen box, and the number that comes back says how far the browser had got.
"""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

_MOST_REMEMBERED = 500


@dataclass
class _Echo:
    sent: int = 0
    overwritten: list[tuple[int, str, Any]] = field(default_factory=list)


def overwrite(key: str, old: Any) -> None:
    echo = _echo()
    echo.overwritten.append((echo.sent + 1, key, old))


def is_outdated(key: str, value: Any) -> bool:
    return any((name, old) == (key, value) for _, name, old in _unseen())


def send() -> None:
    """The last element of a page."""
    echo = _echo()
    echo.overwritten = _unseen()[-_MOST_REMEMBERED:]
    echo.sent = max([echo.sent, *(number for number, _, _ in echo.overwritten)])
    st.session_state["echo-box"] = str(echo.sent)
    st.text_input("Echo", key="echo-box")


def _unseen() -> list[tuple[int, str, Any]]:
    text = str(st.session_state.get("echo-box", ""))
    seen = int(text) if text.isdecimal() and len(text) < 12 else _echo().sent
    return [entry for entry in _echo().overwritten if entry[0] > seen]


def _echo() -> _Echo:
    echo: _Echo = st.session_state.setdefault("echo", _Echo())
    return echo
