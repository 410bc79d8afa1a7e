"""One palette for every page: Okabe and Ito's colour-blind-safe hues, readable on light and dark backgrounds."""

BLUE, ORANGE, GREEN, PINK, SKY, RED, GOLD = "#2B83C6", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#A99400"
GREY = "#808A96"

OPTICAL, RADIO, RAIN, FOG, CLOUD, SNOW = RED, GREEN, BLUE, ORANGE, PINK, SKY
TOTAL = "#8E6FD8"
"""Everything together: the hybrid link, all causes, the whole network."""
GUIDE = GREY
"""Targets, limits and reference curves."""
GOOD, BAD = GREEN, RED

CAUSES = {"fog": FOG, "rain": RAIN, "snow": SNOW, "cloud": CLOUD}
SERIES = (BLUE, ORANGE, GREEN, PINK, TOTAL, SKY, RED, GOLD)
"""For the members of a family, in order."""
VARIANTS = (RADIO, ORANGE, PINK, TOTAL)
"""A radio link, then others to compare it with."""
DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
MAP_SCALE = "Viridis"


def faint(colour: str, opacity: float = 0.18) -> str:
    red, green, blue = (int(colour[start : start + 2], 16) for start in (1, 3, 5))
    return f"rgba({red},{green},{blue},{opacity})"
