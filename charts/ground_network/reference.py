"""Reference curves: cloud families, droplets, typical losses and the correlation laws."""

import numpy as np
from numpy.typing import ArrayLike

from models.propagation.cloud.profile import CLOUD_FAMILIES
from models.studies.ground_network import GroundNetworkAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn

_LAW_COLOURS = {
    "Usual law": style.BLUE, "Dutch fit": style.ORANGE, "Your law": style.GREEN, "Fitted to the record": style.TOTAL,
}  # fmt: skip


def law_line(chart: Chart, x: ArrayLike, y: ArrayLike, name: str) -> None:
    chart.line(x, y, name, _LAW_COLOURS[name], dash="dash" if name == "Fitted to the record" else "solid")


def two_sites(result: GroundNetworkAnalysis) -> Drawn:
    distance_km, curves = result.curves.two_sites()
    cloudy = result.curves.typical_cloudy
    title = f"Two sites, each cloudy {100 * cloudy:.0f} % of the time"
    chart = Chart(title, Axis("Separation", "km", log=True), Axis("Both cloudy", "%"))
    for name, both in curves.items():
        law_line(chart, distance_km, 100 * both, name)
    chart.line(distance_km[[0, -1]], [100 * cloudy**2] * 2, "Independent", style.GUIDE, dash="dot", width=2)
    return chart.figure()


def families(result: GroundNetworkAnalysis) -> Drawn:
    chart = Chart("Cloud base height by family", Axis("", hover=""), Axis("Height", "km"))
    for (name, family), colour in zip(CLOUD_FAMILIES.items(), (style.BLUE, style.GREEN, style.SKY), strict=True):
        low, high = np.array(list(family.base_km.values())).T
        hover = f"{family.genera}<br>%{{base}} to %{{customdata}} km<extra>{name}</extra>"
        chart.bars(
            list(family.base_km),
            high - low,
            f"{name}: {family.made_of}",
            colour,
            base=low,
            customdata=high,
            hovertemplate=hover,
        )
    return chart.figure(barmode="group")


def droplets(result: GroundNetworkAnalysis) -> Drawn:
    radius_um, spectra = result.curves.droplets()
    chart = Chart("Droplet size distribution at 1 g/m³", Axis("Radius", "µm"), Axis("Droplets", "per cm³ and µm"))
    names = {"cumulus": "Cumulus and cumulonimbus"}
    return chart.family(radius_um, {names.get(name, name.title()): curve for name, curve in spectra.items()}).figure()


def typical_losses(result: GroundNetworkAnalysis) -> Drawn:
    clouds = result.curves.typical_clouds()
    losses_db = [loss_db for _, _, loss_db in clouds.values()]
    title = f"The mean European cloud at {result.scenario.link.wavelength_nm:g} nm"
    chart = Chart(title, Axis("", hover=""), Axis("Zenith attenuation", "dB", range=(0, 1.15 * max(losses_db))))
    names = [f"{name.title()}<br>{share:g} % of clouds<br>{water:g} mm" for name, (share, water, _) in clouds.items()]
    chart.bars(names, losses_db, "", style.CLOUD, text=[f"{loss:.3g} dB" for loss in losses_db], textposition="outside")
    return chart.figure(xaxis={"tickangle": 0})
