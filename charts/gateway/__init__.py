"""Charts of a radio gateway."""

from . import diversity, link, loop

CHARTS = (
    link.against_rate,
    link.esn0,
    link.attenuation,
    link.noise,
    link.clear_budget,
    link.faded_budget,
    loop.against_margin,
    loop.against_delay,
    diversity.against_separation,
    diversity.rain_against_separation,
    diversity.against_spares,
    diversity.site_map,
)
"""What a report shows, most telling first."""

__all__ = ["CHARTS", "diversity", "link", "loop"]
