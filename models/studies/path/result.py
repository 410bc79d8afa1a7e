"""The figures of a link between two real places."""

import math
from collections.abc import Sequence

from ... import wording
from ...climate.site_climate import site_altitude_m
from ...climate.weather import Weather
from ...geo.place import ALTITUDE_LIMITS_M
from ...geo.terrain.profile import Profile
from ...numerics import HOURS_PER_YEAR, lazy
from ...propagation.rain.itu import P530_VALID_PCT
from ...schema import Result, figure
from ...systems.path.hop import Hop, Outage
from ...systems.path.sightline import Sightline
from ..tables.modes import radio_modes
from ..tables.site import Site
from .scenario import PathScenario

RAREST_PCT = P530_VALID_PCT[0]


def availability_text(percent: float) -> str:
    """The ITU-R's rain curve and the rain laws end at 0.001 % of the year, so no more nines are claimed."""
    return "over 99.999 %" if percent > 100 - RAREST_PCT else wording.availability(percent)


def downtime_text(hours: float) -> str:
    return "under 5.3 min" if hours < RAREST_PCT / 100 * HOURS_PER_YEAR else wording.duration(hours)


def needed_m(height_m: float) -> float:
    """Rounded up to a tenth, so that it does clear."""
    return math.ceil(10 * height_m + 1e-6) / 10 if height_m > 0 else 0.0


def mast_text(height_m: float) -> str:
    return f"{needed_m(height_m):g} m"


def _bearing_text(degrees: float) -> str:
    return f"{degrees:.2f}°".replace("-", "−")


def metres_text(metres: float) -> str:
    return f"{metres:.1f} m".replace("-", "−")


class PathResult(Result[PathScenario]):
    @lazy
    def ground(self) -> tuple[Profile, float | None] | None:
        """The profile, and any level mirror; None if no terrain is known between these ends."""
        return self.scenario.terrain.ground(self.scenario.track)

    def why_incomparable(self, start: PathScenario) -> str:
        if self.ground or not start.terrain.ground(start.track):
            return ""
        return "An end moves off the known terrain. Load elevation tiles that cover where it goes."

    @lazy
    def line(self) -> Sightline:
        s, a, b = self.scenario, self.scenario.end_a, self.scenario.end_b
        bare = (
            self.ground[0]
            if self.ground
            else Profile.straight(s.track.length_km, a.place.altitude_m, b.place.altitude_m)
        )
        profile = bare.with_obstacles([row.obstacle for row in s.obstacles]) if s.obstacles else bare
        return Sightline.over(profile, a.height_m, b.height_m, a.altitude_m, b.altitude_m)

    @lazy
    def middle(self) -> Site:
        """Where the climate is read. For fog, its altitude is midway between the masts' feet."""
        s, place = self.scenario, self.scenario.track.midpoint
        altitude_m = (self.line.foot_a_m + self.line.foot_b_m) / 2
        if s.laser and not self.ground and None in (s.end_a.altitude_m, s.end_b.altitude_m):
            altitude_m = site_altitude_m(*place.position)
        altitude_m = max(round(altitude_m), ALTITUDE_LIMITS_M[0])
        return Site(latitude_deg=place.latitude_deg, longitude_deg=place.longitude_deg, altitude_m=altitude_m)

    @lazy
    def weather(self) -> Weather:
        s = self.scenario
        tables = s.record, s.station, s.visibility, s.rain, s.fog, s.atmosphere
        return s.weather_model.resolve(self.middle, *tables) if s.laser else Weather()

    @lazy
    def hop(self) -> Hop:
        s = self.scenario
        return Hop(
            s.track,
            self.line,
            s.rain.hop_climate(self.middle, self.weather, s.multipath, s.fog),
            s.radio.terminals(radio_modes(s.radio.rate_gbps, s.modes), s.rain.wet_antenna_db) if s.radio else None,
            s.laser.terminals(s.atmosphere, s.turbulence) if s.laser else None,
            s.terrain.k_factor,
            self.ground[1] if self.ground else s.terrain.reflection_altitude_m,
        )

    @property
    def equipped(self) -> bool:
        return bool(self.scenario.radio or self.scenario.laser)

    @property
    def allowed_pct(self) -> float:
        return 100 - self.scenario.target.availability_pct

    @lazy
    def outage(self) -> Outage:
        """At the committed rate, or at any rate if there is none. It is what the target is held against."""
        return self.hop.outage(self.scenario.target.rate_gbps)

    @property
    def available_enough(self) -> bool:
        return self.outage.total_pct <= self.allowed_pct + 1e-11

    @property
    def meets_target(self) -> bool:
        return self.hop.clear and (not self.equipped or self.available_enough)

    @figure("Distance", log=True)
    def distance_km(self) -> float:
        """Along the WGS 84 geodesic."""
        return self.scenario.track.length_km

    @figure("Azimuth at A", show=_bearing_text)
    def azimuth_a_deg(self) -> float:
        """Where A looks, clockwise from true north. A compass needs the magnetic declination too."""
        return self.scenario.track.azimuth_a_deg

    @figure("Azimuth at B", show=_bearing_text)
    def azimuth_b_deg(self) -> float:
        """Where B looks, which is not A's azimuth plus 180°."""
        return self.scenario.track.azimuth_b_deg

    @figure("Tilt at A", show=_bearing_text)
    def elevation_a_deg(self) -> float:
        """Above the horizontal, at the median k."""
        return self.line.elevations_deg(self.hop.k_factor)[0]

    @figure("Tilt at B", show=_bearing_text)
    def elevation_b_deg(self) -> float:
        """Both ends dip for the Earth's curve, so this is not minus A's."""
        return self.line.elevations_deg(self.hop.k_factor)[1]

    @figure("Ground at A", show=metres_text)
    def ground_a_m(self) -> float:
        """The foot of the mast, above sea level."""
        return self.line.foot_a_m

    @figure("Ground at B", show=metres_text)
    def ground_b_m(self) -> float:
        """Likewise."""
        return self.line.foot_b_m

    @figure("Line of sight")
    def line_of_sight(self) -> bool:
        """Whether the ray passes above everything at the median k."""
        return self.hop.in_sight

    @figure("Clearance", show=metres_text)
    def worst_clearance_m(self) -> float:
        """The ray's height above the surface where least of the Fresnel zone is clear. Below zero it is blocked."""
        return self.line.worst_point(self.hop.k_factor)[1]

    @figure("Worst point")
    def worst_clearance_km(self) -> float:
        """Its distance from A."""
        return self.line.worst_point(self.hop.k_factor)[0]

    @figure("Least mast at A", show=mast_text)
    def least_height_a_m(self) -> float:
        """That meets every clearance rule, with the mast at B as it is."""
        return float(self.hop.masts.least_a_m(self.line.height_b_m))

    @figure("Least mast at B", show=mast_text)
    def least_height_b_m(self) -> float:
        """With the mast at A as it is."""
        return float(self.hop.masts.least_b_m(self.line.height_a_m))

    @figure("Least equal masts", show=mast_text)
    def least_equal_height_m(self) -> float:
        """The least height, the same at both ends, that meets every clearance rule."""
        return self.hop.masts.least_equal_m

    @figure("Least total of masts", show=mast_text)
    def least_total_height_m(self) -> float:
        """The pair that gives it is often very unequal."""
        return self.hop.masts.least_total_m

    @figure("Availability", show=availability_text)
    def availability_pct(self) -> float | None:
        """The share of the year in which the link carries traffic, at any rate."""
        return self.hop.outage().availability_pct if self.equipped else None

    @figure("At the committed rate", show=availability_text)
    def committed_availability_pct(self) -> float | None:
        """The share of the year in which a mode or a branch carries the committed rate."""
        return self.outage.availability_pct if self.equipped and self.scenario.target.rate_gbps else None

    @figure("Down a year", log=True, show=downtime_text)
    def downtime_h(self) -> float | None:
        """Below the committed rate, or wholly down if there is none."""
        return self.outage.downtime_h if self.equipped else None

    @figure("Worst month", show=availability_text, slow=True)
    def worst_month_availability_pct(self) -> float | None:
        """At the committed rate. A laser alone has it only in weather that has months."""
        outage_pct = self.hop.worst_month_pct(self.scenario.target.rate_gbps) if self.equipped else None
        return None if outage_pct is None else 100 - outage_pct

    @figure("80 % interval", show=availability_text, slow=True)
    def availability_interval_pct(self) -> list[float] | None:
        """Of the availability at the committed rate, from how well the fog is known. The ITU-R gives none for rain."""
        outages_pct = self.hop.interval_pct(self.scenario.target.rate_gbps)
        return sorted(100 - outage for outage in outages_pct) if outages_pct else None

    @figure("Mean throughput", show=wording.throughput)
    def mean_throughput_gbps(self) -> float | None:
        """Over the year. With both, the laser carries the traffic while it is up."""
        return self.hop.throughput_gbps if self.equipped else None

    def headline(self) -> Sequence[str]:
        sight = "distance_km", "worst_clearance_m", "least_equal_height_m"
        if not self.equipped:
            return (*sight, "azimuth_a_deg", "azimuth_b_deg")
        committed = self.scenario.target.rate_gbps
        return (*sight, "committed_availability_pct" if committed else "availability_pct", "mean_throughput_gbps")
