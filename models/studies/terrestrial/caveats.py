"""What to know before trusting a terrestrial result."""

from collections.abc import Iterator

import numpy as np

from ...climate.records.weather_record import WeatherStatistics
from ...stacks import where
from ...wording import MONTHS, against_target, availability, distance, duration, exact, significant, with_unit
from ..tables.weather.place import far_from_measured
from .advice import PLAUSIBLE_POWER_DBM
from .measured import BesideMeasured
from .result import TerrestrialResult


def warnings(result: TerrestrialResult) -> Iterator[str]:
    yield from result.weather.warnings
    yield from far_from_measured(result.scenario)
    if result.scenario.illustrative:
        yield "The fog is only an illustration. Choose your place to get its own."
    if result.statistics:
        yield from _about_the_record(result, result.statistics)
    elif table := result.scenario.visibility:
        design_km = result.laws.least_visibility_km(result.attenuation_db_km)
        yield from where(
            np.minimum(result.min_visibility_km, design_km) < table.visibility_km[0] * (1 - 1e-3),
            lambda: (
                f"The figures depend on visibility below the table's first row, {distance(table.visibility_km[0])}, "
                "so its first segment is extended. Add a lower row if you have one."
            ),
        )
    if (result.statistics or result.weather.site_fog) and result.scenario.atmosphere.contrast_pct == 2:
        yield "Airports report visibility at 5 % contrast. Reading it at 2 % overstates the loss in fog by 31 %."
    low, high = result.availability_pct, result.availability_upper_pct
    if low is not None and high is not None:
        yield from where(high - low > 1e-9, _unsettled, low, high)
    yield from _about_the_models(result)


def _unsettled(low_pct: float, high_pct: float) -> str:
    return (
        f"The weather data cannot settle this link: it is up between {availability(low_pct)} and "
        f"{availability(high_pct)} of the time, depending on how clear the air is above the highest visibility given."
    )


def about_measured_fades(result: BesideMeasured) -> Iterator[str]:
    scenario, target_pct = result.scenario, result.scenario.target.availability_pct
    if not (fades := scenario.measured_fades):
        return
    if fades.attenuation_db == scenario.sections()["measured_fades"].default("attenuation_db"):
        yield "The measured fades are only an illustration. Load your link's log, or type its percentiles."
        return
    if (over_km := fades.measured_over_km) and over_km != result.range_km:
        yield (
            f"The measured fades are scaled from {distance(over_km)} to {distance(result.range_km)}. If "
            "the log is of this link as it is now, clear Measured over (measured_fades.measured_over_km)."
        )
    if result.loss and (up_pct := result.measured_availability_pct) and (up_pct >= target_pct) != result.reaches_target:
        yield (
            f"The verdict is the model's. By the measured fades the link is up {against_target(up_pct, target_pct)} "
            f"of the time, and {'misses' if result.reaches_target else 'meets'} the target."
        )


def _about_the_record(result: TerrestrialResult, seen: WeatherStatistics) -> Iterator[str]:
    lowest_km = seen.visibility_km.min()
    outcome = "its outage in fog is extrapolated" if result.weather.classes else "the availability may be overstated"
    yield from where(
        result.min_visibility_km < lowest_km,
        lambda km: (
            f"The link drops at a visibility of {distance(km)}, but the station reports nothing "
            f"below {distance(lowest_km)}. Many never do, so {outcome}."
        ),
        result.min_visibility_km,
    )
    allowed_h = (1 - result.scenario.target.availability_pct / 100) * seen.total_hours
    yield from where(
        allowed_h < 10 * seen.step_h,
        lambda hours: (
            f"The target allows {duration(hours)} of outage in this record, under ten reports, so the margin and "
            "the longest link rest on a few events. A longer record gives firmer figures."
        ),
        allowed_h,
    )
    if missing := [month for month, hours in zip(MONTHS, seen.observed_hours, strict=True) if hours == 0]:
        yield f"The record lacks {len(missing)} of the 12 months, so it is not a year's climate: fog is seasonal."
    if thin := [month for month, is_thin in zip(MONTHS, seen.thin_months, strict=True) if is_thin]:
        yield f"Under half observed, but counted: {', '.join(thin)}."
    if seen.coverage_pct < 80:
        yield f"Only {significant(seen.coverage_pct)} % of the period has a visibility; the rest is left out."
    if result.weather.adds_rain:
        yield "The maps' rain has no dates: it counts alike in every month, and not among the record's outages."


def _about_the_models(result: TerrestrialResult) -> Iterator[str]:
    scenario, wavelength_nm = result.scenario, result.budget.wavelength_nm
    naboulsi = scenario.atmosphere.fog_model in ("advection", "convection")
    shortest, longest = (690, 1550) if naboulsi else (550, 1600)
    if not shortest <= wavelength_nm <= longest:
        yield f"This fog model holds from {shortest} to {longest} nm; at {exact(wavelength_nm)} nm it is extrapolated."
    lowest_km = result.min_visibility_km if result.loss else scenario.weather.visibility_km
    yield from where(
        naboulsi and lowest_km < 0.05,
        lambda: "Al Naboulsi's fog laws hold down to a visibility of 50 m; below that they are extrapolated.",
    )
    yield from where(
        scenario.transmitter.power_dbm > PLAUSIBLE_POWER_DBM + 10,
        lambda: "The power is in dBm, and this is over 100 W. For 100 mW, enter 20.",
    )
    yield from where(
        scenario.turbulence.model == "itu" and result.rytov_variance > 1,
        lambda variance: (
            f"Turbulence is strong (Rytov variance {significant(variance, 2)}), where the ITU-R formula "
            "overstates scintillation. Choose an averaged scintillation model."
        ),
        result.rytov_variance,
    )
    yield from where(
        result.budget.gaussian and result.budget.beam_radius_m(result.range_km) < 3 * scenario.receiver.aperture_m,
        lambda: "The beam's radius is under three receiver diameters, where the pointing loss comes out too small.",
    )
    spot_m, least_m = result.budget.spot_m(result.range_km), result.budget.least_spot_m
    yield from where(
        spot_m < least_m,
        lambda own_m, widened_m: (
            f"The spot is {with_unit(float(own_m), 'm')} wide, too small for the receive apertures, so the beam is "
            f"taken to be widened to {with_unit(widened_m, 'm')}. Set the apertures closer, or use fewer."
        ),
        spot_m,
        least_m,
    )
    yield from where(
        (result.sun_clearance_deg == 0) & (result.solar_power_dbm > result.received_power_dbm),
        lambda sun_dbm, signal_dbm: (
            f"On some days the sun crosses the receiver's view, with up to {with_unit(sun_dbm, 'dBm')} "
            f"against a signal of {with_unit(signal_dbm, 'dBm')}. Aim it off the sun's path."
        ),
        result.solar_power_dbm,
        result.received_power_dbm,
    )
