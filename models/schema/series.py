"""A long column of numbers inside a scenario."""

import hashlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..numerics import Array, lazy


class Series:
    """A read-only float array that compares and hashes by content, so a scenario holding it stays cheap to copy."""

    def __init__(self, values: ArrayLike = ()) -> None:
        self.values: Array = np.array(values, dtype=float)
        self.values.flags.writeable = False

    @lazy
    def _digest(self) -> bytes:
        one_kind_of_nan = np.where(np.isnan(self.values), np.nan, self.values + 0.0)
        return hashlib.blake2b(one_kind_of_nan.tobytes(), digest_size=16).digest()

    def __len__(self) -> int:
        return len(self.values)

    def __hash__(self) -> int:
        return hash(self._digest)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Series) and self._digest == other._digest)

    def __deepcopy__(self, memo: Any) -> "Series":
        return self

    def __repr__(self) -> str:
        return f"Series({len(self)} values)"
