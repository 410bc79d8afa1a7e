"""The modes of an adaptive modem: Gray-coded square QAM, bare or with a Reed-Solomon code, and their thresholds."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import bdtrc, ndtr

from ..numerics import Array, Values, bracket_onset

QAM_NAMES = {4: "QPSK", 16: "16-QAM", 64: "64-QAM"}
MESSAGE_BYTES = (54, 108, 162, 216)
"""One to four packets in a code word."""
PARITY_BYTES = 16


@dataclass(frozen=True)
class Mode:
    name: str
    threshold_db: float
    """The least Es/N0 at which it works."""
    bits_per_symbol: float


def qam_symbol_error(snr_db: Values, order: int) -> Array:
    """The symbol error rate of square QAM in Gaussian noise, given Es/N0."""
    per_axis = 2 * (1 - order**-0.5) * ndtr(-np.sqrt(3 * 10 ** (np.asarray(snr_db) / 10) / (order - 1)))
    return np.asarray(per_axis * (2 - per_axis))


def word_symbols(order: int, message_bytes: int) -> int:
    return math.ceil(8 * (message_bytes + PARITY_BYTES) / math.log2(order))


def bit_error_rate(snr_db: Values, order: int, scheme: str = "uncoded", message_bytes: int = 216) -> Array:
    """After decoding. The code corrects eight bytes a word.

    "reed_solomon_symbols" credits it with correcting as many QAM symbols as would fill eight bytes, wherever they
    fall. That was published, and is up to 3 dB too hopeful.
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


def useful_modes(modes: Iterable[Mode]) -> tuple[Mode, ...]:
    """The most robust first, without any that needs more signal than another and carries no more."""
    kept: list[Mode] = []
    for mode in sorted(modes, key=lambda mode: (mode.threshold_db, -mode.bits_per_symbol)):
        if not kept or mode.bits_per_symbol > kept[-1].bits_per_symbol:
            kept.append(mode)
    return tuple(kept)


@lru_cache(maxsize=64)
def qam_modes(scheme: str, ber: float) -> tuple[Mode, ...]:
    """The useful modes of "uncoded", "reed_solomon" or "reed_solomon_symbols"."""
    if scheme == "uncoded":
        return useful_modes(Mode(name, threshold_db(ber, order), math.log2(order)) for order, name in QAM_NAMES.items())
    return useful_modes(
        Mode(
            f"{name} {size}/{size + PARITY_BYTES}",
            threshold_db(ber, order, scheme, size),
            8 * size / word_symbols(order, size),
        )
        for order, name in QAM_NAMES.items()
        for size in MESSAGE_BYTES
    )


def best_mode(modes: tuple[Mode, ...], snr_db: Values) -> Array:
    """The number of the best usable mode, counted from 1; 0 where none is."""
    return np.asarray(np.searchsorted([mode.threshold_db for mode in modes], snr_db, side="right"))


def bits_per_symbol(modes: tuple[Mode, ...], snr_db: Values) -> Array:
    """What the best usable mode carries; 0 where none is."""
    return np.asarray(np.array([0, *(mode.bits_per_symbol for mode in modes)])[best_mode(modes, snr_db)])
