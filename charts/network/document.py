"""The document of a network: its map, sites, hops and customers, and what to buy."""

from collections.abc import Iterator

from models.studies.network import NetworkAnalysis
from models.studies.network.scenario import LAWS
from models.wording import counted

from ..document.general import caveats, key_figures
from ..document.model import Block, Bullets, Document, Notice, Picture, Section, Sheet, Table, Text
from ..path.document import approval, parties, requirement
from . import maps, outage, tables

MOST_CUSTOMERS = 1000


def _table(rows: tables.Rows, *without: str) -> list[Block]:
    return [Table.of([{key: cell for key, cell in row.items() if key not in without} for row in rows])] if rows else []


def document(result: NetworkAnalysis) -> Document:
    s, verdict = result.scenario, result.verdict
    size = f"{counted(len(s.sites), 'site')} and {counted(len(s.hops), 'hop')}"
    size += f", for {counted(len(s.customers), 'customer')}" * bool(s.customers)
    facts = parties(s.project) | {"Requirement": requirement(s.target)}
    notice = Notice(
        verdict.status, verdict.finding, verdict.advice * (verdict.status != "bad" or bool(verdict.remedies))
    )
    sections = [
        Section("", [notice, key_figures(result), Picture(maps.network(result), 125)]),
        Section("Sites and their availability", [*_table(tables.sites(result)), Picture(outage.sites(result), 70)]),
        Section("Hops", _table(tables.hops(result), "Worth a year", "At target")),
        Section("List of equipment", _table(tables.equipment(result))),
        Section("To bear in mind", [Bullets(caveats(result))]),
        Section("Assumptions", [Table(list(_assumptions(result)))]),
        approval(s.project),
    ]
    sheets = [Sheet(s.project.name or "Network plan", size, sections, facts)]
    if s.customers:
        served = f"{result.customers_served} of {len(s.customers)} can be served"
        sheets.append(Sheet("Customers", served, [Section("", list(_customers(result)))], {"Project": s.project.name}))
    return sheets


def _customers(result: NetworkAnalysis) -> Iterator[Block]:
    if reasons := tables.not_served(result):
        yield Text(reasons)
    rows = [
        row | {"End to end": service.problem or row["End to end"]}
        for row, service in zip(tables.customers(result), result.services, strict=True)
    ]
    yield from _table(rows[:MOST_CUSTOMERS], "Why not")
    if len(rows) > MOST_CUSTOMERS:
        yield Text(f"These are the first {MOST_CUSTOMERS}. The exported list has them all.", aside=True)


def _assumptions(result: NetworkAnalysis) -> Iterator[tuple[str, str]]:
    s = result.scenario
    sources = dict.fromkeys(
        link.path.scenario.terrain.source for link in result.links if link.path and link.path.ground
    )
    yield "Terrain", "; ".join(list(filter(None, sources))[:4]) or ("Given profiles" if sources else "None was read")
    yield "Hops", "Rain and multipath by ITU-R P.530, gases by P.676, and diffraction by the delta-Bullington method."
    yield (
        "Rain climate",
        "ITU-R P.837-7 at each hop" if s.rain.source == "site" and s.rain.rate_001_mm_h is None else "As given",
    )
    yield (
        "Rain correlation",
        f"{LAWS[s.weather.correlation]}. “If independent” is what multiplying availabilities gives.",
    )
    if s.customers:
        yield "Load", f"The rates sold, at a contention ratio of {s.target.contention:g}, and the sites' own demand."
    yield "Not included", "Trees and buildings that are not in the terrain; equipment and power failures; interference."
