"""Text on a page. It all goes through HTML escaping, never Markdown, so that users' text stays text."""

import re
from collections.abc import Mapping, Sequence
from html import escape
from typing import Literal, NamedTuple

import streamlit as st

from models.schema import Verdict
from models.wording import counted

_QUANTITY = re.compile(r"−?\b\d[\d.]* (?:%|(?:dB[mWi]?|k?m|mrad|[GM]Hz|[kMGT]bit/s|[GT]B|h|min)\b)")


def literal(text: str) -> str:
    """For a widget's label, which is always Markdown."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)


def _prose(text: str) -> str:
    """Escaped, and with no line break between a number and its unit."""
    return _QUANTITY.sub(r'<span class="fl-quantity">\g<0></span>', escape(text))


def notice(text: str, kind: Literal["info", "warning", "error", "empty"] = "info") -> None:
    role = ' role="alert"' if kind == "error" else ""
    st.html(f'<div class="fl-notice fl-{kind}"{role}>{_prose(text)}</div>')


def verdict(answer: Verdict, warnings: int) -> None:
    count = f' <span class="fl-count">{counted(warnings, "warning")} below</span>' if warnings else ""
    words = f"<b>{_prose(answer.finding)}</b> {_prose(answer.advice)}"
    st.html(f'<div class="fl-notice fl-verdict fl-{answer.status}" role="status">{words}{count}</div>')


class Card(NamedTuple):
    label: str
    value: str
    help: str
    change: str = ""


def cards(row: Sequence[Card]) -> None:
    """Figures side by side, each with its help behind a question mark.

    As one element they cost the browser a fraction of what `st.metric` does at each move of a slider.
    """
    body = "".join(
        f'<div><dt>{escape(card.label)}<span class="fl-help" tabindex="0" role="note" aria-label="{escape(card.help)}">'
        f"</span></dt><dd>{escape(card.value)}</dd>{f'<dd>{escape(card.change)}</dd>' * bool(card.change)}</div>"
        for card in row
    )
    st.html(f'<dl class="fl-cards" style="--count: {max(len(row), 3)}">{body}</dl>')


def facts(rows: Mapping[str, str]) -> None:
    """A small table of names and values."""
    body = "".join(f"<tr><th>{escape(name)}</th><td>{escape(value)}</td></tr>" for name, value in rows.items())
    st.html(f'<table class="fl-facts">{body}</table>')


def table(rows: Sequence[Mapping[str, str]], *, compact: bool = False) -> None:
    """Rows of text under the first row's keys. `compact` suits a narrow column, or many of them."""
    kind = "fl-table fl-compact" if compact else "fl-table"
    head = "".join(f"<th>{escape(heading)}</th>" for heading in rows[0])
    body = "".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row.values())}</tr>" for row in rows)
    st.html(f'<div class="fl-scroll"><table class="fl-facts {kind}"><tr>{head}</tr>{body}</table></div>')
