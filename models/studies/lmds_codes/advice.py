"""The verdict and the warnings of a code assignment study."""

from collections.abc import Iterator

from ...schema import Verdict
from ...wording import at_most_db, exact, significant, with_unit
from .result import CodesResult

NEAR_LIMIT_DB = 0.5


def _db(value: float) -> str:
    return with_unit(value, "dB")


def _share(percent: float) -> str:
    return f"{significant(percent, 2 if percent < 99 else 4)} %"


def verdict(result: CodesResult) -> Verdict:
    s, best = result.scenario, at_most_db(result.best_target_db)
    target, spare_db = f"{exact(s.target.cir_db)} dB".replace("-", "−"), result.best_target_db - s.target.cir_db
    if result.status == "infeasible":
        finding = f"No assignment meets {target}: the best target is {best}."
        if s.codes.scheme == "single":
            finding = f"With one code each, {_share(result.sector_outage_pct)} of the users miss {target}."
        return Verdict("bad", finding, _way_out(result))
    if not result.single_code_outage_pct:
        return Verdict("good", f"One code each already meets {target}.", f"The target could rise to {best}.")
    most, helped = int(result.assignment.codes.max()), _share(100 - result.code_share_pct[0])
    if s.codes.scheme == "vsf":
        lost = _share(100 - result.throughput_pct)
        finding = f"Everyone meets {target}, with longer codes for {helped} of the users and {lost} less throughput."
        if result.best_with("multicode", s.codes.max_codes) >= s.target.cir_db:
            return Verdict("marginal", finding, "Multicode would keep the full rate, and pay in power instead.")
        return Verdict("marginal", finding, "Multicode cannot reach this target. Compare adaptive modulation.")
    rise = _db(result.power_rise_db)
    cost = f"the rest give up {rise}" if s.with_noise else f"that takes {rise} more power"
    count = "2" if most == 2 else f"2 to {most}"
    finding = f"Everyone meets {target} if {helped} of the users get {count} codes; {cost}."
    if spare_db < NEAR_LIMIT_DB:
        return Verdict("marginal", finding, f"The cost runs away this near the limit of {best}. Lower the target.")
    return Verdict("good", finding, f"The limit is {best}.")


def _way_out(result: CodesResult) -> str:
    s = result.scenario

    def works(scheme: str, max_codes: int) -> bool:
        return result.best_with(scheme, max_codes) >= s.target.cir_db

    if s.codes.scheme == "single" and works("multicode", s.codes.max_codes):
        return "Multicode would bring them all to it."
    if works(s.codes.scheme, 256):
        return f"Allow {next(2**power for power in range(9) if works(s.codes.scheme, 2**power))} codes a user."
    ways = ["Lower the target"]
    if result.refused_pct < 50:
        ways.append(f"refuse the worst-placed {_share(result.refused_pct)} of the users")
    if works("vsf", s.codes.max_codes):
        ways.append("trade bit rate for it with longer codes only")
    return ", or ".join(ways) + "."


def warnings(result: CodesResult) -> Iterator[str]:
    s = result.scenario
    if result.status == "infeasible" and s.codes.scheme != "single":
        yield "The target is infeasible. The assignment shown is where the search stopped, and is not one to use."
    if result.power_rise_db > 3 and not s.with_noise:
        yield (
            f"Codes take power: without {_db(result.power_rise_db)} more from the transmitter, the users "
            "with one code lose as much fade margin. To count that, set Sector power to fixed."
        )
    if s.cell.interferers == "dominant" or s.cell.rings == 1:
        yield "Some interferers are left out. With every site of two rings, the best target can be over 2 dB lower."
    if outside := sum(max(row.x_km, row.y_km) > s.cell.radius_km for row in s.subscribers):
        yield f"Subscribers beyond the cell's edge, where another site is nearer: {outside}. They are still counted."
    if "rain" not in s.unused():
        yield from _about_rain(result)
    if s.storm:
        yield (
            "The storm's percentages describe that one event, not the year. They are indicative, since every sector "
            "is taken to copy this one's assignment."
        )
        if s.codes.cycle_s < s.storm.step_s and s.applies("codes.cycle_s"):
            yield f"The live update interval is under the time step, so it is taken as {exact(s.storm.step_s)} s."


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
