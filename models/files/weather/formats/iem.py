"""Airport reports from the Iowa Environmental Mesonet (IEM), as its ASOS download page gives them."""

from collections.abc import Sequence

import numpy as np

from ...tabular.table import TextTable
from ...tabular.units import KM_PER_MILE, MM_PER_INCH
from ..observations import Reports
from . import codes, columns, metar, plain

_TRACE = {"t": 0.0}


def read(table: TextTable, preamble: Sequence[str]) -> Reports:
    """Any choice of columns. What is not among them is taken from the reports' own text, if that is."""
    if not table.find("vsby") and table.find_named(*plain.VISIBILITY):
        return plain.read(table, preamble)
    time = table.times(table.require("valid", "valid (UTC)"))
    text = table.strings(heading) if (heading := table.find("metar")) else None
    decoded = metar.decode(text) if text is not None and not table.find("vsby") else None

    inches = columns.numbers(table, "p01i", words=_TRACE)
    amount_mm = np.where(np.isnan(inches), columns.numbers(table, "p01m", words=_TRACE), inches * MM_PER_INCH)
    temperature_c = (
        codes.celsius(columns.numbers(table, "tmpf")) if table.find("tmpf") else columns.numbers(table, "tmpc")
    )
    snow_share = codes.snow_share(temperature_c, columns.reported_snow_share(table, "wxcodes", "presentwx"))
    sky = columns.sky(table, [table.find(f"skyc{n}") for n in "1234"], heading)
    if not sky and text is not None:
        clouds = decoded or metar.decode(text)
        sky = {"cloud_fraction": clouds.cloud_fraction, "low_cloud_only": clouds.low_cloud_only}
    if decoded:
        amount_mm = amount_mm if table.find("p01i", "p01m") else decoded.precipitation_mm
        snow_share = np.where(np.isnan(decoded.snow_share), snow_share, decoded.snow_share)
    return Reports(
        format="IEM ASOS",
        units=f"visibility {'as reported' if decoded else 'in statute miles'}; precipitation "
        f"in {'mm' if table.find('p01m') and not table.find('p01i') else 'inches'} since the last routine report",
        time=time,
        visibility_km=decoded.visibility_km if decoded else columns.numbers(table, "vsby") * KM_PER_MILE,
        precipitation_mm_h=np.where(amount_mm < 0.003, 0, amount_mm),  # The page can write a trace as 0.0001.
        snow_share=snow_share,
        **sky,
        accumulates=True,
        time_basis="UTC" if text is None or metar.agrees_with(text, time) else "local",
        **columns.stations(table, "station"),
    )
