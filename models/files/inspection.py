"""What a data file holds."""

from collections.abc import Mapping, Sequence
from typing import Any

from .source import DataFile
from .weather import summary


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    return summary.describe(files, options)
