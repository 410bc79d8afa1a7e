"""The outage of two diversity branches with equal noise, by how they are combined (Brennan 1959).

A branch alone is down while its fade exceeds its margin. Any joint law of the two fades will do.
"""

from collections.abc import Callable

import numpy as np

from ..numerics import Array, Values

COMBINERS = {
    "selection": "Selection", "switched": "Switched", "equal_gain": "Equal gain", "maximal_ratio": "Maximal ratio",
}  # fmt: skip

JointTail = Callable[[Array, Array], Array]
"""The probability that both fades exceed these levels in dB, which broadcast and may be negative."""

_STRIPS = 20
_WEAKER = (1 - np.linspace(0, 1 - 1e-4, 2 * _STRIPS + 1) ** 1.5) / np.sqrt(2)
"""The weaker branch's amplitude over the one that works alone, at the edges and the middles of the strips."""


def combined_outage(
    joint: JointTail, combiner: str, first_margin_db: Values, second_margin_db: Values, switch_db: float = 0.0
) -> Array:
    """The probability that the combined signal is below the threshold. The margins broadcast.

    The switched combiner is switch-and-stay (Abu-Dayya and Beaulieu 1994): it leaves a branch that has less than
    `switch_db` to spare, so while both have less it spends half of the time on each.
    """
    first, second = np.broadcast_arrays(np.asarray(first_margin_db, float), np.asarray(second_margin_db, float))
    if combiner == "selection":
        return joint(first, second)
    if combiner == "switched":
        return np.asarray((joint(first - switch_db, second) + joint(first, second - switch_db)) / 2)
    return _summed_outage(joint, combiner, first, second)


def _summed_outage(joint: JointTail, combiner: str, first: Array, second: Array) -> Array:
    """In an outage one branch or both has under half of the power needed. Its fade is cut into strips.

    Both combiners take the same strips, so that equal gain never comes out ahead by rounding.
    """
    weaker = _WEAKER[1::2]
    stronger = np.sqrt(1 - weaker**2) if combiner == "maximal_ratio" else np.sqrt(2) - weaker
    edges_db, stronger_db = -20 * np.log10([_WEAKER[:-1:2], _WEAKER[2::2]]), -20 * np.log10(stronger)
    one, other = first[..., None, None], second[..., None, None]
    tails = joint(one + edges_db, other + stronger_db) + joint(one + stronger_db, other + edges_db)
    either = (tails[..., 0, :] - tails[..., 1, :]).sum(axis=-1) + tails[..., 1, -1]
    return np.asarray(np.clip(either - joint(first + edges_db[0, 0], second + edges_db[0, 0]), 0, 1))
