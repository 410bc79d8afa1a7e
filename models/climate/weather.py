"""The one weather resolver: of all the weather that is offered for a path, which is used, and what it holds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from ..geo.path import Path
from ..numerics import Values, lazy
from ..stats.intermittent import NEVER, Intermittent, RainFade
from ..stats.parametric import NO_RAIN, PowerLaw, Scored
from .rain import RainClimate
from .visibility import Fog, VisibilityTable
from .weather_record import Conditions, WeatherRecord, WeatherStatistics

APART = -1.0
"""In place of a correlation: fog and rain never coincide, so their probabilities add."""


class Observations(Protocol):
    """Weather that was measured. It holds both the visibility and the rain."""

    @property
    def warnings(self) -> Sequence[str]: ...
    @property
    def conditions(self) -> Conditions: ...
    @property
    def statistics(self) -> WeatherStatistics: ...
    @property
    def weather(self) -> WeatherRecord | None:
        """The reports in time order, where they are known."""


@dataclass(frozen=True, eq=False)
class Weather:
    """The first of record, station, table and law is used. The last two give only the fog, beside the rain climate."""

    record: Observations | None = None
    station: Observations | None = None
    table: VisibilityTable | None = None
    law: Intermittent | None = None
    """Of the inverse visibility in km⁻¹."""
    find_rain: Callable[[], RainClimate] | None = None
    """Called only if the rain climate is needed, since it may load the maps."""
    cloud: Intermittent = NEVER
    """Liquid water in a vertical column in kg/m², for a slant path."""
    uniform_rain: bool = False
    """Whether the point rate holds all along the path, and not only on average as in a rain field."""
    dry_spells: bool = False
    correlation: float = 0.0
    """Between the normal scores of the rain and of the fog or cloud, or `APART`."""

    @property
    def measured(self) -> Observations | None:
        return self.record or self.station

    @property
    def fog(self) -> Fog:
        return self.table or self.law or NEVER

    @lazy
    def rain(self) -> RainClimate | None:
        return self.find_rain() if self.find_rain else None

    @property
    def sources(self) -> list[str]:
        """What is used, by name; empty if nothing is offered."""
        if self.measured:
            return ["record" if self.record else "station"]
        used = {
            "visibility table": self.table,
            "fog law": self.fog.occurs if isinstance(self.fog, Intermittent) else None,
            "cloud law": self.cloud.occurs,
        }
        return [name for name, given in used.items() if given] + ([self.rain.source] if self.rain else [])

    def wet_lengths_km(self, path: Path) -> tuple[Values, Values]:
        """The length of the path that rain can fall on, and its projection on the ground."""
        if not path.slant:
            return path.length_km, path.length_km
        return self.rain.slant_lengths_km(path.elevation_deg, path.place.altitude_m) if self.rain else (0.0, 0.0)

    def rain_fade(self, path: Path, k: float, alpha: float) -> RainFade:
        """What the rain climate takes from a path that loses k·R^α dB/km."""
        if self.rain is None:
            return RainFade(NO_RAIN, 1)
        wet_km, ground_km = self.wet_lengths_km(path)
        law: Scored = PowerLaw(self.rain.distribution, k * wet_km, alpha)
        if not self.uniform_rain:
            law = self.rain.attenuation(k, alpha, wet_km, ground_km)
        wet_pct = self.rain.probability_pct if self.dry_spells else None
        return RainFade(law, 1 if wet_pct is None else max(wet_pct, 1e-6) / 100)
