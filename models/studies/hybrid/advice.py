"""What a hybrid result means, in a planner's words."""

import math
from collections.abc import Iterator

from ...climate.weather import APART
from ...climate.weather_scores import greatest_correlation
from ...schema import Verdict
from ...systems.joint_fades import BRANCHES, Branch
from ...wording import availability, duration, exact, significant, with_unit
from .result import HybridResult
from .scenario import HybridScenario

PLAUSIBLE_INCREASE_DB = 30
COARSE_STEP_S = 600
OXYGEN_BAND_GHZ = (50, 70)


def verdict(result: HybridResult) -> Verdict:
    target = f"{exact(result.scenario.target.availability_pct)} %"
    optical, radio, both = result.outages
    met = both <= result.allowed_outage + 1e-11
    if dead := [branch for branch in BRANCHES if result.margin_db(branch) < 0]:
        return _in_clear_sky(result, dead, met, target)
    up, alone = f"up {availability(result.availability_pct)}", availability(100 * (1 - optical))
    if both == 0 and result.scenario.measured:
        up = "never down in this record"
    if both > 0.99 * radio and optical > both:
        finding = f"{up}, all thanks to the radio; the laser only adds capacity."
    elif both == optical:
        finding = f"{up}, just as on the optical branch alone."
    else:
        finding = f"{up}, against {alone} without the radio."
    if not met:
        return Verdict("bad", f"Misses {target}: {finding}", _cure(result))
    if result.scenario.measured and not _has_rain(result):
        advice = "Check the radio on the climate statistics, or on weather that includes rain."
        return Verdict("marginal", f"Meets {target} in this weather, but it holds no rain.", advice)
    if _absorbed_by_oxygen(result) and not result.scenario.radio.budgeted:
        advice = f"Oxygen takes {with_unit(result.gas_loss_db, 'dB')} first; choose a frequency outside 50 to 70 GHz."
        return Verdict("marginal", f"Meets {target} only if the radio really has this margin.", advice)
    return Verdict("good", f"Meets {target}: {finding}", _room(result))


def _in_clear_sky(result: HybridResult, dead: list[Branch], met: bool, target: str) -> Verdict:
    short = " and ".join(with_unit(-result.margin_db(branch), "dB") for branch in dead)
    if len(dead) == 2:
        finding = f"Both branches fail even in clear sky, by {short}."
    else:
        other = f"Alone, the other is up {availability(result.availability_pct)} of the time"
        finding = f"The {dead[0]} branch fails even in clear sky, by {short}. {other}"
        finding += f" and {'meets' if met else 'misses'} {target}."
    if "radio" in dead and _absorbed_by_oxygen(result):
        advice = f"Oxygen takes {with_unit(result.gas_loss_db, 'dB')}: choose a frequency outside 50 to 70 GHz."
    else:
        cures = {"optical": "a narrower beam", "radio": "larger dishes"}
        advice = f"Raise the power, or use {' and '.join(cures[branch] for branch in dead)}."
    return Verdict("marginal" if met else "bad", finding, advice)


def _setting(result: HybridResult, branch: Branch, margin_db: float) -> str:
    """The input that gives a margin, rounded up so that it does meet the target."""
    what, value, unit = "margin", margin_db, "dB"
    if getattr(result.scenario, branch).budgeted:
        power_dbm = getattr(result.budgets, branch).power_dbm
        what, value, unit = "power", power_dbm + margin_db - result.margin_db(branch), "dBm"
    return f"the {branch} {what} to {with_unit(math.ceil(value * 10) / 10, unit)}"


def _room(result: HybridResult) -> str:
    if result.optical_outage_probability <= result.allowed_outage:
        return "The optical branch meets it without a back-up."
    if result.scenario.measured and result.weather.seen.step_s >= COARSE_STEP_S:
        return "Short downpours are missing here, so size the radio on the climate statistics."
    if result.radio_margin_db - result.required_radio_margin_db < 0.2:
        return "There is no radio margin to spare."
    return f"You could cut {_setting(result, 'radio', result.required_radio_margin_db)}."


def _cure(result: HybridResult) -> str:
    optical_db = float(result.fades.of("optical", result.radio_margin_db).level(result.allowed_outage))
    needed: dict[Branch, float] = {"radio": result.required_radio_margin_db, "optical": optical_db}
    steps = [
        _setting(result, branch, margin_db)
        for branch, margin_db in needed.items()
        if margin_db - result.margin_db(branch) <= PLAUSIBLE_INCREASE_DB
    ]
    if steps:
        return f"Raise {', or '.join(steps)}."
    path = "add a second site" if result.scenario.link.slant else "shorten the link"
    return f"The radio would need a margin of {with_unit(needed['radio'], 'dB')}; lower its frequency or {path}."


def _has_rain(result: HybridResult) -> bool:
    return bool(result.weather.seen.rain_mm_h.any() or result.weather.seen.snow_mm_h.any())


def _in_oxygen_band(result: HybridResult) -> bool:
    return OXYGEN_BAND_GHZ[0] <= result.scenario.link.frequency_ghz <= OXYGEN_BAND_GHZ[1]


def _absorbed_by_oxygen(result: HybridResult) -> bool:
    return result.scenario.link.slant and _in_oxygen_band(result) and result.gas_loss_db > 20


def warnings(result: HybridResult) -> Iterator[str]:
    yield from _about_the_link(result)
    yield from _about_the_record(result) if result.scenario.measured else _about_the_statistics(result)


def _about_the_link(result: HybridResult) -> Iterator[str]:
    s, link = result.scenario, result.scenario.link
    for branch in BRANCHES:
        if (margin_db := result.margin_db(branch)) < 0:
            yield f"The {branch} branch fails even in clear sky, by {with_unit(-margin_db, 'dB')}, so it is always out."
    if _in_oxygen_band(result) and (link.slant or result.gas_loss_db > 3):
        paid = (
            "The radio budget pays for it." if s.radio.budgeted else "The radio margin must be what is left after it."
        )
        yield (
            f"At {exact(link.frequency_ghz)} GHz oxygen absorbs strongly: gases take "
            f"{with_unit(result.gas_loss_db, 'dB')} on this path, even in clear sky. {paid}"
        )
    if s.modes and 0 <= result.radio_margin_db < s.modes.extra_db[-1]:
        yield "The fastest radio mode needs more signal than clear sky gives, so it is never used."
    if link.slant and s.cloud.extinction == "empirical":
        yield "The empirical cloud law is about three times too low for ordinary cloud. Mie theory is the safer choice."
    if not link.slant and not 500 <= link.wavelength_nm <= 2000:
        yield f"The fog law holds from 500 to 2000 nm; at {exact(link.wavelength_nm)} nm it is extrapolated."


def _about_the_record(result: HybridResult) -> Iterator[str]:
    s, seen = result.scenario, result.weather.seen
    assert s.measured
    yield from s.measured.warnings
    if not _has_rain(result):
        yield "This weather holds no rain, which is what stops a radio. Its outage here is far too low for a year."
    elif seen.step_s >= COARSE_STEP_S:
        every = "Hourly rain" if 1800 < seen.step_s < 5400 else f"Rain averaged over {duration(seen.step_s / 3600)}"
        yield (
            f"{every} understates short downpours, which are what stop a radio, so its outage and the joint outage "
            "come out too low. Check the radio margin against the climate statistics."
        )
    if seen.total_h < 300 * 24:
        yield f"The record covers only {duration(seen.total_h)}, so its figures are not those of a year's climate."
    elif (allowed_h := result.allowed_outage * seen.total_h) < 10 * seen.step_s / 3600:
        yield (
            f"The target allows {duration(allowed_h)} of outage in this record, under ten reports, so the margin "
            "needed rests on a few events."
        )
    if _has_rain(result) and result.weather.wet_km > 2:
        yield "A record's rain is taken as uniform along the path, which overstates downpours beyond about 2 km."
    if s.record and s.record.even:
        return
    if (coverage_pct := s.measured.statistics.coverage_pct) < 80:
        yield f"Only {significant(coverage_pct)} % of the period has a visibility; the rest is left out."
    ceiling_db = result.weather.optical_laws.fog_db_km(s.measured.statistics.ceiling_km) * s.link.range_km
    if 0 <= result.optical_margin_db < ceiling_db:
        yield "The optical branch needs more visibility than this station ever reports, so its outage is overstated."


def _about_the_statistics(result: HybridResult) -> Iterator[str]:
    s, weather = result.scenario, result.weather
    rarest_pct = s.rain.rate_distribution(s.site).valid_pct[0]
    if 100 * result.allowed_outage < rarest_pct * 0.999 or min(s.target.exceedance_pct) < rarest_pct:
        yield f"The rain law is fitted down to {rarest_pct:g} % of the time; rarer figures are extrapolated."
    if s.link.slant and s.rain.source == s.cloud.source == "site" and not s.maps_cloud:
        yield f"The ITU-R maps hold no cloud statistics for {s.site.place.name}, so the figures under Cloud are used."
    if s.link.slant and weather.wet_km == 0:
        yield "The station is at or above the rain height, so no rain is counted."
    greatest = greatest_correlation(s.rain.dynamic_per_s, s.series.step_s)
    if weather.droplets.occurs and weather.climate.correlation == APART:
        yield "In the statistics rain never falls in fog. In the time series it still may, though rarely."
    elif weather.droplets.occurs and abs(weather.modelled.correlation) > greatest + 0.02:
        yield (
            f"The time series can correlate rain and {weather.droplet_cause} by {greatest:.2f} at most, so the "
            "switching figures use that. The statistics use your value."
        )
    if not s.link.slant:
        yield from _about_terrestrial_statistics(result)


def _about_terrestrial_statistics(result: HybridResult) -> Iterator[str]:
    s = result.scenario
    if not result.weather.droplets.occurs:
        yield "No fog is included, and fog is what stops an optical link. Give its statistics, or choose a station."
    elif s.rain.source == "site" and not s.visibility:
        yield f"The rain is that of {s.site.place.name}, but no map gives fog: set it under Fog, or choose a station."
    if s.visibility and s.rain == HybridScenario.model_fields["rain"].default:
        yield "The visibility table says nothing of rain, so Lyon's is assumed. Choose your own place."
