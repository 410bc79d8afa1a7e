"""The published, measured and regression values that each study lists."""

import json

import pytest

from cli import main
from models.propagation.turbulence import horizontal
from models.studies import find_study, study_names


@pytest.mark.parametrize("study", study_names())
def test_study_reproduces_its_listed_values(study):
    outcomes = [(check, check.compute()) for check in find_study(study).checks]
    assert outcomes
    assert [(c.group, c.what, c.expected, computed) for c, computed in outcomes if not c.passes(computed)] == []


@pytest.mark.parametrize("study", study_names())
def test_no_check_passes_a_wrong_answer(study):
    for check in find_study(study).checks:
        assert not any(check.passes(wrong) for wrong in (1e30, -1e30, float("nan"))), check.what
        assert not (check.differs and check.passes(1.01 * check.ours + 1e-12)), check.what
        assert bool(check.fitted) == (check.kind == "fitted"), check.what


def test_validate_fails_when_the_model_behind_a_known_difference_drifts(monkeypatch, capsys):
    exact = horizontal.itu_scintillation_db
    monkeypatch.setattr(horizontal, "itu_scintillation_db", lambda *link: 1.02 * exact(*link))
    assert main(["validate", "terrestrial", "--json"]) == 1
    checks = map(json.loads, capsys.readouterr().out.splitlines())
    known = [check for check in checks if "Cn² = 1e-14" in check["reason"]]
    assert known
    assert {check["status"] for check in known} == {"fails"}
