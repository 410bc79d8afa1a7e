"""The inputs of a code assignment study."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ...errors import InputError
from ...files.sites.sectors import MOST_SECTORS
from ...files.sites.subscribers import MOST_IN_A_SECTOR, SECTOR_LIMITS, read_demands
from ...files.tabular.source import DataFile
from ...numerics import Array
from ...schema import Reading, Scenario, Table, Upload, choice, optional, quantity, rows, table, text
from ...systems.cells.codes.assignment import SCHEMES
from ..tables.cell import antenna, layout, radio, weather
from ..tables.cell.sectors import (
    Layout,
    OwnNetwork,
    Sector,
    SectorAntenna,
    check_sectors,
    following_the_sectors,
    listed_sectors,
    measured_antenna,
    plane_origin,
    unused_with_sectors,
)
from ..tables.polarisation import polarisation_keys
from ..tables.site import Site

_BUDGET = {"transmitter", "receiver", "link.bandwidth_mhz", "link.roll_off", "link.loss_db", "link.gas_db_km"}


class Cell(layout.GridCell):
    load_pct: float = quantity(
        100, "Neighbours' load", span=(1, 100), limits=(0.01, 100),
        help="The share of the other sectors' codes in use. Halving it raises every CIR by 3 dB.",
    )  # fmt: skip
    users_per_side: int = quantity(
        50, "Users a side", span=(5, 200), limits=(2, 200), whole=True, log=True,
        help="They sample the sector on a square grid. The results do not depend on the real number of subscribers.",
    )  # fmt: skip


class Terminal(antenna.TerminalAntenna):
    x_km: float | None = quantity(
        None, "Chosen user east", span=(0, 10), limits=(-2000, 2000),
        help="The user nearest to here is followed in the code tree and the storm. Unless set, the worst-placed one.",
    )  # fmt: skip
    y_km: float | None = quantity(
        None, "Chosen user north", span=(0, 10), limits=(-2000, 2000), help="Or click the map beside the code tree."
    )


class Network(OwnNetwork):
    serving: int = quantity(
        1, "Sector studied", span=(1, 100), limits=(1, MOST_SECTORS), whole=True,
        help="Its row in your list. Kilometres count from its mast.",
    )  # fmt: skip


class Target(weather.CirTarget):
    cir_db: float = quantity(
        16, "Target CIR", span=(5, 35), limits=(-30, 100), help=weather.CirTarget.inputs()["cir_db"].help
    )


class Codes(Table):
    scheme: str = choice(
        "multicode", "Scheme", SCHEMES,
        help="A longer code buys CIR with bit rate. Multicode sends several in parallel, and pays in power instead.",
    )  # fmt: skip
    max_codes: int = quantity(
        32, "Most codes a user", stops=[2**power for power in range(9)], limits=(1, 256), whole=True, log=True,
        help="What a terminal can handle: a power of two.",
    )  # fmt: skip
    design: str = choice(
        "rain", "Design for", {"rain": "The year's rain", "clear": "Clear sky"},
        help="In rain, each user's CIR is the level held for all but the target's share of the year.",
    )  # fmt: skip
    power: str = choice(
        "free", "Sector power", {"free": "Rises with the codes", "fixed": "Fixed, with noise counted"},
        help="At a fixed power the codes share it, and the target applies to interference and noise together.",
    )  # fmt: skip
    cycle_s: float = quantity(
        10, "Live update interval", span=(1, 600), limits=(0.01, 86400), log=True,
        help="How often the live assignment is worked out afresh in a storm.",
    )  # fmt: skip
    margin_db: float = quantity(
        0, "Live margin", span=(0, 3), limits=(0, 20),
        help="The live assignment aims this much higher, so that users do not slip under between refreshes.",
    )  # fmt: skip

    @property
    def counts(self) -> list[int]:
        """The numbers of codes that a user may have."""
        return [2**power for power in range(self.max_codes.bit_length())]

    def check(self) -> None:
        if self.max_codes.bit_count() != 1:
            below = 2 ** (self.max_codes.bit_length() - 1)
            raise InputError(f"max_codes is {self.max_codes}, which is not a power of two. Use {below} or {2 * below}.")


class Storm(weather.Storm):
    step_s: float = quantity(2, "Time step", span=(2, 60), limits=(0.01, 3600), log=True, help="Between samples.")
    users_per_side: int = quantity(
        20, "Users a side in the storm", span=(5, 30), limits=(2, 50), whole=True,
        help="At most. A storm costs much more a user than the design does, so it has a coarser grid.",
    )  # fmt: skip

    @property
    def steps(self) -> int:
        return max(round(self.duration_s / self.step_s), 1)


def _read(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    found, warnings = read_demands(files, options)
    return Reading(found, {"Subscribers": str(len(found))}, warnings)


def _in_km(row: "Subscriber") -> bool:
    return row.latitude_deg is None


class Subscriber(Table):
    upload = Upload(
        "Subscriber list",
        "A table with a row a subscriber: `x_km` and `y_km`, east and north of the base station (or `latitude` and "
        "`longitude`), and optionally `name` and `demand`, in any unit.",
        _read,
    )

    name: str = text("", "Name", most=80, help="What to call the subscriber.")
    x_km: float = quantity(
        1, "East", span=(0, 10), limits=SECTOR_LIMITS["x_km"], help="From the base station.", when=_in_km
    )
    y_km: float = quantity(
        1, "North", span=(0, 10), limits=SECTOR_LIMITS["y_km"], help="From the base station.", when=_in_km
    )
    latitude_deg: float | None = quantity(
        None, "Latitude", limits=SECTOR_LIMITS["latitude_deg"], when=lambda row: not _in_km(row),
        help="With Longitude, in place of East and North. The mast is your sector's, or else at the site.",
    )  # fmt: skip
    longitude_deg: float | None = quantity(
        None,
        "Longitude",
        limits=SECTOR_LIMITS["longitude_deg"],
        when=lambda row: not _in_km(row),
        help="East is positive.",
    )
    demand: float = quantity(
        1,
        "Demand",
        span=(0.1, 100),
        limits=SECTOR_LIMITS["demand"],
        log=True,
        help="In any unit: only the ratios count.",
    )

    def check(self) -> None:
        if (self.latitude_deg is None) != (self.longitude_deg is None):
            raise InputError("latitude_deg and longitude_deg go together. Give both, or x_km and y_km.")


class CodesScenario(Scenario):
    study = "lmds_codes"

    link: radio.RadioLink = table(radio.RadioLink, "Link", frequency_ghz=42)
    cell: Cell = table(Cell, "Cells", radius_km=2, despread_noise=True)
    terminal: Terminal = table(Terminal, "Terminal", antenna="wide")
    codes: Codes = table(Codes, "Codes")
    target: Target = table(Target, "Target")
    site: Site = table(Site, "Site")
    rain: weather.CellRain = table(weather.CellRain, "Rain")
    storm: Storm | None = optional(Storm, "Storm", help="Rain that crosses the sector, under the Storm tab.")
    subscribers: tuple[Subscriber, ...] = rows(
        Subscriber, "Your subscribers", most=MOST_IN_A_SECTOR, help="They replace the grid of users."
    )
    sectors: tuple[Sector, ...] = listed_sectors()
    network: Network = table(Network, "Your network")
    sector_antenna: SectorAntenna | None = measured_antenna()
    transmitter: radio.Transmitter = table(radio.Transmitter, "Transmitter")
    receiver: radio.Receiver = table(radio.Receiver, "Receiver")
    modem: radio.Modem = table(radio.Modem, "Modem", scheme="uncoded")

    @property
    def with_noise(self) -> bool:
        return self.codes.power == "fixed"

    @property
    def layout(self) -> Layout | None:
        return self.network.layout(self.sectors, self.sector_antenna) if self.sectors else None

    def subscriber_places(self, mast: complex) -> Array:
        """As x + iy km from the mast, which stands so far from the middle of the sectors, or from the site."""
        origin = plane_origin(self.layout, self.site)
        places = layout.places_from(self.subscribers, origin.latitude_deg, origin.longitude_deg)
        in_degrees = np.array([not _in_km(row) for row in self.subscribers], dtype=bool)
        places -= mast * in_degrees
        if (strays := np.flatnonzero(in_degrees & (np.abs(places) > SECTOR_LIMITS["x_km"][1]))).size:
            raise InputError(
                f"subscribers.{strays[0] + 1} is {abs(places[strays[0]]):.0f} km from the mast. Set the site's "
                "latitude and longitude to the mast's, or check that the subscriber's are not swapped."
            )
        return places

    def check(self) -> None:
        if self.sectors:
            check_sectors(self.sectors)

    def consequences(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """The chosen user belongs to one sector, and the rain to the place of the list."""
        found = super().consequences(changes)
        if changes.keys() & {"sectors", "network.serving"}:
            found |= {"terminal.x_km": None, "terminal.y_km": None}
        if "sectors" in changes:
            with suppress(InputError):
                after = self.with_changes(changes)
                found |= following_the_sectors(after)
                found |= {"network.serving": 1} if after.network.serving > len(after.sectors) else {}
        return {key: value for key, value in found.items() if key not in changes}

    def unused(self) -> Collection[str]:
        unused, in_rain = self.rain.unused_keys(self.storm), self.codes.design == "rain"
        if not self.storm or self.codes.scheme == "single":
            unused |= {"codes.cycle_s", "codes.margin_db"}
        if not in_rain:
            unused |= {"target.exceedance_pct", "rain.joint_model"}
        if not self.storm and (self.with_noise or not in_rain):
            unused.add("target.noise_outage_pct")
        if not (self.storm or in_rain):
            unused |= {"rain", "site", *polarisation_keys()} | (set() if self.with_noise else {"link.frequency_ghz"})
        if self.rain.k is not None:
            unused |= polarisation_keys()
        if self.subscribers:
            unused |= {"cell.users_per_side", "storm.users_per_side"}
        unused |= unused_with_sectors(self.sectors, self.sector_antenna) | {"sectors.pinned", "sectors.height_m"}
        if not self.sectors:
            unused |= {"cell.xpd_db", "terminal.cross_gains_db"}
        elif self.terminal.pattern.cross_gains_db is not None or len({row.polarisation for row in self.sectors}) == 1:
            unused.add("cell.xpd_db")
        if not all(map(_in_km, self.subscribers)) and not (self.sectors and self.sectors[0].geographic):
            unused = unused - {"site", "site.latitude_deg", "site.longitude_deg"}
        return unused | (set() if self.with_noise else _BUDGET | {"cell.despread_noise"})
