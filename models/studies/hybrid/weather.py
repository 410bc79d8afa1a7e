"""The weather on a hybrid link's path, and what it takes from each branch."""

from dataclasses import dataclass

import numpy as np

from ...climate.rain import RainClimate
from ...numerics import Array, lazy
from ...propagation.cloud import extinction as cloud
from ...propagation.liquid_water import Intermittent, fog_water_g_m3, radio_loss_db_km_per_g_m3
from ...propagation.optical_weather import OPTICAL_RAIN_LAWS, OpticalWeather, rain_db_km
from ...systems.hybrid.shared_fades import BRANCHES, Branch, Fades, MeasuredFades, ModelledFades, RainFade
from .scenario import HybridScenario


@dataclass(frozen=True, eq=False)
class Conditions:
    """What a station or a record saw, and the share of the time that each condition held."""

    droplets: Array
    """Cloud water in kg/m² on a slant path, and visibility in km on a terrestrial one."""
    rain_mm_h: Array
    snow_mm_h: Array
    share: Array
    step_s: float
    total_h: float


class PathWeather:
    def __init__(self, scenario: HybridScenario) -> None:
        self.scenario, self.link = scenario, scenario.link
        self.droplet_cause = "cloud" if self.link.slant else "fog"

    @property
    def fades(self) -> Fades:
        return self.measured if self.scenario.measured else self.modelled

    @lazy
    def climate(self) -> RainClimate:
        return self.scenario.rain.climate(self.scenario.site)

    @lazy
    def airmass(self) -> float:
        return float(1 / np.sin(np.radians(self.link.elevation_deg)))

    @lazy
    def rain_lengths_km(self) -> tuple[float, float]:
        """The length of the path below the rain height, and its projection on the ground."""
        if not self.link.slant:
            return self.link.range_km, self.link.range_km
        wet_km, ground_km = self.climate.slant_lengths_km(self.link.elevation_deg, self.scenario.site.altitude_m)
        return float(wet_km), float(ground_km)

    @lazy
    def rain_laws(self) -> dict[Branch, tuple[float, float]]:
        """Each branch's k and α."""
        s, link = self.scenario, self.link
        usual_k, usual_alpha = OPTICAL_RAIN_LAWS[s.atmosphere.rain_model]
        k, alpha = s.rain.coefficients(link.frequency_ghz, link.polarisation, link.elevation_deg if link.slant else 0)
        optical = s.optical.rain_k or usual_k, s.optical.rain_alpha or usual_alpha
        return {"optical": optical, "radio": (float(k), float(alpha))}

    @lazy
    def optical_laws(self) -> OpticalWeather:
        return self.scenario.atmosphere.laws(self.link.wavelength_nm, self.rain_laws["optical"])

    def cloud_losses_db(self, water_kg_m2: Array) -> dict[Branch, Array]:
        layer = self.scenario.cloud
        if layer.extinction == "mie":
            optical = cloud.liquid_db_mm(layer.type, self.link.wavelength_nm) * water_kg_m2
        else:
            thickness_km = layer.thickness_km or cloud.CLOUD_TYPES[layer.type].typical_thickness_km
            optical = cloud.empirical_liquid_db_km(water_kg_m2 / thickness_km) * thickness_km
        radio = radio_loss_db_km_per_g_m3(self.link.frequency_ghz) * water_kg_m2
        return {"optical": optical * self.airmass, "radio": radio * self.airmass}

    def radio_fog_db_km(self, visibility_km: Array) -> Array:
        per_g_m3 = radio_loss_db_km_per_g_m3(self.link.frequency_ghz, self.scenario.fog.temperature_c)
        return np.asarray(per_g_m3 * fog_water_g_m3(visibility_km))

    def fog_losses_db(self, visibility_km: Array) -> dict[Branch, Array]:
        optical, radio = self.optical_laws.fog_db_km(visibility_km), self.radio_fog_db_km(visibility_km)
        return {"optical": optical * self.link.range_km, "radio": radio * self.link.range_km}

    @lazy
    def droplets(self) -> Intermittent:
        """The statistics of cloud water in kg/m², or of visibility in km."""
        s = self.scenario
        if self.link.slant:
            water = (s.site.cloud if s.maps_cloud else None) or s.cloud
            return Intermittent.lognormal(water.probability_pct / 100, water.median_kg_m2, water.sigma)
        if table := s.visibility:
            return Intermittent.from_visibility_table(np.array(table.visibility_km), np.array(table.below_pct) / 100)
        return Intermittent.lognormal(s.fog.probability_pct / 100, s.fog.median_visibility_km, -s.fog.sigma)

    @property
    def has_droplets(self) -> bool:
        return bool(self.droplets.score[0] < 8)

    @lazy
    def modelled(self) -> ModelledFades:
        s, climate, droplets = self.scenario, self.climate, self.droplets
        wet_pct = s.rain.probability_pct if climate.probability_pct is None else max(climate.probability_pct, 1e-6)
        laws = {branch: climate.attenuation(*law, *self.rain_lengths_km) for branch, law in self.rain_laws.items()}
        losses_db = (self.cloud_losses_db if self.link.slant else self.fog_losses_db)(droplets.value)
        return ModelledFades(
            {branch: RainFade(laws[branch], wet_pct / 100) for branch in BRANCHES},
            {branch: Intermittent(droplets.score, np.maximum.accumulate(losses_db[branch])) for branch in BRANCHES},
            (s.cloud if self.link.slant else s.fog).rain_correlation,
            self.droplet_cause,
        )

    @lazy
    def seen(self) -> Conditions:
        record, measured = self.scenario.record, self.scenario.measured
        assert measured
        if record and record.even and record.step_s:
            keys = ("liquid_water_kg_m2" if self.link.slant else "visibility_km", "rain_mm_h", "snow_mm_h")
            droplets, rain, snow = map(record.column, keys)
            count = record.sample_count
            return Conditions(
                droplets, rain, snow, np.full(count, 1 / count), record.step_s, count * record.step_s / 3600
            )
        seen = measured.statistics
        share, step_s = seen.hours / seen.total_hours, 3600 * seen.step_h
        return Conditions(seen.visibility_km, seen.rain_mm_h, seen.snow_mm_h, share, step_s, seen.total_hours)

    @lazy
    def measured(self) -> MeasuredFades:
        """Rain is uniform along the path. For the radio, snow counts as the rain that it would melt to."""
        seen, wet_km = self.seen, self.rain_lengths_km[0]
        if self.link.slant:
            clouds = self.cloud_losses_db(seen.droplets)
            return MeasuredFades(
                {branch: self._wet_db(branch) | {"cloud": clouds[branch]} for branch in BRANCHES}, seen.share
            )
        fog, rain, snow = self.optical_laws.by_cause_db_km(seen.droplets, seen.rain_mm_h, seen.snow_mm_h) * wet_km
        radio = self._wet_db("radio") | {"fog": self.radio_fog_db_km(seen.droplets) * wet_km}
        return MeasuredFades({"optical": {"rain": rain, "snow": snow, "fog": fog}, "radio": radio}, seen.share)

    def _wet_db(self, branch: Branch) -> dict[str, Array]:
        seen, law, wet_km = self.seen, self.rain_laws[branch], self.rain_lengths_km[0]
        rain = rain_db_km(seen.rain_mm_h, *law) * wet_km
        if not seen.snow_mm_h.any():
            return {"rain": rain}
        return {"rain": rain, "snow": rain_db_km(seen.rain_mm_h + seen.snow_mm_h, *law) * wet_km - rain}
