"""What a planned network gives the LMDS studies: its sites with access radios, and their customers."""

from typing import Any, cast

import numpy as np

from ....errors import InputError
from ....files.sites.subscribers import MOST_IN_A_CELL
from ....geo.geodesy import geodesic
from ....numerics import Array
from ....schema import Scenario
from ....schema.carry import Carried
from ....wording import distance, exact, some_of, with_unit
from ..planning.network import CustomerRow, RadioRow, SiteRow
from ..polarisation import same_polarisation
from .terrain import OnTerrain

_HOPS = "The hops stay behind, so availability here is that of the access link alone."
_MODEM = "A radio's sensitivity and modes do not carry: this page's channel, noise figure and modem set them."


def _towers(design: Any) -> list[tuple[SiteRow, RadioRow]]:
    towers = [(site, design.radio_named[site.access]) for site in design.sites if site.access in design.radio_named]
    if not towers:
        raise InputError("No site has an access radio. Name one under Access radio, in the list of sites.")
    return towers


def _nearest(towers: list[tuple[SiteRow, RadioRow]], customers: tuple[CustomerRow, ...]) -> tuple[Array, Array]:
    """Each customer's nearest tower among those that face it, or −1, and the distance."""
    sites = np.array([(*site.position, site.azimuth_deg, site.beamwidth_deg) for site, _ in towers]).T[:, :, None]
    range_km, bearing_deg, _ = geodesic(sites[0], sites[1], *np.array([c.position for c in customers]).reshape(-1, 2).T)
    range_km = np.where(np.abs((bearing_deg - sites[2] + 180) % 360 - 180) <= sites[3] / 2, range_km, np.inf)
    return np.where(range_km.min(axis=0) <= 50, range_km.argmin(axis=0), -1), range_km.min(axis=0)


def _reach_km(ranges_km: Array) -> float:
    return max(float(np.ceil(10 * ranges_km.max()) / 10), 0.1)


def _arrived(design: Any, onto: type[Scenario], tower: tuple[SiteRow, RadioRow], values: dict[str, Any]) -> Scenario:
    """With what both studies take alike: the place, the radio, the rain and the ground."""
    site, radio = tower
    theirs = onto.sections()["rain"].table.inputs()
    rain = {f"rain.{key}": value for key, value in design.rain.values().items() if key in theirs}
    values = {
        "site.latitude_deg": site.latitude_deg, "site.longitude_deg": site.longitude_deg,
        "link.frequency_ghz": radio.frequency_ghz, "link.loss_db": radio.system_loss_db,
        "receiver.gain_dbi": round(radio.gains_dbi[1], 2),
        **{key: value for key, value in rain.items() if design.applies(key)},
        **values,
    }  # fmt: skip
    ground = {key: getattr(design.terrain, key) for key in ("k_factor", "water_altitude_m")}
    scenario = cast(OnTerrain, onto.build({}).with_changes(values | {"terrain": ground}))
    return scenario.with_tiles(design.terrain.mosaic).sampled().with_tiles(None)


def _terrain_note(design: Any) -> list[str]:
    note = "Hills count only with tiles loaded under Terrain: a network's saved profiles cover just its own paths."
    return [] if design.terrain.mosaic else [note]


def as_sectors(design: Any, onto: type[Scenario]) -> Carried:
    """For Interference maps: a sector for each site with access, on the channel of its radio's frequency."""
    towers = _towers(design)
    rows = [
        {
            "name": site.name[:80], "latitude_deg": site.latitude_deg, "longitude_deg": site.longitude_deg,
            "azimuth_deg": site.azimuth_deg, "beamwidth_deg": site.beamwidth_deg, "height_m": site.height_m,
            "channel": f"{radio.frequency_ghz:.6g} GHz", "eirp_dbm": round(radio.power_dbm + radio.gains_dbi[0], 2),
            "polarisation": "horizontal" if radio.polarisation == "horizontal" else "vertical",
        }
        for site, radio in towers
    ]  # fmt: skip
    values: dict[str, Any] = {"sectors": rows, "network.sector_beam": "ideal"}
    notes = [
        "Each site with access is one sector with a flat beam over its whole arc, and radios of one frequency share a "
        "channel. Split the rows to plan reuse on a mast. The terminals have this page's antenna pattern."
    ]
    chosen, range_km = _nearest(towers, design.customers)
    if (chosen >= 0).any():
        values["network.reach_km"] = _reach_km(range_km[chosen >= 0])
        values["terminal.height_m"] = float(np.median([customer.height_m for customer in design.customers]))
        notes.append(
            f"The map reaches {distance(values['network.reach_km'])}, to the farthest customer, and its terminals "
            f"stand at the customers' median of {exact(values['terminal.height_m'])} m."
        )
    if len({radio.name for _, radio in towers}) > 1:
        notes.append(f"The frequency for rain, the losses and the terminal's gain are those of {towers[0][1].name}.")
    for kind in sorted({radio.polarisation for _, radio in towers} - {"horizontal", "vertical"}):
        notes.append(f"{kind.capitalize()} polarisation is taken as vertical.")
    return Carried(_arrived(design, onto, towers[0], values), (*notes, _MODEM, _HOPS, *_terrain_note(design)))


def as_cell(design: Any, onto: type[Scenario]) -> Carried:
    """For Cell coverage: the tower with most customers, and those to whom it is the nearest."""
    towers = _towers(design)
    chosen, range_km = _nearest(towers, design.customers)
    number = int(np.bincount(chosen[chosen >= 0], minlength=1).argmax())
    (site, radio), own = towers[number], np.flatnonzero(chosen == number)
    target_pct = design.target.customer_availability_pct or design.target.availability_pct
    values: dict[str, Any] = {
        "cell.shape": "circle", **same_polarisation(radio), "target.availability_pct": target_pct,
        "transmitter.power_dbm": radio.power_dbm, "transmitter.gain_dbi": round(radio.gains_dbi[0], 2),
        "transmitter.height_m": site.height_m,
    }  # fmt: skip
    notes = [f"This cell is {site.name}, with its {with_unit(radio.gains_dbi[0], 'dBi')} all round the mast."]
    if len(own):
        customers = [design.customers[index] for index in own[:MOST_IN_A_CELL]]
        values["subscribers"] = [
            customer.values() | {"name": customer.name[:80] or f"Customer {index + 1}"}
            for index, customer in zip(own, customers, strict=False)
        ]
        values["cell.radius_km"] = _reach_km(range_km[own])
        values["receiver.height_m"] = float(np.median([customer.height_m for customer in customers]))
        notes.append(
            f"Its subscribers are {len(customers)} of the {len(design.customers)} customers, to whom it is the nearest "
            "tower that faces them. The radius reaches the farthest."
        )
    if others := [other.name for other, _ in towers if other is not site]:
        notes.append(f"It has the most customers; {some_of(others, 3)} stayed behind.")
    return Carried(_arrived(design, onto, (site, radio), values), (*notes, _MODEM, _HOPS, *_terrain_note(design)))
