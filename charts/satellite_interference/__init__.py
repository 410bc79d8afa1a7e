"""Charts of a satellite downlink beside its neighbours."""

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
