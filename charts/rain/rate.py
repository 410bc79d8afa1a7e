"""How hard it rains, and how well a law fits."""

from collections.abc import Sequence

from models.studies.rain import RainAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn

_COLOURS = {"lognormal": style.RAIN, "gamma": style.PINK}
_NO_POINTS = "This law was typed in, so there is no fit to judge. Choose a place, or give percentiles or a record."


def _rate_chart(title: str, heaviest_mm_h: float, percents: Sequence[float] = ()) -> Chart:
    time = Axis("Time exceeded", "%", log=True, range=(min(0.001, *percents, 1) / 2, max(1, *percents, 1) * 3))
    return Chart(title, Axis("Rain rate", "mm/h", range=(0, 1.1 * max(heaviest_mm_h, 1e-3))), time)


def fits(result: RainAnalysis) -> Drawn:
    if result.climate.dry:
        return result.curves.why_none
    (percents, rates), grid, rain = result.curves.wet_points(), result.curves.percents, result.scenario.rain
    heaviest = rates.max(initial=float(result.climate.distribution.level(1e-5)))
    title = f"Rain rate at {result.scenario.site.place.name}" if rain.source == "site" else "Rain rate"
    chart = _rate_chart(title, heaviest, percents.tolist())
    for family, law in result.curves.rate_laws().items():
        own = family == rain.distribution
        name = family.capitalize() + (" (in use)" if own and len(rates) else "")
        chart.line(law.level(grid / 100), grid, name, _COLOURS[family], width=3.5 if own else 2, main=own)
    if len(rates):
        chart.points(
            rates, percents, "ITU-R P.837-7" if rain.source == "site" else "Your percentiles", style.ORANGE, size=10
        )
    return chart.figure()


def residuals(result: RainAnalysis) -> Drawn:
    if result.climate.dry or not (points := result.climate.percentiles):
        return result.curves.why_none if result.climate.dry else _NO_POINTS
    x = Axis("Time exceeded", "%", hover="")
    chart = Chart("Relative error of each fit", x, Axis("Fitted rate less given rate", "%", hover="+.1f"))
    for family, colour in _COLOURS.items():
        percents, errors = points.fit_errors_pct(family)
        chart.bars([f"{percent:g}" for percent in percents], errors, family.capitalize(), colour)
    return chart.figure(xaxis={"type": "category"}, barmode="group")


def other_places(result: RainAnalysis, names: Sequence[str] | None = None) -> Drawn:
    places = result.curves.city_rates() if names is None else result.curves.city_rates(names)
    grid, law = result.curves.percents, result.climate.distribution
    heaviest = max([float(law.level(1e-5)), *(points.rate_mm_h[-1] for points in places.values())])
    chart = _rate_chart("Rain rate exceedance by city", heaviest)
    chart.layout["height"] = 330
    for index, (name, points) in enumerate(places.items()):
        colour = style.SERIES[1 + index % (len(style.SERIES) - 1)]
        chart.add(
            "scatter", points.rate_mm_h, points.exceedance_pct, name, mode="lines+markers", line={"color": colour}
        )
    return chart.line(law.level(grid / 100), grid, "The law in use", style.RAIN, width=4, main=True).figure()


def gamma_fitting(result: RainAnalysis) -> Drawn:
    if result.climate.dry or not result.climate.percentiles:
        return result.curves.why_none if result.climate.dry else _NO_POINTS
    (percents, rates), grid = result.curves.wet_points(), result.curves.percents
    chart = _rate_chart("Two ways to fit a gamma law", rates.max(), percents.tolist())
    chart.line(result.curves.rate_laws()["gamma"].level(grid / 100), grid, "On log probability", style.PINK)
    published = result.curves.gamma_fitted_as_published().level(grid / 100)
    chart.line(published, grid, "On probability, as published", style.GUIDE, dash="dash")
    return chart.points(rates, percents, "Percentiles", style.ORANGE, size=10).figure()


def specific_attenuation(result: RainAnalysis) -> Drawn:
    rate_mm_h = max(result.rate_001_mm_h, 1.0)
    axes = Axis("Frequency", "GHz", log=True), Axis("Specific attenuation", "dB/km", log=True)
    chart = Chart(f"Loss in {rate_mm_h:.0f} mm/h of rain", *axes, height=320)
    for (name, curve), colour in zip(result.curves.specific_db_km(rate_mm_h).items(), style.SERIES, strict=False):
        chart.line(*curve, name, colour)
    return chart.operating_point(result.scenario.link.frequency_ghz, result.k * rate_mm_h**result.alpha).figure()
