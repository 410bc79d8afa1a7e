"""The inputs of a hybrid optical and radio link."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from ...climate.weather import Weather
from ...errors import InputError
from ...propagation.cloud.extinction import INFRARED_MIE_DB_MM, LONGEST_FORMULA_NM
from ...schema import Scenario, optional, table
from ...stats.intermittent import Intermittent
from ..tables import optical as terminals
from ..tables.modes import Modes
from ..tables.site import Site
from ..tables.weather.fog import Fog
from ..tables.weather.measured import RAIN_CLIMATE, Station, WeatherModel
from ..tables.weather.place import located_site, place_consequences
from ..tables.weather.rain_dynamics import DYNAMIC_KEYS
from ..tables.weather.visibility import Visibility
from .record import Record
from .tables import Cloud, HybridLink, HybridRain, Optical, Radio, Switching, Synthesis, Target, Transmitter

_TERMINALS = {"transmitter", "receiver", "turbulence", "pointing"}
_CLOUD_CLIMATE = {"cloud.probability_pct", "cloud.median_kg_m2", "cloud.sigma"}


class HybridScenario(Scenario):
    study = "hybrid"

    link: HybridLink = table(HybridLink, "Link")
    optical: Optical = table(Optical, "Optical branch")
    transmitter: Transmitter = table(Transmitter, "Optical transmitter")
    receiver: terminals.Receiver = table(terminals.Receiver, "Optical receiver")
    turbulence: terminals.Turbulence = table(terminals.Turbulence, "Turbulence")
    pointing: terminals.Pointing = table(terminals.Pointing, "Optical pointing")
    radio: Radio = table(Radio, "Radio branch")
    modes: Modes | None = optional(Modes, "Adaptive radio modes", help="Faster modes for when the signal is strong.")
    switching: Switching = table(Switching, "Switching")
    site: Site = table(Site, "Site", latitude_deg=45.76, longitude_deg=4.84)
    rain: HybridRain = table(HybridRain, "Rain", median_mm_h=0.0296, sigma=1.91, height_km=3.08, probability_pct=5.95)
    cloud: Cloud = table(Cloud, "Cloud")
    fog: Fog = table(Fog, "Fog")
    visibility: Visibility | None = optional(Visibility, "Visibility table", help="In place of the lognormal fog.")
    weather_model: WeatherModel = table(
        WeatherModel, "Weather model", rain_along_path="field", dry_spells=True, rain_in_fog=True
    )
    atmosphere: terminals.Atmosphere = table(terminals.Atmosphere, "Optical loss laws")
    station: Station | None = optional(Station, "Bundled station", help="Takes precedence over the statistics.")
    record: Record | None = optional(Record, "Weather record", help="Takes precedence over all other weather.")
    series: Synthesis = table(Synthesis, "Time series")
    target: Target = table(Target, "Target")

    @property
    def measured(self) -> Record | Station | None:
        return self.record or self.station

    @property
    def maps_cloud(self) -> bool:
        """Whether the cloud statistics come from the site's maps."""
        wanted = self.link.slant and not self.measured and self.rain.source == self.cloud.source == "site"
        return wanted and self.site.cloud is not None

    def resolve_weather(self) -> Weather:
        if not self.link.slant:
            tables = located_site(self), self.record, self.station, self.visibility, self.rain
            return self.weather_model.resolve(*tables, self.fog, self.atmosphere)
        water = (self.site.cloud if self.maps_cloud else None) or self.cloud
        cloud = Intermittent.lognormal(water.probability_pct / 100, water.median_kg_m2, water.sigma)
        weather = self.weather_model.resolve(self.site, self.record, self.station, None, self.rain)
        return replace(weather, cloud=cloud, correlation=self.cloud.rain_correlation)

    @property
    def borrowed_rain(self) -> bool:
        """Whether the rain is the default, Lyon's, although the site or the fog is another place's."""
        default, keys = type(self).model_fields, ("source", "median_mm_h", "sigma", "distribution", "rate_mm_h")
        lyons = all(getattr(self.rain, key) == getattr(default["rain"].default, key) for key in keys)
        elsewhere = self.site.latitude_deg != default["site"].default.latitude_deg or self.applies(
            "visibility.below_pct"
        )
        return lyons and elsewhere and not self.measured

    @property
    def illustrative(self) -> bool:
        """Whether the fog is a default that describes no place."""
        if self.measured or self.link.slant:
            return False
        return self.visibility == Visibility() if self.visibility else self.fog.illustrative

    def consequences(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        return super().consequences(changes) | place_consequences(self, changes)

    def check(self) -> None:
        if (self.target.rate_gbps or 0) > self.optical.rate_gbps:
            raise InputError(
                f"The committed rate (target.rate_gbps) exceeds the optical rate of {self.optical.rate_gbps:g} Gbit/s. "
                "Commit to less, or raise the optical rate (optical.rate_gbps)."
            )
        if self.optical.budgeted:
            self.pointing.check_beam(self.transmitter)
        if self.link.slant:
            self._check_slant()
        elif self.record and not len(self.record.visibility_km):
            raise InputError(
                "A terrestrial path (link.path) needs a record with visibility_km, and this one has cloud water. "
                "Choose the slant path or other weather."
            )

    def _check_slant(self) -> None:
        if self.measured and not (self.record and len(self.record.liquid_water_kg_m2)):
            raise InputError(
                "A slant path (link.path) needs the water in the cloud, and this weather gives only visibility. "
                "Use climate statistics or a record with liquid_water_kg_m2, or keep the path terrestrial."
            )
        wavelength_nm, known = self.link.wavelength_nm, INFRARED_MIE_DB_MM[self.cloud.main_type]
        if self.cloud.extinction == "mie" and wavelength_nm > LONGEST_FORMULA_NM and wavelength_nm not in known:
            raise InputError(
                f"Wavelength (link.wavelength_nm): the loss in cloud is not known at {wavelength_nm:g} nm. "
                f"Use up to {LONGEST_FORMULA_NM} nm, or one of {', '.join(map(str, known))}."
            )

    def unused(self) -> Collection[str]:
        unused = self._unused_on_slant() if self.link.slant else self._unused_on_ground()
        unused |= self._unused_by_budgets()
        if self.measured:
            unused |= {"series", *DYNAMIC_KEYS} | (
                set() if self.atmosphere.measured_rain == "site" and not self.link.slant else {"rain.method"}
            )
        if self.record and self.record.even:
            unused |= {"record.ceiling_km", "record.max_gap_h", "record.rounding", "atmosphere.visibility_steps"}
        elif not self.record and self.station and not self.station.weather:
            unused |= {f"switching.{key}" for key in ("hysteresis_db", "hold_s", "delay_s")}
        if self.optical.rain_k is not None and self.optical.rain_alpha is not None:
            unused.add("atmosphere.rain_model")
        return unused

    def _unused_on_ground(self) -> set[str]:
        tables = self.record, self.station, self.visibility, self.rain, self.fog, self.atmosphere
        unused = self.weather_model.unused_keys(*tables, self.link.range_km)
        if self.rain.wet_antenna_db and not self.measured:
            unused.discard("rain.probability_pct")
        if "fog.temperature_c" in unused:
            unused |= {"atmosphere.fog_model", "atmosphere.contrast_pct"}
        return unused | {"cloud", "rain.height_km", "optical.zenith_loss_db"}

    def _unused_on_slant(self) -> set[str]:
        unused = {"fog", "visibility", "turbulence", "weather_model.rain_in_fog", "rain.wet_antenna_db"}
        unused |= self.rain.unused_site_keys() | {"transmitter.beams", "transmitter.beam_spacing_m"}
        unused |= {f"atmosphere.{key}" for key in terminals.Atmosphere.inputs() if key != "rain_model"}
        if self.cloud.extinction == "empirical":
            unused.add("link.wavelength_nm")
        if self.measured:
            unused |= _CLOUD_CLIMATE | {"weather_model", "station", "cloud.source", "cloud.rain_correlation"}
            unused |= {"cloud.ice_pct", "cloud.ice_loss_db"}
            return unused | {f"rain.{key}" for key in RAIN_CLIMATE if key not in ("source", "height_km")}
        unused |= self.weather_model.unused_rain_keys(self._longest_ground_km(), self.rain.cell_diameter_km)
        unused |= {"cloud.source"} if self.rain.source == "given" else set()
        if self.maps_cloud:
            return unused | _CLOUD_CLIMATE
        if self.cloud.probability_pct == 0:
            unused |= {f"cloud.{key}" for key in Cloud.inputs() if key not in ("source", "probability_pct")}
            unused.add("link.wavelength_nm")
        return unused

    def _longest_ground_km(self) -> float:
        """The ground under the rainy part of a slant path, at most; no map has a rain height above 7 km."""
        height_km = self.rain.height_km if self.rain.source == "given" else 7
        return height_km / math.tan(math.radians(self.link.elevation_deg))

    def _unused_by_budgets(self) -> set[str]:
        if not self.optical.budgeted:
            return _TERMINALS | {"atmosphere.clear_air_db_km"} | (set() if self.radio.budgeted else {"link.orbit_km"})
        if self.pointing.jitter_mrad == 0 and (self.link.slant or self.turbulence.model == "itu"):
            return {"optical.fade_probability"}
        return set()
