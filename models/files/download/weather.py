"""The hourly reports of the airport nearest a place."""

import tomllib
from collections.abc import Sequence
from datetime import date, timedelta
from functools import cache
from urllib.parse import quote, urlencode

import numpy as np

from ...data import DATA
from ...errors import InputError
from ...geo.gazetteer import Match, nearest_airports
from ..tabular.source import DataFile
from ..weather.reader import read_weather
from . import store
from .bundle import Bundle
from .client import DownloadError, Progress, download, failure
from .services import SERVICES

SOURCES = ("iem", "ghcnh")
"""In the order tried."""
FIRST_YEAR, MOST_YEARS = 1930, 10
FARTHEST_KM = 200
_LEAST_REPORTS = 100
"""With a visibility, for a year to count."""


def recent_years(count: int = 3) -> range:
    """The last whole ones."""
    return range(date.today().year - count, date.today().year)


def fetch_record(
    near: Match, years: Sequence[int], sources: Sequence[str] = SOURCES, progress: Progress = lambda done, doing: None
) -> Bundle:
    """A file a year, from the first of the five nearest airports that has any. A failed service is asked no more."""
    years = _checked(years)
    working, failures, passed = list(sources), list[str](), list[str]()
    for airport, distance_km in _airports(near):
        for source in tuple(working):
            try:
                found = _years(source, airport, years, progress)
            except DownloadError as error:
                working.remove(source)
                failures.append(str(error))
                continue
            if found:
                span = "-".join(map(str, sorted({min(found), max(found)})))
                where = f", {distance_km:.0f} km from {near.place.name}" * (distance_km >= 1)
                notes = [
                    f"Reports of {airport.place.name} ({airport.icao}){where}, {span}, from {SERVICES[source].title}."
                ]
                if missing := [str(year) for year in years if year not in found]:
                    notes.append(f"It has none for {', '.join(missing)}.")
                notes += [f"Nothing was found for the nearer {', '.join(passed)}."] * bool(passed)
                return Bundle(f"{airport.icao}_{span}", list(found.values()), notes + failures)
        if not working:
            raise DownloadError("\n".join(dict.fromkeys(failures)))
        passed.append(airport.icao)
    nothing = (
        f"No reports of visibility were found for {', '.join(passed)} in those years. Try others, or another place."
    )
    raise DownloadError("\n".join([*failures, nothing]))


def _checked(years: Sequence[int]) -> list[int]:
    wanted, last = sorted(set(years)), date.today().year
    if not 0 < len(wanted) <= MOST_YEARS or wanted[0] < FIRST_YEAR or wanted[-1] > last:
        raise InputError(f"Those years cannot be fetched. Ask for up to {MOST_YEARS}, from {FIRST_YEAR} to {last}.")
    return wanted


def _airports(near: Match) -> list[tuple[Match, float]]:
    nearest = nearest_airports(near.place.latitude_deg, near.place.longitude_deg)
    found = [(near, 0.0)] * bool(near.icao) + [(one, km) for one, km in nearest if one.icao != near.icao]
    if found[0][1] > FARTHEST_KM:
        raise InputError(
            f"No airport lies within {FARTHEST_KM} km of {near.place.name}. The nearest is {found[0][0].label}, "
            f"{found[0][1]:.0f} km away. Ask for {found[0][0].icao} if its weather will do."
        )
    return [(one, km) for one, km in found if km <= FARTHEST_KM]


def _years(source: str, airport: Match, years: Sequence[int], progress: Progress) -> dict[int, DataFile]:
    found = {}
    for index, year in enumerate(years):

        def received(count: int, index: int = index) -> None:
            progress(index / len(years), f"{airport.icao} {years[index]}: {count / 1e6:.1f} MB")

        received(0)
        name, path = _address(source, airport, year)
        if content := store.kept(name):
            found[year] = DataFile(name, content)
        elif (content := download(source, path, received)) and _has_visibility(source, DataFile(name, content)):
            found[year] = DataFile(name, content)
            if (date.today() - timedelta(days=30)).year > year:  # Until then reports are still being added.
                store.keep(name, content)
    return found


def _address(source: str, airport: Match, year: int) -> tuple[str, str]:
    """The file's name, and its path at the service."""
    code = quote(airport.icao, safe="")
    if source == "ghcnh":
        name = f"GHCNh_{_fips_codes().get(airport.country, airport.country)}I0000{code}_{year}.psv"
        return name, f"oa/global-historical-climatology-network/hourly/access/by-year/{year}/psv/{name}"
    query = {"station": airport.icao, "data": "all", "year1": year, "month1": 1, "day1": 1}
    query |= {"year2": year + 1, "month2": 1, "day2": 1, "tz": "Etc/UTC", "format": "onlycomma", "latlon": "yes"}
    query |= {"missing": "M", "trace": "T", "report_type": [3, 4]}
    return f"IEM_{code}_{year}.csv", f"cgi-bin/request/asos.py?{urlencode(query, doseq=True)}"


@cache
def _fips_codes() -> dict[str, str]:
    return tomllib.loads((DATA / "world" / "fips.toml").read_text("utf-8"))


def _has_visibility(source: str, file: DataFile) -> bool:
    """Both services start with a line of headings, even where no row follows."""
    other = failure(SERVICES[source], "sent something that is not a weather record")
    if b"station" not in file.content[:40].lower() or file.content.lstrip()[:1] == b"<":
        raise other
    if file.content.count(b"\n") < _LEAST_REPORTS:
        return False
    try:
        return bool(np.isfinite(read_weather([file], {}).visibility_km).sum() >= _LEAST_REPORTS)
    except InputError as error:
        raise failure(SERVICES[source], "sent a record that cannot be read", str(error)) from None
