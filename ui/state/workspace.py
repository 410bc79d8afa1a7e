"""One visitor's work on one study. It outlives the widgets, so it survives hidden inputs and other pages."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from models.errors import AmbiguousFile, InputError
from models.files.tabular.source import DataFile
from models.schema import Reading, Result, Scenario, Study
from models.studies import find_study
from ui.menu import script


@dataclass(frozen=True)
class OpenQuestion:
    """An upload that waits for the user to say how to read it."""

    table: str
    files: Sequence[DataFile]
    options: Mapping[str, str]
    asked: AmbiguousFile


class Workspace:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.example = study.opening
        self.result: Result[Any] = study.result(study.example().scenario)
        self.refused: dict[str, tuple[Any, str]] = {}
        """What was typed but not accepted, and why, by key. It stays in the form until it is put right."""
        self.messages: list[str] = []
        """Trouble with a link or a file, shown until the next change."""
        self.shelf: dict[str, Any] = {}
        """Optional tables that were switched off, kept for when they are switched on again."""
        self.readings: dict[str, Reading] = {}
        self.question: OpenQuestion | None = None
        self.before: tuple[Scenario, str] | None = None
        """What an example, a link or an opened file replaced."""
        self.parameters: dict[str, str] | None = None
        """The URL parameters last read or written."""

    @property
    def scenario(self) -> Any:
        return self.result.scenario

    def shown(self, key: str) -> Any:
        """What the form shows for a key, or for a table of rows."""
        if key in self.refused:
            return self.refused[key][0]
        return self.scenario.get(key) if "." in key else getattr(self.scenario, key)

    def replace(self, scenario: Scenario, example: str | None = None) -> None:
        """Start from another scenario. The user's own work can be had back, and uploads stay on the shelf."""
        if self.scenario not in (scenario, self.study.example(self.example).scenario):
            self.before = (self.scenario, self.example)
        self.example = example or self.example
        self.refused, self.messages, self.question = {}, [], None
        self._accept(scenario)

    def restore(self) -> None:
        if self.before:
            self.replace(*self.before)
            self.before = None

    def change(self, changes: Mapping[str, Any]) -> None:
        """Apply what can be applied. A refused value is tried again with each later change, which may cure it."""
        self.messages = []
        waiting = {key: raw for key, (raw, _) in self.refused.items() if self._still_wanted(key, changes)}
        self.refused = {key: self.refused[key] for key in waiting}
        curable = {key: raw for key, raw in waiting.items() if self._valid_alone(key, raw)}
        if curable:
            with suppress(InputError):
                self._accept(self.scenario.with_changes({**curable, **changes}))
                self.refused = {key: refusal for key, refusal in self.refused.items() if key not in curable}
                return
        try:
            self._accept(self.scenario.with_changes(changes))
        except InputError as error:
            self.refused |= {key: (raw, str(error)) for key, raw in changes.items()}

    def switch(self, wanted: Mapping[str, bool]) -> None:
        """Turn optional tables on or off."""
        tables = {name: getattr(self.scenario, name) or self.shelf.get(name, {}) for name in wanted}
        self.change({name: tables[name] if on else None for name, on in wanted.items()})

    def upload(self, table: str, files: Sequence[DataFile], options: Mapping[str, str]) -> None:
        """Fill a table from files. If they are refused, nothing changes."""
        self.question = None
        try:
            reading = self.scenario.sections()[table].table.upload.read(files, options)
            scenario = self.scenario.with_reading(table, reading, files)
        except AmbiguousFile as asked:
            self.question, self.messages = OpenQuestion(table, files, options, asked), []
        except InputError as error:
            self.messages = [f"{error}\nThe file was not loaded, and your inputs are as they were."]
        else:
            self.change({table: getattr(scenario, table)})
            self.result = self.study.result(self.scenario.with_file_warnings(table, reading.warnings_naming(files)))
            names = ", ".join(file.name for file in files[:3]) + f" and {len(files) - 3} more" * (len(files) > 3)
            self.readings[table] = replace(reading, facts={"File": names, **reading.facts})

    def _accept(self, scenario: Scenario) -> None:
        if scenario == self.scenario:
            return
        for name, section in scenario.sections().items():
            if section.kind == "optional" and getattr(scenario, name) is None and getattr(self.scenario, name):
                self.shelf[name] = getattr(self.scenario, name)
        self.result = self.study.result(scenario)

    @staticmethod
    def _still_wanted(key: str, changes: Mapping[str, Any]) -> bool:
        return key not in changes and key.partition(".")[0] not in changes

    def _valid_alone(self, key: str, raw: Any) -> bool:
        try:
            if "." in key:
                self.scenario.input(key).clean(raw)
        except InputError:
            return False
        return True


def workspace_of(study: str) -> Workspace:
    key = f"workspace:{study}"
    if key not in st.session_state:
        st.session_state[key] = Workspace(find_study(study))
    workspace: Workspace = st.session_state[key]
    return workspace


def workspace_for(result: Result[Any]) -> Workspace:
    return workspace_of(result.scenario.study)


def carry_to(scenario: Scenario) -> None:
    """Open a scenario on its own study's page."""
    workspace_of(scenario.study).replace(scenario)
    st.switch_page(script(scenario.study))
