"""Published values that the path's models should reproduce.

The ITU-R's profiles over real ground may not be passed on, so only its flat one is here. The tests run all five.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

from ...geo.geodesy import destination_deg
from ...propagation.radio.diffraction import knife_edge_loss_db, sphere_loss_db
from ...schema import Check
from .branches import BranchFigures
from .scenario import PathScenario

P452 = "ITU-R Study Group 3, validation examples for P.452-18"
_FREQUENCIES_GHZ = (1, 10, 50)


def _figure(tables: dict[str, Any], key: str) -> float:
    return float(getattr(BranchFigures(PathScenario.build(tables)), key))


def _flat_land(frequency_ghz: float) -> float:
    north_deg = float(destination_deg(51, 0, 0, 100)[0])
    a, b = ({"latitude_deg": latitude, "longitude_deg": 0, "height_m": 10} for latitude in (51, north_deg))
    terrain = {"distance_km": [0, 100], "altitude_m": [0, 0], "k_factor": 1.371137}
    tables = {"end_a": a, "end_b": b, "terrain": terrain, "radio": {"frequency_ghz": frequency_ghz}}
    return _figure(tables, "diffraction_loss_db")


def _diffraction() -> Iterator[Check]:
    for ghz, loss_db in zip(_FREQUENCIES_GHZ, (85.587, 154.174, 253.502), strict=True):
        what, compute = f"100 km of flat land, {ghz} GHz", partial(_flat_land, ghz)
        yield Check("Delta-Bullington diffraction", what, loss_db, compute, P452, unit="dB", absolute=0.02)
    above_smooth_m = 837 - 806.386719, 702 - 673.064055
    for ghz, loss_db in zip(_FREQUENCIES_GHZ, (37.223, 56.587, 88.047), strict=True):
        what, compute = f"70 km of hills, {ghz} GHz", partial(sphere_loss_db, 69.940429, *above_smooth_m, ghz, 1.416201)
        yield Check("Smooth-Earth diffraction", what, loss_db, compute, P452, unit="dB", absolute=0.02)
    grazing = "A grazing ray loses half its field"
    yield Check(
        "Knife edge", grazing, 6.02, lambda: float(knife_edge_loss_db(0)), "ITU-R P.526", unit="dB", absolute=0.02
    )


def _geodesy() -> Iterator[Check]:
    ends = {
        "end_a": {"latitude_deg": "37°57'03.72030\"S", "longitude_deg": "144°25'29.52440\"E"},
        "end_b": {"latitude_deg": "37°39'10.15610\"S", "longitude_deg": "143°55'35.38390\"E"},
    }
    source = "Geocentric Datum of Australia technical manual: Flinders Peak to Buninyong"
    for what, key, value, unit, within in (
        ("Distance", "distance_km", 54.972271, "km", 2e-6),
        ("Azimuth", "azimuth_a_deg", 306 + 52 / 60 + 5.37 / 3600, "°", 1e-5),
        ("Reverse azimuth", "azimuth_b_deg", 127 + 10 / 60 + 25.07 / 3600, "°", 1e-5),
    ):
        yield Check("Geodesic", what, value, partial(_figure, ends, key), source, unit=unit, absolute=within)


CHECKS = [*_diffraction(), *_geodesy()]
