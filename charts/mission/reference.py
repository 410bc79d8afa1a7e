"""The curves of the mission's models."""

import numpy as np

from models.climate.cloud_series import KNMI_AUTOCORRELATION
from models.studies.mission import MissionAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn


def rates(result: MissionAnalysis) -> Drawn:
    if not result.rates:
        return "The rate is the modem's throughout a pass. Take the data rate from the link budget to see it vary."
    modem_gbps = result.scenario.link.rate_gbps
    chart = Chart("Data rate against elevation", Axis("Elevation", "°", range=(0, 90)), Axis("Data rate", "Gbit/s"))
    for index, site in enumerate(result.chosen):
        curve, mask_deg = result.rates[site], result.curves.mask_deg(site)
        elevation_deg = np.linspace(mask_deg, 90, 60)
        rate_gbps = np.minimum(curve.rate_gbps(elevation_deg), modem_gbps) * (mask_deg < 90)
        colour = style.SERIES[index % len(style.SERIES)]
        chart.line([0, mask_deg, *elevation_deg], [0, 0, *rate_gbps], result.names[site], colour, main=not index)
    return chart.mark_y(modem_gbps, "Modem").mark_x(result.scenario.passes.mask_deg, "Mask").figure()


def time_in_view(result: MissionAnalysis) -> Drawn:
    masks_deg, minutes = result.curves.time_in_view
    chart = Chart("Time in view against elevation mask", Axis("Elevation mask", "°"), Axis("In view", "min a day"))
    return chart.family(masks_deg, minutes).figure(yaxis={"rangemode": "tozero"})


def memory(result: MissionAnalysis) -> Drawn:
    lag_h = np.linspace(0, 120, 241)
    own, measured = result.scenario.cloud.memory.at(lag_h), KNMI_AUTOCORRELATION
    chart = Chart("Autocorrelation of cloud", Axis("Lag", "h"), Axis("Tetrachoric correlation", range=(0, 1.02)))
    chart.line(lag_h, own, "This scenario", style.CLOUD, main=True)
    return chart.points(list(measured), list(measured.values()), "Six Dutch stations, 2018-2020", style.BLUE).figure()
