"""Charts of a link between two real places."""

from . import availability, masts, plan, profile

CHARTS = (
    profile.profile,
    plan.plan,
    availability.by_rate,
    availability.radio_fading,
    availability.laser_fading,
    availability.radio_budget,
    availability.laser_budget,
    availability.by_month,
    availability.sun,
    profile.clearance,
    masts.pairs,
    masts.diffraction_against_mast,
    masts.diffraction_against_k,
)
"""What a report shows, most telling first."""
