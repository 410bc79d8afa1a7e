"""The published, measured and regression values that each study lists."""

import pytest

from models.studies import find_study, study_names


@pytest.mark.parametrize("study", study_names())
def test_study_reproduces_its_listed_values(study):
    outcomes = [(check, check.compute()) for check in find_study(study).checks]
    assert outcomes
    assert [(c.group, c.what, c.expected, computed) for c, computed in outcomes if not c.passes(computed)] == []
