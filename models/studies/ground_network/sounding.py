"""One sounding in a scenario, and the beam that passes through it."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...errors import InputError
from ...files.tabular.source import DataFile
from ...numerics import lazy
from ...propagation.cloud.profile import CloudProfile
from ...schema import Reading, Table, Upload, numbers, quantity, text

_LEVELS = (2, 2000)
_COLUMNS = ("height_m", "pressure_hpa", "temperature_c", "humidity_pct")


class Beam(Table):
    wavelength_nm: float = quantity(
        1550,
        "Wavelength",
        span=(400, 2200),
        limits=(400, 2200),
        help="Turbulence depends on it; cloud attenuation hardly does.",
    )
    elevation_deg: float = quantity(
        90, "Elevation", span=(10, 90), limits=(1, 90), help="Of the beam through the sounding's cloud."
    )


def _read_profile(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    from ...files.cloud.sounding import read_sounding

    seen = read_sounding(files, options)
    levels = f"{len(seen.height_m):,} used of {seen.rows:,}, up to {seen.height_m[-1] / 1000:.1f} km"
    values = {"name": seen.name} | {key: getattr(seen, key).tolist() for key in _COLUMNS}
    return Reading(values, {"Format": seen.format, "Ascent": seen.name, "Levels": levels}, seen.warnings)


class Sounding(Table):
    upload = Upload(
        "Sounding",
        "A text listing from the [University of Wyoming](https://weather.uwyo.edu/upperair/), a station file of "
        "[IGRA 2](https://www.ncei.noaa.gov/products/weather-balloon/integrated-global-radiosonde-archive), "
        "or a CSV with the columns `height_m`, `pressure_hpa`, `temperature_c` and `humidity_pct`.",
        _read_profile,
    )

    name: str = text("", "Name", bulk=True, help="What to call the sounding.")
    height_m: tuple[float, ...] | None = numbers(
        None, "Height", limits=(-500, 50_000), length=_LEVELS, column=True, help="Rising from the ground."
    )
    pressure_hpa: tuple[float, ...] | None = numbers(
        None, "Pressure", limits=(0.1, 1100), length=_LEVELS, column=True, help="At each height."
    )
    temperature_c: tuple[float, ...] | None = numbers(
        None, "Temperature", limits=(-120, 60), length=_LEVELS, column=True, help="At each height."
    )
    humidity_pct: tuple[float, ...] | None = numbers(
        None, "Humidity", limits=(0, 110), length=_LEVELS, column=True, help="Relative humidity at each height."
    )

    def check(self) -> None:
        lengths = {key: len(getattr(self, key) or ()) for key in _COLUMNS}
        if len(set(lengths.values())) > 1 or not self.height_m:
            counts = ", ".join(f"{key} has {length}" for key, length in lengths.items())
            raise InputError(f"A sounding needs all four values at each level, but {counts}. Complete it, or load one.")
        for key, sign, verb in (("height_m", 1, "rise"), ("pressure_hpa", -1, "fall")):
            values = getattr(self, key)
            steps = sign * np.diff(values)
            if (wrong := steps < (0.001 if key == "height_m" else 0)).any():
                at = int(wrong.argmax())
                raise InputError(
                    f"{key} must {verb}, but value {at + 2} is {values[at + 1]:g} after {values[at]:g}. "
                    "List the levels from the ground up."
                )

    @lazy
    def clouds(self) -> CloudProfile:
        return CloudProfile(*(np.array(getattr(self, key)) for key in _COLUMNS))
