"""Charts of a hybrid optical and radio link."""

from functools import partial

from models.studies.hybrid import HybridAnalysis

from ..chart import Draw
from . import attenuation, outage, reference, series, throughput

CHARTS = (
    outage.against_radio_margin,
    attenuation.both_branches,
    outage.fog_stations,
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


def families(result: HybridAnalysis) -> dict[str, Draw]:
    branches = {"optical": attenuation.optical_family, "radio": attenuation.radio_family}
    kinds = ["path"] if result.scenario.measured else ["path", "site"]
    return {f"attenuation.{name}_by_{by}": partial(draw, by=by) for name, draw in branches.items() for by in kinds}
