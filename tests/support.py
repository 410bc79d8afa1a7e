"""What the tests share."""

import asyncio
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = Path(os.environ.get("FADELINE_SAMPLES", ROOT.parent / "shared" / "data"))


def run_async(coroutine):
    """In a thread of its own, since Playwright keeps an event loop running in this one."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(asyncio.run, coroutine).result()


def need(present, reason):
    """Skip the test for want of something, except in CI, where nothing may skip."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def sample(name):
    """The path of a real agency file. These are not ours to ship, so they live outside the project."""
    need((SAMPLES / name).exists(), f"needs the real data file {name}; set FADELINE_SAMPLES to the folder that has it")
    return SAMPLES / name
