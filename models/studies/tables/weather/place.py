"""Keeps a link's place and its weather together, for a scenario with the shared tables of fog and measured weather."""

from collections.abc import Iterator, Mapping
from typing import Any

from ....climate.site_climate import place_name
from ....errors import InputError
from ....geo.geodesy import great_circle_km
from ....geo.place import Place
from ....schema import Scenario
from ....stacks import number, where
from ..site import Site, new_position
from .measured import site_of
from .visibility import Visibility

SAME_WEATHER_KM = 100.0


def located_site(scenario: Any) -> Site:
    """The site, or where the weather was measured if the site was left at the study's default."""
    return site_of(scenario.site, scenario.record or scenario.station, _default(scenario, "site"))


def place_consequences(scenario: Any, changes: Mapping[str, Any]) -> dict[str, Any]:
    """For `Scenario.consequences`.

    Measured weather brings its place, a place that is chosen brings its climate, and the statistics that take over
    from measured weather are those of the same place. An uploaded record and a typed table are never dropped.
    """
    try:
        after = scenario.with_changes(changes)
    except InputError:
        return {}
    was, now = _measured_at(scenario), _measured_at(after)
    if changes.get("record") or (now and now != was):
        found: dict[str, Any] = {"station": None} if after.record and after.station else {}
        if now and now != was and after.applies("site.latitude_deg") and _far(after.site.place, now):
            found |= _moved(after, _position(now), changes)
        return found
    if {"site.latitude_deg", "site.longitude_deg"} <= changes.keys() and new_position(scenario, changes):
        if after.record or (now and not _far(after.site.place, now)):
            return {}
        dropped = ["station"] * bool(after.station) + ["visibility"] * (after.visibility == Visibility())
        return dict.fromkeys(dropped) | _climate_at(after.with_changes(dict.fromkeys(dropped)), after.site, changes)
    left = (scenario.record or scenario.station) and not (after.record or after.station)
    if left and after.fog and after.rain in (None, _default(after, "rain")):
        site = located_site(scenario)
        return _climate_at(after, site, changes) if site != _default(after, "site") or after.rain is None else {}
    return {}


def far_from_measured(scenario: Any) -> Iterator[str]:
    """A warning, if the site was given far from where the weather was measured."""
    site, place = located_site(scenario).place, _measured_at(scenario)
    if place and scenario.applies("site.latitude_deg"):
        apart_km = _apart_km(site, place)
        yield from where(apart_km > SAME_WEATHER_KM, _too_far, site.latitude_deg, site.longitude_deg, apart_km)


def _too_far(latitude_deg: float, longitude_deg: float, apart_km: float) -> str:
    return (
        f"The site, {place_name(latitude_deg, longitude_deg)}, is {apart_km:.0f} km from where this weather was "
        "measured. Move the site, or use the climate of the place."
    )


def _climate_at(scenario: Any, site: Site, changes: Mapping[str, Any]) -> dict[str, Any]:
    wanted: dict[str, Any] = _position(site.place) | {"rain.source": "site"}
    with_rain = scenario if scenario.rain else scenario.with_changes({"rain": {}})
    found = _moved(with_rain, wanted, changes)
    if scenario.rain is None:
        found["weather_model.dry_spells"] = True
    if not scenario.visibility and "fog.source" not in with_rain.unused() and "fog" not in with_rain.unused():
        found["fog.source"] = "site"
    return {key: value for key, value in found.items() if key not in changes}


def _moved(scenario: Scenario, wanted: dict[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """With what the tables themselves draw from it, such as the altitude."""
    found = wanted | Scenario.consequences(scenario, wanted)
    return {key: value for key, value in found.items() if key not in changes}


def _measured_at(scenario: Any) -> Place | None:
    measured = scenario.record or scenario.station
    return measured.place if measured else None


def _default(scenario: Any, name: str) -> Any:
    return type(scenario).model_fields[name].default


def _position(place: Place) -> dict[str, Any]:
    return {"site.latitude_deg": place.latitude_deg, "site.longitude_deg": place.longitude_deg}


def _apart_km(one: Place, other: Place) -> float:
    return number(great_circle_km(one.latitude_deg, one.longitude_deg, other.latitude_deg, other.longitude_deg))


def _far(one: Place, other: Place) -> bool:
    return _apart_km(one, other) > SAME_WEATHER_KM
