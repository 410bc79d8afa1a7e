"""What to know before trusting a path's figures."""

from collections.abc import Iterator

from ...geo.geodesy import great_circle_km
from ...propagation.radio import cross_polar, multipath
from ...propagation.rain.itu import P530_VALID_PCT
from ...systems.path.radio_hop import RadioHop
from ...wording import distance, exact, with_unit
from ..tables.weather.place import SAME_WEATHER_KM
from .branches import date_text
from .result import PathResult

_LONGEST_RAIN_KM = 60


def warnings(result: PathResult) -> Iterator[str]:
    hop, terrain = result.hop, result.scenario.terrain
    if not result.ground and len(terrain.altitude_m):
        yield (
            "An end has moved off the profile, so that is not used, and the ground is taken as a straight line. "
            "Load elevation tiles for this path, or move the end back."
        )
    else:
        yield from hop.line.profile.warnings
    yield from hop.line.doubts(hop.k_factor)
    yield from _about_the_feet(result)
    if hop.radio:
        yield from _about_the_radio(result, hop.radio)
    if hop.lasers:
        yield from _about_the_laser(result)


def _about_the_feet(result: PathResult) -> Iterator[str]:
    ground_m, line = result.line.profile.ground_m, result.line
    for end, off_m in (("A", line.foot_a_m - ground_m[0]), ("B", line.foot_b_m - ground_m[-1])):
        if abs(off_m) > 20:
            yield (
                f"The ground altitude given for {end} is {abs(off_m):.0f} m {'above' if off_m > 0 else 'below'} the "
                "profile. Check that it is above sea level: a raw GPS height can differ from that by 100 m."
            )


def _about_the_radio(result: PathResult, radio: RadioHop) -> Iterator[str]:
    frequency_ghz, length_km, mirror = radio.radios.frequency_ghz, radio.length_km, result.hop.reflection
    if mirror and mirror.on_water and not mirror.screened:
        spacing_m = mirror.null_spacings_m(frequency_ghz)[1] / 2
        yield (
            f"The ray reflects off open water {distance(mirror.distance_km)} from A, and that fading is not in the "
            "budget. Change a mast until land screens the reflection, or add a second antenna at B, "
            f"{with_unit(spacing_m, 'm')} from the first."
        )
    if radio.margin_db <= 0:
        return
    mode = radio.mode_for(result.scenario.target.rate_gbps) or 0
    rarest_pct, commonest_pct = P530_VALID_PCT
    rain_pct = float(radio.mode_rain_pct[mode])
    if commonest_pct < rain_pct < 100 or not rarest_pct * 0.999 <= result.allowed_pct <= commonest_pct * 1.001:
        yield f"ITU-R P.530 covers {rarest_pct:g} to {commonest_pct:g} % of the year. Beyond, rain is extrapolated."
    if length_km > _LONGEST_RAIN_KM:
        yield f"The rain method of ITU-R P.530 holds for paths of up to {_LONGEST_RAIN_KM} km."
    lowest_ghz, highest_ghz = multipath.valid_frequencies_ghz(length_km)
    if radio.occurrence_pct and not lowest_ghz <= frequency_ghz <= highest_ghz:
        yield f"On this path the multipath method holds from {lowest_ghz:.2g} to {highest_ghz:g} GHz."
    if radio.occurrence_pct > multipath.GREATEST_OCCURRENCE_PCT:
        yield "The multipath occurrence factor is above 2000 %, where the curve for shallow fades does not hold."
    if radio.cross_polar_pct:
        yield from _about_both_polarisations(radio, *radio.cross_polar_pct)


def _about_both_polarisations(radio: RadioHop, in_clear_air_pct: float, in_rain_pct: float) -> Iterator[str]:
    causes = {
        "multipath": (in_clear_air_pct, float(radio.multipath_pct(radio.margin_db, worst_month=True))),
        "rain": (in_rain_pct, float(radio.mode_rain_pct[0])),
    }
    for cause, (crossed_pct, faded_pct) in causes.items():
        if crossed_pct > max(faded_pct, 1e-6):
            yield (
                f"In {cause}, cross-polar interference stops the radio more often than fading does: "
                f"{with_unit(crossed_pct, '%')} of the time, which is not in the availability."
            )
    lowest_ghz, highest_ghz = cross_polar.RAIN_VALID_GHZ
    if not lowest_ghz <= radio.radios.frequency_ghz <= highest_ghz:
        yield f"The cross-polar outage in rain holds from {lowest_ghz:g} to {highest_ghz:g} GHz."


def _about_the_laser(result: PathResult) -> Iterator[str]:
    s, hop = result.scenario, result.hop
    assert s.laser and hop.sun and hop.laser_budget
    if (hop.laser_clearance_m or 0) < 0:
        yield "The laser's beam is blocked, so it is always out: light gains nothing by diffraction."
    elif not hop.laser_works:
        yield f"The laser is {with_unit(-hop.laser_budget.margin_db, 'dB')} short in clear air, so it is always out."
    if not hop.laser_works:
        return
    yield from result.weather.warnings
    if s.measured and (place := s.measured.place):
        middle = result.middle.latitude_deg, result.middle.longitude_deg
        if (away_km := float(great_circle_km(*middle, *place.position))) > SAME_WEATHER_KM:
            yield f"The laser's weather was measured {away_km:.0f} km from the path. Switch it off to use the path's."
    if not 500 <= s.laser.wavelength_nm <= 2000:
        yield f"The fog law holds from 500 to 2000 nm; at {exact(s.laser.wavelength_nm)} nm it is extrapolated."
    if s.applies("fog.source") and s.fog.illustrative:
        yield "The fog law is the default one, which describes no place. Use the weather stations near the site."
    if s.measured and s.radio and not (result.weather.adds_rain or result.weather.conditions.rain_mm_h.any()):
        yield "This weather holds no rain, so the laser gets no credit for staying up in the radio's rain fades."
    for end, transits in zip("AB", hop.sun, strict=True):
        if transits.spells:
            yield (
                f"The sun enters the laser's receiver at {end} for up to {transits.minutes:.0f} min a year, around "
                f"{' and '.join(map(date_text, transits.days))}. That is not taken off the availability."
            )
