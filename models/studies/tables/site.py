"""Where on Earth a link stands."""

from ...schema import Table, quantity


class Site(Table):
    latitude_deg: float = quantity(37.98, "Latitude", span=(-90, 90), limits=(-90, 90), help="North is positive.")
    longitude_deg: float = quantity(23.73, "Longitude", span=(-180, 180), limits=(-180, 360), help="East is positive.")
    altitude_m: float = quantity(0, "Altitude", span=(0, 5000), limits=(-500, 9000), help="Above sea level.")
