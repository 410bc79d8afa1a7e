"""What the weather on one path takes from an optical and a radio link."""

from dataclasses import dataclass

import numpy as np

from ...climate.visibility import by_score
from ...climate.weather import Weather
from ...climate.weather_record import Conditions
from ...geo.path import Path
from ...numerics import Array, lazy
from ...propagation.cloud import extinction as cloud
from ...propagation.liquid_water import fog_water_g_m3, radio_loss_db_km_per_g_m3
from ...propagation.optical_weather import OpticalWeather, rain_db_km
from ...stats.intermittent import Intermittent
from ..joint_fades import BRANCHES, Branch, Fades, MeasuredFades, ModelledFades


@dataclass(frozen=True, eq=False)
class PathWeather:
    """`fades.outages` gives the optical, the radio and the joint outage for two margins."""

    path: Path
    climate: Weather
    optical_laws: OpticalWeather
    frequency_ghz: float
    radio_rain_law: tuple[float, float]
    """k and α."""
    fog_temperature_c: float = 10.0
    cloud_type: str = "stratus"
    empirical_cloud_km: float | None = None
    """A cloud thickness, to use the empirical optical law in place of Mie theory."""

    @property
    def droplet_cause(self) -> str:
        return "cloud" if self.path.slant else "fog"

    @property
    def fades(self) -> Fades:
        return self.measured if self.climate.measured else self.modelled

    @lazy
    def wet_km(self) -> float:
        return float(self.climate.wet_lengths_km(self.path)[0])

    @property
    def rain_laws(self) -> dict[Branch, tuple[float, float]]:
        return {"optical": self.optical_laws.rain_law, "radio": self.radio_rain_law}

    def cloud_losses_db(self, water_kg_m2: Array) -> dict[Branch, Array]:
        if thickness_km := self.empirical_cloud_km:
            optical = cloud.empirical_liquid_db_km(water_kg_m2 / thickness_km) * thickness_km
        else:
            optical = cloud.liquid_db_mm(self.cloud_type, self.optical_laws.wavelength_nm) * water_kg_m2
        radio = radio_loss_db_km_per_g_m3(self.frequency_ghz) * water_kg_m2
        return {"optical": optical * self.path.airmass, "radio": radio * self.path.airmass}

    def radio_fog_db_km(self, visibility_km: Array) -> Array:
        per_g_m3 = radio_loss_db_km_per_g_m3(self.frequency_ghz, self.fog_temperature_c)
        return np.asarray(per_g_m3 * fog_water_g_m3(visibility_km))

    def fog_losses_db(self, visibility_km: Array) -> dict[Branch, Array]:
        optical, radio = self.optical_laws.fog_db_km(visibility_km), self.radio_fog_db_km(visibility_km)
        return {"optical": optical * self.path.length_km, "radio": radio * self.path.length_km}

    @property
    def droplets(self) -> Intermittent:
        """Cloud water in kg/m², or inverse visibility in km⁻¹."""
        return self.climate.cloud if self.path.slant else by_score(self.climate.fog)

    @lazy
    def modelled(self) -> ModelledFades:
        amount = self.droplets.values
        losses_db = self.cloud_losses_db(amount) if self.path.slant else self.fog_losses_db(1 / amount)
        return ModelledFades(
            {branch: self.climate.rain_fade(self.path, *law) for branch, law in self.rain_laws.items()},
            {branch: self.droplets.with_values(losses_db[branch]) for branch in BRANCHES},
            self.climate.correlation,
            self.droplet_cause,
        )

    @lazy
    def seen(self) -> Conditions:
        assert self.climate.measured
        return self.climate.measured.conditions

    @lazy
    def measured(self) -> MeasuredFades:
        """Rain is uniform along the path. For the radio, snow counts as the rain that it would melt to."""
        seen, wet_km = self.seen, self.wet_km
        if self.path.slant:
            clouds = self.cloud_losses_db(seen.water_kg_m2)
            return MeasuredFades({b: self._wet_db(b) | {"cloud": clouds[b]} for b in BRANCHES}, seen.share)
        fog, rain, snow = self.optical_laws.by_cause_db_km(seen.visibility_km, seen.rain_mm_h, seen.snow_mm_h) * wet_km
        radio = self._wet_db("radio") | {"fog": self.radio_fog_db_km(seen.visibility_km) * wet_km}
        return MeasuredFades({"optical": {"rain": rain, "snow": snow, "fog": fog}, "radio": radio}, seen.share)

    def _wet_db(self, branch: Branch) -> dict[str, Array]:
        seen, law = self.seen, self.rain_laws[branch]
        rain = rain_db_km(seen.rain_mm_h, *law) * self.wet_km
        if not seen.snow_mm_h.any():
            return {"rain": rain}
        return {"rain": rain, "snow": rain_db_km(seen.rain_mm_h + seen.snow_mm_h, *law) * self.wet_km - rain}
