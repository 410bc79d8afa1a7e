"""TOML with long arrays of numbers, which `tomllib` alone reads at a few hundred thousand a second."""

import json
import re
import tomllib
from typing import Any

from .tabular import budget

MOST_KEY_PARTS = 16
"""A scenario's keys have three at most, and `tomllib` takes memory as the square of their number."""
_LONG_ARRAY = re.compile(r"^(\w++ *+= *+)(\[[-+.,0-9ena \n]{2000,}+\])", re.MULTILINE)
_MARK = "\ue000"
_TEXT_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]++|\\.|"(?!""))*+"{0,5}|"(?:[^"\\\n]++|\\.)*+"?|#[^\n]*+|'
    r"'''(?:[^']++|'(?!''))*+'{0,5}|'[^'\n]*+'?",
    re.DOTALL,
)
_LONG_KEY = re.compile(rf"\.(?:[ \t]*+[\w-]++[ \t]*+\.){{{MOST_KEY_PARTS - 1}}}")
_CHARACTER_BYTES = 8


def loads(text: str) -> dict[str, Any]:
    """The same as `tomllib.loads`, within the budget. Each long array is lifted out, read as JSON and put back."""
    arrays: dict[str, list[float]] = {}

    def lift(found: re.Match[str]) -> str:
        budget.spend(found[2].count(",") + 1, "values in a list", budget.NUMBER_BYTES)
        try:
            values = json.loads(found[2][:-1].rstrip().removesuffix(",").replace("nan", "NaN") + "]")
        except ValueError:
            return found[0]
        arrays[key := f"{_MARK}{len(arrays)}"] = values
        return f'{found[1]}"{key}"'

    def restored(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: restored(inner) for key, inner in value.items()}
        if isinstance(value, list):
            return [restored(inner) for inner in value]
        return arrays.pop(value, value) if isinstance(value, str) else value

    tables: dict[str, Any] = restored(_parsed(_LONG_ARRAY.sub(lift, text)))
    return _parsed(text) if arrays else tables  # Any left over was inside a text of several lines.


def _parsed(text: str) -> dict[str, Any]:
    """`tomllib` cannot be stopped, so what it would take is reckoned first."""
    budget.spend(sum(map(text.count, "\n,.=[{\"'#\\")), "keys and values")
    budget.spend(len(text), "characters", _CHARACTER_BYTES)
    if _LONG_KEY.search(_TEXT_OR_COMMENT.sub("_", text)):
        raise ValueError(f"a key has more than {MOST_KEY_PARTS} dotted parts. Write it as table.key")
    return tomllib.loads(text)
