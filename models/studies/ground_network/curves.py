"""The curves that a ground network's charts draw."""

from dataclasses import replace

import numpy as np

from ...climate.cloud_correlation import CorrelationLaw, both_cloudy, mask_correlation
from ...numerics import Array, lazy
from ...propagation.cloud import extinction as cloud
from ...propagation.cloud.profile import EUROPEAN_CLOUDS
from ...systems.networks.site_diversity import ROUGH_BELOW, Sites
from ..tables.ground.sites import dutch_law
from .result import GroundNetworkResult
from .scenario import METHODS

RULES = {method: label for method, label in METHODS.items() if method != "all"}


class Curves:
    def __init__(self, result: GroundNetworkResult) -> None:
        self.result = result

    def sizes(self, most: int) -> list[int]:
        """Network sizes from the smallest to all the candidates, closer together where the curve bends."""
        low, high = self.result.required, len(self.result.candidates)
        if high - low < most:
            return list(range(low, high + 1))
        spread = low + (high - low) * np.linspace(0, 1, most) ** 1.6
        return sorted({*spread.round().astype(int).tolist(), len(self.result.chosen)})

    @lazy
    def growth(self) -> tuple[list[int], Array, Array]:
        """Sizes, the outage as the most useful site is added each time, and the same if they were independent."""
        planner, sizes = self.result.planner, self.sizes(22 if len(self.result.candidates) <= 22 else 14)
        sets = [planner.greedy(size, False) for size in sizes]
        outages = [planner.estimate(sites) for sites in sets[:-1]] + [planner.outage(sets[-1])]
        return sizes, np.array(outages), np.array([self.result.independent_outage(sites) for sites in sets])

    def by_method(self, size: int) -> dict[str, Sites]:
        """The set of this size that each method chooses."""
        planner = self.result.planner
        return {
            label: planner.choose(replace(self.result.rule, method=method), size) for method, label in RULES.items()
        }

    @property
    def compared_size(self) -> int:
        """The size at which the methods are compared: the network's, or a third of it if it has every candidate."""
        size, offered = len(self.result.chosen), len(self.result.candidates)
        return size if size < offered else min(max(offered // 3, self.result.required, 2), offered)

    @lazy
    def against_size(self) -> tuple[list[int], dict[str, Array]]:
        """Each method's outage at a range of sizes. It takes a search for each."""
        planner, sizes = self.result.planner, self.sizes(10)
        choices = [self.by_method(size) for size in sizes]
        outages = {label: np.array([planner.outage(sets[label]) for sets in choices]) for label in RULES.values()}
        clearest = [self.result.independent_outage(planner.best_single(size)) for size in sizes]
        return sizes, outages | {"Clearest, if independent": np.array(clearest)}

    @property
    def against_size_is_quick(self) -> bool:
        """Whether it takes under a second, or is already at hand."""
        sky, required = self.result.planner.sky, self.result.required
        light = self.result.scenario.model == "series" and not (self.result.candidates.fractional or self.result.links)
        periods = 1 if light else min(len(sky.weights), 12)
        return "against_size" in vars(self) or len(sky) <= 10 or (len(sky) <= 22 and periods * required <= 1)

    def best_sets(self, most: int = 10) -> list[tuple[list[str], float, float]]:
        """The names, outage and mean correlation of the best sets of the compared size."""
        planner, names = self.result.planner, self.result.candidates.names
        return [
            ([names[site] for site in sites], planner.outage(sites), planner.sky.mean_correlation(sites))
            for sites in planner.ranking(self.compared_size, most).sets[:most]
        ]

    @lazy
    def clear_counts(self) -> tuple[Array, Array]:
        """The chances that exactly 0, 1, … of the chosen sites are clear: in the model, and if independent."""
        chosen = self.result.chosen
        skies = self.result.planner.sky, self.result.planner_for("independent").sky
        return skies[0].count_chances(chosen, len(chosen) + 1), skies[1].count_chances(chosen, len(chosen) + 1)

    @lazy
    def against_required(self) -> tuple[Array, Array, Array]:
        """How many must be clear, with the outage in the model and if independent."""
        result, sky = self.result, self.result.planner.sky
        modelled, independent = (chances.cumsum()[:-1] for chances in self.clear_counts)
        rare = np.flatnonzero(modelled < ROUGH_BELOW) if not sky.exact else np.arange(0)
        refined = rare[:: -(-len(rare) // 6) or 1]
        shown = np.union1d(np.setdiff1d(np.arange(len(modelled)), rare), [*refined, result.required - 1]).astype(int)
        modelled[refined] = [sky.outage(result.chosen, int(fewer) + 1) for fewer in refined]
        modelled[result.required - 1] = result.outage_probability
        return shown + 1, modelled[shown], independent[shown]

    def laws(self) -> dict[str, CorrelationLaw]:
        """The laws worth comparing, by name."""
        result = self.result
        laws = {"Usual law": CorrelationLaw(), "Dutch fit": dutch_law()}
        if result.given_law not in laws.values():
            laws["Your law"] = result.given_law
        return laws | ({"Fitted to the record": result.fit.law} if result.fit else {})

    @property
    def typical_cloudy(self) -> float:
        return float(np.clip(self.result.candidates.cloudy[list(self.result.chosen)].mean(), 1e-3, 1 - 1e-3))

    def two_sites(self) -> tuple[Array, dict[str, Array]]:
        """How often two typical sites are both cloudy, against their separation, by each law."""
        distance_km, cloudy = np.geomspace(1, 3000, 80), self.typical_cloudy
        return distance_km, {
            name: both_cloudy(cloudy, cloudy, law.at(distance_km)) for name, law in self.laws().items()
        }

    def mask_correlations(self, distance_km: Array) -> dict[str, Array]:
        """The correlation that each law gives the masks of two typical sites."""
        cloudy = float(np.clip(self.result.candidates.cloudy.mean(), 1e-3, 1 - 1e-3))
        boths = {name: both_cloudy(cloudy, cloudy, law.at(distance_km)) for name, law in self.laws().items()}
        return {name: mask_correlation(cloudy, cloudy, both) for name, both in boths.items()}

    def models_against_record(self) -> dict[str, float]:
        """The chosen sites' outage in the record and by each model."""
        result = self.result
        laws = {} if result.candidates.unplaced else self.laws()
        by_law = {name: result.planner_for("copula", law).outage(result.chosen) for name, law in laws.items()}
        recorded = result.planner_for("series").outage(result.chosen)
        return {"Independent": result.independent_outage_probability, **by_law, "The record": recorded}

    def site_outages(self) -> dict[str, Array]:
        """The share of the year that each cause takes at each chosen site."""
        result, rows = self.result, list(self.result.chosen)
        if (feeder := result.feeder) is None:
            return {}
        blocked = feeder.optical.blocking(result.candidates.cloudy[:, None])[rows, 0]
        outages = {"Cloud": blocked, "Turbulence": (1 - blocked) * feeder.turbulence_outage[rows]}
        radio = np.where(feeder.has_radio, feeder.radio_outage, np.nan)[rows]
        return outages | ({"Radio": radio} if result.scenario.backup else {})

    def by_cause(self) -> dict[str, float]:
        """The network's outage as each part of the link is taken in."""
        result = self.result
        if (feeder := result.feeder) is None:
            return {}
        outages = {"All cloud blocks": result.outage_with(None)}
        if result.scenario.cloud.ice_pct:
            no_fades = replace(feeder.optical, fading=(0.0,) * len(result.candidates))
            outages["Through thin ice cloud"] = result.outage_with(no_fades)
        outages["With turbulence"] = result.outage_with(feeder.optical)
        return outages | ({"With the radio": result.outage_probability} if result.scenario.backup else {})

    def by_year(self) -> dict[int, float]:
        record, outage = self.result.candidates.record, self.result.recorded_outage
        return {} if record is None or outage is None else record.by_year(outage)

    @staticmethod
    def droplets() -> tuple[Array, dict[str, Array]]:
        """Droplets per cm³ and µm of radius in 1 g/m³ of each type. Cumulonimbus has the sizes of cumulus."""
        radius_um = np.linspace(0, 30, 121)
        return radius_um, {name: kind.droplets.density(radius_um) for name, kind in list(cloud.CLOUD_TYPES.items())[:3]}

    def typical_clouds(self) -> dict[str, tuple[float, float, float]]:
        """For each type: its share of clouds in percent, its mean liquid water in mm, and that water's zenith loss."""
        wavelength_nm = self.result.scenario.link.wavelength_nm
        return {
            name: (share_pct, water_mm, water_mm * cloud.liquid_db_mm(name, wavelength_nm))
            for name, (share_pct, water_mm) in EUROPEAN_CLOUDS.items()
        }
