"""Lessons: a question, a prediction, a few controls and a chart, stored as TOML so that a lecturer can add more."""

import os
import tomllib
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from ..data import DATA
from ..errors import InputError, quoted, suggestion
from ..files.tabular.source import DataFile
from ..schema import Scenario
from . import find_study

FOLDER_VARIABLE = "FADELINE_LESSONS"


class Lesson(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    title: str
    study: str
    example: str | None = None
    changes: dict[str, Any] = {}
    question: str
    prediction: str
    choices: list[str] = Field(min_length=2, max_length=6)
    answer: int
    """The right choice, counted from 1."""
    controls: list[str] = Field(min_length=1, max_length=3)
    figures: list[str] = []
    chart: str
    """A dotted name within the study's charts."""
    explanation: str

    def scenario(self) -> Scenario:
        """Where the lesson starts. It also checks every name that the lesson uses."""
        study = find_study(self.study)
        scenario = study.example(self.example).scenario.with_changes(self.changes)
        for key in self.controls:
            if scenario.input(key).bulk or not scenario.applies(key):
                raise InputError(f"The control {key} has no effect in this scenario. Choose another.")
        for key in self.figures:
            if key not in study.result.figures():
                raise InputError(f"{quoted(key)} is not a result. {suggestion(key, study.result.figures())}")
        return scenario


def find_lessons() -> tuple[dict[str, Lesson], list[str]]:
    """The bundled lessons and the lecturer's, by file name, and a message for each file that cannot be read."""
    folders = [DATA / "lessons", *([Path(own)] if (own := os.environ.get(FOLDER_VARIABLE)) else [])]
    lessons, problems = {}, []
    for path in (path for folder in folders for path in sorted(folder.glob("*.toml"))):
        try:
            lessons[path.stem] = _read(path)
        except (InputError, tomllib.TOMLDecodeError) as error:
            problems.append(f"The lesson {path.name} is left out. {error}")
    return lessons, problems


def _read(path: Path) -> Lesson:
    keys = tomllib.loads(DataFile.from_path(path).text())
    for key in keys.keys() - Lesson.model_fields.keys():
        raise InputError(f"{quoted(key)} is not a key of a lesson. {suggestion(key, Lesson.model_fields)}")
    try:
        lesson = Lesson(**keys)
    except ValidationError as error:
        raise InputError(" ".join(f"{fault['loc'][0]}: {fault['msg']}." for fault in error.errors())) from None
    if not 1 <= lesson.answer <= len(lesson.choices):
        raise InputError(f"answer is {lesson.answer}. Give the right choice's number, 1 to {len(lesson.choices)}.")
    return lesson
