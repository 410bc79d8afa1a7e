"""The verdict and the warnings of a code assignment study."""

import math
from collections.abc import Iterator

from ...schema import Remedy, Verdict
from ...schema.advice import adjusted, tried
from ...systems.cells.codes.assignment import SCHEMES, best_target_db
from ...systems.cells.exposure import HIGHEST_CIR_DB
from ...wording import at_most_db, exact, significant, with_unit
from ..tables.cell.sectors import rain_from_elsewhere
from ..tables.cell.weather import LEAST_USEFUL_CIR_DB
from .result import CodesResult

NEAR_LIMIT_DB = 0.5
_NO_SIGNAL_DB = -100
_MOST_POWER_DBM = 45


def _db(value: float) -> str:
    return with_unit(value, "dB")


def _share(percent: float) -> str:
    return f"{significant(percent, 2 if percent < 99 else 4)} %"


def _target(result: CodesResult) -> str:
    return f"{exact(result.scenario.target.cir_db)} dB".replace("-", "−")


def verdict(result: CodesResult) -> Verdict:
    s, best, target = result.scenario, at_most_db(result.best_target_db), _target(result)
    if result.status == "infeasible":
        finding = f"No assignment meets {target}: the best target is {best}."
        if result.best_target_db < _NO_SIGNAL_DB:
            finding = f"No assignment meets {target}: the farthest users have no signal to speak of."
        elif s.codes.scheme == "single":
            finding = f"With one code each, {_share(result.sector_outage_pct)} of the users miss {target}."
        return Verdict.offering(
            "bad", finding, _remedies(result), otherwise="No single change is enough. Try a smaller cell."
        )
    if not result.meets_target:
        safe = at_most_db(result.safe_target_db)
        finding = f"Everyone reaches {target} by the physical model, but in the rain of ITU-R P.530 the best is {safe}."
        return Verdict.offering("marginal", finding, _remedies(result))
    if result.level_db.min() > HIGHEST_CIR_DB - 1:
        return Verdict("neutral", "No other sector on this channel reaches the users, so one code each is enough.")
    if not result.single_code_outage_pct:
        return Verdict.offering("good", f"One code each already meets {target}.", [_highest(result)])
    most, helped = int(result.assignment.codes.max()), _share(100 - result.code_share_pct[0])
    if s.codes.scheme == "vsf":
        lost = _share(100 - result.throughput_pct)
        finding = f"Everyone meets {target}, with longer codes for {helped} of the users and {lost} less throughput."
        multicode = tried(
            result,
            "multicode would keep the full rate, and pay in power instead",
            "Multicode",
            {"codes.scheme": "multicode"},
        )
        return Verdict.offering("marginal", finding, [multicode], otherwise="Multicode cannot reach this target.")
    rise = _db(result.power_rise_db)
    cost = f"the rest give up {rise}" if s.with_noise else f"that takes {rise} more power"
    count = "2" if most == 2 else f"2 to {most}"
    finding = f"Everyone meets {target} if {helped} of the users get {count} codes; {cost}."
    if result.best_target_db - s.target.cir_db < NEAR_LIMIT_DB:
        lower_db = math.floor(10 * (result.best_target_db - NEAR_LIMIT_DB)) / 10
        lower = tried(
            result, lambda r: f"a target of {_target(r)} takes only {_db(r.power_rise_db)}",
            f"Target CIR {_db(lower_db)}", {"target.cir_db": lower_db},
        )  # fmt: skip
        return Verdict.offering("marginal", finding, [lower], lead=f"the cost runs away near the limit of {best}: ")
    return Verdict.offering("good", finding, [_highest(result)])


def _highest(result: CodesResult) -> Remedy | None:
    return adjusted(
        result,
        "target.cir_db",
        math.inf,
        lambda r: f"the target could rise to {_target(r)}",
        guess=result.safe_target_db,
    )


def _remedies(result: CodesResult) -> Iterator[Remedy | None]:
    """Only the power moves the one-code levels, which are slow. It goes in steps, so that the cache mostly has them."""
    chosen, target_db = result.scenario.codes, result.scenario.target.cir_db

    def fewest_codes(scheme: str, least: int) -> int | None:
        caps = (2**power for power in range(least.bit_length() - 1, 9))
        return next(
            (cap for cap in caps if best_target_db(result.strictest_db, result.users.load, scheme, cap) >= target_db),
            None,
        )

    for scheme, name in (("multicode", "use multicode"), ("vsf", "trade bit rate for it with longer codes only")):
        if cap := fewest_codes(scheme, chosen.max_codes):
            words, label = f"allow {cap} codes a user", f"Most codes a user {cap}"
            if scheme != chosen.scheme:
                words, label = name + f" (up to {cap})" * (cap != chosen.max_codes), SCHEMES[scheme]
            yield tried(result, words, label, {"codes.scheme": scheme, "codes.max_codes": cap})
    power_dbm = 5 * math.ceil((result.scenario.transmitter.power_dbm + target_db - result.safe_target_db) / 5 + 0.5)
    if result.scenario.applies("transmitter.power_dbm") and power_dbm <= _MOST_POWER_DBM:
        changes = {"transmitter.power_dbm": power_dbm}
        yield tried(result, f"raise the power to {power_dbm} dBm", f"Power {power_dbm} dBm", changes)
    yield adjusted(
        result,
        "target.cir_db",
        min(LEAST_USEFUL_CIR_DB, target_db),
        lambda r: f"lower the target to {_target(r)}",
        guess=result.safe_target_db,
    )


def warnings(result: CodesResult) -> Iterator[str]:
    s = result.scenario
    if result.status == "infeasible" and s.codes.scheme != "single":
        yield "The target is infeasible. The assignment shown is where the search stopped, and is not one to use."
    if result.power_rise_db > 3 and not s.with_noise:
        yield (
            f"Codes take power: without {_db(result.power_rise_db)} more from the transmitter, the users "
            "with one code lose as much fade margin. To count that, set Sector power to fixed."
        )
    yield from _about_the_network(result) if s.sectors else _about_the_grid(result)
    if "rain" not in s.unused():
        yield from _about_rain(result)
    if s.storm:
        yield from s.storm.caveats(result.users.low, result.users.low + result.users.extent_km * (1 + 1j))
        yield (
            "The storm's percentages describe that one event, not the year. They are indicative, since every sector "
            "is taken to copy this one's assignment."
        )
        if s.codes.cycle_s < s.storm.step_s and s.applies("codes.cycle_s"):
            yield f"The live update interval is under the time step, so it is taken as {exact(s.storm.step_s)} s."


def _about_the_grid(result: CodesResult) -> Iterator[str]:
    s = result.scenario
    if s.cell.interferers == "dominant" or s.cell.rings == 1:
        yield "Some interferers are left out. With every site of two rings, the best target can be over 2 dB lower."
    if outside := sum(max(abs(at.real), abs(at.imag)) > s.cell.radius_km for at in result.listed_places):
        yield f"Subscribers beyond the cell's edge, where another site is nearer: {outside}. They are still counted."
    if mirrored := sum(min(at.real, at.imag) < 0 for at in result.listed_places):
        yield f"Subscribers west or south of the mast: {mirrored}. They are mirrored into the north-east sector."


def _about_the_network(result: CodesResult) -> Iterator[str]:
    s, sector = result.scenario, result.served_sector
    assert sector
    yield from rain_from_elsewhere(s)
    if s.network.serving > len(s.sectors):
        yield f"The list has no row {s.network.serving}, so the sector studied is the last, {sector.name}."
    if s.subscribers and (outside := int((~sector.serves(result.users.places)).sum())):
        yield f"Subscribers outside the area that {sector.name} serves: {outside}. They are still counted."


def _about_rain(result: CodesResult) -> Iterator[str]:
    s = result.scenario
    if result.rain.dry:
        yield "This climate has no measurable rain, so the design is that for clear sky."
        if s.storm:
            yield "With no rain to size it by, the fade margin is taken as 0.5 dB, and the storm as a single cell."
        return
    if s.rain.joint_model == "lognormal" and s.codes.design == "rain":
        yield (
            "Jointly lognormal paths invent rain losses of several dB for just the users who need codes, whose "
            "interfering path contains their own. Plan with the rain field."
        )
    shares = [s.get(key) for key in ("target.exceedance_pct", "target.noise_outage_pct") if s.applies(key)]
    yield from s.rain.caveats(min(shares))
    if result.margins:
        yield from result.margins.caveats()
