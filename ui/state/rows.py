"""Rows typed into a grid. Those that can be used enter the scenario, and the others wait in a draft."""

import re
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from models.errors import InputError, quoted
from models.schema import Input, Scenario, Table
from ui.state.snapshot import Draft, Row, Snapshot


def shown_rows(held: Sequence[Row], draft: Draft | None) -> list[Row]:
    """What a grid shows, given the rows that the scenario holds."""
    if draft is None:
        return list(held)
    return list(draft.rows) if list(draft.basis) == list(held) else [*held, *draft.waiting]


def table_rows(snapshot: Snapshot, name: str) -> list[Row]:
    return shown_rows([row.values() for row in getattr(snapshot.scenario, name)], snapshot.drafts.get(name))


def with_typed_rows(snapshot: Snapshot, name: str, rows: Sequence[Row]) -> Snapshot:
    section, before = snapshot.scenario.sections()[name], set(getattr(snapshot.scenario, name))
    rows = [row for row in rows if any(value is not False for value in _filled(row).values())]
    built: dict[int, Table] = {}
    reasons: dict[int, str] = {}
    for index, row in enumerate(rows):
        try:
            (built[index],) = section.build(name, [_filled(row)])
        except InputError as error:
            reasons[index] = str(error)
    new = {index: len(_filled(rows[index])) for index in built if built[index] not in before}
    scenario, errors, incomplete = snapshot.scenario, list[str](), list[str]()
    try:
        fitted = _as_many_as_fit(scenario, name, built, new, reasons)
        scenario = fitted if getattr(fitted, name) or not reasons else scenario
    except InputError as error:
        errors.append(f"This edit is not used. {in_words(str(error), section.table.inputs())}")
    for index, reason in sorted(reasons.items()):
        title = quoted(rows[index]["name"]) if rows[index].get("name") else f"Row {index + 1}"
        said = f"{title} is not used yet. {in_words(reason, section.table.inputs())}"
        (errors if _has_bad_cell(rows[index], section.table.inputs()) else incomplete).append(said)
    held = getattr(scenario, name)
    used = set(held)
    waiting = [row for index, row in enumerate(rows) if index in reasons or built[index] not in used]
    draft = Draft(rows, [row.values() for row in held], waiting, incomplete, errors) if errors or incomplete else None
    typed = dict(snapshot.typed)
    if used - before:
        typed[name] = typed.get(name, frozenset()) | {_identity(row) for row in used - before}
    return replace(snapshot.with_scenario(scenario).with_draft(name, draft), typed=typed)


def _as_many_as_fit(
    scenario: Scenario, name: str, built: Mapping[int, Table], new: Mapping[int, int], reasons: dict[int, str]
) -> Scenario:
    """All the rows; or else the old ones with the fullest new ones, or alone, and then each other that can join.

    `new` gives the number of filled cells in each new row. Why a row could not join is added to `reasons`.
    """

    def holding(indices: set[int]) -> Scenario:
        return scenario.with_changes({name: [built[index] for index in sorted(indices)]})

    with suppress(InputError):
        return holding(set(built))
    old, most = built.keys() - new.keys(), max(new.values(), default=0)
    used = old | {index for index, cells in new.items() if cells == most}
    try:
        best = holding(used)
    except InputError:
        best, used = holding(old), old
    for index in sorted(built.keys() - used):
        try:
            best = holding(used | {index})
            used.add(index)
        except InputError as error:
            reasons[index] = str(error)
    return best


def with_last_row_typed(snapshot: Snapshot, name: str) -> Snapshot:
    typed = snapshot.typed.get(name, frozenset()) | {_identity(getattr(snapshot.scenario, name)[-1])}
    return replace(snapshot, typed={**snapshot.typed, name: typed})


def with_given_rows(snapshot: Snapshot, name: str, scenario: Scenario) -> Snapshot:
    """The rows that `scenario` has from a file or a copy, followed by those that the visitor typed."""
    given = {_identity(row): row for row in getattr(scenario, name)}
    typed = [row for row in getattr(snapshot.scenario, name) if _identity(row) in snapshot.typed.get(name, ())]
    kept = [row.values() for row in typed if _identity(row) not in given]
    renewed = [row.values() for row in typed if given.get(_identity(row), row) != row]
    waiting = snapshot.drafts[name].waiting if name in snapshot.drafts else ()
    notes = [f"The rows that you typed are still in the table: {_names(kept)}."] if kept else []
    notes += [f"New rows of the same name replaced these that you typed: {_names(renewed)}."] if renewed else []
    filled = replace(snapshot.with_scenario(scenario), typed={**snapshot.typed, name: frozenset()}, notes=notes)
    return with_typed_rows(filled, name, [*(row.values() for row in getattr(scenario, name)), *kept, *waiting])


def in_words(message: str, inputs: Mapping[str, Input]) -> str:
    """A message written for a scenario file, with a grid's headings in place of its keys. Quoted text is left alone."""

    def reworded(found: re.Match[str]) -> str:
        return found[0] if found["quoted"] else inputs[found["key"]].label if found["key"] else ""

    keys = "|".join(key for key in inputs if "_" in key) or "(?!)"
    places = r"^\[[\w.]+\] | \([a-z_]+(\.\w+)+\)"
    return re.sub(rf'(?P<quoted>"[^"]*")|{places}|\b([a-z_]+\.)?(?P<key>{keys})\b', reworded, message, flags=re.M)


def _filled(row: Row) -> dict[str, Any]:
    return {key: value for key, value in row.items() if value is not None and value != ""}


def _has_bad_cell(row: Row, inputs: Mapping[str, Input]) -> bool:
    try:
        for key, value in _filled(row).items():
            inputs[key].clean(value)
    except InputError:
        return True
    return False


def _identity(row: Table) -> Hashable:
    return getattr(row, "name", "") or row


def _names(rows: Sequence[Row]) -> str:
    names = [str(row.get("name") or "one without a name") for row in rows]
    return ", ".join(names[:5]) + f" and {len(names) - 5} more" * (len(names) > 5)
