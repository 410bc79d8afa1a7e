"""Charts of a network."""

from . import maps, outage, storm, tables

CHARTS = (maps.network, outage.sites, outage.worth, outage.loads, maps.best_server, maps.least_height, storm.timeline)
"""What a report shows, most telling first."""

LISTS = {"sites": tables.sites, "hops": tables.hops, "customers": tables.customers}
