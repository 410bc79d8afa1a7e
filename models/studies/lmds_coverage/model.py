"""A scenario's base station, subscribers and pair of paths, from which its figures are taken."""

from dataclasses import replace

import numpy as np

from ...geo.place import Place
from ...geo.plane import square_mesh
from ...numerics import Array, Values, lazy
from ...schema import Result
from ...stats.parametric import Lognormal
from ...systems.cells.coverage.diversity import PathPair, Stratiform
from ...systems.cells.coverage.line_of_sight import Town
from ...systems.cells.coverage.service import Service
from ...systems.cells.hills import Hills
from ..tables.polarisation import tilt_deg
from .scenario import CoverageScenario
from .subscribers import Subscribers

_SIGHT_PIXELS = 160


class CellModel(Result[CoverageScenario]):
    @property
    def range_km(self) -> float:
        return self.scenario.link.range_km or self.scenario.cell.radius_km * self.scenario.cell.corner

    @property
    def probability(self) -> float:
        """The outage that the target allows."""
        return self.scenario.target.outage

    @lazy
    def service(self) -> Service:
        s = self.scenario
        radio = s.link.radio(s.transmitter, s.receiver)
        loss_db = radio.loss_db + float(s.vegetation.loss_db(s.vegetation.depth_m))
        if s.link.snr_db is not None:
            loss_db = radio.loss_db + float(radio.snr_db(self.range_km)) - s.link.snr_db
        k, alpha = map(float, s.rain.coefficients(s.link.frequency_ghz, tilt_deg(s.link)))
        reserve_db = s.transmitter.power_control_db
        return Service(
            replace(radio, loss_db=loss_db), s.modem.modes, reserve_db, s.rain.climate(s.site), k, alpha,
            Place(s.site.latitude_deg, s.site.longitude_deg), s.rain.method, s.rain.wet_antenna_db,
        )  # fmt: skip

    @property
    def town(self) -> Town:
        return self.scenario.buildings.town

    @property
    def heights_m(self) -> tuple[float, float]:
        return self.scenario.transmitter.height_m, self.scenario.receiver.height_m

    @lazy
    def hills(self) -> Hills | None:
        return self.scenario.hills

    @lazy
    def cell_places(self) -> Array:
        """Spread evenly over the cell."""
        cell = self.scenario.cell
        places = square_mesh(2 * cell.radius_km, _SIGHT_PIXELS) - cell.radius_km * (1 + 1j)
        return np.asarray(places[cell.holds(places)])

    def share_in_sight(self, mast_m: float, terminal_m: float) -> float:
        """Of the cell: over the terrain if that is known, and else over the roofs."""
        if self.hills is None:
            return self.town.coverage(self.scenario.cell.radius_km, mast_m, terminal_m)
        return 1 - float(np.mean(self.hills.least_height_m(0j, mast_m, self.cell_places) > terminal_m))

    @lazy
    def committed_threshold_db(self) -> float:
        return self.service.threshold_db(self.scenario.target.rate_mbps)

    @property
    def second_km(self) -> float:
        return (self.scenario.diversity and self.scenario.diversity.range_km) or self.range_km

    @lazy
    def stratiform(self) -> Stratiform | None:
        """None where it has no meaning: without a second station, by ITU-R, or in gamma rain or none."""
        given, climate = self.scenario.diversity, self.service.climate
        if (
            given is None
            or not isinstance(climate.distribution, Lognormal)
            or climate.dry
            or self.service.method == "itu"
        ):
            return None
        return Stratiform(given.rain_probability_pct / 100, given.decay_per_sqrt_km)

    def pair(self, stratiform: bool, second_km: Values | None = None, angle_deg: Values | None = None) -> PathPair:
        """The subscriber's two paths, or the same with the second one elsewhere."""
        assert self.scenario.diversity
        second_km = self.second_km if second_km is None else second_km
        angle_deg = self.scenario.diversity.angle_deg if angle_deg is None else angle_deg
        return PathPair.meeting(
            self.service, self.range_km, second_km, angle_deg, self.stratiform if stratiform else None
        )

    def is_stratiform(self, fade_db: float) -> bool:
        """Whether the chosen kind of rain is stratiform at a fade of this depth."""
        given, service = self.scenario.diversity, self.service
        assert given
        lightest_shower_db = service.k * given.transition_mm_h**service.alpha * (self.range_km + self.second_km) / 2
        return given.rain_type == "stratiform" or (given.rain_type == "auto" and fade_db < lightest_shower_db)

    @lazy
    def gain_is_stratiform(self) -> bool:
        return self.is_stratiform(float(self.pair(False).joint_fade_db(self.probability)))

    @lazy
    def diversity_margins_db(self) -> Array:
        own_db = self.scenario.diversity and self.scenario.diversity.margin_db
        return (
            self.service.margin_db(np.array([self.range_km, self.second_km])) if own_db is None else np.full(2, own_db)
        )

    @lazy
    def _diversity_outages(self) -> tuple[float, float]:
        margins = self.diversity_margins_db
        first, both = self.pair(self.is_stratiform(margins.mean())).outages(*margins)
        return float(first), float(both)

    @lazy
    def subscribers(self) -> Subscribers | None:
        return Subscribers(self.scenario, self.service, self.hills) if self.scenario.subscribers else None
