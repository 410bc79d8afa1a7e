"""The inputs of a radio gateway, or of several that back each other up."""

from collections.abc import Collection, Mapping
from typing import Any

from ...errors import InputError
from ...geo.place import ALTITUDE_LIMITS_M, Place
from ...link.dvb import DVB_MODES
from ...link.modes import Mode, Modes
from ...schema import Scenario, Table, choice, numbers, quantity, rows, table, text
from ...systems.networks.gateway_diversity import MOST_SUBSETS, subset_count
from ..tables.orbital_slot import SATELLITE, satellite_following
from ..tables.polarisation import polarisation_choice, polarisation_tilt
from ..tables.site import Site, latitude, longitude
from ..tables.target import availability_target
from ..tables.weather.rain_dynamics import DYNAMIC_KEYS, RainDynamics

ELEVATION_LIMITS_DEG = (5.0, 90.0)
MOST_GATEWAYS = 30
_S_A_SUBSET_AND_SITE = 4e-5


class GatewayRadio(Table):
    direction: str = choice(
        "up", "Direction", {"up": "Uplink", "down": "Downlink"},
        help="An uplink can raise its power in a fade. On a downlink a fade also adds noise.",
    )  # fmt: skip
    frequency_ghz: float = quantity(
        50, "Frequency", span=(4, 55), limits=(4, 55),
        help="Gateways send near 29 GHz (Ka band) or 48 GHz (V), and receive near 19 GHz (Ka) or 40 GHz (Q).",
    )  # fmt: skip
    polarisation: str = polarisation_choice("circular")
    polarisation_tilt_deg: float = polarisation_tilt()
    satellite_longitude_deg: float = quantity(
        9, "Satellite longitude", span=(-180, 180), limits=(-180, 360), help="Geostationary; east is positive.",
        when=lambda link: link.elevation_deg is None,
    )  # fmt: skip
    elevation_deg: float | None = quantity(
        None, "Own elevation", span=ELEVATION_LIMITS_DEG, limits=ELEVATION_LIMITS_DEG,
        help="For every gateway that has none of its own. Unless set, it follows from the satellite's longitude.",
    )  # fmt: skip
    bandwidth_mhz: float = quantity(
        500, "Bandwidth", span=(10, 2500), limits=(0.01, 10_000), log=True, help="That the carrier occupies."
    )
    roll_off: float = quantity(
        0.1, "Roll-off", span=(0, 1), limits=(0, 1), help="The symbol rate is the bandwidth over one plus this."
    )
    loss_db: float = quantity(
        1, "Other losses", span=(0, 10), limits=(0, 60), help="Pointing, polarisation and radome."
    )
    power_control_db: float = quantity(
        0, "Power control", span=(0, 30), limits=(0, 30), when=lambda link: link.direction == "up",
        help="How far the power can rise to offset a fade. It restores the clear-sky level, and no more.",
    )  # fmt: skip
    cir_db: float | None = quantity(
        None, "Carrier to interference", span=(5, 40), limits=(-20, 100),
        help="A constant C/I for interference, intermodulation and a transparent satellite's other hop.",
    )  # fmt: skip


class OwnRain(RainDynamics):
    rate_001_mm_h: float | None = quantity(
        None, "Own rate at 0.01 %", span=(5, 200), limits=(0, 1000),
        help="At the first gateway. Unless set, it is read from the map of ITU-R P.837-7.",
    )  # fmt: skip
    height_km: float | None = quantity(
        None, "Own rain height", span=(0, 6), limits=(0, 10),
        help="Above sea level at the first gateway. Unless set, it is read from the map of ITU-R P.839-4.",
    )  # fmt: skip
    probability_pct: float | None = quantity(
        None, "Own probability of rain", span=(0.1, 30), limits=(0, 100), log=True,
        help="The share of the year with any rain at the first gateway. Unless set, ITU-R P.837-7 gives it.",
    )  # fmt: skip


class CloudWater(Table):
    water_scale: float | None = quantity(
        None, "Cloud water scale", span=(0, 2), limits=(0, 2),
        help="Multiplies the water of the ITU-R P.840-7 maps; 1 keeps those older, cautious maps. Unless set, "
        "Fadeline's own fit to P.840-9 gives 0.1 at the equator, rising to 0.5 at 50°.",
    )  # fmt: skip


class Antenna(Table):
    dish_m: float = quantity(
        4.5, "Dish diameter", span=(0.3, 15), limits=(0.1, 50), log=True,
        help="A larger dish gains more, and averages scintillation away.",
    )  # fmt: skip
    efficiency_pct: float = quantity(60, "Dish efficiency", span=(40, 80), limits=(5, 100), help="Of its aperture.")


class Transmitter(Table):
    power_dbm: float = quantity(
        43, "Transmit power", span=(20, 65), limits=(-30, 90),
        help="Of this carrier at the feed in clear sky, after back-off.",
    )  # fmt: skip


class Receiver(Table):
    own_noise_k: float = quantity(
        250, "Noise without the sky", span=(50, 1000), limits=(1, 1e5), log=True,
        help="Amplifier, feed and spillover, referred to the antenna. A clear-sky system temperature is more: it "
        "already holds the gases' noise.",
    )  # fmt: skip


class Satellite(Table):
    g_over_t_db_k: float = quantity(
        18, "Satellite G/T", unit="dB/K", span=(0, 35), limits=(-40, 60), help="Towards the gateway."
    )
    eirp_dbw: float = quantity(
        62, "Satellite EIRP", unit="dBW", span=(35, 75), limits=(-20, 100), help="Of this carrier, towards the gateway."
    )


class Modem(Table):
    scheme: str = choice(
        "dvb_s2x", "Modes", {"dvb_s2x": "DVB-S2X", "dvb_s2": "DVB-S2", "custom": "My own table"},
        help="The modem always takes the fastest mode that works (adaptive coding and modulation).",
    )  # fmt: skip
    thresholds_db: tuple[float, ...] = numbers(
        (1, 6.6, 10.2, 13.6), "Es/N0 needed", limits=(-30, 60), length=(1, 100), column=True,
        help="One for each mode. The default table is only an illustration.", when=lambda modem: modem.custom,
    )  # fmt: skip
    bits_per_symbol: tuple[float, ...] = numbers(
        (1, 2, 3, 4), "Bits a symbol", limits=(0.001, 20), length=(1, 100), column=True,
        help="The information that each mode carries in a symbol, not in a hertz.", when=lambda modem: modem.custom,
    )  # fmt: skip
    margin_db: float = quantity(
        1, "Modem margin", span=(0, 10), limits=(0, 10),
        help="Added to every ideal threshold: implementation loss, and the control loop's errors of measurement.",
    )  # fmt: skip

    @property
    def custom(self) -> bool:
        return self.scheme == "custom"

    @property
    def modes(self) -> Modes:
        """The useful ones, with their ideal thresholds."""
        if not self.custom:
            return DVB_MODES[self.scheme]
        pairs = enumerate(zip(self.thresholds_db, self.bits_per_symbol, strict=True), start=1)
        return Modes.useful(Mode(f"Mode {number}", *pair) for number, pair in pairs)

    def check(self) -> None:
        if len(self.thresholds_db) != len(self.bits_per_symbol):
            counts = f"{len(self.thresholds_db)} values and bits_per_symbol has {len(self.bits_per_symbol)}"
            raise InputError(f"thresholds_db has {counts}. Give one of each for every mode.")


class Loop(Table):
    delay_s: float = quantity(
        0, "Loop delay", stops=(0, 0.05, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5, 10), limits=(0, 600),
        help="From a fade until the power and the mode follow it. A report through the satellite and back takes 0.5 s.",
    )  # fmt: skip
    margin_db: float | None = quantity(
        None, "Own loop margin", span=(0, 5), limits=(0, 30), when=lambda loop: loop.delay_s > 0,
        help="The modem takes only a mode that has this much to spare. Unless set, the best for the committed rate.",
    )  # fmt: skip


class RateTarget(Table):
    rate_gbps: float = quantity(
        0, "Committed rate", span=(0, 3), limits=(0, 1000),
        help="A gateway is down while it carries less. At 0, any mode will do.",
    )  # fmt: skip
    availability_pct: float = availability_target(99.9, span=(95, 99.999))
    exceedance_pct: tuple[float, ...] = numbers(
        (1, 0.1, 0.01), "Tabulate at", limits=(0.001, 99), length=(1, 50),
        help="Shares of the year at which to list the attenuation, Es/N0 and throughput.",
    )  # fmt: skip
    margin_db: float = quantity(
        15, "Rain margin", span=(0, 60), limits=(0, 1000),
        help="Only for the two-site figures on rain alone. The availability follows from the budget and the modes.",
    )  # fmt: skip


class Gateway(Table):
    name: str = text("", "Name", most=60, help="Unless given, the place's own.")
    latitude_deg: float | None = latitude(None)
    longitude_deg: float | None = longitude(None)
    altitude_m: float = quantity(0, "Altitude", span=(0, 5000), limits=ALTITUDE_LIMITS_M, help="Above sea level.")
    elevation_deg: float | None = quantity(
        None, "Own elevation", span=ELEVATION_LIMITS_DEG, limits=ELEVATION_LIMITS_DEG,
        help="Unless set, that of the link, or else it follows from the satellite's longitude.",
    )  # fmt: skip
    margin_db: float | None = quantity(
        None, "Own rain margin", span=(0, 60), limits=(0, 1000),
        help="For the two-site figures, which take the first row only. Unless set, that of the target.",
    )  # fmt: skip

    @property
    def place(self) -> Place:
        if self.latitude_deg is None or self.longitude_deg is None:
            raise InputError("A gateway needs both latitude_deg and longitude_deg. Give them, or delete its row.")
        site = Site(latitude_deg=self.latitude_deg, longitude_deg=self.longitude_deg)
        return Place(self.latitude_deg, self.longitude_deg, self.altitude_m, self.name.strip() or site.place.name)

    def check(self) -> None:
        _ = self.place


class Network(Table):
    required_sites: int = quantity(
        1, "Active gateways", span=(1, 10), limits=(1, MOST_GATEWAYS + 1), whole=True,
        help="How many must be up at once to carry all the traffic. The rest are spares.",
    )  # fmt: skip


class GatewayScenario(Scenario):
    study = "gateway"

    link: GatewayRadio = table(GatewayRadio, "Link")
    site: Site = table(Site, "Site")
    rain: OwnRain = table(OwnRain, "Rain")
    cloud: CloudWater = table(CloudWater, "Cloud")
    antenna: Antenna = table(Antenna, "Antenna")
    transmitter: Transmitter = table(Transmitter, "Transmitter")
    receiver: Receiver = table(Receiver, "Receiver")
    satellite: Satellite = table(Satellite, "Satellite")
    modem: Modem = table(Modem, "Modem")
    loop: Loop = table(Loop, "Control loop")
    target: RateTarget = table(RateTarget, "Target")
    gateways: tuple[Gateway, ...] = rows(
        Gateway, "More gateways", most=MOST_GATEWAYS, help="With the same equipment as the first."
    )
    network: Network = table(Network, "Network")

    @property
    def uplink(self) -> bool:
        return self.link.direction == "up"

    @property
    def power_key(self) -> str:
        """The input that sets the carrier's power."""
        return "transmitter.power_dbm" if self.uplink else "satellite.eirp_dbw"

    @property
    def places(self) -> tuple[Place, ...]:
        return self.site.place, *(row.place for row in self.gateways)

    @property
    def spares(self) -> int:
        return 1 + len(self.gateways) - self.network.required_sites

    @property
    def effort_s(self) -> float:
        """About how long the network's outage takes to work out."""
        sites = 1 + len(self.gateways)
        return _S_A_SUBSET_AND_SITE * sites * subset_count(sites, self.network.required_sites)

    def consequences(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """The satellite follows a lone gateway. Further gateways need it where it is."""
        found = super().consequences(changes)
        if self.gateways or self.link.elevation_deg is not None:
            return found
        longitude_deg = satellite_following(self, changes, lowest_deg=ELEVATION_LIMITS_DEG[0])
        return found if longitude_deg is None else found | {SATELLITE: longitude_deg}

    def adding(self, place: Place) -> dict[str, object]:
        """The change that puts one more gateway there."""
        return {"gateways": [*(row.values() for row in self.gateways), vars(place).copy()]}

    def check(self) -> None:
        sites, required = 1 + len(self.gateways), self.network.required_sites
        if required > sites:
            raise InputError(
                f"Active gateways (network.required_sites) is {required}, but the site and [[gateways]] make only "
                f"{sites}. Lower it, or add gateways."
            )
        if (count := subset_count(sites, required)) > MOST_SUBSETS:
            raise InputError(
                f"With {required} active (network.required_sites) and {self.spares} spare, the gateways can fail in "
                f"{count} ways, and the limit is {MOST_SUBSETS}. Use fewer spares, or split the network into regions."
            )

    def unused(self) -> Collection[str]:
        unused = {"receiver", "satellite.eirp_dbw"} if self.uplink else {"transmitter", "satellite.g_over_t_db_k"}
        unused |= set() if self.loop.delay_s else DYNAMIC_KEYS
        return unused if self.gateways else unused | {"network", "target.margin_db", "rain.probability_pct"}
