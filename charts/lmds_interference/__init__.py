"""Charts of interference between cells."""

from functools import partial

from models.studies.lmds_interference import InterferenceAnalysis
from models.studies.lmds_interference.export import sectors_table

from ..chart import Draw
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


def families(result: InterferenceAnalysis) -> dict[str, Draw]:
    names = {family.lower().replace(" ", "_"): family for family in result.curves.families()}
    return {f"link.time_below_by_{name}": partial(link.time_below_by, family=family) for name, family in names.items()}
