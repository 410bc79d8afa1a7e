"""A study's bundled examples."""

import tomllib
from dataclasses import dataclass
from functools import cache

from ..data import DATA
from .scenario import Scenario


@dataclass(frozen=True)
class Example:
    title: str
    about: str
    scenario: Scenario


@cache
def examples_of(kind: type[Scenario]) -> dict[str, Example]:
    """From `data/examples/<study>/`, by name. A file starts with two comments: its title, and what it is about."""
    paths = sorted((DATA / "examples" / kind.study).glob("*.toml"), key=lambda path: path.stem)
    return {path.stem: _read(kind, path.read_text("utf-8")) for path in paths}


def _read(kind: type[Scenario], text: str) -> Example:
    title, about = (line.removeprefix("# ") for line in text.splitlines()[:2])
    tables = {name: given for name, given in tomllib.loads(text).items() if name not in ("format", "study")}
    return Example(title, about, kind.build(tables))
