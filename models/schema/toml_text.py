"""A scenario written as TOML, with each key's meaning beside it."""

import json
from collections.abc import Iterable
from typing import Any

from ..wording import exact
from .file_warnings import KEY
from .inputs import Input
from .series import Series
from .table import Table

FORMAT = 1


def dump(study: str, tables: Iterable[tuple[str, Table]]) -> str:
    lines = [f"format = {FORMAT}", f'study = "{study}"']
    for place, table in tables:
        name, _, row = place.partition(".")
        lines += ["", f"[[{name}]]" if row else f"[{name}]", *_keys(table, commented=row in ("", "1"))]
    return "\n".join(lines) + "\n"


def dump_warnings(by_table: Iterable[tuple[str, tuple[str, ...]]]) -> str:
    lines = [f"{name} = {literal(warnings)}\n" for name, warnings in by_table]
    return "".join([f"\n[{KEY}]  # What looked wrong when each table's file was read\n", *lines]) if lines else ""


def _keys(table: Table, commented: bool) -> list[str]:
    lines = []
    for key, spec in table.inputs().items():
        value = getattr(table, key)
        if value is None and (spec.bulk or not commented):
            continue
        line = f"# {key} =" if value is None else f"{key} = {literal(value)}"
        lines.append(f"{line:<34}  # {_comment(spec)}" if commented and not spec.bulk else line)
    return lines


def _comment(spec: Input) -> str:
    if spec.options:
        return f"{spec.label}: {', '.join(spec.options)}" if len(spec.options) <= 8 else spec.label
    usual = f", usually {exact(spec.span[0])} to {exact(spec.span[1])}" if spec.span else ""
    return spec.heading + usual


def literal(value: Any) -> str:
    """One value in TOML's spelling."""
    if isinstance(value, Series):
        return f"[{','.join(map(repr, value.values.tolist()))}]"
    if isinstance(value, tuple):
        return f"[{', '.join(map(literal, value))}]"
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return repr(value)
