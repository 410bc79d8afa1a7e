"""The verdict on a mission, the changes that were tried for it, and the warnings."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from ...climate.cloud_correlation import CorrelationLaw
from ...climate.world.cloud import CloudCover
from ...geo.geodesy import great_circle_km
from ...geo.observatories import observatories
from ...geo.place import Place, positions_deg
from ...numerics import Array
from ...schema import Remedy, Verdict
from ...schema.advice import adjusted, tried
from ...stats.roots import secant_each
from ...systems.downlink.buffer import Delivery
from ...wording import bit_rate, duration, significant, with_unit
from ..tables.ground.sites import joined
from . import effort
from .result import MissionResult, loss_in_words
from .scenario import DEFAULT_STATION
from .simulation import recorded_cover_pct
from .tables import MOST_STATIONS

_APART_KM = 6000
"""A new station is valued for its distance from the others up to this."""
_MOST_ADDED = 2
_TRIALS = 20
"""About how many changes the advice tries."""


def verdict(result: MissionResult) -> Verdict:
    target, made = result.scenario.target, significant(result.scenario.data.daily_gb)
    if result.latency_95_h is None:
        return Verdict("bad", "No data reaches the ground.", _why_nothing(result))
    late = f"95 % of the data lands within {duration(result.latency_95_h)}"
    lost = f"{loss_in_words(result.overflow_pct)} is lost" if result.overflow_pct >= 0.001 else "none is lost"
    if result.meets_target:
        finding = f"Meets the target: {late}, and {lost}."
        ways = (
            [_data(result, result.daily_capacity_gb * 1.2, "the satellite could produce up to")]
            if _is_searchable(result)
            else []
        )
        return Verdict.offering("good", finding, ways)
    if not result.is_timely:
        late += f", not {duration(target.latency_h)}"
    if not result.keeps_the_data:
        lost += f" where {with_unit(target.overflow_pct, '%')} is allowed"
    finding = f"Misses the target: {late}, and {lost}."
    if result.is_timely:
        finding = f"Misses the target: {lost}, though {late}."
    otherwise = f"Gaps between contacts reach {duration(result.longest_gap_h)}."
    if (capacity_gb := result.daily_capacity_gb) < result.scenario.data.daily_gb:
        otherwise = f"The contacts carry only {significant(capacity_gb)} of the {made} GB a day."
    return Verdict.offering("bad", finding, _remedies(result), otherwise=otherwise)


def _is_searchable(result: MissionResult) -> bool:
    """Whether changes can be tried without a wait. A choice for least latency is made afresh for each."""
    scenario = result.scenario
    choices = _TRIALS if scenario.goal == "latency" else 3
    trials_s = _TRIALS * effort.trial_s(scenario, result.size) + choices * effort.choice_s(scenario, result.size)
    return trials_s < effort.QUICK_S


def _why_nothing(result: MissionResult) -> str:
    if result.passes_per_day:
        return "Every pass is cloudy, or is over before acquisition ends. Add clearer stations, or lower the mask."
    if result.rates and all(result.rates[site].closes_deg == 90 for site in result.chosen):
        short_db = -max(result.rates[site].margin_db[-1] for site in result.chosen)
        return f"The link falls {with_unit(short_db, 'dB')} short even at the zenith. Raise the power or an aperture."
    return "The satellite never climbs above the mask. Lower it, or move the stations nearer to the ground track."


def _remedies(result: MissionResult) -> Iterator[Remedy | None]:
    scenario = result.scenario
    if (
        effort.result_s(scenario) + _MOST_ADDED * effort.choice_s(scenario, min(result.size + 1, len(result.names)))
        < effort.QUICK_S
    ):
        yield _more_stations(result)
    if not _is_searchable(result):
        return
    if result.is_timely:
        yield adjusted(
            result, "data.buffer_gb", 10 * result.scenario.data.buffer_gb + 30 * result.scenario.data.daily_gb,
            lambda new: f"enlarge the buffer to {significant(new.scenario.data.buffer_gb)} GB",
            guess=_at_allowed_loss(result, "buffer_gb", 2),
        )  # fmt: skip
    yield _faster(result)
    yield _data(result, result.scenario.data.daily_gb / 10, "cut the data to")


def _at_allowed_loss(result: MissionResult, name: str, factor: float) -> float | None:
    """A guess at the value of one part of the traffic that loses just what is allowed, where loss is the only fault.

    The logarithm of the loss is nearly straight in that of the value, so the secant method needs few trials.
    """
    allowed, now = result.scenario.target.overflow_pct / 100, getattr(result.traffic, name)
    if result.keeps_the_data or not result.is_timely or not allowed:
        return None

    def excess(steps: Array) -> Array:
        changed = replace(result.traffic, **{name: now * factor ** -float(steps)})
        share = Delivery(result.contacts, changed).lost_share if steps else result.delivery.lost_share
        error = np.log(share / allowed + 1e-3)
        return np.asarray(error * (abs(error) > 0.004))

    return float(now * factor ** -secant_each(excess, np.zeros(()), np.zeros((), bool)))


def _data(result: MissionResult, limit_gb: float, lead: str) -> Remedy | None:
    return adjusted(
        result, "data.daily_gb", limit_gb, lambda new: f"{lead} {significant(new.scenario.data.daily_gb)} GB a day",
        guess=_at_allowed_loss(result, "daily_gb", 0.8),
    )  # fmt: skip


def _faster(result: MissionResult) -> Remedy | None:
    scenario = result.scenario
    if not result.rates:
        return adjusted(
            result, "link.rate_gbps", min(10 * scenario.link.rate_gbps, max(400, scenario.link.rate_gbps)),
            lambda new: f"send at {bit_rate(new.scenario.link.rate_gbps)}",
            guess=_at_allowed_loss(result, "rate_gbps", 1.5),
        )  # fmt: skip
    for more_db in (1, 3, 6):
        power = with_unit(power_dbm := round(scenario.transmitter.power_dbm + more_db, 1), "dBm")
        if found := tried(
            result, f"raise the power to {power}", f"Power {power}", {"transmitter.power_dbm": power_dbm}
        ):
            return found
    return None


def _more_stations(result: MissionResult) -> Remedy | None:
    scenario = result.scenario
    if result.size < len(result.names):
        counts = range(result.size + 1, min(result.size + _MOST_ADDED, len(result.names)) + 1)
        ways = (tried(result, f"build {n} stations", f"Stations to build {n}", {"selection.count": n}) for n in counts)
        return next(filter(None, ways), None)
    if scenario.ground.candidates.record is not None or scenario.selection.method != "all":
        return None
    places, rows = list(scenario.stations), list(scenario.sites or (DEFAULT_STATION,))
    for _ in range(min(_MOST_ADDED, MOST_STATIONS - len(rows))):
        places.append(new := _best_observatory(places, scenario.orbit.inclination))
        rows = joined(rows, new)
        added = " and ".join(place.name for place in places[len(result.names) :])
        if found := tried(
            result,
            f"add a station at {added}" if len(places) == len(result.names) + 1 else f"add stations at {added}",
            f"Add {added}",
            {"sites": tuple(rows)},
        ):
            return found
    return None


def _best_observatory(built: list[Place], inclination: float) -> Place:
    """The observatory that is clearest, furthest from the stations and under the ground track."""
    north, east = positions_deg(built)
    reach_deg, taken = np.degrees(np.arcsin(np.sin(inclination))) + 3, {place.name for place in built}

    def merit(place: Place) -> tuple[bool, float]:
        apart_km = great_circle_km(*place.position, north, east).min()
        return abs(place.latitude_deg) < reach_deg, _clear_pct()[place.name] * min(apart_km / _APART_KM, 1)

    return max((known.place for name, known in observatories().items() if name not in taken), key=merit)


@cache
def _clear_pct() -> dict[str, float]:
    return {name: CloudCover(known.place).clear_pct for name, known in observatories().items()}


def warnings(result: MissionResult) -> Iterator[str]:
    scenario = result.scenario
    if not scenario.sites and not scenario.record:
        yield f"No station is given (sites), so {DEFAULT_STATION.name} stands in."
    if scenario.selection.method != "all" and scenario.selection.count > len(result.names):
        yield f"Only {len(result.names)} of the {scenario.selection.count} stations asked for are listed. All are used."
    if not result.is_proven:
        yield "There are too many sets to try them all. This is the best found, by greedy selection and exchanges."
    if (eccentricity := scenario.orbit.eccentricity) > 0.01:
        yield (
            f"The orbit has an eccentricity of {significant(eccentricity, 2)}. Its passes are right, but a link budget "
            "takes it as a circle at its mean altitude."
        )
    yield from _about_the_stations(result)
    yield from _about_the_cloud(result)
    if result.latency_95_h and result.overflow_pct > 5:
        yield "The latency is only that of the data delivered: a full buffer shortens it by losing the rest."
    aboard = 1 - result.daily_volume_gb / scenario.data.daily_gb - result.overflow_pct / 100
    if result.latency_95_h and aboard > 0.05:
        yield (
            f"{100 * aboard:.0f} % of the data is still aboard when the run ends. It counts as neither delivered nor "
            "lost, so the loss and the latency of a longer mission would be higher."
        )


def _about_the_stations(result: MissionResult) -> Iterator[str]:
    curves = dict(zip(result.names, result.rates, strict=False))
    if dark := [name for name, curve in curves.items() if curve.closes_deg == 90]:
        yield f"The link never closes at {', '.join(dark)}, not even at the zenith, so there are no passes there."
    idle = (name for name, passes in zip(result.names, result.network.passes, strict=True) if not len(passes))
    if unseen := [name for name in idle if name not in dark]:
        yield f"The satellite never climbs above the mask at {', '.join(unseen)}."
    chosen = [curves[name] for name in result.selected_sites if curves and name not in dark]
    if raised := [curve.closes_deg for curve in chosen if curve.closes_deg > result.scenario.passes.mask_deg]:
        span = " to ".join(dict.fromkeys(f"{bound(raised):.0f}°" for bound in (min, max)))
        yield f"The link closes only above {span}, so the mask is raised to that wherever it is lower."
    lowest = (
        (link, max(curve.closes_deg, result.scenario.passes.mask_deg)) for curve in chosen for link in curve.links
    )
    if any(link.rytov_variance > 1 for link, mask_deg in lowest if link.elevation_deg >= mask_deg):
        yield "Scintillation is strong in the lowest part of the passes, so the rate there is optimistic."


def _about_the_cloud(result: MissionResult) -> Iterator[str]:
    scenario = result.scenario
    yield from scenario.ground.candidates.map_warnings(result.chosen)
    yield from scenario.record.warnings if scenario.record else ()
    if scenario.cloud.model == "series":
        cover_pct = recorded_cover_pct(scenario.ground)
        held_s = 60 * cover_pct.shape[1] * (scenario.record or scenario.cloud).step_min
        if missing := np.isnan(cover_pct).mean():
            yield f"{with_unit(100 * missing, '%')} of the record's samples have no data, and count as cloudy."
        if held_s < scenario.duration_s:
            yield f"The record covers only {duration(held_s / 3600)}, so it is repeated to fill the run."
    elif scenario.passes.duration_days < 360 and scenario.ground.candidates.periods[0].shape[1] > 1:
        yield "The run is shorter than a year, so it sees only the cloud of its own months."
    apart_km = scenario.ground.candidates.distance_km
    usual_law = scenario.applies("cloud.long_km") and scenario.ground.law == CorrelationLaw()
    if (
        usual_law
        and apart_km is not None
        and (apart_km[np.ix_(result.chosen, result.chosen)] < 500).sum() > result.size
    ):
        yield (
            "Stations within 500 km of each other share more cloud than the usual correlation law says: it gave six "
            "Dutch stations a quarter too much capacity. Try the law fitted to them (cloud.law)."
        )
