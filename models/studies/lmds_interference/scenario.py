"""The inputs of an interference study."""

from collections.abc import Collection, Mapping
from typing import Any

from ...errors import InputError
from ...schema import Table, choice, numbers, optional, quantity, table
from ...systems.cells.grid import PLAN_NAMES, channel_of
from ..tables.cell.antenna import TerminalAntenna
from ..tables.cell.layout import GridCell
from ..tables.cell.radio import Modem, RadioLink, Receiver, Transmitter
from ..tables.cell.sectors import (
    MOST_CHANNELS,
    Layout,
    OwnNetwork,
    Sector,
    SectorAntenna,
    among_hills,
    check_sectors,
    following_the_sectors,
    listed_sectors,
    measured_antenna,
    plane_origin,
    unused_with_sectors,
)
from ..tables.cell.terrain import CellTerrain, Extent, OnTerrain
from ..tables.cell.weather import CellRain, CirTarget, Storm
from ..tables.polarisation import tilt_deg
from ..tables.site import Site
from .maps import Area

_BUDGET = {"transmitter", "receiver", "modem", "link.bandwidth_mhz", "link.roll_off", "link.loss_db", "link.gas_db_km"}
_CDMA = {"cell.load_pct", "cell.orthogonality", "cell.sector_users", "cell.despread_noise"}
_CONTROL = {"terminal.power_control", "terminal.control_range_db", "interferer"}
_GRID = {"cell.plan", "link.access"}
_HEIGHTS = {"terrain", "sectors.height_m", "terminal.height_m"}


class AccessLink(RadioLink):
    direction: str = choice(
        "downstream", "Direction", {"downstream": "Downstream", "upstream": "Upstream"},
        help="Downstream, other base stations interfere at the terminal. Upstream, other terminals do at the base.",
    )  # fmt: skip
    access: str = choice(
        "tdma", "Access", {"tdma": "TDMA", "cdma": "CDMA"},
        help="TDMA sectors differ in band and polarisation. CDMA sectors all share one band and differ in codes.",
    )  # fmt: skip


class Cell(GridCell):
    plan: str = choice(
        "2f2p", "Reuse plan", PLAN_NAMES,
        help="How a cell's four sectors share the spectrum. Fewer sub-bands give more capacity and more interference.",
    )  # fmt: skip
    orthogonality: float = quantity(
        1,
        "Code orthogonality",
        span=(0, 1),
        limits=(0, 1),
        help="At 1, the users of one sector do not disturb each other.",
    )
    sector_users: int = quantity(
        64, "Users a sector", span=(2, 256), limits=(1, 65536), whole=True, log=True,
        help="At full load.", when=lambda cell: cell.orthogonality < 1,
    )  # fmt: skip


class Terminal(TerminalAntenna):
    x_km: float | None = quantity(
        None, "Terminal east", span=(0, 10), limits=(-2000, 2000),
        help="Or click the map. Unless set, the terminal is at the far corner of the sector.",
    )  # fmt: skip
    y_km: float | None = quantity(None, "Terminal north", span=(0, 10), limits=(-2000, 2000), help="Or click the map.")
    height_m: float = quantity(
        10, "Terminal height", span=(2, 50), limits=(0, 1000), help="Above the ground, for sight over the terrain."
    )
    power_control: str = choice(
        "distance", "Power control", {"none": "None", "distance": "For distance", "rain": "For distance and rain"},
        help="What each terminal makes up for. Control for rain is modelled for TDMA on the square grid only.",
    )  # fmt: skip
    control_range_db: float | None = quantity(
        None, "Control range", span=(0.5, 30), limits=(0.5, 100),
        help="The deepest fade made up for. Unless set, any.", when=lambda terminal: terminal.power_control == "rain",
    )  # fmt: skip


class Interferer(Table):
    site: tuple[float, ...] = numbers(
        (2, 2), "Its site", limits=(0, 8), length=(2, 2),
        help="Cells east and north of the victim, such as 2, 2. Its north-east sector must share the victim's band.",
    )  # fmt: skip
    x_km: float | None = quantity(
        None, "Interferer east", span=(0, 10), limits=(0, 50), help="From its own site. Unless set, the far corner."
    )
    y_km: float | None = quantity(None, "Interferer north", span=(0, 10), limits=(0, 50), help="From its own site.")
    control_range_db: float | None = quantity(
        None,
        "Its control range",
        span=(0.5, 30),
        limits=(0, 100),
        help="The deepest fade it makes up for. Unless set, any.",
    )

    @property
    def cell(self) -> tuple[int, int]:
        return int(self.site[0]), int(self.site[1])

    def check(self) -> None:
        if self.cell != self.site or self.cell == (0, 0):
            raise InputError("site must be two whole numbers, not both 0. Try 2, 2.")
        if self.x_km == self.y_km == 0:
            raise InputError("x_km and y_km are both 0, which is on the mast. Move the interferer into its sector.")


class PlannedNetwork(OwnNetwork):
    assignment: str = choice(
        "listed", "Channel plan", {"listed": "As listed", "automatic": "Automatic"},
        help="The automatic plan chooses the channel and polarisation of each sector that is not pinned.",
    )  # fmt: skip
    channels: int | None = quantity(
        None, "Channels to plan with", span=(1, 8), limits=(1, MOST_CHANNELS), whole=True,
        help="Unless set, as many as the list uses.", when=lambda network: network.assignment == "automatic",
    )  # fmt: skip


class InterferenceScenario(OnTerrain):
    study = "lmds_interference"

    link: AccessLink = table(AccessLink, "Link", polarisation="horizontal")
    cell: Cell = table(Cell, "Cells")
    terminal: Terminal = table(Terminal, "Terminal")
    interferer: Interferer = table(Interferer, "Interfering terminal")
    sectors: tuple[Sector, ...] = listed_sectors()
    network: PlannedNetwork = table(PlannedNetwork, "Your network")
    sector_antenna: SectorAntenna | None = measured_antenna()
    terrain: CellTerrain = table(CellTerrain, "Terrain")
    site: Site = table(Site, "Site")
    rain: CellRain = table(CellRain, "Rain")
    storm: Storm | None = optional(Storm, "Storm", help="Rain that moves over the map, under the Rain tab.")
    target: CirTarget = table(CirTarget, "Target")
    transmitter: Transmitter = table(Transmitter, "Transmitter")
    receiver: Receiver = table(Receiver, "Receiver")
    modem: Modem = table(Modem, "Modem", scheme="uncoded")

    @property
    def upstream(self) -> bool:
        return self.link.direction == "upstream"

    @property
    def cdma(self) -> bool:
        return not self.sectors and self.link.access == "cdma"

    @property
    def tdma_upstream(self) -> bool:
        """On the square grid, where one interfering terminal is followed."""
        return self.upstream and not self.cdma and not self.sectors

    @property
    def plan(self) -> str:
        return "1f" if self.cdma else self.cell.plan

    @property
    def polarisations(self) -> tuple[str, str]:
        """Of the sectors that are not vertical, and of those that are."""
        if self.link.polarisation == "tilted" and not self.sectors:
            return "tilted", "orthogonal"
        circular = self.link.polarisation == "circular" and not self.sectors
        return ("circular", "circular") if circular else ("horizontal", "vertical")

    @property
    def tilts_deg(self) -> tuple[float, float]:
        """Of those two, as ITU-R P.838 takes them."""
        first = 0.0 if self.sectors or self.link.polarisation == "vertical" else tilt_deg(self.link)
        return first, 90 - first

    @property
    def extent(self) -> Extent | None:
        if not self.sectors:
            return None
        layout = self.network.layout(self.sectors, self.sector_antenna)
        origin = plane_origin(layout, self.site)
        return Extent(origin, tuple(layout.network.sites.tolist()), self.network.service_radius_km(layout.network))

    @property
    def layout(self) -> Layout | None:
        """The user's own sectors, as listed, on their terrain if it is known."""
        if not self.sectors:
            return None
        layout, heights_m = self.network.layout(self.sectors, self.sector_antenna), (s.height_m for s in self.sectors)
        return among_hills(layout, hills, tuple(heights_m), self.terminal.height_m) if (hills := self.hills) else layout

    def area(self, pixels: int) -> Area:
        """What the map shows."""
        if layout := self.layout:
            return Area.around(layout.network, self.network.service_radius_km(layout.network), pixels)
        return Area(0j, self.cell.radius_km * (1 + 1j), pixels)

    def consequences(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """A new list of sectors takes the place, the terminal and the storm along, if it has left them off the map."""
        found = super().consequences(changes)
        if not changes.keys() & {"sectors", "storm"}:
            return found
        try:
            after = self.with_changes(changes)
        except InputError:
            return found
        area, x_km, y_km = after.area(1), after.terminal.x_km, after.terminal.y_km
        if "sectors" in changes:
            found |= following_the_sectors(after)
            if not area.contains(complex(x_km or 0, y_km or 0)):
                found |= {"terminal.x_km": None, "terminal.y_km": None}
        if after.storm and not after.tdma_upstream and after.storm.misses(area.low, area.high):
            found |= after.storm.aimed_at((area.low + area.high) / 2)
        return {key: value for key, value in found.items() if key not in changes}

    def check(self) -> None:
        if self.sectors:
            check_sectors(self.sectors)
        elif self.terminal.x_km == self.terminal.y_km == 0:
            raise InputError("terminal.x_km and terminal.y_km are both 0, which is on the mast. Move the terminal.")
        if "circular" in self.polarisations and self.plan not in ("4f", "1f"):
            raise InputError(
                f"link.polarisation is circular, but the reuse plan {self.plan} alternates horizontal and vertical "
                "sectors. Choose one of those two, or a plan on one polarisation: four bands, one band or CDMA."
            )
        if self.tdma_upstream and channel_of(self.plan, self.interferer.cell)[0] != 1:
            raise InputError(
                f"The interferer's site (interferer.site) is on another band in the plan {self.plan}, so it cannot "
                "interfere. Choose a site with two even numbers, such as 2, 2."
            )

    def unused(self) -> Collection[str]:
        unused = self.rain.unused_keys(self.storm) | unused_with_sectors(self.sectors, self.sector_antenna)
        if self.terminal.pattern.cross_gains_db is not None:
            unused.add("cell.xpd_db")
        if not (self.sectors and self.terrain.given):
            unused |= _HEIGHTS
        elif not self.sectors[0].geographic and "site" in unused:
            unused = unused - {"site"} | {"site.altitude_m"}
        elif not self.sectors[0].geographic:
            unused -= {"site.latitude_deg", "site.longitude_deg"}
        if self.sectors:
            upstream = _BUDGET | _CONTROL - {"terminal.power_control"}
            return unused | _GRID | _CDMA | (upstream if self.upstream else _CONTROL)
        unused |= {"cell.plan"} if self.cdma else _CDMA
        if self.plan in ("4f", "1f") or (self.tdma_upstream and not channel_of(self.plan, self.interferer.cell)[1]):
            unused.add("cell.xpd_db")
        if not self.upstream:
            return unused | _CONTROL
        if self.cdma:
            rings = {"cell.rings"} if self.cell.interferers == "dominant" else set()
            return unused | _BUDGET | rings | {"interferer", "terminal.control_range_db", "cell.despread_noise"}
        unused |= _BUDGET | {"cell.rings", "cell.interferers"}
        if self.terminal.power_control != "rain":
            unused.add("interferer.control_range_db")
        elif self.terminal.control_range_db is None:
            unused |= {"terminal.x_km", "terminal.y_km"}
        return unused
