"""What a network gives the studies of one cell and of one sector."""

from ...geo.place import Place
from ..tables.cell.carry import COVERAGE, Offer, in_one_cell, shifted
from .result import InterferenceResult
from .scenario import InterferenceScenario

_REUSE = {"4f": 1, "2f2p": 2, "1f2p": 4, "1f": 4}


def _on_its_hill(design: InterferenceScenario, mast: Place, height_m: float) -> Offer:
    values = {
        "site.latitude_deg": mast.latitude_deg, "site.longitude_deg": mast.longitude_deg,
        "transmitter.height_m": height_m, "receiver.height_m": design.terminal.height_m,
    }  # fmt: skip
    return Offer(values, ["The site is that sector's mast."], ["site", "terminal.height_m"])


def offer(result: InterferenceResult, onto: str) -> Offer:
    """Of the user's own sectors, the one that serves the terminal is chosen."""
    s, sector = result.scenario, result.served_sector
    if onto == COVERAGE:
        given = in_one_cell(s, sector)
        if result.served and s.applies("terminal.x_km"):
            range_km = round(float(result.link.wanted_km[0]), 6)
            given |= Offer({"link.range_km": range_km}, translated=["terminal.x_km", "terminal.y_km"])
        if sector and s.extent and s.hills:
            given |= _on_its_hill(s, s.extent.place(sector.mast), s.sectors[sector.number].height_m)
        return given if sector else given | Offer({"cell.reuse": _REUSE[s.plan]}, translated=["cell.plan"])
    if sector is None:
        notes = ["Here every sector shares one band by CDMA, downstream."] * (s.upstream or not s.cdma)
        return Offer(notes=notes, translated=["link.access"])
    rows = [row | {"pinned": False} for row in result.sector_rows()]
    note = (
        f"The sector studied is {sector.name}, and kilometres count from its mast. The others interfere on their own "
        "channels, less the spreading gain."
    )
    given = Offer(
        {"sectors": rows, "network.serving": sector.number + 1},
        [note],
        ["sectors", "network.assignment", "network.channels"],
    )
    return given | shifted(s.storm, result.terminal, -sector.mast)
