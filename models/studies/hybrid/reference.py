"""The models' own curves, for the Model tab."""

import numpy as np

from ...numerics import Array
from ...propagation.cloud import extinction as cloud
from ...propagation.cloud import mie
from ...propagation.liquid_water import radio_loss_db_km_per_g_m3
from ...propagation.optical_weather import OPTICAL_RAIN_LAWS, rain_db_km
from .result import HybridResult

Family = tuple[Array, dict[str, Array]]


class Reference:
    def __init__(self, result: HybridResult) -> None:
        self.weather, self.link = result.weather, result.scenario.link

    @property
    def nearest_tabulated_nm(self) -> int:
        return min(mie.WATER_INDEX, key=lambda tabulated: abs(tabulated - self.link.wavelength_nm))

    def rain_laws(self) -> Family:
        laws = {"Optical, measured": OPTICAL_RAIN_LAWS["france"], "Optical, Mie": OPTICAL_RAIN_LAWS["marshall_palmer"]}
        if (own := self.weather.rain_laws["optical"]) not in laws.values():
            laws["Optical, this link"] = own
        laws[f"Radio, {self.link.frequency_ghz:g} GHz"] = self.weather.rain_laws["radio"]
        rate_mm_h = np.linspace(0, 150, 151)
        return rate_mm_h, {name: rain_db_km(rate_mm_h, *law) for name, law in laws.items()}

    def radio_droplet_loss(self) -> Family:
        ghz = np.geomspace(5, 200, 80)
        return ghz, {f"{c} °C".replace("-", "−"): radio_loss_db_km_per_g_m3(ghz, c) for c in (-8, 0, 10, 20)}

    def fog_loss(self) -> Family:
        visibility_km = np.geomspace(0.02, 10, 120)
        losses = self.weather.fog_losses_db(visibility_km)
        return visibility_km, {branch.title(): loss / self.link.range_km for branch, loss in losses.items()}

    def efficiency(self) -> tuple[Array, Array, float]:
        """Size parameters, the extinction efficiency, and the slope of Chýlek's line."""
        size, wavelength_nm = np.linspace(0.05, 40, 400), self.nearest_tabulated_nm
        return size, mie.extinction_efficiency(mie.WATER_INDEX[wavelength_nm], size), mie.chylek_slope(wavelength_nm)

    def droplet_spectra(self) -> Family:
        radius_um = np.linspace(0, 30, 150)
        return radius_um, {name: kind.droplets.density(radius_um) for name, kind in _distinct_types().items()}

    def optical_cloud_laws(self) -> Family:
        water, wavelength_nm = np.geomspace(0.01, 3, 40), self.nearest_tabulated_nm
        kind = self.weather.cloud_type
        least, most = mie.eldridge_db_km(water)
        return water, {
            f"Mie, {kind}": cloud.liquid_db_mm(kind, wavelength_nm) * water,
            "Empirical": cloud.empirical_liquid_db_km(water),
            "Chýlek": mie.chylek_db_km(water, wavelength_nm),
            "Eldridge, least": least,
            "Eldridge, most": most,
        }

    def loss_by_wavelength(self) -> Family:
        by_type = {
            name: np.array([cloud.liquid_db_mm(name.split()[0].lower(), nm) for nm in mie.WATER_INDEX])
            for name in _distinct_types()
        }
        return np.array(list(mie.WATER_INDEX)), by_type


def _distinct_types() -> dict[str, cloud.CloudType]:
    """Cumulonimbus has the droplets of cumulus."""
    return {name.title(): kind for name, kind in cloud.CLOUD_TYPES.items() if name != "cumulonimbus"}
