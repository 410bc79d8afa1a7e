"""The terminals and the air of a horizontal optical link."""

from typing import Any

from ...errors import InputError
from ...link.beam import pointing_error_mrad
from ...link.eye_safety import hazard_distance_m
from ...link.optical import OpticalBudget
from ...propagation.fog import FOG_MODELS
from ...propagation.optical_weather import OPTICAL_RAIN_LAWS, OPTICAL_RAIN_NAMES, OpticalWeather
from ...propagation.turbulence.diversity import SINGLE, Ring
from ...schema import Table, choice, quantity
from ...stacks import agreed, each


class Transmitter(Table):
    power_dbm: float = quantity(
        20,
        "Power",
        span=(-10, 40),
        limits=(-200, 1000),
        help="Mean power, of all the beams together; 20 dBm is 100 mW.",
    )
    divergence_mrad: float = quantity(
        2, "Divergence", span=(0.05, 20), limits=(0.001, 500), log=True,
        help="The beam's full angle. For a Gaussian beam it is taken at 1/e², which is 1.7 times the half-power width.",
    )  # fmt: skip
    aperture_m: float = quantity(
        0, "Beam diameter", span=(0, 0.3), limits=(0, 5), help="The beam's diameter as it leaves the transmitter."
    )
    beam: str = choice(
        "uniform", "Beam shape", {"uniform": "Uniform", "gaussian": "Gaussian"},
        help="A Gaussian beam puts 3 dB more on its axis, and is needed to model sway.",
    )  # fmt: skip
    beams: int = quantity(
        1, "Beams", span=(1, 8), limits=(1, 16), whole=True,
        help="Separate lasers round a circle, which share the power. They even out scintillation, but not fog.",
    )  # fmt: skip
    beam_spacing_m: float = quantity(
        0.1, "Beam spacing", span=(0.01, 1), limits=(0.001, 10), log=True, when=lambda table: table.beams > 1,
        help="Between the centres of neighbours. Closer beams fade more alike, and overlap sooner in the eye.",
    )  # fmt: skip

    @property
    def ring(self) -> Ring:
        return Ring(self.beams, self.beam_spacing_m) if self.beams > 1 else SINGLE

    def hazard_distance_m(
        self, power_dbm: float, wavelength_nm: float, range_km: float, gaussian: bool = True
    ) -> float | None:
        """At any power. A Gaussian beam is the cautious shape."""
        shape = self.divergence_mrad, self.aperture_m, gaussian
        return hazard_distance_m(power_dbm, wavelength_nm, *shape, self.ring, range_km)


class Receiver(Table):
    aperture_m: float = quantity(
        0.1, "Receiver diameter", span=(0.01, 0.5), limits=(1e-4, 10), log=True, help="Of the collecting lens."
    )
    sensitivity_dbm: float = quantity(
        -30,
        "Sensitivity",
        span=(-60, -10),
        limits=(-150, 50),
        help="The least power that works at the link's bit rate.",
    )
    apertures: int = quantity(
        1, "Receive apertures", span=(1, 8), limits=(1, 16), whole=True,
        help="Lenses of that diameter round a circle. Their light is added, and the sensitivity is that of the sum.",
    )  # fmt: skip
    aperture_spacing_m: float | None = quantity(
        None, "Aperture spacing", span=(0.02, 1), limits=(1e-4, 10), log=True, when=lambda table: table.apertures > 1,
        help="Between the centres of neighbours. Unless set, the lenses touch.",
    )  # fmt: skip

    @property
    def ring(self) -> Ring:
        return Ring(self.apertures, self.aperture_spacing_m or self.aperture_m) if self.apertures > 1 else SINGLE

    def check(self) -> None:
        check_spacing(self.apertures, self.aperture_spacing_m, self.aperture_m)


def check_spacing(apertures: int, spacing_m: float | None, diameter_m: float) -> None:
    if apertures > 1 and spacing_m is not None and spacing_m < diameter_m:
        raise InputError(
            f"aperture_spacing_m is {spacing_m:g}, so lenses {diameter_m:g} m wide would overlap. "
            "Space them at least their diameter apart, or clear the spacing to let them touch."
        )


class Atmosphere(Table):
    fog_model: str = choice(
        "kim", "Fog model", FOG_MODELS,
        help="Kruse's law promises a gain at long wavelengths in fog that droplet physics does not support.",
    )  # fmt: skip
    contrast_pct: float = quantity(
        2, "Visibility contrast", stops=(2, 5), limits=(0.5, 20),
        help="The contrast that defines visibility: 5 % for airports and instruments, 2 % in Koschmieder's law.",
    )  # fmt: skip
    rain_model: str = choice("france", "Rain model", OPTICAL_RAIN_NAMES, help="The law from rain rate to optical loss.")
    snow_type: str = choice("wet", "Snow type", {"wet": "Wet", "dry": "Dry"}, help="Dry snow takes far more.")
    combine: str = choice(
        "residual", "Visibility describes", {"residual": "Fog, rain and snow together", "sum": "The fog alone"},
        help="An observed visibility already contains the rain and snow; adding them again counts them twice.",
    )  # fmt: skip
    visibility_steps: str = choice(
        "reported", "Measured visibility", {"reported": "As reported, in steps", "spread": "Spread over each step"},
        help="Airports report in steps, so availability climbs a staircase and a short link shows a false 100 %. "
        "Spread, a report stands for its whole class, and the lowest class reaches down to zero.",
    )  # fmt: skip
    measured_rain: str = choice(
        "recorded", "Rain with measured visibility",
        {"recorded": "As recorded", "hourly": "Hourly amounts, as one-minute rates", "site": "ITU-R maps at the site"},
        help="An hour's mean hides the downpours in it. Outside North America airport reports have no rain amounts, "
        "so take the place's rain from the maps (P.837-7).",
    )  # fmt: skip
    clear_air_db_km: float = quantity(
        0, "Clear-air loss", span=(0, 5), limits=(0, 1000),
        help="By molecules: 0.13 at 550 nm, 0.01 at 690 nm, 0.41 at 850 nm, 0.01 at 1550 nm. Never interpolate.",
    )  # fmt: skip

    def follows(self, scenario: Any, key: str) -> bool:
        """The maps' rain was asked for, and without measured weather it is what the climate gives."""
        rain_source = getattr(getattr(scenario, "rain", None), "source", None)
        return key == "measured_rain" and self.measured_rain == rain_source == "site"

    def laws(self, wavelength_nm: float, rain_law: tuple[float, float] | None = None) -> OpticalWeather:
        return OpticalWeather(
            wavelength_nm,
            self.fog_model,
            self.contrast_pct / 100,
            rain_law or OPTICAL_RAIN_LAWS[self.rain_model],
            self.snow_type,
            visibility_includes_precipitation=self.combine == "residual",
        )


class Turbulence(Table):
    cn2: float = quantity(
        1e-14, "Turbulence Cn²", unit="m⁻²ᐟ³", span=(1e-17, 1e-12), limits=(0, 1e-10), log=True,
        help="1e-16 is low, 1e-14 moderate and 1e-13 high.",
    )  # fmt: skip
    model: str = choice(
        "itu", "Scintillation model",
        {"itu": "ITU-R, point receiver", "plane": "Averaged, plane wave", "spherical": "Averaged, diverging beam"},
        help="The averaged models credit the receiver's size and saturate in strong turbulence; ITU-R's does neither.",
    )  # fmt: skip


class Pointing(Table):
    jitter_mrad: float = quantity(
        0, "Pointing jitter", span=(0, 5), limits=(0, 100), help="Building sway, as a standard deviation on each axis."
    )
    offset_mrad: float = quantity(0, "Misalignment", span=(0, 5), limits=(0, 100), help="A fixed aiming error.")

    @property
    def sways(self) -> bool:
        return agreed(self.jitter_mrad > 0) or agreed(self.offset_mrad > 0)

    def check_beam(self, transmitter: Transmitter) -> None:
        if self.sways and transmitter.beam == "uniform":
            raise InputError(
                "Pointing jitter and misalignment (pointing.jitter_mrad, pointing.offset_mrad) need a Gaussian beam. "
                'Set the beam shape (transmitter.beam) to "gaussian", or both to 0.'
            )


def optical_budget(
    transmitter: Transmitter, receiver: Receiver, atmosphere: Atmosphere, turbulence: Turbulence, pointing: Pointing,
    wavelength_nm: float, system_loss_db: float, fade_probability: float,
) -> OpticalBudget:  # fmt: skip
    return OpticalBudget(
        wavelength_nm=wavelength_nm,
        power_dbm=transmitter.power_dbm,
        sensitivity_dbm=receiver.sensitivity_dbm,
        system_loss_db=system_loss_db,
        divergence_mrad=transmitter.divergence_mrad,
        transmitter_m=transmitter.aperture_m,
        receiver_m=receiver.aperture_m,
        gaussian=transmitter.beam == "gaussian",
        pointing_error_mrad=each(pointing_error_mrad, pointing.jitter_mrad, pointing.offset_mrad, fade_probability),
        cn2=turbulence.cn2,
        scintillation_model=turbulence.model,
        fade_probability=fade_probability,
        clear_air_db_km=atmosphere.clear_air_db_km,
        beams=transmitter.ring,
        apertures=receiver.ring,
    )
