"""The inputs of a radio path in rain."""

from collections.abc import Collection

from ...errors import InputError
from ...link.combining import COMBINERS
from ...schema import Scenario, Table, choice, flag, numbers, optional, quantity, table
from ..tables.measured_fades import MeasuredFades
from ..tables.polarisation import polarisation_choice, polarisation_keys, polarisation_tilt
from ..tables.site import Site
from ..tables.target import availability_target
from ..tables.weather.radio_rain import RadioRain
from ..tables.weather.rain import RainWithDrySpells
from ..tables.weather.rain_dynamics import DYNAMIC_KEYS, RainDynamics
from ..tables.weather.rain_upload import DYNAMIC_LIMITS, LINK_UPLOAD

MOST_SAMPLES = 1_000_000


class RainLink(Table):
    frequency_ghz: float = quantity(
        28, "Frequency", span=(1, 100), limits=(1, 1000), help="Rain matters from about 10 GHz upwards."
    )
    polarisation: str = polarisation_choice("vertical")
    polarisation_tilt_deg: float = polarisation_tilt()
    range_km: float = quantity(
        3, "Range", span=(0.05, 60), limits=(0.001, 300), log=True, help="The length of a terrestrial path.",
        when=lambda link: not link.slant,
    )  # fmt: skip
    elevation_deg: float = quantity(
        0, "Elevation", span=(0, 90), limits=(0, 90),
        help="0 is a terrestrial path. Above 0 the path climbs through the rain to a satellite.",
    )  # fmt: skip

    @property
    def slant(self) -> bool:
        return self.elevation_deg > 0

    def check(self) -> None:
        if 0 < self.elevation_deg < 0.01:
            raise InputError("elevation_deg is too low for a slant path. Use 0 for a terrestrial one, or 0.01 and up.")


class PathRain(RainDynamics, RadioRain, RainWithDrySpells):
    pass


class Target(Table):
    margin_db: float = quantity(
        15, "Fade margin", span=(0, 60), limits=(0, 1000), help="How much rain attenuation the link can take."
    )
    availability_pct: float = availability_target(99.99, span=(99, 99.999))
    exceedance_pct: tuple[float, ...] = numbers(
        (1, 0.1, 0.01, 0.001), "Tabulate at", limits=(1e-6, 50), length=(1, 50),
        help="Shares of the year at which to list the attenuation.",
    )  # fmt: skip


class SecondPath(Table):
    angle_deg: float = quantity(
        90, "Heading", span=(0, 360), limits=(-360, 360),
        help="Anticlockwise from the first path, which runs from the origin along the x axis.",
    )  # fmt: skip
    range_km: float | None = quantity(
        None, "Second range", span=(0.05, 60), limits=(0.001, 300), log=True, help="That of the first path unless set."
    )
    elevation_deg: float | None = quantity(
        None, "Second elevation", span=(5, 90), limits=(0.01, 90),
        help="Towards another satellite. That of the first path unless set.",
    )  # fmt: skip
    x_km: float = quantity(0, "Start x", span=(-20, 20), limits=(-1000, 1000), help="Along the first path.")
    y_km: float = quantity(0, "Start y", span=(-20, 100), limits=(-1000, 1000), help="To the left of the first path.")
    margin_db: float | None = quantity(
        None, "Second margin", span=(0, 60), limits=(0, 1000), help="That of the first path unless set."
    )
    combining: str = choice(
        "selection", "Combining", COMBINERS,
        help="Selection takes the better path. Switched has one receiver, and tries the other path when its own is "
        "weak. Equal gain adds both in phase, and maximal ratio weights each by its strength.",
    )  # fmt: skip
    switch_db: float = quantity(
        3, "Switching threshold", span=(0, 15), limits=(0, 100),
        help="The switched combiner leaves a path that has less than this to spare. At 0 it is as good as selection.",
    )  # fmt: skip


class TimeDiversity(Table):
    delay_s: float = quantity(
        600, "Delay", span=(10, 20_000), limits=(0.01, 1e6), log=True,
        help="Between the two copies. The rain's dynamic parameter sets how much the fade changes meanwhile.",
    )  # fmt: skip


class TimeSeries(Table):
    step_s: float = quantity(
        10, "Time step", span=(0.1, 600), limits=(0.01, 3600), log=True,
        help="How often the fade is sampled. A shorter step sees more, and shorter, fades.",
    )  # fmt: skip
    duration_s: float = quantity(
        7200, "Duration", span=(600, 1e6), limits=(1, 1e9), log=True, help="Of the series; a million steps at most."
    )
    peak_db: float | None = quantity(
        None, "Event depth", span=(1, 60), limits=(0.01, 1000),
        help="The fade at the middle of the series. Unless set, the series is a random stretch, nearly always dry.",
    )  # fmt: skip
    seed: int = quantity(1, "Seed", span=(0, 100), limits=(0, 2**32), whole=True, help="Each gives another series.")
    dry_spells: bool = flag(
        False, "Dry spells", help="Lower the series until it is zero whenever it is not raining (ITU-R P.1853)."
    )
    cutoff_hz: float = quantity(
        0.02, "Filter cut-off", span=(0.001, 1), limits=(1e-4, 10), log=True,
        help="The low-pass filter before slopes are measured, for the slope law of ITU-R P.1623.",
    )  # fmt: skip

    @property
    def count(self) -> int:
        return int(self.duration_s / self.step_s + 1e-9) + 1

    def check(self) -> None:
        if not 2 < self.count <= MOST_SAMPLES + 1:
            raise InputError(
                f"duration_s is {self.duration_s / self.step_s:.4g} steps of step_s. Change one of them to give from "
                "2 steps to a million."
            )


class Measured(MeasuredFades):
    upload = LINK_UPLOAD

    dynamic_per_s: float | None = quantity(
        None, "Measured β", span=(5e-5, 5e-3), limits=DYNAMIC_LIMITS, log=True,
        help="From a link's record. It replaces the rain's dynamic parameter.",
    )  # fmt: skip


class RainScenario(Scenario):
    study = "rain"

    link: RainLink = table(RainLink, "Link")
    site: Site = table(Site, "Site")
    rain: PathRain = table(PathRain, "Rain")
    target: Target = table(Target, "Target")
    second_path: SecondPath | None = optional(SecondPath, "Second path", help="A route or a station to fall back on.")
    time_diversity: TimeDiversity | None = optional(
        TimeDiversity, "Time diversity", help="Send everything twice on the first path, a while apart."
    )
    series: TimeSeries = table(TimeSeries, "Time series")
    measured: Measured | None = optional(Measured, "Measured fades", help="Set a link's own fades beside the models.")

    def unused(self) -> Collection[str]:
        unused = self.rain.unused_site_keys()
        if self.link.slant:
            unused = (unused - {"site.latitude_deg"}) | {"second_path.range_km", "rain.wet_antenna_db"}
        else:
            unused |= {"site.altitude_m", "rain.height_km", "series.cutoff_hz", "second_path.elevation_deg"}
        if self.rain.k is not None:
            unused |= polarisation_keys()
        needs_wet_share = self.second_path if self.link.slant else self.rain.wet_antenna_db
        if not (self.series.dry_spells or needs_wet_share):
            unused.add("rain.probability_pct")
        if self.measured and self.measured.dynamic_per_s:
            unused |= DYNAMIC_KEYS
        return unused
