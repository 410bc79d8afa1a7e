"""Each exercise's stated method, worked as a student would, gives an answer that the page accepts."""

import re
from math import acos, atan, cos, degrees, log10, pi, radians, sin

import pytest

import cli
from models.errors import InputError
from models.studies.exercises import find_exercises
from models.studies.teaching_files import FOLDER_VARIABLE
from tests.support import ROOT

EXERCISES, PROBLEMS = find_exercises()


def elevation(latitude, longitude):
    central = acos(cos(radians(latitude)) * cos(radians(longitude)))
    return degrees(atan((cos(central) - 6378 / 42164) / sin(central)))


def snr(power, ghz, gain, km, other_gain, noise_figure, gas, loss, mhz, roll_off):
    received = power + gain + other_gain - 92.45 - 20 * log10(ghz * km) - gas * km - loss
    return received + 174 - 10 * log10(mhz * 1e6 / (1 + roll_off)) - noise_figure


BY_HAND = {
    "geometric-loss": lambda mrad, km, lens: 20 * log10(mrad * km / lens),
    "fog-loss": lambda km, contrast, nm: 17 / km * (nm / 550) ** -(0.16 * km + 0.34),
    "rytov-variance": lambda nm, km: 1.23e-14 * (2 * pi / (nm * 1e-9)) ** (7 / 6) * (1000 * km) ** (11 / 6),
    "wet-path": lambda metres, angle, km: (km - metres / 1000) / sin(radians(angle)),
    "cell-snr": snr,
    "dish-gain": lambda metres, pct, ghz: 10 * log10(pct / 100 * (pi * metres * ghz / 0.2998) ** 2),
    "geostationary-elevation": elevation,
}


def test_every_exercise_is_worked_here():
    assert (EXERCISES.keys(), PROBLEMS) == (BY_HAND.keys(), [])


@pytest.mark.parametrize("name", BY_HAND)
def test_the_method_gives_the_answer_from_the_numbers_in_the_question(name):
    questions = set()
    for seed in range(12):
        problem = EXERCISES[name].draw(str(seed))
        numbers = re.findall(r"(?<= )\d+(?:\.\d+)?", re.sub(r"\$.*?\$", "", problem.question))
        worked = BY_HAND[name](*map(float, numbers))
        assert problem.accepts(f"{worked:.4g} {problem.unit}"), problem.question
        assert not problem.accepts(str(1.03 * worked + 0.25))
        questions.add(problem.question)
    assert len(questions) >= 10


def test_a_name_gives_the_same_numbers_however_it_is_typed():
    exercise = EXERCISES["dish-gain"]
    assert exercise.draw(" student  A").question == exercise.draw("Student a").question
    with pytest.raises(InputError, match="not a number"):
        exercise.draw("").accepts("sixty")


def test_the_sheet_has_no_answers_and_the_key_has_them(capsys, tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, "")
    documented = re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / "teaching.md").read_text("utf-8"), re.DOTALL)[1]
    (tmp_path / "exercises").mkdir()
    (tmp_path / "exercises" / "mine.toml").write_text(documented, "utf-8")
    command = ["exercises", "1041", "--only", "mine", "--lessons", str(tmp_path)]
    assert cli.main(command) == 0
    problem, sheet = find_exercises()[0]["mine"].draw("1041"), capsys.readouterr().out
    assert problem.question in sheet and problem.key not in sheet
    assert cli.main([*command, "--key"]) == 0
    assert problem.key in capsys.readouterr().out
