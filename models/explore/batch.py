"""A batch: one link a row, each row being changes to one scenario."""

import re
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from itertools import tee
from typing import Any

from ..errors import AmbiguousFile, InputError, quoted
from ..files.source import DataFile
from ..files.table import read_table, simplified
from ..schema import Scenario
from ..studies import find_study
from .points import Evaluator
from .sweep import Row
from .workers import HERE, Point, Workers

MOST_ROWS = 250_000

Cells = tuple[Any, ...]
_LIKE_A_KEY = re.compile(r"[a-z_]{3,}(\.\d+)?\.[a-z]\w*", re.IGNORECASE)


class Batch:
    """The columns and the size are checked on construction; a row's own values are checked when it runs."""

    def __init__(
        self, scenario: Scenario, name: str, columns: Sequence[str], read: Callable[[], Iterable[Cells]],
        results: Sequence[str] | None = None,
    ) -> None:  # fmt: skip
        """`read` gives the rows afresh on each call. With no `results`, every one of the study's is computed."""
        figures = find_study(scenario.study).result.figures()
        self.evaluate = Evaluator(scenario, list(dict.fromkeys(results or figures)), warnings=True)
        self.keys = _keys(scenario, name, columns)
        self.carried = [column for index, column in enumerate(columns) if index not in self.keys]
        added = [*(output.key for output in self.evaluate.outputs), "warnings", "error"]
        self.headings = [*(f"{column} (given)" if column in added else column for column in columns), *added]
        self._read, self.total = read, 0
        for _ in read():
            self.total += 1
            if self.total > MOST_ROWS:
                raise InputError(f"{name} has more than the limit of {MOST_ROWS} rows. Split it.")
        if not self.total:
            raise InputError(f"{name} has no rows under its header. Add one row for each link.")

    @classmethod
    def from_file(
        cls, scenario: Scenario, file: DataFile, results: Sequence[str] | None = None,
        options: Mapping[str, str] | None = None,
    ) -> "Batch":  # fmt: skip
        known = [*_spellings(scenario), "name", "id"]

        def read() -> Iterator[Cells]:
            yield from read_table(file, known, options).cells.itertuples(index=False, name=None)

        try:
            columns = read_table(file, known, options).headings
        except AmbiguousFile:
            raise
        except InputError as error:
            raise InputError(f"{error} {_cure(scenario)}") from None
        return cls(scenario, file.name, columns, read, results)

    def rows(self, workers: Workers = HERE) -> Generator[Row, None, None]:
        own, ahead = tee(self._read())
        with closing(workers.run(self.evaluate, map(self._point, ahead), self.total)) as outcomes:
            yield from zip(own, outcomes, strict=True)

    def _point(self, cells: Cells) -> Point:
        """An empty cell leaves the scenario's value as it is."""
        given = ((key, cells[index]) for index, key in self.keys.items())
        return {key: cell for key, cell in given if cell is not None and not (isinstance(cell, str) and not cell)}


def flat(row: Row) -> Cells:
    """A batch's row under its `headings`."""
    cells, outcome = row
    return (*cells, *outcome.values, outcome.warnings, outcome.error)


def _spellings(scenario: Scenario) -> dict[str, list[str]]:
    """The keys that a simplified heading may mean. A number with a unit can go without its table."""
    figures = find_study(scenario.study).result.figures()
    places = {name: section.table for name, section in scenario.sections().items() if section.kind != "rows"}
    places |= {place: type(table) for place, table in scenario.tables()}
    spellings: dict[str, list[str]] = {}
    for place, table in places.items():
        for name, spec in table.inputs().items():
            spellings[simplified(f"{place}.{name}")] = [f"{place}.{name}"]
            if spec.numeric and spec.unit and name not in figures:
                spellings.setdefault(simplified(name), []).append(f"{place}.{name}")
    return spellings


def _keys(scenario: Scenario, name: str, columns: Sequence[str]) -> dict[int, str]:
    """The key of each column that has one. A misspelt key is refused, since ignoring it would give wrong results."""
    spellings, keys = _spellings(scenario), dict[int, str]()
    for index, column in enumerate(columns):
        meant = spellings.get(simplified(column), [])
        if len(meant) > 1:
            raise InputError(f"{name}: column {quoted(column)} could be {' or '.join(meant[:4])}. Rename it to one.")
        if not meant and _LIKE_A_KEY.fullmatch(column):
            try:
                scenario.input(column)
            except InputError as error:
                raise InputError(f"{name}, header: {error} A column of your own needs a name with no dot.") from None
            meant = [column]
        if meant and meant[0] in keys.values():
            raise InputError(f"{name} has two columns for {meant[0]}. Remove one.")
        if meant:
            keys[index] = meant[0]
    if not keys:
        raise InputError(f"{name} has no column that is an input of {scenario.study}. {_cure(scenario)}")
    return keys


def _cure(scenario: Scenario) -> str:
    return f"Head a column with a scenario key, such as {find_study(scenario.study).question(scenario).vary}."
