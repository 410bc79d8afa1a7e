"""Anywhere on its sliders, every study gives a result or a clear message: never a traceback, a warning or NaN."""

import json
import math
import os
import random
import re
from importlib import import_module

import numpy as np
import pytest

import models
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


def wander(scenario, chance):
    share = chance.choice([0.15, 0.5, 1.0])
    for key, spec in scenario.active_inputs().items():
        if (spec.kind in ("choice", "flag") or (spec.numeric and spec.span)) and chance.random() < share:
            try:
                scenario = scenario.with_changes({key: anywhere(spec, chance)})
            except models.InputError:
                continue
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


@pytest.mark.parametrize("study", study_names())
def test_any_setting_gives_a_result_or_a_message(study):
    examples = [example.scenario for example in find_study(study).examples.values()]
    answered = 0
    for seed in range(5 * DRAWS):
        if answered == DRAWS:
            break
        scenario = wander(examples[seed % len(examples)], random.Random(seed))
        try:
            assert_sound(models.run(scenario))
            answered += 1
        except models.InputError:
            continue
        except BaseException:
            print(scenario.to_toml()[:5000])
            raise
    assert answered == DRAWS
