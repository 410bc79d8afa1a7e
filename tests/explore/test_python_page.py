"""The examples in docs/python.md, run as they are written."""

import doctest
import re
import sys
from types import SimpleNamespace

import charts
import models
from tests.support import ROOT

PAGE = (ROOT / "docs" / "python.md").read_text("utf-8")


def test_the_examples_print_what_the_page_says(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "fadeline", SimpleNamespace(models=models, charts=charts))
    monkeypatch.chdir(tmp_path)
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", PAGE, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, "python.md", None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(test)
    assert outcome.attempted > 20 and not outcome.failed


def test_every_exported_name_is_shown():
    for package in (models, charts):
        assert [name for name in package.__all__ if f"`{package.__name__}.{name}" not in PAGE] == []
