"""The power budget of a laser link between a ground station and a satellite, with its fading."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ...geo.geodesy import slant_range_km
from ...geo.path import Path
from ...link.budget import Budget
from ...numerics import DB_PER_E_FOLD, LIGHT_SPEED_KM_S, Array, lazy
from ...propagation.turbulence import loss_recipe, predistortion
from ...propagation.turbulence.predistortion import ORDER_VARIANCE, ORDERS, TIP_TILT
from ...propagation.turbulence.slant_path import PathTurbulence, Profile
from ...propagation.turbulence.speckle import Screen, UntrackedBeam, untracked_beam
from ...stats.fade_distribution import RAREST, FadeDistribution, chi_square_fades

_PLANCK_J_S = 6.62607015e-34


@dataclass(frozen=True)
class SpaceLink:
    """Each quantity is computed when first read. Jitter, delay, beams and the downlink are for `modal` alone."""

    downlink: bool
    method: str
    wavelength_nm: float
    elevation_deg: float
    satellite_km: float
    point_ahead_urad: float
    slew_mrad_s: float
    profile: Profile
    outer_scale_m: float
    power_dbm: float
    transmitter_m: float
    receiver_m: float
    transmitter_loss_db: float
    receiver_loss_db: float
    path_loss_db: float
    zenith_loss_db: float | None
    cloud_margin_db: float
    jitter_urad: float
    beams: int
    modes: int
    delay_ms: float
    probability: float
    sensitivity_dbm: float
    photons_per_bit: float
    given_fried_parameter_m: float | None = None
    given_scintillation_index: float | None = None
    given_range_km: float | None = None

    def but(self, **changes: Any) -> Self:
        return replace(self, **changes)

    def varied(self, name: str, values: Iterable[float]) -> list[Self]:
        return [self.but(**{name: value}) for value in values]

    @property
    def modal(self) -> bool:
        return self.method == "modal"

    @property
    def untracked(self) -> bool:
        return not self.downlink and self.modes < TIP_TILT

    @lazy
    def path(self) -> Path:
        station = self.profile.station
        if self.method == "as_published":
            # The published range has sine and cosine swapped, so it grows with elevation.
            range_km = float(slant_range_km(90 - self.elevation_deg, self.satellite_km))
        elif not (range_km := self.given_range_km or 0):
            return Path.to_orbit(station, self.elevation_deg, self.satellite_km)
        return Path(station, range_km, self.elevation_deg, slant=True)

    @property
    def range_km(self) -> float:
        return float(self.path.length_km)

    @lazy
    def turbulence(self) -> PathTurbulence:
        return PathTurbulence(self.profile, self.wavelength_nm, self.path, self.slew_mrad_s)

    @property
    def divergence_urad(self) -> float:
        """The 1/e² half-angle of a Gaussian beam whose radius is the aperture over √8."""
        return float(np.sqrt(8) * self.wavelength_nm / 1000 / (np.pi * self.transmitter_m))

    @property
    def rayleigh_range_km(self) -> float:
        return float(np.pi * self.transmitter_m**2 / 8 / (self.wavelength_nm * 1e-6))

    @lazy
    def vacuum_budget(self) -> Budget:
        """The gains and the losses that turbulence has no part in."""
        per_wavelength = np.pi / (self.wavelength_nm * 1e-9)
        air_db = self.path_loss_db if self.zenith_loss_db is None else self.zenith_loss_db * self.turbulence.secant
        gains_db = {
            "transmit gain": float(20 * np.log10(per_wavelength * self.transmitter_m)),
            "free space": float(-20 * np.log10(4000 * per_wavelength * self.range_km)),
            "receive gain": float(20 * np.log10(per_wavelength * self.receiver_m)),
            "transmit optics": -self.transmitter_loss_db,
            "receive optics": -self.receiver_loss_db,
            "atmosphere": -air_db,
            "cloud margin": -self.cloud_margin_db,
        }
        return Budget(self.power_dbm, gains_db, self.sensitivity_dbm)

    @property
    def collected_db(self) -> float:
        """The two gains less the free-space loss: the share of the light that reaches the receiver's aperture."""
        return sum(self.vacuum_budget.gains_db[step] for step in ("transmit gain", "free space", "receive gain"))

    @property
    def vacuum_power_dbm(self) -> float:
        return self.vacuum_budget.received_dbm

    @property
    def fried_parameter_m(self) -> float:
        return self.given_fried_parameter_m or self.turbulence.fried_parameter_m

    @property
    def d_over_r0(self) -> float:
        return self.transmitter_m / self.fried_parameter_m

    @lazy
    def _scintillation(self) -> tuple[float, float]:
        if self.downlink:
            return self.turbulence.downlink_scintillation(self.receiver_m)
        return self.turbulence.uplink_scintillation(self.transmitter_m / (8**0.5 if self.modal else 2))

    @property
    def rytov_variance(self) -> float:
        return self._scintillation[0]

    @property
    def scintillation_index(self) -> float:
        return self._scintillation[1] if self.given_scintillation_index is None else self.given_scintillation_index

    @property
    def log_variance(self) -> float:
        return max(float(np.log1p(self.scintillation_index)), 1e-8)

    @lazy
    def _shift(self) -> Array:
        return predistortion.footprint_shift(self.turbulence, self.transmitter_m, self.point_ahead_urad, self.delay_ms)

    def error_ratio(self, order: int) -> float:
        """A Zernike order's variance if it is corrected, over that if it is not."""
        return predistortion.path_error_ratio(order, self.turbulence, self._shift)

    @lazy
    def first_harmful_order(self) -> int | None:
        orders = range(1, predistortion.HIGHEST_CORRECTED_ORDER + 1)
        return next((order for order in orders if self.error_ratio(order) > 1), None)

    @lazy
    def order_variance_rad2(self) -> Array:
        return np.asarray(ORDER_VARIANCE * self.d_over_r0 ** (5 / 3))

    @lazy
    def chi_square_terms(self) -> tuple[Array, Array, Array]:
        """The loss in e-folds as a sum of scale·χ²(freedoms): scales, freedoms and Zernike orders, wander first."""
        jitter = 4 * (self.jitter_urad / self.divergence_urad) ** 2
        if self.downlink:
            return np.array([jitter / 2]), np.array([2]), ORDERS[:1]
        corrected = predistortion.corrected_modes(self.modes)
        each = self.order_variance_rad2 / (ORDERS + 1)
        left = ORDERS + 1 - corrected
        reached = ORDERS[corrected > 0]
        error = each[: len(reached)] * [self.error_ratio(order) for order in reached.tolist()]
        tilt = 2 * (error[0] if len(reached) else each[0])
        wander = (tilt + jitter) * np.exp(-each[1:] @ left[1:])
        scale = np.concatenate([[wander / 2], error[1:], each[1:]])
        freedoms = np.concatenate([[2], corrected[1 : len(reached)], left[1:]])
        present = freedoms > 0
        return scale[present], freedoms[present], np.concatenate([[1], reached[1:], ORDERS[1:]])[present]

    @property
    def wander_strength(self) -> float:
        """Wander alone leaves the power below a share y of its peak for a share y^(1/strength) of the time."""
        return float(2 * self.chi_square_terms[0][0])

    @property
    def residual_rad2(self) -> float:
        """The phase variance left in the orders above tilt."""
        scale, freedoms, _ = self.chi_square_terms
        return float(scale[1:] @ freedoms[1:])

    @property
    def beyond_model(self) -> bool:
        """Whether a tracked beam is so distorted that a sum of small losses no longer describes it."""
        return self.modal and not self.untracked and self.residual_rad2 > 1

    @lazy
    def _untracked(self) -> UntrackedBeam:
        jitter_rad = np.pi * self.transmitter_m * self.jitter_urad * 1000 / self.wavelength_nm
        return untracked_beam(Screen(self.d_over_r0, self.transmitter_m / self.outer_scale_m, jitter_rad))

    @lazy
    def recipe(self) -> loss_recipe.Losses:
        published = self.method == "as_published"
        flat_earth_km = (self.satellite_km - self.profile.station.altitude_m / 1000) * self.turbulence.secant
        return loss_recipe.losses(
            self.d_over_r0,
            loss_recipe.effective_modes(self.modes, self.point_ahead_urad, self.turbulence.isoplanatic_angle_urad),
            self.scintillation_index,
            lever=(flat_earth_km / self.range_km) ** 2 if published else 1,
            exponent=0.8 if published else 0.4,
        )

    @lazy
    def mean_losses_db(self) -> tuple[float, float]:
        """To the spreading of the beam, and to its wander."""
        if not self.modal:
            return self.recipe.strehl_db, self.recipe.wander_db
        if self.untracked:
            return self._untracked.spread_db, self._untracked.wander_db
        scale, freedoms, _ = self.chi_square_terms
        losses = DB_PER_E_FOLD * freedoms / 2 * np.log1p(2 * scale)
        return float(losses[1:].sum()), float(losses[0])

    @property
    def mean_power_dbm(self) -> float:
        return self.vacuum_power_dbm - sum(self.mean_losses_db)

    @lazy
    def one_beam_fades(self) -> FadeDistribution:
        if self.untracked:
            return self._untracked.fades.with_scintillation(self.log_variance)
        return chi_square_fades(*self.chi_square_terms[:2], self.log_variance)

    @lazy
    def fades(self) -> FadeDistribution:
        """Of the loss below the power in a vacuum."""
        return self.one_beam_fades.averaged(self.beams)

    def level_dbm(self, probability: float | Array) -> Array:
        """The power that is undershot with this probability."""
        if self.modal:
            return self.vacuum_power_dbm - self.fades.level(probability)
        return self.mean_power_dbm - self.recipe.scintillation_db(probability)

    @lazy
    def threshold_power_dbm(self) -> float:
        return float(self.level_dbm(self.probability))

    @property
    def turbulence_losses_db(self) -> dict[str, float]:
        """What lies between the power in a vacuum and the threshold power."""
        spread, wander = self.mean_losses_db
        mean = {"jitter": wander} if self.downlink else {"beam spread": spread, "wander": wander}
        return mean | {"fading" if self.modal else "scintillation": self.mean_power_dbm - self.threshold_power_dbm}

    @lazy
    def budget(self) -> Budget:
        """Down to the threshold power. It keeps the lines of 0 dB, so that like links have the same lines."""
        losses = {name: -loss for name, loss in self.turbulence_losses_db.items()}
        return replace(self.vacuum_budget, gains_db={**self.vacuum_budget.gains_db, **losses})

    @property
    def data_rate_gbps(self) -> float:
        """The photon-limited rate at the threshold power; a modem has its own limit."""
        photon_j = _PLANCK_J_S * LIGHT_SPEED_KM_S / (self.wavelength_nm * 1e-12)
        return float(10 ** (self.threshold_power_dbm / 10 - 12) / (self.photons_per_bit * photon_j))

    @lazy
    def outage_probability(self) -> float:
        loss_db = self.vacuum_budget.margin_db
        return 1.0 if loss_db <= self.fades.loss_db[0] else max(float(self.fades.exceedance(loss_db)), RAREST)


APERTURES_M = np.geomspace(0.02, 1, 25)


def best_aperture_m(links: Sequence[SpaceLink]) -> float:
    """From the link at each of `APERTURES_M`, by parabolic interpolation of the threshold power around the best."""
    threshold_dbm = np.array([link.threshold_power_dbm for link in links])
    best = int(threshold_dbm.argmax())
    if best in (0, len(APERTURES_M) - 1):
        return float(APERTURES_M[best])
    before, peak, after = threshold_dbm[best - 1 : best + 2]
    steps = (before - after) / (2 * (before - 2 * peak + after))
    return float(APERTURES_M[best] * (APERTURES_M[1] / APERTURES_M[0]) ** steps)
