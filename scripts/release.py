"""Add to tests/released whatever is on offer and not yet there: `python -m scripts.release`. It rewrites nothing."""

import argparse
import inspect
import json
from collections.abc import Iterator
from pathlib import Path

import charts
import models
from charts.gallery import chart_names
from cli.commands import COMMANDS
from models.schema import Study
from models.studies import all_studies
from models.studies.exercises import find_exercises
from models.studies.lessons import find_lessons
from ui.menu import MENUS

RELEASED = Path(__file__).resolve().parents[1] / "tests" / "released"
OFFERED = RELEASED / "offered.txt"


def offered() -> Iterator[str]:
    """A line for each name or default that a program, a link or a saved scenario may rely on."""
    for package in (models, charts):
        for name in package.__all__:
            yield f"python {package.__name__}.{name}"
            if inspect.isfunction(function := getattr(package, name)):
                for place, parameter in enumerate(inspect.signature(function).parameters.values()):
                    where = "by name" if parameter.kind is parameter.KEYWORD_ONLY else f"at {place}"
                    yield f"python {package.__name__}.{name}({parameter.name}) {where}"
    yield from _commands()
    yield from (f"page {name}" for pages in MENUS.values() for name in pages)
    yield from (f"lesson {name}" for name in find_lessons()[0])
    yield from (f"exercise {name}" for name in find_exercises()[0])
    for study in all_studies():
        yield from (f"{study.name} {line}" for line in _of_study(study))


def _commands() -> Iterator[str]:
    commands = argparse.ArgumentParser().add_subparsers()
    for command in COMMANDS:
        command.add_to(commands)
    for name, parser in commands.choices.items():
        yield f"command {name}"
        flags = (flag for action in parser._actions for flag in action.option_strings)
        yield from (f"command {name} {flag}" for flag in flags if flag not in ("-h", "--help"))


def _of_study(study: Study) -> Iterator[str]:
    yield f"opens {study.opening}"
    result = study.result(study.example().scenario)
    yield from (f"result {key}" for key in result.figures())
    yield from (f"chart {name}" for name in chart_names(result))
    for table, section in study.scenario.sections().items():
        for key, spec in section.table.inputs().items():
            required = section.table.model_fields[key].is_required() and key not in section.defaults
            yield f"input {table}.{key}" + ("" if required else f" = {json.dumps(section.default(key), default=str)}")
            yield from (f"choice {table}.{key} {option}" for option in spec.options)


def saved_scenarios() -> dict[str, str]:
    """The text of every example and of each study's defaults, by the name of its file."""
    texts = {}
    for study in all_studies():
        texts[f"{study.name}.toml"] = study.scenario.build({}).to_toml()
        texts |= {f"{study.name}.{name}.toml": example.scenario.to_toml() for name, example in study.examples.items()}
    return texts


def main() -> None:
    for name, text in saved_scenarios().items():
        if not any(RELEASED.glob(f"format-*/{name}")):
            (RELEASED / "format-1" / name).write_text(text, "utf-8")
    OFFERED.touch()
    known = set(OFFERED.read_text("utf-8").splitlines())
    with OFFERED.open("a", encoding="utf-8") as file:
        file.writelines(f"{line}\n" for line in dict.fromkeys(offered()) if line not in known)


if __name__ == "__main__":
    main()
