"""A long column of numbers inside a scenario."""

import hashlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..numerics import Array, lazy
from ..packing import Packed


class Series:
    """A read-only float array that compares and hashes by content, so a scenario holding it stays cheap to copy."""

    def __init__(self, values: ArrayLike = ()) -> None:
        own = np.array(values, dtype=float)
        own.flags.writeable = False
        self._packed, self.flat = Packed(own), own.ndim == 1

    @property
    def values(self) -> Array:
        return self._packed.unpacked()

    @property
    def nbytes(self) -> int:
        """As it is held, which for a long one is packed."""
        return self._packed.nbytes

    @lazy
    def extremes(self) -> tuple[float, float]:
        """The least and the greatest value; nan if there is none."""
        values = self.values.ravel()
        return float(np.fmin.reduce(values, initial=np.nan)), float(np.fmax.reduce(values, initial=np.nan))

    @lazy
    def _digest(self) -> bytes:
        values = self.values.ravel() + 0.0  # One kind of zero, and then one kind of nan.
        values[np.isnan(values)] = np.nan
        return hashlib.blake2b(values.data, digest_size=16).digest()

    def __len__(self) -> int:
        return len(self._packed)

    def __hash__(self) -> int:
        return hash(self._digest)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Series) and self._digest == other._digest)

    def __deepcopy__(self, memo: Any) -> "Series":
        return self

    def __repr__(self) -> str:
        return f"Series({len(self)} values)"
