"""`fadeline exercises`: each student's sheet, or the answer key, as Markdown."""

import argparse
import os
import sys

from models.errors import InputError, quoted, suggestion
from models.studies.exercises import find_exercises
from models.studies.teaching_files import FOLDER_VARIABLE

from .options import REFUSED, Commands
from .serve import existing_folder


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("exercises", help="print exercise sheets, or their answer key")
    parser.add_argument("seeds", nargs="+", metavar="SEED", help="a student's name or number; each gets a sheet")
    parser.add_argument("--only", action="append", metavar="NAME", help="an exercise to set; by default, all")
    parser.add_argument("--key", action="store_true", help="add the answers")
    parser.add_argument("--lessons", type=existing_folder, metavar="FOLDER", help="add those in FOLDER/exercises")
    parser.set_defaults(command=exercises)


def exercises(options: argparse.Namespace) -> int:
    if options.lessons:
        os.environ[FOLDER_VARIABLE] = str(options.lessons)
    found, problems = find_exercises()
    names = options.only or list(found)
    for name in names:
        if name not in found:
            raise InputError(" ".join([f"{quoted(name)} is not an exercise. {suggestion(name, found)}", *problems]))
    for seed in options.seeds:
        print(f"# {'Answer key' if options.key else 'Exercises'} for {seed}\n")
        for number, name in enumerate(names, start=1):
            try:
                problem = found[name].draw(seed)
                question, key = problem.question, problem.key
            except InputError as error:
                problems.append(f"The exercise {name}.toml cannot run. {error}")
                continue
            print(f"## {number}. {problem.exercise.title}\n\n{question}\n")
            if options.key:
                print(f"**{key}.** {problem.exercise.method}\n")
    for message in dict.fromkeys(problems):
        print(message, file=sys.stderr)
    return REFUSED if problems else 0
