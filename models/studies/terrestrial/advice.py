"""What a terrestrial result means, in a planner's words, and the changes that were found to help."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...link.optical import LONGEST_RANGE_KM
from ...propagation.fog import visibility_class
from ...schema import Verdict
from ...schema.advice import adjusted, tried
from ...schema.verdict import Remedy
from ...wording import against_target, availability, distance, exact, needed_db, with_unit
from .. import find_study
from ..weather_findings import barely_met, guessed, target_inside
from .result import TerrestrialResult

PLAUSIBLE_POWER_DBM = 40
NARROWEST_UNTRACKED_MRAD = 0.5
"""Where no pointing error is given, a narrower beam would only seem to help."""
MOST_APERTURES = 8
"""At either end."""
RESERVE_DB = 3.0
_SPREAD = {"atmosphere.visibility_steps": "spread"}


class _AtLowEnd(TerrestrialResult):
    """Meets its target at the low end of the interval too."""

    @property
    def meets_target(self) -> bool:
        return super().meets_target and not target_inside(self.interval, self.scenario.target.availability_pct)


class _WithReserve(_AtLowEnd):
    @property
    def meets_target(self) -> bool:
        return _AtLowEnd(
            self.scenario.with_changes({"transmitter.power_dbm": self.budget.power_dbm - RESERVE_DB})
        ).meets_target


def verdict(result: TerrestrialResult) -> Verdict:
    if result.weather_allowance_db <= 0:
        return _missed(result, f"The link fails even in perfectly clear air, by {_short(result.weather_allowance_db)}.")
    if result.availability_pct is None:
        return _in_one_condition(result)
    target_pct = result.scenario.target.availability_pct
    if result.weather.guessed:
        return guessed(result.weather, result.availability_pct, result.interval, target_pct)
    target, doubt = f"{exact(target_pct)} %", target_inside(result.interval, target_pct)
    if result.meets_target:
        finding = f"Meets {target}: up {availability(result.availability_pct)} of the time.{doubt}"
        return barely_met(finding, _changes(_AtLowEnd(result.scenario))) if doubt else _met(result, finding)
    if result.reaches_target:
        spread = tried(result, _with_steps_spread, "Spread the steps", _SPREAD)
        finding = f"The station reports no fog thick enough to stop this link, so it cannot confirm {target}."
        return Verdict.offering(
            "marginal",
            finding,
            [spread] if spread else _cures(result),
            otherwise="Use the climate statistics of the place.",
        )
    up = f"up {against_target(result.availability_pct, target_pct)}"
    if (best := result.availability_upper_pct or 0) >= target_pct:
        finding = f"The weather data cannot settle {target}: {up} at worst, {availability(best)} at best."
        return replace(_missed(result, finding), status="marginal")
    return _missed(result, f"Misses {target}: {up} of the time, mostly lost to {_main_cause(result)}.{doubt}")


def _in_one_condition(result: TerrestrialResult) -> Verdict:
    cause = _main_cause(result)
    weather = visibility_class(result.scenario.weather.visibility_km) if cause == "fog" else f"this {cause}"
    if result.meets_target:
        return _met(result, f"The link works in {weather}, with {with_unit(result.margin_db, 'dB')} to spare.")
    return _missed(result, f"The link is down in {weather}, by {_short(result.margin_db)}.")


def _main_cause(result: TerrestrialResult) -> str:
    return max(result.by_cause, key=result.by_cause.__getitem__)


def _short(margin_db: float) -> str:
    return needed_db(max(-margin_db, 0.1))


def _with_steps_spread(result: TerrestrialResult) -> str:
    return f"spread the visibility steps, which gives {availability(result.availability_pct or 0)}"


def _met(result: TerrestrialResult, finding: str) -> Verdict:
    s = result.scenario
    if s.illustrative:
        return Verdict("good", finding, "The fog is only an illustration, so give nothing up on it.")
    if s.has_statistics and not (s.measured or s.visibility or s.fog):
        return Verdict("marginal", finding, "No fog is included, and fog is what stops a laser. Choose your place.")
    lead, room = f"keeping {exact(RESERVE_DB)} dB in reserve, you could ", _room(_WithReserve(s))
    return Verdict.offering("good", finding, room, lead=lead, otherwise="There is little margin to give up.")


def _room(result: TerrestrialResult) -> Iterator[Remedy | None]:
    if not result.meets_target:
        return
    yield adjusted(result, "link.range_km", LONGEST_RANGE_KM, lambda r: f"stretch it to {distance(r.range_km)}")
    yield adjusted(result, "transmitter.power_dbm", -10, lambda r: f"run it on {with_unit(r.budget.power_dbm, 'dBm')}")


def _missed(result: TerrestrialResult, finding: str) -> Verdict:
    otherwise = "No one change of range, beam or power is enough. Try a more sensitive receiver and less system loss."
    return Verdict.offering("bad", finding, _cures(result), otherwise=otherwise)


def _cures(result: TerrestrialResult) -> Iterator[Remedy | None]:
    """The back-up comes no later than third, so that it is always among those shown."""
    ways = filter(None, _changes(result))
    yield next(ways, None)
    yield next(ways, None)
    yield _back_up(result)
    yield from ways


def _changes(result: TerrestrialResult) -> Iterator[Remedy | None]:
    """Where the target needs fog thicker than the station reports, each is tried with the steps spread."""
    seen, lowest_km = result.statistics, result.laws.least_visibility_km(result.attenuation_db_km)
    spread = bool(seen and not result.weather.classes and lowest_km <= seen.visibility_km.min() * (1 + 1e-6))
    basis, along = (result.with_changes(_SPREAD), lambda _: _SPREAD) if spread else (result, None)
    also = " with the visibility steps spread" * spread

    def shorter(changed: TerrestrialResult) -> str:
        return f"shorten the link to {distance(changed.range_km)}{also}"

    def beam(changed: TerrestrialResult) -> str:
        mrad = changed.scenario.transmitter.divergence_mrad
        return f"{'widen' if mrad > result.budget.divergence_mrad else 'narrow'} the beam to {exact(mrad)} mrad{also}"

    def stronger(changed: TerrestrialResult) -> str:
        hazard_m = changed.cautious_hazard_distance_m
        eyes = f" (an eye hazard out to {with_unit(hazard_m, 'm')})" if hazard_m else ""
        return f"raise the power to {with_unit(changed.budget.power_dbm, 'dBm')}{eyes}{also}"

    def split(changed: TerrestrialResult) -> str:
        transmitter = changed.scenario.transmitter
        return (
            f"split the power among {transmitter.beams} beams {with_unit(transmitter.beam_spacing_m, 'm')} apart{also}"
        )

    def collect(changed: TerrestrialResult) -> str:
        return f"receive with {changed.scenario.receiver.apertures} apertures{also}"

    yield adjusted(result, "link.range_km", 1e-3, shorter, guess=basis.max_range_km, along=along)
    yield adjusted(result, "transmitter.divergence_mrad", _best_divergence_mrad(result), beam, along=along)
    # Neither of the two searches for a number is run where even no scintillation and all the light would not do.
    steady_db = basis.margin_db + result.scintillation_loss_db
    if steady_db > 0 and result.budget.beams.count < MOST_APERTURES:
        yield adjusted(result, "transmitter.beams", MOST_APERTURES, split, along=along)
    if result.budget.power_dbm < PLAUSIBLE_POWER_DBM:
        needed_dbm = basis.required_power_dbm
        yield adjusted(result, "transmitter.power_dbm", PLAUSIBLE_POWER_DBM, stronger, guess=needed_dbm, along=along)
    if (more := MOST_APERTURES / result.budget.apertures.count) > 1 and steady_db + 10 * np.log10(more) > 0:
        yield adjusted(result, "receiver.apertures", MOST_APERTURES, collect, along=along)


def _best_divergence_mrad(result: TerrestrialResult) -> float:
    if not result.scenario.pointing.sways:
        return min(NARROWEST_UNTRACKED_MRAD, result.scenario.transmitter.divergence_mrad)
    divergence = np.geomspace(0.05, 50, 200)
    return float(
        divergence[replace(result.budget, divergence_mrad=divergence).weather_allowance_db(result.range_km).argmax()]
    )


def _back_up(result: TerrestrialResult) -> Remedy | None:
    if not result.loss or result.weather_allowance_db <= 0:
        return None
    hybrid = find_study("hybrid")
    try:
        scenario = hybrid.accepts["terrestrial"](result.scenario).scenario
        works = hybrid.result(scenario).meets_target
    except InputError:
        return None
    return Remedy("add a radio back-up", "Add a radio back-up", scenario) if works else None
