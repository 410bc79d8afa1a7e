"""The equipment and the climate figures of a hop over real ground."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from ....climate.weather import Weather
from ....errors import InputError
from ....geo.place import Place
from ....geo.terrain.bulge import OPTICAL_K_FACTOR
from ....link.antennas import dish_gain_dbi
from ....link.modes import Modes
from ....link.optical import OpticalBudget
from ....schema import Table, quantity, text, texts
from ....systems.path.climate import HopClimate, Refractivity
from ....systems.path.terminals import Lasers, Radios
from ..optical import Atmosphere, Turbulence
from ..polarisation import polarisation_choice, polarisation_tilt, tilt_deg
from ..site import Site
from ..weather.fog import Fog
from ..weather.radio_rain import RadioRain
from ..weather.rain import RainWithDrySpells

_EDITED = "Edited, from: "


def _name(kind: str) -> Any:
    return text("", f"{kind} name", help="The product, for the document.")


def _source() -> Any:
    return text("", "Source of its figures", help="The data sheet and its year.", most=400)


def _edited(scenario: Any, name: str, keys: Collection[str], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A data sheet is no longer the source of figures that were typed over it."""
    source = getattr(getattr(scenario, name), "source", "")
    edited = source and not source.startswith(_EDITED) and name not in changes and any(key in changes for key in keys)
    return {f"{name}.source": f"{_EDITED}{source}"[:400]} if edited else {}


def _gain(end: str) -> Any:
    return quantity(
        38, f"Antenna gain at {end}", span=(10, 55), limits=(-10, 80), help="On boresight.",
        when=lambda radio: getattr(radio, f"dish_{end.lower()}_m") is None,
    )  # fmt: skip


def _dish(end: str) -> Any:
    return quantity(
        None, f"Dish at {end}", span=(0.1, 3.7), limits=(0.02, 10), log=True,
        help="Its diameter. If set, it gives the gain, at 65 % efficiency.",
    )  # fmt: skip


def _on_both(radio: "HopRadio") -> bool:
    return radio.carrier_to_interference_db is not None


class HopRadio(Table):
    name: str = _name("Radio")
    frequency_ghz: float = quantity(
        18, "Frequency", span=(2, 100), limits=(1, 100), log=True, help="E band is 71-76 and 81-86 GHz."
    )
    polarisation: str = polarisation_choice("vertical")
    polarisation_tilt_deg: float = polarisation_tilt()
    power_dbm: float = quantity(20, "Radio power", span=(-10, 35), limits=(-60, 80), help="In the most robust mode.")
    dish_a_m: float | None = _dish("A")
    dish_b_m: float | None = _dish("B")
    gain_a_dbi: float = _gain("A")
    gain_b_dbi: float = _gain("B")
    system_loss_db: float = quantity(
        2, "Radio system loss", span=(0, 20), limits=(0, 200), help="Feeders, branching and reserve, at both ends."
    )
    sensitivity_dbm: float = quantity(
        -75, "Radio sensitivity", span=(-100, -40), limits=(-200, 50), help="In the most robust mode."
    )
    rate_gbps: float = quantity(
        0.1, "Radio rate", span=(0.01, 10), limits=(1e-6, 1e4), log=True, help="In the most robust mode."
    )
    fresnel_fraction: float = quantity(
        1, "Fresnel zone at median k", span=(0, 1.5), limits=(0, 3),
        help="The share of the first zone's radius to keep clear. ITU-R P.530 asks for 1; many makers for 0.6.",
    )  # fmt: skip
    low_fresnel_fraction: float = quantity(
        0.3, "Fresnel zone at low k", span=(0, 1), limits=(0, 3),
        help="ITU-R P.530: 0 over one isolated obstacle, 0.3 over an extended one, 0.6 beyond 30 km in the tropics.",
    )  # fmt: skip
    low_k_factor: float | None = quantity(
        None, "Low k-factor", span=(0.3, 1.3), limits=(0.05, 10),
        help="Exceeded for 99.9 % of the worst month. Unless set, it is ITU-R P.530's for this length.",
    )  # fmt: skip
    carrier_to_interference_db: float | None = quantity(
        None, "C/I needed", span=(5, 45), limits=(-20, 80),
        help="Set it for a radio that sends on both polarisations, to get the cross-polar outage.",
    )  # fmt: skip
    xpd_db: float = quantity(
        30, "Antenna XPD", span=(15, 45), limits=(0, 80), when=_on_both, help="Its cross-polar discrimination."
    )
    xpic_db: float = quantity(
        0, "XPIC gain", span=(0, 30), limits=(0, 60), when=_on_both, help="Of the cross-polar canceller."
    )
    mode_names: tuple[str, ...] = texts("Mode names", most=31, help="One for each mode, the most robust first.")
    source: str = _source()

    @classmethod
    def consequences(cls, scenario: Any, name: str, changes: Mapping[str, Any]) -> Mapping[str, Any]:
        keys = [f"{name}.{key}" for key in ("frequency_ghz", "power_dbm", "sensitivity_dbm", "rate_gbps")]
        return _edited(scenario, name, [*keys, "modes.rate_factor", "modes.extra_db"], changes)

    @property
    def gains_dbi(self) -> tuple[float, float]:
        at_a, at_b = (
            gain_dbi if dish_m is None else float(dish_gain_dbi(dish_m, self.frequency_ghz))
            for gain_dbi, dish_m in ((self.gain_a_dbi, self.dish_a_m), (self.gain_b_dbi, self.dish_b_m))
        )
        return at_a, at_b

    def terminals(self, modes: Modes, wet_antenna_db: float) -> Radios:
        if len(self.mode_names) == len(modes):
            modes = Modes(replace(mode, name=name) for mode, name in zip(modes, self.mode_names, strict=True))
        needed_db = None if self.carrier_to_interference_db is None else self.carrier_to_interference_db - self.xpic_db
        return Radios(
            self.frequency_ghz, tilt_deg(self), self.power_dbm, self.gains_dbi, self.system_loss_db,
            self.sensitivity_dbm, modes, wet_antenna_db, self.fresnel_fraction, self.low_fresnel_fraction,
            self.low_k_factor, self.xpd_db, needed_db,
        )  # fmt: skip


class HopLaser(Table):
    name: str = _name("Laser")
    wavelength_nm: float = quantity(1550, "Wavelength", span=(500, 2000), limits=(300, 12000), help="Of the laser.")
    power_dbm: float = quantity(
        20, "Laser power", span=(-10, 40), limits=(-100, 100), help="Mean power; 20 dBm is 100 mW."
    )
    divergence_mrad: float = quantity(
        2, "Divergence", span=(0.05, 20), limits=(0.001, 500), log=True, help="The full angle of a uniform beam."
    )
    transmit_aperture_m: float = quantity(
        0, "Beam diameter", span=(0, 0.3), limits=(0, 5), help="As it leaves the transmitter."
    )
    receive_aperture_m: float = quantity(
        0.1, "Receiver diameter", span=(0.01, 0.5), limits=(1e-4, 10), log=True, help="Of the collecting lens."
    )
    sensitivity_dbm: float = quantity(
        -30, "Laser sensitivity", span=(-60, -10), limits=(-150, 50), help="The least power that works at its rate."
    )
    system_loss_db: float = quantity(
        3, "Laser system loss", span=(0, 30), limits=(0, 200), help="Optics, windows and reserve."
    )
    field_of_view_mrad: float = quantity(
        5, "Field of view", span=(0.5, 30), limits=(0.001, 1000), log=True,
        help="The receiver's full angle. It decides for how long the sun gets in.",
    )  # fmt: skip
    rate_gbps: float = quantity(10, "Laser rate", span=(0.1, 400), limits=(1e-6, 1e5), log=True, help="While it is up.")
    k_factor: float = quantity(
        OPTICAL_K_FACTOR, "Optical k-factor", span=(0.5, 2), limits=(0.3, 10),
        help="Light is bent less than radio: 1.13 to 1.17, and under 1 over hot ground.",
    )  # fmt: skip
    clearance_m: float = quantity(
        1, "Room beside the beam", span=(0, 10), limits=(0, 100),
        help="For sway, growing trees and the shimmering air over a roof.",
    )  # fmt: skip
    source: str = _source()

    @classmethod
    def consequences(cls, scenario: Any, name: str, changes: Mapping[str, Any]) -> Mapping[str, Any]:
        stated = cls.inputs().keys() - {"name", "source", "system_loss_db", "k_factor", "clearance_m"}
        return _edited(scenario, name, [f"{name}.{key}" for key in stated], changes)

    def terminals(self, atmosphere: Atmosphere, turbulence: Turbulence) -> Lasers:
        budget = OpticalBudget(
            self.wavelength_nm, self.power_dbm, self.sensitivity_dbm, self.system_loss_db, self.divergence_mrad,
            self.transmit_aperture_m, self.receive_aperture_m, cn2=turbulence.cn2,
            scintillation_model=turbulence.model, clear_air_db_km=atmosphere.clear_air_db_km,
        )  # fmt: skip
        laws = atmosphere.laws(self.wavelength_nm)
        return Lasers(budget, laws, self.rate_gbps, self.field_of_view_mrad, self.k_factor, self.clearance_m)


def _by_edition_17(table: "Multipath") -> bool:
    return table.refractivity.edition == "P.530-17"


class Multipath(Table):
    log10_k: float | None = quantity(
        None, "Geoclimatic factor log K", span=(-7, -3), limits=(-10, 0),
        help="From the map LogK of ITU-R P.530-18, at itu.int. With dN75, that edition is used in place of P.530-17.",
    )  # fmt: skip
    dn75: float | None = quantity(
        None, "Subrefraction dN75", span=(0, 60), limits=(0, 200), help="From the map dN75 of ITU-R P.530-18."
    )
    dn1: float | None = quantity(
        None, "Refractivity gradient dN1", unit="N/km", span=(-1200, -50), limits=(-2500, 0), when=_by_edition_17,
        help="In the lowest 65 m, not exceeded for 1 % of the year. Unless set, it is read from ITU-R P.453.",
    )  # fmt: skip
    roughness_m: float | None = quantity(
        None, "Terrain roughness", span=(0, 1000), limits=(0, 5000), when=_by_edition_17,
        help="The standard deviation of the ground's height over 110 km square. Unless set, it is read from the map.",
    )  # fmt: skip

    def check(self) -> None:
        if (self.log10_k is None) != (self.dn75 is None):
            raise InputError("log10_k and dn75 go together. Give both or neither.")

    @property
    def refractivity(self) -> Refractivity:
        return Refractivity(self.log10_k, self.dn75, self.dn1, self.roughness_m)


class HopRain(RadioRain, RainWithDrySpells):
    """The radio always follows ITU-R P.530, so a study names `rain.method` in its `Scenario.unused`."""

    rate_001_mm_h: float | None = quantity(
        None, "Own rate at 0.01 %", span=(5, 200), limits=(0, 1000),
        help="For the radio's ITU-R curve. Unless set, it is read from the maps, or from your rain rate law.",
    )  # fmt: skip

    def hop_climate(self, middle: Site, weather: Weather, multipath: Multipath, fog: Fog) -> HopClimate:
        given = self.climate(middle) if self.source == "given" else None
        return HopClimate(
            Place(middle.latitude_deg, middle.longitude_deg, middle.altitude_m),
            weather,
            given.rate_001_mm_h if given else self.rate_001_mm_h,
            given.probability_pct if given else None,
            multipath.refractivity,
            None if self.k is None or self.alpha is None else (self.k, self.alpha),
            fog.temperature_c,
        )
