"""Where on Earth a link stands."""

from ...climate.site_climate import SiteCloud, SiteRain, place_name, site_cloud, site_rain
from ...schema import Table, quantity


class Site(Table):
    latitude_deg: float = quantity(37.98, "Latitude", span=(-90, 90), limits=(-90, 90), help="North is positive.")
    longitude_deg: float = quantity(23.73, "Longitude", span=(-180, 180), limits=(-180, 360), help="East is positive.")
    altitude_m: float = quantity(0, "Altitude", span=(0, 5000), limits=(-500, 9000), help="Above sea level.")

    @property
    def place(self) -> str:
        """A bundled city's name, or else the coordinates in words."""
        return place_name(self.latitude_deg, self.longitude_deg)

    @property
    def rain(self) -> SiteRain:
        """Rain rates, probability and height. Away from the bundled cities, the first use loads the ITU-R maps."""
        return site_rain(self.latitude_deg, self.longitude_deg)

    @property
    def cloud(self) -> SiteCloud | None:
        """Cloud statistics, likewise; None where the maps have none."""
        return site_cloud(self.latitude_deg, self.longitude_deg)
