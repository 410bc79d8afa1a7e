"""TOML with long arrays of numbers, which `tomllib` alone reads at a few hundred thousand a second."""

import json
import re
import tomllib
from typing import Any

_LONG_ARRAY = re.compile(r"^(\w+ *= *)(\[[-+.,0-9ena ]{2000,}\])", re.MULTILINE)
_MARK = "\ue000"


def loads(text: str) -> dict[str, Any]:
    """The same as `tomllib.loads`. Each long array on one line is lifted out, read as JSON and put back."""
    arrays: dict[str, list[float]] = {}

    def lift(found: re.Match[str]) -> str:
        try:
            values = json.loads(found[2].replace("nan", "NaN"))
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

    tables: dict[str, Any] = restored(tomllib.loads(_LONG_ARRAY.sub(lift, text)))
    return tomllib.loads(text) if arrays else tables  # Any left over was inside a text of several lines.
