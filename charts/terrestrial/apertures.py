"""What several beams and receive apertures gain."""

from models.studies.terrestrial import TerrestrialAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn


def margin_against_count(result: TerrestrialAnalysis) -> Drawn:
    counts, curves = result.curves.margin_against_count()
    axis = Axis("Number", ticks={count: str(count) for count in counts.tolist()})
    chart = Chart("Margin with more beams or apertures", axis, Axis("Margin", "dB")).family(counts, curves)
    for margin_db, colour in zip(curves.values(), style.SERIES, strict=False):
        chart.points(counts, margin_db, "", colour, size=7, hoverinfo="skip", hovertemplate="")
    for index, ring in enumerate((result.budget.beams, result.budget.apertures)):
        chart.operating_point(ring.count, result.margin_db, showlegend=not index)
    return chart.figure()


def scintillation_against_spacing(result: TerrestrialAnalysis) -> Drawn:
    spacing_m, curves = result.curves.scintillation_against_spacing()
    transmitter = result.scenario.transmitter
    chart = Chart(
        "Scintillation against beam spacing", Axis("Beam spacing", "m", log=True), Axis("Scintillation loss", "dB")
    )
    chart.family(spacing_m, curves, main=next(name for name in curves if name.startswith(f"{transmitter.beams} ")))
    chart.operating_point(transmitter.beam_spacing_m, result.scintillation_loss_db)
    return chart.figure(yaxis={"rangemode": "tozero"})
