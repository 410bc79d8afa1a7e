"""Numbers as people write them: with a decimal point or comma, and with or without thousands marked."""

import math
import re
from collections.abc import Iterable

MISSING = frozenset(
    {"", "na", "nan", "n/a", "#n/a", "<na>", "null", "none", "missing", "m", "-", "--", "---", "–", "—"}
)
DECIMAL_MARKS = {"point": "1.234 is a little over one; 1,234 is over a thousand",
                 "comma": "1,234 is a little over one; 1.234 is over a thousand"}  # fmt: skip

_TIDY = str.maketrans({"−": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "'": " ", "’": " "})
_FORMS = {
    "point": re.compile(r"[-+]?(\d*|[1-9]\d{0,2}((,\d{3})+|( \d{3})+))(\.\d*)?([eE][-+]?\d+)?", re.ASCII),
    "comma": re.compile(r"[-+]?(\d*|[1-9]\d{0,2}((\.\d{3})+|( \d{3})+))(,\d*)?([eE][-+]?\d+)?", re.ASCII),
}


def number(text: str, mark: str) -> float | None:
    """The finite value of a cell with this decimal mark, or None."""
    text = text.translate(_TIDY)
    if not _FORMS[mark].fullmatch(text):
        return None
    text = text.replace(" ", "")
    try:
        value = float(text.replace(",", "") if mark == "point" else text.replace(".", "").replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def marks_shown(texts: Iterable[str]) -> set[str]:
    """The decimal marks of those cells that can be read in one way only."""
    shown: set[str] = set()
    for text in texts:
        if "." in text or "," in text:
            readable = [mark for mark in _FORMS if number(text, mark) is not None]
            shown.update(readable if len(readable) == 1 else ())
    return shown


def is_ambiguous(text: str) -> bool:
    values = {number(text, mark) for mark in _FORMS} if "." in text or "," in text else set()
    return len(values - {None}) == 2
