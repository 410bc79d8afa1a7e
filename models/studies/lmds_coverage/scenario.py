"""The inputs of a cell's coverage."""

import math
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from ...climate.rain import RainClimate
from ...errors import InputError
from ...files.sites.subscribers import CELL_LIMITS, MOST_IN_A_CELL, read_subscribers
from ...files.tabular.source import DataFile
from ...geo.geodesy import great_circle_km
from ...geo.place import Place
from ...link.antennas import sector_gain_db
from ...link.power_control import LOOPS
from ...numerics import Array, Values, lazy
from ...propagation.radio.impairments import vegetation_loss_db
from ...schema import Reading, Table, Upload, choice, flag, optional, quantity, rows, table
from ...systems.cells.coverage.line_of_sight import Town
from ..tables.cell import layout, radio
from ..tables.cell.terrain import CellTerrain, Extent, OnTerrain
from ..tables.cell.weather import as_lognormal
from ..tables.polarisation import polarisation_keys
from ..tables.site import Site
from ..tables.target import availability_target
from ..tables.weather.radio_rain import RadioRain
from ..tables.weather.rain_dynamics import RainDynamics


class SubscriberLink(radio.RadioLink):
    frequency_ghz: float = quantity(
        28, "Frequency", span=(10, 86), limits=(1, 100), help=radio.RadioLink.inputs()["frequency_ghz"].help
    )
    range_km: float | None = quantity(
        None, "Subscriber's distance", span=(0.05, 15), limits=(0.001, 100), log=True,
        help="The subscriber examined. Unless set, the one at the cell's farthest point.",
    )  # fmt: skip
    snr_db: float | None = quantity(
        None, "Own clear-sky Es/N0", span=(5, 50), limits=(-30, 120),
        help="If set, the budget is shifted to give the subscriber examined just this.",
    )  # fmt: skip


class Transmitter(radio.Transmitter):
    height_m: float = quantity(30, "Mast height", span=(5, 100), limits=(0, 1000), help="Above the ground.")
    power_control_db: float = quantity(
        0,
        "Power control",
        span=(0, 40),
        limits=(0, 100),
        help="The reserve above the clear-sky power, for use in rain.",
    )
    beamwidth_deg: float | None = quantity(
        None, "Sector beamwidth", span=(45, 180), limits=(1, 360),
        help="Of four horns aimed at the corners; unless set, the gain is flat. The largest radius ignores it.",
    )  # fmt: skip

    def sector_db(self, places: Array) -> Array:
        """The horns' gain below their peak towards places given as x + iy km."""
        off_deg = np.degrees(np.angle(places)) % 90 - 45
        return sector_gain_db(off_deg, self.beamwidth_deg, 25) if self.beamwidth_deg else np.zeros(places.shape)


class Receiver(radio.Receiver):
    height_m: float = quantity(10, "Terminal height", span=(2, 50), limits=(0, 1000), help="Above the ground.")


class Cell(layout.Cell):
    radius_km: float = quantity(
        3, "Cell radius", span=(0.05, 10), limits=(0.01, 50), log=True, help=layout.Cell.inputs()["radius_km"].help
    )
    shape: str = choice("square", "Cell shape", {"square": "Square", "circle": "Round"}, help="Around the mast.")
    reuse: int = quantity(
        2, "Reuse factor", stops=(1, 2, 4), limits=(1, 4), whole=True,
        help="How often the cell uses the band: 1 with four sub-bands, 2 with two, 4 with all of it in each sector.",
    )  # fmt: skip
    band_mhz: float = quantity(
        1000, "Licensed band", span=(28, 2200), limits=(0.01, 50000), log=True, help="For the cell's capacity."
    )

    def check(self) -> None:
        if self.reuse == 3:
            raise InputError("Four sectors cannot use the band three times. Set reuse to 1, 2 or 4.")

    @property
    def corner(self) -> float:
        """The farthest point, in radii."""
        return math.sqrt(2) if self.shape == "square" else 1.0

    def radius_through(self, places: Array) -> Array:
        """The radius of the cell on whose edge each place, given as x + iy km, would lie."""
        return np.asarray(abs(places) if self.shape == "circle" else np.maximum(abs(places.real), abs(places.imag)))

    def holds(self, places: Array) -> Array:
        return np.asarray(self.radius_through(places) <= self.radius_km * (1 + 1e-9))

    def edge(self, directions: Array) -> Array:
        return np.asarray(self.radius_km * directions / self.radius_through(directions))


class Rain(RainDynamics, RadioRain):
    refit_lognormal: bool = flag(
        False, "Refit as lognormal", when=lambda rain: rain.distribution == "gamma",
        help="As the interference maps and the code assignment must. The three then give the same fade.",
    )  # fmt: skip
    correlation_km: float = quantity(
        1.5, "Correlation distance", span=(0.5, 3), limits=(0.05, 100),
        help=RadioRain.inputs()["correlation_km"].help, when=lambda rain: not rain.gamma,
    )  # fmt: skip
    decay_per_sqrt_km: float = quantity(
        0.25, "Correlation decay", span=(0.1, 0.5), limits=(0.01, 3),
        help=RadioRain.inputs()["decay_per_sqrt_km"].help, when=lambda rain: rain.gamma,
    )  # fmt: skip
    area_rate_mm_h: float | None = quantity(
        None, "Own area rate", span=(1, 100), limits=(0, 1000),
        help="The rate over the whole cell at the target, for the ITU-R area method. Unless set, from the point rate.",
    )  # fmt: skip

    @property
    def gamma(self) -> bool:
        return self.distribution == "gamma" and not self.refit_lognormal

    def climate(self, site: Site) -> RainClimate:
        climate = super().climate(site)
        return climate if self.gamma else as_lognormal(climate, self, site)


class Buildings(Table):
    built_fraction: float = quantity(
        0.11,
        "Built-up fraction",
        span=(0.05, 0.8),
        limits=(0, 1),
        help="Of the land. The defaults are for a British suburb.",
    )
    density_per_km2: float = quantity(
        750, "Building density", span=(100, 1000), limits=(0, 20000), help="Buildings on a square kilometre."
    )
    height_m: float = quantity(
        7.63, "Modal height", span=(3, 50), limits=(0.1, 500), help="The mode of their Rayleigh distribution."
    )

    @lazy
    def town(self) -> Town:
        return Town(self.built_fraction, self.density_per_km2, self.height_m)


class Vegetation(Table):
    depth_m: float = quantity(0, "Foliage depth", span=(0, 50), limits=CELL_LIMITS["depth_m"], help="On every path.")
    specific_db_m: float = quantity(4.5, "Foliage loss", span=(0.5, 10), limits=(0, 100), help="Of the first metres.")
    max_db: float = quantity(30, "Maximum foliage loss", span=(10, 50), limits=(0.1, 200), help="Usually 20 to 40 dB.")

    def loss_db(self, depth_m: Values) -> Array:
        return vegetation_loss_db(depth_m, self.specific_db_m, self.max_db)


class Target(Table):
    availability_pct: float = availability_target(99.99, (99, 99.999))
    rate_mbps: float | None = quantity(
        None, "Committed rate", span=(1, 5000), limits=CELL_LIMITS["rate_mbps"], log=True,
        help="What a subscriber must get for the target's share of the year. Unless set, the lowest mode's rate.",
    )  # fmt: skip

    @property
    def outage(self) -> float:
        return 1 - self.availability_pct / 100


class Diversity(Table):
    range_km: float | None = quantity(
        None, "Second station's distance", span=(0.05, 15), limits=(0.001, 100), log=True,
        help="Unless set, the same as the first's.",
    )  # fmt: skip
    angle_deg: float = quantity(180, "Angle between them", span=(0, 360), limits=(0, 360), help="At the subscriber.")
    margin_db: float | None = quantity(
        None, "Own margin", span=(1, 40), limits=(0, 200), help="For both paths. Unless set, each has its budget's."
    )
    rain_type: str = choice(
        "convective", "Rain type", {"convective": "Convective", "stratiform": "Stratiform", "auto": "By fade depth"},
        help="Stratiform rain is widespread, so diversity gains little. By fade depth jumps between the two.",
    )  # fmt: skip
    rain_probability_pct: float = quantity(
        5, "Probability of rain", span=(1, 15), limits=(0.01, 100), help="For stratiform rain."
    )
    decay_per_sqrt_km: float = quantity(
        0.06, "Stratiform decay", span=(0.02, 0.3), limits=(0.001, 1), help="Of its correlation with distance."
    )
    transition_mm_h: float = quantity(
        10, "Convective above", span=(10, 20), limits=(0.1, 200), help="Lighter rain counts as stratiform.",
        when=lambda diversity: diversity.rain_type == "auto",
    )  # fmt: skip


class Event(Table):
    peak_db: float | None = quantity(
        None, "Peak fade", span=(1, 60), limits=(0.1, 200), help="At mid-event. Unless set, 1.1 times the fade margin."
    )
    loop: str = choice(
        "ideal", "Control loop", {key: loop.name for key, loop in LOOPS.items()}, help="Whose steps and limits apply."
    )
    seed: int = quantity(1, "Seed", span=(1, 100), limits=(0, 2**31), whole=True, help="Another gives another event.")


def _read(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    found, warnings = read_subscribers(files, options)
    positions = "Kilometres from the mast" if "x_km" in found[0] else "Latitude and longitude; the mast is at the site"
    return Reading(found, {"Subscribers": str(len(found)), "Positions": positions}, warnings)


class Subscriber(layout.Located):
    upload = Upload(
        "Subscriber list",
        "A table with a row a subscriber: `name`, `x_km` and `y_km` from the mast (or `latitude` and `longitude`, with "
        "the mast at the scenario's site), and optionally `height_m`, `gain_dbi`, `depth_m` of foliage and "
        "a committed `rate_mbps`.",
        _read,
    )

    height_m: float | None = quantity(
        None, "Height", span=(2, 50), limits=CELL_LIMITS["height_m"], help="If not the usual."
    )
    gain_dbi: float | None = quantity(
        None, "Gain", span=(15, 45), limits=CELL_LIMITS["gain_dbi"], help="If not the usual."
    )
    depth_m: float | None = quantity(
        None, "Foliage", span=(0, 50), limits=CELL_LIMITS["depth_m"], help="If not the usual."
    )
    rate_mbps: float | None = quantity(
        None, "Committed rate", span=(1, 5000), limits=CELL_LIMITS["rate_mbps"], log=True, help="If not the usual."
    )


class CoverageScenario(OnTerrain):
    study = "lmds_coverage"

    link: SubscriberLink = table(SubscriberLink, "Link")
    transmitter: Transmitter = table(Transmitter, "Base station")
    receiver: Receiver = table(Receiver, "Terminal")
    cell: Cell = table(Cell, "Cell")
    modem: radio.Modem = table(radio.Modem, "Modem")
    site: Site = table(Site, "Site")
    rain: Rain = table(Rain, "Rain")
    terrain: CellTerrain = table(CellTerrain, "Terrain")
    buildings: Buildings = table(Buildings, "Buildings")
    vegetation: Vegetation = table(Vegetation, "Vegetation")
    target: Target = table(Target, "Target")
    diversity: Diversity | None = optional(
        Diversity, "Second base station", help="The subscriber takes the better one."
    )
    event: Event = table(Event, "Fade event")
    subscribers: tuple[Subscriber, ...] = rows(Subscriber, "Subscribers", most=MOST_IN_A_CELL)

    @property
    def subscriber_places(self) -> Array:
        """As x + iy km from the mast."""
        return layout.places_from(self.subscribers, self.site.latitude_deg, self.site.longitude_deg)

    @property
    def extent(self) -> Extent:
        """The cell, and the subscribers up to three times as far out."""
        places, radius_km = self.subscriber_places, self.cell.radius_km
        out_km = np.maximum(abs(places.real), abs(places.imag))
        reach_km = float(out_km[out_km <= 3 * radius_km].max(initial=radius_km))
        return Extent(Place(self.site.latitude_deg, self.site.longitude_deg), (0j,), reach_km)

    @property
    def strays(self) -> list[int]:
        """The numbers of the subscribers given in degrees who are over 100 km from the site."""
        mast = (self.site.latitude_deg, self.site.longitude_deg)
        placed = ((number, row.latitude_deg, row.longitude_deg) for number, row in enumerate(self.subscribers, start=1))
        return [
            number
            for number, north, east in placed
            if north is not None and great_circle_km(north, east or 0, *mast) > 100
        ]

    def unused(self) -> Collection[str]:
        unused = {"rain.height_km", "site.altitude_m"}
        if not self.terrain.given:
            unused.add("terrain")
        if not (self.terrain.given or any(row.geographic for row in self.subscribers)):
            unused |= self.rain.unused_site_keys()
        if not self.vegetation.depth_m and not any(row.depth_m for row in self.subscribers):
            unused |= {"vegetation.specific_db_m", "vegetation.max_db"}
        if self.link.snr_db is not None:
            unused |= {"transmitter.power_dbm", "transmitter.gain_dbi", "link.loss_db", "receiver.noise_figure_db"}
            if not self.subscribers:
                unused |= {"receiver.gain_dbi", "vegetation"}
        if self.rain.gamma or self.rain.method == "itu":
            unused |= {
                f"diversity.{key}"
                for key in ("rain_type", "rain_probability_pct", "decay_per_sqrt_km", "transition_mm_h")
            }
        if self.rain.k is not None:
            unused |= polarisation_keys()
        if not self.transmitter.power_control_db:
            unused.add("event.loop")
        return unused
