"""The satellite that a ground network feeds, and its radio back-up."""

from functools import lru_cache

from ...geo.geostationary import GeostationaryView
from ...schema import Table, choice, quantity, texts
from ...systems.networks.site_diversity import MOST_SITES
from ..tables.ground.candidates import offered_sites
from ..tables.ground.sites import Candidate, CloudCover
from ..tables.site import longitude
from ..uplink.scenario import DIRECTIONS, LOWEST_ELEVATION_DEG

TERMINALS = ("transmitter", "receiver", "atmosphere", "turbulence", "adaptive_optics")
"""The tables that are the satellite uplink's, with its keys and defaults."""


class FeederSatellite(Table):
    longitude_deg: float = longitude(10, "Satellite longitude", "Geostationary; east is positive.")
    mask_deg: float = quantity(
        20, "Elevation mask", span=(5, 45), limits=(LOWEST_ELEVATION_DEG, 85),
        help="A site that sees the satellite lower than this is left out.",
    )  # fmt: skip
    direction: str = choice("up", "Direction", DIRECTIONS, help="On a downlink the transmitter is the satellite's.")

    def sees(self, site: Candidate) -> bool:
        """A site with no position is not ruled out here."""
        return not site.place or bool(GeostationaryView(site.place, self.longitude_deg).elevation_deg >= self.mask_deg)


@lru_cache(maxsize=16)
def out_of_view(listed: tuple[Candidate, ...], record: CloudCover | None, seen: FeederSatellite) -> tuple[str, ...]:
    return tuple(site.name for site in offered_sites(listed, record) if not seen.sees(site))


class Backup(Table):
    frequency_ghz: float = quantity(
        29, "Radio frequency", span=(4, 55), limits=(4, 55), help="Gateways send near 29 GHz (Ka band) or 48 GHz (V)."
    )
    margin_db: float = quantity(
        10, "Radio margin", span=(0, 40), limits=(0, 200),
        help="Over clear sky, for rain, cloud, gases and scintillation together. Include any power control.",
    )  # fmt: skip
    dish_m: float = quantity(
        4.5, "Dish diameter", span=(0.3, 15), limits=(0.1, 50), log=True, help="Here it only averages scintillation."
    )
    sites: tuple[str, ...] = texts(
        "Sites with a radio", most=MOST_SITES, help="Names, with semicolons between them. Leave it empty for all."
    )
