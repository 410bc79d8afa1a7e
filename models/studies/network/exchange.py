"""What enters and leaves a project: a hop to the path study and back, and lists from files."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar, cast

from ...errors import InputError
from ...files.sites import networks as reader
from ...files.tabular.source import DataFile
from ...schema import Scenario
from ...schema.examples import examples_of
from ...wording import some_of
from ..path import scenario as path
from ..path.scenario import PathScenario
from ..tables.planning.network import LaserRow, ProfileRow, RadioRow
from ..tables.planning.terrain import ends_of
from .result import NetworkResult
from .scenario import WEATHER_TABLES, HopObstacle, NetworkScenario

Equipment = TypeVar("Equipment", bound=RadioRow | LaserRow)
LISTS = ("sites", "hops", "customers")


def hop_as_path(result: NetworkResult, hop: int) -> PathScenario | None:
    """None for a hop whose outage is given."""
    if (own := result.links[hop].path) is None:
        return None
    s = result.scenario
    return own.scenario.with_changes({"target": _path_target(s.target), "project": s.project})


def customer_as_path(result: NetworkResult, customer: int) -> PathScenario | None:
    """To the tower that serves it, or comes nearest to doing so."""
    s, row, service = result.scenario, result.scenario.customers[customer], result.services[customer]
    tower = next((tower for tower in result.survey.towers if tower.site.name == service.tower), None)
    if tower is None or (service.distance_km or 0) < 0.01:
        return None
    target = {"availability_pct": s.target.customer_availability_pct or s.target.availability_pct}
    changes = {"target": target | {"rate_gbps": row.rate_mbps / 1000}, "project": s.project}
    return result.survey.path(row, tower, service.profile).with_changes(changes)


def _path_target(target: path.Target) -> dict[str, Any]:
    return {key: getattr(target, key) for key in path.Target.inputs()}


def with_equipment(held: Sequence[Equipment], new: Equipment) -> tuple[tuple[Equipment, ...], str]:
    """The list with this in it, and its name there. Another of the same name is left as it is, for other hops."""
    for row in held:
        if row.model_copy(update={"name": new.name}) == new and row.name.startswith(new.name[:190]):
            return tuple(held), row.name
    taken = {row.name for row in held}
    names = (new.name, *(f"{new.name[:190]} ({number})" for number in range(2, len(held) + 3)))
    name = next(name for name in names if name not in taken)
    return (*held, cast("Equipment", new.model_copy(update={"name": name}))), name


def brought_back(result: NetworkResult, hop: int, link: PathScenario) -> tuple[NetworkScenario, list[str]]:
    """The project with a hop as it now stands in the path study, and notes on what else that touches or leaves."""
    s, row, sent, notes = result.scenario, result.scenario.hops[hop], hop_as_path(result, hop), []
    assert sent
    if not (link.radio or link.laser):
        raise InputError("The link has no equipment. Give it a radio or a laser, or delete the hop from the list.")
    own, changes = dict[str, Any](), dict[str, Any]()
    for letter, end in (("a", link.end_a), ("b", link.end_b)):
        site = s.sites[number := s.site_numbers[getattr(row, letter)]]
        own[f"height_{letter}_m"] = None if end.height_m == site.height_m else end.height_m
        changes |= {
            f"sites.{number + 1}.{key}": getattr(end, key) for key in ("latitude_deg", "longitude_deg", "altitude_m")
        }
        notes += [f"{site.name} has moved, with all its hops."] * (end.position != site.position)
    if (link.radio, link.modes) != (sent.radio, sent.modes):
        own |= {"radio": "", "dish_m": None}
        if link.radio:
            radio = link.radio.values() | {"name": link.radio.name or f"Radio of {row.title}"[:190]}
            changes["radios"], own["radio"] = with_equipment(
                s.radios, RadioRow.of(radio, link.modes.values() if link.modes else None)
            )
    elif sent.radio:
        own["radio"] = sent.radio.name
    own["laser"] = ""
    if link.laser:
        laser = link.laser.values() | {"name": link.laser.name or f"Laser of {row.title}"[:190]}
        changes["lasers"], own["laser"] = with_equipment(s.lasers, LaserRow.build("lasers", laser))
    others = [other for other in s.obstacles if {other.a, other.b} != {row.a, row.b}]
    changes["obstacles"] = (*others, *(HopObstacle(a=row.a, b=row.b, **new.values()) for new in link.obstacles))
    if link.terrain.fits(link.track) and link.terrain.altitude_m != sent.terrain.altitude_m:
        profile = ProfileRow.of(link.terrain.model_copy(update={"ends_deg": ends_of(link.track)}))
        changes["profiles"] = (*s.profiles, profile)
    left = [name for name in (*WEATHER_TABLES, "target") if getattr(link, name) != getattr(sent, name)]
    left += ["terrain"] * any(
        link.get(key) != sent.get(key) for key in ("terrain.k_factor", "terrain.water_altitude_m")
    )
    if left:
        labels = some_of([link.sections()[name].label for name in left], 10)
        notes.append(f"Not brought back, as every hop shares them: your changes under {labels}. Make them here.")
    return s.with_changes(changes | {f"hops.{hop + 1}.{key}": value for key, value in own.items()}), notes


def lists_in(
    scenario: NetworkScenario, files: Sequence[DataFile], options: Mapping[str, str], usual: str
) -> tuple[dict[str, reader.Rows], list[str]]:
    """The rows of sites, hops and customers that some files hold, and warnings. A file's name may say which."""
    found: dict[str, reader.Rows] = {}
    warnings: list[str] = []
    held = []
    for file in files:
        named = next((name for name in LISTS if name[:-1] in file.name.lower()), usual) if len(files) > 1 else usual
        held += [(name, file) for name in reader.tables_in(file, options, named)]
    for name, file in sorted(held, key=lambda pair: LISTS.index(pair[0])):
        if name == "hops":
            rows, said = reader.read_hops([file], options, found.get("sites") or [s.values() for s in scenario.sites])
        else:
            rows, said = (reader.read_sites if name == "sites" else reader.read_customers)([file], options)
        found[name] = found.get(name, []) + rows
        warnings += [f"{file.name}: {warning}" for warning in said]
    return found, list(dict.fromkeys(warnings))


def from_an_example(scenario: Scenario, name: str) -> bool:
    """Whether a list is still an example's, and so has no place beside the user's own sites."""
    examples = examples_of(NetworkScenario).values()
    return bool(rows := getattr(scenario, name)) and any(rows == getattr(e.scenario, name) for e in examples)
