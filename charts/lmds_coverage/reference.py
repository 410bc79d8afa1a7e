"""The losses beside rain: gases, depolarisation, multipath and fast fading."""

import numpy as np

from models.studies.lmds_coverage import CoverageAnalysis

from .. import style
from ..chart import Axis, Chart, Drawn


def gases(result: CoverageAnalysis) -> Drawn:
    radio = result.service.radio
    chart = Chart("Gaseous attenuation at sea level", Axis("Frequency", "GHz"), Axis("Loss", "dB/km", log=True))
    chart.line(*result.curves.gases(), "", style.RADIO)
    return (chart.operating_point(radio.frequency_ghz, radio.gas_db_km) if radio.gas_db_km else chart).figure()


def depolarisation(result: CoverageAnalysis) -> Drawn:
    outage_pct, xpd_db = result.curves.depolarisation()
    if not np.isfinite(xpd_db).all():
        return "It does not rain enough here to depolarise."
    chart = Chart(
        f"Cross-polar discrimination at {result.range_km:.3g} km", Axis("Time below", "%", log=True), Axis("XPD", "dB")
    )
    return (
        chart.line(outage_pct, xpd_db, "", style.RAIN)
        .operating_point(100 * result.probability, result.xpd_db, "Target")
        .figure()
    )


def multipath(result: CoverageAnalysis) -> Drawn:
    title = f"Clear-air multipath over {result.range_km:.3g} km, in Athens's climate"
    chart = Chart(title, Axis("Fade", "dB"), Axis("Share of the worst month", "%", log=True))
    return chart.family(*result.curves.multipath()).figure()


def fast_fading(result: CoverageAnalysis) -> Drawn:
    time = Axis("Time exceeded", "%", log=True, range=(1e-3, 100))
    return (
        Chart("Fast fading in rain", Axis("Fade below the mean", "dB"), time)
        .family(*result.curves.fast_fading())
        .figure()
    )
