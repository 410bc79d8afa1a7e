"""The verdict on a path in rain, and what to know before trusting it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...numerics import HOURS_PER_YEAR
from ...schema import Verdict
from ...stats.roots import bracket_onset
from ...wording import availability, distance, duration, significant, with_unit
from .result import RainResult, downtime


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
    target, margin_db = result.scenario.target, result.scenario.target.margin_db
    goal = f"{target.availability_pct:.10g} %"
    lost = f"rain takes more than {margin_db:g} dB for {downtime(result.downtime_h)} a year"
    if margin_db == 0:
        lost = "with no margin any rain breaks the link"
    if result.outage_pct > result.allowed_pct * (1 + 1e-9):
        if (joint := result.joint_outage_pct) is not None and joint <= result.allowed_pct:
            together = f"With the second path to fall back on, the pair is up {availability(100 - joint)}."
            return Verdict("good", f"Meets {goal} only with both paths: on the first, {lost}.", together)
        return Verdict("bad", f"Misses {goal}: {lost}.", _cure(result))
    standard_db = result.itu_required_margin_db
    if standard_db is not None and standard_db > margin_db:
        return Verdict(
            "marginal",
            f"Meets {goal} by the physical model, but not by {result.path.standard}.",
            f"A regulator will expect a margin of {with_unit(standard_db, 'dB')}; this link has {margin_db:g} dB.",
        )
    spare = with_unit(margin_db - max(result.required_margin_db, standard_db or 0), "dB")
    judges = "" if standard_db is None else f" on the stricter of the model and {result.path.standard}"
    return Verdict("good", f"Meets {goal}: {lost}.", f"There is {spare} to spare{judges}.")


def _cure(result: RainResult) -> str:
    path, margin_db = result.path, result.scenario.target.margin_db
    cure = f"Raise the margin to {with_unit(np.ceil(10 * result.required_margin_db) / 10, 'dB')}"
    if path.slant:
        return f"{cure}, use a lower frequency, or {'move the' if result.second else 'add a'} second station apart."
    longest_km, _ = bracket_onset(
        lambda km: replace(path, range_km=km).model_db(result.allowed_pct) > margin_db, 0.01, 300
    )
    if not 0 < longest_km < path.range_km:
        return f"{cure}, or use a lower frequency."
    digit = 10.0 ** (np.floor(np.log10(longest_km)) - 2)
    return f"{cure}, or shorten the path to {distance(np.floor(longest_km / digit) * digit)}."


def warnings(result: RainResult) -> Iterator[str]:
    if result.fades:
        yield from _extrapolations(result)
        yield from _standard_limits(result)
        yield from _misfit(result)


def _extrapolations(result: RainResult) -> Iterator[str]:
    low, high = result.climate.distribution.valid_pct
    law = f"The {result.scenario.rain.distribution} law describes {low:g} to {high:g} % of the year"
    if not low <= result.outage_pct <= high:
        yield f"{law}, so an outage of {significant(result.outage_pct, 2)} % is extrapolated."
    asked = dict.fromkeys([*result.scenario.target.exceedance_pct, result.allowed_pct])
    if outside := [f"{percent:g}" for percent in asked if not low <= percent <= high]:
        yield f"{law}, so the attenuation at {', '.join(outside)} % is extrapolated."


def _standard_limits(result: RainResult) -> Iterator[str]:
    link, path = result.scenario.link, result.path
    highest_ghz = 55 if link.slant else 100
    if link.frequency_ghz > highest_ghz:
        yield f"{path.standard} holds up to {highest_ghz} GHz; its figures at {link.frequency_ghz:g} GHz are a guess."
    if not link.slant and link.range_km > 60:
        yield f"{path.standard} holds for paths of up to 60 km."
    if 50 <= link.frequency_ghz <= 70:
        yield "Oxygen absorbs strongly from 50 to 70 GHz. The margin here must be what is left after that loss."
    if result.rate_001_mm_h == 0:
        yield f"It rains for less than 0.01 % of the year here, so {path.standard} gives no fade at all."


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
