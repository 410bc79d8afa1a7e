"""Charts of a laser link between a ground station and a satellite."""

from . import design, fading, overflight, reference

CHARTS = (
    fading.distribution,
    fading.waterfall,
    design.against_aperture,
    fading.against_probability,
    design.against_elevation,
    design.losses_against_elevation,
    design.against_modes,
    design.order_variances,
    fading.diversity,
    fading.time_series,
    overflight.margin,
    overflight.data_rate,
    overflight.elevation,
    reference.isoplanatic_angle,
)
"""What a report shows, most telling first. The margin map is left out because it takes longer."""
