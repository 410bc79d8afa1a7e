"""Where on Earth a link stands."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...climate import site_climate
from ...climate.site_climate import SiteCloud, SiteRain, ground_altitude_m, place_name, site_cloud, site_rain
from ...errors import InputError
from ...geo.place import ALTITUDE_LIMITS_M, LATITUDE_LIMITS_DEG, LONGITUDE_LIMITS_DEG, Place
from ...schema import Table, quantity
from ...stacks import agreed, each, is_column

_FAR_FROM_GROUND_M = 500


def latitude(default: float | None, label: str = "Latitude", help: str = "North is positive.") -> Any:
    return quantity(default, label, span=(-90, 90), limits=LATITUDE_LIMITS_DEG, help=help)


def longitude(default: float | None, label: str = "Longitude", help: str = "East is positive.") -> Any:
    return quantity(default, label, span=(-180, 180), limits=LONGITUDE_LIMITS_DEG, help=help)


def new_position(scenario: Any, changes: Mapping[str, Any], name: str = "site") -> tuple[float, float] | None:
    """For `Table.consequences`: the latitude and longitude to which these changes move a table, if they do."""
    keys = f"{name}.latitude_deg", f"{name}.longitude_deg"
    if not any(key in changes for key in keys):
        return None
    try:
        north, east = (scenario.input(key).clean(changes.get(key, scenario.get(key))) for key in keys)
    except InputError:
        return None
    return None if north is None or east is None else (north, east)


def moving_to(scenario: Any, place: Place, name: str = "site") -> dict[str, Any]:
    """The changes that put a table with a position, such as `site` or `sites.2`, at a place, with all that follows."""
    held = scenario.sections()[name.partition(".")[0]].table.inputs()
    values = {"latitude_deg": place.latitude_deg, "longitude_deg": place.longitude_deg, "altitude_m": place.altitude_m}
    changes: dict[str, Any] = {f"{name}.{key}": value for key, value in values.items() if key in held}
    if name == "site" and has_rain_source(scenario):
        changes["rain.source"] = "site"
    return changes | dict(scenario.consequences(changes))


def has_rain_source(scenario: Any) -> bool:
    """Whether the scenario uses a rain climate that may be the site's."""
    return hasattr(getattr(scenario, "rain", None), "source") and scenario.applies("rain.source")


class Site(Table):
    latitude_deg: float = latitude(37.98)
    longitude_deg: float = longitude(23.73)
    altitude_m: float = quantity(0, "Altitude", span=(0, 5000), limits=ALTITUDE_LIMITS_M, help="Above sea level.")

    @classmethod
    def consequences(cls, scenario: Any, name: str, changes: Mapping[str, Any]) -> Mapping[str, Any]:
        if f"{name}.altitude_m" in changes or not (position := new_position(scenario, changes, name)):
            return {}
        return {f"{name}.altitude_m": ground_altitude_m(*position)}

    def follows(self, scenario: Any, key: str) -> bool:
        position = self.latitude_deg, self.longitude_deg
        return key == "altitude_m" and agreed(self.altitude_m == each(ground_altitude_m, *position))

    def is_at(self, latitude_deg: float, longitude_deg: float) -> bool:
        return agreed((self.latitude_deg == latitude_deg) & (self.longitude_deg == longitude_deg))

    def doubts(self, scenario: Any, name: str) -> Iterator[str]:
        position, section = (self.latitude_deg, self.longitude_deg), scenario.sections()[name.partition(".")[0]]
        placed = not self.is_at(section.default("latitude_deg"), section.default("longitude_deg"))
        if not (placed and scenario.applies(f"{name}.altitude_m") and scenario.applies(f"{name}.longitude_deg")):
            return
        guesses = ground_altitude_m, site_climate.site_altitude_m
        if all(abs(self.altitude_m - guess(*position)) > _FAR_FROM_GROUND_M for guess in guesses):
            yield (
                f"The altitude ({name}.altitude_m) is {self.altitude_m:g} m, but the ground at {self.place.name} lies "
                f"at about {ground_altitude_m(*position):g} m. Check that it belongs to this place."
            )

    @property
    def place(self) -> Place:
        """Named for the town or airport that stands there, or else by its coordinates. A stack has no name."""
        position = self.latitude_deg, self.longitude_deg
        return Place(*position, self.altitude_m, "" if any(map(is_column, position)) else place_name(*position))

    @property
    def rain(self) -> SiteRain:
        """Rain rates, probability and height. Away from the bundled cities, the first use loads the ITU-R maps."""
        return site_rain(self.latitude_deg, self.longitude_deg)

    @property
    def cloud(self) -> SiteCloud | None:
        """Cloud statistics, likewise; None where the maps have none."""
        return site_cloud(self.latitude_deg, self.longitude_deg)
