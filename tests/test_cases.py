"""Each file in tests/cases is a scenario that ends with the results expected of it."""

import tomllib

import pytest

import models
from tests.support import ROOT


@pytest.mark.parametrize("case", sorted((ROOT / "tests" / "cases").glob("*.toml")), ids=lambda path: path.stem)
def test_case_gives_its_expected_results(case, tmp_path):
    text = case.read_text("utf-8")
    (tmp_path / case.name).write_text(text.split("\n[expect]")[0], "utf-8")
    result = models.run(models.load(tmp_path / case.name))
    for key, rule in tomllib.loads(text)["expect"].items():
        expected = rule["value"]
        if "abs" in rule or "rel" in rule:
            expected = pytest.approx(expected, abs=rule.get("abs", 0), rel=rule.get("rel", 1e-9))
        assert result.get(key) == expected, key
