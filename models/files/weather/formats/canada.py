"""Environment and Climate Change Canada's hourly data: old and new downloads in English or French, and GeoMet's CSV."""

from collections.abc import Sequence

from ...tabular.delimited import split_line
from ...tabular.headings import simplified
from ...tabular.table import TextTable
from ..observations import Reports
from . import codes, columns, plain

_UTC = ("Date/Time (UTC)", "Date/Heure (UTC)", "UTC_DATE")
_LOCAL = ("Date/Time (LST)", "Date/Heure (HNL)", "Date/Time", "Date/Heure", "LOCAL_DATE")
_IDENTIFIER = ("Climate ID", "ID climatologique", "Climate Identifier", "Identification Climat")
_NAME = ("Station Name", "Nom de la Station")


def read(table: TextTable, preamble: Sequence[str]) -> Reports:
    if (time := table.find(*_UTC, *_LOCAL)) is None or not table.find(
        "Visibility (km)", "Visibilité (km)", "Visibility"
    ):
        return plain.read(table, preamble)
    stations = columns.stations(table, *_IDENTIFIER, name=table.find(*_NAME))
    rows = [split_line(line, table.delimiter) for line in preamble]
    above = {simplified(row[0]): row[1] for row in rows if len(row) > 1}
    identifier, name = (
        next(filter(None, (above.get(simplified(n)) for n in names)), "") for names in (_IDENTIFIER, _NAME)
    )
    if not stations and (identifier or name):
        place = columns.place(name, above.get("latitude", ""), above.get("longitude", ""))
        stations = {"places": {identifier or name: place}}
    amount = ("Precip. Amount (mm)", "Hauteur de précip. (mm)", "PRECIP_AMOUNT")
    temperature = next(iter(table.find_named("Temp")), "Temp")
    return Reports(
        format="Environment Canada hourly",
        units="visibility in km" + "; precipitation in mm an hour" * bool(table.find(*amount)),
        time=table.times(time),
        visibility_km=columns.numbers(table, "Visibility (km)", "Visibilité (km)", "Visibility"),
        precipitation_mm_h=columns.numbers(table, *amount, words={"t": 0}),
        snow_share=codes.snow_share(
            columns.numbers(table, temperature),
            columns.reported_snow_share(table, "Weather", "Temps", "WEATHER_ENG_DESC"),
        ),
        time_basis="UTC" if "utc" in time.lower() else "local standard",
        **stations,
    )
