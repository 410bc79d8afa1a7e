"""Lessons and validation."""

import json
import re
from dataclasses import replace

import pytest

import cli
import models
from models.studies import find_study, study_names
from models.studies.lessons import find_course, find_lessons
from models.studies.teaching_files import FOLDER_VARIABLE
from scripts import reference
from tests.support import ROOT
from tests.test_whole_span import assert_sound
from ui.lesson import chart_of

LESSONS, PROBLEMS = find_lessons()
DOCUMENTED = re.search(r"```toml\n(.*?)```", (ROOT / "docs" / "teaching.md").read_text("utf-8"), re.DOTALL)[1]


def test_every_study_has_a_lesson():
    assert PROBLEMS == []
    assert {lesson.study for lesson in LESSONS.values()} == set(study_names())


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_draws_its_chart_and_each_control_changes_what_it_shows(name):
    lesson = LESSONS[name]

    def shown(scenario):
        result = models.run(scenario)
        return result.to_dict(lesson.figures), chart_of(lesson)(result).to_json()

    scenario = lesson.scenario()
    opening = shown(scenario)
    assert list(opening[0]) == lesson.figures
    for key in lesson.controls:
        spec, now = scenario.input(key), scenario.get(key)
        others = [not now] if spec.kind == "flag" else spec.options or spec.span
        assert any(shown(scenario.with_changes({key: value})) != opening for value in others if value != now), key


def test_a_lecturers_lessons_join_the_bundled_ones_and_a_broken_one_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    (tmp_path / "mine.toml").write_text(DOCUMENTED, "utf-8-sig")
    (tmp_path / "slip.toml").write_text(DOCUMENTED.replace("choices", "choises"), "utf-8")
    lessons, problems = find_lessons()
    assert lessons.keys() == {*LESSONS, "mine"}
    assert problems == ['The lesson slip.toml is left out. "choises" is not a key of a lesson. Did you mean choices?']
    scenario = lessons["mine"].scenario()
    assert_sound(models.run(scenario))
    doubled = scenario.with_changes({"transmitter.power_dbm": scenario.transmitter.power_dbm + 3})
    assert 1 < models.run(doubled).max_range_km / models.run(scenario).max_range_km < 1.1


def test_validate_keeps_our_own_values_apart_and_gives_reasons(capsys):
    assert cli.main(["validate", "terrestrial"]) == 0
    printed = capsys.readouterr().out
    assert printed.index("(published values)") < printed.index("Why it differs") < printed.index("(our own regression")


@pytest.mark.parametrize("computed", [1e9, float("nan")])
def test_validate_fails_when_a_check_does(computed, capsys, monkeypatch):
    study = find_study("terrestrial")
    monkeypatch.setitem(vars(study), "checks", [replace(study.checks[0], compute=lambda: computed)])
    assert cli.main(["validate", "terrestrial", "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["status"] == "fails"


def test_the_scenario_reference_is_current():
    assert reference.PATH.read_text("utf-8") == reference.reference(), "run python -m scripts.reference"


def test_the_right_answer_on_the_grazing_ray_is_the_loss_that_the_study_gives():
    lesson = LESSONS["path-fresnel"]
    assert lesson.choices[lesson.answer - 1] == f"About {models.run(lesson.scenario()).diffraction_loss_db:.0f} dB"


def test_no_place_among_the_choices_gives_the_answers_away():
    answers = [lesson.answer for lesson in LESSONS.values()]
    assert max(map(answers.count, answers)) < 0.45 * len(answers)


def test_three_lectures_hold_every_lesson():
    _, lectures, problems = find_course()
    assert (len(lectures), problems) == (3, []), "list each bundled lesson in data/lessons/lectures"


def test_a_lesson_that_hides_a_bundled_one_and_garbled_latex_are_named(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    (tmp_path / "rain-range.toml").write_text(DOCUMENTED, "utf-8")
    (tmp_path / "beta.toml").write_text(DOCUMENTED.replace("'", '"'), "utf-8")
    (tmp_path / "gamma.toml").write_text(DOCUMENTED.replace("'", '"').replace("beta", "gamma"), "utf-8")
    lessons, (beta, gamma, hiding) = find_lessons()
    assert r"$\beta L$" in lessons["rain-range"].explanation
    assert "single quotes" in beta and "single quotes" in gamma and "hides the bundled lesson" in hiding
