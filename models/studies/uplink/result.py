"""The figures of a laser link between a ground station and a satellite."""

from collections.abc import Sequence
from functools import partial

from ...climate.world.cloud import CloudCover
from ...numerics import Array, lazy
from ...propagation.turbulence.predistortion import modes_below
from ...propagation.turbulence.slant_path import Profile
from ...schema import Result, figure
from ...stats.fade_distribution import RAREST
from ...systems.space.power_series import PowerSeries, power_series
from ...systems.space.space_link import APERTURES_M, SpaceLink, best_aperture_m
from ...wording import bit_rate, needed_db, probability
from .flight import Flight, flight_of
from .scenario import GEOSTATIONARY_KM, UplinkScenario


def _rate(gbps: float) -> str:
    return bit_rate(gbps) if gbps else "none"


class UplinkResult(Result[UplinkScenario]):
    @lazy
    def link(self) -> SpaceLink:
        s, air, view = self.scenario, self.scenario.turbulence, self.scenario.aimed
        at_station = air.ground_reference == "station"
        return SpaceLink(
            downlink=s.link.direction == "down",
            method=s.method,
            wavelength_nm=s.link.wavelength_nm,
            elevation_deg=float(view.elevation_deg) if view else s.link.elevation_deg,
            satellite_km=GEOSTATIONARY_KM if view else s.satellite.altitude_km,
            point_ahead_urad=float(view.point_ahead_urad) if view else s.satellite.point_ahead_urad,
            slew_mrad_s=0 if view else s.satellite.slew_mrad_s,
            profile=Profile(s.site.place, air.cn2, air.rms_wind_m_s, air.ground_wind_m_s, at_station),
            outer_scale_m=air.outer_scale_m,
            power_dbm=s.transmitter.power_dbm,
            transmitter_m=s.transmitter.aperture_m,
            receiver_m=s.receiver.aperture_m,
            transmitter_loss_db=s.transmitter.loss_db,
            receiver_loss_db=s.receiver.loss_db,
            path_loss_db=s.atmosphere.loss_db,
            zenith_loss_db=s.atmosphere.zenith_loss_db,
            cloud_margin_db=s.atmosphere.cloud_margin_db,
            jitter_urad=s.transmitter.jitter_urad if s.method == "modal" else 0,
            beams=s.transmitter.beams if s.applies("transmitter.beams") else 1,
            modes=s.adaptive_optics.modes,
            delay_ms=s.adaptive_optics.delay_ms if s.method == "modal" else 0,
            probability=s.target.outage_probability,
            sensitivity_dbm=s.receiver.sensitivity_dbm,
            photons_per_bit=s.receiver.photons_per_bit,
            given_fried_parameter_m=air.fried_parameter_m,
            given_scintillation_index=air.scintillation_index,
        )

    @lazy
    def by_aperture(self) -> list[SpaceLink]:
        return self.link.varied("transmitter_m", APERTURES_M)

    @lazy
    def best_aperture(self) -> SpaceLink:
        return self.link.but(transmitter_m=best_aperture_m(self.by_aperture))

    @lazy
    def flight(self) -> Flight | str:
        """The link along one pass, or the reason why there is none."""
        return flight_of(self.scenario, self.link)

    @property
    def judged_flight(self) -> Flight | str | None:
        """With element sets, the verdict is on their pass and not on the typed geometry."""
        return self.flight if self.scenario.satellite.elements else None

    @property
    def meets_target(self) -> bool:
        if (flight := self.judged_flight) is None:
            return self.margin_db >= 0 and not self.link.beyond_model
        return not isinstance(flight, str) and flight.closes_throughout

    @lazy
    def cloud(self) -> CloudCover:
        return CloudCover(self.scenario.site.place)

    @lazy
    def series(self) -> PowerSeries | None:
        given = self.scenario.time_series
        return power_series(self.link, given.duration_s, given.seed) if self.link.modal else None

    @lazy
    def _fades_s(self) -> Array | None:
        return self.series.fade_durations_s(self.scenario.receiver.sensitivity_dbm) if self.series else None

    @figure("Margin")
    def margin_db(self) -> float:
        """The threshold power less the sensitivity."""
        return self.link.budget.margin_db

    @figure("Threshold power")
    def threshold_power_dbm(self) -> float:
        """The received power that is undershot for just the share of cloud-free time that the target allows."""
        return self.link.threshold_power_dbm

    @figure("Mean power")
    def mean_power_dbm(self) -> float:
        """The received power, averaged over the fading."""
        return self.link.mean_power_dbm

    @figure("Outage", log=True, show=partial(probability, floor=RAREST))
    def outage_probability(self) -> float | None:
        """The share of cloud-free time with the power below the sensitivity. 1e-12 stands for anything rarer."""
        return self.link.outage_probability if self.link.modal else None

    @figure("Photon-limited rate", log=True, show=bit_rate)
    def data_rate_gbps(self) -> float:
        """An upper bound: what the threshold power could carry at the receiver's photons per bit."""
        return self.link.data_rate_gbps

    @figure("Data rate", show=_rate)
    def modem_rate_gbps(self) -> float | None:
        """The modem's rate, or the photon-limited one if that is less; 0 if the link does not close."""
        modem_gbps = self.scenario.link.modem_gbps
        return modem_gbps and min(modem_gbps, self.data_rate_gbps) * (self.margin_db >= 0)

    @figure("Clear sky at the site", show=lambda percent: f"{percent:.0f} %")
    def site_clear_pct(self) -> float:
        """The share of the year without cloud in the site's region, from the ERA5 reanalysis. A summit may differ."""
        return self.cloud.clear_pct

    @figure("Power needed", show=lambda dbm: f"{needed_db(dbm)}m")
    def required_power_dbm(self) -> float:
        """The transmit power at which the margin is zero."""
        return self.link.power_dbm - self.margin_db

    @figure("Power without turbulence")
    def vacuum_power_dbm(self) -> float:
        """The received power after the fixed losses and the cloud margin, before turbulence and jitter."""
        return self.link.vacuum_power_dbm

    @figure("Beam spread loss")
    def strehl_loss_db(self) -> float:
        """The Strehl loss: the mean loss to wavefront distortion other than tilt."""
        return self.link.mean_losses_db[0]

    @figure("Wander loss")
    def wander_loss_db(self) -> float:
        """The mean loss to the beam's wander and the mount's jitter."""
        return self.link.mean_losses_db[1]

    @figure("Scintillation loss")
    def scintillation_loss_db(self) -> float | None:
        """The recipe's allowance for fading."""
        return None if self.link.modal else self.mean_power_dbm - self.threshold_power_dbm

    @figure("Effective modes", log=True)
    def effective_modes(self) -> float | None:
        """The modes that the recipe counts as surviving point-ahead."""
        return None if self.link.modal else self.link.recipe.effective_modes

    @figure("Fried parameter")
    def fried_parameter_m(self) -> float:
        """The width r₀ over which the wavefront stays coherent, on the slant path and before any correction."""
        return self.link.fried_parameter_m

    @figure("Isoplanatic angle")
    def isoplanatic_angle_urad(self) -> float:
        """The angle over which the wavefront stays correlated, to 1 rad². Tilt stays correlated much further."""
        return self.link.turbulence.isoplanatic_angle_urad

    @figure("Scintillation index", log=True)
    def scintillation_index(self) -> float:
        """The variance of the power over its mean squared, for one perfectly tracked beam."""
        return self.link.scintillation_index

    @figure("Greenwood frequency")
    def greenwood_frequency_hz(self) -> float:
        """The bandwidth that adaptive optics needs to follow the turbulence."""
        return self.link.turbulence.greenwood_frequency_hz

    @figure("Range")
    def range_km(self) -> float:
        """From the station to the satellite."""
        return self.link.range_km

    @figure("Elevation")
    def elevation_deg(self) -> float | None:
        """Of a geostationary satellite that is given by its longitude."""
        return self.link.elevation_deg if self.scenario.aimed else None

    @figure("Azimuth")
    def azimuth_deg(self) -> float | None:
        """Of a geostationary satellite that is given by its longitude, clockwise from north."""
        return float(self.scenario.aimed.azimuth_deg) if self.scenario.aimed else None

    @figure("Point-ahead")
    def point_ahead_urad(self) -> float | None:
        """For a geostationary satellite that is given by its longitude."""
        return self.link.point_ahead_urad if self.scenario.aimed else None

    @figure("Useful modes", slow=True)
    def useful_modes(self) -> int | None:
        """The modes below the first order that point-ahead and delay make worse; absent if none up to 528 is."""
        order = self.link.first_harmful_order if self.link.modal and not self.link.downlink else None
        return None if order is None else modes_below(order) if order > 1 else 0

    @figure("Best transmit diameter", slow=True)
    def best_aperture_m(self) -> float:
        """The diameter with the highest threshold power, searched from 0.02 to 1 m."""
        return self.best_aperture.transmitter_m

    @figure("Margin at the best diameter", slow=True)
    def best_aperture_margin_db(self) -> float:
        """The margin with the best transmit diameter."""
        return self.best_aperture.budget.margin_db

    @figure("Fade rate", unit="a second", slow=True)
    def fades_per_s(self) -> float | None:
        """How often the simulated power drops below the sensitivity. It is only indicative."""
        return None if self._fades_s is None else len(self._fades_s) / self.scenario.time_series.duration_s

    @figure("Mean fade duration", slow=True)
    def mean_fade_ms(self) -> float | None:
        """How long the simulated power stays below the sensitivity each time; absent if it never drops."""
        return float(1000 * self._fades_s.mean()) if self._fades_s is not None and len(self._fades_s) else None

    @figure("Pass number", slow=True)
    def pass_number(self) -> int | None:
        """Of the pass shown, counted from the start of the search."""
        return None if isinstance(self.flight, str) else self.flight.passes.index(self.flight.chosen) + 1

    @figure("Pass starts", slow=True)
    def pass_start(self) -> str | None:
        """When the satellite rises above the mask. Only element sets give a date."""
        flight = self.judged_flight
        return f"{flight.chosen.rise:%Y-%m-%d %H:%M:%S} UTC" if isinstance(flight, Flight) else None

    @figure("Least margin in the pass", slow=True)
    def pass_least_margin_db(self) -> float | None:
        """Usually where the pass starts or ends."""
        return None if isinstance(self.flight, str) else float(self.flight.margin_db.min())

    @figure("Peak elevation", slow=True)
    def pass_peak_elevation_deg(self) -> float | None:
        """The highest point of the pass."""
        return None if isinstance(self.flight, str) else self.flight.chosen.peak_elevation_deg

    @figure("In view", slow=True)
    def pass_duration_min(self) -> float | None:
        """The time above the elevation mask."""
        return None if isinstance(self.flight, str) else self.flight.chosen.duration_s / 60

    @figure("Link closed", slow=True)
    def pass_closed_min(self) -> float | None:
        """The time in the pass with a margin to spare."""
        return None if isinstance(self.flight, str) else self.flight.closed_s / 60

    @figure("Data in the pass, at most", log=True, slow=True)
    def pass_data_tb(self) -> float | None:
        """In terabytes, while the link closes, under a clear sky. Without a modem rate it is the photons' bound."""
        return None if isinstance(self.flight, str) else self.flight.data_tb

    def headline(self) -> Sequence[str]:
        if isinstance(self.judged_flight, Flight):
            return (
                "pass_least_margin_db",
                "pass_closed_min",
                "pass_duration_min",
                "pass_peak_elevation_deg",
                "pass_data_tb",
            )
        rate = "modem_rate_gbps" if self.scenario.link.modem_gbps else "data_rate_gbps"
        second = "outage_probability" if self.link.modal else "required_power_dbm"
        return ("margin_db", second, "threshold_power_dbm", "mean_power_dbm", rate)
