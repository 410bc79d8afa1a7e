"""Charts of an optical downlink mission."""

from . import delivery, reference, stations

CHARTS = (
    stations.ground_track,
    delivery.latency,
    delivery.buffer,
    delivery.loss_against_buffer,
    delivery.by_month,
    stations.worth,
    stations.volume_against_count,
    stations.latency_against_count,
    reference.rates,
)
"""What a report shows, most telling first."""
