"""Charts of a hybrid optical and radio link."""

from . import attenuation, outage, reference, series, throughput

CHARTS = (
    outage.against_radio_margin,
    attenuation.both_branches,
    attenuation.optical_by_cause,
    attenuation.radio_by_cause,
    throughput.states,
    throughput.distribution,
    outage.against_path,
    outage.over_both_margins,
    outage.optical_budget,
    outage.radio_budget,
    series.whole,
    series.rain_event,
    series.switches_against_hold,
)
"""What a report shows, most telling first. Families and reference curves are left out."""
