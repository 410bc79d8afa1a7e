"""Sweep: a family of curves, or a contour map of two inputs."""

from collections import Counter
from typing import Any

import streamlit as st

from charts import what_if
from charts.comparison import value_text
from models.errors import InputError
from models.explore.quantities import Dial, Output
from models.explore.stacks import most_rows
from models.explore.sweep import Row, Sweep, cleaned, family_values, read_values
from models.files.export.csv_text import csv_text
from models.schema import Input, Result
from ui import jobs, notices
from ui.views import plot
from ui.what_if.choices import Choices, row, side_by_side, target_value

MOST_POINTS_A_CURVE = 2000
MOST_POINTS_A_SIDE = 200
MOST_CURVES = 8
CURVES, MAP = "Curves", "Map"


def sweep_view(result: Result[Any]) -> None:
    choices = Choices(result)
    with side_by_side() as (controls, panel):
        with controls:
            output, target = choices.output_and_target()
            first = choices.numeric_input()
            place = st.container()
            second, as_map = _second_input(choices, first)
            points = _usual_points(choices, output, [first, second] if as_map else [first])
            with place:
                ranges = {first: _range(choices, first, ("From", "To", "Points"), points)}
            if as_map:
                ranges[second] = _range(choices, second, ("Second from", "Second to", "Rows"), points)
            elif second:
                spec = choices.inputs[second]
                usual = ", ".join(map(spec.to_text, family_values(choices.scenario, second)))
                members = choices.typed("Values", second, usual, help="Up to eight, with commas between them.")
        most = MOST_POINTS_A_SIDE if as_map else MOST_POINTS_A_CURVE
        vary = {key: _values(choices, key, texts, most) for key, texts in ranges.items()}
        if second and not as_map:
            vary[second] = read_values(choices.scenario, second, members)
            if len(vary[second]) > MOST_CURVES:
                raise InputError(f"Values: that is {len(vary[second])} curves. Give up to {MOST_CURVES}, or use a map.")
        with panel:
            _run(choices, vary, output, target_value(target), as_map)


def _usual_points(choices: Choices, output: Output, axes: list[str]) -> int:
    """Along each axis. Where array calls make points cheap there are enough to show a step as a step."""
    for_curve, for_map = (15, 9) if output.figure.slow else (50, 25)
    if not output.figure.slow and most_rows(choices.result, {}, axes) >= 200:
        for_curve, for_map = 200, 60
    return for_map if len(axes) > 1 else for_curve


def _second_input(choices: Choices, first: str) -> tuple[str, bool]:
    keys = [k for k, spec in choices.inputs.items() if k != first and (spec.numeric or spec.kind in ("choice", "flag"))]
    with row():
        second = choices.one_of("Second input", {"": "None", **choices.labels(keys)}, choices.question.family)
        if not second or not choices.inputs[second].numeric:
            return second, False
        kind = choices.value("kind", CURVES)
        st.segmented_control(
            "Show as", [CURVES, MAP], required=True, label_visibility="collapsed", **choices.state("kind", kind)
        )
    return second, kind == MAP


def _range(choices: Choices, key: str, labels: tuple[str, str, str], points: int) -> list[str]:
    dial = Dial.of(choices.scenario, key)
    defaults = [*map(dial.spec.to_text, dial.span), str(points)]
    with row():
        return [choices.typed(*box) for box in zip(labels, (key, key, str(points)), defaults, strict=True)]


def _values(choices: Choices, key: str, texts: list[str], most: int) -> list[float]:
    start, end, count = texts
    try:
        points = Input("integer", "Points", "", limits=(2, most)).clean(count)
    except InputError as error:
        raise InputError(f"Points: {error} The command line takes more.") from None
    ends = {cleaned(choices.scenario, key, text) for text in (start, end)} - {None}
    if len(ends) < 2:
        raise InputError(f"{choices.scenario.input(key).label}: a sweep needs two different ends. Change one.")
    return Dial.of(choices.scenario, key).between(min(ends), max(ends), points)


def _run(choices: Choices, vary: dict[str, list[Any]], output: Output, target: float | None, as_map: bool) -> None:
    scenario, name = choices.scenario, f"{choices.study}-sweep"

    def make() -> tuple[Sweep, jobs.Job[Row]]:
        plan = Sweep(scenario, vary, [output.key])
        job = jobs.Job(plan.rows(), plan.total)
        if not output.figure.slow:
            job.try_at_once()
        return plan, job

    plan, job = jobs.remembered(name, (scenario, list(vary.items()), output.key), make)
    first, *rest = vary

    def show() -> None:
        rows = job.done[:]
        grid, dial = plan.grid(rows), Dial.of(scenario, first)
        if as_map:
            drawn = what_if.contour(
                (dial, Dial.of(scenario, rest[0])), vary[first], vary[rest[0]], output, grid, target
            )
        else:
            names = [_member(scenario.input(rest[0]), value) for value in vary[rest[0]]] if rest else [""]
            own = _member(scenario.input(rest[0]), scenario.get(rest[0])) if rest else ""
            family = dict(zip(names, grid, strict=True))
            drawn = what_if.curves(
                dial, vary[first], output, family, own=own, target=target, now=choices.now(output),
                by=scenario.input(rest[0]).label if rest else "",
            )  # fmt: skip
        table = [*plan.headings, "error"]
        plot(drawn, name, csv=lambda: csv_text(table, ((*point, *out.values, out.error) for point, out in rows)))
        if errors := Counter(outcome.error for _, outcome in rows if outcome.error):
            notices.notice(f"{errors.total()} of {len(rows)} points are left out. {next(iter(errors))}", "warning")

    jobs.follow(job, name, "points", show)


def _member(spec: Input, value: Any) -> str:
    text = value_text(spec, value)
    return f"{text} {spec.unit}".strip()
