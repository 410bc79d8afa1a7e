"""Long work in the browser."""

import itertools
import threading
import time

from models.errors import InputError
from ui import jobs


def wait_until(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_a_stopped_job_keeps_its_steps_and_continues_from_them():
    reached, go_on = threading.Event(), threading.Event()

    def steps():
        yield from range(3)
        reached.set()
        go_on.wait(60)
        yield from range(3, 6)

    job = jobs.Job(steps(), 6)
    job.start()
    assert reached.wait(60)
    job.stop()
    go_on.set()
    job._thread.join()
    assert (job.done, job.finished) == ([0, 1, 2, 3], False)
    job.start()
    wait_until(lambda: job.finished)
    assert job.done == list(range(6))


def test_work_that_looks_long_is_left_for_the_button():
    job = jobs.Job((sum(range(10_000)) for _ in itertools.count()), 10**8)
    job.try_at_once()
    assert job.done and not job.finished and not job.started


def test_a_job_waits_for_a_page_that_is_being_drawn(monkeypatch):
    monkeypatch.setattr(jobs, "MOST_WAIT_SECONDS", 60)
    job = jobs.Job(iter(range(5)), 5)
    with jobs.page_first():
        job.start()
        time.sleep(0.1)
        assert not job.done
    wait_until(lambda: job.finished)


def test_a_job_waits_while_the_servers_other_threads_use_the_processor(monkeypatch):
    monkeypatch.setattr(jobs, "MOST_WAIT_SECONDS", 60)
    job = jobs.Job(iter(range(5)), 5)
    with monkeypatch.context() as busy:
        busy.setattr(time, "process_time", time.monotonic)
        job.start()
        time.sleep(0.1)
        assert not job.done
    wait_until(lambda: job.finished)


def test_a_job_that_nobody_watches_stops(monkeypatch):
    monkeypatch.setattr(jobs, "ABANDONED_SECONDS", 0)
    job = jobs.Job(itertools.count(), 10**12)
    job.start()
    wait_until(lambda: not job.running)
    assert not job.finished


def test_a_refusal_ends_the_job_with_its_message():
    def steps():
        yield 1
        raise InputError("No.")

    job = jobs.Job(steps(), 2)
    job.try_at_once()
    assert (job.done, job.error, job.finished) == ([1], "No.", True)
