"""The curves of a subscriber with two base stations."""

import numpy as np

from ...numerics import Array
from ...systems.cells.coverage.diversity import sine_law_exponent
from .result import CoverageResult

FITTED_DEG = np.array([20, 45, 70, 90, 120, 150, 180.0])


class DiversityCurves:
    def __init__(self, result: CoverageResult) -> None:
        self._result = result

    @property
    def kinds(self) -> dict[str, bool]:
        """The kinds of rain that the climate allows, and whether each is stratiform."""
        return {"Convective rain": False, **({"Stratiform rain": True} if self._result.stratiform else {})}

    def exceedance(self) -> tuple[Array, Array, Array]:
        """Fades, and the percent of the year that one path exceeds them, and both, in the gain's kind of rain."""
        result = self._result
        deepest_db = max(float(result.service.fade(result.range_km).level(result.probability / 20)), 1)
        fade_db = np.linspace(0, 1, 41)[1:] ** 1.5 * max(deepest_db, 1.1 * result.diversity_margins_db.max())
        one, both = result.pair(result.gain_is_stratiform).outages(fade_db, fade_db)
        return fade_db, 100 * one, 100 * both

    def gain_against_angle(self) -> tuple[Array, dict[str, Array]]:
        """Over a whole turn: the second half mirrors the first."""
        result, half = self._result, np.array([0, 5, 10, 20, 30, 45, 60, 80, 100, 120, 140, 160, 180.0])
        gains = {
            name: np.pad(result.pair(kind, angle_deg=half).gain_db(result.probability), (0, len(half) - 1), "reflect")
            for name, kind in self.kinds.items()
        }
        return np.concatenate([half, 360 - half[-2::-1]]), gains

    def sine_law(self) -> tuple[float, float] | None:
        """G(180°) and the exponent, in convective rain. None if the first path is the longer: G(0°) is then not 0."""
        result = self._result
        if result.range_km > result.second_km:
            return None
        gain_db = result.pair(False, angle_deg=FITTED_DEG).gain_db(result.probability)
        return float(gain_db[-1]), sine_law_exponent(FITTED_DEG[:-1], gain_db[:-1], gain_db[-1])

    def over_angle_and_ratio(self, improvement: bool) -> tuple[Array, Array, Array]:
        """Angles, the first path's length over the second's, and the gain or the improvement, a row a ratio."""
        result, angle_deg, ratio = self._result, np.array([0, 15, 30, 60, 90, 135, 180.0]), np.linspace(0.5, 1, 6)
        second_km = result.range_km / ratio[:, None]
        if not improvement:
            pair = result.pair(result.gain_is_stratiform, second_km, angle_deg)
            return angle_deg, ratio, pair.gain_db(result.probability)
        first_db = result.diversity_margins_db[0]
        own = result.scenario.diversity and result.scenario.diversity.margin_db is not None
        pair = result.pair(result.is_stratiform(result.diversity_margins_db.mean()), second_km, angle_deg)
        first, both = pair.outages(first_db, first_db if own else result.service.margin_db(second_km))
        return angle_deg, ratio, np.maximum(first, 1e-100) / np.maximum(both, 1e-100)
