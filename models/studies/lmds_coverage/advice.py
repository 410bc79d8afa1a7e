"""What a cell's coverage means, in a planner's words."""

import math
from collections.abc import Iterator

from ...schema import Verdict
from ...wording import availability, distance, exact, reach, significant, with_unit
from .result import CoverageResult


def verdict(result: CoverageResult) -> Verdict:
    target, radius = f"{exact(result.scenario.target.availability_pct)} %", reach(result.max_radius_km)
    if result.max_range_km == 0:
        return Verdict("bad", "No subscriber has enough signal, even in clear sky.", "Raise the power or the gains.")
    if result.rain_coverage_pct < 100:
        share = f"{math.floor(result.rain_coverage_pct * 10) / 10:g} %"
        edge_km = result.scenario.cell.radius_km * result.scenario.cell.corner
        service = result.service
        clear_db = float(service.radio.snr_db(edge_km)) - result.thresholds_db[0]
        short_db = max(float(service.fade(edge_km).level(result.probability)) - service.reserve_db, 0) - clear_db
        cause = "rain takes the rest" if clear_db >= 0 else "its edge fails even in clear sky"
        more = f", or find {with_unit(math.ceil(short_db * 10) / 10, 'dB')} more" if short_db < 40 else ""
        return Verdict("bad", f"{share} of the cell meets {target}; {cause}.", f"Shrink the radius to {radius}{more}.")
    if (rate := result.scenario.target.rate_mbps) and result.availability_pct < 100 - 100 * result.probability:
        held = f"{with_unit(rate, 'Mbit/s')} only {availability(result.availability_pct)} of the time"
        finding = f"The whole cell meets {target}, but at {distance(result.range_km)} it gives {held}."
        return Verdict("marginal", finding, "Commit to a lower rate, or shrink the cell.")
    if result.subscribers and (failing := int((~result.subscribers.passes).sum())):
        finding = (
            f"The whole cell meets {target}, but {failing} of the listed subscribers do{'es' * (failing == 1)} not."
        )
        return Verdict("marginal", finding, "See who under Subscribers.")
    sight = f", but only {significant(result.los_coverage_pct, 2)} % of it sees the mast" * (
        result.los_coverage_pct < 70
    )
    return Verdict("good", f"The whole cell meets {target}.", f"It could grow to a radius of {radius}{sight}.")


def warnings(result: CoverageResult) -> Iterator[str]:
    scenario, climate = result.scenario, result.service.climate
    rarest, commonest = climate.distribution.valid_pct
    if climate.dry:
        yield "The site has no measurable rain, so the figures are for clear sky."
    elif not rarest * 0.999 <= 100 * result.probability <= commonest * 1.001:
        yield f"This rain law holds from {rarest:g} % to {commonest:g} % of the year; at the target it is extrapolated."
    if (itu_km := result.itu_max_range_km) is not None and itu_km < 0.85 * result.max_range_km:
        yield f"ITU-R P.530 allows a shorter link: {reach(itu_km)}, against {reach(result.max_range_km)}."
    if scenario.modem.scheme == "reed_solomon_symbols":
        yield "These published thresholds credit the code with too much: the true ones are up to 3 dB higher."
    if scenario.link.polarisation == "circular":
        yield "The XPD is that of linear polarisation (ITU-R P.530). Rain depolarises a circular wave more."
    if math.isinf(result.committed_threshold_db):
        yield "No mode carries the committed rate. Lower it, or widen the channel."
    if scenario.cell.band_mhz < scenario.link.bandwidth_mhz:
        yield "The licensed band is narrower than one channel, so the cell's capacity means nothing."
    if strays := scenario.strays:
        yield (
            f"{len(strays)} subscribers, first number {strays[0]}, are over 100 km from the mast. It stands at the "
            "scenario's site: set the site's latitude and longitude."
        )
    if scenario.diversity and scenario.diversity.margin_db is None and result.second_km > 1.05 * result.range_km:
        yield "The diversity gain assumes equal margins, but the longer path has less. Decide on the joint outage."
