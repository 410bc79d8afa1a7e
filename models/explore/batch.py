"""A batch: one link a row, each row being changes to one scenario."""

from collections.abc import Generator, Mapping, Sequence
from contextlib import closing
from itertools import tee

from ..files.tabular.source import DataFile
from ..schema import Scenario
from ..studies import find_study
from .links import Cells, FileLinks, Links
from .points import Evaluator
from .sweep import Row
from .workers import HERE, Workers


class Batch:
    """The columns and the size are checked beforehand; a row's own values are checked when it runs."""

    def __init__(self, scenario: Scenario, links: Links, results: Sequence[str] | None = None) -> None:
        """With no `results`, every one of the study's is computed."""
        keys = list(dict.fromkeys(results or find_study(scenario.study).result.figures()))
        self.evaluate, self._links, self.total = Evaluator(scenario, keys, warnings=True), links, links.total
        self.carried = [column for column in links.columns if column not in links.keys]
        self.notes = links.notes
        added = [*keys, "warnings", "error"]
        self.headings = [*(f"{column} (given)" if column in added else column for column in links.columns), *added]

    @classmethod
    def from_file(
        cls, scenario: Scenario, file: DataFile, results: Sequence[str] | None = None,
        options: Mapping[str, str] | None = None,
    ) -> "Batch":  # fmt: skip
        return cls(scenario, FileLinks(scenario, file, options), results)

    def rows(self, workers: Workers = HERE) -> Generator[Row, None, None]:
        behind, ahead = tee(self._links)
        with closing(workers.run(self.evaluate, (point for _, point in ahead), self.total)) as outcomes:
            yield from zip((cells for cells, _ in behind), outcomes, strict=True)


def flat(row: Row) -> Cells:
    """A batch's row under its `headings`."""
    cells, outcome = row
    return (*cells, *outcome.values, outcome.warnings, outcome.error)
