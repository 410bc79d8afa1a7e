"""Where a study's geostationary satellite goes when its site moves."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...geo.geostationary import visible_arc_deg
from ...geo.place import Place
from ...link.antennas import wrapped_deg
from ...schema import Scenario
from ...schema.examples import examples_of
from .site import new_position

SATELLITE = "link.satellite_longitude_deg"


def satellite_following(
    scenario: Scenario, changes: Mapping[str, Any], offsets_deg: Sequence[float] = (), lowest_deg: float = 0.0
) -> float | None:
    """The new site's meridian, if it cannot see a satellite that the user did not choose, or its neighbours."""
    if SATELLITE in changes or not (position := new_position(scenario, changes)):
        return None
    own, examples = scenario.get(SATELLITE), examples_of(type(scenario)).values()
    unchosen = {_meridian(scenario.get("site.longitude_deg")), *(one.scenario.get(SATELLITE) for one in examples)}
    farthest_deg = np.abs(wrapped_deg(own + np.array([0, *offsets_deg]) - position[1])).max()
    hidden = 0 < visible_arc_deg(Place(*position), lowest_deg) < farthest_deg
    return _meridian(position[1]) if own in unchosen and hidden else None


def _meridian(longitude_deg: float) -> float:
    return float(np.round(wrapped_deg(longitude_deg)))
