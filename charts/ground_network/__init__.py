"""Charts of a network of optical ground stations."""

from . import feeder, network, record, reference, selection, sounding

CHARTS = (
    network.growth,
    network.site_map,
    feeder.by_site,
    feeder.by_cause,
    selection.methods,
    network.by_month,
    network.clear_sites,
    network.against_required,
    network.correlations,
    record.models_against_record,
    record.correlation_against_distance,
    record.strip,
    record.outage_durations,
    record.by_year,
    sounding.humidity,
    sounding.water,
    sounding.against_elevation,
)
"""What a report shows, most telling first. The reference curves and the long searches are left out."""
