"""The climate of the whole sky above Earth stations, and the total attenuation that it gives a radio path."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import takewhile
from typing import Self

import numpy as np

from ..geo.place import Place
from ..numerics import Array, Values
from ..propagation.gas_column import zenith_gas_db
from ..propagation.liquid_water import cloud_loss_db_per_kg_m2
from ..propagation.radio.scintillation import scintillation_sigma_db
from ..propagation.radio.total_attenuation import RainPaths, TotalAttenuation
from ..propagation.rain.specific import p838_coefficients
from . import itu_grids, itu_maps
from .site_climate import city_at


def fitted_water_scale(latitude_deg: Values) -> Array:
    """The cloud water of P.840-9 over that of P.840-7, whose maps are the ones at hand.

    This is the project's own fit, not the ITU's, to 21 of the ITU's validation values at 15 places. It leaves 0.59 to
    1.68 times the water of P.840-9.
    """
    return np.asarray(np.minimum(0.1 + 0.008 * np.abs(latitude_deg), 0.5))


def rain_probability_pct(latitude_deg: float, longitude_deg: float) -> float:
    """It is kept out of `Sky`, since only diversity needs it and its maps are the largest."""
    city = city_at(latitude_deg, longitude_deg)
    return city.rain.probability_pct if city else itu_maps.rain_probability_pct(latitude_deg, longitude_deg)


@dataclass(frozen=True, eq=False)
class Sky:
    """Sites lie along the last axis. Vapour and cloud water have a row for each of `MAPPED_PCT`."""

    latitude_deg: Array
    altitude_km: Array
    temperature_k: Array
    wet_refractivity: Array
    vapour_kg_m2: Array
    cloud_water_kg_m2: Array
    """Of P.840-7, not yet scaled."""
    rate_001_mm_h: Array
    rain_height_km: Array

    @classmethod
    def at(cls, latitude_deg: Array, longitude_deg: Array, altitude_m: Array) -> Self:
        """From the ITU-R maps. The large one of rain is not loaded if every site is a bundled city."""
        sites, altitude_km = (latitude_deg, longitude_deg), altitude_m / 1000
        rains = [city.rain for city in takewhile(bool, map(city_at, *sites)) if city]
        if len(rains) == len(latitude_deg):
            rate, height_km = np.transpose([(rain.rate_001_mm_h, rain.height_km) for rain in rains])
        else:
            rate, height_km = itu_grids.rain_rate_001_mm_h(*sites), itu_grids.rain_height_km(*sites)
        # Scaled to a mountain's altitude, each map by its own scale height, the percentiles can fall out of order.
        vapour_kg_m2 = np.maximum.accumulate(itu_grids.vapour_kg_m2(*sites, altitude_km)[::-1])[::-1]
        return cls(
            latitude_deg, altitude_km, itu_grids.mean_temperature_k(*sites), itu_grids.wet_refractivity(*sites),
            vapour_kg_m2, itu_grids.cloud_water_kg_m2(*sites), rate, height_km,
        )  # fmt: skip

    @classmethod
    def over(cls, places: Iterable[Place]) -> Self:
        return cls.at(*np.transpose([(*place.position, place.altitude_m) for place in places]))

    def attenuation(
        self, frequency_ghz: float, elevation_deg: Values, tilt_deg: float, dish_m: float, efficiency: float,
        water_scale: float | None = None,
    ) -> TotalAttenuation:  # fmt: skip
        """By ITU-R P.618-14, from 4 to 55 GHz and above 5°. `water_scale` replaces `fitted_water_scale`."""
        airmass = 1 / np.sin(np.radians(elevation_deg))
        gas_db = zenith_gas_db(frequency_ghz, self.temperature_k, self.altitude_km, self.vapour_kg_m2)
        scale = fitted_water_scale(self.latitude_deg) if water_scale is None else water_scale
        cloud_db = scale * self.cloud_water_kg_m2 * cloud_loss_db_per_kg_m2(frequency_ghz)
        k, alpha = p838_coefficients(frequency_ghz, tilt_deg, elevation_deg)
        depth_km = self.rain_height_km - self.altitude_km
        rain = np.broadcast_arrays(
            elevation_deg, frequency_ghz, self.rate_001_mm_h, k, alpha, depth_km, self.latitude_deg
        )
        sigma_db = scintillation_sigma_db(frequency_ghz, elevation_deg, dish_m, efficiency, self.wet_refractivity)
        return TotalAttenuation(gas_db * airmass, cloud_db * airmass, RainPaths(*rain), sigma_db)
