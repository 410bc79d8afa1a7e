"""The document of a study that has none of its own, and the parts that any document may share."""

import re
from itertools import groupby, islice
from typing import Any

from models.errors import InputError
from models.schema import Result
from models.schema.unused import unused_warning
from models.studies import find_study

from .. import comparison
from ..gallery import charts_of
from .model import Beside, Block, Bullets, Document, KeyFigures, Notice, Picture, Section, Sheet, Table, Text
from .traces import printable

MOST_CHARTS = 3
MOST_ROWS = 150
_MOST_CHARACTERS = 300
_KEY = r"\b[a-z_]+(?:\.\d+)?\.[a-z][a-z0-9_]+\b"


def key_figures(result: Result[Any]) -> KeyFigures:
    present = (key for key in result.headline() if getattr(result, key) is not None)
    return KeyFigures({result.figures()[key].label: result.to_text(key) for key in present})


def caveats(result: Result[Any]) -> list[str]:
    """The warnings that bear on the figures, with labels in place of keys."""

    def label(found: re.Match[str]) -> str:
        try:
            name = result.scenario.input(found[1] or found[2]).label
        except InputError:
            return found[0]
        return "" if found[1] else f"“{name}”"

    idle = set(unused_warning(result.scenario))
    return [re.sub(rf" \(({_KEY})\)|({_KEY})", label, warning) for warning in result.warnings if warning not in idle]


def document(result: Result[Any]) -> Document:
    study, verdict = find_study(result.scenario.study), result.verdict
    drawn = filter(printable, (draw(result) for draw in charts_of(study.name).CHARTS))
    present = (key for key in result.figures() if getattr(result, key) is not None)
    figures = [(result.figures()[key].label, _cut(result.to_text(key))) for key in present]
    half, short = (len(figures) + 1) // 2, len(figures) <= 50 and all(len(text) < 40 for _, text in figures)
    notes = [(note.title, re.sub(r"[*`$]", "", note.reference)) for note in study.model_notes]
    sections = [
        Section("", [Notice(verdict.status, verdict.finding, verdict.advice), key_figures(result)]),
        Section("To bear in mind", [Bullets(caveats(result))]),
        Section("Charts", [Picture(chart, 62) for chart in islice(drawn, MOST_CHARTS)]),
        Section("Results", [Beside(Table(figures[:half]), Table(figures[half:])) if short else Table(figures)]),
        Section("Inputs", _inputs(result)),
        Section("Models", [Table(notes)]),
    ]
    return [Sheet(study.title, study.entry.asks, sections)]


def _cut(text: str) -> str:
    return text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]}…"


def _inputs(result: Result[Any]) -> list[Block]:
    """A row for each table, or for each row of a list."""
    scenario, rows = result.scenario, []
    used = ((key, value) for key, value in comparison.inputs_in_use(scenario).items() if value not in (None, "", ()))
    for label, held in groupby(used, lambda item: comparison.table_label(scenario, item[0])):
        specs = ((scenario.input(key), value) for key, value in held)
        rows.append((label, "; ".join(f"{s.heading}: {_cut(comparison.value_text(s, value))}" for s, value in specs)))
    more = len(rows) - MOST_ROWS
    return [Table(rows[:MOST_ROWS]), *[Text(f"And {more} more, which are in the scenario file.", True)] * (more > 0)]
