"""Sectors and maps with their results, as rows, CSV and GeoJSON."""

from typing import Any

import numpy as np

from ...files.export.csv_text import csv_text
from ...files.export.geojson import geojson_points
from ...numerics import Array
from ...wording import exact, with_unit
from ..tables.cell.sectors import in_degrees
from . import InterferenceAnalysis
from .maps import share_pct
from .result import finite_db

_POSITION = {"x_km": " km", "y_km": " km", "latitude_deg": "°", "longitude_deg": "°"}


def sector_results(result: InterferenceAnalysis) -> list[dict[str, Any]]:
    """Each of the user's sectors, with the clear-sky figures of the area that it serves."""
    maps, rows = result.maps, result.sector_rows()
    cir_db = maps.clear_cir_db()
    for index, row in enumerate(rows):
        own = cir_db[maps.clear.serving == index]
        levels = [finite_db(level) for level in np.percentile(own, [0, 50])] if len(own) else [None, None]
        row["area_km2"] = round(len(own) * maps.area.pixel_km2, 3)
        row["min_cir_db"], row["median_cir_db"] = (None if level is None else round(level, 2) for level in levels)
        row["clear_coverage_pct"] = round(share_pct(own >= result.scenario.target.cir_db), 1) if len(own) else None
    return rows


def sectors_table(result: InterferenceAnalysis) -> list[dict[str, str]]:
    """For the report: the plan in use, beside the list's own if that is another."""
    table = []
    for name, listed, row in zip(result.network.names, result.scenario.sectors, sector_results(result), strict=True):
        cells = {
            "Sector": name,
            "Position": ", ".join(exact(row[key]) + unit for key, unit in _POSITION.items() if key in row),
            "Azimuth": with_unit(row["azimuth_deg"], "°"),
            "Beam": with_unit(row["beamwidth_deg"], "°"),
            "EIRP": with_unit(row["eirp_dbm"], "dBm"),
            "Channel": f"{row['channel']} {row['polarisation'][0].upper()}",
        }
        if result.scenario.network.assignment == "automatic":
            cells["Before planning"] = (
                "pinned" if listed.pinned else f"{listed.channel} {listed.polarisation[0].upper()}"
            )
        share_pct = row["clear_coverage_pct"]
        table.append(cells | {"Area on target": "–" if share_pct is None else with_unit(share_pct, "%")})
    return table


def sectors_csv(result: InterferenceAnalysis) -> str:
    """It loads again as a sector list."""
    rows = sector_results(result)
    return csv_text(rows[0], (row.values() for row in rows))


def sectors_geojson(result: InterferenceAnalysis) -> str:
    return geojson_points(
        *in_degrees(result.network.place, result.layout, result.scenario.site), sector_results(result)
    )


def map_csv(result: InterferenceAnalysis, heading: str, values: Array) -> str:
    """A row for each pixel that a sector serves."""
    served = result.maps.served
    places, columns = result.maps.area.places[served], dict[str, Any]()
    columns["x_km"], columns["y_km"] = places.real.round(4), places.imag.round(4)
    if result.layout:
        if result.layout.origin:
            north, east = in_degrees(places, result.layout, result.scenario.site)
            columns["latitude_deg"], columns["longitude_deg"] = north.round(6), east.round(6)
        columns["sector"] = np.array(result.network.names, dtype=object)[result.maps.clear.serving[served]]
    columns[heading] = [finite_db(value) for value in values[served].round(2)]
    return csv_text(columns, zip(*columns.values(), strict=True))


def storm_csv(result: InterferenceAnalysis) -> str:
    """The link's own trace."""
    times_s, link = result.curves.storm_trace()
    cir_db, fade_db = link.cir_db[:, 0].round(2), link.fade_db[:, 0].astype(float)
    rows = zip(times_s, map(finite_db, cir_db), fade_db.round(2), fade_db <= link.margin_db[0], strict=True)
    return csv_text(["time_s", "cir_db", "fade_db", "up"], rows)


def plans_compared(result: InterferenceAnalysis) -> list[dict[str, str]]:
    """A row of text for each channel plan."""
    levels, rows = result.curves.area_by_assignment(), []
    for name, plan in result.plans.by_name.items():
        mean_db = -result.plans.planner.mean_interference_db(plan)
        worst_db = float(np.percentile(levels[name], 5)) if len(levels[name]) else np.inf
        mean, worst = (
            "no interference" if finite_db(db) is None else with_unit(db, "dB") for db in (mean_db, worst_db)
        )
        on_target_pct = 100 * (levels[name] >= result.scenario.target.cir_db).sum() / len(result.maps.served)
        rows.append(
            {
                "Plan": name,
                "CIR from the mean interference": mean,
                "CIR of the worst 5 % of the area": worst,
                "Area on target": with_unit(on_target_pct, "%"),
            }
        )
    return rows
