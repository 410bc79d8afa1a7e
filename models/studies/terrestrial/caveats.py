"""What to know before trusting a terrestrial result."""

from collections.abc import Iterator

from ...climate.records.weather_record import WeatherStatistics
from ...wording import MONTHS, availability, distance, duration, exact, significant, with_unit
from ..tables.weather.place import far_from_measured
from .advice import PLAUSIBLE_POWER_DBM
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
        if min(result.min_visibility_km, design_km) < table.visibility_km[0] * (1 - 1e-3):
            yield (
                f"The figures depend on visibility below the table's first row, {distance(table.visibility_km[0])}, "
                "so its first segment is extended. Add a lower row if you have one."
            )
    if (result.statistics or result.weather.site_fog) and result.scenario.atmosphere.contrast_pct == 2:
        yield "Airports report visibility at 5 % contrast. Reading it at 2 % overstates the loss in fog by 31 %."
    low, high = result.availability_pct, result.availability_upper_pct
    if low is not None and high is not None and high - low > 1e-9:
        yield (
            f"The weather data cannot settle this link: it is up between {availability(low)} and "
            f"{availability(high)} of the time, depending on how clear the air is above the highest visibility given."
        )
    yield from _about_the_models(result)


def _about_the_record(result: TerrestrialResult, seen: WeatherStatistics) -> Iterator[str]:
    if result.min_visibility_km < (lowest_km := seen.visibility_km.min()):
        outcome = (
            "its outage in fog is extrapolated" if result.weather.classes else "the availability may be overstated"
        )
        yield (
            f"The link drops at a visibility of {distance(result.min_visibility_km)}, but the station reports nothing "
            f"below {distance(lowest_km)}. Many never do, so {outcome}."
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
    if result.weather.adds_rain:
        yield "The maps' rain has no dates: it counts alike in every month, and not among the record's outages."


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
    if (spot_m := float(result.budget.spot_m(result.range_km))) < result.budget.least_spot_m:
        yield (
            f"The spot is {with_unit(spot_m, 'm')} wide, too small for the receive apertures, so the beam is taken to "
            f"be widened to {with_unit(result.budget.least_spot_m, 'm')}. Set the apertures closer, or use fewer."
        )
    if result.sun_clearance_deg == 0 and result.solar_power_dbm > result.received_power_dbm:
        yield (
            f"On some days the sun crosses the receiver's view, with up to {with_unit(result.solar_power_dbm, 'dBm')} "
            f"against a signal of {with_unit(result.received_power_dbm, 'dBm')}. Aim it off the sun's path."
        )
