"""What to know before trusting a hybrid result."""

from collections.abc import Iterator

from ...climate.weather import APART
from ...climate.weather_scores import greatest_correlation
from ...systems.joint_fades import BRANCHES, Branch
from ...wording import duration, exact, needed_db, significant, with_unit
from ..tables.weather.place import far_from_measured
from ..tables.weather.radio_rain import RainMargins
from .result import HybridResult
from .timeline import dynamic_per_s

COARSE_STEP_S = 600
OXYGEN_BAND_GHZ = (50, 70)


def clear_sky_db(result: HybridResult, branch: Branch) -> float:
    """A branch's margin in its most robust mode."""
    return result.optical_margin_db if branch == "optical" else result.radio_margin_db


def has_rain(result: HybridResult) -> bool:
    seen = result.weather.seen
    return result.weather.climate.adds_rain or bool(seen.rain_mm_h.any() or seen.snow_mm_h.any())


def misses_downpours(result: HybridResult) -> bool:
    climate = result.weather.climate
    return bool(climate.measured) and climate.measured_rain == "recorded" and climate.conditions.step_s >= COARSE_STEP_S


def in_oxygen_band(result: HybridResult) -> bool:
    return OXYGEN_BAND_GHZ[0] <= result.scenario.link.frequency_ghz <= OXYGEN_BAND_GHZ[1]


def warnings(result: HybridResult) -> Iterator[str]:
    yield from _about_the_link(result)
    yield from result.weather.climate.warnings
    yield from far_from_measured(result.scenario)
    if radio := result.weather.radio_fade:
        yield from RainMargins(radio, max(result.margin_db("radio"), 0), 100 * result.allowed_outage).caveats()
    yield from _about_the_record(result) if result.scenario.measured else _about_the_statistics(result)


def _about_the_link(result: HybridResult) -> Iterator[str]:
    s, link = result.scenario, result.scenario.link
    for branch in BRANCHES:
        if (margin_db := clear_sky_db(result, branch)) < 0:
            yield f"The {branch} branch fails even in clear sky, by {needed_db(-margin_db)}, so it is always out."
    if in_oxygen_band(result) and (link.slant or result.gas_loss_db > 3):
        paid = (
            "The radio budget pays for it." if s.radio.budgeted else "The radio margin must be what is left after it."
        )
        yield (
            f"At {exact(link.frequency_ghz)} GHz oxygen absorbs strongly: gases take "
            f"{with_unit(result.gas_loss_db, 'dB')} on this path, even in clear sky. {paid}"
        )
    if result.satellite_sets:
        yield (
            "The figures hold while the satellite is in view at this elevation, which from a low orbit is minutes a "
            "day. The LEO downlink study counts the passes."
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
    if not has_rain(result):
        yield "This weather holds no rain, which is what stops a radio. Its outage here is far too low for a year."
    elif result.weather.climate.adds_rain:
        yield "The maps' rain has no dates, so the time series and the switching show the record's fog alone."
    elif misses_downpours(result):
        every = "Hourly rain" if 1800 < seen.step_s < 5400 else f"Rain averaged over {duration(seen.step_s / 3600)}"
        yield (
            f"{every} understates short downpours, which are what stop a radio, so its outage and the joint outage "
            "come out too low. Convert it, or take the place's rain (atmosphere.measured_rain)."
        )
    if seen.total_h < 300 * 24:
        yield f"The record covers only {duration(seen.total_h)}, so its figures are not those of a year's climate."
    elif (allowed_h := result.allowed_outage * seen.total_h) < 10 * seen.step_s / 3600:
        yield (
            f"The target allows {duration(allowed_h)} of outage in this record, under ten reports, so the margin "
            "needed rests on a few events."
        )
    if seen.rain_mm_h.any() and result.weather.wet_km > 2:
        yield "A record's rain is taken as uniform along the path, which overstates downpours beyond about 2 km."
    if result.weather.climate.measured_rain == "hourly" and seen.step_s < 1800:
        yield "The rain is converted as if it were hourly amounts, but the reports come more often. Check that it is."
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
    greatest = greatest_correlation(dynamic_per_s(s, weather), s.series.step_s)
    if weather.droplets.occurs and weather.climate.correlation == APART:
        yield "In the statistics rain never falls in fog. In the time series it still may, though rarely."
    elif weather.droplets.occurs and abs(weather.modelled.correlation) > greatest + 0.02:
        yield (
            f"The time series can correlate rain and {weather.droplet_cause} by {greatest:.2f} at most, so the "
            "switching figures use that. The statistics use your value."
        )
    if s.borrowed_rain:
        yield "The rain is Lyon's, the default, and not this place's. Choose your place, or give its rain."
    if not s.link.slant:
        yield from _about_terrestrial_statistics(result)


def _about_terrestrial_statistics(result: HybridResult) -> Iterator[str]:
    s = result.scenario
    if not result.weather.droplets.occurs:
        yield "No fog is included, and fog is what stops an optical link. Give its statistics, or choose a station."
    elif s.illustrative:
        yield "The fog is only an illustration. Choose your place to get its own."
    if result.weather.climate.site_fog and s.atmosphere.contrast_pct == 2:
        yield "Airports report visibility at 5 % contrast. Reading it at 2 % overstates the loss in fog by 31 %."
