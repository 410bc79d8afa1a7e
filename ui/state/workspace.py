"""One visitor's work on one study. It outlives the widgets, and every change to it is a step that can be undone."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from models.errors import AmbiguousFile, InputError
from models.files.tabular.source import DataFile
from models.schema import Remedy, Result, Scenario, Study, Table
from models.studies import find_study
from ui.menu import STUDY_TITLES, script
from ui.state import rows
from ui.state.history import History, Step
from ui.state.question import OpenQuestion
from ui.state.snapshot import Draft, Row, Snapshot, Source
from ui.state.sources import data_of, with_sources
from ui.state.visit import this_visit


class Workspace:
    def __init__(self, study: Study, history: History) -> None:
        self.study, self.history = study, history
        self.messages: list[str] = []
        """Trouble with a link, a file or a button, shown until the next change."""
        self.question: OpenQuestion | None = None
        self._opening = Snapshot(study.example().scenario, study.opening)
        self._result: Result[Any] | None = None
        self._amended: tuple[Scenario, Result[Any]] | None = None

    @property
    def now(self) -> Snapshot:
        return self.history.now.get(self.study.name, self._opening)

    @property
    def scenario(self) -> Any:
        return self.now.scenario

    @property
    def result(self) -> Result[Any]:
        if self._amended and self._amended[0] is self.scenario:
            return self._amended[1]
        self._amended = None
        if self._result is None or self._result.scenario is not self.scenario:
            self._result = self.study.result(self.scenario)
        return self._result

    @result.setter
    def result(self, result: Result[Any]) -> None:
        self._result = result

    @property
    def example(self) -> str:
        return self.now.example

    @property
    def refused(self) -> Mapping[str, tuple[Any, str]]:
        return self.now.refused

    @property
    def shelf(self) -> Mapping[str, Table]:
        return self.now.shelf

    def shown(self, key: str) -> Any:
        """What the form shows for a key."""
        return self.refused[key][0] if key in self.refused else self.scenario.get(key)

    def take(self, step: str, after: Snapshot, page: str | None = None) -> None:
        """The one way in which anything changes. `step` is what follows the word Undo."""
        self.messages = []
        if after != self.now:
            self.history.take(Step(step, self.now, after, page or self.study.name))

    def change(self, changes: Mapping[str, Any], step: str | None = None) -> None:
        """Change some keys, and what follows from them. A refused value stays in the form, to be tried again later.

        A button names its `step`. If that is refused, the page says why and nothing stays.
        """
        after = _changed(self.now, {**changes, **self.scenario.consequences(changes)})
        if step and (reasons := [after.refused[key][1] for key in changes if key in after.refused]):
            self.messages = [f"{reasons[0]}\nYour inputs are as they were."]
        else:
            self.take(step or self._label(changes), after)

    def apply(self, remedy: Remedy) -> None:
        """Make the very change that was tried."""
        self.take(remedy.label, _changed(self.now, remedy.changes))

    def amend(self, scenario: Scenario, result: Result[Any] | None = None) -> None:
        """Complete the present scenario with what follows from it, as part of the step that led to it.

        `result` stands for it until the next change, and may hold what no step should, such as elevation tiles.
        """
        if scenario != self.scenario:
            self.history.now[self.study.name] = self.now.with_scenario(scenario)
        self._amended = (self.scenario, result) if result else None

    def switch(self, wanted: Mapping[str, bool]) -> None:
        """Turn optional tables on or off."""
        tables = {name: getattr(self.scenario, name) or self.shelf.get(name, {}) for name in wanted}
        self.change(
            {name: tables[name] if wanted[name] else None for name in sorted(wanted, key=lambda n: not wanted[n])}
        )

    def replace(
        self, scenario: Scenario, example: str | None = None, *, step: str | None = None, origin: str | None = None,
        file: str | None = None, notes: Sequence[str] = (), page: str | None = None,
    ) -> None:  # fmt: skip
        """Put a whole scenario in place of this one. Uploads stay on the shelf.

        A fresh start names its `example`, or its `origin` in words. `file` is the saved scenario that it came in, and
        `page` the one that it was brought from.
        """
        after = replace(self.now.with_scenario(scenario), refused={}, drafts={}, notes=tuple(notes))
        if example or origin:
            after = replace(after, example=example or self.example, origin=origin or "", typed={})
        differing = [name for name in scenario.sections() if getattr(scenario, name) != getattr(self.scenario, name)]
        self.question = None
        self.take(step or self._label(differing), with_sources(after, self.history.snapshots(), file), page)

    def type_rows(self, table: str, typed: Sequence[Row]) -> None:
        """Take what the grid of a `[[table]]` holds."""
        self.take(self._label([table]), rows.with_typed_rows(replace(self.now, notes=()), table, typed))

    def type_columns(self, keys: Sequence[str], typed: Sequence[Row]) -> None:
        """Take what a grid of lists holds. A row waits until each of its cells is filled."""
        started = [row for row in ({key: row.get(key) for key in keys} for row in typed) if set(row.values()) != {None}]
        whole = [row for row in started if None not in row.values()]
        waiting = [row for row in started if None in row.values()]
        said = [f"Row {n} is not used until each cell is filled." for n, row in enumerate(started, 1) if row in waiting]
        after = _changed(self.now, {key: [row[key] for row in whole] or None for key in keys})
        self.take(self._label(keys), after.with_draft(keys[0], Draft(started, whole, waiting, said) if said else None))

    def add_row(self, table: str, joined: Sequence[Row | Table], step: str) -> None:
        """Set a `[[table]]` to rows of which the visitor has just chosen the last. It counts as typed."""
        try:
            scenario = self.scenario.with_changes({table: joined})
            self.take(step, rows.with_last_row_typed(replace(self.now.with_scenario(scenario), notes=()), table))
        except InputError as error:
            self.messages = [f"{error}\nYour inputs are as they were."]

    def fill(self, table: str, given: Sequence[Row | Table], step: str) -> None:
        """Put rows into a `[[table]]`, in place of all but those that the visitor typed."""
        try:
            self.take(step, rows.with_given_rows(self.now, table, self.scenario.with_changes({table: given})))
        except InputError as error:
            self.messages = [f"{error}\nYour inputs are as they were."]

    def upload(
        self, table: str, files: Sequence[DataFile], options: Mapping[str, str], notes: Sequence[str] = ()
    ) -> None:
        """Fill a table from files. If they are refused, nothing changes."""
        self.question = None
        try:
            upload = self.scenario.sections()[table].table.upload
            reading = upload.read(files, {**upload.context(dict(self.scenario)), **options})
            filled = self.scenario.with_reading(table, reading, files)
        except AmbiguousFile as asked:
            self.question, self.messages = OpenQuestion(table, files, options, asked), []
        except InputError as error:
            self.messages = [f"{error}\nThe file was not loaded, and your inputs are as they were."]
        else:
            if isinstance(reading.values, Mapping):
                changes = {table: getattr(filled, table)}
                after = _changed(self.now, changes | self.scenario.consequences(changes))
            else:
                after = rows.with_given_rows(self.now, table, filled)
                if following := self.scenario.consequences({table: getattr(after.scenario, table)}):
                    moved = [key for key, value in following.items() if value != self.scenario.get(key)]
                    labels = ", ".join(dict.fromkeys(self._label([key.partition(".")[0]]) for key in moved))
                    said = [f"These changed to suit the new list: {labels}."] if moved else []
                    after = replace(_changed(after, following), notes=(*after.notes, *said))
            names = ", ".join(file.name for file in files[:3]) + f" and {len(files) - 3} more" * (len(files) > 3)
            source = Source(data_of(filled, table), {"File": names, **reading.facts}, reading.warnings)
            warned = after.scenario.with_file_warnings(table, reading.warnings_naming(files))
            after = replace(after, scenario=warned, notes=(*after.notes, *notes))
            self.take("upload", replace(after, sources={**after.sources, table: source}))

    def _label(self, keys: Collection[str]) -> str:
        first = next(iter(keys), "")
        with suppress(InputError):
            if len(keys) == 1:
                return str(self.scenario.input(first).label)
        section = self.scenario.sections().get(first.partition(".")[0])
        return section.label if section else "change"


def _changed(snapshot: Snapshot, changes: Mapping[str, Any]) -> Snapshot:
    """With the changes applied or refused, and with whatever was waiting and is cured by them."""
    scenario, refused = snapshot.scenario, snapshot.refused
    refused = {key: refused[key] for key in refused if key not in changes and key.partition(".")[0] not in changes}
    curable = {key: raw for key, (raw, _) in refused.items() if _valid_alone(scenario, key, raw)}
    for cured in (curable, {}) if curable else ({},):
        try:
            scenario = scenario.with_changes({**cured, **changes})
            refused = {key: refusal for key, refusal in refused.items() if key not in cured}
            break
        except InputError as error:
            refused |= {} if cured else {key: (raw, str(error)) for key, raw in changes.items()}
    after = replace(snapshot.with_scenario(scenario), refused=refused, notes=())
    for table in snapshot.drafts.keys() & scenario.sections().keys():
        after = rows.with_typed_rows(after, table, rows.table_rows(after, table))
    return after


def _valid_alone(scenario: Scenario, key: str, raw: Any) -> bool:
    try:
        if "." in key:
            scenario.input(key).clean(raw)
    except InputError:
        return False
    return True


def workspace_of(study: str) -> Workspace:
    key = f"workspace:{study}"
    if key not in st.session_state:
        st.session_state[key] = Workspace(find_study(study), this_visit().history)
    workspace: Workspace = st.session_state[key]
    return workspace


def workspace_for(result: Result[Any]) -> Workspace:
    return workspace_of(result.scenario.study)


def carry_to(scenario: Scenario, notes: Sequence[str] = ()) -> None:
    """Open a scenario on its own study's page, under `notes` such as what could not be carried."""
    page = this_visit().page
    origin = f"Carried from {STUDY_TITLES.get(page, 'another page')}"
    workspace_of(scenario.study).replace(scenario, step="carry", origin=origin, notes=notes, page=page)
    st.switch_page(script(scenario.study))
