"""Advice works when it is followed: in every study, for every example, and for seeded settings around them."""

import os
import random
import re

import pytest

import models
from models.schema.verdict import MOST_REMEDIES
from models.studies import find_study, study_names
from tests.test_whole_span import anywhere

DRAWS = int(os.environ.get("DRAWS", "4"))
NO_GAP = re.compile(r"(?i)(misses|short|fails|down)[^.:]* by −?0(\.0+)? ?(dB|%)")
SAME_FIGURE = re.compile(r"(?i)(?:misses|does not reach) ([\d.]+) %: (?:up|gives) \1 %")


def around(scenario, seed):
    """A few sliders moved, as a visitor would."""
    chance = random.Random(seed)
    sliders = {key: spec for key, spec in scenario.active_inputs().items() if spec.numeric and spec.span}
    for key in chance.sample(sorted(sliders), min(3, len(sliders))):
        try:
            scenario = scenario.with_changes({key: anywhere(sliders[key], chance)})
        except models.InputError:
            continue
    return scenario


def follow(result):
    """Apply each piece of advice as its button and as its typed values would. Returns how many there were."""
    verdict = result.verdict
    words = f"{verdict.finding} {verdict.advice}"
    assert not NO_GAP.search(words) and not SAME_FIGURE.search(words), words
    assert not (verdict.status == "bad" and result.meets_target), words
    assert verdict.status != "good" or result.meets_target, words
    assert len(verdict.remedies) <= MOST_REMEDIES
    for remedy in verdict.remedies:
        assert remedy.words[1:] in verdict.advice
        assert remedy.scenario != result.scenario
        if remedy.scenario.study == result.scenario.study:
            typed = {
                key: result.scenario.input(key).to_text(value) if "." in key else value
                for key, value in remedy.changes.items()
            }
            assert result.scenario.with_changes(typed) == remedy.scenario
        after = models.run(remedy.scenario)
        assert after.meets_target and after.verdict.status != "bad", (words, remedy.label, after.verdict.finding)
    return len(verdict.remedies)


@pytest.mark.parametrize("study", study_names())
def test_each_piece_of_advice_meets_the_target(study):
    followed = 0
    for name, example in find_study(study).examples.items():
        for scenario in (example.scenario, *(around(example.scenario, f"{name} {n}") for n in range(DRAWS))):
            try:
                result = models.run(scenario)
                assert result.verdict.finding
            except models.InputError:
                continue
            try:
                followed += follow(result)
            except BaseException:
                print(scenario.to_toml()[:5000])
                raise
    assert followed


@pytest.mark.parametrize(
    ("source", "target"), [(source, target) for target in study_names() for source in find_study(target).accepts]
)
def test_every_example_carries_or_says_why_not(source, target):
    arrived = 0
    for example in find_study(source).examples.values():
        try:
            carried = find_study(target).accepts[source](example.scenario)
        except models.InputError:
            continue
        assert carried.scenario.study == target
        assert models.run(carried.scenario).verdict.finding
        arrived += 1
    assert arrived
