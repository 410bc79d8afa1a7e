"""Anywhere within its limits, every study gives a result or a clear message: never a traceback, a warning or NaN."""

import json
import math
import os
import random
import re
from contextlib import suppress
from importlib import import_module

import numpy as np
import pytest

import models
from charts.gallery import leading_chart
from models.studies import find_study, study_names

DRAWS = int(os.environ.get("DRAWS", "24"))


def anywhere(spec, chance):
    """A value that the form offers, at either end of the slider one time in three."""
    if spec.kind == "choice":
        return chance.choice(list(spec.options))
    if spec.kind == "flag":
        return chance.random() < 0.5
    if spec.stops:
        return chance.choice(spec.stops)
    low, high = spec.span
    if chance.random() < 1 / 3:
        return chance.choice(spec.span)
    value = low * (high / low) ** chance.random() if spec.log else chance.uniform(low, high)
    return round(value) if spec.kind == "integer" else value


def wander(scenario, chance, shares=(0.15, 0.5, 1.0)):
    share = chance.choice(shares)
    for key, spec in scenario.active_inputs().items():
        if (spec.kind in ("choice", "flag") or (spec.numeric and spec.span)) and chance.random() < share:
            try:
                scenario = scenario.with_changes({key: anywhere(spec, chance)})
            except models.InputError:
                continue
    return scenario


def beyond_the_sliders(scenario, chance):
    """Up to six inputs typed at an accepted limit, or between it and the slider's end."""
    scenario = wander(scenario, chance, shares=(0, 0.15))
    typed = [(key, spec) for key, spec in scenario.active_inputs().items() if spec.numeric]
    for key, spec in chance.sample(typed, min(len(typed), chance.choice([1, 3, 6]))):
        side = chance.randrange(2)
        limit, end = spec.limits[side], (spec.span or spec.limits[::-1])[side]
        value = limit if chance.random() < 0.7 else chance.uniform(limit, end)
        with suppress(models.InputError):
            scenario = scenario.with_changes({key: round(value) if spec.kind == "integer" else value})
    return scenario


def assert_sound(result):
    for key, figure in result.figures().items():
        if not figure.slow or key in result.headline():
            value = getattr(result, key)
            numbers = [item for item in np.ravel(value).tolist() if isinstance(item, float)]
            assert not any(map(math.isnan, numbers)), key
            json.dumps(result.get(key), allow_nan=False)
    words = [result.verdict.finding, result.verdict.advice, *result.warnings, *map(result.to_text, result.headline())]
    assert result.verdict.finding
    assert not re.search(r"\b(nan|inf|None)\b", " ".join(words)), words
    for draw in import_module(f"charts.{result.scenario.study}").CHARTS:
        drawn = draw(result)
        assert drawn if isinstance(drawn, str) else json.loads(drawn.to_json())["data"], draw.__name__


@pytest.mark.parametrize("study", study_names())
def test_every_example_is_sound(study):
    for example in find_study(study).examples.values():
        assert_sound(models.run(example.scenario))


@pytest.mark.parametrize(("move", "draws"), [(wander, DRAWS), (beyond_the_sliders, DRAWS // 3)], ids=["span", "limits"])
@pytest.mark.parametrize("study", study_names())
def test_any_setting_gives_a_result_or_a_message(study, move, draws):
    examples = [example.scenario for example in find_study(study).examples.values()]
    answered = 0
    for seed in range(5 * draws):
        if answered == draws:
            break
        scenario = move(examples[seed % len(examples)], random.Random(seed))
        try:
            assert_sound(models.run(scenario))
            answered += 1
        except models.InputError:
            continue
        except BaseException:
            print(scenario.to_toml()[:5000])
            raise
    assert answered == draws


@pytest.mark.parametrize("study", study_names())
def test_pins_have_a_chart_to_be_compared_on(study):
    result = models.run(models.example(study))
    assert not isinstance(leading_chart(result)[1], str)
