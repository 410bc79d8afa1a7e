"""Validation: why to trust the numbers, and where not to."""

from collections import Counter

import streamlit as st

from models.schema import Verdict
from models.studies import find_study
from models.studies.validation import INDEPENDENT, KINDS, Outcome, grouped, notes, validate
from ui import notices
from ui.menu import STUDY_TITLES

MARKS = {"agrees": "✓ agrees", "differs": "≠ differs", "fails": "✗ FAILS"}
COLUMNS = {
    "Agree": "agrees",
    "Differ, with a reason": "differs",
    "Fitted": "fitted",
    "Our own values": "regression",
    "Fail": "fails",
}
CAVEATS = {
    "fitted": "The source leaves some inputs unstated. They were tuned to give these values, so agreement proves less.",
    "regression": "These come from Fadeline's own models. They show that nothing has moved, not that it is right.",
}


def outcomes_of(study: str) -> list[Outcome]:
    done: dict[str, list[Outcome]] = st.session_state.setdefault("validated", {})
    if study not in done:
        bar, outcomes = st.progress(0.0, f"Computing {STUDY_TITLES[study]}"), []
        for outcome in validate(study):
            outcomes.append(outcome)
            if len(outcomes) % 10 == 0:
                bar.progress(len(outcomes) / len(find_study(study).checks), f"Computing {STUDY_TITLES[study]}")
        bar.empty()
        done[study] = outcomes
    return done[study]


def tally(outcomes: list[Outcome]) -> Verdict:
    outside = Counter(outcome.status for outcome in outcomes if outcome.check.kind in INDEPENDENT)
    failed = sum(outcome.status == "fails" for outcome in outcomes)
    finding = f"{outside['agrees']} of {outside.total()} outside values reproduce."
    known = {0: "", 1: "One does not, for the reason given with it."}.get(
        outside["differs"], f"{outside['differs']} do not, for the reasons given with them."
    )
    if failed:
        return Verdict("bad", f"Do not rely on this installation. Failed checks: {failed}.", f"{finding} {known}")
    return Verdict("good", finding, known)


def one_study(study: str) -> None:
    outcomes = outcomes_of(study)
    notices.verdict(tally(outcomes), 0)
    heading = None
    for (kind, group), members in grouped(outcomes).items():
        if kind != heading:
            st.subheader(KINDS[heading := kind], anchor=False)
            if kind in CAVEATS:
                st.caption(CAVEATS[kind])
        agreed = sum(outcome.status == "agrees" for outcome in members)
        with st.expander(f"{group}: {agreed} of {len(members)} agree", expanded=kind in INDEPENDENT):
            notices.table([{"": o.check.what, **o.cells(), "Result": MARKS[o.status]} for o in members])
            for note in notes(members):
                notices.notice(note, "warning")
            st.caption(f"Source: {'; '.join(dict.fromkeys(outcome.check.source for outcome in members))}")


def every_study() -> None:
    by_study = {title: outcomes_of(study) for study, title in STUDY_TITLES.items()}
    notices.verdict(tally([outcome for outcomes in by_study.values() for outcome in outcomes]), 0)
    rows = []
    for title, outcomes in by_study.items():
        count = Counter(outcome.category for outcome in outcomes)
        rows.append({"Study": title, **{heading: str(count[key]) for heading, key in COLUMNS.items()}})
    notices.table(rows)


choices = {**STUDY_TITLES, "all": "All studies"}
chosen = st.sidebar.radio("Study", list(choices), format_func=choices.__getitem__, key="validation-study")
st.title("Validation", anchor=False)
st.markdown("Every value here was computed just now, by this installation. `fadeline validate` does the same.")
if chosen == "all":
    every_study()
else:
    one_study(chosen)
