"""What stands at the two ends of a hop: a pair of radios, or a pair of lasers."""

from dataclasses import dataclass

from ...geo.terrain.bulge import OPTICAL_K_FACTOR, low_k_factor
from ...link.modes import Modes
from ...link.optical import OpticalBudget
from ...propagation.optical_weather import OpticalWeather
from .sightline import Rule


@dataclass(frozen=True)
class Radios:
    """Power and sensitivity are those of the most robust mode."""

    frequency_ghz: float
    tilt_deg: float
    """Of the polarisation, from the horizontal."""
    power_dbm: float
    gains_dbi: tuple[float, float]
    system_loss_db: float
    sensitivity_dbm: float
    modes: Modes
    """Thresholds count from the sensitivity, and rates are in Gbit/s."""
    wet_antenna_db: float = 0.0
    fresnel_fraction: float = 1.0
    low_fresnel_fraction: float = 0.3
    own_low_k_factor: float | None = None
    xpd_db: float = 30.0
    needed_isolation_db: float | None = None
    """For a radio that sends on both polarisations: the C/I that it needs, less its canceller's gain."""

    def low_k_factor(self, length_km: float) -> float:
        return self.own_low_k_factor or float(low_k_factor(length_km))

    def rules(self, length_km: float, k_factor: float) -> tuple[Rule, Rule]:
        """At the median k and at the low one (ITU-R P.530)."""
        low = Rule.radio(self.frequency_ghz, self.low_k_factor(length_km), self.low_fresnel_fraction)
        return Rule.radio(self.frequency_ghz, k_factor, self.fresnel_fraction), low


@dataclass(frozen=True)
class Lasers:
    budget: OpticalBudget
    laws: OpticalWeather
    rate_gbps: float
    field_of_view_mrad: float = 5.0
    k_factor: float = OPTICAL_K_FACTOR
    clearance_m: float = 1.0

    @property
    def rule(self) -> Rule:
        aperture_m = max(self.budget.transmitter_m, self.budget.receiver_m)
        return Rule.laser(self.budget.wavelength_nm, self.k_factor, aperture_m, self.clearance_m)
