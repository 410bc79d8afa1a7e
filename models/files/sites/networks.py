"""A network's sites, hops and customers, from tables or from the points and lines of a map file."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ...errors import InputError, quoted
from ...geo.geodesy import great_circle_km
from ...geo.place import ALTITUDE_LIMITS_M
from ..tabular.headings import simplified
from ..tabular.source import DataFile
from .features import Features, Line, read_features
from .listing import GEOGRAPHIC, POSITION_LIMITS, POSITION_SPELLINGS, Listing, Spellings, peek

Rows = list[dict[str, Any]]
Reader = Callable[[Sequence[DataFile], Mapping[str, str]], tuple[Rows, list[str]]]
"""It gives the rows, without their empty cells, and warnings."""

MOST_SITES, MOST_HOPS, MOST_CUSTOMERS = 400, 600, 10_000
LIMITS = {
    **POSITION_LIMITS, **dict.fromkeys(("height_m", "height_a_m", "height_b_m"), (0.0, 500.0)),
    "altitude_m": ALTITUDE_LIMITS_M, "demand_mbps": (0.0, 1e7), "rate_mbps": (0.001, 1e6), "azimuth_deg": (0.0, 360.0),
    "beamwidth_deg": (1.0, 360.0), "dish_m": (0.02, 10.0), "outage_pct": (0.0, 100.0), "rate_gbps": (1e-6, 1e5),
}  # fmt: skip
AT_A_SITE_KM = 0.1
"""A line that ends so near to a point ends at it."""

_PLACED = {key: POSITION_SPELLINGS[key] for key in GEOGRAPHIC} | {
    "height_m": ("height_m", "height", "antenna_height_m", "antenna_height", "mast_m", "mast", "mast_height_m")
}
_SITES = _PLACED | {
    "name": ("name", "site", "site_name", "tower", "id"),
    "uplink": ("uplink", "pop", "gateway"),
    "access": ("access", "access_radio"),
    "demand_mbps": ("demand_mbps", "demand"),
    "azimuth_deg": ("azimuth_deg", "azimuth"),
    "beamwidth_deg": ("beamwidth_deg", "beamwidth"),
    "altitude_m": ("altitude_m", "ground_altitude_m"),
}
_CUSTOMERS = _PLACED | {
    "name": ("customer", "subscriber", "name", "id"),
    "rate_mbps": ("rate_mbps", "rate", "plan_mbps", "speed_mbps", "demand_mbps"),
}
_HOPS = {
    "a": ("a", "from", "site_a", "end_a", "source", "site_1"),
    "b": ("b", "to", "site_b", "end_b", "target", "site_2"),
    **{key: (key,) for key in ("radio", "laser", "dish_m", "height_a_m", "height_b_m", "outage_pct", "rate_gbps")},
}
_YES_NO = dict.fromkeys(("true", "yes", "y", "x", "1"), True) | dict.fromkeys(("false", "no", "n", "0", ""), False)


def _cells(listing: Listing, key: str) -> list[Any]:
    if key in LIMITS:
        return listing.numbers(key, LIMITS[key], needed=key in GEOGRAPHIC)
    texts = listing.table.texts(heading := listing.found[key])
    for row, text in enumerate(texts):
        if key == "uplink" and text.lower() not in _YES_NO:
            raise listing.table.error(row, f"{heading} {quoted(text)} is not understood. Write yes or no.")
        if key in ("a", "b") and not text:
            raise listing.table.error(row, f"{heading} is missing. Name a site, or remove the row.")
    return [_YES_NO[text.lower()] for text in texts] if key == "uplink" else [text[:80] for text in texts]


def _listed(listing: Listing, kind: str, *needed: str) -> tuple[Rows, list[str]]:
    """A file that holds the whole network says in a column `kind` what each row is."""
    listing.require(*needed)
    rows = listing.rows(lambda key: _cells(listing, key))
    if kinds := _kinds(listing):
        rows = [row for row, own in zip(rows, kinds, strict=True) if own == kind]
    filled = [{key: cell for key, cell in row.items() if cell is not None and cell != ""} for row in rows]
    return filled, [] if kinds else listing.unused()


def _kinds(listing: Listing) -> list[str]:
    kinds = [text.lower() for text in listing.table.texts(heading)] if (heading := listing.table.find("kind")) else []
    return kinds if set(kinds) <= {"site", "customer"} else []


def _listing(files: Sequence[DataFile], options: Mapping[str, str], spellings: Spellings, things: str) -> Listing:
    return Listing(files, options, spellings, things, MOST_SITES + MOST_CUSTOMERS)


def read_sites(files: Sequence[DataFile], options: Mapping[str, str]) -> tuple[Rows, list[str]]:
    return _listed(_listing(files, options, _SITES, "sites"), "site", "name", *GEOGRAPHIC)


def read_customers(files: Sequence[DataFile], options: Mapping[str, str]) -> tuple[Rows, list[str]]:
    return _listed(_listing(files, options, _CUSTOMERS, "customers"), "customer", *GEOGRAPHIC)


def read_hops(
    files: Sequence[DataFile], options: Mapping[str, str], sites: Sequence[Mapping[str, Any]] = ()
) -> tuple[Rows, list[str]]:
    """A line joins the sites that it names under `a` and `b`, or else those at its ends: the file's, or `sites`."""
    if len(files) != 1 or (features := read_features(files[0], options)) is None:
        return _listed(Listing(files, options, _HOPS, "hops", MOST_HOPS), "hop", "a", "b")
    if not 1 <= len(features.lines) <= MOST_HOPS:
        raise InputError(f"{files[0].name} has {len(features.lines)} lines. Draw from 1 to {MOST_HOPS}, one a hop.")
    known = [*(read_sites(files, options)[0] if features.points else ()), *sites]
    return [_hop_along(files[0].name, line, known) for line in features.lines], features.warnings


def _hop_along(file: str, line: Line, sites: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    given = {simplified(key): text for key, text in line.properties.items()}
    hop = {key: given[name] for key, names in _HOPS.items() for name in map(simplified, names[::-1]) if name in given}
    positions = np.array([[site[key] for key in GEOGRAPHIC] for site in sites]).reshape(-1, 2)
    for key, end in (("a", line.points[0]), ("b", line.points[-1])):
        if key in hop:
            continue
        apart_km = great_circle_km(end.latitude_deg, end.longitude_deg, *positions.T)
        if apart_km.min(initial=np.inf) > AT_A_SITE_KM:
            raise InputError(
                f"{file}: the line {quoted(line.name or 'without a name')} ends at {end.latitude_deg:.5f}, "
                f"{end.longitude_deg:.5f}, over {1000 * AT_A_SITE_KM:g} m from any site. Add a point there."
            )
        hop[key] = sites[int(apart_km.argmin())]["name"]
    return hop


def tables_in(file: DataFile, options: Mapping[str, str], usual: str) -> list[str]:
    """Which of sites, hops and customers a file holds. Places that do not say what they are count as `usual`."""
    features: Features | None = read_features(file, options)
    if features and not features.points:
        return ["hops"]
    if not features and peek(file, _HOPS, options).keys() >= {"a", "b"}:
        return ["hops"]
    kinds = _kinds(_listing([file], options, _SITES, "places"))
    places = [f"{kind}s" for kind in ("site", "customer") if kind in kinds] or [usual.replace("hops", "sites")]
    return places + ["hops"] * bool(features and features.lines and "sites" in places)
