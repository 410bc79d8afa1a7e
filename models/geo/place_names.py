"""Finding a name among many, whatever its case, accents and punctuation, and despite a slip of the hand."""

import re
import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from ..numerics import Array, lazy

KEY_BYTES = 30
_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i", "ħ": "h", "ə": "e", "ʻ": ""}
)
_SHORT = {"saint": "st", "sankt": "st", "sainte": "ste", "mount": "mt", "fort": "ft"}
_LETTERS = "abcdefghijklmnopqrstuvwxyz"


def fold(name: str) -> str:
    """A name as it is compared: "Saint-Étienne" and "st etienne" are both "stetienne"."""
    letters = unicodedata.normalize("NFKD", name).casefold().translate(_PLAIN)
    words = re.findall(r"[^\W_]+", "".join(letter for letter in letters if not unicodedata.combining(letter)))
    return "".join([_SHORT.get(word, word) for word in words[:-1]] + words[-1:])


def key_of(name: str) -> bytes:
    return fold(name).encode()[:KEY_BYTES]


@dataclass(frozen=True, eq=False)
class NameIndex:
    """Each look-up gives positions in `keys`."""

    keys: Array
    """Sorted, from `key_of`."""
    common: Array
    """The positions that are worth trying for two slips or more."""

    def exact(self, name: str) -> Array:
        return self._among([key_of(name)])

    def starting(self, name: str) -> Array:
        start = key_of(name)[: KEY_BYTES - 1]
        return np.arange(*np.searchsorted(self.keys, np.array([start, start + b"\xff"], self.keys.dtype)))

    def one_slip(self, name: str) -> Array:
        """A letter missing, extra, wrong, or swapped with the next."""
        word = fold(name)[:KEY_BYTES]
        cuts = [(word[:at], word[at:]) for at in range(len(word) + 1)]
        slips = {head + tail[1:2] + tail[:1] + tail[2:] for head, tail in cuts}
        letters = {"", *_LETTERS, *word}
        slips |= {head + letter + tail[skip:] for head, tail in cuts for letter in letters for skip in (0, 1)}
        return self._among([slip.encode() for slip in slips])

    def similar(self, name: str) -> Array:
        key = key_of(name)
        wanted = _letter_sets(np.array([key], self.keys.dtype))
        candidates = self.keys[self.common[np.bitwise_count(self._common_letters ^ wanted) <= 3]]
        candidates = candidates[np.abs(np.strings.str_len(candidates) - len(key)) <= 2]
        return self._among(get_close_matches(key, candidates.tolist(), n=3, cutoff=0.8))

    @lazy
    def _common_letters(self) -> Array:
        return _letter_sets(self.keys[self.common])

    def _among(self, keys: list[bytes]) -> Array:
        wanted = np.array(keys, self.keys.dtype)
        first, beyond = np.searchsorted(self.keys, wanted), np.searchsorted(self.keys, wanted, "right")
        return np.array(
            [at for found in np.flatnonzero(beyond > first) for at in range(first[found], beyond[found])], int
        )


def _letter_sets(keys: Array) -> Array:
    """A bit for each letter that a key holds."""
    bits = np.zeros(len(keys), np.uint32)
    for column in keys.view(np.uint8).reshape(len(keys), -1).T:
        bits |= np.uint32(1) << (column % 32)
    return bits
