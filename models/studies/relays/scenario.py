"""The inputs of a relay-assisted optical link."""

from collections.abc import Collection, Mapping
from itertools import pairwise
from typing import Any

from ...errors import InputError
from ...numerics import lazy
from ...schema import Scenario, Table, choice, numbers, quantity, table
from ...systems.relays.network import MOST_RELAYS, Channel, Network
from ..tables.optical import Atmosphere
from ..tables.site import Site
from ..tables.weather.fog import Fog
from ..tables.weather.measured import Record, Station, WeatherModel
from ..tables.weather.place import place_consequences
from ..tables.weather.rain import RainWithDrySpells
from ..tables.weather.visibility import Visibility
from ..terrestrial.scenario import TerrestrialScenario
from .terminal import SAME_KEYS, TERMINAL_KEYS, WEATHER_TABLES, Terminal, as_in_terrestrial

_SHORTEST_HOP_KM = 0.001
_STEADY_ONLY = {"link.attenuation_db_km", "link.margin_db", "link.path_loss", "transmitter", "receiver.aperture_m"}
_WEATHER_ONLY = {"terminal", "atmosphere", "site", "weather_model", "target.availability_pct"}


class RelayedPath(Table):
    range_km: float = quantity(
        5, "Range", span=(0.2, 30), limits=(0.02, 100), log=True, help="From the source to the destination."
    )
    wavelength_nm: float = quantity(
        1550, "Wavelength", span=(650, 10600), limits=(300, 12000), log=True, help="Longer waves scintillate less."
    )
    attenuation_db_km: float = quantity(
        0.43, "Attenuation", span=(0, 30), limits=(0, 400), when=lambda link: link.path_loss != "none",
        help="0.43 dB/km is a visibility of 10 km at 1550 nm.",
    )  # fmt: skip
    margin_db: float = quantity(
        10, "Power margin", span=(-30, 80), limits=(-1000, 1000),
        help="The total power sent, over the power that just closes the direct link with no fading. "
        "With relays it can be negative.",
    )  # fmt: skip
    path_loss: str = choice(
        "physical", "Path loss", {"physical": "Physical", "none": "None", "as_published": "As published (wrong)"},
        help="The published calculation takes the attenuation ten times too large and leaves out the beam's spreading.",
    )  # fmt: skip


class Transmitter(Table):
    divergence_mrad: float | None = quantity(
        None, "Divergence", span=(0.05, 10), limits=(0.01, 100), log=True,
        help="The full angle at 1/e². It needs a receiver diameter, and limits what a short hop can gain.",
    )  # fmt: skip
    jitter_mrad: float = quantity(
        0, "Beam jitter", span=(0, 2), limits=(0, 10), when=lambda beam: beam.divergence_mrad is not None,
        help="Standard deviation on each axis, the same on every hop.",
    )  # fmt: skip

    def check(self) -> None:
        if self.jitter_mrad > 0 and self.divergence_mrad is None:
            raise InputError("jitter_mrad needs a beam width. Give divergence_mrad, or set the jitter to 0.")


class Receiver(Table):
    aperture_m: float = quantity(
        0,
        "Receiver diameter",
        span=(0, 0.4),
        limits=(0, 2),
        help="0 is a point. A larger one gives aperture averaging.",
    )
    threshold_snr_db: float = quantity(
        15.56, "Threshold SNR", span=(0, 20), limits=(-10, 30),
        help="The electrical SNR below which the link is down; 15.56 dB is an error probability of 1e-9.",
    )  # fmt: skip


def _gamma_gamma(turbulence: "Turbulence") -> bool:
    return turbulence.model == "gamma_gamma"


class Turbulence(Table):
    model: str = choice(
        "lognormal", "Fading law", {"lognormal": "Lognormal", "gamma_gamma": "Gamma-Gamma"},
        help="Lognormal holds in weak turbulence only; Gamma-Gamma at any strength.",
    )  # fmt: skip
    wave: str = choice(
        "spherical", "Wave", {"spherical": "Spherical", "plane": "Plane"},
        help="A diverging beam is close to a spherical wave, a wide collimated one to a plane wave.",
    )  # fmt: skip
    cn2: float = quantity(
        1e-14, "Turbulence Cn²", unit="m⁻²ᐟ³", span=(1e-16, 1e-12), limits=(1e-18, 1e-11), log=True,
        help="1e-16 is low, 1e-14 moderate and 1e-13 high.",
    )  # fmt: skip
    alpha: float | None = quantity(
        None, "Shape α", span=(0.5, 200), limits=(0.5, 1e6), log=True, when=_gamma_gamma,
        help="With β, replaces the shapes that follow from Cn², on every hop and on the direct link.",
    )  # fmt: skip
    beta: float | None = quantity(
        None, "Shape β", span=(0.5, 200), limits=(0.5, 1e6), log=True, when=_gamma_gamma,
        help="The small-scale shape. Give it together with α.",
    )  # fmt: skip
    quasi_frequency_hz: float = quantity(
        100, "Quasi-frequency", span=(1, 2000), limits=(0.01, 1e5), log=True,
        help="How fast the fading is: the rms width of the spectrum of log irradiance.",
    )  # fmt: skip

    def check(self) -> None:
        if _gamma_gamma(self) and (self.alpha is None) != (self.beta is None):
            raise InputError("only one of alpha and beta is given. Give both shapes, or clear both.")


class Relays(Table):
    count: int = quantity(
        1, "Relays", span=(0, 10), limits=(0, 10), whole=True, help="Up to 10 in series or 6 in parallel."
    )
    topology: str = choice(
        "serial", "Topology", {"serial": "In series", "parallel": "In parallel"},
        help="A chain of hops, or two-hop branches whose light adds at the destination.",
    )  # fmt: skip
    protocol: str = choice(
        "df", "Relay type", {"df": "Decode and forward", "af": "Amplify and forward"},
        help="A decoding relay sends a clean signal or nothing. An amplifier has a fixed gain, and passes fades on.",
    )  # fmt: skip
    placement: str = choice(
        "equal", "Placement", {"equal": "Even, or at given sites", "optimal": "Best"}, when=lambda r: r.count > 0,
        help="The best placement needs the least margin at the target.",
    )  # fmt: skip
    positions_km: tuple[float, ...] | None = numbers(
        None, "Sites", limits=(_SHORTEST_HOP_KM, 100), length=(0, 10),
        when=lambda relays: relays.count > 0 and relays.placement == "equal",
        help="Each relay's distance from the source, such as 1.2, 2.5. Leave it empty for even spacing.",
    )  # fmt: skip
    power: str = choice(
        "equal", "Power split", {"equal": "Equal shares", "optimal": "Best", "each": "Full power each"},
        help="With full power each, the margin or the power is that of one transmitter and not of their total.",
    )  # fmt: skip

    def check(self) -> None:
        if self.count > (most := MOST_RELAYS[self.topology]):
            raise InputError(f"count is {self.count}, but at most {most} relays work in parallel. Lower the count.")


class Target(Table):
    outage_probability: float = quantity(
        1e-6, "Target outage", stops=[10.0**power for power in range(-12, -1)], limits=(1e-12, 0.05), log=True,
        help="The share of the time that fading may take the link down.",
    )  # fmt: skip
    availability_pct: float = as_in_terrestrial("target.availability_pct")


class Simulation(Table):
    seed: int = quantity(1, "Random seed", limits=(0, 2**32), whole=True, help="The same seed gives the same draws.")


class RelaysScenario(Scenario):
    study = "relays"

    link: RelayedPath = table(RelayedPath, "Link")
    relays: Relays = table(Relays, "Placement and power")
    terminal: Terminal = table(Terminal, "Terminals")
    turbulence: Turbulence = table(Turbulence, "Turbulence")
    transmitter: Transmitter = table(Transmitter, "Transmitter")
    receiver: Receiver = table(Receiver, "Receiver")
    atmosphere: Atmosphere = as_in_terrestrial("atmosphere")
    site: Site = as_in_terrestrial("site")
    fog: Fog | None = as_in_terrestrial("fog")
    visibility: Visibility | None = as_in_terrestrial("visibility")
    rain: RainWithDrySpells | None = as_in_terrestrial("rain")
    weather_model: WeatherModel = as_in_terrestrial("weather_model")
    station: Station | None = as_in_terrestrial("station")
    record: Record | None = as_in_terrestrial("record")
    target: Target = table(Target, "Target")
    simulation: Simulation = table(Simulation, "Simulation")

    @property
    def sites_km(self) -> tuple[float, ...]:
        """The relays' positions, where they are given and used."""
        relays = self.relays
        return (relays.positions_km or ()) if relays.count and relays.placement == "equal" else ()

    @lazy
    def direct(self) -> TerrestrialScenario | None:
        """The link with no relay, if the scenario has real weather."""
        if not (self.fog or self.visibility or self.rain or self.station or self.record):
            return None
        keys = {key: key for key in SAME_KEYS} | {theirs: f"terminal.{ours}" for ours, theirs in TERMINAL_KEYS.items()}
        weather = TerrestrialScenario.build({name: getattr(self, name) for name in WEATHER_TABLES})
        return weather.with_changes({theirs: self.get(ours) for theirs, ours in keys.items()})

    @lazy
    def channel(self) -> Channel:
        link, air, beam = self.link, self.turbulence, self.transmitter
        shapes = (air.alpha, air.beta) if _gamma_gamma(air) and air.alpha and air.beta else None
        if self.direct:
            ends = self.terminal
            return Channel(
                link.wavelength_nm, self.atmosphere.clear_air_db_km, "physical", air.cn2, air.model, air.wave,
                ends.receiver_m, shapes, ends.divergence_mrad, ends.jitter_mrad,
            )  # fmt: skip
        return Channel(
            link.wavelength_nm, link.attenuation_db_km, link.path_loss, air.cn2, air.model, air.wave,
            self.receiver.aperture_m, shapes, beam.divergence_mrad, beam.jitter_mrad,
        )  # fmt: skip

    def network(
        self, count: int, *, range_km: float = 0, topology: str = "", protocol: str = "",
        positions_km: tuple[float, ...] = (),
    ) -> Network:  # fmt: skip
        """So many relays with equal power, evenly placed unless told otherwise. What is not given is the scenario's."""
        return Network.lay_out(
            self.channel, range_km or self.link.range_km, count, topology or self.relays.topology,
            protocol or self.relays.protocol, positions_km, full_power=self.relays.power == "each",
        )  # fmt: skip

    def check(self) -> None:
        if self.transmitter.divergence_mrad is not None and self.receiver.aperture_m < 1e-4:
            raise InputError(
                "A divergence (transmitter.divergence_mrad) needs a receiver of some size. "
                "Set the receiver diameter (receiver.aperture_m) to 0.0001 m or more, or clear the divergence."
            )
        if self.sites_km:
            self._check_sites()

    def _check_sites(self) -> None:
        place, sites, count = "Sites (relays.positions_km)", self.sites_km, self.relays.count
        if len(sites) != count:
            raise InputError(
                f"{place}: the list has {len(sites)}, but relays.count is {count}. "
                "Give one distance for each relay, or clear the list."
            )
        if max(sites) > self.link.range_km - _SHORTEST_HOP_KM:
            raise InputError(
                f"{place}: {max(sites):g} km is not inside the range of {self.link.range_km:g} km. "
                "Move that relay nearer the source, or clear the list."
            )
        for before, after in pairwise(sites if self.relays.topology == "serial" else ()):
            if after - before < 0.999 * _SHORTEST_HOP_KM:
                raise InputError(
                    f"{place}: {after:g} km follows {before:g} km. List relays in series in rising order, 1 m apart "
                    "or more."
                )

    def consequences(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        return super().consequences(changes) | place_consequences(self, changes)

    def unused(self) -> Collection[str]:
        unused, beam = set(), self.transmitter
        if self.relays.topology == "parallel" and self.relays.count > 1:
            unused.add("receiver.threshold_snr_db")
        if self.direct:
            idle = set(self.direct.unused())
            unused |= {key for key in idle if key.partition(".")[0] in WEATHER_TABLES}
            unused |= {f"terminal.{ours}" for ours, theirs in TERMINAL_KEYS.items() if theirs in idle}
            return unused | _STEADY_ONLY | ({"site.latitude_deg"} if "site.longitude_deg" in idle else set())
        unused |= _WEATHER_ONLY
        if self.link.path_loss != "physical" and beam.divergence_mrad and not beam.jitter_mrad:
            unused.add("transmitter.divergence_mrad")
        if self.channel.shapes and not beam.divergence_mrad:
            # A divergence could not be set while the diameter that it needs is hidden at 0.
            unused |= {"receiver.aperture_m"} | (set() if self.receiver.aperture_m else {"transmitter"})
        return unused
