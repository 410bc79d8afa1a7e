"""The inputs of a laser link between a ground station and a satellite."""

from collections.abc import Collection, Mapping, Sequence
from datetime import UTC, datetime

from ...errors import InputError, quoted
from ...files.sites.tle import ElementSet, parse, read_elements
from ...files.tabular.source import DataFile
from ...geo.geostationary import GeostationaryView, visible_arc_deg
from ...geo.place import ALTITUDE_LIMITS_M
from ...numerics import lazy
from ...propagation.turbulence.predistortion import TIP_TILT
from ...schema import Reading, Scenario, Table, Upload, choice, quantity, table, text
from ...wording import with_unit
from ..tables.site import Site, longitude

GEOSTATIONARY_KM = 35786
LOWEST_ELEVATION_DEG = 5
_NEARLY_STATIONARY_KM = 30_000
DIRECTIONS = {"up": "Ground to satellite", "down": "Satellite to ground"}
METHODS = {"modal": "Modal", "recipe": "Fixed-loss recipe", "as_published": "Recipe as published"}


class LaserPath(Table):
    direction: str = choice(
        "up", "Direction", DIRECTIONS,
        help="On a downlink the transmitter is the satellite's and the receiver the station's.",
    )  # fmt: skip
    method: str = choice(
        "modal", "Method", METHODS, when=lambda link: link.direction == "up",
        help="Modal agrees with wave optics. The recipe adds three fixed losses; as published, it keeps its slips.",
    )  # fmt: skip
    wavelength_nm: float = quantity(
        1550, "Wavelength", span=(500, 11000), limits=(300, 25000), log=True, help="Most links use 1064 or 1550 nm."
    )
    elevation_deg: float = quantity(
        55, "Elevation", span=(5, 90), limits=(LOWEST_ELEVATION_DEG, 90),
        help="Of the satellite above the horizon. Below 20° the turbulence model is only a guide.",
    )  # fmt: skip
    modem_gbps: float | None = quantity(
        None, "Modem rate", span=(0.1, 400), limits=(1e-6, 1e6), log=True,
        help="The most that the modem can carry. Without it, the data rate is only the bound that the photons set.",
    )  # fmt: skip


class Station(Site):
    altitude_m: float = quantity(
        1500, "Station altitude", span=(0, 5000), limits=ALTITUDE_LIMITS_M,
        help="Above sea level. A high site has less turbulence above it.",
    )  # fmt: skip


def _read_orbit(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    elements, warnings = read_elements(files, options)
    facts = {"Satellite": elements.title, "Epoch": f"{elements.epoch:%Y-%m-%d %H:%M} UTC"}
    return Reading({"tle": elements.text}, facts, warnings)


def _not_aimed(satellite: "Satellite") -> bool:
    return satellite.longitude_deg is None


class Satellite(Table):
    upload = Upload(
        "Element sets (TLE)",
        "For the pass. [CelesTrak](https://celestrak.org/NORAD/elements/) has them, as TLE or OMM.",
        _read_orbit,
    )

    longitude_deg: float | None = longitude(
        None, "Geostationary longitude", "East is positive. With the site it sets the elevation, range and point-ahead."
    )
    altitude_km: float = quantity(
        GEOSTATIONARY_KM, "Orbit altitude", limits=(200, 400_000), when=_not_aimed,
        stops=(300, 400, 550, 700, 850, 1000, 1200, 2000, 5000, 8000, 10000, 15000, 20000, GEOSTATIONARY_KM, 40000),
        help="Low orbits reach to 2000 km, medium ones lie at 10 000 to 20 000 km, and geostationary is 35 786 km.",
    )  # fmt: skip
    point_ahead_urad: float = quantity(
        18, "Point-ahead", span=(0, 60), limits=(0, 200), when=_not_aimed,
        help="The angle between downlink and uplink: about 18 µrad for a geostationary orbit, up to 51 for a low one.",
    )  # fmt: skip
    slew_mrad_s: float = quantity(
        0, "Slew rate", span=(0, 25), limits=(0, 100), when=_not_aimed,
        help="How fast the telescope turns: 14 mrad/s under a satellite at 550 km.",
    )  # fmt: skip
    inclination_deg: float = quantity(
        53, "Inclination", span=(0, 110), limits=(0, 180), help="Of the circular orbit that gives the pass."
    )
    tle: str | None = text(
        None, "Two-line elements", most=1000,
        help="The verdict then judges a pass of this satellite. Paste both lines, with any name, or an OMM.",
    )  # fmt: skip

    @lazy
    def elements(self) -> ElementSet | None:
        if self.tle is None:
            return None
        sets, warnings = parse(self.tle, "Two-line elements (satellite.tle)")
        if warnings or len(sets) > 1:
            raise InputError("satellite.tle holds more than one element set. Paste one, or upload the file and choose.")
        return sets[0]

    def check(self) -> None:
        _ = self.elements


class Transmitter(Table):
    power_dbm: float = quantity(
        47, "Power", span=(10, 60), limits=(-30, 90), help="Of all the beams together; 47 dBm is 50 W."
    )
    aperture_m: float = quantity(
        0.1078, "Transmit diameter", span=(0.01, 1), limits=(0.002, 2), log=True,
        help="A wider aperture has more gain, but its narrower beam suffers more from turbulence and jitter.",
    )  # fmt: skip
    loss_db: float = quantity(
        3, "Transmit loss", span=(0, 10), limits=(0, 100), help="Optics, and 1.26 dB for clipping the Gaussian beam."
    )
    jitter_urad: float = quantity(0, "Jitter", span=(0, 50), limits=(0, 500), help="Of the mount, rms on each axis.")
    beams: int = quantity(
        1, "Beams", span=(1, 8), limits=(1, 16), whole=True,
        help="Mutually incoherent, sharing the power, and at least half a metre apart.",
    )  # fmt: skip


class Receiver(Table):
    aperture_m: float = quantity(
        0.25, "Receive diameter", span=(0.01, 2), limits=(0.002, 40), log=True,
        help="On the ground, a wide aperture also averages scintillation.",
    )  # fmt: skip
    loss_db: float = quantity(3, "Receive loss", span=(0, 10), limits=(0, 100), help="Optics and coupling.")
    sensitivity_dbm: float = quantity(
        -45, "Sensitivity", span=(-80, -10), limits=(-150, 30), help="The least power at which the link works."
    )
    photons_per_bit: float = quantity(
        100, "Photons per bit", span=(1, 10000), limits=(0.01, 1e7), log=True,
        help="About 100 with a preamplifier and 1000 with an avalanche photodiode. The quantum limits at an error "
        "rate of 1e-9 are 9 for homodyne BPSK, 20 for preamplified DPSK and 38 for preamplified OOK.",
    )  # fmt: skip


class Atmosphere(Table):
    loss_db: float = quantity(
        1, "Path loss", span=(0, 10), limits=(0, 100), when=lambda air: air.zenith_loss_db is None,
        help="By absorption and scattering, the same at every elevation.",
    )  # fmt: skip
    zenith_loss_db: float | None = quantity(
        None, "Zenith loss", span=(0, 10), limits=(0, 100), help="Replaces the path loss, and grows at low elevation."
    )
    cloud_margin_db: float = quantity(
        3, "Cloud margin", span=(0, 20), limits=(0, 100), help="For thin cirrus. Thicker cloud blocks the link."
    )


class Turbulence(Table):
    cn2: float = quantity(
        1e-13, "Ground Cn²", unit="m⁻²ᐟ³", span=(1e-16, 1e-12), limits=(0, 1e-11), log=True,
        help="1.7e-14 with a wind of 21 m/s is the Hufnagel-Valley 5/7 profile; 1e-13 is a sunny day.",
    )  # fmt: skip
    ground_reference: str = choice(
        "sea_level", "Ground Cn² holds at", {"sea_level": "Sea level", "station": "The station"},
        help="A sea-level value weakens with altitude, which is optimistic: by day a summit has its own ground layer.",
    )  # fmt: skip
    rms_wind_m_s: float = quantity(
        21, "Rms wind", span=(10, 40), limits=(0, 100),
        help="Rms from 5 to 20 km; it sets the turbulence aloft. A ground wind of 2.8 m/s suggests 21.",
    )  # fmt: skip
    ground_wind_m_s: float = quantity(
        2.8, "Ground wind", span=(0, 20), limits=(0, 60), help="Sets how fast the turbulence changes."
    )
    outer_scale_m: float = quantity(
        25, "Outer scale", span=(10, 1000), limits=(10, 1e6), log=True,
        help="The largest eddies, which limit the wander of an untracked beam.",
    )  # fmt: skip
    fried_parameter_m: float | None = quantity(
        None, "Measured r₀", span=(0.02, 1), limits=(0.002, 100), log=True,
        help="On the slant path at the link's wavelength. It replaces the profile's r₀ and nothing else.",
    )  # fmt: skip
    scintillation_index: float | None = quantity(
        None, "Measured scintillation index", span=(0, 1), limits=(0, 10), help="Replaces the profile's, for one beam."
    )


class AdaptiveOptics(Table):
    modes: int = quantity(
        3, "Corrected modes", limits=(0, 528), whole=True,
        stops=(0, 3, 6, 10, 15, 21, 28, 36, 45, 55, 66, 78, 91, 105, 136, 171, 210, 300, 406, 500),
        help="Zernike modes of pre-distortion, piston included: 0 is no tracking and 3 is tip-tilt.",
    )  # fmt: skip
    delay_ms: float = quantity(
        0, "Loop delay", span=(0, 10), limits=(0, 1000), help="From measuring the wavefront to applying it."
    )


class Target(Table):
    outage_probability: float = quantity(
        1e-3, "Outage target", limits=(1e-9, 0.1), log=True,
        stops=(1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1),
        help="The share of cloud-free time for which the power may be below the sensitivity.",
    )  # fmt: skip


class Passes(Table):
    mask_deg: float = quantity(
        10, "Elevation mask", span=(5, 60), limits=(LOWEST_ELEVATION_DEG, 85), help="Where a pass starts and ends."
    )
    start: str | None = text(
        None, "Search from (UTC)", most=40, help="Such as 2026-05-30 18:00. If not set, the elements' own epoch."
    )
    number: int | None = quantity(
        None, "Pass number", span=(1, 12), limits=(1, 100), whole=True,
        help="Counted from the start of the search. If not set, the highest pass.",
    )  # fmt: skip

    @lazy
    def start_time(self) -> datetime | None:
        if self.start is None:
            return None
        try:
            start = datetime.fromisoformat(self.start.strip().removesuffix("UTC").strip())
            start = start.astimezone(UTC) if start.tzinfo else start.replace(tzinfo=UTC)
        except (ValueError, OverflowError):
            raise InputError(f"start {quoted(self.start)} is not a time. Write it like 2026-05-30 18:00.") from None
        if not 1957 <= start.year <= 2056:
            raise InputError(f"start is in {start.year}. Two-line elements cover 1957 to 2056; use a year in between.")
        return start

    def check(self) -> None:
        _ = self.start_time


class TimeSeries(Table):
    duration_s: float = quantity(
        2, "Duration", span=(0.2, 10), limits=(0.01, 60), log=True, help="A longer series has coarser steps."
    )
    seed: int = quantity(1, "Seed", span=(1, 100), limits=(0, 2**32), whole=True, help="Each gives another series.")


class UplinkScenario(Scenario):
    study = "uplink"

    link: LaserPath = table(LaserPath, "Link")
    site: Station = table(Station, "Site")
    satellite: Satellite = table(Satellite, "Satellite")
    transmitter: Transmitter = table(Transmitter, "Transmitter")
    receiver: Receiver = table(Receiver, "Receiver")
    atmosphere: Atmosphere = table(Atmosphere, "Atmosphere")
    turbulence: Turbulence = table(Turbulence, "Turbulence")
    adaptive_optics: AdaptiveOptics = table(AdaptiveOptics, "Adaptive optics")
    target: Target = table(Target, "Target")
    passes: Passes = table(Passes, "Pass")
    time_series: TimeSeries = table(TimeSeries, "Time series")

    @property
    def aimed(self) -> GeostationaryView | None:
        """The geostationary satellite, if its longitude sets the geometry."""
        slot = self.satellite.longitude_deg
        return None if slot is None else GeostationaryView(self.site.place, slot)

    @property
    def method(self) -> str:
        return self.link.method if self.link.direction == "up" else "modal"

    @property
    def has_passes(self) -> bool:
        return bool(self.satellite.tle) or (not self.aimed and self.satellite.altitude_km < _NEARLY_STATIONARY_KM)

    def check(self) -> None:
        if self.aimed and (elevation := float(self.aimed.elevation_deg)) < LOWEST_ELEVATION_DEG:
            if elevation < 0:
                where = f"{with_unit(-elevation, '°')} below the site's horizon, so the Earth is in the way"
            else:
                where = f"only {with_unit(elevation, '°')} above the site's horizon; the model needs 5°"
            arc = int(visible_arc_deg(self.site.place, LOWEST_ELEVATION_DEG))
            cure = (
                f"Choose one within {arc}° of the site's longitude, {self.site.longitude_deg:g}°, or move the site "
                "(site.longitude_deg) to where it is in view."
            )
            if not arc:
                cure = "None stands high enough beyond 76° of latitude: move the site, or use a low orbit."
            satellite = f"A geostationary satellite at longitude {self.aimed.longitude_deg:g}°"
            raise InputError(f"{satellite} (satellite.longitude_deg) is {where}. {cure}")

    def unused(self) -> Collection[str]:
        unused = {"link.elevation_deg"} if self.aimed else set()
        if not self.has_passes:
            unused.add("passes")
        if self.satellite.tle or not self.has_passes:
            unused.add("satellite.inclination_deg")
        elif not self.aimed:
            unused.add("passes.start")
        tracked = self.adaptive_optics.modes >= TIP_TILT
        if self.link.direction == "down":
            unused |= {"adaptive_optics", "satellite.point_ahead_urad", "transmitter.beams", "turbulence.outer_scale_m"}
        elif self.method == "modal":
            unused.add("turbulence.outer_scale_m" if tracked else "adaptive_optics.delay_ms")
        else:
            unused |= {"transmitter.jitter_urad", "transmitter.beams", "adaptive_optics.delay_ms"}
            unused |= {"turbulence.outer_scale_m", "time_series"}
        return unused
