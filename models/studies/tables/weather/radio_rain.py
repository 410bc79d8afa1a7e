"""The rain of a radio study: the method that judges it, its wet antennas, and the ITU-R figure beside the model's."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ....climate.radio_fade import RadioFade
from ....climate.rain import RainClimate
from ....geo.path import Path
from ....numerics import Values, lazy
from ....schema import choice, quantity
from ....wording import needed_db
from .rain import Rain


def rain_method() -> Any:
    """The `method` input of a [rain] table."""
    return choice(
        "model", "Rain fade method", {"model": "Physical model", "itu": "ITU-R P.530 or P.618"},
        help="Which one gives the availability. Regulators and customers expect the ITU-R's; both margins are shown.",
    )  # fmt: skip


class RadioRain(Rain):
    """A study with a slant path names `rain.wet_antenna_db` in its `Scenario.unused`."""

    method: str = rain_method()
    wet_antenna_db: float = quantity(
        0, "Wet antennas", span=(0, 6), limits=(0, 30),
        help="Water on both antennas or radomes together, while it rains. Measured links lose about 2.5 dB.",
    )  # fmt: skip

    def fade(self, climate: RainClimate, path: Path, frequency_ghz: Values, tilt_deg: float) -> RadioFade:
        k, alpha = self.coefficients(frequency_ghz, tilt_deg, path.elevation_deg)
        return RadioFade(climate, path, frequency_ghz, k, alpha, self.method, self.wet_antenna_db)


@dataclass(frozen=True, eq=False)
class RainMargins:
    """One path's margin for rain, beside what each method needs for the outage allowed."""

    fade: RadioFade
    margin_db: float
    allowed_pct: float

    @lazy
    def model_db(self) -> float:
        return float(self.fade.model_db(self.allowed_pct))

    @lazy
    def itu_db(self) -> float | None:
        """None outside the percentages that the recommendation covers."""
        return float(self.fade.itu_db(self.allowed_pct)) if self.fade.covers(self.allowed_pct) else None

    @lazy
    def chosen_db(self) -> float:
        return float(self.fade.chosen.level(self.allowed_pct / 100))

    @property
    def strictest_db(self) -> float:
        """What satisfies both the chosen method and the ITU-R's: the margin to advise."""
        return max(self.chosen_db, self.itu_db or 0.0)

    def dissent(self, goal: str) -> str:
        """The finding for a link that meets its target by the model only."""
        needed = needed_db(self.itu_db or 0)
        return f"Reaches {goal} by the physical model, but not by {self.fade.standard}, which needs {needed} for rain."

    def caveats(self) -> Iterator[str]:
        """Where the recommendation is used outside its stated range."""
        fade, highest_ghz = self.fade, 55 if self.fade.path.slant else 100
        if fade.frequency_ghz > highest_ghz:
            yield f"{fade.standard} holds up to {highest_ghz} GHz; at {fade.frequency_ghz:g} GHz it is a guess."
        if not fade.path.slant and fade.path.length_km > 60:
            yield f"{fade.standard} holds for paths of up to 60 km."
        if fade.climate.rate_001_mm_h == 0:
            yield f"It rains for less than 0.01 % of the year here, so {fade.standard} gives no fade at all."
        elif fade.method == "itu":
            outage_pct = 100 * float(fade.itu.exceedance(self.margin_db))
            if not (fade.covers(outage_pct) and fade.covers(self.allowed_pct)):
                low, high = fade.itu_curve.valid_pct
                yield f"{fade.standard} covers {low:g} to {high:g} % of the year. Beyond that it is extrapolated."
