"""What the weather on one path takes from an optical and a radio link."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...climate.radio_fade import RadioFade
from ...climate.records.weather_record import Conditions
from ...climate.visibility import by_score
from ...climate.weather import Weather
from ...geo.path import Path
from ...numerics import Array, lazy
from ...propagation.cloud import extinction as cloud
from ...propagation.cloud.mix import IceCloud, mixed_liquid_db
from ...propagation.liquid_water import cloud_loss_db_per_kg_m2, fog_water_g_m3, radio_loss_db_km_per_g_m3
from ...propagation.optical_weather import OpticalWeather, rain_db_km
from ...stats.intermittent import Intermittent, RainFade
from ..joint_fades import BRANCHES, Branch, Fades, MeasuredFades, ModelledFades
from .measured_fades import JoinedFades, SpreadFades

_ALL = slice(None)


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
    rain_method: str = "model"
    """Or "itu", for the radio's rain fade by P.530 or P.618."""
    wet_antenna_db: float = 0.0
    radio_cloud_law: str = "p840_9"
    """Or "p840_8"."""
    mix: IceCloud | None = None
    """If given, the liquid's type follows its water, and there are spells of this ice cloud besides."""

    @property
    def droplet_cause(self) -> str:
        return "cloud" if self.path.slant else "fog"

    @lazy
    def fades(self) -> Fades:
        if not self.climate.measured:
            return self.modelled
        return JoinedFades(self.measured, self.modelled) if self.climate.adds_rain else self.measured

    def interval(self, optical_db: float, radio_db: float) -> tuple[float, float] | None:
        """The 80 % interval of the joint outage: from the error of a site's fog, or from a record's weeks."""
        return self.climate.outage_interval(*self._outage(optical_db, radio_db))

    def monthly_outage_pct(self, optical_db: float, radio_db: float) -> Array | None:
        return self.climate.monthly_outage_pct(*self._outage(optical_db, radio_db))

    def _outage(
        self, optical_db: float, radio_db: float
    ) -> tuple[Callable[[Weather], float], Callable[[], Array], float]:
        return (
            lambda climate: replace(self, climate=climate).fades.outages(optical_db, radio_db)[2],
            lambda: self.measured.fraction_out(optical_db, radio_db),
            float(self.modelled.both_out(optical_db, radio_db)) if self.climate.adds_rain else 0.0,
        )

    @lazy
    def wet_km(self) -> float:
        return float(self.climate.wet_lengths_km(self.path)[0])

    @property
    def rain_laws(self) -> dict[Branch, tuple[float, float]]:
        return {"optical": self.optical_laws.rain_law, "radio": self.radio_rain_law}

    def cloud_losses_db(self, water_kg_m2: Array) -> dict[Branch, Array]:
        if thickness_km := self.empirical_cloud_km:
            optical = cloud.empirical_liquid_db_km(water_kg_m2 / thickness_km) * thickness_km
        elif self.mix:
            optical = mixed_liquid_db(water_kg_m2, self.optical_laws.wavelength_nm)
        else:
            optical = cloud.liquid_db_mm(self.cloud_type, self.optical_laws.wavelength_nm) * water_kg_m2
        radio_law = cloud_loss_db_per_kg_m2 if self.radio_cloud_law == "p840_9" else radio_loss_db_km_per_g_m3
        radio = radio_law(self.frequency_ghz) * water_kg_m2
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
    def radio_fade(self) -> RadioFade | None:
        """Where the rain is a climate's."""
        if (self.climate.measured and not self.climate.adds_rain) or self.climate.rain is None:
            return None
        model, link = self.climate.rain_fade(self.path, *self.radio_rain_law), (self.path, self.frequency_ghz)
        return RadioFade(self.climate.rain, *link, *self.radio_rain_law, self.rain_method, self.wet_antenna_db, model)

    @property
    def _rain_fades(self) -> dict[Branch, RainFade]:
        fades = {branch: self.climate.rain_fade(self.path, *law) for branch, law in self.rain_laws.items()}
        if (radio := self.radio_fade) and radio.chosen is not radio.own_model:
            fades["radio"] = RainFade(radio.chosen, 1)
        return fades

    @lazy
    def modelled(self) -> ModelledFades:
        amount = self.droplets.values
        losses_db = self.cloud_losses_db(amount) if self.path.slant else self.fog_losses_db(1 / amount)
        droplets = {branch: self.droplets.with_values(losses_db[branch]) for branch in BRANCHES}
        if self.mix and self.path.slant:
            droplets["optical"] = self.mix.added_to(droplets["optical"], float(self.path.airmass))
        return ModelledFades(self._rain_fades, droplets, self.climate.correlation, self.droplet_cause)

    @property
    def seen(self) -> Conditions:
        return self.climate.conditions

    @lazy
    def measured(self) -> MeasuredFades | SpreadFades:
        seen = self.seen
        if classes := self.climate.classes:
            losses_db = self.losses_db(classes.nodes_km, np.arange(len(seen.share))[:, None])
            return SpreadFades(classes, losses_db)
        return MeasuredFades(self.losses_db(seen.visibility_km), seen.share)

    def losses_db(self, visibility_km: Array, rows: Array | slice = _ALL) -> dict[Branch, dict[str, Array]]:
        """By branch and cause, in these of the measured conditions if they had these visibilities.

        Rain is uniform along the path. For the radio, snow counts as the rain that it would melt to.
        """
        seen = self.seen
        visibility_km, *wet = np.broadcast_arrays(visibility_km, seen.rain_mm_h[rows], seen.snow_mm_h[rows])
        if self.path.slant:
            clouds = self.cloud_losses_db(seen.water_kg_m2[rows])
            return {branch: self._wet_db(branch, *wet) | {"cloud": clouds[branch]} for branch in BRANCHES}
        fog, rain, snow = self.optical_laws.by_cause_db_km(visibility_km, *wet) * self.wet_km
        radio = self._wet_db("radio", *wet) | {"fog": self.radio_fog_db_km(visibility_km) * self.wet_km}
        return {"optical": {"rain": rain, "snow": snow, "fog": fog}, "radio": radio}

    def _wet_db(self, branch: Branch, rain_mm_h: Array, snow_mm_h: Array) -> dict[str, Array]:
        law = self.rain_laws[branch]
        rain = rain_db_km(rain_mm_h, *law) * self.wet_km
        on_antennas = self.wet_antenna_db * (rain_mm_h > 0) * (branch == "radio" and not self.path.slant)
        if not snow_mm_h.any():
            return {"rain": rain + on_antennas}
        return {"rain": rain + on_antennas, "snow": rain_db_km(rain_mm_h + snow_mm_h, *law) * self.wet_km - rain}
