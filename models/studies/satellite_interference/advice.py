"""What a satellite downlink's result means, in a planner's words."""

import math
from collections.abc import Iterator

import numpy as np

from ...link.antennas import WAVELENGTH_M_GHZ
from ...schema import Verdict
from ...systems.space.adjacent_satellites import MASK_SHARES_PCT
from ...wording import significant, with_unit
from .result import SatelliteResult


def verdict(result: SatelliteResult) -> Verdict:
    margin = with_unit(abs(result.mask_margin_db), "dB")
    deciding = int(np.argmax(result.needed_by_point_db))
    point = f"point {'ABC'[deciding]} ({MASK_SHARES_PCT[deciding]:g} % of the year)"
    errors = significant(result.clear_sky_bep, 2)
    if result.clear_sky_bep > result.scenario.target.threshold_bep:
        return Verdict(
            "bad", f"The link fails even in clear sky, with a bit error probability of {errors}.", _cure(result)
        )
    if result.clear_sky_bep > min(result.mask_levels):
        finding = f"Misses the error mask even in clear sky, with a bit error probability of {errors}."
        return Verdict("bad", finding, _cure(result))
    if result.mask_margin_db < 0:
        return Verdict("bad", f"Misses the error mask by {margin}, at {point}.", _cure(result))
    room = ""
    if (penalty := result.interference_penalty_db) is not None:
        closest = _closest(result)
        room = (
            f"The neighbours cost {with_unit(penalty, 'dB')}{f', and could close in to {closest}' if closest else ''}."
        )
    finding = f"Meets the error mask with {margin} to spare; {point} decides."
    return Verdict("good" if result.mask_margin_db >= 0.5 else "marginal", finding, room)


def _closest(result: SatelliteResult) -> str:
    separation = result.minimum_separation_deg
    return result.to_text("minimum_separation_deg") if separation and math.isfinite(separation) else ""


def _cure(result: SatelliteResult) -> str:
    needed = result.to_text("required_ebn0_db")
    power = f"Raise Eb/N0 to {needed}{' with a larger dish or more EIRP' if result.scenario.budget else ''}"
    if result.mask_margin_db >= 0:
        return "Check the outage threshold, which is stricter than the mask."
    if closest := _closest(result):
        return f"{power}, or keep the neighbours {closest} away."
    if result.scenario.interferers and result.required_alone_db > result.ebn0_db:
        return f"{power}. Moving the neighbours is not enough: rain and noise alone ask for more than the link has."
    return f"{power}."


def warnings(result: SatelliteResult) -> Iterator[str]:
    scenario = result.scenario
    if (lowest := result.view.elevation_deg.min()) < 5:
        yield f"A satellite is only {significant(lowest, 2)}° high. Gases and scintillation, left out here, matter."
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
