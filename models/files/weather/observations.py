"""What every weather reader returns."""

from dataclasses import dataclass, field

from ...numerics import Array

KM_PER_MILE = 1.609344
MM_PER_INCH = 25.4


@dataclass(frozen=True)
class Observations:
    """One station's rows, in file order, with nan for what is missing."""

    format: str
    time: Array
    """`datetime64[s]`."""
    visibility_km: Array
    rain_mm_h: Array
    snow_mm_h: Array
    ceiling_km: float
    units: str
    warnings: list[str] = field(default_factory=list)
