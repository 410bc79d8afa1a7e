"""Charts of code assignment."""

from . import choices, film, maps, storm, targets, tree

CHARTS = (
    maps.codes,
    maps.one_code,
    maps.assigned,
    targets.code_shares,
    targets.cost,
    choices.distribution,
    targets.throughput,
    choices.rates_by_scheme,
    tree.branch,
    storm.outage,
)
