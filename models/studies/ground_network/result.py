"""The figures of a network of optical ground stations."""

from collections.abc import Sequence

import numpy as np

from ... import wording
from ...climate.cloud_correlation import CorrelationLaw, LawFit
from ...numerics import HOURS_PER_YEAR, Array, lazy, runs
from ...propagation.cloud.profile import CloudProfile
from ...schema import Result, figure
from ...systems.networks import handover
from ...systems.networks.feeder_links import FeederLinks
from ...systems.networks.site_diversity import Sites
from ...systems.networks.site_selection import Planner, Rule
from ..tables.ground.candidates import Candidates
from ..tables.ground.sites import dutch_law
from .feeder import Feeder
from .scenario import GroundNetworkScenario
from .skies import planner_of


class GroundNetworkResult(Result[GroundNetworkScenario]):
    @lazy
    def candidates(self) -> Candidates:
        return self.scenario.candidates

    @property
    def required(self) -> int:
        return self.scenario.network.required_sites

    @property
    def allowed_outage(self) -> float:
        return 1 - self.scenario.target.availability_pct / 100

    @lazy
    def given_law(self) -> CorrelationLaw:
        cloud = self.scenario.cloud
        own = CorrelationLaw(cloud.short_weight, cloud.short_km, cloud.long_km)
        return own if cloud.law == "given" else dutch_law()

    @lazy
    def fit(self) -> LawFit | None:
        return self.candidates.fit(self.given_law.short_km)

    @lazy
    def law(self) -> CorrelationLaw:
        """The law in force."""
        record = self.scenario.record
        return self.fit.law if record and record.fit_law and self.fit else self.given_law

    @lazy
    def feeder(self) -> Feeder | None:
        return Feeder(self.scenario) if self.scenario.satellite else None

    @property
    def links(self) -> FeederLinks | None:
        return self.feeder.links if self.feeder else None

    def planner_for(self, model: str, law: CorrelationLaw | None = None) -> Planner:
        law = None if model == "series" else law or self.law
        return planner_of(self.candidates, model, law, self.required, self.links)

    def outage_with(self, links: FeederLinks | None) -> float:
        """Of the chosen sites, had they these links; with None, to cloud alone."""
        law = None if self.scenario.model == "series" else self.law
        return planner_of(self.candidates, self.scenario.model, law, self.required, links).outage(self.chosen)

    def within_target(self, outage: float) -> bool:
        return outage <= self.allowed_outage * (1 + 1e-9)

    @property
    def meets_target(self) -> bool:
        """By the model, and in the record too if there is one."""
        if self.scenario.selection.count is None and self.candidates.record is None:
            return self.within_target(self.planner.outage(self.planner.everything))
        recorded_pct = self.record_availability_pct
        in_record = recorded_pct is None or self.within_target(1 - recorded_pct / 100)
        return in_record and self.within_target(self.outage_probability)

    @lazy
    def planner(self) -> Planner:
        return self.planner_for(self.scenario.model)

    @lazy
    def rule(self) -> Rule:
        selection = self.scenario.selection
        return Rule(selection.method, selection.keep_sites, selection.keep_sets)

    @lazy
    def chosen(self) -> Sites:
        size = self.scenario.selection.count or self.sites_needed or len(self.candidates)
        return self.planner.choose(self.rule, min(size, len(self.candidates)))

    @lazy
    def clouds(self) -> CloudProfile | None:
        return self.scenario.profile.clouds if self.scenario.profile else None

    @lazy
    def recorded_outage(self) -> Array | None:
        """For each sample of the record, the chance that the chosen sites are out."""
        if self.candidates.record is None:
            return None
        return self.planner_for("series").sky.outage_by_period(self.chosen, self.required)

    @property
    def has_months(self) -> bool:
        return self.scenario.model == "series" or len(self.planner.sky.weights) == 12

    @lazy
    def monthly_outage(self) -> Array | None:
        """By calendar month; nan for one that a record lacks."""
        record, sky = self.candidates.record, self.planner.sky
        if self.scenario.model == "series" and record is not None and self.recorded_outage is not None:
            return record.by_month(self.recorded_outage)
        return sky.outage_by_period(self.chosen, self.required) if len(sky.weights) == 12 else None

    @lazy
    def outage_hours(self) -> Array | None:
        """The length of each outage in the record."""
        if (record := self.candidates.record) is None:
            return None
        starts, ends = runs((~record.cloudy[list(self.chosen)]).sum(axis=0) < self.required)
        return np.asarray((ends - starts) * record.step_min / 60)

    @lazy
    def serving(self) -> Array | None:
        """For each sample of the record, which of the chosen sites carries the link."""
        record = self.candidates.record
        return None if record is None else handover.serving_sites(record.cloudy[list(self.chosen)])

    @figure("Availability", show=wording.availability)
    def availability_pct(self) -> float:
        """The share of the time that enough of the chosen sites are up: clear, or with a satellite, linked."""
        return 100 * (1 - self.outage_probability)

    @figure("Outage probability", log=True)
    def outage_probability(self) -> float:
        """The chance that too few of the chosen sites are up."""
        return self.planner.outage(self.chosen)

    @figure("Outage if independent", log=True)
    def independent_outage_probability(self) -> float:
        """The same for sites that are independent within each month."""
        return self.independent_outage(self.chosen)

    def independent_outage(self, sites: Sites) -> float:
        return self.planner_for("independent").outage(sites)

    @figure("If independent", show=wording.availability)
    def independent_availability_pct(self) -> float:
        """What the chosen sites would give if their cloud were independent."""
        return 100 * (1 - self.independent_outage_probability)

    @figure("With every candidate", show=wording.availability)
    def all_sites_availability_pct(self) -> float:
        """The most that any network of these candidates can give."""
        return 100 * (1 - self.planner.outage(self.planner.everything))

    @figure("Down a year", log=True, show=wording.duration)
    def downtime_h(self) -> float:
        """The time lost in an average year."""
        return self.outage_probability * HOURS_PER_YEAR

    @figure("Chosen sites")
    def selected_sites(self) -> list[str]:
        """In list order."""
        return [self.candidates.names[site] for site in self.chosen]

    @figure("Sites")
    def site_count(self) -> int:
        """How many sites the network has."""
        return len(self.chosen)

    @figure("Spares")
    def spare_count(self) -> int:
        """The sites beyond those that must be active."""
        return len(self.chosen) - self.required

    @figure("If all cloud blocked", show=wording.availability)
    def cloud_availability_pct(self) -> float | None:
        """What the chosen sites would give if all cloud blocked and nothing else did."""
        return 100 - 100 * self.outage_with(None) if self.feeder else None

    @figure("On the lasers alone", show=wording.availability)
    def optical_availability_pct(self) -> float | None:
        """Through cloud and turbulence, without the radio back-up: the time at the full optical rate."""
        return 100 - 100 * self.outage_with(self.feeder.optical) if self.feeder else None

    @figure("Elevation at each site")
    def site_elevation_deg(self) -> Array | None:
        """Of the satellite, at the chosen sites."""
        return self.feeder.elevation_deg[list(self.chosen)] if self.feeder else None

    @figure("Turbulence outage at each site", log=True)
    def site_turbulence_outage_pct(self) -> Array | None:
        """As a share of the cloud-free time, as the satellite uplink gives it."""
        return 100 * self.feeder.turbulence_outage[list(self.chosen)] if self.feeder else None

    @figure("Radio outage at each site", log=True)
    def site_radio_outage_pct(self) -> Array | None:
        """By ITU-R P.618-14, as the radio gateway gives it; 100 for a site with no radio."""
        return 100 * self.feeder.radio_outage[list(self.chosen)] if self.feeder and self.scenario.backup else None

    @figure("Availability of each site", show=wording.availability)
    def site_availability_pct(self) -> Array:
        """Of each chosen site on its own."""
        return np.asarray(100 - 100 * self.planner.sky.cloudy[list(self.chosen)])

    @figure("Sites needed", show=lambda count: str(count or "out of reach"))
    def sites_needed(self) -> int | None:
        """The fewest with which the method meets the target; 0 if all of them together fall short."""
        if self.rule.method == "all" or self.scenario.selection.count is not None:
            return None
        return self.planner.fewest_sites(self.rule, self.allowed_outage)

    @figure("Proven best")
    def proven_best(self) -> bool | None:
        """Whether every other set of this size was ruled out. If not, this is the best that was found."""
        return self.planner.ranking(len(self.chosen), 1).proven if self.rule.method == "optimal" else None

    @figure("Mean correlation")
    def mean_correlation(self) -> float | None:
        """Over the pairs of chosen sites: by the law, or between the masks when a record is replayed."""
        if self.candidates.unplaced and self.candidates.record is None:
            return None
        return self.planner.sky.mean_correlation(self.chosen)

    @figure("Traffic carried", show=wording.availability)
    def carried_pct(self) -> float:
        """The mean share of the traffic that gets through, when each of the sites required carries an equal part."""
        fewer = self.planner.sky.count_chances(self.chosen, self.required).cumsum()[:-1]
        return 100 * (
            1 - (float(np.minimum(fewer, self.outage_probability).sum()) + self.outage_probability) / self.required
        )

    @figure("Worst month")
    def worst_month(self) -> str | None:
        """The calendar month with the lowest availability."""
        return self.worst_month_name

    @figure("Worst month's number")
    def worst_month_number(self) -> int | None:
        """From 1 for January."""
        return None if self.monthly_outage is None else int(np.nanargmax(self.monthly_outage)) + 1

    @figure("Worst month's name")
    def worst_month_name(self) -> str | None:
        """The same as worst_month, under the key that every study gives it."""
        return wording.MONTHS[self.worst_month_number - 1] if self.worst_month_number else None

    @figure("In the worst month", show=wording.availability)
    def worst_month_availability_pct(self) -> float | None:
        """The availability in that month."""
        return None if self.monthly_outage is None else 100 * (1 - float(np.nanmax(self.monthly_outage)))

    @figure("In the record", show=wording.availability)
    def record_availability_pct(self) -> float | None:
        """What the chosen sites gave in the cloud record, whatever the model."""
        return None if self.recorded_outage is None else 100 * (1 - float(self.recorded_outage.mean(dtype=float)))

    @figure("Samples dropped")
    def dropped_samples(self) -> int | None:
        """Samples of the record at which some candidate has no data."""
        return None if self.candidates.record is None else self.candidates.record.dropped

    @figure("Outages")
    def outage_count(self) -> int | None:
        """How many separate outages the record has."""
        return None if self.outage_hours is None else len(self.outage_hours)

    @figure("Longest outage", log=True, show=wording.duration)
    def longest_outage_h(self) -> float | None:
        """In the record."""
        return None if self.outage_hours is None else float(self.outage_hours.max(initial=0))

    @figure("Handovers")
    def handovers(self) -> int | None:
        """Moves of one link in the record, each to the clear site that is least often cloudy."""
        return None if self.serving is None else handover.count_handovers(self.serving)

    @figure("With a perfect forecast")
    def fewest_handovers(self) -> int | None:
        """The fewest handovers possible: each to the clear site that can be kept longest."""
        if (record := self.candidates.record) is None:
            return None
        return handover.count_handovers(handover.serving_sites(record.cloudy[list(self.chosen)], foresight=True))

    @figure("Handovers a day")
    def handovers_per_day(self) -> float | None:
        """It grows as the record's sampling gets finer."""
        record = self.candidates.record
        return None if record is None or self.handovers is None else self.handovers / record.days

    @figure("Fitted short-range weight")
    def fitted_short_weight(self) -> float | None:
        """The short_weight of the correlation law that best fits the record."""
        return round(self.fit.law.short_weight, 6) if self.fit else None

    @figure("Fitted correlation distance")
    def fitted_long_km(self) -> float | None:
        """The long_km of the correlation law that best fits the record."""
        return self.fit.law.long_km if self.fit else None

    @figure("Cloud attenuation")
    def cloud_attenuation_db(self) -> float | None:
        """Of the sounding's cloud, along the beam."""
        link = self.scenario.link
        return self.clouds.attenuation_db(link.wavelength_nm, link.elevation_deg) if self.clouds else None

    @figure("Liquid water path")
    def liquid_water_mm(self) -> float | None:
        """In a vertical column through all the sounding's layers."""
        return float(sum(layer.liquid_mm for layer in self.clouds.layers)) if self.clouds else None

    @figure("Cloud types")
    def cloud_types(self) -> list[str] | None:
        """Of the sounding's layers, lowest first, judged by their thickness."""
        return [layer.type for layer in self.clouds.layers] if self.clouds else None

    def headline(self) -> Sequence[str]:
        keys = ["availability_pct", "site_count" if self.sites_needed is None else "sites_needed"]
        if self.feeder:
            keys.append("optical_availability_pct" if self.scenario.backup else "cloud_availability_pct")
        replayed = self.scenario.model == "series"
        if self.candidates.record is not None:
            keys.append("handovers_per_day" if replayed else "record_availability_pct")
        keys.append("downtime_h" if self.monthly_outage is None else "worst_month_availability_pct")
        keys += ["independent_availability_pct"] * (self.scenario.model != "independent")
        keys += ["all_sites_availability_pct"] * (len(self.chosen) < len(self.candidates))
        return [*keys[:4], "cloud_attenuation_db"] if self.clouds else keys[:5]
