"""Carrying a design between the LMDS studies. Its own study makes an `Offer`, and the other takes what it can use."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Protocol, cast

import numpy as np

from ....errors import InputError
from ....link.antennas import Pattern
from ....schema import Scenario
from ....schema.carry import Carried, left_behind, shared_inputs
from ....systems.cells.served_sector import ServedSector
from ....wording import distance, some_of, with_unit
from ... import find_study
from .from_network import as_cell, as_sectors
from .radio import Transmitter
from .weather import CellRain, CirTarget, Storm

COVERAGE, MAPS, CODES = "lmds_coverage", "lmds_interference", "lmds_codes"
_ESSENTIAL = ("link", "transmitter", "receiver", "rain")


@dataclass(frozen=True)
class Offer:
    """What a design gives beyond the keys that both studies have."""

    values: Mapping[str, Any] = field(default_factory=dict)
    """By the other study's keys."""
    notes: Sequence[str] = ()
    translated: Sequence[str] = ()
    """The design's own tables and keys for which those stand."""

    def __or__(self, other: "Offer") -> "Offer":
        values = {**self.values, **other.values}
        return Offer(values, (*self.notes, *other.notes), (*self.translated, *other.translated))


class _Offering(Protocol):
    def offer(self, onto: str) -> Offer: ...


def accepted_by(onto: type[Scenario]) -> dict[str, Callable[[Any], Carried]]:
    """For `Study.accepts`."""
    ways: dict[str, Callable[..., Carried]] = {name: _carried for name in (COVERAGE, MAPS, CODES) if name != onto.study}
    if onto.study != CODES:
        ways["network"] = as_cell if onto.study == COVERAGE else as_sectors
    return {name: partial(way, onto=onto) for name, way in ways.items()}


def _carried(design: Scenario, onto: type[Scenario]) -> Carried:
    offer = cast(_Offering, find_study(design.study).result(design)).offer(onto.study)
    values, blank = shared_inputs(design, onto) | dict(offer.values), onto.build({})
    draft = blank.with_changes(values)
    scenario = blank.with_changes({key: value for key, value in values.items() if "." not in key or draft.applies(key)})
    assumed = list(_assumed(design, scenario, values))
    defaults = (
        [f"The design did not use these, so they have this page's defaults: {some_of(assumed, 8)}."] if assumed else []
    )
    if getattr(design, "hills", None) and not getattr(scenario, "hills", None):
        offer |= Offer(notes=["The terrain stays behind: here the ground is flat."], translated=["terrain"])
    return Carried(scenario, (*offer.notes, *defaults, *left_behind(design, scenario, offer.translated)))


def _assumed(design: Scenario, arrived: Scenario, values: Mapping[str, Any]) -> Iterator[str]:
    idle = set(design.unused()) - {"rain.dynamic_per_s"}  # it only paces a simulated fade
    for name in _ESSENTIAL:
        section = arrived.sections()[name]
        used = {
            f"{name}.{key}": spec for key, spec in section.table.inputs().items() if arrived.applies(f"{name}.{key}")
        }
        if used and name in idle and not used.keys() & values.keys():
            yield section.label
        else:
            yield from (
                spec.label
                for key, spec in used.items()
                if key in idle and key not in values and arrived.get(key) is not None
            )


def in_one_cell(design: Any, sector: ServedSector | None) -> Offer:
    """For Cell coverage: the same rain and noise outage, and one of the user's sectors as a round cell."""
    rain: CellRain = design.rain
    target: CirTarget = design.target
    offer = Offer()
    if design.applies("rain.distribution") and rain.distribution == "gamma":
        offer |= Offer({"rain.refit_lognormal": True})
    if design.applies("target.noise_outage_pct"):
        availability_pct = round(100 - target.noise_outage_pct, 9)
        offer |= Offer({"target.availability_pct": availability_pct}, translated=["target.noise_outage_pct"])
    return offer | _as_round_cell(sector) if sector else offer


def _as_round_cell(sector: ServedSector) -> Offer:
    if not len(sector.area):
        raise InputError(f"{sector.name} is nowhere the strongest sector, so it has no cell. Choose another.")
    network, gain_dbi = sector.network, Transmitter.model_fields["gain_dbi"].default
    radius_km = float(f"{min(np.abs(sector.area).max(), sector.reach_km):.3g}")
    eirp_dbm, beamwidth_deg = (float(each[sector.number]) for each in (network.eirp_dbm, network.beamwidth_deg))
    if isinstance(network.shape, Pattern):
        beamwidth_deg = max(2 * network.shape.half_width_deg(3), 1)
    values = {
        "cell.radius_km": radius_km, "cell.shape": "circle", "link.polarisation": sector.polarisation,
        "transmitter.power_dbm": round(eirp_dbm - gain_dbi, 6), "transmitter.gain_dbi": gain_dbi,
        "transmitter.beamwidth_deg": None if network.shape == "ideal" else beamwidth_deg,
    }  # fmt: skip
    note = (
        f"This cell is the sector {sector.name}, repeated all round its mast. It serves out to {distance(radius_km)}, "
        f"and its EIRP of {with_unit(eirp_dbm, 'dBm')} is taken to include {gain_dbi} dBi. The others stay behind."
    )
    return Offer(values, [note], ["sectors", "network", "sector_antenna"])


def shifted(storm: Storm | None, terminal: complex, by: complex) -> Offer:
    """The terminal and the storm, in kilometres that count from somewhere else."""
    places = {"terminal": terminal} | ({"storm": storm.track.start} if storm else {})
    values = {
        f"{name}.{key}": round(km, 6)
        for name, place in places.items()
        for key, km in (("x_km", (place + by).real), ("y_km", (place + by).imag))
    }
    return Offer(values, translated=list(values))
