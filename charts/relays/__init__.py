"""Charts of a relay-assisted optical link."""

from . import layout, outage, signal, weather

CHARTS = (
    weather.against_count,
    outage.against_margin,
    layout.sketch,
    outage.gains,
    signal.series,
    signal.fade_rate,
    signal.fade_duration,
    signal.bit_errors,
    signal.capacity,
)
"""What a report shows, most telling first. The searches and the reference curves are left out."""
