"""Charts of a terrestrial optical link."""

from . import availability, budget, measured, record, reference

CHARTS = (
    availability.against_range,
    availability.exceedance,
    measured.beside_measured,
    measured.model_error,
    availability.fog_stations,
    budget.waterfall,
    budget.margin_against_range,
    budget.margin_against_power,
    budget.power_against_visibility,
    record.by_month,
    record.by_month_and_hour,
    record.outage_durations,
    record.visibility_series,
    record.margin_series,
    budget.margin_against_divergence,
    budget.sun_path,
)
"""What a report shows, most telling first. The reference curves are left out."""
