"""Charts of a radio path in rain."""

from . import fade, in_time, rate, two_paths

CHARTS = (
    fade.exceedance,
    fade.difference,
    fade.against_length,
    fade.against_frequency,
    rate.fits,
    rate.residuals,
    two_paths.joint_exceedance,
    two_paths.combining,
    two_paths.against_angle,
    two_paths.against_separation,
    two_paths.against_delay,
    in_time.series,
    in_time.durations,
    in_time.slopes,
    in_time.spectrum,
)
