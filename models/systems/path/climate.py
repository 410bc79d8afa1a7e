"""The climate of a hop. No map is read until a figure needs it."""

from dataclasses import dataclass

from ...climate import itu_maps
from ...climate.weather import Weather
from ...geo.place import Place
from ...numerics import lazy
from ...propagation.radio import multipath
from .sightline import Sightline


@dataclass(frozen=True)
class Refractivity:
    """What multipath depends on. With `log10_k` and `dn75` it follows ITU-R P.530-18, and otherwise P.530-17."""

    log10_k: float | None = None
    dn75: float | None = None
    dn1: float | None = None
    """From the maps unless given, as is the roughness."""
    roughness_m: float | None = None

    @property
    def edition(self) -> str:
        return "P.530-17" if self.log10_k is None or self.dn75 is None else "P.530-18"

    def occurrence_pct(self, line: Sightline, frequency_ghz: float, middle: Place) -> float:
        if line.profile.length_km <= multipath.SHORTEST_KM:
            return 0.0
        hop = line.profile.length_km, frequency_ghz, *line.antennas_m
        if self.log10_k is not None and self.dn75 is not None:
            return float(multipath.p530_18_occurrence_pct(*hop, line.profile.mean_ground_m, self.log10_k, self.dn75))
        dn1 = itu_maps.refractivity_gradient(*middle.position) if self.dn1 is None else self.dn1
        roughness_m = itu_maps.terrain_roughness_m(*middle.position) if self.roughness_m is None else self.roughness_m
        return float(multipath.p530_17_occurrence_pct(*hop, dn1, roughness_m))


@dataclass(frozen=True, eq=False)
class HopClimate:
    place: Place
    """The middle of the path."""
    weather: Weather
    """For a laser, and for how often its outages meet the radio's."""
    given_rate_001_mm_h: float | None = None
    given_rain_pct: float | None = None
    refractivity: Refractivity = Refractivity()
    radio_rain_law: tuple[float, float] | None = None
    """k and α, in place of those of ITU-R P.838."""
    fog_temperature_c: float = 10.0

    @lazy
    def rate_001_mm_h(self) -> float:
        """The rain rate exceeded for 0.01 % of the year: as given, or by ITU-R P.837-7."""
        if self.given_rate_001_mm_h is not None:
            return self.given_rate_001_mm_h
        return itu_maps.rain_rate_mm_h(*self.place.position, 0.01)

    @lazy
    def rain_pct(self) -> float:
        """How much of the year it rains, likewise."""
        if self.given_rain_pct is not None:
            return self.given_rain_pct
        return itu_maps.rain_probability_pct(*self.place.position)
