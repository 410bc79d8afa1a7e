"""The inputs of a network of optical ground stations."""

from collections.abc import Collection

from ...climate.cloud_correlation import LONG_LIMITS_KM, CorrelationLaw
from ...errors import InputError, quoted
from ...schema import Scenario, Table, choice, optional, quantity, rows, table, texts
from ...systems.networks.site_diversity import MOST_SITES
from ..tables.ground.candidates import Candidates, candidates_of
from ..tables.ground.sites import CATALOGUES, Candidate, CloudCover, catalogue
from ..tables.target import availability_target
from .sounding import Beam, Sounding

MODELS = {"copula": "Correlated by distance", "independent": "Independent sites", "series": "As recorded"}
METHODS = {
    "all": "Use them all",
    "optimal": "Best possible set",
    "greedy": "Greedy",
    "preselect": "Preselect by score",
    "best_single": "Clearest sites",
}


class Network(Table):
    catalogue: str = choice("germany", "Candidates", CATALOGUES, help="Used unless you give sites or a record.")
    use: tuple[str, ...] = texts(
        "Only these sites", most=MOST_SITES, help="Names, with semicolons between them. Leave it empty for all."
    )
    skip: tuple[str, ...] = texts(
        "Sites switched off", most=MOST_SITES, help="Names, with semicolons between them. Every other site is used."
    )
    required_sites: int = quantity(
        1, "Clear sites required", span=(1, 6), limits=(1, MOST_SITES), whole=True,
        help="How many sites must be clear together, as when gateways share the traffic.",
    )  # fmt: skip


def _own_law(cloud: "Cloud") -> bool:
    return cloud.law == "given"


class Cloud(Table):
    model: str = choice(
        "copula", "Cloud model", MODELS, help="How the sites' cloud is correlated. The last needs a cloud record."
    )
    law: str = choice(
        "given", "Correlation law", {"given": "Usual, adjustable", "netherlands": "Fitted in the Netherlands"},
        help="The usual numbers are a third too optimistic against six Dutch stations; the Dutch fit matches them.",
    )  # fmt: skip
    short_weight: float = quantity(
        CorrelationLaw.short_weight, "Short-range weight", span=(0, 1), limits=(0, 1), when=_own_law,
        help="How much of the correlation comes from single clouds, and not from weather systems.",
    )  # fmt: skip
    short_km: float = quantity(
        CorrelationLaw.short_km, "Short correlation distance", span=(1, 50), limits=(0.01, 500), log=True,
        when=_own_law, help="Over which the correlation from single clouds falls to 1/e.",
    )  # fmt: skip
    long_km: float = quantity(
        CorrelationLaw.long_km, "Long correlation distance", span=(50, 1500), limits=LONG_LIMITS_KM, log=True,
        when=_own_law, help="Over which the correlation from weather systems falls to 1/e.",
    )  # fmt: skip
    step_min: float = quantity(
        15, "Mask spacing", span=(1, 1440), limits=(0.01, 50_000), log=True,
        help="The time between the samples of a cloud_mask, for rates and durations.",
    )  # fmt: skip


class Selection(Table):
    method: str = choice(
        "all", "Choose sites", METHODS, help="The best set is searched for; the others are heuristics."
    )
    count: int | None = quantity(
        None, "Sites to build", span=(1, 22), limits=(1, MOST_SITES), whole=True,
        when=lambda selection: selection.method != "all", help="Leave it empty for the fewest that meet the target.",
    )  # fmt: skip
    keep_sites: int = quantity(
        14, "Sites kept", span=(2, 20), limits=(2, 20), whole=True, when=lambda s: s.method == "preselect",
        help="How many sites survive the first round, ranked by their cloud and their correlation with the others.",
    )  # fmt: skip
    keep_sets: int = quantity(
        10, "Sets kept", span=(1, 100), limits=(1, 100), whole=True, when=lambda s: s.method == "preselect",
        help="How many of their best-scoring sets are evaluated.",
    )  # fmt: skip


class Target(Table):
    availability_pct: float = availability_target(99)


class GroundNetworkScenario(Scenario):
    study = "ground_network"

    network: Network = table(Network, "Network")
    sites: tuple[Candidate, ...] = rows(Candidate, "Sites", most=MOST_SITES, help="Take the place of the catalogue.")
    record: CloudCover | None = optional(CloudCover, "Cloud record", help="Its sites take the place of all others.")
    cloud: Cloud = table(Cloud, "Cloud")
    selection: Selection = table(Selection, "Selection")
    target: Target = table(Target, "Target")
    link: Beam = table(Beam, "Beam")
    profile: Sounding | None = optional(Sounding, "Sounding", help="For the attenuation of one sky.")

    @property
    def bundled(self) -> bool:
        return not self.sites and self.record is None

    @property
    def candidates(self) -> Candidates:
        listed = catalogue(self.network.catalogue) if self.bundled else self.sites
        return candidates_of(listed, self.record, self.network.use, self.cloud.step_min, self.network.skip)

    @property
    def model(self) -> str:
        """The model in force: a record whose sites have no coordinates can only be replayed."""
        return "series" if self.cloud.model == "copula" and self.candidates.unplaced else self.cloud.model

    def check(self) -> None:
        """An upload may change the user's own sites under the other inputs, so there a misfit is only a warning."""
        candidates, required, count = self.candidates, self.network.required_sites, self.selection.count
        if candidates.record is None and self.cloud.model == "series":
            raise InputError(
                'The model "series" (cloud.model) needs a cloud record. Load one, or choose another model.'
            )
        if candidates.record is None and self.model == "series":
            raise InputError(
                f"The site {quoted(candidates.unplaced[0])} has no coordinates, so its correlation is unknown. "
                'Give its latitude and longitude, or set the cloud model (cloud.model) to "independent".'
            )
        if self.bundled and candidates.unknown:
            raise InputError(candidates.unknown[0])
        most = f"there are only {len(candidates)} candidates" if len(candidates) > 1 else "there is only one candidate"
        if required > len(candidates):
            raise InputError(f"{required} sites must be clear (network.required_sites), but {most}. Ask for fewer.")
        if count is None or self.selection.method == "all":
            return
        if count < required:
            raise InputError(
                f"{required} sites must be clear (network.required_sites), but only {count} would be built "
                f"(selection.count). Build at least {required}."
            )
        if self.bundled and count > len(candidates):
            raise InputError(f"{count} sites are to be built (selection.count), but {most}. Build fewer.")
        if self.selection.method == "preselect" and count > self.selection.keep_sites:
            raise InputError(
                f"Preselection cannot choose {count} sites (selection.count) from the {self.selection.keep_sites} that "
                "it keeps (selection.keep_sites). Keep more, or choose another method."
            )

    def unused(self) -> Collection[str]:
        candidates, unused = self.candidates, set[str]()
        if not self.bundled:
            unused.add("network.catalogue")
        if self.profile is None:
            unused.add("link")
        if candidates.record is None or self.record:
            unused.add("cloud.step_min")
        if candidates.record is not None:
            unused |= {"sites.clear_pct", "sites.monthly_clear_pct"}
        if self.model == "series" or candidates.unplaced:
            unused |= {"record.fit_law", "cloud.law", "cloud.short_weight", "cloud.short_km", "cloud.long_km"}
        elif self.record and self.record.fit_law:
            unused |= {"cloud.law", "cloud.short_weight", "cloud.long_km"}
        return unused
