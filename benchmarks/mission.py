"""A year of passes beside Skyfield's, and a mission's result. Run it as `python -m benchmarks.mission`."""

from itertools import count

import numpy as np
from sgp4.api import WGS72, Satrec
from skyfield.api import EarthSatellite, load, wgs84

import models
from benchmarks.measure import report, seconds
from models.geo.passes import Ephemeris
from models.geo.place import Place

MASK_DEG, DAYS = 20, 365
SCENARIO = models.example("mission")
STATIONS = (*SCENARIO.stations, Place(-32.01, 116.14, 410))
_moves = count(1)


def ours() -> list[np.ndarray]:
    """Each station's rises and sets, in order."""
    ephemeris = Ephemeris(SCENARIO.orbit, SCENARIO.start, DAYS * 86400)
    found = (ephemeris.passes(station, MASK_DEG) for station in STATIONS)
    return [np.column_stack([passes.rise_s, passes.set_s]).ravel() for passes in found]


def skyfields() -> list[np.ndarray]:
    orbit, model, timescale = SCENARIO.orbit, Satrec(), load.timescale()
    start = timescale.from_datetime(SCENARIO.start)
    days = SCENARIO.start.toordinal() - 711_857  # from the last day of 1949
    model.sgp4init(WGS72, "i", 1, days, 0, 0, 0, 0, 0, orbit.inclination, 0, orbit.mean_motion_rad_min, orbit.node)
    satellite, events = EarthSatellite.from_satrec(model, timescale), []
    for station in STATIONS:
        place = wgs84.latlon(station.latitude_deg, station.longitude_deg, station.altitude_m)
        times, kinds = satellite.find_events(place, start, start + DAYS, MASK_DEG)
        events.append(86400 * (times - start)[kinds != 1])
    return events


def moved(key: str) -> object:
    """To a value not seen before."""
    result = models.run(SCENARIO.with_changes({key: SCENARIO.get(key) * (1 + next(_moves) / 1e4)}))
    return result.to_dict(result.headline()), result.verdict, result.warnings


def main() -> None:
    own_s, theirs_s = seconds(ours, 5), seconds(skyfields, 2)
    report("A year of passes over five stations", 1000 * own_s, "ms")
    report("Skyfield's find_events, over ours", theirs_s / own_s, "times", at_least=10)
    own, theirs = np.concatenate(ours()), np.concatenate(skyfields())
    report(f"Passes that differ, of {len(theirs) // 2}", abs(len(own) - len(theirs)) / 2, "", under=1)
    if len(own) == len(theirs):
        report("Rise and set, 99 % within", np.quantile(np.abs(own - theirs), 0.99), "s", under=1)
        report("Rise and set, all within", np.abs(own - theirs).max(), "s")
    for key, most_ms in (
        ("data.daily_gb", 100),
        ("link.rate_gbps", 100),
        ("cloud.slow_h", None),
        ("satellite.altitude_km", None),
    ):
        report(
            f"Result and verdict after moving {key}", 1000 * seconds(lambda key=key: moved(key)), "ms", under=most_ms
        )


if __name__ == "__main__":
    main()
