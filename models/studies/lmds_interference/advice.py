"""What an interference result means, in a planner's words."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

from ...numerics import HOURS_PER_YEAR
from ...schema import Remedy, Verdict
from ...schema.advice import adjusted, tried
from ...schema.verdict import Status
from ...systems.cells.rain.path_rain import RAINING_DB
from ...wording import at_most_db, distance, duration, exact, needed_db, significant, with_unit
from ..tables.cell.sectors import rain_from_elsewhere
from ..tables.cell.weather import LEAST_USEFUL_CIR_DB
from .result import InterferenceResult

_MOST_BUDGET_DB = 30
_MOST_SECTORS_TO_PLAN = 48


def verdict(result: InterferenceResult) -> Verdict:
    if not result.served:
        over = " over the terrain" * bool(result.scenario.hills)
        return Verdict(
            "neutral", f"No sector reaches the terminal{over}.", "Click a coloured part of the map to move it."
        )
    if not result.meets_target:
        status, finding = _shortcoming(result)
        otherwise = "No single change is enough. Click the map to try the terminal nearer its site."
        return Verdict.offering(status, finding, _remedies(result), lead=_budget_lead(result), otherwise=otherwise)
    if result.cir_rain_db is None:
        return Verdict("neutral", "No other sector on this channel reaches the terminal, so it has no interference.")
    spare = at_most_db(result.cir_rain_db - result.scenario.target.cir_db)
    finding = f"This link holds {_wanted(result)} even in rain, with {spare} to spare."
    if result.clear_coverage_pct < 100:
        short = significant(100 - result.clear_coverage_pct, 2)
        return Verdict("good", finding, f"But {short} % of the map misses it; click there to see why.")
    return Verdict("good", finding, "So does the whole map in clear sky; look at it in rain too.")


def _wanted(result: InterferenceResult) -> str:
    return f"{exact(result.scenario.target.cir_db)} dB".replace("-", "−")


def _shortcoming(result: InterferenceResult) -> tuple[Status, str]:
    target, wanted, margins = result.scenario.target, _wanted(result), result.margins
    if result.cir_clear_db is not None and result.cir_clear_db < target.cir_db:
        source = f", mostly from {result.strongest_interferer}" if _from_other_sectors(result) else ""
        level = _short_of(result.cir_clear_db, target.cir_db)
        return "bad", f"Fails in clear sky: the CIR is {level} against {wanted}{source}."
    if margins.margin_db < 0:
        return "bad", "Noise takes this link down even in clear sky: no mode has enough signal."
    if result.cir_rain_db is not None and result.cir_rain_db < target.cir_db:
        lost, allowed = (
            duration(pct / 100 * HOURS_PER_YEAR) for pct in (result.interference_pct or 0, target.exceedance_pct)
        )
        time = f"just over the {allowed} a year allowed" if lost == allowed else f"{lost} a year; {allowed} is allowed"
        return "marginal", f"Rain takes this link below {wanted} for {time}."
    holds = "has no interference" if result.cir_clear_db is None else f"holds a CIR of {wanted}"
    by = "rain needs" if margins.chosen_db >= margins.strictest_db else "ITU-R P.530 needs"
    budget = f"its budget leaves {at_most_db(margins.margin_db)} where {by} {needed_db(margins.strictest_db)}"
    return "marginal", f"This link {holds}, but {budget}."


def _short_of(level_db: float, target_db: float) -> str:
    """Rounded, but never up to the target that it misses."""
    return with_unit(level_db, "dB") if round(level_db, 1) < target_db else at_most_db(level_db)


def _from_other_sectors(result: InterferenceResult) -> bool:
    return bool(result.link.floor < result.link.ratio.sum())


def _short_db(result: InterferenceResult) -> float:
    """Of CIR, in rain."""
    return -math.inf if result.cir_rain_db is None else result.scenario.target.cir_db - result.cir_rain_db


def _budget_cures(result: InterferenceResult) -> Iterator[tuple[str, str, dict[str, float]]]:
    """Words, a label and a change for each way to the margin that rain needs. None of them moves the CIR."""
    for key, name in (("transmitter.power_dbm", "the power"), ("receiver.gain_dbi", "the terminal's gain")):
        spec, value = result.scenario.input(key), result.scenario.get(key) + result.noise_short_db
        if result.scenario.applies(key) and 0 < result.noise_short_db < _MOST_BUDGET_DB and value < spec.limits[1]:
            value = math.ceil(10 * value + 1e-6) / 10
            level = with_unit(value, spec.unit)
            yield f"raise {name} to {level}", f"{spec.label} {level}", {key: value}


def _budget_lead(result: InterferenceResult) -> str:
    cure = next(_budget_cures(result), None)
    return f"{cure[0]} for the rain fade, and " if cure and _short_db(result) > 0 else ""


def _remedies(result: InterferenceResult) -> Iterator[Remedy | None]:
    """If the budget is short as well as the CIR, each cure of the CIR brings the budget's with it."""
    if _short_db(result) <= 0:
        yield from (tried(result, *cure) for cure in _budget_cures(result))
    elif result.noise_short_db <= 0:
        yield from _cir_cures(result)
    elif cure := next(_budget_cures(result), None):
        for remedy in filter(None, _cir_cures(result.with_changes(cure[2]))):
            yield replace(remedy, label=f"{cure[1]}, {remedy.label}", changes={**cure[2], **remedy.changes})


def _cir_cures(result: InterferenceResult) -> Iterator[Remedy | None]:
    """Only those that cost a run or two of one link. The last nearly always works, so two at most precede it."""
    yield from islice(filter(None, _design_changes(result)), 2)
    yield adjusted(
        result,
        "target.cir_db",
        min(LEAST_USEFUL_CIR_DB, result.scenario.target.cir_db),
        lambda r: f"use a mode that needs {_wanted(r)}",
        guess=result.cir_rain_db,
    )


def _if_promising(result: InterferenceResult, words: str, label: str, changes: Mapping[str, Any]) -> Remedy | None:
    """New paths must be sampled in rain, which is slow. So a change is tried only if clear sky gains enough by it."""
    clear_db = result.with_changes(changes).cir_clear_db
    enough = clear_db is None or clear_db - (result.cir_clear_db or 0) >= _short_db(result)
    return tried(result, words, label, changes) if enough else None


def _design_changes(result: InterferenceResult) -> Iterator[Remedy | None]:
    s = result.scenario
    if s.cdma and (load_pct := s.cell.load_pct * 10 ** (-_short_db(result) / 10)) >= 10:
        load_pct = math.floor(load_pct)
        yield _if_promising(
            result, f"lower the load to {load_pct} %", f"Load {load_pct} %", {"cell.load_pct": load_pct}
        )
    if s.terminal.antenna == "wide":
        yield _if_promising(result, "use the narrow dish", "Narrow dish", {"terminal.antenna": "narrow"})
    if s.upstream and s.terminal.power_control != "distance":
        changes = {
            "terminal.power_control": "distance",
            "terminal.control_range_db": None,
            "interferer.control_range_db": None,
        }
        yield tried(result, "control the power for distance only", "Control for distance", changes)
    if s.applies("cell.plan") and s.plan != "4f":
        yield _if_promising(result, "use four bands", "Four bands", {"cell.plan": "4f"})
    if result.layout and s.network.assignment == "listed" and result.interferers:
        yield _automatic_plan(result) or _another_channel(result)
    yield _more_outage(result)


def _automatic_plan(result: InterferenceResult) -> Remedy | None:
    """A small network's is quick, and is cached."""
    if len(result.scenario.sectors) > _MOST_SECTORS_TO_PLAN:
        return None
    changes: dict[str, Any] = {"network.assignment": "automatic"}
    if result.on_one_channel:
        return _if_promising(result, "plan with 4 channels", "Plan with 4 channels", changes | {"network.channels": 4})
    return _if_promising(result, "use the automatic channel plan", "Automatic plan", changes)


def _more_outage(result: InterferenceResult) -> Remedy | None:
    """For a link that only rain takes below its target."""
    target, lost_pct = result.scenario.target, result.interference_pct or 0
    if (result.cir_clear_db or 0) < target.cir_db or not 0 < lost_pct <= 10 * target.exceedance_pct:
        return None
    step = 10.0 ** (math.floor(math.log10(lost_pct)) - 1)
    allowed_pct = float(f"{math.ceil(1.01 * lost_pct / step) * step:.2g}")
    words = f"accept {duration(allowed_pct / 100 * HOURS_PER_YEAR)} a year"
    return tried(result, words, f"Interference outage {exact(allowed_pct)} %", {"target.exceedance_pct": allowed_pct})


def _another_channel(result: InterferenceResult) -> Remedy | None:
    """For the strongest interferer: a channel that the list has, or else a new one."""
    assert result.layout
    source, network = int(result.link.source[result.link.ratio[:, 0].argmax(), 0]), result.network
    listed = int(network.channel.max()) + 1
    channel = result.layout.channels[(int(network.channel[source]) + 1) % max(listed, 2)]
    words, changes = f"move {network.names[source]} to channel {channel}", {f"sectors.{source + 1}.channel": channel}
    return _if_promising(result, words, f"{network.names[source]} to channel {channel}", changes)


def warnings(result: InterferenceResult) -> Iterator[str]:
    yield from _about_the_rain(result)
    yield from _about_the_network(result) if result.layout else _about_the_grid(result)
    if storm := result.scenario.storm:
        area = result.maps.area
        yield from storm.caveats(area.low, area.high + result.map_origin)


def _about_the_rain(result: InterferenceResult) -> Iterator[str]:
    s, target = result.scenario, result.scenario.target
    if result.rains[0].dry:
        yield "This climate has no measurable rain, so the figures in rain are those of clear sky."
        return
    if s.rain.joint_model == "lognormal":
        yield (
            "Jointly lognormal paths let a long path fade less than a short one that it contains. That invents up to "
            "8 dB of rain penalty for terminals in line with an interferer. Plan with the rain field."
        )
    yield from s.rain.caveats(min(target.exceedance_pct, target.noise_outage_pct))
    if result.served:
        yield from result.margins.caveats()
    if result.fade_margin_db is not None and result.fade_margin_db <= RAINING_DB:
        yield "The fade margin is under 0.5 dB, so any rain worth the name counts as noise outage, not interference."
    if result.cir_clear_db is not None and result.cir_clear_db < target.cir_db:
        yield "The time below target counts rainy hours only. This link is below its target in dry weather too."


def _about_the_grid(result: InterferenceResult) -> Iterator[str]:
    s = result.scenario
    movers = [("terminal", s.terminal, result.terminal)] + [
        ("interferer", s.interferer, result.marker)
    ] * s.tdma_upstream
    for name, given, place in movers:
        x_km, y_km = given.x_km, given.y_km
        if s.applies(f"{name}.x_km") and (x_km not in (None, place.real) or y_km not in (None, place.imag)):
            yield (
                f"The {name} is set outside its sector, so it is taken at the edge: {exact(place.real)} km east and "
                f"{exact(place.imag)} km north."
            )
    if s.applies("cell.interferers") and result.grid.dominant:
        yield "Only the dominant interferers count. That flatters the plan by several dB between the wedges."
    if s.cdma and s.upstream and s.terminal.power_control == "rain":
        yield "Power control for rain is modelled for TDMA only, so here it makes up for distance alone."


def _about_the_network(result: InterferenceResult) -> Iterator[str]:
    s = result.scenario
    assert result.layout
    if s.link.access == "cdma":
        yield "Your own sectors are modelled on their channels, without spreading. CDMA needs the square grid."
    if s.upstream and s.terminal.power_control == "rain":
        yield "Power control for rain is modelled on the square grid only, so here it makes up for distance alone."
    if extent := s.extent:
        yield from s.terrain.caveats(extent, result.maps.area.places)
    yield from rain_from_elsewhere(s)
    if result.on_one_channel:
        yield (
            "Every sector is on one channel, as in a list with no channel column. To spread them, choose the automatic "
            "channel plan and set how many channels it may use (network.channels)."
        )
    if result.served and result.here.wanted_km[0] > 1.5 * result.reach_km:
        yield f"The terminal is {distance(result.here.wanted_km[0])} from its site. Click the map to bring it nearer."
    if (unserved := 100 * float((~result.maps.served).mean())) > 0.5:
        over = " over the terrain" * bool(s.hills)
        yield f"No sector reaches {significant(unserved, 2)} % of the area{over}, which counts as missing the target."
    if result.maps.area.pixel_km2 > (result.reach_km / 6) ** 2:
        yield "The map's pixels are coarse beside the cells, so narrow wedges of interference may be missed."
