"""What a cell's coverage means, in a planner's words."""

import math
from collections.abc import Iterator

import numpy as np

from ...schema import Remedy, Verdict
from ...schema.advice import adjusted, tried
from ...schema.verdict import Status
from ...wording import availability, counted, distance, exact, needed_db, significant, some_of, with_unit
from .result import CoverageResult

_MOST_POWER_DBM = 50.0


def verdict(result: CoverageResult) -> Verdict:
    s, goal = result.scenario, _goal(result)
    if not result.meets_target:
        status, finding = _shortcoming(result)
        otherwise = "No single change is enough: the power, the gains and the radius must all give."
        lead = "to meet it by ITU-R P.530 too, " * (status == "bad" and result.spares_db[-1] < result.spares_db[0])
        return Verdict.offering(status, finding, _remedies(result), lead=lead, otherwise=otherwise)
    if (listed := result.subscribers) and (hidden := _names(result, listed.hidden)):
        finding = f"The whole cell meets {goal} in rain, but the terrain hides {some_of(hidden, 2)} from the mast."
        return Verdict("marginal", finding, "See the least antenna heights under Subscribers.")
    if listed and (failing := _names(result, ~listed.passes)):
        finding = f"The whole cell meets {goal}, but beyond its edge {_fail(failing)}."
        return Verdict("marginal", finding, "See them under Subscribers.")
    if result.range_km > s.cell.radius_km * s.cell.corner and result.availability_pct < s.target.availability_pct:
        held = f"at {distance(result.range_km)} a subscriber gets {availability(result.availability_pct)}"
        return Verdict("marginal", f"The whole cell meets {goal}, but beyond its edge {held}.")
    sight = f", but only {significant(result.los_coverage_pct, 2)} % of it sees the mast"
    sight = (
        f"{sight} over the terrain" * (result.los_coverage_pct < 99)
        if result.hills
        else sight * (result.los_coverage_pct < 70)
    )
    grown = adjusted(
        result, "cell.radius_km", math.inf, lambda r: f"it could grow to a radius of {_radius(r)}",
        guess=_largest_radius_km(result),
    )  # fmt: skip
    return Verdict.offering("good", f"The whole cell meets {goal}{sight}.", [grown])


def _goal(result: CoverageResult) -> str:
    target = result.scenario.target
    rate = f" at {exact(target.rate_mbps)} Mbit/s" if target.rate_mbps else ""
    return f"{exact(target.availability_pct)} %{rate}"


def _radius(result: CoverageResult) -> str:
    return distance(result.scenario.cell.radius_km)


def _names(result: CoverageResult, chosen: np.ndarray) -> list[str]:
    assert result.subscribers
    return [result.subscribers.names[index] for index in np.flatnonzero(chosen)]


def _fail(names: list[str]) -> str:
    return f"{some_of(names, 2)} fail{'s' * (len(names) == 1)}"


def _shortcoming(result: CoverageResult) -> tuple[Status, str]:
    s, service, goal, listed = result.scenario, result.service, _goal(result), result.subscribers
    if math.isinf(result.committed_threshold_db):
        return "bad", f"No mode carries {exact(s.target.rate_mbps or 0)} Mbit/s in this channel."
    if result.committed_reach_km == 0:
        return "bad", "No subscriber has enough signal, even in clear sky."
    if result.spares_db[0] >= 0:
        short = f"which needs {needed_db(-result.spares_db[1])} more"
        return "marginal", f"The cell reaches {goal} by the physical model, but not by ITU-R P.530, {short}."
    share_pct = result.rain_coverage_pct if result.committed_coverage_pct is None else result.committed_coverage_pct
    if share_pct < 100:
        clear = service.radio.snr_db(s.cell.radius_km * s.cell.corner) >= result.committed_threshold_db
        cause = "rain takes the rest" if clear else "its edge fails even in clear sky"
        return "bad", f"{math.floor(share_pct * 10) / 10:g} % of the cell meets {goal}; {cause}."
    if listed and (failing := _names(result, listed.inside & ~listed.passes & ~listed.hidden)):
        return "bad", f"The cell is small enough for {goal}, but inside it {_fail(failing)}."
    return "bad", f"The cell reaches {goal} where its horns point, but not between them."


def _largest_radius_km(result: CoverageResult) -> float:
    """By both methods, with the gain flat all round, and just short of any listed subscriber who fails."""
    cell = result.scenario.cell
    radius_km = min(result.committed_reach_km / cell.corner, result.itu_radius_km or math.inf)
    if listed := result.subscribers:
        failing = np.min([listed.spare_db(service) for service in result.judges], axis=0) < 0
        radius_km = float((0.99999 * cell.radius_through(listed.places[failing])).min(initial=radius_km))
    return radius_km


def _shrink(result: CoverageResult) -> str:
    outside = int((~result.subscribers.inside).sum()) if result.subscribers else 0
    return f"shrink the radius to {_radius(result)}" + f" (losing {counted(outside, 'subscriber')})" * bool(outside)


def _remedies(result: CoverageResult) -> Iterator[Remedy | None]:
    s, service, short_db = result.scenario, result.service, -min(result.spares_db)
    edge_db = min(result.edge_snrs_db)
    if edge_db < result.committed_threshold_db < math.inf:
        yield adjusted(result, "cell.radius_km", 0, _shrink, guess=_largest_radius_km(result))
    if s.target.rate_mbps and (held := service.rates_mbps[service.modes.thresholds_db <= edge_db]).size:
        yield adjusted(
            result, "target.rate_mbps", min(0.99 * service.rates_mbps[0], s.target.rate_mbps),
            lambda r: f"commit to {exact(r.scenario.target.rate_mbps or 0)} Mbit/s", guess=held.max(),
        )  # fmt: skip
    if math.isinf(short_db):
        return
    key, name, most = "transmitter.power_dbm", "the power", _MOST_POWER_DBM
    if s.link.snr_db is not None:
        key, name, most = "link.snr_db", "the Es/N0", math.inf
    if s.get(key) + short_db <= most:
        unit = s.input(key).unit
        yield adjusted(
            result, key, most, lambda r: f"raise {name} to {with_unit(r.scenario.get(key), unit)}",
            guess=s.get(key) + short_db,
        )  # fmt: skip
    if s.link.polarisation != "vertical" and s.applies("link.polarisation"):
        yield tried(result, "use vertical polarisation", "Vertical", {"link.polarisation": "vertical"})


def warnings(result: CoverageResult) -> Iterator[str]:
    scenario, climate = result.scenario, result.service.climate
    rarest, commonest = climate.distribution.valid_pct
    if climate.dry:
        yield "The site has no measurable rain, so the figures are for clear sky."
    elif scenario.rain.method == "model" and not rarest * 0.999 <= 100 * result.probability <= commonest * 1.001:
        yield f"This rain law holds from {rarest:g} % to {commonest:g} % of the year; at the target it is extrapolated."
    yield from result.margins.caveats()
    if scenario.terrain.given:
        yield from scenario.terrain.caveats(scenario.extent, result.cell_places)
    if scenario.cell.reuse == 4 and scenario.link.polarisation == "vertical":
        yield (
            "Sectors that share the whole band must alternate in polarisation, and horizontal ones fade more. "
            "Set the polarisation to horizontal to size such a cell."
        )
    if scenario.modem.scheme == "reed_solomon_symbols":
        yield "These published thresholds credit the code with too much: the true ones are up to 3 dB higher."
    if scenario.link.polarisation == "circular":
        yield "The XPD is that of linear polarisation (ITU-R P.530). Rain depolarises a circular wave more."
    elif scenario.link.polarisation == "tilted":
        yield "The XPD is that of a vertical or horizontal wave (ITU-R P.530). Rain depolarises a tilted one more."
    fastest = result.service.rates_mbps[-1]
    if max([scenario.target.rate_mbps or 0, *(row.rate_mbps or 0 for row in scenario.subscribers)]) > fastest:
        yield f"No mode carries a committed rate over {with_unit(fastest, 'Mbit/s')}. Lower it, or widen the channel."
    if scenario.cell.band_mhz < scenario.link.bandwidth_mhz:
        yield "The licensed band is narrower than one channel, so the cell's capacity means nothing."
    if strays := scenario.strays:
        yield (
            f"{len(strays)} subscribers, first number {strays[0]}, are over 100 km from the mast. It stands at the "
            "scenario's site: set the site's latitude and longitude."
        )
    if scenario.diversity and scenario.diversity.margin_db is None and result.second_km > 1.05 * result.range_km:
        yield "The diversity gain assumes equal margins, but the longer path has less. Decide on the joint outage."
