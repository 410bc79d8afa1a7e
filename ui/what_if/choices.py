"""The controls that the what-if views share. Until a visitor chooses, each follows the study's own question."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import streamlit as st

from charts.comparison import input_label
from models.errors import InputError
from models.explore.quantities import Output, numeric_outputs
from models.schema import Input, Result
from models.wording import exact
from ui import notices
from ui.inputs.controls import bind
from ui.state.workspace import workspace_for


class Choices:
    def __init__(self, result: Result[Any]) -> None:
        self.result, self.scenario, self.study = result, result.scenario, result.scenario.study
        self.question = workspace_for(result).study.question(self.scenario)
        self.inputs: dict[str, Input] = self.scenario.active_inputs()
        self._chosen: dict[str, Any] = st.session_state.setdefault(f"what-if:{self.study}", {})

    def value(self, name: str, default: Any) -> Any:
        return self._chosen.get(name, default)

    def state(self, name: str, value: Any) -> dict[str, Any]:
        return bind(f"what-if-{self.study}-{name}", value, lambda new: self._chosen.update({name: new}))

    def one_of(self, label: str, options: Mapping[str, str], default: str | None, **extras: Any) -> str:
        key = next(key for key in (self.value(label, default), default, *options) if key in options)
        st.selectbox(label, options, format_func=options.__getitem__, **self.state(label, key), **extras)
        return str(key)

    def typed(self, label: str, about: str, default: str, **extras: Any) -> str:
        """What is typed is kept apart for each input or result that it is `about`."""
        text = str(self.value(f"{label}-{about}", default))
        st.text_input(label, **self.state(f"{label}-{about}", text), **extras)
        return text

    def output(self) -> Output:
        asked = Output.of(self.scenario, self.question.result)
        outputs = numeric_outputs(self.result)
        outputs = outputs if asked.key in outputs else {asked.key: asked, **outputs}
        return outputs[self.one_of("Result", {key: output.heading for key, output in outputs.items()}, asked.key)]

    def output_and_target(self) -> tuple[Output, str]:
        with row():
            output = self.output()
            default = self.question.target if output.key == self.question.result else None
            text = "" if default is None else exact(float(f"{default:.12g}"))
            return output, self.typed("Target", output.key, text, width=84, placeholder="none")

    def numeric_input(self) -> str:
        keys = [key for key, spec in self.inputs.items() if spec.numeric] or [self.question.vary]
        return self.one_of("Input", self.labels(keys), self.question.vary)

    def labels(self, keys: list[str]) -> dict[str, str]:
        """An input's table is named only where two inputs would otherwise read alike."""
        alike = Counter(spec.label for spec in self.inputs.values())
        specs = {key: self.scenario.input(key) for key in keys}
        return {
            k: input_label(self.scenario, k) if alike[spec.label] > 1 else spec.heading for k, spec in specs.items()
        }

    def now(self, output: Output) -> float | None:
        """The result as it is, unless it is slow and not yet known."""
        if output.figure.slow and output.figure.name not in vars(self.result):
            return None
        return output.number(output.read(self.result))


def target_value(text: str) -> float | None:
    try:
        target: float | None = Input("number", "Target", "", optional=True).clean(text)
    except InputError as error:
        raise InputError(f"Target: {error}") from None
    return target


def row() -> Any:
    return st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False)


@contextmanager
def side_by_side() -> Iterator[tuple[Any, Any]]:
    """The controls on the left, so that the chart keeps its place near the top. A refusal takes the chart's place."""
    left, right = st.columns([1, 2.05], gap="medium")
    try:
        yield left.container(gap="xsmall"), right.container(gap="xsmall")
    except InputError as error:
        with right:
            notices.notice(str(error), "error")
