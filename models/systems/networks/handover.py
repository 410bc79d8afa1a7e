"""Moving one link between ground stations as cloud comes and goes.

The serving site is kept while it is clear, and through spells when every site is cloudy.
"""

import numpy as np

from ...numerics import Array

NO_SITE = -1


def serving_sites(cloudy: Array, *, foresight: bool = False) -> Array:
    """The row of the site that carries each sample, or `NO_SITE`.

    Traffic moves to the clear site that is least often cloudy. With `foresight` it moves to the one that can be
    kept longest, which gives the fewest handovers possible.
    """
    usable = np.flatnonzero(~cloudy.all(axis=0))
    blocked, count = cloudy[:, usable], len(usable)
    own_index = np.where(blocked, np.arange(count, dtype=np.int32), count)
    next_cloud = np.minimum.accumulate(own_index[:, ::-1], axis=1)[:, ::-1]
    preferred = np.argsort(cloudy.sum(axis=1), kind="stable")
    choice = next_cloud.argmax(axis=0) if foresight else preferred[blocked[preferred].argmin(axis=0)]
    kept_until = next_cloud[choice, np.arange(count)].tolist()
    moves = [0]
    while moves[-1] < count:
        moves.append(kept_until[moves[-1]])
    serving = np.full(cloudy.shape[1], NO_SITE)
    serving[usable] = np.repeat(choice[moves[:-1]], np.diff(moves))
    return serving


def count_handovers(serving: Array) -> int:
    """The first acquisition is not one."""
    return int(np.count_nonzero(np.diff(serving[serving != NO_SITE])))
