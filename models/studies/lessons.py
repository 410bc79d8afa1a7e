"""Lessons: a question, a prediction, a few controls and a chart. Lectures put them in sequence."""

from typing import Any

from pydantic import Field

from ..errors import InputError, quoted, suggestion
from ..schema import Scenario
from . import find_study
from .teaching_files import TeachingFile, read_all


class Lesson(TeachingFile):
    study: str
    example: str | None = None
    changes: dict[str, Any] = Field(default_factory=dict)
    question: str
    prediction: str
    choices: list[str] = Field(min_length=2, max_length=6)
    answer: int
    """The right choice, counted from 1."""
    controls: list[str] = Field(min_length=1, max_length=3)
    figures: list[str] = Field(default_factory=list)
    chart: str
    """A dotted name within the study's charts."""
    explanation: str

    def check(self) -> None:
        if not 1 <= self.answer <= len(self.choices):
            raise InputError(f"answer is {self.answer}. Give the right choice's number, 1 to {len(self.choices)}.")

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


class Lecture(TeachingFile):
    about: str = ""
    lessons: list[str] = Field(min_length=1)
    """Their file names, in order."""


def find_lessons() -> tuple[dict[str, Lesson], list[str]]:
    return read_all(Lesson)


def find_course() -> tuple[dict[str, Lesson], dict[str, Lecture], list[str]]:
    """The lessons, the lectures and any trouble with them. Lessons that no lecture has come in a last one."""
    (lessons, problems), (written, trouble) = find_lessons(), read_all(Lecture, "lectures")
    lectures = {}
    for key, lecture in written.items():
        for name in (name for name in lecture.lessons if name not in lessons):
            trouble.append(f"The lecture {key}.toml lacks its lesson {quoted(name)}. {suggestion(name, lessons)}")
        if known := [name for name in dict.fromkeys(lecture.lessons) if name in lessons]:
            lectures[key] = lecture.model_copy(update={"lessons": known})
    if rest := [name for name in lessons if not any(name in lecture.lessons for lecture in lectures.values())]:
        lectures[""] = Lecture(title="More lessons", lessons=rest)
    return lessons, lectures, problems + trouble
