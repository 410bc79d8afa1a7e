"""A network's results as rows of text, for the page, the report and the document."""

import math
from collections import Counter

from models.numerics import HOURS_PER_YEAR
from models.studies.network import NetworkAnalysis, lists
from models.studies.path.result import availability_text, downtime_text
from models.wording import bit_rate, distance, duration, throughput

Rows = list[dict[str, str]]


def rate_text(gbps: float) -> str:
    return "any" if math.isinf(gbps) else throughput(gbps)


def minutes_text(minutes: float) -> str:
    return duration(minutes / 60) if minutes >= 0.05 else "–"


def _a_year(outage_pct: float) -> str:
    hours = outage_pct / 100 * HOURS_PER_YEAR
    return "all year" if outage_pct >= 100 else duration(hours) if hours >= 1 / 3600 else "under 1 s"


def sites(result: NetworkAnalysis) -> Rows:
    return [
        {
            "Site": row["name"],
            "Position": f"{row['latitude_deg']:.5f},\u00a0{row['longitude_deg']:.5f}",
            "Mast": f"{row['height_m']:g} m",
            "Availability": "uplink" if row["uplink"] else availability_text(row["availability_pct"]),
            "Cut off a year": "–" if row["uplink"] else _a_year(row["cut_off_pct"]),
            "If independent": "–" if row["uplink"] else _a_year(row["independent_cut_off_pct"]),
            "Customers": str(row["customers"] or "–"),
            "Target": "met" if row["meets_target"] else "MISSED",
        }
        for row in lists.sites(result)
    ]


def hops(result: NetworkAnalysis) -> Rows:
    flags = dict.fromkeys(result.congested_hops, "short in fades") | dict.fromkeys(result.overloaded_hops, "OVERLOADED")
    return [
        {
            "Hop": link.row.title,
            "Equipment": link.equipment[:40],
            "Length": distance(row["distance_km"]),
            "Path": {True: "clear", False: "OBSTRUCTED", None: "not checked" if link.path else "–"}[row["clear"]],
            "Availability": availability_text(row["availability_pct"]),
            "Worth a year": minutes_text(row["worth_min"]),
            "Load": bit_rate(row["load_gbps"]) if row["load_gbps"] else "–",
            "Top rate": rate_text(row["top_rate_gbps"]),
            "At target": rate_text(row["rate_at_target_gbps"]),
            "Capacity": flags.get(link.row.title, "enough") if row["load_gbps"] else "–",
        }
        for link, row in zip(result.links, lists.hops(result), strict=True)
    ]


def hop_facts(result: NetworkAnalysis, hop: int) -> str:
    link, load = result.links[hop], result.hop_load_gbps[hop]
    down = downtime_text(link.outage.downtime_h)
    up = f"up {availability_text(link.outage.availability_pct)} (down {down} a year)"
    carried = f"load {bit_rate(load)} of {rate_text(link.top_rate_gbps)}" if load else "no load in clear air"
    return f"{link.equipment[:40]}: {up if link.outage.total_pct < 100 else 'never up'}, {carried}."


def customers(result: NetworkAnalysis) -> Rows:
    return [
        {
            "Customer": row["name"],
            "Tower": row["tower"] or "–",
            "Distance": "–" if row["distance_km"] is None else distance(row["distance_km"]),
            "Sight": {True: "yes", False: "no", None: "not checked" if row["tower"] else "–"}[row["in_sight"]],
            "Least height": "–" if row["least_height_m"] is None else f"{row['least_height_m']:g} m",
            "Sold": bit_rate(row["rate_mbps"] / 1000),
            "Top rate": "–" if row["top_rate_mbps"] is None else rate_text(row["top_rate_mbps"] / 1000),
            "End to end": availability_text(row["availability_pct"]) if row["served"] else "not served",
            "Why not": row["why_not"],
        }
        for row in lists.customers(result)
    ]


def not_served(result: NetworkAnalysis) -> str:
    """How many customers for each reason; empty if all are served."""
    reasons = Counter(service.problem for service in result.services if service.problem).most_common()
    return f"Not served: {'; '.join(f'{why.lower()}, {count}' for why, count in reasons)}." if reasons else ""


def equipment(result: NetworkAnalysis) -> Rows:
    return [{key.capitalize(): str(cell) or "–" for key, cell in row.items()} for row in lists.equipment(result)]
