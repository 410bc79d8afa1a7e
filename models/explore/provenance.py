"""What a report needs to know of the library that computed a result. `charts` reaches it through that result."""

from ..data import VERSION
from ..files.export.csv_text import csv_text
from ..studies import find_study

__all__ = ["VERSION", "csv_text", "find_study"]
