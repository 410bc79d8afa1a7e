"""What to know before trusting a ground network's figures."""

from collections.abc import Iterator

from ...climate.cloud_correlation import CorrelationLaw
from ...wording import availability, counted, distance, duration, significant, some_of
from ..tables.ground.sites import dutch_law
from .result import GroundNetworkResult


def warnings(result: GroundNetworkResult) -> Iterator[str]:
    scenario, candidates = result.scenario, result.candidates
    yield from (f"{message} It was ignored." for message in candidates.unknown)
    if result.rule.method != "all" and (count := scenario.selection.count or 0) > len(candidates):
        yield f"{count} sites were to be built, but there are only {len(candidates)} candidates. All are used."
    if result.proven_best is False:
        yield "This set is the best found, not proven best: the search could not rule out every other."
    known = {site.name.casefold() for site in candidates.offered}
    if scenario.bundled and (strange := [name for name in scenario.network.skip if name.casefold() not in known]):
        yield f"No site of the catalogue is called {some_of(strange)} (network.skip), so none was switched off for it."
    if scenario.network.use and (left_out := scenario.switched_off) and not scenario.bundled:
        yield f"Only the sites named in network.use are counted, which leaves out {some_of(left_out)}."
    yield from _about_the_feeder(result)
    yield from candidates.map_warnings(result.chosen)
    yield from _about_the_model(result)
    yield from _about_the_record(result)
    if result.clouds:
        if scenario.link.elevation_deg < 10:
            yield "Below 10° of elevation the cloud layers cannot be taken as flat, and the attenuation is overstated."
        if result.clouds.height_m[-1] < 5000:
            yield f"The sounding ends at {distance(result.clouds.height_m[-1] / 1000)}, so it misses any higher cloud."


def _about_the_feeder(result: GroundNetworkResult) -> Iterator[str]:
    scenario, candidates, feeder = result.scenario, result.candidates, result.feeder
    if feeder is None or scenario.satellite is None:
        return
    if hidden := scenario.out_of_view:
        yield f"Left out, as the satellite is below the {scenario.satellite.mask_deg:g}° mask there: {some_of(hidden)}."
    lasers = {candidates.names[row]: feeder.lasers[row] for row in result.chosen}
    doubts = {
        "No altitude is given for {}, so sea level is assumed, which overstates a summit's turbulence.": [
            candidates.names[row] for row in result.chosen if candidates.sites[row].altitude_m is None
        ],
        "The beam breaks up at {}, so the turbulence outage there is not reliable. Try a smaller transmit diameter.": [
            name for name, laser in lasers.items() if laser.beyond_model
        ],
        "The satellite is under 20° at {}, where the turbulence outage is only a guide.": [
            name for name, laser in lasers.items() if laser.elevation_deg < 20
        ],
    }
    yield from (words.format(some_of(names)) for words, names in doubts.items() if names)
    if scenario.turbulence.fried_parameter_m or scenario.turbulence.scintillation_index is not None:
        yield "A measured r₀ or scintillation index is used at every site, whatever its elevation and altitude."
    if feeder.turbulence_outage[list(result.chosen)].max() > result.allowed_outage and len(lasers) > result.required:
        yield (
            "A spare is taken to cover turbulence fades too. They last milliseconds, so it must already be sending "
            "the same data; a handover is too slow."
        )
    if backup := scenario.backup:
        known = {site.name.casefold() for site in candidates.offered}
        if unknown := [name for name in backup.sites if name.casefold() not in known]:
            yield f"The radio back-up (backup.sites) names {some_of(unknown)}, which is no site, and is ignored there."
    if candidates.record is not None:
        yield "The record's outages and handovers count cloud alone."
    if scenario.backup and scenario.model == "series":
        yield "In a replayed record it rains at each cloudy site independently, which flatters radios that are close."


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
        yield f"The record holds {counted(episodes, 'outage')}. With fewer than 30, the result is rough."
    if (short or scarce) and len(result.chosen) < len(result.candidates):
        yield "The sites were chosen and scored on the same short record, which flatters them. Test them on another."
    if record.cloudy.all() or not record.cloudy.any():
        yield "The sky never changes in this record. Check the scale of its values and the threshold."
