"""What a terrestrial result means, in a planner's words."""

import math
from collections.abc import Iterator

from ...climate.weather_record import WeatherStatistics
from ...link.optical import LONGEST_RANGE_KM
from ...propagation.fog import visibility_class
from ...schema import Verdict
from ...wording import MONTHS, availability, distance, duration, exact, reach, significant, with_unit
from .result import TerrestrialResult

PLAUSIBLE_POWER_DBM = 40


def verdict(result: TerrestrialResult) -> Verdict:
    if result.weather_allowance_db <= 0:
        short = with_unit(-result.weather_allowance_db, "dB")
        return Verdict("bad", f"The link fails even in perfectly clear air, by {short}.", _cure(result))
    if result.availability_pct is None:
        return _in_one_condition(result)
    target = f"{exact(result.scenario.target.availability_pct)} %"
    up = f"up {availability(result.availability_pct)} of the time"
    if result.margin_db >= 0:
        if _below_lowest_report(result):
            advice = "The link would drop only in fog thicker than this station ever reported; check local fog."
            return Verdict("marginal", f"No fog outage in this record, but it cannot confirm {target}.", advice)
        return Verdict("good", f"Meets {target}: {up}.", _room(result))
    if (best := result.availability_upper_pct or 0) >= result.scenario.target.availability_pct:
        finding = f"The weather data cannot settle {target}: {up} at worst, {availability(best)} at best."
        return Verdict("marginal", finding, f"It needs more visibility than the data resolves. {_cure(result)}")
    return Verdict("bad", f"Misses {target}: {up}, mostly lost to {_main_cause(result)}.", _cure(result))


def _in_one_condition(result: TerrestrialResult) -> Verdict:
    cause = _main_cause(result)
    weather = visibility_class(result.scenario.weather.visibility_km) if cause == "fog" else f"this {cause}"
    if result.margin_db >= 0:
        spare = with_unit(result.margin_db, "dB")
        return Verdict("good", f"The link works in {weather}, with {spare} to spare.", _room(result))
    return Verdict("bad", f"The link is down in {weather}, by {with_unit(-result.margin_db, 'dB')}.", _cure(result))


def _main_cause(result: TerrestrialResult) -> str:
    return max(result.by_cause, key=result.by_cause.__getitem__)


def _room(result: TerrestrialResult) -> str:
    if result.max_range_km <= 0:
        return "There is no margin to spare."
    far = "beyond 100 km" if result.max_range_km >= LONGEST_RANGE_KM else f"to {reach(result.max_range_km)}"
    return f"It could stretch {far}, or run on {_power_needed(result)}."


def _power_needed(result: TerrestrialResult) -> str:
    return with_unit(math.ceil(result.required_power_dbm * 10) / 10, "dBm")


def _cure(result: TerrestrialResult) -> str:
    steps = [f"shorten the link to {reach(result.max_range_km)}"] if result.max_range_km > 0 else []
    if result.required_power_dbm <= PLAUSIBLE_POWER_DBM:
        hazard = result.required_power_hazard_distance_m
        eyes = f" (an eye hazard out to {with_unit(hazard, 'm')})" if hazard else ""
        steps.append(f"raise the power to {_power_needed(result)}{eyes}")
    if result.pointing_loss_db > 10:
        steps.append("widen the beam against the sway")
    if result.loss and result.weather_allowance_db > 0:
        steps.append("add a radio back-up")
    steps = steps or ["use a more sensitive receiver and cut the system loss"]
    sentence = ", or ".join([", ".join(steps[:-1]), steps[-1]]) if len(steps) > 1 else steps[0]
    return f"{sentence[0].upper()}{sentence[1:]}."


def _below_lowest_report(result: TerrestrialResult) -> bool:
    return bool(result.statistics and result.min_visibility_km < result.statistics.visibility_km.min())


def warnings(result: TerrestrialResult) -> Iterator[str]:
    if result.weather.measured and result.statistics:
        yield from result.weather.measured.warnings
        yield from _about_the_record(result, result.statistics)
    elif table := result.scenario.visibility:
        design_km = result.laws.least_visibility_km(result.attenuation_db_km)
        if min(result.min_visibility_km, design_km) < table.visibility_km[0] * (1 - 1e-3):
            yield (
                f"The figures depend on visibility below the table's first row, {distance(table.visibility_km[0])}, "
                "so its first segment is extended. Add a lower row if you have one."
            )
    low, high = result.availability_pct, result.availability_upper_pct
    if low is not None and high is not None and high - low > 1e-9:
        yield (
            f"The weather data cannot settle this link: it is up between {availability(low)} and "
            f"{availability(high)} of the time, depending on how clear the air is above the highest visibility given."
        )
    yield from _about_the_models(result)


def _about_the_record(result: TerrestrialResult, seen: WeatherStatistics) -> Iterator[str]:
    if _below_lowest_report(result):
        yield (
            f"The link drops at a visibility of {distance(result.min_visibility_km)}, but the station reports nothing "
            f"below {distance(seen.visibility_km.min())}. Many never do, so the availability may be overstated."
        )
    allowed_h = (1 - result.scenario.target.availability_pct / 100) * seen.total_hours
    if allowed_h < 10 * seen.step_h:
        yield (
            f"The target allows {duration(allowed_h)} of outage in this record, under ten reports, so the margin and "
            "the longest link rest on a few events. A longer record gives firmer figures."
        )
    if missing := [month for month, hours in zip(MONTHS, seen.observed_hours, strict=True) if hours == 0]:
        yield f"The record lacks {len(missing)} of the 12 months, so it is not a year's climate: fog is seasonal."
    if thin := [month for month, is_thin in zip(MONTHS, seen.thin_months, strict=True) if is_thin]:
        yield f"Under half observed, but counted: {', '.join(thin)}."
    if seen.coverage_pct < 80:
        yield f"Only {significant(seen.coverage_pct)} % of the period has a visibility; the rest is left out."
    if result.scenario.atmosphere.contrast_pct == 2:
        yield "Airports report visibility at 5 % contrast. Reading it at 2 % overstates the loss in fog by 31 %."


def _about_the_models(result: TerrestrialResult) -> Iterator[str]:
    scenario, wavelength_nm = result.scenario, result.budget.wavelength_nm
    naboulsi = scenario.atmosphere.fog_model in ("advection", "convection")
    shortest, longest = (690, 1550) if naboulsi else (550, 1600)
    if not shortest <= wavelength_nm <= longest:
        yield f"This fog model holds from {shortest} to {longest} nm; at {exact(wavelength_nm)} nm it is extrapolated."
    lowest_km = result.min_visibility_km if result.loss else scenario.weather.visibility_km
    if naboulsi and lowest_km < 0.05:
        yield "Al Naboulsi's fog laws hold down to a visibility of 50 m; below that they are extrapolated."
    if scenario.transmitter.power_dbm > PLAUSIBLE_POWER_DBM + 10:
        yield "The power is in dBm, and this is over 100 W. For 100 mW, enter 20."
    if scenario.turbulence.model == "itu" and result.rytov_variance > 1:
        yield (
            f"Turbulence is strong (Rytov variance {significant(result.rytov_variance, 2)}), where the ITU-R formula "
            "overstates scintillation. Choose an averaged scintillation model."
        )
    if result.budget.gaussian and result.budget.beam_radius_m(result.range_km) < 3 * scenario.receiver.aperture_m:
        yield "The beam's radius is under three receiver diameters, where the pointing loss comes out too small."
    if result.sun_clearance_deg == 0 and result.solar_power_dbm > result.received_power_dbm:
        yield (
            f"On some days the sun crosses the receiver's view, with up to {with_unit(result.solar_power_dbm, 'dBm')} "
            f"against a signal of {with_unit(result.received_power_dbm, 'dBm')}. Aim it off the sun's path."
        )
