"""`fadeline example`: a commented scenario to start from."""

import argparse

from models import studies

from .options import Commands


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("example", help="print a commented scenario to start from")
    parser.add_argument("study", metavar="STUDY", help=", ".join(studies.study_names()))
    parser.add_argument("name", nargs="?", metavar="NAME", help="by default, the one that the page opens on")
    parser.set_defaults(command=example)


def example(options: argparse.Namespace) -> int:
    study = studies.find_study(options.study)
    chosen = study.example(options.name)
    print(f"# {chosen.title}\n# {chosen.about}\n# Examples of this study: {', '.join(study.examples)}")
    print(chosen.scenario.to_toml(), end="")
    return 0
