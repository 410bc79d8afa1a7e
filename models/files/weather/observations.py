"""What the weather readers return: every row of a file, and then one station's record."""

from dataclasses import dataclass, field

import numpy as np

from ...geo.place import Place
from ...numerics import Array


@dataclass(frozen=True)
class Station:
    name: str | None = None
    place: Place | None = None


@dataclass(frozen=True)
class Reports:
    """Every row of a file as it stands, in our units. None is a column that the file lacks, and nan a missing value."""

    format: str
    units: str
    time: Array
    """`datetime64[s]`."""
    visibility_km: Array
    precipitation_mm_h: Array | None = None
    """Rain and snow together, as water."""
    snow_share: Array | None = None
    """How much of it is snow, from 0 to 1."""
    cloud_fraction: Array | None = None
    low_cloud_only: Array | None = None
    """Marks the reports of no cloud that speak only of the lowest 5000 or 12 000 ft: CAVOK, NSC, NCD and CLR."""
    station: Array | None = None
    """Each row's index into `places`."""
    places: dict[str, Station] = field(default_factory=lambda: {"": Station()})
    """By the station's identifier."""
    summary: Array | None = None
    """Marks the rows that sum up a day or a month, and are no observation."""
    accumulates: bool = False
    """Precipitation is the amount since the last routine hourly report."""
    typical_year: bool = False
    rounding: str = "down"
    """Of a visibility between two steps: "down", as in METAR and SYNOP, or to the "nearest"."""
    time_basis: str = "UTC"
    warnings: list[str] = field(default_factory=list)

    def column(self, name: str, absent: float = np.nan) -> Array:
        """Not to be written to. One that the file lacks takes no memory."""
        values = getattr(self, name)
        return np.broadcast_to(absent, len(self.time)) if values is None else np.asarray(values)


@dataclass(frozen=True)
class Observations:
    """One station's record in time order, one row for each time, with nan for what is missing."""

    format: str
    time: Array
    """`datetime64[s]`."""
    visibility_km: Array
    rain_mm_h: Array
    snow_mm_h: Array
    ceiling_km: float
    units: str
    warnings: list[str] = field(default_factory=list)
    cloud_fraction: Array = field(default_factory=lambda: np.zeros(0))
    """From 0 to 1."""
    low_cloud_only: Array = field(default_factory=lambda: np.zeros(0, bool))
    """Where that is only a lower bound."""
    station: str | None = None
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    time_basis: str = "UTC"
    rounding: str = "down"
    rows: int = 0
    """In the files, before any was dropped."""
    dropped: dict[str, int] = field(default_factory=dict)
    """How many rows were left out, by reason."""
