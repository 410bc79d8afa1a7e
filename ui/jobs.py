"""Long work: it runs beside the page, shows progress, can be stopped and resumed, and gives way to other visitors."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

import streamlit as st

from models.errors import InputError
from models.wording import duration
from ui import notices

T = TypeVar("T")

AT_ONCE_SECONDS = 1.0
TURN_SECONDS = 0.05
REST_SECONDS = 0.012
"""Long enough for a waiting thread to be run on a busy machine."""
MOST_WAIT_SECONDS = 0.5
"""How long a job waits for other work before each turn, so that it still advances on a busy server."""
ABANDONED_SECONDS = 900
POLL_SECONDS = 0.8

_turn = threading.Lock()
"""Python runs one thread at a time, so jobs take turns: thirty of them slow a page no more than one does."""
_pages: set[int] = set()


@contextmanager
def page_first() -> Iterator[None]:
    """Jobs pause while any visitor's page is being drawn."""
    _pages.add(thread := threading.get_ident())
    try:
        yield
    finally:
        _pages.discard(thread)


def _give_way() -> None:
    """Rest until no page is being drawn and the server's other threads are idle.

    A thread that makes many short numpy calls can keep Python's lock from all others, even the one that serves files.
    """
    deadline = time.monotonic() + MOST_WAIT_SECONDS
    while time.monotonic() < deadline:
        before = time.process_time()
        time.sleep(REST_SECONDS)
        if not _pages and time.process_time() - before < REST_SECONDS / 40:
            return


class Job(Generic[T]):
    """Takes `steps` one at a time, keeping each in `done`. `total` may be an estimate."""

    def __init__(self, steps: Iterator[T], total: int) -> None:
        self.total, self.done, self.error = total, list[T](), ""
        self.finished = self.started = self.running = False
        self._steps, self._seen, self._seconds = steps, time.monotonic(), 0.0
        self._stepping = threading.Lock()
        self._thread: threading.Thread | None = None

    @property
    def seconds_left(self) -> float | None:
        """The first step often pays for imports and tables, so it is left out."""
        timed = len(self.done) - 1
        return self._seconds / timed * max(self.total - len(self.done), 1) if timed > 0 else None

    def try_at_once(self) -> None:
        """Do it within this run of the page, giving up as soon as it looks like taking over a second."""
        while not self.finished:
            self._step()
            if self._seconds > 0.1 and self._seconds + (self.seconds_left or 0) > AT_ONCE_SECONDS:
                return

    def start(self) -> None:
        self.started, self.running, self._seen = True, not self.finished, time.monotonic()
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self.running = False

    def watch(self) -> None:
        self._seen = time.monotonic()

    def _work(self) -> None:
        while self.running and self._thread is threading.current_thread():
            with _turn:
                _give_way()
                deadline = time.monotonic() + TURN_SECONDS
                while self.running and time.monotonic() < deadline:
                    self._step()
                    if _pages:
                        break
            if time.monotonic() - self._seen > ABANDONED_SECONDS:
                self.stop()
            time.sleep(0.001)  # lets another job take the turn

    def _step(self) -> None:
        with self._stepping:
            start = time.thread_time()
            try:
                self.done.append(next(self._steps))
                self._seconds += (time.thread_time() - start) * (len(self.done) > 1)
                return
            except StopIteration:
                pass
            except InputError as error:
                self.error = str(error)
            except Exception:
                logging.getLogger(__name__).exception("A job failed")
                self.error = "This could not be finished, which is a fault of the program. The server's log has more."
            self.finished, self.running = True, False


def remembered(name: str, question: Any, make: Callable[[], tuple[T, Job[Any]]]) -> tuple[T, Job[Any]]:
    """The plan and job for a question. The last few are kept, so a slip of a slider does not lose a long sweep."""
    held: list[tuple[Any, T, Job[Any]]] = st.session_state.setdefault(f"jobs-{name}", [])
    found = next((entry for entry in held if entry[0] == question), None) or (question, *make())
    others = [entry for entry in held if entry is not found]
    for _, _, job in others:
        job.stop()
    held[:] = [*[entry for entry in others if entry[2].started][-2:], found]
    return found[1], found[2]


def follow(job: Job[Any], name: str, things: str, show: Callable[[], None]) -> None:
    """The job's button or progress bar, then `show` for what is finished so far."""
    polling = job.running

    @st.fragment(run_every=POLL_SECONDS if polling else None)
    def panel() -> None:
        job.watch()
        if polling and not job.running:
            st.rerun()
        if not job.finished:
            _controls(job, name, things)
        if job.error:
            notices.notice(job.error, "error")
        elif job.finished or (job.started and job.done):
            try:
                show()
            except InputError as error:
                notices.notice(str(error), "error")

    panel()


def _controls(job: Job[Any], name: str, things: str) -> None:
    done, left = len(job.done), job.seconds_left
    time_left = f"about {duration(max(round(left), 1) / 3600)}" if left else ""
    count = f"{done} of {max(job.total, done + 1)} {things}"
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        if job.running:
            st.button("Stop", icon=":material/stop:", key=f"stop-{name}", on_click=job.stop)
            st.progress(min(done / job.total, 0.99), f"{count}, {time_left} left" if left else count)
            return
        label = "Continue" if job.started else "Run"
        if st.button(label, icon=":material/play_arrow:", type="primary", key=f"run-{name}"):
            job.start()
            st.rerun()
        waiting = f"{job.total} {things}, which take {time_left or 'a while'}. You can stop at any time."
        st.caption(f"Stopped after {count}." if job.started else waiting)
