"""Where on Earth a link stands."""

from typing import Any

from ...climate.site_climate import SiteCloud, SiteRain, place_name, site_cloud, site_rain
from ...geo.place import ALTITUDE_LIMITS_M, LATITUDE_LIMITS_DEG, LONGITUDE_LIMITS_DEG, Place
from ...schema import Table, quantity


def latitude(default: float | None, label: str = "Latitude", help: str = "North is positive.") -> Any:
    return quantity(default, label, span=(-90, 90), limits=LATITUDE_LIMITS_DEG, help=help)


def longitude(default: float | None, label: str = "Longitude", help: str = "East is positive.") -> Any:
    return quantity(default, label, span=(-180, 180), limits=LONGITUDE_LIMITS_DEG, help=help)


class Site(Table):
    latitude_deg: float = latitude(37.98)
    longitude_deg: float = longitude(23.73)
    altitude_m: float = quantity(0, "Altitude", span=(0, 5000), limits=ALTITUDE_LIMITS_M, help="Above sea level.")

    @property
    def place(self) -> Place:
        """Named for the bundled city that stands there, or else by its coordinates."""
        name = place_name(self.latitude_deg, self.longitude_deg)
        return Place(self.latitude_deg, self.longitude_deg, self.altitude_m, name)

    @property
    def rain(self) -> SiteRain:
        """Rain rates, probability and height. Away from the bundled cities, the first use loads the ITU-R maps."""
        return site_rain(self.latitude_deg, self.longitude_deg)

    @property
    def cloud(self) -> SiteCloud | None:
        """Cloud statistics, likewise; None where the maps have none."""
        return site_cloud(self.latitude_deg, self.longitude_deg)
