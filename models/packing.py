"""Long columns held compressed, so that a server can keep decades of weather for each of its visitors."""

import numpy as np
import pyarrow as pa

from .numerics import Array

SHORTEST_PACKED = 500_000
"""A shorter column takes under 4 MB, and is not worth the time that unpacking takes."""


class Packed:
    """An array, bit for bit. Measurements repeat a few values and times a few steps, so either packs about tenfold."""

    def __init__(self, values: Array) -> None:
        self._length, self._dtype = values.size, values.dtype
        self._held: Array | bytes = values
        self._as_steps = False
        if values.ndim == 1 and len(values) >= SHORTEST_PACKED and values.itemsize == 8:
            bits = np.ascontiguousarray(values).view(np.int64)
            self._as_steps = bool((bits[1:] > bits[:-1]).all())
            packed = pa.compress(_steps(bits) if self._as_steps else bits, "zstd", asbytes=True)
            if len(packed) < values.nbytes / 2:
                self._held = packed

    def __len__(self) -> int:
        return self._length

    @property
    def nbytes(self) -> int:
        return len(self._held) if isinstance(self._held, bytes) else self._held.nbytes

    def unpacked(self) -> Array:
        """Not to be written to. A long column is unpacked afresh at each call."""
        if not isinstance(self._held, bytes):
            return self._held
        bits = np.frombuffer(pa.decompress(self._held, 8 * self._length, "zstd", asbytes=True), np.int64)
        values = (bits.cumsum() if self._as_steps else bits).view(self._dtype)
        values.flags.writeable = False
        return values


def _steps(bits: Array) -> Array:
    steps = bits.copy()
    steps[1:] -= bits[:-1]
    return steps
