"""The inputs of a satellite downlink beside its neighbours."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from ...errors import InputError
from ...link.antennas import SIDELOBE_MASKS_DBI, wrapped_deg
from ...schema import Scenario, Table, choice, flag, optional, quantity, rows, table
from ...systems.space.adjacent_satellites import ERROR_MASKS
from ..tables.orbital_slot import SATELLITE, satellite_following
from ..tables.polarisation import polarisation_choice, polarisation_keys, polarisation_tilt
from ..tables.site import Site, longitude
from ..tables.weather import rain
from ..tables.weather.radio_rain import rain_method

CLOSEST_DEG = 0.01


class Carrier(Table):
    frequency_ghz: float = quantity(12, "Frequency", span=(4, 55), limits=(1, 100), help="Of the downlink.")
    polarisation: str = polarisation_choice("horizontal")
    polarisation_tilt_deg: float = polarisation_tilt()
    satellite_longitude_deg: float = longitude(39, "Satellite longitude", "Of the wanted satellite; east is positive.")
    ebn0_db: float = quantity(18, "Clear-sky Eb/N0", span=(5, 40), limits=(-30, 100), help="At the demodulator.")
    power_control_db: float = quantity(
        0, "Power control", span=(0, 15), limits=(0, 60), help="How far the satellite can raise its power in rain."
    )
    interference: str = choice(
        "exact", "Neighbours count as", {"exact": "Carriers like this one", "noise": "Noise"},
        help="Like carriers do less harm than noise of the same power. Coded or dissimilar ones are nearer to noise.",
    )  # fmt: skip
    modulation: str = choice("bpsk", "Modulation", {"bpsk": "BPSK", "qpsk": "QPSK"}, help="Uncoded, on all carriers.")


class Receiver(Table):
    sky_noise: bool = flag(True, "Sky noise from rain", help="Rain that absorbs also radiates, at about 275 K.")
    noise_temperature_k: float = quantity(
        200, "System temperature", span=(50, 1000), limits=(5, 1e5), log=True, help="In clear sky."
    )


class Interferer(Table):
    longitude_deg: float = longitude(41)
    ebn0_at_1deg_db: float | None = quantity(
        None, "Level at 1°", span=(0, 30), limits=(-100, 100),
        help="Its Eb/N0 at the demodulator if it were 1° off axis. It falls as 25·log of the angle.",
        when=lambda row: row.ebn0_db is None,
    )  # fmt: skip
    ebn0_db: float | None = quantity(
        None, "Fixed level", span=(-20, 20), limits=(-100, 100),
        help="Its Eb/N0 at the demodulator, whatever the angle. Give this or the level at 1°.",
        when=lambda row: row.ebn0_at_1deg_db is None,
    )  # fmt: skip
    relative_eirp_db: float = quantity(
        0, "Relative EIRP", span=(-30, 15), limits=(-100, 50),
        help="With a link budget: its EIRP density over the wanted one, less any polarisation isolation.",
    )  # fmt: skip

    def check(self) -> None:
        if self.ebn0_db is not None and self.ebn0_at_1deg_db is not None:
            raise InputError("A neighbour has both ebn0_db and ebn0_at_1deg_db. Clear one of them.")


class BudgetTerms(Table):
    eirp_dbw: float = quantity(
        46,
        "Satellite EIRP",
        unit="dBW",
        span=(20, 65),
        limits=(-20, 100),
        help="Of the wanted carrier, towards the site. The neighbours rise with it, since theirs are relative to it.",
    )
    dish_m: float = quantity(
        1.2, "Dish diameter", span=(0.3, 9), limits=(0.1, 50), log=True,
        help="A larger dish gains more of the wanted carrier, and none of its neighbours.",
    )  # fmt: skip
    efficiency_pct: float = quantity(65, "Dish efficiency", span=(40, 80), limits=(5, 100), help="Of its aperture.")
    pointing_error_deg: float = quantity(
        0, "Pointing error", span=(0, 1), limits=(0, 10), help="Taken as towards each neighbour: the worst case."
    )
    sidelobes: str = choice(
        "S.465", "Sidelobes", {mask: f"ITU-R {mask}: {gain:g} − 25 log θ" for mask, gain in SIDELOBE_MASKS_DBI.items()},
        help="The dish's gain outside its main beam.",
    )  # fmt: skip
    loss_db: float = quantity(1, "Other losses", span=(0, 10), limits=(0, 60), help="Gases, feed and implementation.")
    bit_rate_mbps: float = quantity(
        6, "Bit rate", span=(0.1, 200), limits=(1e-4, 1e5), log=True, help="Of the carrier."
    )


class Rain(rain.Rain):
    distribution: str = choice("lognormal", "Rain rate law", {"lognormal": "Lognormal"}, help="The only one here.")
    height_km: float | None = quantity(  # type: ignore[assignment]
        None, "Rain height", span=(0, 6), limits=(0, 10), when=rain.is_given,
        help="Above sea level. Unless set, an old rule by latitude gives it: 4 km for Athens, where ITU-R has 2.45.",
    )  # fmt: skip
    method: str = rain_method()

    def given_height_km(self, site: Site) -> float:
        by_latitude = max(0.0, min(4.8, 7.8 - 0.1 * abs(site.latitude_deg)))
        return by_latitude if self.height_km is None else self.height_km


class Target(Table):
    mask_mbps: float = quantity(
        6,
        "Error mask for",
        stops=tuple(ERROR_MASKS),
        limits=(1.5, 155),
        help="The bit rate whose ITU-R S.1062 mask applies.",
    )
    threshold_bep: float = quantity(
        1e-3, "Outage threshold", span=(1e-6, 1e-2), limits=(1e-15, 0.1), log=True,
        help="The bit error probability at which the link loses synchronisation.",
    )  # fmt: skip
    errors_per_burst: float = quantity(
        1,
        "Errors in a burst",
        span=(1, 50),
        limits=(1, 1000),
        help="1 without coding. It multiplies the mask's levels.",
    )
    exceedance_pct: float = quantity(
        0.01, "Time for differential attenuation", span=(0.001, 1), limits=(1e-5, 20), log=True,
        help="The share of the year at which the differential attenuation is quoted.",
    )  # fmt: skip

    def check(self) -> None:
        if self.mask_mbps not in ERROR_MASKS:
            rates = ", ".join(f"{rate:g}" for rate in ERROR_MASKS)
            raise InputError(f"There is no mask for mask_mbps = {self.mask_mbps:g}. Use one of {rates}.")


class SatelliteScenario(Scenario):
    study = "satellite_interference"

    site: Site = table(Site, "Site", latitude_deg=37.967, longitude_deg=23.717, altitude_m=200)
    link: Carrier = table(Carrier, "Link")
    receiver: Receiver = table(Receiver, "Receiver")
    interferers: tuple[Interferer, ...] = rows(Interferer, "Neighbours", most=2)
    budget: BudgetTerms | None = optional(BudgetTerms, "Link budget", help="Every level from EIRP and the dish.")
    rain: Rain = table(Rain, "Rain", median_mm_h=0.038, sigma=1.628)
    target: Target = table(Target, "Target")

    @property
    def offsets_deg(self) -> list[float]:
        """How far east of the wanted satellite each neighbour is."""
        return [float(wrapped_deg(row.longitude_deg - self.link.satellite_longitude_deg)) for row in self.interferers]

    def placing(self, longitude_deg: float, spacings_deg: Collection[float]) -> dict[str, float]:
        """The changes that move the satellite there, with each neighbour so far away on its present side."""
        sides = [1 if offset > 0 else -1 for offset in self.offsets_deg]
        places = (
            wrapped_deg(longitude_deg + side * spacing) for side, spacing in zip(sides, spacings_deg, strict=True)
        )
        moved = {
            f"interferers.{row}.longitude_deg": round(float(place), 9) for row, place in enumerate(places, start=1)
        }
        return {SATELLITE: longitude_deg, **moved}

    def consequences(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        found, offsets_deg = super().consequences(changes), self.offsets_deg
        if (longitude_deg := satellite_following(self, changes, offsets_deg)) is None:
            return found
        return found | self.placing(longitude_deg, np.abs(offsets_deg).tolist())

    def neighbours_held(self, eirp_dbw: float) -> dict[str, float]:
        """The changes that keep the neighbours as strong as they are, when the wanted EIRP becomes this."""
        assert self.budget
        rise_db, rows = eirp_dbw - self.budget.eirp_dbw, enumerate(self.interferers, start=1)
        return {f"interferers.{n}.relative_eirp_db": round(row.relative_eirp_db - rise_db, 9) for n, row in rows}

    def stronger_neighbours(self, by_db: float) -> dict[str, list[Interferer]]:
        """The changes that raise every neighbour's level."""
        keys = ("relative_eirp_db",) if self.budget else ("ebn0_db", "ebn0_at_1deg_db")
        stronger = [
            row.model_copy(update={key: level + by_db for key in keys if (level := getattr(row, key)) is not None})
            for row in self.interferers
        ]
        return {"interferers": stronger}

    def check(self) -> None:
        for number, (row, offset) in enumerate(zip(self.interferers, self.offsets_deg, strict=True), start=1):
            if abs(offset) < CLOSEST_DEG:
                raise InputError(
                    f"Neighbour {number} (interferers.{number}.longitude_deg) is where the wanted satellite is. "
                    f"Move it at least {CLOSEST_DEG}° away."
                )
            if not self.budget and row.ebn0_db is None and row.ebn0_at_1deg_db is None:
                raise InputError(
                    f"Neighbour {number} has no level. Give ebn0_at_1deg_db or ebn0_db, or use a [budget]."
                )

    def unused(self) -> Collection[str]:
        unused = {"rain.distribution", "rain.dynamic_per_s"}
        if self.budget:
            unused |= {"link.ebn0_db", "interferers.ebn0_db", "interferers.ebn0_at_1deg_db"}
        else:
            unused |= {"interferers.relative_eirp_db"}
            unused |= set() if self.receiver.sky_noise else {"receiver.noise_temperature_k"}
        if self.rain.k is not None:
            unused |= polarisation_keys() | (set() if self.budget else {"link.frequency_ghz"})
        if not self.interferers:
            unused |= {"link.interference", "link.modulation", "target.exceedance_pct", "budget.sidelobes"}
        return unused
