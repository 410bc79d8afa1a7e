"""A scenario as URL parameters: only what differs from an example."""

import json
from collections.abc import Mapping
from typing import Any, TypeVar
from urllib.parse import quote

from ..errors import InputError
from .scenario import Scenario
from .table import Section, Table

S = TypeVar("S", bound=Scenario)

LEFT_OUT = "upload"
"""The parameter that names the tables whose data did not fit, so that whoever opens the link is told."""
MOST_CHARACTERS_A_TABLE = 4000


def to_parameters(scenario: Scenario, example: Scenario) -> dict[str, str]:
    parameters: dict[str, str] = {}
    left_out = []
    for name, section in scenario.sections().items():
        now, before = getattr(scenario, name), getattr(example, name)
        if now is before or now == before:
            continue
        changes = _rows(name, now) if section.kind == "rows" else _table(name, section, now, before)
        if changes is None or sum(len(quote(value)) for value in changes.values()) > MOST_CHARACTERS_A_TABLE:
            left_out.append(name)
        else:
            parameters |= changes
    return parameters | ({LEFT_OUT: ",".join(left_out)} if left_out else {})


def _table(name: str, section: Section, now: Table | None, before: Table | None) -> dict[str, str] | None:
    if now is None:
        return {name: "off"}
    old = {**_defaults(section.table), **section.defaults} if before is None else before.values()
    changed = {key: spec for key, spec in now.inputs().items() if getattr(now, key) != old[key]}
    if any(spec.bulk for spec in changed.values()):
        return None
    keys = {f"{name}.{key}": spec.to_text(getattr(now, key)) for key, spec in changed.items()}
    return keys or {name: "on"}


def _rows(name: str, rows: tuple[Table, ...]) -> dict[str, str] | None:
    given = [{k: v for k, v in row.values().items() if v != _defaults(type(row))[k]} for row in rows]
    if any(row.inputs()[key].bulk for row, keys in zip(rows, given, strict=True) for key in keys):
        return None
    return {name: json.dumps(given, separators=(",", ":"), ensure_ascii=False)}


def _defaults(table: type[Table]) -> dict[str, Any]:
    return {key: info.default for key, info in table.model_fields.items()}


def from_parameters(example: S, parameters: Mapping[str, str]) -> tuple[S, list[str]]:
    """The example with every usable parameter applied, and a message for each of the others."""
    changes = dict(parameters)
    problems = []
    if left_out := changes.pop(LEFT_OUT, None):
        labels = [section.label for name, section in example.sections().items() if name in left_out.split(",")]
        problems.append(
            f"This link was made with data that does not fit in a link ({', '.join(labels).lower() or 'an upload'}), "
            "so the figures differ from the sender's. Ask for the saved scenario, which carries it."
        )
    for key, value in list(changes.items()):
        try:
            if "." in key or key not in example.sections():
                _check_alone(example, key, value)
        except InputError as error:
            problems.append(f"Ignored in the link: {error}")
            del changes[key]
    try:
        return example.with_changes(changes), problems
    except InputError:
        scenario, refusals = _as_many_as_fit(example, changes)
        return scenario, problems + [f"Ignored in the link: {refusal}" for refusal in refusals]


def _check_alone(example: Scenario, key: str, value: str) -> None:
    spec = example.input(key)
    try:
        spec.clean(value)
    except InputError as error:
        raise InputError(f"{spec.label} ({key}): {error}") from None


def _as_many_as_fit(scenario: S, changes: dict[str, str]) -> tuple[S, list[str]]:
    """Apply whole tables, then single keys twice over, since one change may be what makes another valid."""
    tables = dict.fromkeys(key.partition(".")[0] for key in changes)
    groups = [[key for key in changes if key.partition(".")[0] == name] for name in tables]
    refusals: dict[str, str] = {}
    for group in groups + [[key] for key in changes] * 2:
        if attempt := {key: changes[key] for key in group if key in changes}:
            try:
                scenario = scenario.with_changes(attempt)
                changes = {key: value for key, value in changes.items() if key not in attempt}
            except InputError as error:
                refusals |= dict.fromkeys(attempt, str(error))
    return scenario, list(dict.fromkeys(refusals[key] for key in changes))
