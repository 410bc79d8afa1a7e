"""Radios and lasers as their data sheets give them. A figure that the source lacks is None, and is never guessed."""

from dataclasses import dataclass, replace
from typing import Self

from ..errors import InputError
from ..numerics import lazy
from .antennas import dish_gain_dbi
from .modes import Mode, Modes

GENERIC = "Generic"
"""The maker of a class of equipment that is an illustration, not a product."""


@dataclass(frozen=True, kw_only=True)
class Equipment:
    maker: str = ""
    product: str
    source: str = ""
    year: int | None = None
    note: str = ""

    @property
    def name(self) -> str:
        return f"{self.maker} {self.product}".strip()

    @property
    def generic(self) -> bool:
        return self.maker == GENERIC

    @property
    def citation(self) -> str:
        if self.generic:
            return "An illustration of its class, not a product"
        return f"{self.source or 'No source given'} ({self.year or 'year not known'})"


@dataclass(frozen=True)
class RadioMode:
    name: str
    power_dbm: float | None
    sensitivity_dbm: float | None
    rate_gbps: float | None


@dataclass(frozen=True, kw_only=True)
class RadioProduct(Equipment):
    """One product in one band and channel width."""

    frequency_ghz: float
    listed_modes: tuple[RadioMode, ...]
    channel_mhz: float | None = None
    rate_kind: str = ""
    """ "air" is before framing and time sharing, "user" is after, and "capacity" is the maker's word."""
    gain_dbi: float | None = None
    dish_m: float | None = None

    @property
    def name(self) -> str:
        channel = f", {self.channel_mhz:g} MHz" if self.channel_mhz else ""
        return f"{super().name}, {self.frequency_ghz:g} GHz{channel}"

    def antenna_gain_dbi(self, dish_m: float | None = None) -> float | None:
        """With a dish of this diameter, or else with its own antenna if it has one."""
        if dish_m is None and self.gain_dbi is not None:
            return self.gain_dbi
        diameter_m = dish_m or self.dish_m
        return float(dish_gain_dbi(diameter_m, self.frequency_ghz)) if diameter_m else None

    @property
    def missing(self) -> list[str]:
        """What the user has to supply before there is a budget."""
        figures = ("power_dbm", "sensitivity_dbm", "rate_gbps")
        lacking = [key for key in figures if all(getattr(mode, key) is None for mode in self.listed_modes)]
        return lacking + ["gain_dbi"] * (self.antenna_gain_dbi() is None)

    def with_power(self, power_dbm: float) -> Self:
        """For a data sheet that gives none. It then holds in every mode, which flatters the fast ones."""
        modes = (replace(mode, power_dbm=power_dbm) if mode.power_dbm is None else mode for mode in self.listed_modes)
        return replace(self, listed_modes=tuple(modes))

    @lazy
    def _by_need(self) -> dict[Mode, RadioMode]:
        """The modes that have every figure, by sensitivity less power. Power is left out if no mode states it."""
        unpowered = "power_dbm" in self.missing
        complete = {
            Mode(mode.name, mode.sensitivity_dbm - (mode.power_dbm or 0), mode.rate_gbps): mode
            for mode in self.listed_modes
            if mode.sensitivity_dbm is not None and mode.rate_gbps and (unpowered or mode.power_dbm is not None)
        }
        if not complete:
            raise InputError(f"{self.name} has no mode with a power, a sensitivity and a rate. Add them to its file.")
        return {mode: complete[mode] for mode in Modes.useful(complete)}

    @property
    def robust_mode(self) -> RadioMode:
        """The one that works with the most loss. Its power and sensitivity make the budget."""
        return next(iter(self._by_need.values()))

    @property
    def modes(self) -> Modes:
        """In Gbit/s. A threshold is the margin needed beyond the robust mode's: lost sensitivity plus cut power."""
        least_db = next(iter(self._by_need)).threshold_db
        return Modes(replace(mode, threshold_db=round(mode.threshold_db - least_db, 9)) for mode in self._by_need)


@dataclass(frozen=True, kw_only=True)
class LaserProduct(Equipment):
    wavelength_nm: float
    power_dbm: float | None = None
    sensitivity_dbm: float | None = None
    rate_gbps: float | None = None
    divergence_mrad: float | None = None
    """The full angle."""
    transmit_aperture_m: float | None = None
    receive_aperture_m: float | None = None
    field_of_view_mrad: float | None = None
    system_loss_db: float | None = None
    rated_range_km: float | None = None

    @property
    def missing(self) -> list[str]:
        """What the user has to supply before there is a budget."""
        needed = ("power_dbm", "sensitivity_dbm", "rate_gbps", "divergence_mrad", "receive_aperture_m")
        return [key for key in needed if getattr(self, key) is None]
