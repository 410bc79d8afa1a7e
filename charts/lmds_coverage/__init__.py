"""Charts of a cell's coverage."""

from . import cell, diversity, plan, rates, reference

CHARTS = (
    cell.margin_and_fade,
    plan.sectors,
    cell.waterfall,
    cell.radius_against_availability,
    cell.sight_against_heights,
    plan.sight_map,
    plan.availability_map,
    plan.subscribers,
    rates.time_in_modes,
    rates.committed_rate,
    rates.event_fade,
    rates.event_rate,
    diversity.exceedance,
    diversity.gain_against_angle,
)
LISTS = {"subscribers": lambda result: result.subscribers.report_rows()}
