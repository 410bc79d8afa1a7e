"""The models' own curves."""

from models.studies.terrestrial import TerrestrialAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn

_VISIBILITY, _LOSS = Axis("Visibility", "km", log=True), Axis("Loss", "dB/km", log=True)


def fog_by_model(result: TerrestrialAnalysis) -> Drawn:
    chart = Chart(f"Fog models at {result.budget.wavelength_nm:g} nm", _VISIBILITY, _LOSS)
    chart.family(*result.curves.fog_by_model(), main=result.curves.fog_model_name)
    visibility, loss = result.curves.visibility_code
    return chart.points(visibility, loss, "Visibility code (780 nm)", style.GUIDE, symbol="circle-open").figure()


def fog_by_wavelength(result: TerrestrialAnalysis) -> Drawn:
    chart = Chart(f"Wavelengths by {result.curves.fog_model_name}", _VISIBILITY, _LOSS)
    return chart.family(*result.curves.fog_by_wavelength()).figure()


def rain(result: TerrestrialAnalysis) -> Drawn:
    chart = Chart("Specific attenuation in rain", Axis("Rain rate", "mm/h"), Axis("Loss", "dB/km"))
    for name in ("strong", "storm"):
        chart.mark_x(result.curves.rain_classes_mm_h[name], name.title())
    return chart.family(*result.curves.rain_by_law()).figure()


def snow(result: TerrestrialAnalysis) -> Drawn:
    chart = Chart("Specific attenuation in snow", Axis("Snow rate, melted", "mm/h"), Axis("Loss", "dB/km"))
    return chart.family(*result.curves.snow_by_type()).figure()


def scintillation(result: TerrestrialAnalysis) -> Drawn:
    averaged = "plane" if result.scenario.turbulence.model == "plane" else "spherical"
    title = f"Scintillation: ITU-R (solid) and averaged over {100 * result.budget.receiver_m:.3g} cm (dashed)"
    chart = Chart(title, Axis("Range", "km"), Axis("Scintillation loss", "dB"))
    range_km, curves = result.curves.scintillation("itu")
    chart.family(range_km, {f"Cn² {strength}": loss for strength, loss in curves.items()})
    return chart.family(*result.curves.scintillation(averaged), dash="dash", showlegend=False).figure()


def droplets(result: TerrestrialAnalysis) -> Drawn:
    density = Axis("Droplets", "per cm³ and µm", log=True, range=(1e-3, 200))
    chart = Chart("Droplet sizes in two fogs", Axis("Radius", "µm", log=True), density)
    return chart.family(*result.curves.droplet_spectra()).figure()


def mie(result: TerrestrialAnalysis) -> Drawn:
    chart = Chart("Fog attenuation by Mie theory", Axis("Wavelength", hover=""), Axis("Loss", "dB/km"))
    for (name, losses), colour in zip(result.curves.mie_losses().items(), style.SERIES, strict=False):
        chart.bars([f"{microns:g} µm" for microns in losses], list(losses.values()), name, colour)
    return chart.figure(xaxis={"showgrid": False})


def clear_air(result: TerrestrialAnalysis) -> Drawn:
    chart = Chart("Clear air", Axis("Wavelength", "nm"), _LOSS)
    chart.line(*result.curves.rayleigh_db_km(), "Rayleigh scattering", style.BLUE)
    lines = result.curves.laser_lines_db_km
    return chart.points(list(lines), list(lines.values()), "Molecular loss at laser lines", style.OPTICAL).figure()
