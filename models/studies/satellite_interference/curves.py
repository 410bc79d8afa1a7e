"""The curves that a satellite downlink's charts draw."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...geo.geostationary import GeostationaryView
from ...link.cochannel import amplitude
from ...numerics import Array, lazy
from ...wording import with_unit
from .presets import GREEK_SITES
from .result import SatelliteResult


class Curves:
    def __init__(self, result: SatelliteResult) -> None:
        self._result = result

    def variants(self, kind: str) -> dict[str, SatelliteResult]:
        """This link first, then others that differ in the neighbours' "level", the "frequency" or the "site"."""
        scenario, found = self._result.scenario, {"This link": self._result}
        changes: Mapping[str, Mapping[str, object]]
        if kind == "level":
            changes = {f"Neighbours {by:+d} dB": scenario.stronger_neighbours(by) for by in (-6, -3, 3)}
        elif kind == "frequency":
            others = (ghz for ghz in (12, 20, 30, 40) if ghz != scenario.link.frequency_ghz)
            changes = {f"{ghz} GHz": {"link.frequency_ghz": ghz} for ghz in others}
        else:
            changes = {name: GREEK_SITES[name] for name in ("Thessaloniki", "Rhodes", "Corfu")}
        for name, change in changes.items():
            with suppress(InputError):  # a satellite may be below another site's horizon
                variant = self._result.with_changes({**change, **scenario.consequences(change)})
                variant.get("elevation_deg")
                found[name] = variant
        return found

    @lazy
    def required_over_both_spacings(self) -> tuple[Array, Array]:
        """A row for each spacing of the second neighbour."""
        spacing = np.array([1, 1.25, 1.5, 2, 2.5, 3, 4, 5])
        return spacing, np.array([[self._result.required_at_db(np.array([x, y])) for x in spacing] for y in spacing])

    def allowed_fade_db(self, *neighbour_fades_db: float | Array) -> Array:
        """The fade that the wanted carrier can take before an outage, when each neighbour has faded so much."""
        link = self._result.downlink
        faded = (amplitude(level - fade) for level, fade in zip(link.neighbours_db, neighbour_fades_db, strict=False))
        threshold = link.demodulator.threshold_db(self._result.scenario.target.threshold_bep, *faded)
        return np.asarray(self._result.ebn0_db - threshold)

    def limiting_margins(self) -> dict[str, str]:
        states: dict[str, tuple[float, ...]] = {"With no neighbour faded": (0, 0)}
        if len(self._result.off_axis_deg) == 2:
            states |= {"With the first faded out": (np.inf, 0), "With the second faded out": (0, np.inf)}
        states["With no neighbour left"] = (np.inf, np.inf)
        return {name: with_unit(float(self.allowed_fade_db(*fades)), "dB") for name, fades in states.items()}

    def clear_sky_errors(self) -> tuple[Array, dict[str, Array]]:
        result = self._result
        link, neighbours = result.downlink, amplitude(np.array(result.downlink.neighbours_db))
        as_noise, exact = (replace(link.demodulator, as_noise=flag) for flag in (True, False))
        top = max(float(as_noise.threshold_db(1e-14, *neighbours)), result.ebn0_db + 1)
        ebn0_db = np.linspace(min(0, result.ebn0_db - 1), top, 90)
        wanted = amplitude(ebn0_db)
        curves = {"No neighbours": as_noise.error_probability(wanted)}
        if len(neighbours):
            curves["Neighbours as carriers"] = exact.error_probability(wanted, *neighbours)
            curves["Neighbours as noise"] = as_noise.error_probability(wanted, *neighbours)
        return ebn0_db, curves

    def fade_exceedance(self) -> tuple[Array, list[Array]] | None:
        """Percent of the year by decibels: the wanted fade, then its excess over each neighbour's. None if dry."""
        fades = self._result.downlink.fades
        if (deepest := float(fades.wanted.level(1e-6))) < 1e-3:
            return None
        level_db = np.geomspace(deepest * 1e-4, deepest, 40)
        excess = (differential.exceedance(level_db) for differential in fades.differentials)
        return level_db, [100 * share for share in (fades.wanted.exceedance(level_db), *excess)]

    def arc(self) -> GeostationaryView:
        """The orbit near the satellites."""
        reach = 1.6 * max(map(abs, self._result.scenario.offsets_deg), default=5)
        return self._result.view_at(np.linspace(-reach, reach, 61))
