"""The inputs of a network of optical ground stations."""

from collections.abc import Collection, Mapping
from typing import Any

from ...climate.cloud_correlation import LONG_LIMITS_KM, CorrelationLaw
from ...errors import InputError, quoted
from ...geo.place import Place
from ...schema import Scenario, Table, choice, optional, quantity, rows, table, texts
from ...systems.networks.site_diversity import MOST_SITES
from ..tables.ground.candidates import Candidates, candidates_of, offered_sites
from ..tables.ground.sites import CATALOGUES, Candidate, CloudCover, catalogue
from ..tables.target import availability_target
from ..tables.weather.ice import ice_loss, ice_share
from ..uplink import scenario as uplink
from .feeder_tables import TERMINALS, Backup, FeederSatellite, out_of_view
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
        1, "Active sites", span=(1, 6), limits=(1, MOST_SITES), whole=True,
        help="How many sites must be up together, as when gateways share the traffic. The rest are spares.",
    )  # fmt: skip

    def follows(self, scenario: Any, key: str) -> bool:
        """A table of sites that began as a copy of the catalogue leaves the catalogue's name behind."""
        own = {site.name for site in scenario.sites}
        return key == "catalogue" and any(site.name in own for site in catalogue(self.catalogue))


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
    ice_pct: float = ice_share(0)
    ice_loss_db: float = ice_loss(lambda cloud: cloud.ice_pct > 0)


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
    satellite: FeederSatellite | None = optional(
        FeederSatellite, "Satellite", help="Gives each site its own elevation and turbulence outage."
    )
    transmitter: uplink.Transmitter = table(uplink.Transmitter, "Transmitter")
    receiver: uplink.Receiver = table(uplink.Receiver, "Receiver")
    atmosphere: uplink.Atmosphere = table(uplink.Atmosphere, "Atmosphere")
    turbulence: uplink.Turbulence = table(uplink.Turbulence, "Turbulence")
    adaptive_optics: uplink.AdaptiveOptics = table(uplink.AdaptiveOptics, "Adaptive optics")
    backup: Backup | None = optional(Backup, "Radio back-up", help="A site is then up while either link is.")

    @property
    def bundled(self) -> bool:
        return not self.sites and self.record is None

    @property
    def listed(self) -> tuple[Candidate, ...]:
        return catalogue(self.network.catalogue) if self.bundled else self.sites

    @property
    def out_of_view(self) -> tuple[str, ...]:
        """The sites that see the satellite below the mask."""
        return out_of_view(self.listed, self.record, self.satellite) if self.satellite else ()

    @property
    def switched_off(self) -> list[str]:
        left_out = {*self.candidates.names, *self.out_of_view}
        return [site.name for site in self.candidates.offered if site.name not in left_out]

    @property
    def candidates(self) -> Candidates:
        skip = self.network.skip + self.out_of_view
        return candidates_of(self.listed, self.record, self.network.use, self.cloud.step_min, skip)

    def uplink_at(self, place: Place) -> uplink.UplinkScenario:
        """One site's link, as the satellite uplink states it."""
        assert self.satellite
        position = {"latitude_deg": place.latitude_deg, "longitude_deg": place.longitude_deg}
        return uplink.UplinkScenario.model_construct(
            link=uplink.LaserPath(direction=self.satellite.direction, wavelength_nm=self.link.wavelength_nm),
            site=uplink.Station(altitude_m=place.altitude_m, **position),
            satellite=uplink.Satellite(longitude_deg=self.satellite.longitude_deg),
            **{name: getattr(self, name) for name in TERMINALS},
        )

    def with_sites(self, sites: Collection[Candidate]) -> dict[str, Any]:
        """The changes that replace the table of sites. Those switched off stay off, and every new one is on."""
        was_off = self.switched_off
        off = tuple(site.name for site in sites if site.name in was_off)
        return {"sites": list(sites), "network.use": (), "network.skip": off}

    def consequences(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """Another catalogue makes the old names, the count and the correlation law meaningless."""
        found: dict[str, Any] = {}
        if name := changes.get("network.catalogue"):
            found = {"network.use": (), "network.skip": (), "selection.count": None}
            found["cloud.law"] = "given" if name == "germany" else "netherlands"
        return {key: value for key, value in found.items() if key not in changes} | super().consequences(changes)

    @property
    def model(self) -> str:
        """The model in force: a record whose sites have no coordinates can only be replayed."""
        return "series" if self.cloud.model == "copula" and self.candidates.unplaced else self.cloud.model

    def check(self) -> None:
        """An upload may change the user's own sites under the other inputs, so there a misfit is only a warning."""
        self._check_view()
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
        most += " in view of the satellite" * bool(self.out_of_view)
        if required > len(candidates):
            raise InputError(f"{required} sites must be clear (network.required_sites), but {most}. Ask for fewer.")
        if count is None or self.selection.method == "all":
            return
        if count < required:
            raise InputError(
                f"{required} sites must be clear (network.required_sites), but only {count} would be built "
                f"(selection.count). Build at least {required}."
            )
        if self.bundled and count > len(candidates) + len(self.out_of_view):
            raise InputError(f"{count} sites are to be built (selection.count), but {most}. Build fewer.")
        if self.selection.method == "preselect" and count > self.selection.keep_sites:
            raise InputError(
                f"Preselection cannot choose {count} sites (selection.count) from the {self.selection.keep_sites} that "
                "it keeps (selection.keep_sites). Keep more, or choose another method."
            )

    def _check_view(self) -> None:
        if not (satellite := self.satellite):
            return
        offered = offered_sites(self.listed, self.record)
        if len(self.out_of_view) == len(offered):
            raise InputError(
                f"No site sees a satellite at longitude {satellite.longitude_deg:g}° (satellite.longitude_deg) above "
                f"the {satellite.mask_deg:g}° mask. Choose a longitude near {offered[0].longitude_deg:.0f}°, lower "
                "the mask, or add a station nearer to the satellite."
            )
        if unplaced := self.candidates.unplaced:
            raise InputError(
                f"The site {quoted(unplaced[0])} has no coordinates, so it has no elevation. Give its latitude and "
                "longitude in the table of sites, or do without the satellite."
            )

    def _unused_by_feeder(self) -> set[str]:
        if self.satellite is None:
            idle = {*TERMINALS, "backup", "cloud.ice_pct", "cloud.ice_loss_db"}
            return idle if self.profile else idle | {"link"}
        of_uplink = {key for key in self.uplink_at(Place(0, 0)).unused() if key.partition(".")[0] in TERMINALS}
        if of_uplink & {"adaptive_optics", "adaptive_optics.delay_ms"} or not self.adaptive_optics.delay_ms:
            of_uplink.add("turbulence.ground_wind_m_s")
        return of_uplink | {"receiver.photons_per_bit"} | (set() if self.profile else {"link.elevation_deg"})

    def unused(self) -> Collection[str]:
        candidates, unused = self.candidates, self._unused_by_feeder()
        if not self.bundled:
            unused.add("network.catalogue")
        if candidates.record is None or self.record:
            unused.add("cloud.step_min")
        if candidates.record is not None:
            unused |= {"sites.clear_pct", "sites.monthly_clear_pct"}
        if self.model == "series" or candidates.unplaced:
            unused |= {"record.fit_law", "cloud.law", "cloud.short_weight", "cloud.short_km", "cloud.long_km"}
        elif self.record and self.record.fit_law:
            unused |= {"cloud.law", "cloud.short_weight", "cloud.long_km"}
        return unused
