"""The tables of a downlink mission. The terminals' are the uplink study's, and the cloud's the ground network's."""

from datetime import datetime

from ...climate.cloud_series import CloudMemory
from ...errors import InputError
from ...files.sites.tle import ElementSet
from ...geo.orbits import Orbit
from ...numerics import lazy
from ...schema import Table, choice, flag, quantity, text
from ...wording import distance
from ..ground_network import scenario as ground_network
from ..uplink import scenario as uplink

MOST_STATIONS = 30
HIGHEST_APOGEE_KM = 2500
_LOWEST_PERIGEE_KM = 120


def _circular(satellite: "Satellite") -> bool:
    return satellite.tle is None


class Satellite(Table):
    upload = uplink.Satellite.upload

    altitude_km: float = quantity(
        550, "Orbit altitude", span=(300, 2000), limits=(200, HIGHEST_APOGEE_KM), when=_circular,
        help="Of a circular orbit. A higher satellite is in view for longer, and further away.",
    )  # fmt: skip
    sun_synchronous: bool = flag(
        True, "Sun-synchronous", when=_circular, help="Inclined so that it passes at the same local times all year."
    )
    inclination_deg: float = quantity(
        53, "Inclination", span=(0, 180), limits=(0, 180), when=lambda s: _circular(s) and not s.sun_synchronous,
        help="The highest latitude of the ground track. Stations a little short of it get the most passes.",
    )  # fmt: skip
    node_time_h: float = quantity(
        10.5, "Local time of ascending node", span=(0, 24), limits=(0, 24), when=_circular,
        help="The mean solar time at which the satellite crosses the equator northwards, at the start.",
    )  # fmt: skip
    tle: str | None = text(
        None, "Two-line elements", most=uplink.Satellite.inputs()["tle"].length[1],
        help="In place of the circular orbit. Paste both lines, with or without the name. Their drag is left out.",
    )  # fmt: skip

    @lazy
    def elements(self) -> ElementSet | None:
        return uplink.Satellite(tle=self.tle).elements

    def check(self) -> None:
        if not self.elements:
            return
        orbit = Orbit.from_lines(self.elements.lines)
        if orbit.apogee_km > HIGHEST_APOGEE_KM:
            raise InputError(
                f"These elements (satellite.tle) have an apogee of {distance(orbit.apogee_km)}, and this study is for "
                f"orbits below {HIGHEST_APOGEE_KM} km. Use a low satellite's, or the Satellite uplink study."
            )
        if 2 * orbit.altitude_km - orbit.apogee_km < _LOWEST_PERIGEE_KM:
            raise InputError(
                f"These elements (satellite.tle) have a perigee below {_LOWEST_PERIGEE_KM} km, where no satellite "
                "stays in orbit. Use a set from before its re-entry."
            )


class Passes(Table):
    start: str | None = text(
        None, "Start (UTC)", most=40, help="Such as 2026-05-30 18:00. If not set, the elements' epoch, or 2026-01-01."
    )
    duration_days: float = quantity(
        365, "Duration", unit="days", span=(1, 366), limits=(1, 366),
        help="A run shorter than a year sees only the cloud of its own months.",
    )  # fmt: skip
    mask_deg: float = quantity(
        20, "Elevation mask", span=(5, 60), limits=(uplink.LOWEST_ELEVATION_DEG, 85),
        help="Where a pass starts and ends. A link budget raises it to where the link closes.",
    )  # fmt: skip
    acquisition_s: float = quantity(
        30, "Acquisition time", span=(0, 300), limits=(0, 3600), help="Lost at the start of every contact."
    )

    @lazy
    def start_time(self) -> datetime | None:
        return uplink.Passes(start=self.start).start_time

    def check(self) -> None:
        _ = self.start_time


class Link(Table):
    rate_from: str = choice(
        "fixed", "Data rate", {"fixed": "The modem's, throughout", "budget": "From the link budget"},
        help="A budget's rate follows the elevation, up to the modem's, and is zero while the margin is negative.",
    )  # fmt: skip
    rate_gbps: float = quantity(
        10, "Modem rate", span=(0.01, 400), limits=(1e-4, 1e4), log=True, help="1 Gbit/s is 7.5 GB a minute."
    )
    wavelength_nm: float = quantity(
        1550, "Wavelength", span=(500, 11000), limits=(300, 25000), log=True,
        when=lambda link: link.rate_from == "budget", help="Most links use 1064 or 1550 nm.",
    )  # fmt: skip


class Data(Table):
    daily_gb: float = quantity(
        500, "Data produced", unit="GB a day", span=(1, 100_000), limits=(0.001, 1e7), log=True,
        help="It arrives steadily. A gigabyte is 10⁹ bytes.",
    )  # fmt: skip
    buffer_gb: float = quantity(
        1000, "Buffer", unit="GB", span=(1, 100_000), limits=(0.001, 1e8), log=True,
        help="The storage on board. When it is full, new data is lost.",
    )  # fmt: skip


class Cloud(ground_network.Cloud):
    fast_weight: float = quantity(
        CloudMemory.fast_weight, "Short-term weight", span=(0, 1), limits=(0, 1),
        help="How much of the autocorrelation comes from passing cloud, and not from weather systems.",
    )  # fmt: skip
    fast_h: float = quantity(
        CloudMemory.fast_h, "Short correlation time", span=(0.1, 24), limits=(0.01, 1000), log=True,
        when=lambda cloud: cloud.fast_weight > 0, help="Over which that of passing cloud falls to 1/e.",
    )  # fmt: skip
    slow_h: float = quantity(
        CloudMemory.slow_h, "Long correlation time", span=(1, 500), limits=(0.01, 10_000), log=True,
        when=lambda cloud: cloud.fast_weight < 1, help="Over which that of weather systems falls to 1/e.",
    )  # fmt: skip

    @property
    def memory(self) -> CloudMemory:
        return CloudMemory(self.fast_weight, self.fast_h, self.slow_h)


def _choosing(selection: "Selection") -> bool:
    return selection.method != "all"


class Selection(Table):
    method: str = choice(
        "all", "Choose stations", {name: ground_network.METHODS[name] for name in ("all", "optimal", "greedy")},
        help="Every set is tried for the best possible, up to 500 of them. Greedy adds the best station each time.",
    )  # fmt: skip
    count: int = quantity(
        3, "Stations to build", span=(1, 12), limits=(1, MOST_STATIONS), whole=True, when=_choosing,
        help="If there are fewer candidates, all are built.",
    )  # fmt: skip
    goal: str = choice(
        "capacity", "Choose for", {"capacity": "Most capacity", "latency": "Least latency"}, when=_choosing,
        help="Latency is the 95th percentile. Delivered volume is no goal: every set that keeps up ties on it.",
    )  # fmt: skip


class Simulation(Table):
    runs: int = quantity(
        10, "Runs", span=(1, 100), limits=(1, 100), whole=True, log=True,
        help="Histories of the cloud. Every set of stations is tried on the same ones.",
    )  # fmt: skip
    seed: int = quantity(1, "Seed", span=(1, 100), limits=(0, 2**32), whole=True, help="Each gives other histories.")


class Atmosphere(uplink.Atmosphere):
    zenith_loss_db: float = quantity(
        0.5,
        "Zenith loss",
        span=(0, 10),
        limits=(0, 100),
        help="By absorption and scattering. It grows at low elevation.",
    )


class Target(uplink.Target):
    latency_h: float = quantity(
        24, "Latency target", span=(1, 240), limits=(0.01, 10_000), log=True,
        help="95 % of the data delivered must be on the ground this soon after it was produced.",
    )  # fmt: skip
    overflow_pct: float = quantity(
        1, "Loss allowed", span=(0, 20), limits=(0, 100), help="The share of the data that a full buffer may lose."
    )
