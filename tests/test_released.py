"""What has been released keeps working. The files in tests/released were saved by it, and are never rewritten."""

import tomllib

import pytest

import charts
import models
from scripts.release import OFFERED, RELEASED, offered, saved_scenarios


@pytest.mark.parametrize("path", sorted(RELEASED.glob("format-*/*.toml")), ids=lambda path: path.stem)
def test_a_saved_scenario_opens_whole_and_its_example_or_the_defaults_are_unchanged(path, tmp_path):
    study, _, example = path.stem.partition(".")
    (tmp_path / "bare.toml").write_text(f'format = 1\nstudy = "{study}"')
    assert models.load(path) == (models.example(study, example) if example else models.load(tmp_path / "bare.toml"))


@pytest.mark.parametrize(("study", "names"), tomllib.loads((RELEASED / "names.toml").read_text("utf-8")).items())
def test_a_study_keeps_its_opening_example_and_its_result_keys(study, names):
    assert models.example(study) == models.example(study, names["opening"])
    assert set(names["results"]) <= models.run(models.example(study)).figures().keys()


def test_the_python_names_remain():
    assert {"InputError", "batch", "example", "load", "run", "sensitivity", "solve", "sweep"} <= set(models.__all__)
    assert "report" in charts.__all__


def test_every_released_name_and_default_is_still_on_offer():
    assert set(OFFERED.read_text("utf-8").splitlines()) - set(offered()) == set()


def test_all_that_is_on_offer_is_pinned():
    """`python -m scripts.release` pins it."""
    assert set(offered()) - set(OFFERED.read_text("utf-8").splitlines()) == set()
    assert saved_scenarios().keys() - {path.name for path in RELEASED.glob("format-*/*.toml")} == set()
