"""What a satellite downlink's result means, in a planner's words."""

import math
from collections.abc import Iterator

import numpy as np

from ...link.antennas import WAVELENGTH_M_GHZ
from ...schema import Remedy, Verdict
from ...schema.advice import adjusted, tried
from ...schema.verdict import Status
from ...systems.space.adjacent_satellites import MASK_SHARES_PCT
from ...wording import significant, with_unit
from .result import SatelliteResult

_MOST_CONTROL_DB = 15


def verdict(result: SatelliteResult) -> Verdict:
    deciding = int(np.argmax(result.needed_by_point_db))
    point = f"point {'ABC'[deciding]} ({MASK_SHARES_PCT[deciding]:g} % of the year)"
    if result.meets_target:
        spare = f"{with_unit(result.mask_margin_db, 'dB')} to spare"
        if _strictest(result) is not result:
            spare += f" ({with_unit(result.other.mask_margin_db, 'dB')} by ITU-R P.618)"
        finding = f"Meets the error mask with {spare}; {point} decides."
        penalty_db = result.interference_penalty_db
        cost = "" if penalty_db is None else f"The neighbours cost {with_unit(penalty_db, 'dB')}"
        status: Status = "good" if result.mask_margin_db >= 0.5 else "marginal"
        closer = [_spacing(result, "could close in to {}")]
        return Verdict.offering(status, finding, closer, lead=f"{cost}, and ", otherwise=cost and f"{cost}.")
    errors, status = f"with a bit error probability of {significant(result.clear_sky_bep, 2)}", "bad"
    if result.clear_sky_bep > result.scenario.target.threshold_bep:
        finding = f"The link fails even in clear sky, {errors}."
    elif result.clear_sky_bep > min(result.mask_levels):
        finding = f"Misses the error mask even in clear sky, {errors}."
    elif not result.meets_mask:
        finding = f"Misses the error mask by {with_unit(max(-result.mask_margin_db, 0.1), 'dB')}, at {point}."
    else:
        status, needed = "marginal", result.to_text("itu_required_ebn0_db")
        finding = f"Holds the error mask by the physical model, but not by ITU-R P.618, which needs {needed}."
    return Verdict.offering(status, finding, _cures(result), otherwise="No one change of power or spacing meets it.")


def _strictest(result: SatelliteResult) -> SatelliteResult:
    """By the chosen method or the ITU-R's, whichever asks for more."""
    return max(result, result.by("itu"), key=lambda judged: judged.required_ebn0_db)


def _cures(result: SatelliteResult) -> Iterator[Remedy | None]:
    scenario, short_db = result.scenario, _strictest(result).required_ebn0_db - result.ebn0_db
    if budget := scenario.budget:
        held = " with the neighbours as they are" * bool(scenario.interferers)
        yield adjusted(
            result, "budget.dish_m", 15, lambda new: f"use a dish of {new.scenario.get('budget.dish_m'):g} m",
            guess=budget.dish_m * 10 ** (min(short_db, 99) / 20),
        )  # fmt: skip
        yield adjusted(
            result, "budget.eirp_dbw", 100,
            lambda new: f"raise the EIRP to {new.scenario.get('budget.eirp_dbw'):g} dBW{held}",
            guess=budget.eirp_dbw + short_db, along=scenario.neighbours_held,
        )  # fmt: skip
    else:
        yield adjusted(
            result, "link.ebn0_db", 100, lambda new: f"raise Eb/N0 to {new.ebn0_db:g} dB",
            guess=result.ebn0_db + short_db
        )  # fmt: skip
    yield _spacing(result, "keep the neighbours {} away")
    if scenario.link.power_control_db < _MOST_CONTROL_DB:
        yield adjusted(
            result, "link.power_control_db", _MOST_CONTROL_DB,
            lambda new: f"use {new.scenario.link.power_control_db:g} dB of power control",
            guess=scenario.link.power_control_db + short_db,
        )  # fmt: skip


def _spacing(result: SatelliteResult, words: str) -> Remedy | None:
    """Every neighbour at the least spacing that does."""
    scenario, least_deg = result.scenario, result.required_separation_deg
    if least_deg is None or math.isinf(least_deg):
        return None
    spacing_deg = math.ceil(least_deg * 100) / 100
    if result.meets_target and spacing_deg >= min(map(abs, scenario.offsets_deg)) - 1e-6:
        return None
    changes = scenario.placing(scenario.link.satellite_longitude_deg, [spacing_deg] * len(scenario.interferers))
    judge = " by both methods" * (result.meets_target and _strictest(result) is not result)
    return tried(result, words.format(f"{spacing_deg:g}°{judge}"), f"Spacing {spacing_deg:g}°", changes)


def warnings(result: SatelliteResult) -> Iterator[str]:
    scenario = result.scenario
    if (lowest := result.view.elevation_deg.min()) < 5:
        yield f"A satellite is only {significant(lowest, 2)}° high. Gases and scintillation, left out here, matter."
    if scenario.link.frequency_ghz > 55:
        yield "ITU-R P.618 holds up to 55 GHz, so the figures by it are a guess."
    if scenario.rain.method == "itu" and 0 < (outage := result.outage_probability) < 1:
        low, high = result.fade.itu_curve.valid_pct
        if not result.fade.covers(100 * outage):
            yield (
                f"ITU-R P.618 covers {low:g} to {high:g} % of the year. The outage lies beyond that, on Fadeline's own "
                "lognormal extension of its curve."
            )
    if scenario.link.frequency_ghz > 50:
        yield "Above 50 GHz oxygen takes many decibels, which the clear-sky Eb/N0 has to include."
    if result.climate.dry or result.climate.height_km <= scenario.site.altitude_m / 1000:
        yield "No rain falls on these paths: the site is dry, or above the rain height. The figures are for clear sky."
    if scenario.link.interference == "exact" and max(result.downlink.neighbours_db, default=0) > 20:
        yield "A neighbour is over 20 dB above the noise, where the smallest error probabilities are approximate."
    if result.can_move_neighbours and not scenario.budget:
        angle = min(result.off_axis_deg)
        if result.minimum_separation_deg:
            angle = min(angle, result.minimum_separation_deg * angle / min(map(abs, scenario.offsets_deg)))
        dish_m = 100 * WAVELENGTH_M_GHZ / scenario.link.frequency_ghz / angle
        if angle < 1:
            yield "The 25·log θ sidelobe law does not hold within 1° of the axis. Use a link budget with your dish."
        elif dish_m > 0.6:
            yield (
                f"Levels and minimum spacing follow the 25·log θ sidelobe law, which at {significant(angle, 2)}° "
                f"needs a dish of {significant(dish_m, 2)} m or more. For a smaller one, use a link budget."
            )
