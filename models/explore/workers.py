"""Many points, in order: here, on this machine's cores, or on a Dask cluster. Each runs the same code."""

import os
import pickle
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import chain, tee
from typing import Any

from ..data import VERSION
from ..errors import InputError, quoted
from ..schema import Table
from ..studies import find_study
from .points import Evaluator, Outcome
from .stacks import Point, Task

Submit = Callable[[list[Task]], Any]
"""Starts a chunk of tasks, and gives a future of its outcomes and the seconds that they took."""

MOST_WORKERS = 256
MOST_ON_WINDOWS = 61
"""It can wait on no more processes than this."""
CHUNK_SECONDS = 0.2
MOST_POINTS_A_CHUNK = 500
WORTH_A_POOL_SECONDS = 3.0
CLUSTER_PATIENCE_SECONDS = 15


@dataclass(frozen=True)
class Workers:
    count: int | None = 1
    """Local processes. None is one a core, started only if the work would outlast their starting."""
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.count is not None and not 1 <= self.count <= MOST_WORKERS:
            raise InputError(f"{self.count} workers were asked for. Use from 1 to {MOST_WORKERS}.")

    def run(self, evaluate: Evaluator, points: Iterable[Point], total: int) -> Generator[Outcome, None, None]:
        """Only a few chunks are ever read ahead, so memory does not grow with the number of points."""
        behind, ahead = tee(evaluate.tasks(points))
        early, due = dict[int, Outcome](), 0
        with closing(self._by_task(evaluate, ahead, total)) as outcomes:
            for number, outcome in zip(chain.from_iterable(task.numbers for task in behind), outcomes, strict=True):
                early[number] = outcome
                while due in early:
                    yield early.pop(due)
                    due += 1

    def _by_task(self, evaluate: Evaluator, waiting: Iterator[Task], total: int) -> Generator[Outcome, None, None]:
        if self.scheduler is not None:
            with _cluster(self.scheduler, _packed(evaluate)) as (submit, threads):
                yield from _in_order(submit, waiting, threads)
            return
        count = min(self.count or _cores(), total, MOST_ON_WINDOWS if sys.platform == "win32" else MOST_WORKERS)
        if count <= 1:
            yield from chain.from_iterable(map(evaluate.task, waiting))
            return
        if self.count is None and not (yield from _while_quick(evaluate, waiting, total)):
            return
        with _pool(count, _packed(evaluate)) as submit:
            yield from _in_order(submit, waiting, count)


HERE = Workers()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _while_quick(evaluate: Evaluator, waiting: Iterator[Task], total: int) -> Generator[Outcome, None, bool]:
    """Work alone, and return True as soon as the rest looks long. The first task pays for imports, so is untimed."""
    spent, done = 0.0, 0
    for task in waiting:
        start = time.perf_counter()
        outcomes = list(evaluate.task(task))
        spent += (time.perf_counter() - start) * bool(done)
        done += len(outcomes)
        yield from outcomes
        if spent > CHUNK_SECONDS and spent / max(done - 1, 1) * (total - done) > WORTH_A_POOL_SECONDS:
            return True
    return False


def _in_order(submit: Submit, waiting: Iterator[Task], workers: int) -> Iterator[Outcome]:
    running: deque[Any] = deque()
    size = 1
    while True:
        while len(running) < 2 * workers and (chunk := _taken(waiting, size)):
            running.append(submit(chunk))
        if not running:
            return
        outcomes, seconds = running.popleft().result()
        size = int(min(max(CHUNK_SECONDS * len(outcomes) / max(seconds, 1e-6), 1), 2 * size, MOST_POINTS_A_CHUNK))
        yield from outcomes


def _taken(waiting: Iterator[Task], points: int) -> list[Task]:
    """Whole tasks, until they hold so many points."""
    chunk = []
    while points > 0 and (task := next(waiting, None)):
        chunk.append(task)
        points -= len(task.points)
    return chunk


def _packed(evaluate: Evaluator) -> bytes:
    """The inputs alone, without whatever the tables have computed and kept."""

    def bare(held: Any) -> Any:
        return held.values() if isinstance(held, Table) else held and [row.values() for row in held]

    scenario = evaluate.scenario
    tables = {name: bare(getattr(scenario, name)) for name in scenario.sections()}
    return pickle.dumps(
        (
            scenario.study,
            tables,
            dict(scenario.file_warnings.current(scenario)),
            [output.key for output in evaluate.outputs],
            evaluate.warnings,
        )
    )


@lru_cache(maxsize=2)
def _unpacked(packed: bytes) -> Evaluator:
    study, tables, file_warnings, keys, warnings = pickle.loads(packed)
    scenario = find_study(study).scenario.build(tables)
    for name, told in file_warnings.items():
        scenario = scenario.with_file_warnings(name, told)
    return Evaluator(scenario, keys, warnings)


def _compute(packed: bytes, chunk: list[Task]) -> tuple[list[Outcome], float]:
    evaluate, start = _unpacked(packed), time.perf_counter()
    return [outcome for task in chunk for outcome in evaluate.task(task)], time.perf_counter() - start


@contextmanager
def _pool(count: int, packed: bytes) -> Iterator[Submit]:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(count, get_context("spawn"), _serve_parent)
    try:
        yield lambda chunk: pool.submit(_compute, packed, chunk)
    except BrokenExecutor:
        raise InputError(
            "A worker process was ended from outside, perhaps for lack of memory. The output is incomplete. "
            "Run it again with fewer workers."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _serve_parent() -> None:
    """Leave Ctrl+C to the parent, and do not outlive it."""
    from multiprocessing import parent_process

    def leave_with(parent: Any) -> None:
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=leave_with, args=(parent_process(),), daemon=True).start()


def _version() -> str:
    return VERSION


@contextmanager
def _cluster(address: str, packed: bytes) -> Iterator[tuple[Submit, int]]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError('A scheduler needs Dask. Install it with: pip install "fadeline[cluster]"') from None
    try:
        client = Client(address, timeout=CLUSTER_PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {quoted(address)} ({error}). Give its address, like tcp://HOST:8786."
        ) from None
    with client:
        _check_workers(client, address)
        shared = client.submit(bytes, packed, pure=False)
        try:
            yield partial(client.submit, _compute, shared, pure=False), sum(client.nthreads().values())
        except (KilledWorker, CancelledError):
            raise InputError(
                f"The cluster at {quoted(address)} lost its workers or its scheduler. The output is incomplete. "
                "Check the cluster's log, and run it again."
            ) from None


def _check_workers(client: Any, address: str) -> None:
    cure = f"Give the cluster at {quoted(address)} workers that have Fadeline {VERSION}, installed as it is here."
    try:
        client.wait_for_workers(1, timeout=CLUSTER_PATIENCE_SECONDS)
        versions = set(client.run(_version).values())
    except Exception as error:
        raise InputError(f"No worker can run Fadeline ({type(error).__name__}: {error}). {cure}") from None
    if versions != {VERSION}:
        raise InputError(f"The workers have Fadeline {', '.join(sorted(versions))}. {cure}")
