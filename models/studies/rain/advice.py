"""The verdict on a path in rain, and what to know before trusting it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...link.combining import COMBINERS
from ...numerics import HOURS_PER_YEAR, Array
from ...schema import Remedy, Verdict
from ...schema.advice import adjusted, tried
from ...stats.roots import bracket_onset
from ...wording import availability, distance, duration, significant
from .diversity import ONE_CELL_KM
from .result import RainResult, downtime

_SPACINGS_KM = (10, 20, 50, 100)
_LOWEST_GHZ, _UNDER_OXYGEN_GHZ, _OXYGEN_GHZ = 6, 42, (50, 70)


def why_no_fade(result: RainResult) -> str:
    """The reason in words, for a path that does not fade."""
    scenario = result.scenario
    if not result.climate.dry:
        return f"The station stands above the rain, which reaches {distance(result.climate.height_km)}."
    if scenario.rain.source != "site":
        return "No measurable rain: every rain rate given is zero."
    minutes = duration(0.003 / 100 * HOURS_PER_YEAR)
    return f"No measurable rain at {scenario.site.place.name}: the ITU-R maps give it less than {minutes} a year."


def verdict(result: RainResult) -> Verdict:
    if not result.fades:
        return Verdict("good", why_no_fade(result), "Rain needs no margin here; allow for gases, dust and multipath.")
    goal, pair = f"{result.scenario.target.availability_pct:.10g} %", result.pair
    if result.meets_target:
        combined = pair and pair.placed.combining != "selection"
        finding = f"Meets {goal}: {_pair_loss(result) if combined else _loss(result)}."
        if pair and not result.suffices(alone=True):
            passes_alone = not result.misses(result.scenario.rain.method, alone=True)
            why = f" (one misses by {result.path.fade.standard})" * passes_alone
            finding = f"Meets {goal} only with both paths{why}: {_pair_loss(result)}."
        return Verdict.offering("good", finding, _economies(result), lead="The target would still be met with ")
    nothing = "No margin, range or frequency within reach meets it."
    alone = pair and result.suffices(alone=True)
    both = f"with {_combining(pair.placed.combining)}" if pair and alone else "even with both paths"
    if not result.misses(result.scenario.rain.method):
        finding = result.margins.dissent(goal)
        if pair:
            finding = f"Reaches {goal} by the physical model, but not by {result.path.fade.standard}, {both}."
        return Verdict.offering("marginal", finding, _cures(result), otherwise=nothing)
    lost = f"{'' if alone else f' {both}'}: {_pair_loss(result)}" if pair else f": {_loss(result)}"
    return Verdict.offering("bad", f"Misses {goal}{lost}.", _cures(result), otherwise=nothing)


def _loss(result: RainResult) -> str:
    rain, margin_db = result.scenario.rain, result.scenario.target.margin_db
    if margin_db == 0:
        return "with no margin any rain breaks the link"
    judge = f"by {result.path.fade.standard}, " if rain.method == "itu" else ""
    cause = "rain and wet antennas take" if rain.wet_antenna_db and not result.path.slant else "rain takes"
    return f"{judge}{cause} more than {margin_db:g} dB for {downtime(result.downtime_h)} a year"


def _pair_loss(result: RainResult) -> str:
    assert result.pair
    percent = result.combined_outage_pct or 0
    judge = "by the two-site method of ITU-R P.618, " if result.pair.separate_stations else ""
    combiner = result.pair.placed.combining
    down = "they are down together" if combiner == "selection" else f"{_combining(combiner)} leaves the link down"
    return f"{judge}{down} for {downtime(percent / 100 * HOURS_PER_YEAR)} a year"


def _combining(combiner: str) -> str:
    return f"{combiner.replace('_', '-')} combining"


def _economies(result: RainResult) -> Iterator[Remedy | None]:
    yield _margin(result, 0, "a margin of {}")
    if not result.path.slant:
        yield _range(result, 60, "a range of {}")


def _cures(result: RainResult) -> Iterator[Remedy | None]:
    scenario = result.scenario
    yield _margin(result, 1000, "raise the margin to {}")
    if result.pair and result.pair.placed.combining != (best := "maximal_ratio"):
        yield tried(result, f"use {_combining(best)}", COMBINERS[best], {"second_path.combining": best})
    yield _second_station(result) if result.path.slant else _range(result, 0.01, "shorten the path to {}")
    if scenario.rain.k is None:
        if scenario.link.polarisation in ("horizontal", "tilted"):
            yield tried(result, "use vertical polarisation", "Vertical", {"link.polarisation": "vertical"})
        if scenario.link.frequency_ghz > _LOWEST_GHZ:
            yield _lower_frequency(result)


def _lower_frequency(result: RainResult) -> Remedy | None:
    """Never into the oxygen band, where the margin would be lost."""

    def words(changed: RainResult) -> str:
        return f"go down to {changed.scenario.link.frequency_ghz:g} GHz at the same margin"

    guess = _crossing(result, "frequency_ghz", _LOWEST_GHZ, result.scenario.link.frequency_ghz)
    remedy = adjusted(result, "link.frequency_ghz", _LOWEST_GHZ, words, guess=guess)
    if remedy and _OXYGEN_GHZ[0] <= remedy.changes["link.frequency_ghz"] <= _OXYGEN_GHZ[1]:
        return tried(result, words, f"Frequency {_UNDER_OXYGEN_GHZ} GHz", {"link.frequency_ghz": _UNDER_OXYGEN_GHZ})
    return remedy


def _margin(result: RainResult, limit_db: float, words: str) -> Remedy | None:
    return adjusted(
        result, "target.margin_db", limit_db, lambda changed: words.format(f"{changed.scenario.target.margin_db:g} dB"),
        guess=None if result.pair else result.margins.strictest_db,
    )  # fmt: skip


def _range(result: RainResult, limit_km: float, words: str) -> Remedy | None:
    if (limit_km > result.scenario.link.range_km) != result.meets_target:
        return None
    return adjusted(
        result, "link.range_km", limit_km, lambda changed: words.format(distance(changed.scenario.link.range_km)),
        guess=_crossing(result, "range_km", 0.01, 60),
    )  # fmt: skip


def _crossing(result: RainResult, name: str, low: float, high: float) -> float | None:
    """The range or frequency at which a single path first needs more than its margin."""

    def fails(values: Array) -> Array:
        fade, percent = replace(result.path, **{name: values}).fade, result.allowed_pct  # type: ignore[arg-type]
        return np.asarray(np.fmax(fade.chosen.level(percent / 100), fade.itu_db(percent)) > result.margins.margin_db)

    return None if result.pair else bracket_onset(fails, low, high)[0]


def _second_station(result: RainResult) -> Remedy | None:
    own = result.scenario.second_path
    for km in (km for km in _SPACINGS_KM if not result.pair or km > result.pair.separation_km):
        changes = {"second_path": (own.values() if own else {"angle_deg": 0}) | {"x_km": 0, "y_km": km}}
        words = f"{'move the' if own else 'add a'} second station {km} km away"
        if remedy := tried(result, words, f"Second station at {km} km", changes):
            return remedy
    return None


def warnings(result: RainResult) -> Iterator[str]:
    if result.fades:
        yield from _pair_limits(result)
        yield from _extrapolations(result)
        yield from result.margins.caveats()
        if _OXYGEN_GHZ[0] <= result.scenario.link.frequency_ghz <= _OXYGEN_GHZ[1]:
            yield "Oxygen absorbs strongly from 50 to 70 GHz. The margin here must be what is left after that loss."
        yield from _misfit(result)


def _pair_limits(result: RainResult) -> Iterator[str]:
    if not (pair := result.pair):
        return
    if pair.separation_km > ONE_CELL_KM:
        instead = " The verdict goes by the two-site method of ITU-R P.618." * pair.separate_stations
        yield (
            f"The paths are {distance(pair.separation_km)} apart. Beyond {ONE_CELL_KM:g} km the joint outage of the "
            f"physical model is too hopeful: it knows one rain cell, not the weather systems that wet both.{instead}"
        )
    alone_pct = 100 * pair.fades(result.scenario.rain.method)[0].exceedance(pair.margins_db[0])
    if (result.combined_outage_pct or 0) > 1.01 * alone_pct:
        yield f"With {_combining(pair.placed.combining)} the link is down more often than on the first path alone."
    if result.path.slant and not pair.stations:
        yield "Rain is too rare here for the two-site method of ITU-R P.618, so there is no joint outage by it."
    elif (result.itu_joint_outage_pct or 0) > pair.itu_single_pct:
        yield (
            "The joint outage by ITU-R P.618 comes out above that of one path alone, since its fit is not meant for "
            f"stations so close. The pair is up at least {availability(100 - pair.itu_single_pct)} by P.618."
        )


def _extrapolations(result: RainResult) -> Iterator[str]:
    low, high = result.climate.distribution.valid_pct
    law = f"The {result.scenario.rain.distribution} law describes {low:g} to {high:g} % of the year"
    if result.scenario.rain.method == "model" and not low <= result.outage_pct <= high:
        yield f"{law}, so an outage of {significant(result.outage_pct, 2)} % is extrapolated."
    asked = dict.fromkeys([*result.scenario.target.exceedance_pct, result.allowed_pct])
    if outside := [f"{percent:g}" for percent in asked if not low <= percent <= high]:
        yield f"{law}, so the attenuation at {', '.join(outside)} % is extrapolated."


def _misfit(result: RainResult) -> Iterator[str]:
    if points := result.climate.percentiles:
        percents, errors = points.fit_errors_pct(result.scenario.rain.distribution)
        errors = np.where(percents <= result.climate.distribution.valid_pct[1], errors, 0)
        worst = int(np.abs(errors).argmax())
        if abs(errors[worst]) > 35:
            side = "high" if errors[worst] > 0 else "low"
            yield (
                f"The fitted law is {abs(errors[worst]):.0f} % too {side} at {percents[worst]:g} % of the year. "
                "Compare the other law under Rain rate."
            )
        if 0 in points.rate_mm_h:
            wet = max(percents)
            yield f"Rain is rare here. The law is fitted from {wet:g} % down, and overstates commoner fades."
