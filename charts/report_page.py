"""The report: one HTML file that needs no network, and prints."""

import re
from base64 import b64encode
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import UTC, datetime
from html import escape
from itertools import groupby
from pathlib import Path
from typing import Any

import plotly.graph_objects as go

from models.data import VERSION
from models.files.export.csv_text import csv_text
from models.schema import Result, Scenario, Study
from models.studies import find_study

from . import comparison
from .chart_data import chart_table, file_stem
from .gallery import charts_of, checked_pins, with_pins

CHART_WIDTH = 680
MOST_PRINTED_CHARACTERS = 30_000
MOST_PRINTED_ROWS = 400

PAPER_SCRIPT = Path(__file__).with_name("paper.js").read_text("utf-8")

_OFFLINE = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
_DRAW = f"""
for (const source of document.querySelectorAll("figure script")) {{
  const {{data, layout}} = JSON.parse(source.textContent);
  for (const trace of data) if (trace.type === "scattergl") trace.type = "scatter";
  Object.assign(layout, {{width: {CHART_WIDTH}, font: {{family: "system-ui, Arial, sans-serif", color: "#1b2530"}}}});
  Plotly.newPlot(source.previousElementSibling, data, layout, {{displayModeBar: false}});
  const button = source.parentNode.querySelector("button");
  button.onclick = () => saveSvg(source.previousElementSibling, button.value);
}}"""


def report(result: Result[Any], pins: Mapping[str, Result[Any]] | None = None) -> str:
    """The text of an HTML page with a result's verdict, figures, warnings, charts, inputs, models and scenario.

    `pins` names up to four other results of the same study, to be compared with it. Save the text as UTF-8.
    """
    from plotly.offline import get_plotlyjs  # slow to import, and no page needs it

    pins, scenario = checked_pins(result, pins), result.scenario
    study, verdict = find_study(scenario.study), result.verdict
    headline = [key for key in result.headline() if getattr(result, key) is not None]
    listed = _lists(result)
    parts = [
        f'<!DOCTYPE html><html lang="en-GB"><head><meta charset="utf-8"><title>{escape(study.title)} report</title>',
        f'<meta http-equiv="Content-Security-Policy" content="{_OFFLINE}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<style>{Path(__file__).with_name('report.css').read_text('utf-8')}</style></head><body>",
        f"<h1>{escape(study.title)}</h1>",
        f'<p class="aside">Fadeline {VERSION}, {datetime.now(UTC):%Y-%m-%d %H:%M} UTC</p>',
        f'<p class="notice {verdict.status}"><b>{escape(verdict.finding)}</b> {escape(verdict.advice)}</p>',
        '<div class="figures">',
        *(f"<div>{escape(result.figures()[k].label)}<b>{escape(result.to_text(k))}</b></div>" for k in headline),
        "</div><h2>Warnings</h2>",
        *([f'<p class="notice marginal">{escape(warning)}</p>' for warning in result.warnings] or ["<p>None.</p>"]),
        *_comparison(result, pins, headline),
        *(f"<h2>{escape(scenario.sections()[name].label)}</h2>{table}" for name, table in listed.items()),
        "<h2>Charts</h2>",
        *(_figure(drawn, csv_text(*chart_table(drawn))) for drawn in _charts(result, pins)),
        "<h2>Results</h2>",
        _table((result.figures()[key].label, result.to_text(key), key) for key in _present(result)),
        *_inputs(scenario, listed),
        *_models(study),
        *_reproduction(scenario),
        f"<script>{get_plotlyjs()}</script><script>{PAPER_SCRIPT}{_DRAW}</script></body></html>\n",
    ]
    return "\n".join(parts)


def _present(result: Result[Any]) -> list[str]:
    return [key for key in result.figures() if getattr(result, key) is not None]


def _table(rows: Iterable[Sequence[str]], headings: Sequence[str] = ()) -> str:
    listed = list(rows)
    head = f"<thead><tr>{''.join(f'<th>{escape(text)}</th>' for text in headings)}</tr></thead>" if headings else ""
    cells = ("".join(f"<td>{escape(text)}</td>" for text in row) for row in listed[:MOST_PRINTED_ROWS])
    more = len(listed) - MOST_PRINTED_ROWS
    note = f'<p class="aside">And {more} more, which are in the scenario file.</p>' if more > 0 else ""
    return f"<table>{head}{''.join(f'<tr>{row}</tr>' for row in cells)}</table>{note}"


def _comparison(result: Result[Any], pins: Mapping[str, Result[Any]], keys: Sequence[str]) -> Iterator[str]:
    if pins:
        every, names = [result, *pins.values()], ["This scenario", *pins]
        yield "<h2>Comparison</h2>"
        yield _table(([result.figures()[k].label, *(one.to_text(k) for one in every)] for k in keys), ["", *names])
        yield "<h3>Inputs that differ</h3>"
        rows = comparison.differences([one.scenario for one in every])
        yield _table(rows, ["", *names]) if rows else "<p>None.</p>"


def _charts(result: Result[Any], pins: Mapping[str, Result[Any]]) -> Iterator[go.Figure]:
    for draw in charts_of(result.scenario.study).CHARTS:
        yield from (drawn for drawn in with_pins(result, draw, pins) if isinstance(drawn, go.Figure))


def _download(text: str, name: str, label: str) -> str:
    content = b64encode(text.encode()).decode()
    return f'<a class="screen" download="{name}" href="data:application/octet-stream;base64,{content}">{label}</a>'


def _figure(drawn: go.Figure, data: str) -> str:
    source = drawn.to_json(validate=False).replace("<", "\\u003c")
    link = _download(f"\ufeff{data}", f"{file_stem(drawn)}.csv", "Data as CSV")
    link += f' <button class="screen" value="{file_stem(drawn)}">Figure as SVG</button>'
    return (
        f'<figure><div></div><script type="application/json">{source}</script><figcaption>{link}</figcaption></figure>'
    )


def _lists(result: Result[Any]) -> dict[str, str]:
    """A study's `LISTS` give its `[[tables]]` as rows of text with their results, in place of their inputs."""
    makers = getattr(charts_of(result.scenario.study), "LISTS", {})
    lists = {name: rows_of(result) for name, rows_of in makers.items() if getattr(result.scenario, name)}
    return {name: _table((list(row.values()) for row in rows), list(rows[0])) for name, rows in lists.items()}


def _inputs(scenario: Scenario, shown: Collection[str]) -> Iterator[str]:
    yield "<h2>Inputs</h2>"
    used = [(key, value) for key, value in comparison.inputs_in_use(scenario).items() if value is not None]
    used = [(key, value) for key, value in used if key.partition(".")[0] not in shown]
    for name, held in groupby(used, lambda item: item[0].partition(".")[0]):
        yield f"<h3>{escape(scenario.sections()[name].label)}</h3>"
        specs = ((key, scenario.input(key), value) for key, value in held)
        yield _table((spec.heading, comparison.value_text(spec, value), key) for key, spec, value in specs)


def _models(study: Study) -> Iterator[str]:
    yield "<h2>Models and editions</h2>"
    for note in study.model_notes:
        yield (
            f'<div class="model"><h3>{escape(note.title)}</h3><p>{_emphasised(note.validity)}</p>'
            f'<p class="aside">{_emphasised(note.reference)}</p></div>'
        )


def _emphasised(markdown: str) -> str:
    """The little Markdown that a reference uses."""
    text = re.sub(r"\[([^]]+)\]\(([^)]+)\)", r"\1 (\2)", escape(markdown))
    for mark, tag in ((r"\*\*", "b"), (r"\*", "i"), ("`", "code"), (r"\$", "i")):
        text = re.sub(rf"{mark}(\S.*?){mark}", rf"<{tag}>\1</{tag}>", text)
    return text


def _reproduction(scenario: Scenario) -> Iterator[str]:
    text, name = scenario.to_toml(), f"{scenario.study}.toml"
    yield "<h2>Scenario</h2>"
    yield f"<p>To reproduce these results, open this file in Fadeline, or run <code>fadeline run {name}</code>. "
    yield f"{_download(text, name, 'Download the scenario')}</p>"
    if len(text) > MOST_PRINTED_CHARACTERS:
        yield '<p class="aside">Its data is too long to print. The download in the HTML file has all of it.</p>'
        text = "\n".join(line if len(line) < 500 else f"{line[:100]} …" for line in text.splitlines()[:300])
    yield f"<pre>{escape(text)}</pre>"
