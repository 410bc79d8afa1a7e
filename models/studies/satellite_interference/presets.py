"""Lognormal rain fitted for Greek sites, from the thesis that this study follows.

It prints five of the medians ten times too large (they would give 170-300 mm/h at 0.01 %); these are corrected.
"""

_SITES = {
    "Athens": (37.967, 23.717, 0.0380, 1.628),
    "Thessaloniki": (40.617, 22.967, 0.0726, 1.470),
    "Rhodes": (36.383, 28.667, 0.0110, 2.110),
    "Ioannina": (39.700, 20.817, 0.0574, 1.644),
    "Patras": (38.233, 21.717, 0.0557, 1.636),
    "Corfu": (39.617, 19.917, 0.0563, 1.6884),
    "Alexandroupoli": (40.85, 25.87, 0.0470, 1.596),
    "Ermoupoli": (37.44, 24.94, 0.0190, 1.845),
    "Paros": (37.08, 25.15, 0.0079, 2.1165),
    "Heraklion": (35.33, 25.13, 0.0017, 2.5893),
    "Mytilene": (39.11, 26.55, 0.0512, 1.583),
}
_KEYS = ("site.latitude_deg", "site.longitude_deg", "rain.median_mm_h", "rain.sigma")
_CLEARED = ("rain.exceedance_pct", "rain.rate_mm_h", "rain.rate_001_mm_h", "rain.height_km")
_TYPED = {"rain.source": "given", "rain.correlation_km": 1.5, **dict.fromkeys(_CLEARED)}

GREEK_SITES = {name: {**_TYPED, **dict(zip(_KEYS, values, strict=True))} for name, values in _SITES.items()}
"""The changes that move a scenario to each site."""
