"""A power control loop that follows a fade, within the limits of IEEE 802.16 or ETSI HIPERACCESS."""

from dataclasses import dataclass

import numpy as np

from ..numerics import Array

DEAD_BAND_DB = 0.5


@dataclass(frozen=True)
class Loop:
    name: str
    step_db: float = 0.0
    """Of the power; 0 is continuous."""
    most_db_s: float = np.inf
    most_db: float = np.inf
    report_db: float = 0.0
    """The resolution of the measured signal-to-noise ratio."""
    averaging: float = 1.0
    """The weight of the newest measurement."""
    last_resort: bool = False
    """It acts only once the modes are used up."""

    def boost_db(self, fade_db: Array, step_s: float, reserve_db: float, clear_margin_db: float) -> Array:
        """The power added at each sample; `clear_margin_db` is that of the most robust mode, without any."""
        boosts, boost, mean_gain = np.empty(len(fade_db)), 0.0, 10 ** (-fade_db[0] / 10)
        for index, gain in enumerate((10 ** (-fade_db / 10)).tolist()):
            mean_gain += self.averaging * (gain - mean_gain)
            seen_db = _rounded(-10 * np.log10(max(mean_gain, 1e-30)), self.report_db)
            if self.last_resort:
                wanted = max(seen_db - clear_margin_db + self.step_db, 0)
            else:
                wanted = seen_db if seen_db >= DEAD_BAND_DB else 0
            change = min(_rounded(wanted, self.step_db), reserve_db, self.most_db) - boost
            boosts[index] = boost = boost + max(-self.most_db_s * step_s, min(change, self.most_db_s * step_s))
        return boosts


def _rounded(value: float, step: float) -> float:
    return round(value / step) * step if step else value


LOOPS = {
    "ideal": Loop("Ideal"),
    "802.16": Loop("802.16 upstream", most_db_s=30, report_db=1, averaging=0.5),
    "hiperaccess_up": Loop("HIPERACCESS upstream", step_db=0.5, most_db_s=40, most_db=40, report_db=0.25),
    "hiperaccess_down": Loop("HIPERACCESS downstream", 1, 20, most_db=10, report_db=0.25, last_resort=True),
}
