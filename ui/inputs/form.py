"""The input form of a study, built from its scenario type: a few inputs lead, and the rest fold away by table."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

import streamlit as st

from ui.inputs.controls import bind, control
from ui.inputs.grids import columns_grid, rows_grid
from ui.inputs.uploads import table_upload
from ui.state.sources import has_own_data
from ui.state.workspace import Workspace


@dataclass(frozen=True)
class OneOf:
    """A choice between tables that replace each other, listed in their order of precedence."""

    label: str
    options: Mapping[str, Sequence[str]]
    help: str | None = None

    @property
    def tables(self) -> list[str]:
        return [name for names in self.options.values() for name in names]


Lead = str | OneOf | Callable[[Workspace], None]
"""A `table.key`, a choice of tables, or a function that draws a control of its own."""


def form(workspace: Workspace, lead: Sequence[Lead], elsewhere: Collection[str] = ()) -> None:
    """`elsewhere` names the keys and tables that the page shows in a tab, or through a control of its own."""
    placed = set(elsewhere)
    with st.container(gap="xsmall"):
        _examples(workspace)
        for item in lead:
            if isinstance(item, OneOf):
                _one_of(workspace, item)
                placed.update(item.tables)
            elif callable(item):
                item(workspace)
            elif _visible(workspace, item):
                control(workspace, item)
                placed.add(item)
        st.space("xsmall")
        for name in workspace.scenario.sections():
            if name not in placed and name not in workspace.scenario.unused():
                _folded(workspace, name, placed)


def _examples(workspace: Workspace) -> None:
    """The box names an example only while that is what the page shows. Choosing it again starts afresh."""
    examples, example = workspace.study.examples, workspace.study.example(workspace.example)
    names = {other.title: name for name, other in examples.items()}
    if workspace.scenario == example.scenario:
        shown, about = example.title, example.about
    elif workspace.now.origin or has_own_data(workspace.scenario, example.scenario):
        shown, about = workspace.now.origin or "Your own data", "An example replaces this; Undo brings it back."
    else:
        shown, about = f"Edited: {example.title}", example.about

    def choose(title: str) -> None:
        if title in names:
            workspace.replace(examples[names[title]].scenario, names[title], step="example")

    state = bind(f"example-{workspace.study.name}", shown, choose)
    st.selectbox("Example", list(names) if shown in names else [shown, *names], help=about, **state)


def _visible(workspace: Workspace, key: str) -> bool:
    return not workspace.scenario.input(key).bulk and (workspace.scenario.applies(key) or key in workspace.refused)


def _keys(workspace: Workspace, name: str, placed: Collection[str]) -> list[str]:
    keys = (f"{name}.{key}" for key in workspace.scenario.sections()[name].table.inputs())
    return [key for key in keys if key not in placed and _visible(workspace, key)]


def _folded(workspace: Workspace, name: str, placed: Collection[str]) -> None:
    section = workspace.scenario.sections()[name]
    if section.kind == "always" and not section.table.upload and not _keys(workspace, name, placed):
        return
    fold = st.expander(section.label, key=f"fold-{workspace.study.name}-{name}", on_change="rerun")
    if fold.open:
        with fold, st.container(gap="xsmall"):
            table_form(workspace, name, placed)


def table_form(
    workspace: Workspace, name: str, placed: Collection[str] = (), *, place: str = "form", switch: bool = True
) -> None:
    """Every control of one table. A tab that shows a table itself passes its own `place`."""
    section = workspace.scenario.sections()[name]
    present = getattr(workspace.scenario, name) is not None
    if section.kind == "rows":
        rows_grid(workspace, name, place)
    elif section.kind == "optional" and switch and (present or _can_switch_on(workspace, name)):
        wanted = present or workspace.refused.get(name, (None,))[0] is not None
        state = bind(f"use-{workspace.study.name}-{place}-{name}", wanted, lambda on: workspace.switch({name: on}))
        st.toggle(section.label, help=section.help or None, **state)
    if section.table.upload:
        table_upload(workspace, name, place)
    if section.kind != "rows" and present:
        keys = _keys(workspace, name, placed)
        columns = [key for key in keys if workspace.scenario.input(key).column]
        for key in keys:
            if key not in columns:
                control(workspace, key, place)
            elif key == columns[0]:
                columns_grid(workspace, columns)


def _can_switch_on(workspace: Workspace, name: str) -> bool:
    """A table that holds nothing but a file's data has to wait for the upload."""
    table = workspace.scenario.sections()[name].table
    return name in workspace.shelf or not (table.upload and any(spec.bulk for spec in table.inputs().values()))


def _one_of(workspace: Workspace, choice: OneOf) -> None:
    scenario, sections = workspace.scenario, workspace.scenario.sections()
    current = next(label for label, names in choice.options.items() if any(getattr(scenario, n) for n in names))
    waiting = f"awaiting-{workspace.study.name}-{choice.label}"
    awaited, since = st.session_state.get(waiting, (None, None))
    shown = awaited if since == current else current

    def choose(label: str) -> None:
        first = choice.options[label][0]
        st.session_state.pop(waiting, None)
        if not _can_switch_on(workspace, first) and not getattr(workspace.scenario, first):
            st.session_state[waiting] = (label, current)
        elif label != current:
            wanted = [name for name in choice.options[label] if name in workspace.shelf] or [first]
            workspace.switch({name: name in wanted for name in choice.tables if sections[name].kind == "optional"})

    if since != current:
        st.session_state.pop(waiting, None)
    st.selectbox(choice.label, choice.options, help=choice.help, **bind(f"one-{waiting}", shown, choose))
    for name in choice.options[shown]:
        table_form(workspace, name, switch=len(choice.options[shown]) > 1)
