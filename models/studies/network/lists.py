"""A network's results as rows, for tables and files. The rows of sites, hops and customers read back as inputs."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

from ...files.export.csv_text import csv_text
from ...files.sites.feature_text import geojson_text, kml_text
from ...files.sites.features import Line, Point
from ...geo.place import signed_longitude_deg
from ...wording import exact
from .result import NetworkResult

Rows = list[dict[str, Any]]


def sites(result: NetworkResult) -> Rows:
    return [
        site.values()
        | {
            "availability_pct": 100 - float(result.site_outage_pct[number]),
            "cut_off_pct": float(result.site_outage_pct[number]),
            "independent_cut_off_pct": float(result.independent_site_outage_pct[number]),
            "meets_target": not result.missing[number],
            "customers": int(result.customers_at[number]),
        }
        for number, site in enumerate(result.scenario.sites)
    ]


def hops(result: NetworkResult) -> Rows:
    rows = []
    for number, link in enumerate(result.links):
        path, ends = link.path, result.site_places[result.graph.ends[number]]
        pointing = ("azimuth_a_deg", "azimuth_b_deg", "elevation_a_deg", "elevation_b_deg")
        figures = {
            "distance_km": path.distance_km if path else float(abs(ends[1] - ends[0])),
            "clear": link.clear if path and path.ground else None,
            **{key: path and path.get(key) for key in (*pointing, "radio_margin_db", "laser_margin_db")},
            "availability_pct": link.outage.availability_pct,
            "worth_min": float(result.hop_worth_min[number]),
            "load_gbps": float(result.hop_load_gbps[number]),
            "top_rate_gbps": link.top_rate_gbps,
            "rate_at_target_gbps": link.rate_gbps(result.allowed_pct),
        }
        rows.append(link.row.values() | figures)
    return rows


def customer_name(result: NetworkResult, number: int) -> str:
    return result.scenario.customers[number].name or f"Customer {number + 1}"


def customers(result: NetworkResult) -> Rows:
    rows = []
    for number, (customer, service) in enumerate(zip(result.scenario.customers, result.services, strict=True)):
        up_pct, served = float(result.end_to_end_pct[number]), not service.problem
        own = ("tower", "distance_km", "azimuth_deg", "in_sight", "least_height_m", "margin_db", "top_rate_mbps")
        figures = {
            "name": customer_name(result, number),
            "served": served,
            **{key: getattr(service, key) for key in own},
            "access_availability_pct": service.outage.availability_pct if served else None,
            "availability_pct": up_pct if served else None,
            "meets_target": 100 - up_pct <= result.customers_allowed_pct + 1e-11,
            "why_not": service.why,
        }
        rows.append(customer.values() | figures)
    return rows


def equipment(result: NetworkResult) -> Rows:
    """What to buy: two terminals for a hop, one for each tower's access, and one for each customer served."""
    counts = Counter[tuple[str, str, str]]()

    def add(radio: Any, end: str, use: str, number: int = 1) -> None:
        dish_m, gain_dbi = getattr(radio, f"dish_{end}_m"), getattr(radio, f"gain_{end}_dbi")
        counts[radio.name, f"{dish_m:g} m dish" if dish_m else f"{gain_dbi:g} dBi", use] += number

    for path in (link.path.scenario for link in result.links if link.path):
        for end in "ab" if path.radio else "":
            add(path.radio, end, "Backhaul")
        if path.laser:
            counts[path.laser.name, "", "Backhaul"] += 2
    for tower in result.survey.towers:
        add(tower.radio, "a", "Access, for each sector of a tower")
        add(tower.radio, "b", "At a customer", int(result.customers_at[result.scenario.site_numbers[tower.site.name]]))
    named: dict[str, Any] = {**result.scenario.laser_named, **result.scenario.radio_named}
    return [
        {"equipment": name, "antenna": antenna, "use": use, "count": count, "source": named[name].source}
        for (name, antenna, use), count in counts.items()
        if count
    ]


LISTS: Mapping[str, Callable[[NetworkResult], Rows]] = {
    "sites": sites, "hops": hops, "customers": customers, "equipment": equipment,
}  # fmt: skip


def as_csv(result: NetworkResult, name: str) -> str:
    rows = LISTS[name](result)
    return csv_text(rows[0] if rows else [], (row.values() for row in rows))


def _properties(kind: str, row: Mapping[str, Any]) -> dict[str, str]:
    def spelt(value: Any) -> str:
        return (
            str(value).lower() if isinstance(value, bool) else exact(value) if isinstance(value, float) else str(value)
        )

    kept = {key: value for key, value in row.items() if value not in (None, "", math.inf)}
    placed = ("name", "latitude_deg", "longitude_deg")
    return {"kind": kind} | {key: spelt(value) for key, value in kept.items() if key not in placed}


def shapes(result: NetworkResult) -> list[Point | Line]:
    def point(row: Mapping[str, Any], properties: Mapping[str, str], height_m: float | None = None) -> Point:
        position = row["latitude_deg"], signed_longitude_deg(row["longitude_deg"])
        return Point(
            row["name"], *position, row["height_m"] if height_m is None else height_m, "above ground", properties
        )

    by_name = {row["name"]: row for row in sites(result)}
    lines = [
        Line(
            link.row.title,
            tuple(point(by_name[row[e]], {}, row[f"height_{e}_m"]) for e in "ab"),
            _properties("hop", row),
        )
        for link, row in zip(result.links, hops(result), strict=True)
    ]
    masts = (point(row, _properties("site", row)) for row in by_name.values())
    return [*masts, *lines, *(point(row, _properties("customer", row)) for row in customers(result))]


def as_kml(result: NetworkResult) -> str:
    return kml_text(result.scenario.project.name or "Network", shapes(result))


def as_geojson(result: NetworkResult) -> str:
    return geojson_text(shapes(result))
