"""The tables that only a hybrid link has."""

from typing import Any

from ...errors import InputError
from ...propagation.cloud.extinction import CLOUD_TYPES
from ...propagation.cloud.mix import IceCloud
from ...schema import Table, choice, numbers, quantity
from ..tables import optical
from ..tables.polarisation import polarisation_choice, polarisation_tilt
from ..tables.target import availability_target, fast_fade_probability
from ..tables.weather import rain
from ..tables.weather.ice import ice_loss, ice_share
from ..tables.weather.radio_rain import RadioRain
from ..tables.weather.rain_dynamics import RainDynamics

MOST_STEPS = 300_000


def _given(branch: "Optical | Radio") -> bool:
    return not branch.budgeted


def _budgeted(branch: "Optical | Radio") -> bool:
    return branch.budgeted


def _margin_source(label: str) -> Any:
    return choice(
        "given", label, {"given": "A given figure", "budget": "A link budget"},
        help="With a link budget, the range or the elevation moves the margin too.",
    )  # fmt: skip


class HybridLink(Table):
    path: str = choice(
        "slant", "Path", {"terrestrial": "Terrestrial", "slant": "Earth-space"},
        help="A terrestrial path has rain and fog. A slant path has rain and cloud.",
    )  # fmt: skip
    range_km: float = quantity(
        1.5, "Range", span=(0.05, 10), limits=(0.001, 100), log=True, when=lambda link: not link.slant,
        help="Distance between the terminals.",
    )  # fmt: skip
    elevation_deg: float = quantity(
        43.21, "Elevation", span=(5, 90), limits=(5, 90), when=lambda link: link.slant, help="Above the horizon."
    )
    orbit_km: float = quantity(
        35786, "Satellite altitude", span=(300, 36000), limits=(100, 400_000), log=True, when=lambda link: link.slant,
        help="With the elevation, it sets the range in the link budgets.",
    )  # fmt: skip
    frequency_ghz: float = quantity(
        40, "Radio frequency", span=(10, 100), limits=(1, 200), help="E band is 71-76 and 81-86 GHz."
    )
    polarisation: str = polarisation_choice("circular")
    polarisation_tilt_deg: float = polarisation_tilt()
    wavelength_nm: float = quantity(
        1550, "Wavelength", span=(500, 2000), limits=(300, 12000),
        help="Of the optical branch. On a slant path you can also type 3800, 10600 or 11000.",
    )  # fmt: skip

    @property
    def slant(self) -> bool:
        return self.path == "slant"


class HybridRain(RainDynamics, RadioRain, rain.RainWithDrySpells):
    """Its own k and α are the radio's."""


class Cloud(Table):
    source: str = choice(
        "site", "Cloud climate", {"given": "My own figures", "site": "ITU-R maps at the site"},
        help="While the rain comes from the maps, so does the cloud (P.840-7), unless you choose your own figures.",
    )  # fmt: skip
    probability_pct: float = quantity(
        43.67, "Time with cloud", span=(0, 99), limits=(0, 100),
        help="The share of the year with liquid cloud overhead. The defaults are Lyon's.",
    )  # fmt: skip
    median_kg_m2: float = quantity(
        0.2467, "Median cloud water", span=(0.01, 2), limits=(1e-4, 20), log=True,
        help="In a vertical column, while there is cloud.",
    )  # fmt: skip
    sigma: float = quantity(
        0.6473, "Cloud spread σ", span=(0.2, 1.5), limits=(0.05, 2.5),
        help="Standard deviation of the water's natural logarithm.",
    )  # fmt: skip
    type: str = choice(
        "stratus", "Cloud type", {name: name.title() for name in CLOUD_TYPES} | {"mixed": "A mix, with ice"},
        help="Sets the droplet sizes, and the thickness unless one is given. In a mix they follow the water.",
    )  # fmt: skip
    ice_pct: float = ice_share(20, lambda cloud: cloud.type == "mixed")
    ice_loss_db: float = ice_loss(lambda cloud: cloud.type == "mixed" and cloud.ice_pct > 0)
    extinction: str = choice(
        "mie", "Optical cloud law", {"mie": "Mie theory", "empirical": "Empirical, from fog"},
        help="The empirical law is about three times too low for ordinary cloud. It is kept for published results.",
    )  # fmt: skip
    radio_law: str = choice(
        "p840_8", "Radio cloud law", {"p840_8": "ITU-R P.840-8", "p840_9": "ITU-R P.840-9"},
        help="P.840-9 is the current edition. The earlier one gives several per cent more, as in the published study.",
    )  # fmt: skip
    thickness_km: float | None = quantity(
        None, "Cloud thickness", span=(0.1, 5), limits=(0.01, 20), when=lambda cloud: cloud.extinction == "empirical",
        help="The layer that the water is spread over; by default the type's.",
    )  # fmt: skip
    rain_correlation: float = quantity(
        0.77, "Cloud-rain correlation", span=(0, 0.95), limits=(-0.95, 0.99),
        help="Between their normal scores. ITU-R P.1853-1 implies 0.77; 0 makes rain fall from a clear sky.",
    )  # fmt: skip

    @property
    def main_type(self) -> str:
        """Most of a mix's water is in cumulus."""
        return "cumulus" if self.type == "mixed" else self.type

    @property
    def mix(self) -> IceCloud | None:
        return IceCloud(self.ice_pct / 100, self.ice_loss_db) if self.type == "mixed" else None


class Optical(Table):
    margin_from: str = _margin_source("Optical margin from")
    margin_db: float = quantity(
        10, "Optical margin", span=(0.5, 100), limits=(0, 10_000), when=_given,
        help="What is left for the weather after spreading, clear air, pointing and scintillation.",
    )  # fmt: skip
    rate_gbps: float = quantity(
        10, "Optical rate", span=(0.1, 400), limits=(1e-6, 1e5), log=True, help="While the optical branch is up."
    )
    system_loss_db: float = quantity(
        3, "Optical system loss", span=(0, 30), limits=(0, 200), when=_budgeted, help="Optics, windows and reserve."
    )
    zenith_loss_db: float = quantity(
        2, "Clear-sky loss at the zenith", span=(0, 10), limits=(0, 100), when=_budgeted,
        help="Haze, molecules and the scintillation allowance. It grows with the length of the path through the air.",
    )  # fmt: skip
    fade_probability: float = fast_fade_probability(when=_budgeted)
    rain_k: float | None = quantity(
        None, "Own optical k", span=(0.3, 3), limits=(1e-6, 20),
        help="Of the loss k·R^α dB/km, in place of the rain model's, which is 1.076 by default.",
    )  # fmt: skip
    rain_alpha: float | None = quantity(
        None, "Own optical α", span=(0.5, 1), limits=(0.2, 2), help="In place of the rain model's, 0.67 by default."
    )

    @property
    def budgeted(self) -> bool:
        return self.margin_from == "budget"


class Transmitter(optical.Transmitter):
    power_dbm: float = quantity(
        20, "Laser power", span=(-10, 40), limits=(-100, 100), help="Mean power; 20 dBm is 100 mW."
    )


class Radio(Table):
    margin_from: str = _margin_source("Radio margin from")
    margin_db: float = quantity(
        15, "Radio margin", span=(0.1, 80), limits=(0, 1000), when=_given,
        help="What the most robust mode has left for the weather after spreading, gases and pointing.",
    )  # fmt: skip
    rate_gbps: float = quantity(
        1, "Radio rate", span=(0.01, 40), limits=(1e-6, 1e4), log=True, help="In the most robust mode."
    )
    power_dbm: float = quantity(
        12, "Radio power", span=(-10, 60), limits=(-100, 100), when=_budgeted, help="Into the transmitting dish."
    )
    transmit_dish_m: float = quantity(
        0.3, "Transmitting dish", span=(0.1, 10), limits=(0.01, 100), log=True, when=_budgeted, help="Its diameter."
    )
    receive_dish_m: float = quantity(
        0.3, "Receiving dish", span=(0.1, 10), limits=(0.01, 100), log=True, when=_budgeted, help="Its diameter."
    )
    sensitivity_dbm: float = quantity(
        -62, "Radio sensitivity", span=(-110, -40), limits=(-200, 50), when=_budgeted,
        help="The least power that works in the most robust mode.",
    )  # fmt: skip
    system_loss_db: float = quantity(
        3, "Radio system loss", span=(0, 30), limits=(0, 200), when=_budgeted,
        help="Feeds, radomes, pointing and reserve.",
    )  # fmt: skip

    @property
    def budgeted(self) -> bool:
        return self.margin_from == "budget"


class Switching(Table):
    policy: str = choice(
        "switch", "When both are up", {"switch": "Use the optical branch", "parallel": "Use both"},
        help="For the throughput's distribution and mean. The time series always shows a switch.",
    )  # fmt: skip
    hysteresis_db: float = quantity(
        3,
        "Hysteresis",
        span=(0, 10),
        limits=(0, 1000),
        help="What the optical branch must have spare to be returned to.",
    )
    hold_s: float = quantity(
        60, "Hold time", span=(0, 3600), limits=(0, 1e6), help="For how long it must have had that much spare."
    )
    delay_s: float = quantity(
        0.05, "Switching delay", stops=(0, 0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60), limits=(0, 1e5),
        help="No traffic flows for this long after each switch.",
    )  # fmt: skip


class Target(Table):
    availability_pct: float = availability_target(99.9)
    rate_gbps: float | None = quantity(
        None, "Committed rate", span=(0.01, 100), limits=(1e-6, 1e5), log=True,
        help="The link counts as up only while one branch carries this much. If unset, the slowest radio mode will do.",
    )  # fmt: skip
    exceedance_pct: tuple[float, ...] = numbers(
        (1, 0.1, 0.01), "Shares of the time", limits=(1e-6, 99), length=(1, 20),
        help="The attenuation is listed that is exceeded for each of these.",
    )  # fmt: skip


class Synthesis(Table):
    step_s: float = quantity(
        10, "Time step", span=(1, 60), limits=(0.01, 60), help="Without a hold time, a finer step finds more switches."
    )
    duration_s: float = quantity(
        604_800, "Duration", span=(3600, 3e6), limits=(1, 60 * MOST_STEPS), log=True, help="A week is 604 800 s."
    )
    seed: int = quantity(1, "Seed", span=(1, 100), limits=(0, 2**32), whole=True, help="Each gives other weather.")

    @property
    def count(self) -> int:
        return round(self.duration_s / self.step_s)

    def check(self) -> None:
        if not 2 <= self.count <= MOST_STEPS:
            raise InputError(
                f"duration_s over step_s is {self.count} steps, and a series has 2 to {MOST_STEPS}. "
                f"At this step, use a duration from {2 * self.step_s:g} to {MOST_STEPS * self.step_s:.0f} s."
            )
