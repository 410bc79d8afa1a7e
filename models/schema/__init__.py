"""The study mechanism: declare inputs and figures once, and the form, URL, files and command line follow."""

from .check import Check
from .inputs import Input, choice, flag, numbers, quantity, series, text, texts
from .result import Figure, Result, figure
from .scenario import Scenario
from .series import Series
from .study import Menu, MenuEntry, Question, Study
from .table import Reading, Section, Table, Upload, optional, rows, table
from .verdict import Remedy, Verdict

__all__ = [
    "Check", "Figure", "Input", "Menu", "MenuEntry", "Question", "Reading", "Remedy", "Result", "Scenario", "Section",
    "Series", "Study", "Table", "Upload", "Verdict", "choice", "figure", "flag", "numbers", "optional", "quantity",
    "rows", "series", "table", "text", "texts",
]  # fmt: skip
