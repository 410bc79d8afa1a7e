"""From a typed place to its fog, rain and cloud."""

from typing import Any

from ...errors import InputError, quoted
from ...geo import gazetteer
from ..site_climate import site_altitude_m, site_rain
from .cloud import CloudCover
from .fog import site_fog


def find_places(text: str, limit: int = 8) -> list[gazetteer.Match]:
    """`gazetteer.search`, with the ITU-R P.1511 map for the altitude of coordinates far from any listed place."""
    return gazetteer.search(text, limit, site_altitude_m)


def known_places(text: str) -> list[gazetteer.Match]:
    """`find_places`, but a text that fits no place is refused."""
    if not (matches := find_places(text)):
        raise InputError(
            f"No place called {quoted(text)} is known. Try a town of 5000 people or more, with or without its country, "
            "an airport code, or LAT,LON in decimal degrees."
        )
    return matches


def climate_summary(text: str) -> dict[str, Any]:
    """The headline figures of the likeliest place, with a warning if another may have been meant."""
    matches = known_places(text)
    best, place = matches[0], matches[0].place
    fog, cloud = site_fog(place), CloudCover(place)
    doubts = [] if best.exact else [f"No place is called exactly {quoted(text)}. This is {best.label}."]
    rivals = [
        other.label
        for other in matches[1:]
        if other.place.name == place.name and other.label != best.label and 0 < best.population <= 10 * other.population
    ]
    if rivals:
        doubts.append(f"The name also fits {'; '.join(rivals[:3])}. Add the country or state, or give coordinates.")
    return {
        "name": best.label,
        "latitude_deg": place.latitude_deg,
        "longitude_deg": place.longitude_deg,
        "altitude_m": place.altitude_m,
        "under_200m_pct": float(100 * fog.year.share_below(0.2)),
        "under_1000m_pct": float(100 * fog.year.share_below(1)),
        "under_1000m_low_pct": float(100 * fog.low.share_below(1)),
        "under_1000m_high_pct": float(100 * fog.high.share_below(1)),
        "cloud_pct": cloud.monthly_pct.round(1).tolist(),
        "rain_001_mm_h": site_rain(*place.position).rate_001_mm_h,
        "warnings": [*doubts, *fog.warnings, *cloud.warnings],
    }
