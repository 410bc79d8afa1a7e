"""The figures of a satellite downlink beside its neighbours."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Self

import numpy as np

from ... import wording
from ...climate.radio_fade import RadioFade
from ...climate.rain import RainClimate
from ...errors import InputError
from ...geo.geostationary import GeostationaryView, visible_arc_deg
from ...geo.path import Path
from ...link import antennas
from ...link.budget import Budget
from ...link.cochannel import Demodulator, amplitude
from ...link.radio import free_space_loss_db, noise_power_dbm
from ...numerics import HOURS_PER_YEAR, Array, Values, lazy
from ...schema import Result, figure
from ...stats.roots import root
from ...systems.space import adjacent_satellites as adjacent
from ..tables.polarisation import tilt_deg
from .scenario import CLOSEST_DEG, SatelliteScenario

SEPARATIONS_DEG = (0.5, 0.7, 1.0, 1.4, 2.0, 2.8, 4.0, 6.0, 10.0)


def _separation(degrees: float) -> str:
    if math.isinf(degrees):
        return "over 10°"
    return "0.5° or less" if degrees == SEPARATIONS_DEG[0] else f"{math.ceil(degrees * 100) / 100:g}°"


class SatelliteResult(Result[SatelliteScenario]):
    @lazy
    def view(self) -> GeostationaryView:
        """The wanted satellite, then its neighbours. All must be above the horizon."""
        scenario, place = self.scenario, self.scenario.site.place
        longitudes = np.array([scenario.link.satellite_longitude_deg, *(n.longitude_deg for n in scenario.interferers)])
        view = GeostationaryView(place, longitudes)
        for number in np.flatnonzero(view.elevation_deg <= 0):
            which = f"Neighbour {number}" if number else "The wanted satellite"
            # The wanted satellite takes its neighbours with it, and they must rise too.
            arc = visible_arc_deg(place) - 0.5 - (0 if number else max(map(abs, scenario.offsets_deg), default=0))
            ends = " and ".join(f"{antennas.wrapped_deg(place.longitude_deg + side * arc):.0f}°" for side in (-1, 1))
            cure = f"Put it between {ends} east." if arc > 0 else "Too little of the orbit rises at this latitude."
            raise InputError(f"{which}, at longitude {longitudes[number]:g}°, is below this site's horizon. {cure}")
        return view

    @lazy
    def path(self) -> Path:
        return self.view_at(0).path

    def view_at(self, offsets_deg: Values) -> GeostationaryView:
        """Points of the orbit this far east of the wanted satellite."""
        return GeostationaryView(self.view.place, self.scenario.link.satellite_longitude_deg + offsets_deg)

    @lazy
    def climate(self) -> RainClimate:
        return self.scenario.rain.climate(self.scenario.site)

    @lazy
    def mask_levels(self) -> tuple[float, ...]:
        target = self.scenario.target
        return tuple(level * target.errors_per_burst for level in adjacent.ERROR_MASKS[target.mask_mbps])

    @lazy
    def fade(self) -> RadioFade:
        """Of the wanted path."""
        link, rain = self.scenario.link, self.scenario.rain
        k, alpha = rain.coefficients(link.frequency_ghz, tilt_deg(link), self.elevation_deg)
        return RadioFade(self.climate, self.path, link.frequency_ghz, k, alpha, rain.method)

    @lazy
    def other(self) -> Self:
        """The same link by the other rain method."""
        return self.with_changes({"rain.method": "model" if self.scenario.rain.method == "itu" else "itu"})

    def by(self, method: str) -> Self:
        return self if self.scenario.rain.method == method else self.other

    @lazy
    def meets_mask(self) -> bool:
        """By the chosen method, in clear sky too."""
        clear = self.clear_sky_bep <= min(self.scenario.target.threshold_bep, *self.mask_levels)
        return clear and self.downlink.meets(self.mask_levels, self.ebn0_db)

    @property
    def meets_target(self) -> bool:
        return self.meets_mask and self.by("itu").meets_mask

    def budget_at(self, off_axis_deg: float) -> Budget:
        """Of a carrier like the wanted one, this far off axis. It ends at the noise kTR, so its margin is Eb/N0."""
        terms, frequency_ghz = self.scenario.budget, self.scenario.link.frequency_ghz
        assert terms
        dish = (terms.dish_m, frequency_ghz, terms.efficiency_pct / 100, terms.sidelobes)
        gains_db = {
            "free space": -float(free_space_loss_db(frequency_ghz, self.path.length_km)),
            "other losses": -terms.loss_db,
            "dish gain": float(antennas.earth_station_gain_dbi(off_axis_deg, *dish)),
        }
        noise_dbm = noise_power_dbm(self.scenario.receiver.noise_temperature_k, terms.bit_rate_mbps * 1e6)
        return Budget(terms.eirp_dbw + 30, gains_db, noise_dbm)

    def _neighbour_levels_db(self, off_axis_deg: Array) -> Iterable[float]:
        budget = self.scenario.budget
        for row, angle in zip(self.scenario.interferers, off_axis_deg, strict=False):
            if budget:
                yield self.budget_at(max(angle - budget.pointing_error_deg, 0)).margin_db + row.relative_eirp_db
            elif row.ebn0_db is None:
                yield float(adjacent.sidelobe_level_db(row.ebn0_at_1deg_db or 0, angle))
            else:
                yield row.ebn0_db

    def downlink_with(self, offsets_deg: Sequence[float]) -> adjacent.Downlink:
        """The link with its neighbours this far east of it; with no offsets, alone."""
        link, receiver = self.scenario.link, self.scenario.receiver
        view = self.view_at(np.array([0, *offsets_deg]))
        fades = adjacent.SlantFades.towards(view, self.climate, float(self.fade.k), float(self.fade.alpha))
        return adjacent.Downlink(
            replace(fades, depth=self.fade.itu) if self.fade.method == "itu" else fades,
            tuple(self._neighbour_levels_db(view.off_axis_deg)),
            Demodulator(link.modulation, as_noise=link.interference == "noise"),
            link.power_control_db,
            receiver.noise_temperature_k if receiver.sky_noise else math.inf,
        )

    @lazy
    def downlink(self) -> adjacent.Downlink:
        return self.downlink_with(self.scenario.offsets_deg)

    @property
    def can_move_neighbours(self) -> bool:
        """Whether there are neighbours whose levels all depend on where they are."""
        rows = self.scenario.interferers
        return bool(rows) and (self.scenario.budget is not None or all(row.ebn0_db is None for row in rows))

    def required_at_db(self, spacings_deg: Values) -> float:
        """The Eb/N0 that the mask needs with each neighbour this far away, on its present side."""
        offsets = np.sign(self.scenario.offsets_deg) * spacings_deg
        return self.downlink_with(offsets.tolist()).required_db(self.mask_levels)

    @lazy
    def required_evenly_db(self) -> Callable[[float], float]:
        """With all equally far away. That depends on neither the link's own Eb/N0 nor the present spacing."""
        scenario = self.scenario
        closest = scenario.placing(scenario.link.satellite_longitude_deg, [2 * CLOSEST_DEG] * len(scenario.interferers))
        return _required_evenly_db(scenario.with_changes({**closest, "link.ebn0_db": 0}))

    def required_against_spacing(self) -> tuple[Array, Array]:
        return np.array(SEPARATIONS_DEG), np.array([self.required_evenly_db(spacing) for spacing in SEPARATIONS_DEG])

    @lazy
    def needed_by_point_db(self) -> list[float]:
        return self.downlink.needed_for_mask_db(self.mask_levels)

    @lazy
    def required_alone_db(self) -> float:
        return self.downlink_with(()).required_db(self.mask_levels)

    @figure("Margin to the mask")
    def mask_margin_db(self) -> float:
        """The clear-sky Eb/N0 less what the error mask needs."""
        return self.ebn0_db - self.required_ebn0_db

    @figure("Eb/N0 needed", show=wording.needed_db)
    def required_ebn0_db(self) -> float:
        """The least clear-sky Eb/N0 that meets all three points of the mask beside the neighbours; shown rounded up."""
        return max(self.needed_by_point_db)

    @figure("Needed by ITU-R", show=wording.needed_db)
    def itu_required_ebn0_db(self) -> float:
        """The same with the wanted path's rain fade by ITU-R P.618, whichever method is chosen."""
        return self.by("itu").required_ebn0_db

    @figure("Needed by the model", show=wording.needed_db)
    def model_required_ebn0_db(self) -> float:
        """The same with the rain fade of the physical model, whichever method is chosen."""
        return self.by("model").required_ebn0_db

    @figure("Interference penalty")
    def interference_penalty_db(self) -> float | None:
        """How much less Eb/N0 the mask would need without them."""
        return self.required_ebn0_db - self.required_alone_db if self.scenario.interferers else None

    @figure("Minimum spacing", show=_separation)
    def minimum_separation_deg(self) -> float | None:
        """The closest spacing in longitude, 0.5° to 10°, that meets the mask by the chosen method; absent if none."""
        if not self.can_move_neighbours:
            return None
        met = bisect_left(SEPARATIONS_DEG, True, key=lambda spacing: self.required_evenly_db(spacing) <= self.ebn0_db)
        if met in (0, len(SEPARATIONS_DEG)):
            return math.inf if met else SEPARATIONS_DEG[0]
        low, high = SEPARATIONS_DEG[met - 1 : met + 1]
        return root(lambda spacing: self.required_evenly_db(spacing) - self.ebn0_db, low, high, 2e-12, relative=2e-4)

    @figure("Spacing needed", show=_separation)
    def required_separation_deg(self) -> float | None:
        """The minimum spacing by the chosen rain method or by ITU-R P.618, whichever is wider: the verdict's own."""
        own_deg, itu_deg = self.minimum_separation_deg, self.by("itu").minimum_separation_deg
        return None if own_deg is None or itu_deg is None else max(own_deg, itu_deg)

    @figure("Outage probability", log=True, show=wording.probability)
    def outage_probability(self) -> float:
        """The share of the year with a bit error probability above the outage threshold."""
        return float(self.downlink.demand(self.scenario.target.threshold_bep).exceedance(self.ebn0_db))

    @figure("Down a year", log=True, show=lambda hours: wording.duration(hours) if hours > 1e-5 else "under 0.1 s")
    def downtime_h(self) -> float:
        """The time with a bit error probability above the outage threshold."""
        return self.outage_probability * HOURS_PER_YEAR

    @figure("Time above the mask's levels", log=True)
    def mask_exceedance_pct(self) -> list[float]:
        """For points A, B and C, which allow 0.04, 0.6 and 4 % of the year."""
        return [100 * float(self.downlink.demand(level).exceedance(self.ebn0_db)) for level in self.mask_levels]

    @figure("Clear-sky Eb/N0")
    def ebn0_db(self) -> float:
        """As given, or from the link budget."""
        budget = self.scenario.budget
        return self.budget_at(budget.pointing_error_deg).margin_db if budget else self.scenario.link.ebn0_db

    @figure("Clear-sky C/I")
    def carrier_to_interference_db(self) -> float | None:
        """The wanted carrier over the neighbours together."""
        power = (amplitude(np.array(self.downlink.neighbours_db)) ** 2).sum()
        return self.ebn0_db - 10 * math.log10(power) if self.scenario.interferers else None

    @figure("Clear-sky BEP", log=True, show=wording.probability)
    def clear_sky_bep(self) -> float:
        """The bit error probability with no rain."""
        levels = amplitude(np.array([self.ebn0_db, *self.downlink.neighbours_db]))
        return float(self.downlink.demodulator.error_probability(*levels))

    @figure("Elevation")
    def elevation_deg(self) -> float:
        """Of the wanted satellite."""
        return float(self.path.elevation_deg)

    @figure("Off-axis angle")
    def off_axis_deg(self) -> list[float]:
        """The angle to each neighbour at the dish: up to 18 % more than their spacing in longitude."""
        return list(self.view.off_axis_deg.tolist())

    @figure("Differential attenuation", show=lambda db: f"{db:.2f} dB")
    def differential_attenuation_db(self) -> list[float]:
        """How much more the wanted path fades than each neighbour's, for the target's share of the year."""
        probability = self.scenario.target.exceedance_pct / 100
        return [float(differential.level(probability)) for differential in self.downlink.fades.differentials]

    def headline(self) -> Sequence[str]:
        last = "required_separation_deg" if self.can_move_neighbours else "clear_sky_bep"
        other = f"{self.other.scenario.rain.method}_required_ebn0_db"
        return ("mask_margin_db", "required_ebn0_db", other, "downtime_h", last)


@lru_cache(maxsize=16)
def _required_evenly_db(scenario: SatelliteScenario) -> Callable[[float], float]:
    return lru_cache(maxsize=256)(SatelliteResult(scenario).required_at_db)
