"""Batch: a file with one link a row gives a file of results."""

import threading
import weakref
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from tempfile import TemporaryFile
from typing import Any

import pandas as pd
import streamlit as st

from models.errors import AmbiguousFile, InputError
from models.explore.batch import Batch, flat
from models.explore.quantities import Dial
from models.explore.sweep import Row
from models.files.export.csv_text import csv_lines, csv_text
from models.files.tabular.source import DataFile
from models.schema import Result, Scenario
from ui import jobs, notices
from ui.inputs.uploads import take_files
from ui.server.upload_queue import UPLOADS, Busy
from ui.views import for_spreadsheets
from ui.what_if.choices import Choices, side_by_side

ROWS_SHOWN = 200
ERRORS_SHOWN = 3


class Run:
    """Results go to a temporary file as they come, so a long batch holds little memory."""

    def __init__(self, plan: Batch) -> None:
        self.plan, self.first_rows, self.errors, self.refused = plan, list[Row](), list[str](), 0
        self._file, self._writing = TemporaryFile("w+", encoding="utf-8", newline=""), threading.Lock()  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._file.write(csv_lines([plan.headings]))
        self.job = jobs.Job(self._steps(), plan.total)

    def _steps(self) -> Iterator[None]:
        for number, row in enumerate(self.plan.rows(), start=1):
            with self._writing:
                self._file.write(csv_lines([flat(row)]))
            if number <= ROWS_SHOWN:
                self.first_rows.append(row)
            if error := row[1].error:
                self.refused += 1
                self.errors += [f"Row {number}: {error}"] * (self.refused <= ERRORS_SHOWN)
            yield

    def text(self) -> str:
        with self._writing:
            self._file.seek(0)
            return self._file.read()


@dataclass
class Links:
    """An upload, and its latest run."""

    file: DataFile
    options: dict[str, str] = field(default_factory=dict)
    asked: tuple[Scenario, list[str]] | None = None
    run: Run | None = None

    def forget_run(self) -> None:
        if self.run:
            self.run.job.stop()
        self.run = None


def batch_view(result: Result[Any]) -> None:
    choices = Choices(result)
    held = f"links:{choices.study}"

    def take(files: list[DataFile]) -> None:
        if held in st.session_state:
            st.session_state[held].forget_run()
        st.session_state[held] = Links(files[0])

    with side_by_side() as (controls, panel):
        with controls:
            take_files("Links, one a row", f"{choices.study}-batch", take)
            keys = _results(choices)
            st.download_button(
                "Template", lambda: for_spreadsheets(_template(choices)), "links.csv", "text/csv", on_click="ignore",
                icon=":material/download:", help="A file to start from, with a column for each input.",
            )  # fmt: skip
        with panel:
            if held in st.session_state:
                _batch(st.session_state[held], choices, keys)
            else:
                notices.notice(
                    f"Fill in the Template, or upload your own table with headings such as {choices.question.vary}. "
                    "Whatever a row leaves out is taken from this page.",
                    "empty",
                )


def _results(choices: Choices) -> list[str]:
    figures = choices.result.figures()
    chosen = choices.value("columns", [])
    st.multiselect(
        "Results", figures, format_func=lambda key: figures[key].heading + " (slow)" * figures[key].slow,
        placeholder="All but the slow ones" if any(figure.slow for figure in figures.values()) else "All",
        **choices.state("columns", chosen),
    )  # fmt: skip
    return list(chosen) or [key for key, figure in figures.items() if not figure.slow]


def _template(choices: Choices) -> str:
    scenario, vary = choices.scenario, choices.question.vary
    now = {key: scenario.get(key) for key, spec in choices.inputs.items() if spec.numeric or spec.kind == "choice"}
    other = now | {vary: Dial.of(scenario, vary).nudged(-0.05)}
    return csv_text(
        ["name", *other], [["First link", *(now.get(key) for key in other)], ["Second link", *other.values()]]
    )


def _batch(links: Links, choices: Choices, keys: list[str]) -> None:
    """Quick work follows the inputs. Work that the visitor started is kept until they ask for it afresh."""
    asked = (choices.scenario, keys)
    if links.run and links.asked != asked and not links.run.job.started:
        links.forget_run()
    if links.run is None:
        try:
            with UPLOADS.turn(len(links.file.content)):
                plan = Batch.from_file(choices.scenario, links.file, keys, links.options)
        except Busy as busy:
            raise InputError(str(busy)) from None
        except AmbiguousFile as question:
            _ask(links, question)
            return
        links.asked, links.run = asked, Run(plan)
        if not any(output.figure.slow for output in plan.evaluate.outputs):
            links.run.job.try_at_once()
    if links.asked != asked:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            notices.notice("This batch is for the inputs and results as they were when it started.", "warning")
            st.button("Start again", on_click=links.forget_run)
    run = links.run
    leading = choices.value("columns", []) or choices.result.headline()
    jobs.follow(run.job, f"{choices.study}-batch", "links", lambda: _show(run, links.file.name, leading))


def _ask(links: Links, question: AmbiguousFile) -> None:
    notices.notice(question.question, "warning")
    answer = st.selectbox("Read it as", question.choices, format_func=question.choices.__getitem__)
    st.button("Load", type="primary", on_click=links.options.update, args=({question.option: answer},))


def _show(run: Run, name: str, leading: Sequence[str]) -> None:
    plan, done = run.plan, len(run.job.done)
    refused = f", {run.refused} refused" * bool(run.refused)
    words = f"{name}: {done - run.refused} of {plan.total} links computed{refused}"
    copied = f" Not inputs, so only copied: {', '.join(plan.carried[:10])}." * bool(plan.carried)
    copied += "".join(f" {note}" for note in plan.notes)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        notices.notice("\n".join([f"{words}.{copied}", *run.errors]), "warning" if run.refused else "info")
        st.download_button(
            "Download results", lambda: for_spreadsheets(run.text()), "results.csv", "text/csv", on_click="ignore",
            icon=":material/download:", type="primary",
        )  # fmt: skip
    if not run.job.running:
        table = _preview(run, leading)
        with st.container(key="batch-preview"):
            height: Any = 220 if len(run.first_rows) > 5 else "content"
            st.dataframe(table, hide_index=True, height=height, placeholder="")
        first = f"The first {ROWS_SHOWN} rows. " * (done > ROWS_SHOWN)
        st.caption(f"{first}The download has every row, with {len(plan.evaluate.outputs)} results in full.")


def _preview(run: Run, leading: Sequence[str]) -> Any:
    """A row's first cell, its leading results, then the rest. Results are shown rounded, and sorted as numbers."""
    outputs = run.plan.evaluate.outputs
    headings = run.plan.headings[: -len(outputs) - 2]
    own = {heading: [cells[place] for cells, _ in run.first_rows] for place, heading in enumerate(headings)}
    table = {headings[0]: own[headings[0]]}
    places, shown_as = {output.key: place for place, output in enumerate(outputs)}, dict[Any, Any]()
    for place in [places[key] for key in leading if key in places] or places.values():
        output, values = outputs[place], [outcome.values[place] for _, outcome in run.first_rows]
        heading = f"{output.label} (result)" if output.label in own else output.label
        if all(value is None or isinstance(value, float) for value in values):
            table[heading], shown_as[heading] = values, output.figure.to_text
        else:
            table[heading] = ["" if value is None else output.figure.to_text(value) for value in values]
    told = [outcome.error or outcome.warnings for _, outcome in run.first_rows]
    return pd.DataFrame(table | own | ({"Error or warnings": told} if any(told) else {})).style.format(
        shown_as, na_rep=""
    )
