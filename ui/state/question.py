"""An upload that waits for the user to say how to read it."""

from collections.abc import Mapping, Sequence

from models.errors import AmbiguousFile, InputError
from models.files.tabular.source import DataFile
from ui.server.waiting_files import WaitingFile


class OpenQuestion:
    def __init__(self, table: str, files: Sequence[DataFile], options: Mapping[str, str], asked: AmbiguousFile) -> None:
        self.table, self.options = table, options
        self.files = [WaitingFile(file.name, file.content) for file in files]
        self.asked = AmbiguousFile(asked.question, asked.option, asked.choices, asked.preview or _first_lines(files[0]))
        """A copy, since the one that was raised holds on to all that the reader had made of the files."""


def _first_lines(file: DataFile) -> list[str]:
    """For a reader that asks without a preview of its own."""
    try:
        return [line[:160] for line in file.text()[:5000].splitlines()[:6]]
    except InputError:
        return []
