"""Charts of a satellite downlink beside its neighbours."""

from collections.abc import Callable
from functools import partial

from models.studies.satellite_interference import SatelliteAnalysis

from ..chart import Draw, Drawn
from . import errors, fades, spacing

CHARTS = (
    errors.against_the_mask,
    spacing.power_needed,
    errors.touching_the_mask,
    errors.in_clear_sky,
    spacing.sky,
    fades.exceedance,
    fades.allowed_fade,
    fades.allowed_fade_map,
)


def families(result: SatelliteAnalysis) -> dict[str, Draw]:
    charts: dict[str, Callable[..., Drawn]] = {"errors.compared": errors.compared}
    charts["spacing.power_needed"] = spacing.power_needed
    kinds = ("level", "frequency", "site")
    return {f"{name}_by_{kind}": partial(draw, kind=kind) for name, draw in charts.items() for kind in kinds}
