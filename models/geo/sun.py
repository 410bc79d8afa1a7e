"""Sunlight above the atmosphere, and where the sun stands."""

import numpy as np

from ..numerics import Array, Values

SUN_DIAMETER_MRAD = 9.3
GREATEST_DECLINATION_DEG = 23.44


def solar_irradiance_w_m2_nm(wavelength_nm: Values) -> Array:
    """Planck's law for a black body of 5772 K that gives 1361 W/m² in all."""
    microns = wavelength_nm / 1000
    return np.asarray(8.0913 / (microns**5 * np.expm1(2.4927 / microns)))


def sun_path_deg(latitude_deg: float, declination_deg: float) -> tuple[Array, Array]:
    """Azimuth (clockwise from north) and elevation over one day, from midnight, without refraction."""
    latitude, declination = np.radians([latitude_deg, declination_deg])
    hour_angle = np.linspace(-np.pi, np.pi, 289)
    up = np.sin(latitude) * np.sin(declination) + np.cos(latitude) * np.cos(declination) * np.cos(hour_angle)
    north = np.cos(latitude) * np.sin(declination) - np.sin(latitude) * np.cos(declination) * np.cos(hour_angle)
    east = -np.cos(declination) * np.sin(hour_angle)
    return np.degrees(np.arctan2(east, north)) % 360, np.degrees(np.arcsin(np.clip(up, -1, 1)))


def declination_deg(latitude_deg: float, azimuth_deg: float, elevation_deg: float) -> float:
    """The declination at which the sun would cross this line of sight."""
    latitude, azimuth, elevation = np.radians([latitude_deg, azimuth_deg, elevation_deg])
    sine = np.sin(latitude) * np.sin(elevation) + np.cos(latitude) * np.cos(elevation) * np.cos(azimuth)
    return float(np.degrees(np.arcsin(np.clip(sine, -1, 1))))
