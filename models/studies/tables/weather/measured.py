"""The weather in a scenario: a bundled station, the user's own record, and how distributions are applied to a path."""

import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from functools import partial
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from ....climate.records.visibility_steps import Rounding
from ....climate.records.weather_record import Conditions, WeatherRecord, WeatherStatistics, last_of_each_time
from ....climate.weather import APART, Weather
from ....climate.world.fog import site_fog
from ....errors import InputError, quoted
from ....files.tabular.source import DataFile
from ....files.weather.observations import Observations
from ....files.weather.reader import read_weather
from ....files.weather.stations import station_index, station_record, station_statistics
from ....files.weather.summary import in_words
from ....geo.gazetteer import search
from ....geo.place import Place
from ....numerics import Array, lazy
from ....schema import Reading, Series, Table, Upload, choice, flag, quantity, series, text, texts
from ..optical import Atmosphere
from ..site import Site
from .fog import Fog
from .rain import Rain, RainWithDrySpells
from .visibility import Visibility

FOG_CLIMATE = ("source", "probability_pct", "median_visibility_km", "sigma")
RAIN_CLIMATE = tuple(key for key in RainWithDrySpells.inputs() if key not in ("k", "alpha"))
_RECORDS: WeakValueDictionary[tuple[Any, ...], WeatherRecord] = WeakValueDictionary()
"""Those that a scenario holds. They are shared, since a record is carried to the hybrid study to try each back-up."""


class WeatherModel(Table):
    rain_along_path: str = choice(
        "uniform", "Rain along the path", {"uniform": "Uniform", "field": "A correlated rain field"},
        help="Uniform rain overstates downpours beyond about 2 km. A field averages them along the path.",
    )  # fmt: skip
    dry_spells: bool = flag(
        False,
        "Dry spells",
        help="Lower the rain attenuation until it is zero whenever it is not raining (ITU-R P.1853).",
    )
    rain_in_fog: bool = flag(
        False,
        "Rain may fall in fog",
        help="Then their losses add. Otherwise they never coincide, and their outages add.",
    )

    def resolve(
        self, site: Site, record: "Record | None", station: "Station | None", visibility: Visibility | None,
        rain: Rain | None, fog: Fog | None = None, atmosphere: Atmosphere | None = None,
    ) -> Weather:  # fmt: skip
        """The weather that these tables give a terrestrial path."""
        measured, reading = record or station, atmosphere or Atmosphere()
        if measured:
            site = site_of(site, measured)
            if reading.measured_rain == "site":
                rain = RainWithDrySpells(source="site")
        return Weather(
            record,
            station,
            visibility.distribution if visibility else None,
            fog.law if fog and fog.source == "given" else None,
            find_rain=partial(rain.climate, site) if rain else None,
            uniform_rain=self.rain_along_path == "uniform",
            dry_spells=self.dry_spells or bool(measured),
            correlation=(fog.rain_correlation if fog else 0.0) if self.rain_in_fog and rain else APART,
            site=site_fog(site.place) if fog and fog.source == "site" and not (measured or visibility) else None,
            rounding=measured.rounds if measured and measured.dated and reading.visibility_steps == "spread" else None,
            measured_rain=reading.measured_rain,
        )

    def unused_keys(
        self, record: "Record | None", station: "Station | None", visibility: Visibility | None, rain: Rain | None,
        fog: Fog | None, atmosphere: Atmosphere, length_km: float,
    ) -> set[str]:  # fmt: skip
        """What `resolve` leaves idle of these tables and the site, for `Scenario.unused`."""
        position, fog_climate = {"site.latitude_deg", "site.longitude_deg"}, {f"fog.{key}" for key in FOG_CLIMATE}
        if record or station:
            unused = {"visibility", "site.altitude_m", "weather_model.rain_in_fog", "fog.rain_correlation"}
            joined = atmosphere.measured_rain == "site"
            unused |= fog_climate | {f"rain.{key}" for key in RAIN_CLIMATE} | ({"station"} if record else set())
            unused |= set() if atmosphere.visibility_steps == "spread" else {"record.rounding"}
            return unused | ({"weather_model.dry_spells"} if joined else position | {"weather_model"})
        unused = {f"atmosphere.{key}" for key in ("visibility_steps", "measured_rain", "snow_type", "combine")}
        unused |= self.unused_rain_keys(length_km, rain.cell_diameter_km) if rain else {"weather_model"}
        unused |= fog_climate if visibility else set()
        if not (visibility or (fog and (fog.source == "site" or fog.probability_pct > 0))):
            unused |= {"weather_model.rain_in_fog", "fog.rain_correlation", "fog.temperature_c"}
        elif not (rain and self.rain_in_fog):
            unused.add("fog.rain_correlation")
        if visibility or not (fog and fog.source == "site"):
            unused |= {"site.altitude_m"} | (set() if rain and rain.source == "site" else position)
        return unused

    def unused_rain_keys(self, length_km: float, cell_diameter_km: float) -> set[str]:
        unused = set() if self.dry_spells else {"rain.probability_pct"}
        if self.rain_along_path == "uniform":
            return unused | {"rain.correlation_km", "rain.decay_per_sqrt_km", "rain.cell_diameter_km"}
        return unused | ({"rain.cell_diameter_km"} if length_km <= min(5, cell_diameter_km) else set())


class Station(Table):
    name: str = choice(
        "new-york-jfk-2013", "Station", {name: about["title"] for name, about in station_index().items()},
        help="Real airport weather. The New York stations of 2013 are whole records; the others are statistics.",
    )  # fmt: skip

    @property
    def place(self) -> Place:
        about = station_index()[self.name]
        return Place(about["latitude_deg"], about["longitude_deg"], name=about["title"])

    @property
    def dated(self) -> bool:
        return True

    @property
    def rounds(self) -> Rounding:
        return "down"

    @property
    def credit(self) -> str:
        return str(station_index()[self.name]["credit"])

    @property
    def warnings(self) -> Sequence[str]:
        return list(station_index()[self.name]["warnings"])

    @property
    def weather(self) -> WeatherRecord | None:
        return station_record(self.name)

    @property
    def statistics(self) -> WeatherStatistics:
        return station_statistics(self.name)

    @property
    def conditions(self) -> Conditions:
        return self.statistics.conditions


def _position_deg(seen: Observations) -> tuple[float, ...]:
    """As the file gives it, or else that of the airport whose ICAO code is the station's."""
    if seen.latitude_deg is not None and seen.longitude_deg is not None:
        return seen.latitude_deg, seen.longitude_deg
    code = re.fullmatch(r"[A-Z]{4}", seen.station or "")
    airports = [
        match.place for match in (search(code[0], 1) if code else ()) if match.kind == "airport" and match.exact
    ]
    return (airports[0].latitude_deg, airports[0].longitude_deg) if airports else ()


def _read_record(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    seen = read_weather(files, options)
    if np.isnan(seen.visibility_km).all():
        raise InputError(
            f"{files[0].name} has no visibility, so it cannot give an availability. "
            "Download the record again with visibility, or from a station that measures it."
        )
    start = seen.time[0]
    values = {
        "name": (files[0].name if len(files) == 1 else f"{len(files)} files")[:200],
        "start": f"{start}Z",
        "time_h": Series((seen.time - start) / np.timedelta64(1, "h")),
        "visibility_km": Series(seen.visibility_km),
        "rain_mm_h": Series(seen.rain_mm_h),
        "snow_mm_h": Series(seen.snow_mm_h),
        "ceiling_km": seen.ceiling_km,
        "warnings": seen.warnings,
        "rounding": seen.rounding,
        "position_deg": _position_deg(seen),
    }
    return Reading(values, in_words(seen))


class Record(Table):
    upload = Upload(
        "Weather record",
        "For most airports in the world, download a few years of the station's "
        "[GHCNh](https://www.ncei.noaa.gov/products/global-historical-climatology-network-hourly) files, as PSV or "
        "Parquet. Also read: the [Iowa Mesonet](https://mesonet.agron.iastate.edu/request/download.phtml), "
        "ISD, LCD, METAR, several national services, TMY3, EPW, and your own CSV or xlsx with `time`, `visibility_km`, "
        "`rain_mm_h` and `snow_mm_h`. Several files, a zip or a gzip make one record.",
        _read_record,
    )

    name: str = text("", "Name", bulk=True, help="What to call the record, such as its file's name.")
    start: str = text("2000-01-01T00:00:00Z", "Start", bulk=True, help="The time that time_h counts from, in ISO 8601.")
    time_h: Series = series("Time", limits=(-2e6, 2e6), help="Hours after the start.")
    visibility_km: Series = series("Visibility", limits=(0, 1000), help="0 means below 50 m; nan is missing.")
    rain_mm_h: Series = series("Rain rate", limits=(0, 2500), help="Optional; missing counts as dry.")
    snow_mm_h: Series = series("Snow rate", limits=(0, 500), help="As melted water. Optional; missing counts as none.")
    ceiling_km: float = quantity(
        10, "Visibility ceiling", span=(5, 100), limits=(0.1, 1000), log=True,
        help='The highest visibility that the station reports, meaning "at least this".',
    )  # fmt: skip
    max_gap_h: float = quantity(
        3, "Longest gap", span=(0.5, 24), limits=(0.001, 1000), log=True,
        help="A report stands for at most this long; time beyond it counts as unobserved.",
    )  # fmt: skip
    rounding: str = choice(
        "down", "Visibility is rounded", {"down": "Down, as airports do", "nearest": "To the nearest step"},
        help="It decides which visibilities a report stands for, when the steps are spread.",
    )  # fmt: skip
    position_deg: Series = series(
        "Station position", limits=(-180, 360), most=2, help="Latitude and longitude, where the file gives them."
    )
    warnings: tuple[str, ...] = texts("Reader's warnings", bulk=True, help="What looked wrong when the file was read.")

    def check(self) -> None:
        if self._content in _RECORDS:  # It has passed before.
            return
        rows = len(self.time_h)
        for key in ("visibility_km", "rain_mm_h", "snow_mm_h"):
            if (count := len(getattr(self, key))) not in (0, rows):
                raise InputError(f"{key} has {count} values and time_h has {rows}. Give one for each time.")
        if np.isnan(self.time_h.values).any():
            raise InputError("time_h has a missing value. Give every row a time, or remove the row.")
        if not rows or (times := self.times).min() == times.max():
            raise InputError("A record needs at least two different times. Load a weather file, or give time_h.")
        if not len(self.visibility_km) or np.isnan(self.visibility_km.values[last_of_each_time(times)]).all():
            raise InputError("The record has no visibility, so it cannot give an availability. Use one that has.")

    @property
    def place(self) -> Place | None:
        if len(self.position_deg) < 2:
            return None
        north, east = self.position_deg.values.tolist()
        return Place(north, east, name=self.name) if abs(north) <= 90 and np.isfinite(east) else None

    @property
    def dated(self) -> bool:
        return bool(len(self.time_h))

    @property
    def rounds(self) -> Rounding:
        return "nearest" if self.rounding == "nearest" else "down"

    def follows(self, scenario: Any, key: str) -> bool:
        """The file sets its own rounding."""
        return key == "rounding"

    @property
    def times(self) -> Array:
        try:
            start = datetime.fromisoformat(self.start)
            start = start.astimezone(UTC).replace(tzinfo=None) if start.tzinfo else start
        except (ValueError, OverflowError):
            raise InputError(f"start {quoted(self.start)} is not a time. Write it like 2024-01-31T16:00:00Z.") from None
        return np.asarray(np.datetime64(start, "s") + np.round(self.time_h.values * 3600).astype("timedelta64[s]"))

    @property
    def _content(self) -> tuple[Any, ...]:
        columns = self.time_h, self.visibility_km, self.rain_mm_h, self.snow_mm_h
        return self.start, *columns, self.ceiling_km, self.max_gap_h

    @lazy
    def weather(self) -> WeatherRecord:
        if (record := _RECORDS.get(self._content)) is None:
            columns = self.visibility_km, self.rain_mm_h, self.snow_mm_h
            visibility, rain, snow = (s.values if len(s) else np.zeros(len(self.time_h)) for s in columns)
            record = WeatherRecord.from_rows(self.times, visibility, rain, snow, self.ceiling_km, self.max_gap_h)
            _RECORDS[self._content] = record
        return record

    @property
    def statistics(self) -> WeatherStatistics:
        return self.weather.statistics

    @property
    def conditions(self) -> Conditions:
        return self.statistics.conditions


def site_of(site: Site, measured: Record | Station | None, default: Site | None = None) -> Site:
    """Where the link stands: at the site, or where the weather was measured if the site was left at its default."""
    place, default = measured.place if measured else None, default or Site()
    if place is None or not site.is_at(default.latitude_deg, default.longitude_deg):
        return site
    return site.model_copy(update={"latitude_deg": place.latitude_deg, "longitude_deg": place.longitude_deg})
