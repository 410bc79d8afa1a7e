"""The physical model beside the fades of working links in Gothenburg on one wet day, from their class statistics."""

import tomllib
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import numpy as np

from ...climate.radio_fade import RadioFade
from ...climate.rain import RainClimate
from ...data import DATA
from ...geo.path import Path
from ...geo.place import Place
from ...numerics import Array
from ...propagation.rain.correlation import LinCorrelation, usual_correlation_km
from ...propagation.rain.specific import TILT_DEG, p838_coefficients
from ...schema import Check
from ...stats.parametric import Lognormal

WET_ANTENNA_DB = 2.5
_GOTHENBURG = Place(57.7, 11.97)
_SOURCE = (
    "OpenMRG 1.1 (Andersson and Näslund, SMHI; one day cut by OpenSense; CC BY-SA 4.0), reduced to geometric means. "
    "Of 322 links at 7 to 39 GHz, the 227 within 10 km of a gauge. The shares are of one wet day, and the 2.5 dB was "
    "estimated from these links' fades, without a rain model"
)


@cache
def _stored() -> dict[str, Any]:
    return tomllib.loads((DATA / "measured" / "gothenburg.toml").read_text("utf-8"))


def _column(key: str) -> Array:
    """A value for each class and share of the day."""
    return np.concatenate([np.broadcast_to(each[key], len(each["count"])) for each in _stored()["class"]])


def modelled_db(frequency_ghz: Array, length_km: Array, exceedance_pct: Array, wet_antenna_db: float) -> Array:
    """In the day's rain. All but three of the links are vertically polarised."""
    rain = Lognormal(_stored()["median_mm_h"], _stored()["sigma"])
    climate = RainClimate(rain, LinCorrelation(usual_correlation_km(_GOTHENBURG.latitude_deg)), 0, 0)
    k, alpha = p838_coefficients(frequency_ghz, TILT_DEG["vertical"])
    fade = RadioFade(climate, Path(_GOTHENBURG, length_km), frequency_ghz, k, alpha, wet_antenna_db=wet_antenna_db)
    return fade.model_db(exceedance_pct)


def _classes_db(wet_antenna_db: float) -> Array:
    return modelled_db(_column("frequency_ghz"), _column("length_km"), _column("exceedance_pct"), wet_antenna_db)


def _mean_db(among: Array, wet_antenna_db: float | None = None) -> float:
    """The geometric mean over the links: as measured, or as modelled with this loss on the antennas."""
    fades_db = _column("fade_db") if wet_antenna_db is None else _classes_db(wet_antenna_db)
    return float(np.exp(np.average(np.log(fades_db), weights=_column("count") * among)))


def rms_error_pct(wet_antenna_db: float) -> float:
    """Of the logarithm, over single links. It errs high, since a class's spread includes that of its lengths."""
    squares = np.log(_classes_db(wet_antenna_db) / _column("fade_db")) ** 2 + _column("spread") ** 2
    return 100 * float(np.sqrt(np.average(squares, weights=_column("count"))))


def checks() -> Iterator[Check]:
    """Each to 25 %: one gauge alone differs from the ten together by about 20 %."""
    check = partial(Check, source=_SOURCE, kind="measured")
    wet, dry = f"Links in Gothenburg, with {WET_ANTENNA_DB} dB for wet antennas", "The same links, with dry antennas"
    percents, lengths_km = _column("exceedance_pct"), _column("length_km")
    for name, shortest, longest in (("Under 1 km", 0, 1), ("1 to 3 km", 1, 3), ("Over 3 km", 3, np.inf)):
        for percent in (10, 3, 1, 0.5):
            among = (percents == percent) & (shortest <= lengths_km) & (lengths_km < longest)
            what, compute = f"{name}, {percent:g} % of the day", partial(_mean_db, among, WET_ANTENNA_DB)
            yield check(wet, what, round(_mean_db(among), 2), compute, unit="dB", relative=0.25)
    yield check(wet, "Rms error of one link", 0, partial(rms_error_pct, WET_ANTENNA_DB), unit="%", absolute=30)
    reason = "Rain along the path gives only about half the measured fade. Set the wet antennas."
    for percent, ours in ((3, 2.453), (0.5, 6.797)):
        among, what = percents == percent, f"All lengths, {percent:g} % of the day"
        compute = partial(_mean_db, among, 0)
        yield check(dry, what, round(_mean_db(among), 2), compute, unit="dB", relative=0.25, differs=reason, ours=ours)
