"""A weather record for a hybrid link: the shared one, or evenly spaced samples, which may hold cloud water."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...climate.records.weather_record import Conditions
from ...errors import InputError
from ...files.tabular.source import DataFile
from ...schema import Reading, Series, Upload, quantity, series
from ..tables.weather import measured as weather

MOST_SAMPLES = 1_000_000
_COLUMNS = ("visibility_km", "liquid_water_kg_m2", "rain_mm_h", "snow_mm_h")
assert weather.Record.upload
_SHARED_UPLOAD = weather.Record.upload


def _read(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    """Every column is replaced, so that nothing of an earlier record stays."""
    from ...files.cloud.water_record import has_cloud_water, read_water_record

    empty = {key: Series() for key in ("time_h", "position_deg", *_COLUMNS)} | {"step_s": None, "warnings": ()}
    if len(files) == 1 and has_cloud_water(files[0]):
        step_s, water, rain = read_water_record(files[0], options)
        values = {"step_s": step_s, "liquid_water_kg_m2": Series(water), "rain_mm_h": Series(rain)}
        return Reading(empty | values | {"name": files[0].name[:200]}, {"Format": "Cloud water and rain rate"})
    reading = _SHARED_UPLOAD.read(files, options)
    assert isinstance(reading.values, Mapping)
    return Reading(empty | dict(reading.values), reading.facts, reading.warnings)


class Record(weather.Record):
    upload = Upload(
        _SHARED_UPLOAD.label,
        f"{_SHARED_UPLOAD.help} For a slant path, give evenly spaced rows of `time`, `liquid_water_kg_m2` and "
        "`rain_mm_h`.",
        _read,
    )

    step_s: float | None = quantity(
        None, "Sample spacing", span=(1, 3600), limits=(0.001, 1e6), log=True, when=lambda record: record.even,
        help="In place of time_h, for evenly spaced samples with none missing.",
    )  # fmt: skip
    liquid_water_kg_m2: Series = series(
        "Cloud water", limits=(0, 100), help="In a vertical column, for a slant path. It needs step_s."
    )

    @property
    def even(self) -> bool:
        return not self.dated

    @property
    def sample_count(self) -> int:
        return max(len(getattr(self, key)) for key in _COLUMNS)

    @property
    def conditions(self) -> Conditions:
        if self.step_s is None:
            return super().conditions
        count, given = self.sample_count, (getattr(self, key) for key in _COLUMNS)
        visibility, water, rain, snow = (column.values if len(column) else np.zeros(count) for column in given)
        return Conditions(
            visibility, rain, snow, water, np.full(count, 1 / count), self.step_s, count * self.step_s / 3600
        )

    def check(self) -> None:
        if not self.even:
            if self.step_s is not None or len(self.liquid_water_kg_m2):
                raise InputError("step_s and liquid_water_kg_m2 are for evenly spaced samples. Remove them or time_h.")
            super().check()
            return
        if self.step_s is None or not (len(self.visibility_km) or len(self.liquid_water_kg_m2)):
            raise InputError("Load a weather file, or give step_s with visibility_km or liquid_water_kg_m2.")
        if (count := self.sample_count) > MOST_SAMPLES:
            raise InputError(f"The record has {count} samples and the limit is {MOST_SAMPLES}. Use a shorter period.")
        for key in _COLUMNS:
            values = getattr(self, key).values
            if len(values) not in (0, count):
                raise InputError(f"{key} has {len(values)} values and another list has {count}. Make them equal.")
            if len(missing := np.flatnonzero(np.isnan(values))):
                raise InputError(f"{key} lacks value {missing[0] + 1}. Evenly spaced samples allow no gap; fill it in.")
        if len(zero := np.flatnonzero(self.visibility_km.values == 0)):
            raise InputError(f"visibility_km is 0 at value {zero[0] + 1}. Give a distance above 0, such as 0.025.")
