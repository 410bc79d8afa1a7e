"""The package as users install it: into a clean environment, away from the checkout."""

import json
import os
import subprocess
import sys
import venv

import pytest
from pypdf import PdfReader

from models.studies import find_study, study_names
from tests.browser import driver
from tests.support import ROOT, need
from ui.menu import MENUS


def call(*command, folder):
    clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=folder, env=clean, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """Its own pip and nothing else: every dependency has to come from the package's metadata."""
    need(os.environ.get("CI"), "downloads every dependency again; set CI=true to run it")
    folder = tmp_path_factory.mktemp("installed")
    venv.create(folder / "venv", with_pip=True)
    return folder, folder / "venv" / ("Scripts" if os.name == "nt" else "bin")


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_package_runs_examples_and_serves_its_pages(source, environment, visit):
    folder, programs = environment
    call(programs / "pip", "uninstall", "--yes", "fadeline", folder=folder)
    if source == "wheel":
        call(sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT, folder=folder)
    package = next(folder.glob("*.whl")) if source == "wheel" else f"git+{ROOT.as_uri()}"
    call(programs / "pip", "install", "--no-compile", "--constraint", ROOT / "requirements.txt", package, folder=folder)

    studies = study_names() if source == "wheel" else ["terrestrial"]
    for study in studies:
        (folder / f"{study}.toml").write_text(call(programs / "fadeline", "example", study, folder=folder), "utf-8")
    answers = call(programs / "fadeline", "run", "--json", *(f"{study}.toml" for study in studies), folder=folder)
    assert [answer["study"] for answer in map(json.loads, answers.splitlines()) if answer["results"]] == list(studies)

    call(programs / "fadeline", "report", f"{studies[0]}.toml", "-o", "first.pdf", folder=folder)
    assert find_study(studies[0]).title in PdfReader(folder / "first.pdf").pages[0].extract_text()
    if source == "wheel":
        call(programs / "fadeline", "report", "path.toml", "--set", "project.name=Ζεύξη", "-o", "a.pdf", folder=folder)
        assert PdfReader(folder / "a.pdf").pages[0].extract_text().count("Ζεύξη") == 2

    program = (
        "import importlib.util, fadeline.models as m;"
        "print(importlib.util.find_spec('models'), m.run(m.load('terrestrial.toml')).verdict.status)"
    )
    assert call(programs / "python", "-c", program, folder=folder).split() == ["None", "bad"]

    titles = {name: title for pages in MENUS.values() for name, title in pages.items()}
    with driver.server([programs / "fadeline"], folder) as url:
        visitor = visit("terrestrial", at=url)
        assert visitor.page.get_by_test_id("stApp").evaluate("app => getComputedStyle(app).color") == "rgb(27, 37, 48)"
        for name in titles if source == "wheel" else studies:
            visitor.open(name)
            assert (visitor.page.title(), visitor.errors()) == (f"{titles[name]} · Fadeline", "")
            assert name not in studies or visitor.charts()
