"""The inputs of a terrestrial optical link."""

from collections.abc import Collection, Mapping
from typing import Any

from ...schema import Scenario, Table, optional, quantity, table
from ...stacks import agreed
from ..tables import optical
from ..tables.measured_fades import MeasuredFades
from ..tables.site import Site
from ..tables.target import availability_target, fast_fade_probability
from ..tables.weather.fog import Fog
from ..tables.weather.measured import Record, Station, WeatherModel
from ..tables.weather.place import place_consequences
from ..tables.weather.rain import RainWithDrySpells
from ..tables.weather.rain_upload import LASER_UPLOAD
from ..tables.weather.visibility import Visibility

_RAIN_KEYS_UNUSED = {"rain.height_km", "rain.dynamic_per_s", "rain.rate_001_mm_h"}
COLUMN_INPUTS = (
    "link.range_km", "link.system_loss_db", "transmitter.power_dbm", "transmitter.divergence_mrad",
    "transmitter.aperture_m", "receiver.sensitivity_dbm", "receiver.filter_nm",
    "receiver.field_of_view_mrad", "receiver.azimuth_deg", "receiver.elevation_deg", "atmosphere.clear_air_db_km",
    "pointing.jitter_mrad", "pointing.offset_mrad", "weather.visibility_km", "weather.rain_mm_h",
    "weather.snow_mm_h", "target.availability_pct", "target.fade_probability",
)  # fmt: skip
"""The numbers that leave the distribution of the weather's loss as it is."""


class OpticalLink(Table):
    range_km: float = quantity(
        0.5, "Range", span=(0.01, 20), limits=(0.001, 100), log=True, help="Distance between the terminals."
    )
    wavelength_nm: float = quantity(
        1550, "Wavelength", span=(550, 1600), limits=(300, 12000), help="Most links use 785, 850 or 1550 nm."
    )
    system_loss_db: float = quantity(
        3, "System loss", span=(0, 30), limits=(0, 200),
        help="Optics, windows, daylight penalty and reserve. A coated window alone can take 4 dB.",
    )  # fmt: skip


class Receiver(optical.Receiver):
    filter_nm: float = quantity(
        10, "Filter width", span=(0.1, 200), limits=(0.001, 2000), log=True, help="Sets how much sunlight gets in."
    )
    field_of_view_mrad: float = quantity(
        5, "Field of view", span=(0.1, 50), limits=(0.001, 1000), log=True, help="Full angle; the sun is 9.3 mrad wide."
    )
    azimuth_deg: float = quantity(
        0, "Azimuth", span=(0, 360), limits=(0, 360), help="Where the receiver looks, clockwise from north."
    )
    elevation_deg: float = quantity(
        0, "Elevation", span=(-10, 30), limits=(-90, 90), help="How far above the horizon the receiver looks."
    )


class Condition(Table):
    visibility_km: float = quantity(
        10, "Visibility", span=(0.01, 100), limits=(0.001, 1000), log=True,
        help="Under 1 km is fog, under 0.2 km thick fog.",
    )  # fmt: skip
    rain_mm_h: float = quantity(
        0, "Rain", span=(0, 200), limits=(0, 2500), help="2.5 is light rain, 25 strong and 100 a storm."
    )
    snow_mm_h: float = quantity(0, "Snow", span=(0, 20), limits=(0, 500), help="As melted water.")


class Target(Table):
    availability_pct: float = availability_target(99.9)
    fade_probability: float = fast_fade_probability()


class OpticalFades(MeasuredFades):
    upload = LASER_UPLOAD

    measured_over_km: float | None = quantity(
        None, "Measured over", span=(0.01, 20), limits=(0.001, 100), log=True,
        help="The length of the path that was logged; this link's unless set. The fades are scaled to this link's.",
    )  # fmt: skip


class TerrestrialScenario(Scenario):
    study = "terrestrial"

    link: OpticalLink = table(OpticalLink, "Link")
    transmitter: optical.Transmitter = table(optical.Transmitter, "Transmitter")
    receiver: Receiver = table(Receiver, "Receiver")
    atmosphere: optical.Atmosphere = table(optical.Atmosphere, "Atmosphere")
    turbulence: optical.Turbulence = table(optical.Turbulence, "Turbulence")
    pointing: optical.Pointing = table(optical.Pointing, "Pointing")
    site: Site = table(Site, "Site")
    weather: Condition = table(Condition, "One weather condition")
    fog: Fog | None = optional(Fog, "Fog", help="From the stations near the site, or a law.", source="site")
    visibility: Visibility | None = optional(Visibility, "Visibility table", help="How often visibility is how low.")
    rain: RainWithDrySpells | None = optional(
        RainWithDrySpells, "Rain distribution", help="How often it rains how hard."
    )
    weather_model: WeatherModel = table(WeatherModel, "Weather model")
    station: Station | None = optional(Station, "Bundled station", help="Takes precedence over the distributions.")
    record: Record | None = optional(Record, "Weather record", help="Takes precedence over all other weather.")
    target: Target = table(Target, "Target")
    measured_fades: OpticalFades | None = optional(
        OpticalFades, "Measured fades", help="Set a link's own fades beside the model.", attenuation_db=(5, 25, 60)
    )

    @property
    def measured(self) -> Record | Station | None:
        return self.record or self.station

    @property
    def has_statistics(self) -> bool:
        return bool(self.measured or self.fog or self.visibility or self.rain)

    def check(self) -> None:
        self.pointing.check_beam(self.transmitter)

    @property
    def illustrative(self) -> bool:
        """Whether the fog is a default that describes no place."""
        if self.measured:
            return False
        return self.visibility == Visibility() if self.visibility else bool(self.fog and self.fog.illustrative)

    def consequences(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        return super().consequences(changes) | place_consequences(self, changes)

    def unused(self) -> Collection[str]:
        tables = self.record, self.station, self.visibility, self.rain, self.fog, self.atmosphere
        unused = self.weather_model.unused_keys(*tables, self.link.range_km) | _RAIN_KEYS_UNUSED | {"fog.temperature_c"}
        unused.add("weather" if self.has_statistics else "target.availability_pct")
        if not self.has_statistics:
            unused -= {"atmosphere.snow_type", "atmosphere.combine"}
        elif not self.measured and (self.rain is None or self.rain.k is not None):
            unused.add("atmosphere.rain_model")
        if self.measured:
            unused = (unused | {"rain"}) - {"site.longitude_deg"}
        unused.discard("site.latitude_deg")
        if self.turbulence.model == "itu" and agreed(self.pointing.jitter_mrad == 0):
            unused.add("target.fade_probability")
        return unused
