"""Charts of interference between cells."""

from models.studies.lmds_interference.export import sectors_table

from . import link, maps, network, reference, service, storm

CHARTS = (
    maps.clear_sky,
    link.interferers,
    maps.in_rain,
    link.time_below,
    network.plan,
    network.area_distribution,
    service.modes,
    storm.trace,
    reference.terminal_antenna,
)
LISTS = {"sectors": sectors_table}
