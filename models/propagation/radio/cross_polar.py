"""How often one polarisation leaks into the other enough to stop a radio that sends on both (ITU-R P.530).

`needed_db` is the carrier-to-interference ratio that the modem needs, less what its canceller (XPIC) gains.
"""

import numpy as np

from ...numerics import Array, Values

RAIN_VALID_GHZ = (8.0, 35.0)


def multipath_outage_pct(occurrence_pct: Values, needed_db: Values, antenna_xpd_db: Values) -> Array:
    """In the worst month, from the multipath occurrence factor, for one transmitting antenna."""
    activity = -np.expm1(-0.2 * (occurrence_pct / 100) ** 0.75)
    return np.asarray(np.minimum(70 * activity * 10 ** ((needed_db - np.minimum(antenna_xpd_db + 5, 40)) / 10), 100))


def rain_outage_pct(frequency_ghz: Values, fade_001_db: Values, needed_db: Values) -> Array:
    """In the year, from the rain fade exceeded for 0.01 % of it. Valid from 8 to 35 GHz."""
    slope = np.where(np.less_equal(frequency_ghz, 20), 12.8 * frequency_ghz**0.19, 22.6)
    log_fade = (15 + 30 * np.log10(frequency_ghz) - needed_db) / slope
    m = np.minimum(23.26 * (log_fade - np.log10(0.12 * np.maximum(fade_001_db, 1e-100))), 40)
    return np.where(np.greater(fade_001_db, 0), 10 ** np.minimum((np.sqrt(161.23 - 4 * m) - 12.7) / 2, 2), 0.0)
