"""`fadeline validate`: the models against published, measured and regression values."""

import argparse
import json
import math
from collections import Counter

from models import studies
from models.studies import validation

from .options import Commands, print_columns

FAILED = 1


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("validate", help="compare the models with published and measured values")
    parser.add_argument("studies", nargs="*", metavar="STUDY", help="by default, all")
    parser.add_argument("--json", action="store_true", help="print one line of JSON a check")
    parser.set_defaults(command=validate)


def validate(options: argparse.Namespace) -> int:
    tally: Counter[str] = Counter()
    for study in options.studies or studies.study_names():
        outcomes = list(validation.validate(study))
        tally.update(outcome.category for outcome in outcomes)
        (_print_json if options.json else _print_tables)(study, outcomes)
    if not options.json:
        print(f"\nCounted apart: {tally['fitted']} fitted and {tally['regression']} regression values.")
        print(f"{tally['agrees']} agree, {tally['differs']} differ for a known reason, {tally['fails']} fail.")
    return FAILED if tally["fails"] else 0


def _print_json(study: str, outcomes: list[validation.Outcome]) -> None:
    for outcome in outcomes:
        check = outcome.check
        about = {"study": study, "kind": check.kind, "group": check.group, "what": check.what, "source": check.source}
        computed = outcome.computed if math.isfinite(outcome.computed) else None
        values = {"expected": check.expected, "computed": computed, "unit": check.unit}
        known = {"reason": check.differs, "ours": check.ours if check.differs else None, "fitted": check.fitted}
        print(json.dumps(about | values | {"status": outcome.status} | known))


def _print_tables(study: str, outcomes: list[validation.Outcome]) -> None:
    for (kind, group), members in validation.grouped(outcomes).items():
        print(f"\n{study}: {group} ({validation.KINDS[kind].lower()})")
        print_columns(
            [("", *members[0].cells(), ""), *((o.check.what, *o.cells().values(), o.status) for o in members)]
        )
        print(f"  Source: {'; '.join(dict.fromkeys(outcome.check.source for outcome in members))}")
        for note in validation.notes(members):
            print(f"  {note}")
