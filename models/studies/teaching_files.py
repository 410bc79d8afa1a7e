"""Lessons, lectures and exercises are TOML files: the bundled ones, and those in a lecturer's folder."""

import os
import re
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from ..data import DATA
from ..errors import InputError, quoted, suggestion
from ..files import toml_arrays
from ..files.tabular import budget
from ..files.tabular.source import DataFile

FOLDER_VARIABLE = "FADELINE_LESSONS"

_QUOTES = "Put text with LaTeX in single quotes, since a backslash means something else between double ones."
_SWALLOWED = re.compile(r"\$[^$]*?(?:[\t\b\f\r][a-z]|\n(?:u|abla|eq?|ot)(?![a-z]))[^$]*\$")
r"""What TOML's escapes leave of \theta, \beta, \frac, \rho or \nu."""


class TeachingFile(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    title: str

    def check(self) -> None:
        """Raise `InputError` if the keys do not fit together."""


T = TypeVar("T", bound=TeachingFile)


def read_all(kind: type[T], subfolder: str = "") -> tuple[dict[str, T], list[str]]:
    """By file name, with a message for each file that cannot be read or that hides another."""
    folders = [DATA / "lessons", *([Path(own)] if (own := os.environ.get(FOLDER_VARIABLE)) else [])]
    noun, found, problems = kind.__name__.lower(), dict[str, T](), []
    for path in (path for folder in folders for path in sorted((folder / subfolder).glob("*.toml"))):
        try:
            read = _read(kind, path)
        except InputError as error:
            problems.append(f"The {noun} {path.name} is left out. {error}")
            continue
        if path.stem in found:
            problems.append(f"Your {path.name} hides the bundled {noun} of that name. Rename it to keep both.")
        found[path.stem] = read
    return found, problems


def _read(kind: type[T], path: Path) -> T:
    try:
        with budget.for_reading([file := DataFile.from_path(path)]):
            keys = toml_arrays.loads(file.text())
    except InputError:
        raise
    except RecursionError:
        raise InputError("Its lists or tables are nested too deeply. Flatten them.") from None
    except ValueError as error:
        raise InputError(f"{error}. {_QUOTES}" if "\\" in str(error) else f"{error}.") from None
    for key, value in keys.items():
        if key not in kind.model_fields:
            about = f"is not a key of {'an' if kind.__name__[0] in 'AEIOU' else 'a'} {kind.__name__.lower()}"
            raise InputError(f"{quoted(key)} {about}. {suggestion(key, kind.model_fields)}")
        if any(_SWALLOWED.search(str(text)) for text in (value if isinstance(value, list) else [value])):
            raise InputError(f"The LaTeX in {key} is garbled. {_QUOTES}")
    try:
        read = kind(**keys)
    except ValidationError as error:
        raise InputError(" ".join(f"{fault['loc'][0]}: {fault['msg']}." for fault in error.errors())) from None
    read.check()
    return read
