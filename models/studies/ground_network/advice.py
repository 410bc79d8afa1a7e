"""What a ground network's result means, in a planner's words."""

from collections.abc import Iterator

from ...climate.cloud_correlation import CorrelationLaw
from ...schema import Verdict
from ...systems.networks.site_diversity import with_site
from ...systems.networks.site_selection import Rule
from ...wording import availability, distance, duration, exact, significant, with_unit
from ..tables.ground.sites import dutch_law
from .result import GroundNetworkResult

SPARE_MARGIN_DB = 10
"""More than an optical satellite link can usually set aside for cloud."""


def _sites(count: int) -> str:
    return f"{count} site{'s' * (count != 1)}"


def verdict(result: GroundNetworkResult) -> Verdict:
    target = f"{exact(result.scenario.target.availability_pct)} %"
    allowed, size, offered = result.allowed_outage * (1 + 1e-9), len(result.chosen), len(result.candidates)
    up = availability(result.availability_pct)
    network = f"{size} of the {offered} sites" if size < offered else _sites(size)
    if result.outage_probability <= allowed:
        finding = f"Meets {target} with {network}: up {up} of the time."
        if (recorded := result.record_availability_pct) is not None and 1 - recorded / 100 > allowed:
            return Verdict("marginal", finding, f"But the record itself gives {availability(recorded)}; trust that.")
        return Verdict("good", finding, _next_step(result))
    if result.planner.outage(result.planner.everything) > allowed:
        most = availability(result.all_sites_availability_pct)
        together = f"all {offered} together give" if offered > 1 else "the one candidate gives"
        return Verdict("bad", f"No network of these sites reaches {target}: {together} {most}.", _out_of_reach(result))
    enough = result.planner.fewest_sites(Rule("greedy"), allowed)
    cure = f"Build {enough} well-spread sites" if enough > size else "A better choice of as many sites would do it"
    return Verdict("bad", f"Misses {target} with {network}: up {up} of the time.", f"{cure}.")


def _next_step(result: GroundNetworkResult) -> str:
    worst = result.worst_month_availability_pct
    if worst is not None and worst < result.scenario.target.availability_pct:
        return f"{result.worst_month} falls to {availability(worst)}, so check whether the target holds for each month."
    if result.rule.method == "all" and len(result.chosen) > result.required:
        return "Choose the best possible set to see whether fewer would do."
    if result.candidates.record is None:
        return "Confirm it with a cloud record of these sites."
    return f"The longest outage in the record lasts {duration(result.longest_outage_h or 0)}."


def _out_of_reach(result: GroundNetworkResult) -> str:
    planner = result.planner
    independent = result.independent_outage(planner.everything)
    if independent <= result.allowed_outage:
        cause = f"Their cloud is correlated: if independent they would give {availability(100 - 100 * independent)}."
    else:
        cause = "They are too few or too cloudy, even if they were independent."
    more = sites_to_add(result)
    if more is None:
        return f"{cause} Look for sites in a clearer climate, or lower the target."
    clear = f"{100 * (1 - planner.sky.cloudy.min()):.0f} %"
    apart = f"over {distance(float(f'{3 * result.law.long_km:.1g}'))}" if result.scenario.model == "copula" else "far"
    return f"{cause} Add about {_sites(more)}, {clear} clear and {apart} from any other, or lower the target."


def sites_to_add(result: GroundNetworkResult) -> int | None:
    """How many more sites would meet the target, each independent and as clear as the clearest; None if over 100."""
    planner = result.planner
    counts, outage = planner.sky.count_chances(planner.everything, result.required), planner.outage(planner.everything)
    counts[-1] = max(outage - counts[:-1].sum(), 0)
    for more in range(1, 101):
        counts = with_site(counts, planner.sky.cloudy.min())
        if counts.sum() <= result.allowed_outage:
            return more
    return None


def sounding_in_words(result: GroundNetworkResult) -> str:
    loss_db = result.cloud_attenuation_db or 0
    if not result.cloud_types:
        return "The sounding has no cloud: its humidity stays below the critical value at every height."
    cost = f"This cloud costs {with_unit(loss_db, 'dB')}"
    if loss_db <= SPARE_MARGIN_DB:
        return f"{cost}, which is thin enough for a generous margin to cover."
    return f"{cost}. No practical margin covers that: the site is blocked, and only another site helps."


def warnings(result: GroundNetworkResult) -> Iterator[str]:
    scenario, candidates = result.scenario, result.candidates
    yield from (f"{message} It was ignored." for message in candidates.unknown)
    if result.rule.method != "all" and (count := scenario.selection.count or 0) > len(candidates):
        yield f"{count} sites were to be built, but there are only {len(candidates)} candidates. All are used."
    if result.proven_best is False:
        yield "This set is the best found, not proven best: the search could not rule out every other."
    yield from candidates.map_warnings(result.chosen)
    yield from _about_the_model(result)
    yield from _about_the_record(result)
    if result.clouds:
        if scenario.link.elevation_deg < 10:
            yield "Below 10° of elevation the cloud layers cannot be taken as flat, and the attenuation is overstated."
        if result.clouds.height_m[-1] < 5000:
            yield f"The sounding ends at {distance(result.clouds.height_m[-1] / 1000)}, so it misses any higher cloud."


def _about_the_model(result: GroundNetworkResult) -> Iterator[str]:
    model, candidates = result.scenario.model, result.candidates
    if model != result.scenario.cloud.model:
        yield (
            f"The record is replayed as it stands, because {', '.join(candidates.unplaced[:3])}"
            f"{' and others' * (len(candidates.unplaced) > 3)} cannot be placed. To fit the correlation law and "
            "see the map, give the sites' coordinates in the table of sites."
        )
    if len(result.chosen) == 1:
        return
    if model == "independent":
        yield "Cloud at real sites is correlated, so independence overstates the chance that at least a few are clear."
    elif model == "copula" and result.law == CorrelationLaw():
        dutch = 100 - 100 * result.planner_for("copula", dutch_law()).outage(result.chosen)
        yield (
            "Expect a real record to be worse. This correlation law understated the outage of six Dutch stations by a "
            f"third; with the law fitted to them, these sites give {availability(dutch)}."
        )
    elif model == "copula" and candidates.record is None and result.monthly_outage is None:
        yield "Expect a real record to be worse: yearly figures hide that the sites share their bad season."
    if model == "copula" and result.fit and result.law is result.fit.law:
        if len(result.fit.distance_km) < 3:
            yield "The law is fitted to fewer than three pairs of sites. It matches them, but says little about others."
        elif result.fit.rms_error > 0.1:
            error = significant(result.fit.rms_error, 2)
            yield f"The fitted law misses the pairs' correlations by {error} (rms), so it is only a rough guide."


def _about_the_record(result: GroundNetworkResult) -> Iterator[str]:
    if (record := result.candidates.record) is None:
        return
    yield from result.scenario.record.warnings if result.scenario.record else ()
    if record.dropped > 0.02 * len(record):
        share = record.dropped / (record.dropped + len(record))
        yield f"{record.dropped:,} samples ({100 * share:.0f} %) were dropped, because some candidate had no data."
    short = record.days < 0.95 * 365
    if short:
        yield f"The record covers only {duration(24 * record.days)}, so it misses seasons. Use a year or more."
    if scarce := (episodes := result.outage_count or 0) < 30:
        yield f"The record holds {episodes} outage{'s' * (episodes != 1)}. With fewer than 30, the result is rough."
    if (short or scarce) and len(result.chosen) < len(result.candidates):
        yield "The sites were chosen and scored on the same short record, which flatters them. Test them on another."
    if record.cloudy.all() or not record.cloudy.any():
        yield "The sky never changes in this record. Check the scale of its values and the threshold."
