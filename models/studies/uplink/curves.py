"""The curves and tables that a satellite link's charts draw."""

from dataclasses import replace

import numpy as np

from ...link.budget import Budget
from ...numerics import Array, lazy
from ...propagation.turbulence import predistortion
from ...propagation.turbulence.predistortion import TIP_TILT
from ...propagation.turbulence.slant_path import rms_wind_m_s
from ...systems.space.space_link import APERTURES_M, SpaceLink
from .result import UplinkResult
from .scenario import METHODS

Links = list[SpaceLink]


def correction_name(modes: int) -> str:
    return "No tracking" if modes < TIP_TILT else "Tip-tilt" if modes == TIP_TILT else f"{modes} modes"


class Curves:
    """Most curves are lists of links that differ from the scenario's in one input."""

    def __init__(self, result: UplinkResult) -> None:
        self._result, self._link = result, result.link

    @property
    def own_name(self) -> str:
        return "Downlink" if self._link.downlink else correction_name(self._link.modes)

    @property
    def suggested_wind_m_s(self) -> float:
        return rms_wind_m_s(self._link.profile.ground_wind_m_s)

    def netted_budget(self) -> Budget:
        """With the three large terms netted, so that the small ones can be seen."""
        link, fixed = self._link, self._link.vacuum_budget.gains_db
        losses_db = {
            "optics": link.transmitter_loss_db + link.receiver_loss_db,
            "air": -fixed["atmosphere"],
            "cloud": link.cloud_margin_db,
            **{name.removeprefix("beam "): loss for name, loss in link.turbulence_losses_db.items()},
        }
        return replace(link.budget, gains_db={"geometry": link.collected_db}).less(losses_db)

    def budget_by_altitude(self) -> dict[float, Budget]:
        """For the scenario's station and for others."""
        altitudes_m = sorted({300.0, 900.0, 1500.0, 2400.0, self._result.scenario.site.altitude_m})
        return {one: self._result.with_changes({"site.altitude_m": one}).link.budget for one in altitudes_m}

    @lazy
    def by_correction(self) -> dict[str, SpaceLink]:
        """The link with no tracking, tip-tilt, many modes and its own correction."""
        link = self._link
        if link.downlink:
            return {self.own_name: link}
        counts = sorted({0, TIP_TILT, link.modes if link.modes > TIP_TILT else 36})
        links = {correction_name(modes): link.but(modes=modes) for modes in counts}
        return links | {self.own_name: link}

    @lazy
    def by_method(self) -> dict[str, SpaceLink]:
        link = self._link
        methods = dict.fromkeys(["modal"] if link.downlink else ["modal", "recipe", link.method])
        return {METHODS[method]: link if method == link.method else link.but(method=method) for method in methods}

    def by_beams(self) -> Links:
        return self._link.varied("beams", range(1, max(8, self._link.beams) + 1))

    def by_receiver(self) -> Links:
        own = self._link.receiver_m
        return self._link.varied("receiver_m", np.geomspace(min(0.02, own), max(2, own), 30))

    @lazy
    def by_aperture(self) -> dict[str, Links]:
        return {
            name: self._result.by_aperture if link is self._link else link.varied("transmitter_m", APERTURES_M)
            for name, link in self.by_correction.items()
        }

    @property
    def best_aperture_caveat(self) -> str:
        best = self._result.best_aperture
        if best.transmitter_m in (APERTURES_M[0], APERTURES_M[-1]):
            return "The best diameter lies at an end of those searched, 0.02 to 1 m, so the true best may lie beyond."
        if best.modal and not best.untracked and best.residual_rad2 > 0.25:
            return "At the best diameter the residual phase variance is so large that the deep fades are uncertain."
        return ""

    def by_modes(self) -> dict[str, Links]:
        """Whole orders of correction, with the scenario's point-ahead and with none."""
        link = self._link
        counts = sorted({link.modes, 0, *(predistortion.modes_below(order) for order in range(2, 16))})
        curves = {name: one.varied("modes", counts) for name, one in self.by_method.items()}
        if link.modal and link.point_ahead_urad:
            curves["No point-ahead"] = link.but(point_ahead_urad=0).varied("modes", counts)
        return curves

    def order_variances(self) -> tuple[Array, Array, Array]:
        """Radial orders, and the phase variance of each as it is and if corrected."""
        link = self._link
        highest = max(
            10, (link.first_harmful_order or 0) + 2, np.count_nonzero(predistortion.corrected_modes(link.modes))
        )
        orders = predistortion.ORDERS[: min(highest, predistortion.HIGHEST_CORRECTED_ORDER)]
        variance = link.order_variance_rad2[: len(orders)]
        return orders, variance, variance * [link.error_ratio(order) for order in orders.tolist()]

    def _elevations_deg(self, points: int) -> Array:
        return np.geomspace(min(10, self._link.elevation_deg), 90, points)

    @lazy
    def by_elevation(self) -> dict[str, Links]:
        elevations = np.union1d(self._elevations_deg(24), [self._link.elevation_deg])
        return {name: link.varied("elevation_deg", elevations) for name, link in self.by_method.items()}

    @property
    def own_by_elevation(self) -> Links:
        return self.by_elevation[METHODS[self._link.method]]

    def losses_by_elevation(self) -> dict[str, Array]:
        losses = [link.turbulence_losses_db for link in self.own_by_elevation]
        return {name: np.array([loss[name] for loss in losses]) for name in losses[0]}

    def by_elevation_and_aperture(self) -> list[Links]:
        rows = self._link.varied("elevation_deg", self._elevations_deg(9))
        return [link.varied("transmitter_m", APERTURES_M[::2]) for link in rows]
