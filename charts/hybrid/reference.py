"""The models' own curves."""

import numpy as np

from models.studies.hybrid import HybridAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn

_PER_WATER = "dB/km per g/m³"


def rain_laws(result: HybridAnalysis) -> Drawn:
    chart = Chart("Specific attenuation in rain", Axis("Rain rate", "mm/h"), Axis("Loss", "dB/km"))
    rate_mm_h, laws = result.reference.rain_laws()
    for (name, loss), dash in zip(laws.items(), style.DASHES, strict=False):
        radio = name.startswith("Radio")
        chart.line(rate_mm_h, loss, name, style.RADIO if radio else style.OPTICAL, dash="solid" if radio else dash)
    return chart.figure()


def radio_droplet_loss(result: HybridAnalysis) -> Drawn:
    chart = Chart("Radio loss in cloud and fog", Axis("Frequency", "GHz", log=True), Axis("Loss", _PER_WATER, log=True))
    chart.family(*result.reference.radio_droplet_loss())
    return chart.mark_x(result.scenario.link.frequency_ghz, "This link").figure()


def fog_loss(result: HybridAnalysis) -> Drawn:
    chart = Chart("Specific attenuation in fog", Axis("Visibility", "km", log=True), Axis("Loss", "dB/km", log=True))
    visibility_km, losses = result.reference.fog_loss()
    for (name, loss), colour in zip(losses.items(), (style.OPTICAL, style.RADIO), strict=True):
        chart.line(visibility_km, loss, name, colour)
    return chart.figure()


def efficiency(result: HybridAnalysis) -> Drawn:
    size, values, slope = result.reference.efficiency()
    title = f"Extinction by one droplet at {result.reference.nearest_tabulated_nm} nm"
    chart = Chart(title, Axis("Size parameter 2πr/λ"), Axis("Extinction efficiency", range=(0, 4.5)))
    chart.line(size, values, "Mie series", style.CLOUD)
    ends = np.array([0, 8])
    return chart.line(ends, slope * ends, f"Chýlek's line, slope {slope:g}", style.GUIDE, dash="dash").figure()


def droplet_spectra(result: HybridAnalysis) -> Drawn:
    chart = Chart("Droplet sizes at 1 g/m³", Axis("Radius", "µm"), Axis("Droplets", "per cm³ and µm"))
    return chart.family(*result.reference.droplet_spectra()).figure()


def optical_cloud_laws(result: HybridAnalysis) -> Drawn:
    title = f"Optical loss in cloud at {result.reference.nearest_tabulated_nm} nm, by each law"
    chart = Chart(title, Axis("Liquid water", "g/m³", log=True), Axis("Loss", "dB/km", log=True))
    return chart.family(*result.reference.optical_cloud_laws()).figure()


def loss_by_wavelength(result: HybridAnalysis) -> Drawn:
    chart = Chart("Optical loss by Mie theory", Axis("Wavelength", hover=""), Axis("Loss", _PER_WATER))
    wavelengths_nm, losses = result.reference.loss_by_wavelength()
    for (name, loss), colour in zip(losses.items(), style.SERIES, strict=False):
        chart.bars([f"{nm / 1000:g} µm" for nm in wavelengths_nm], loss, name, colour)
    return chart.figure(xaxis={"showgrid": False})
