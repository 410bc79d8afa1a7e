"""Rain parameters published by Arapoglou (2007), fitted to an edition of the ITU-R maps that is now withdrawn."""

from typing import Any

PUBLISHED_RAIN: dict[str, dict[str, Any]] = {
    "Hampshire": {"distribution": "lognormal", "median_mm_h": 0.0249, "sigma": 1.859},
    "Montreal": {"distribution": "lognormal", "median_mm_h": 0.02684, "sigma": 1.934},
    "Singapore": {"distribution": "gamma", "shape": 0.006, "scale_mm_h": 42.553},
    "Rio de Janeiro": {"distribution": "gamma", "shape": 0.002, "scale_mm_h": 30.395},
}


def published_changes(name: str) -> dict[str, Any]:
    """The changes to a scenario that put one of these sets in use."""
    cleared = {"source": "given", "exceedance_pct": None, "rate_mm_h": None, "rate_001_mm_h": None}
    return {f"rain.{key}": value for key, value in (cleared | PUBLISHED_RAIN[name]).items()}
