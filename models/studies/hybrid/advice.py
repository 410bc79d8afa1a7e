"""What a hybrid result means, in a planner's words, and the changes that were found to help."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...numerics import Array, Values
from ...schema import Verdict
from ...schema.advice import adjusted, tried
from ...schema.verdict import Remedy
from ...systems.joint_fades import BRANCHES, Branch
from ...wording import against_target, at_rate, availability, bit_rate, distance, exact, needed_db, with_unit
from ..weather_findings import barely_met, guessed, target_inside
from .caveats import clear_sky_db, has_rain, in_oxygen_band, misses_downpours
from .result import HybridResult

PLAUSIBLE_INCREASE_DB = 30
PLAUSIBLE_LASER_DBM = 40
PLAUSIBLE_TERRESTRIAL_RADIO_DBM = 30
RESERVE_DB = 3.0
LEAST_RADIO_MARGIN_DB = 10.0
"""Multipath, ageing and misalignment are not modelled, so no cut is advised below this."""


class _AtLowEnd(HybridResult):
    """Meets its target at the low end of the interval too."""

    @property
    def meets_target(self) -> bool:
        return super().meets_target and not target_inside(self.interval, self.scenario.target.availability_pct)


def verdict(result: HybridResult) -> Verdict:
    s, target_pct = result.scenario, result.scenario.target.availability_pct
    target = f"{exact(target_pct)} %{at_rate(s.target.rate_gbps)}"
    if dead := [branch for branch in BRANCHES if result.margin_db(branch) < 0]:
        return _in_clear_sky(result, dead, target)
    if result.weather.climate.guessed:
        return guessed(result.weather.climate, result.availability_pct, result.interval, target_pct)
    doubt = target_inside(result.interval, target_pct)
    if not result.reaches_target:
        finding = f"Misses {target}: {_finding(result)}{doubt}"
        return Verdict.offering("bad", finding, _cures(result), otherwise=_no_cure(result))
    if (radio := result.weather.radio_fade) and result.standard_misses:
        needed = needed_db(result.itu_required_radio_margin_db or 0)
        finding = f"Reaches {target} by the physical model, but not by {radio.standard}, which needs {needed}."
        return Verdict.offering("marginal", finding, _cures(result), otherwise=_no_cure(result))
    if proviso := _proviso(result, target):
        return proviso
    finding = f"Meets {target}: {_finding(result)}{doubt}"
    return barely_met(finding, _cures(_AtLowEnd(s))) if doubt else _met(result, finding)


def _laser_suffices(result: HybridResult) -> bool:
    return result.optical_outage_probability <= result.allowed_outage


def _finding(result: HybridResult) -> str:
    s, (optical, radio, both) = result.scenario, result.outages
    up = f"up {against_target(result.availability_pct, s.target.availability_pct)}"
    if both == 0 and s.measured:
        up = "never down in this record"
    if s.modes and not s.target.rate_gbps and both < optical:
        up += f" at {bit_rate(s.radio.rate_gbps)} or more"
    if both == optical:
        return f"{up}, just as on the optical branch alone."
    if both > 0.99 * radio > 0 and result.reaches_target and not _laser_suffices(result):
        return f"{up}, all thanks to the radio; the laser only adds capacity."
    return f"{up}, against {availability(100 * (1 - optical))} without the radio."


def _proviso(result: HybridResult, target: str) -> Verdict | None:
    """Why a target that is met in this weather may not be met in the real one."""
    s = result.scenario
    if s.measured and (not has_rain(result) or (misses_downpours(result) and not _laser_suffices(result))):
        flaw = "its rain amounts hide short downpours" if has_rain(result) else "it holds no rain"
        finding = f"Meets {target} in this weather, but {flaw}."
        if s.link.slant or not s.measured.place:
            return Verdict("marginal", finding, "Check the radio on the climate statistics of the place.")
        return _with_mapped_rain(result, finding)
    if s.borrowed_rain:
        return Verdict("marginal", f"Meets {target} in Lyon's rain, which is not this place's.", "Choose your place.")
    if _absorbed_by_oxygen(result) and not s.radio.budgeted:
        return Verdict("marginal", f"Meets {target} only if the radio really has this margin.", _oxygen(result))
    return None


def _with_mapped_rain(result: HybridResult, finding: str) -> Verdict:
    """Every remedy takes that rain too, since the record's own would flatter it."""
    change = {"atmosphere.measured_rain": "site"}
    if enough := tried(result, _on_mapped_rain, "Use the place's rain", change):
        return Verdict.offering("marginal", finding, [enough])
    mapped = result.with_changes(change)
    finding += f" On the place's rain from the ITU-R maps it is up {mapped.to_text('availability_pct')}."
    cures = (replace(cure, changes={**change, **cure.changes}) for cure in _cures(mapped) if cure and cure.changes)
    return Verdict.offering("marginal", finding, cures, lead="with that rain, ", otherwise="No one change is enough.")


def _on_mapped_rain(result: HybridResult) -> str:
    return f"take the place's rain from the ITU-R maps, which gives {availability(result.availability_pct)}"


def _met(result: HybridResult, finding: str) -> Verdict:
    s = result.scenario
    if not (s.link.slant or s.measured or result.weather.droplets.occurs):
        return Verdict("marginal", finding, "No fog is included, and fog is what stops a laser. Choose your place.")
    if s.illustrative:
        return Verdict("good", finding, "The fog is only an illustration, so give nothing up on it.")
    if _laser_suffices(result):
        return Verdict("good", finding, "The optical branch meets it without a back-up.")
    if s.measured and not result.weather.climate.adds_rain:
        return Verdict("good", finding, "A record holds few downpours, so size the radio on the place's rain.")
    lead = f"keeping {exact(RESERVE_DB)} dB in reserve, you could "
    return Verdict.offering("good", finding, [_cut(result)], lead=lead, otherwise="There is little margin to give up.")


def _cut(result: HybridResult) -> Remedy | None:
    needed_db = max(result.required_radio_margin_db, result.itu_required_radio_margin_db or 0)
    kept_db = max(needed_db + RESERVE_DB, LEAST_RADIO_MARGIN_DB)
    if kept_db > result.radio_margin_db - 1:
        return None
    key, least = _setting(result, "radio", kept_db)
    return adjusted(
        _AtLowEnd(result.scenario), key, least, lambda changed: f"cut {_named(changed, 'radio')}", guess=least
    )


def _in_clear_sky(result: HybridResult, dead: list[Branch], target: str) -> Verdict:
    short = [needed_db(-result.margin_db(branch)) for branch in dead]
    if not result.radio_carries_rate:
        finding = f"No radio mode carries {bit_rate(result.scenario.target.rate_gbps or 0)}, so it is no back-up."
    elif len(dead) == 2:
        finding = f"Both branches fail even in clear sky, by {' and '.join(short)}."
    else:
        when = "" if clear_sky_db(result, dead[0]) < 0 else " at the committed rate"
        finding = f"The {dead[0]} branch fails even in clear sky{when}, by {short[0]}."
    if len(dead) == 1:
        up = against_target(result.availability_pct, result.scenario.target.availability_pct)
        outcome = "meets" if result.meets_target else "cannot confirm" if result.reaches_target else "misses"
        finding += f" Alone, the other is up {up} of the time and {outcome} {target}."
    advice = _oxygen(result) if "radio" in dead and _absorbed_by_oxygen(result) else _no_cure(result)
    if result.meets_target:
        return Verdict("marginal", finding, "A branch that is always out adds nothing.")
    return Verdict.offering("marginal" if result.reaches_target else "bad", finding, _cures(result), otherwise=advice)


def _setting(result: HybridResult, branch: Branch, margin_db: float) -> tuple[str, float]:
    """The key and the value that give a branch this margin."""
    if not getattr(result.scenario, branch).budgeted:
        return f"{branch}.margin_db", margin_db
    key = "radio.power_dbm" if branch == "radio" else "transmitter.power_dbm"
    return key, result.scenario.get(key) + margin_db - clear_sky_db(result, branch)


def _named(result: HybridResult, branch: Branch) -> str:
    key, value = _setting(result, branch, clear_sky_db(result, branch))
    what, unit = ("power", "dBm") if key.endswith("dbm") else ("margin", "dB")
    s, eyes = result.scenario, ""
    beam = value, s.link.wavelength_nm, s.link.range_km
    if key == "transmitter.power_dbm" and not s.link.slant and (far_m := s.transmitter.hazard_distance_m(*beam)):
        eyes = f" (an eye hazard out to {with_unit(far_m, 'm')})"
    return f"the {branch} {what} to {with_unit(value, unit)}{eyes}"


def _raised(result: HybridResult, branch: Branch, guess_db: float | None = None) -> Remedy | None:
    now_db = clear_sky_db(result, branch)
    key, most = _setting(result, branch, max(now_db, 0) + PLAUSIBLE_INCREASE_DB)
    if key == "transmitter.power_dbm":
        most = min(most, PLAUSIBLE_LASER_DBM)
    elif key == "radio.power_dbm" and not result.scenario.link.slant:
        most = min(most, PLAUSIBLE_TERRESTRIAL_RADIO_DBM)
    if most <= result.scenario.get(key):
        return None
    guess = None if guess_db is None else _setting(result, branch, guess_db)[1]
    return adjusted(result, key, most, lambda changed: f"raise {_named(changed, branch)}", guess=guess)


def _excess(result: HybridResult, optical_db: Values) -> Array:
    """The logarithm of the outage over that allowed, by the stricter method, at these optical margins."""
    methods = {result.fades, result.itu_fades or result.fades}
    outage = np.max([fades.both_out(optical_db, result.margin_db("radio")) for fades in methods], axis=0)
    return np.asarray(np.log(outage / result.allowed_outage + 1e-12))


def _optical_guess_db(result: HybridResult) -> float:
    margins_db = max(result.optical_margin_db, 0) + np.linspace(0, PLAUSIBLE_INCREASE_DB, 31)
    return float(np.interp(0, -_excess(result, margins_db), margins_db))


def _range_guess_km(result: HybridResult) -> float | None:
    """A few secant steps, since the outage is nearly a power of the range. Each costs a run; bisection takes ten."""
    own_km = result.scenario.link.range_km
    near, at_near, far = 0.0, float(_excess(result, result.optical_margin_db)), -0.25
    for _ in range(4 * (at_near > 0)):
        shorter = result.with_changes({"link.range_km": max(own_km * math.exp(far), 0.001)})
        at_far = float(_excess(shorter, shorter.optical_margin_db))
        if (at_far - at_near) * (far - near) <= 0:
            break
        near, at_near, far = far, at_far, min(max(far - at_far * (far - near) / (at_far - at_near), -3), 0)
        if abs(far - near) < 0.02:
            return own_km * math.exp(far)
    return None


def _cures(result: HybridResult) -> Iterator[Remedy | None]:
    s = result.scenario
    if result.weather.climate.guessed:
        return
    yield _raised(result, "radio", max(result.required_radio_margin_db, result.itu_required_radio_margin_db or 0))
    yield _raised(result, "optical", _optical_guess_db(result))
    if not s.link.slant:
        yield adjusted(
            result,
            "link.range_km",
            s.link.range_km / 20,
            lambda r: f"shorten the link to {distance(r.scenario.link.range_km)}",
            guess=_range_guess_km(result),
        )
    if s.target.rate_gbps and s.target.rate_gbps > s.radio.rate_gbps:
        rates = [rate for rate in result.modes.rates[::-1].tolist() if rate < s.target.rate_gbps]
        lower = (
            tried(result, f"commit to {bit_rate(rate)}", f"Commit to {bit_rate(rate)}", {"target.rate_gbps": rate})
            for rate in rates
        )
        yield next(filter(None, lower), None)


def _no_cure(result: HybridResult) -> str:
    path = "a second site" if result.scenario.link.slant else "a relay"
    return f"No one change of power or margin is enough. Consider a lower radio frequency, or {path}."


def _absorbed_by_oxygen(result: HybridResult) -> bool:
    return result.scenario.link.slant and in_oxygen_band(result) and result.gas_loss_db > 20


def _oxygen(result: HybridResult) -> str:
    return f"Oxygen takes {with_unit(result.gas_loss_db, 'dB')}: choose a frequency outside 50 to 70 GHz."
