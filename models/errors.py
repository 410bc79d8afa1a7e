"""The errors a user's input can cause. Any other exception is a fault of the program."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches


class InputError(ValueError):
    """An input was refused. The message names the place, the cause and the cure."""


class AmbiguousFile(InputError):
    """A file can be read in more than one way, and the user has to say which.

    `choices` maps each value of the reader's `option` to its meaning; `preview` holds the file's first lines.
    """

    def __init__(self, question: str, option: str, choices: Mapping[str, str], preview: Sequence[str] = ()) -> None:
        super().__init__(f"{question} Set the file option {option} to one of: {', '.join(choices)}.")
        self.question = question
        self.option = option
        self.choices = dict(choices)
        self.preview = tuple(preview)


def quoted(value: object, most: int = 60) -> str:
    """A user's value as it appears in a message: in quotes, and cut if long."""
    text = str(value)
    return f'"{text[:most]}…"' if len(text) > most else f'"{text}"'


def suggestion(wrong: str, known: Iterable[str]) -> str:
    """A sentence offering the nearest known name, or the list of them when none is near."""
    names = list(known)
    by_lower_case = {name.lower(): name for name in names}
    if near := get_close_matches(wrong[:80].lower(), by_lower_case, n=1, cutoff=0.55):
        return f"Did you mean {by_lower_case[near[0]]}?"
    return f"Choose from: {', '.join(names[:20])}{', …' if len(names) > 20 else ''}."
