"""The studies. Each is a package named for it that exports `STUDY`, and is imported on first use."""

import pkgutil
from functools import cache
from importlib import import_module
from typing import get_args

from ..errors import InputError, quoted, suggestion
from ..schema import Menu, Study


@cache
def study_names() -> tuple[str, ...]:
    return tuple(found.name for found in pkgutil.iter_modules(__path__) if found.ispkg and found.name != "tables")


def find_study(name: str) -> Study:
    if name not in study_names():
        raise InputError(f"{quoted(name)} is not a study. {suggestion(name, study_names())}")
    study: Study = import_module(f".{name}", __name__).STUDY
    return study


def all_studies() -> list[Study]:
    """In the order of the menus."""
    studies = map(find_study, study_names())
    return sorted(studies, key=lambda study: (get_args(Menu).index(study.entry.menu), study.entry.position))
