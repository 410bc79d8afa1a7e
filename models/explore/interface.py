"""The what-if tools as Python offers them: plain arguments in, a DataFrame out."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from contextlib import closing, suppress
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..files.tabular.source import DataFile
from ..schema import Scenario
from .sensitivity import Sensitivity, Swing
from .solve import Search, Solution
from .sweep import Row, Sweep
from .workers import Workers

if TYPE_CHECKING:
    import pandas as pd

Progress = Callable[[int, int], object]


def sweep(
    scenario: Scenario, vary: Mapping[str, Iterable[Any]], results: str | Sequence[str], *,
    workers: int | None = 1, scheduler: str | None = None, progress: Progress | None = None,
) -> pd.DataFrame:  # fmt: skip
    """Results at every combination of the values in `vary`: a row a point, with the inputs, results and `error`.

    `workers` is a number of local processes, or None for all cores; `scheduler` is a Dask cluster's address.
    `progress(done, total)` is called after each row, and may raise StopIteration to end with the rows so far.
    """
    plan = Sweep(scenario, vary, [results] if isinstance(results, str) else results)
    rows = _collected(plan.rows(Workers(workers, scheduler)), plan.total, progress)
    return _frame([(*point, *outcome.values, outcome.error) for point, outcome in rows], [*plan.headings, "error"])


def solve(
    scenario: Scenario, vary: str, result: str, target: float, *, between: tuple[float, float] | None = None,
    at_most: bool | None = None,
) -> Solution:  # fmt: skip
    """The value of the input `vary` at which `result` reaches `target`, as `.value`, `.values` and `.message`.

    Where the result steps over the target, `at_most` says on which side the answer falls.
    """
    return Search(scenario, vary, result, target, between, at_most).finish()


def sensitivity(scenario: Scenario, result: str, *, step: float = 0.1) -> pd.DataFrame:
    """Each numeric input moved down and up by a share of its slider's travel, the one that matters most first.

    The columns are `key`, `low`, `high`, and the result `at_low` and `at_high`.
    """
    plan = Sensitivity(scenario, result, step)
    return _frame(plan.ranked(list(plan.steps()))[1], Swing._fields)


def batch(
    scenario: Scenario, links: str | PathLike[str] | pd.DataFrame, results: str | Sequence[str] | None = None, *,
    workers: int | None = 1, scheduler: str | None = None, progress: Progress | None = None,
) -> pd.DataFrame:  # fmt: skip
    """One link a row, from a file or a DataFrame whose columns are scenario keys.

    Each row comes back with its own columns, its results, `warnings` and `error`. The options are those of `sweep`.
    """
    from .batch import Batch, flat
    from .links import FrameLinks

    keys = [results] if isinstance(results, str) else results
    if isinstance(links, str | PathLike):
        plan, index = Batch.from_file(scenario, DataFile.from_path(Path(links)), keys), None
    else:
        plan, index = Batch(scenario, FrameLinks(scenario, links), keys), links.index
    rows = _collected(plan.rows(Workers(workers, scheduler)), plan.total, progress)
    frame = _frame([flat(row) for row in rows], plan.headings)
    return frame if index is None else frame.set_axis(index[: len(frame)])


def _collected(rows: Generator[Row, None, None], total: int, progress: Progress | None) -> list[Row]:
    done = []
    with closing(rows), suppress(StopIteration):
        for row in rows:
            done.append(row)
            if progress:
                progress(len(done), total)
    return done


def _frame(rows: Sequence[Sequence[Any]], columns: Sequence[str]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(list(rows), columns=list(columns))
