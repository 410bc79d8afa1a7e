"""The first run on a user's machine."""

import os
import subprocess
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

import models
import run
from models.explore import workers
from models.explore.points import Evaluator

OFFLINE = """WARNING: Retrying after connection broken by 'NewConnectionError(...)': /simple/itur/
ERROR: No matching distribution found for itur==0.4.0"""


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        (OFFLINE, "needs a network"),
        ("ERROR: No matching distribution found for scipy==1.17.1", "no build for Python"),
        ("ERROR: Could not install packages due to an OSError: [Errno 28] No space left on device", "disk is full"),
        ("ERROR: Could not install packages due to an OSError: [Errno 13] Permission denied", "cannot be written"),
        ("ERROR: something else", "lines above"),
    ],
)
def test_a_failed_install_names_its_cause_and_is_tried_again(output, cause, tmp_path, monkeypatch):
    monkeypatch.setattr(run, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(run, "create_environment", lambda: None)
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: SimpleNamespace(returncode=1, stdout="", stderr=output))
    with pytest.raises(SystemExit, match=cause) as stopped:
        run.install("requirements.txt")
    assert output in str(stopped.value)
    assert not list(tmp_path.iterdir())


def test_the_environment_links_to_its_python_except_on_windows(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "ENVIRONMENT", tmp_path / ".venv")
    run.create_environment()
    assert (tmp_path / ".venv" / "bin" / "python").is_symlink() == (os.name != "nt")


def test_windows_gets_no_more_workers_than_it_can_wait_on(monkeypatch):
    started = []

    @contextmanager
    def pool(count, packed):
        started.append(count)
        yield None

    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(workers, "_pool", pool)
    list(workers.Workers(100).run(Evaluator(models.example("terrestrial"), ["margin_db"]), [], total=500))
    assert started == [61]
