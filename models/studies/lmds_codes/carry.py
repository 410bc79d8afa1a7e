"""What a CDMA sector gives the studies of a cell and of a network."""

from ..tables.cell.carry import COVERAGE, Offer, in_one_cell, shifted
from .result import CodesResult


def offer(result: CodesResult, onto: str) -> Offer:
    s, sector = result.scenario, result.served_sector
    if onto == COVERAGE:
        return in_one_cell(s, sector) | _subscribers(result)
    chosen = shifted(s.storm, complex(result.users.places[result.chosen]), sector.mast if sector else 0)
    if sector is None:
        return Offer({"link.access": "cdma"}) | chosen
    note = "Your sectors are mapped without the spreading gain, and the terminal is the user that was chosen."
    return Offer({"sectors": s.sectors}, [note], ["sectors", "network.serving"]) | chosen


def _subscribers(result: CodesResult) -> Offer:
    listed = result.scenario.subscribers
    if not listed:
        return Offer()
    rows = [
        {"name": row.name, "x_km": round(at.real, 6), "y_km": round(at.imag, 6)}
        for row, at in zip(listed, result.listed_places, strict=True)
    ]
    notes = ["The subscribers' demands have no unit, so they are not committed rates."] * any(
        row.demand != 1 for row in listed
    )
    return Offer({"subscribers": rows}, notes, ["subscribers"])
