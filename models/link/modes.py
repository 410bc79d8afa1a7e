"""The modes of an adaptive modem: Gray-coded square QAM, bare or with a Reed-Solomon code, and their thresholds."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
from scipy.special import bdtrc, ndtr

from ..numerics import Array, Values, lazy
from ..stats.roots import bracket_onset

QAM_NAMES = {4: "QPSK", 16: "16-QAM", 64: "64-QAM"}
MESSAGE_BYTES = (54, 108, 162, 216)
"""One to four packets in a code word."""
PARITY_BYTES = 16


@dataclass(frozen=True)
class Mode:
    name: str
    threshold_db: float
    """The least signal at which it works: an Es/N0, or a level above the receiver's sensitivity."""
    rate: float
    """In its table's unit: bits a symbol, or Gbit/s."""


class Modes(tuple[Mode, ...]):
    """A modem's table of modes, the most robust first."""

    @classmethod
    def useful(cls, modes: Iterable[Mode]) -> Self:
        """In order, without any that needs more signal than another and carries no more."""
        kept: list[Mode] = []
        for mode in sorted(modes, key=lambda mode: (mode.threshold_db, -mode.rate)):
            if not kept or mode.rate > kept[-1].rate:
                kept.append(mode)
        return cls(kept)

    @lazy
    def thresholds_db(self) -> Array:
        return np.array([mode.threshold_db for mode in self])

    @lazy
    def rates(self) -> Array:
        return np.array([mode.rate for mode in self])

    def best(self, signal_db: Values) -> Array:
        """The number of the fastest usable mode, counted from 1; 0 where none is."""
        return np.asarray(np.searchsorted(self.thresholds_db, signal_db, side="right"))

    def rate(self, signal_db: Values) -> Array:
        """What that mode carries; 0 where none is usable."""
        return np.asarray(np.append(0, self.rates)[self.best(signal_db)])

    def carrying(self, rate: float | None) -> int | None:
        """The index of the most robust mode that carries a rate, or any rate if none is given; None if none does."""
        carries = self.rates >= (rate or 0) * (1 - 1e-9)
        return int(carries.argmax()) if carries.any() else None

    @staticmethod
    def shares(outages: Array, total: float = 1.0) -> Array:
        """The share of the time with no mode usable, then in each mode, when the fastest usable one is always taken.

        `outages` has each mode's on its last axis. They may be for a part of the time only, whose share is `total`.
        """
        return np.diff(outages, prepend=0, append=total)

    def mean_rate(self, outages: Array) -> Array:
        return np.asarray(self.shares(outages)[..., 1:] @ self.rates)


def qam_symbol_error(snr_db: Values, order: int) -> Array:
    """The symbol error rate of square QAM in Gaussian noise, given Es/N0 (Proakis, Digital Communications)."""
    per_axis = 2 * (1 - order**-0.5) * ndtr(-np.sqrt(3 * 10 ** (np.asarray(snr_db) / 10) / (order - 1)))
    return np.asarray(per_axis * (2 - per_axis))


def word_symbols(order: int, message_bytes: int) -> int:
    return math.ceil(8 * (message_bytes + PARITY_BYTES) / math.log2(order))


def bit_error_rate(snr_db: Values, order: int, scheme: str = "uncoded", message_bytes: int = 216) -> Array:
    """After decoding. The code corrects eight bytes a word.

    "reed_solomon_symbols" credits it with correcting as many QAM symbols as would fill eight bytes, wherever they
    fall. That is the model of Arapoglou (2007), and is optimistic by up to 3 dB.
    """
    bits, symbol_error = math.log2(order), qam_symbol_error(snr_db, order)
    bit_error = symbol_error / bits
    if scheme == "uncoded":
        return bit_error
    if scheme == "reed_solomon":
        byte_error = -np.expm1(8 * np.log1p(-bit_error))
        return np.asarray(bit_error * bdtrc(PARITY_BYTES // 2 - 1, message_bytes + PARITY_BYTES - 1, byte_error))
    symbols = word_symbols(order, message_bytes)
    corrected = math.floor((symbols - 8 * message_bytes / bits) / 2)
    return np.asarray(order / (2 * (order - 1)) * symbol_error * bdtrc(corrected - 1, symbols - 1, symbol_error))


def threshold_db(ber: float, order: int, scheme: str = "uncoded", message_bytes: int = 216) -> float:
    """The Es/N0 that gives a bit error rate, searched from −5 to 40 dB."""
    _, snr = bracket_onset(
        lambda x: bit_error_rate(10 * np.log10(x), order, scheme, message_bytes) <= ber, 10**-0.5, 1e4
    )
    return 10 * math.log10(snr)


@lru_cache(maxsize=64)
def qam_modes(scheme: str, ber: float) -> Modes:
    """The useful modes of "uncoded", "reed_solomon" or "reed_solomon_symbols"."""
    if scheme == "uncoded":
        return Modes.useful(Mode(name, threshold_db(ber, order), math.log2(order)) for order, name in QAM_NAMES.items())
    return Modes.useful(
        Mode(
            f"{name} {size}/{size + PARITY_BYTES}",
            threshold_db(ber, order, scheme, size),
            8 * size / word_symbols(order, size),
        )
        for order, name in QAM_NAMES.items()
        for size in MESSAGE_BYTES
    )
