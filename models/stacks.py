"""Many scenarios in one pass of a study's own code.

In a stack, each number that differs between the scenarios is a column: an array of shape (rows, 1). It broadcasts
against any flat array, such as a search's grid or a record's conditions, so formulas need no change. These functions
stand where Python wants a single number, and are typed as for one scenario. See "Stacks" in docs/architecture.md.
"""

from collections.abc import Callable, Iterator
from itertools import repeat
from typing import Any, TypeVar, cast

import numpy as np

T = TypeVar("T")


def is_column(value: object) -> bool:
    return isinstance(value, np.ndarray) and value.ndim == 2


def number(value: Any) -> float:
    """`float(value)`, for a single value or an array of one; a column stays as it is."""
    return cast(float, value) if is_column(value) else float(np.asarray(value).item())


def agreed(condition: Any) -> bool:
    """`bool(condition)`. The rows of a stack always agree on whether an input is zero, but may not on more."""
    if not is_column(condition):
        return bool(condition)
    if condition.any() != condition.all():
        raise ValueError("The rows disagree, so they have to run one at a time.")
    return bool(condition.all())


def each(function: Callable[..., T], *values: Any) -> T:
    """For a quick function that takes only single values: the column of what it gives in each row."""
    if not any(map(is_column, values)):
        return function(*values)
    rows = (value[:, 0].tolist() if is_column(value) else repeat(value) for value in values)
    return cast(T, np.array(list(map(function, *rows)))[:, None])


def where(condition: Any, words: Callable[..., str], *values: Any) -> Iterator[str]:
    """A warning worded from the values, if the condition holds. For a stack, a tuple with each row's, or ""."""
    if not any(map(is_column, (condition, *values))):
        if condition:
            yield words(*values)
    elif np.any(condition):
        columns = (column[:, 0].tolist() for column in np.broadcast_arrays(condition, *values))
        yield cast(str, tuple(words(*row) if holds else "" for holds, *row in zip(*columns, strict=True)))
