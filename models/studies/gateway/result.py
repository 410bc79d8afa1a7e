"""What the whole sky leaves of a gateway's link, and what spare gateways win back."""

from collections.abc import Sequence

import numpy as np

from ... import wording
from ...climate.sky import rain_probability_pct
from ...geo.geodesy import distance_matrix_km
from ...geo.place import Place
from ...link.modes import Modes
from ...numerics import HOURS_PER_YEAR, Array, lazy
from ...propagation.radio.total_attenuation import Fades, sky_noise_k
from ...propagation.rain.itu import ItuFade
from ...propagation.rain.site_diversity import StationRain, p618_joint_outage_pct
from ...schema import Result, figure
from ...systems.networks.gateway_diversity import NetworkOutage, network_outage
from ...systems.networks.site_diversity import independent_outage
from ...systems.space.control_loop import ControlLoop
from ...systems.space.gateway_link import GatewayLink
from .scenario import GatewayScenario
from .stations import dynamics_per_s, gateway_link


def _first_site(values: Array) -> list[float]:
    return [float(value) for value in values[:, 0]]


class GatewayResult(Result[GatewayScenario]):
    @lazy
    def places(self) -> tuple[Place, ...]:
        return self.scenario.places

    @lazy
    def link(self) -> GatewayLink:
        return gateway_link(self.scenario, self.places)

    @lazy
    def modes(self) -> Modes:
        return self.scenario.modem.modes

    @lazy
    def needed_esn0_db(self) -> Array:
        """By each mode, with the modem's margin."""
        return self.modes.thresholds_db + self.scenario.modem.margin_db

    @lazy
    def rates_gbps(self) -> Array:
        return self.modes.rates * self.link.symbol_rate_baud / 1e9

    def carried_gbps(self, esn0_db: Array) -> Array:
        kept_db = self.scenario.modem.margin_db + (self.loop_margin_db or 0)
        return self.modes.rate(esn0_db - kept_db) * self.link.symbol_rate_baud / 1e9

    @lazy
    def committed(self) -> int | None:
        """The index of the first mode that carries the committed rate."""
        index = int(np.searchsorted(self.rates_gbps, self.scenario.target.rate_gbps * (1 - 1e-12)))
        return index if index < len(self.modes) else None

    @property
    def judged(self) -> int:
        """The committed mode, or else the fastest."""
        return -1 if self.committed is None else self.committed

    @lazy
    def loop(self) -> ControlLoop:
        s = self.scenario
        dynamics = dynamics_per_s(s, self.places, self.link) if s.loop.delay_s else np.zeros(len(self.places))
        return ControlLoop(self.link, self.needed_esn0_db, s.loop.delay_s, dynamics)

    def margin_for(self, loop: ControlLoop) -> float:
        """The loop margin as given, or else this loop's best."""
        given_db = self.scenario.loop.margin_db
        return given_db if loop.delay_s and given_db is not None else loop.best_margin_db(self.judged)

    @lazy
    def mode_outages(self) -> Array:
        """A row for each mode, and a column for each gateway."""
        return self.loop.outages(self.loop_margin_db or 0)

    @lazy
    def site_outages(self) -> Array:
        return np.ones(len(self.places)) if self.committed is None else self.mode_outages[self.committed]

    @lazy
    def rain_probabilities(self) -> Array:
        own_pct = self.scenario.rain.probability_pct
        percents = [rain_probability_pct(*place.position) for place in self.places]
        return np.divide(percents if own_pct is None else [own_pct, *percents[1:]], 100)

    @lazy
    def distances_km(self) -> Array:
        return distance_matrix_km(self.places)

    def network_of(self, outages: Array) -> NetworkOutage:
        """Of as many of the gateways, from the first, as there are outages."""
        if (count := len(outages)) == 1:
            return NetworkOutage(float(outages[0]), float(outages[0]))
        wet, distances_km = self.rain_probabilities[:count], self.distances_km[:count, :count]
        return network_outage(outages, wet, distances_km, self.scenario.network.required_sites)

    @lazy
    def network(self) -> NetworkOutage:
        return self.network_of(self.site_outages)

    @lazy
    def fades(self) -> Fades:
        """At the tabulated shares of the year."""
        return self.link.attenuation.fades(np.array(self.scenario.target.exceedance_pct)[:, None] / 100)

    @lazy
    def rain_margins_db(self) -> tuple[float, float]:
        """Of the first two gateways."""
        first, second = self.scenario.target.margin_db, self.scenario.gateways[0].margin_db
        return first, first if second is None else second

    @lazy
    def pair(self) -> list[StationRain | None]:
        paths = self.link.attenuation.rain
        return [StationRain.fitted(100 * self.rain_probabilities[site], *paths.at_site(site)) for site in (0, 1)]

    @lazy
    def rain_outages(self) -> Array | None:
        """How often rain alone exceeds each of those margins; None if either lies off the curve of P.618."""
        fades = (ItuFade(True, self.link.attenuation.rain.at_site(site)) for site in (0, 1))
        outages = np.array([fade.exceedance(db) for fade, db in zip(fades, self.rain_margins_db, strict=True)])
        return outages if ((outages > 0) & (outages < 1)).all() else None

    @property
    def allowed_pct(self) -> float:
        return 100 - self.scenario.target.availability_pct

    @property
    def meets_target(self) -> bool:
        return self.outage_pct <= self.allowed_pct * (1 + 1e-9)

    def headline(self) -> Sequence[str]:
        return "availability_pct", "downtime_h", "mean_throughput_gbps", "clear_esn0_db"

    @figure("Availability", show=wording.availability)
    def availability_pct(self) -> float:
        """The share of the year in which enough gateways carry the committed rate."""
        return 100 - self.outage_pct

    @figure("Outage", log=True)
    def outage_pct(self) -> float:
        """The share of the year in which more gateways are below the committed rate than there are spares."""
        return 100 * self.network.outage

    @figure("Down a year", log=True, show=wording.duration)
    def downtime_h(self) -> float:
        """The time with any shortfall in an average year."""
        return self.network.outage * HOURS_PER_YEAR

    @figure("Traffic lost", log=True)
    def lost_traffic_pct(self) -> float:
        """The mean share of the traffic that has no gateway: the outage that one user sees."""
        return 100 * self.network.lost_traffic

    @figure("Outage if independent", log=True)
    def independent_outage_pct(self) -> float:
        """If the gateways shared no weather. It flatters spares."""
        return 100 * float(independent_outage(self.site_outages, self.scenario.network.required_sites))

    @figure("Outage of each gateway", log=True)
    def site_outage_pct(self) -> list[float]:
        """How often each is below the committed rate, the site first. 0.001 % is an upper bound."""
        return [100 * float(outage) for outage in self.site_outages]

    @figure("Committed mode")
    def committed_mode(self) -> str | None:
        """The most robust mode that carries the committed rate; absent if none does."""
        return None if self.committed is None else self.modes[self.committed].name

    @figure("Mean throughput", show=wording.throughput)
    def mean_throughput_gbps(self) -> float:
        """Of the first gateway over the year. It hides the fades, so judge by the committed rate."""
        return float(self.modes.mean_rate(self.mode_outages[:, 0])) * self.link.symbol_rate_baud / 1e9

    @figure("Clear-sky throughput", show=wording.throughput)
    def clear_throughput_gbps(self) -> float:
        """Of the first gateway, in the fastest mode that clear sky allows."""
        return float(self.carried_gbps(np.array(self.clear_esn0_db)))

    @figure("Clear-sky Es/N0")
    def clear_esn0_db(self) -> float:
        """At the first gateway, with the median gases and nothing else."""
        return float(self.link.esn0_db(self.link.attenuation.clear_sky)[0])

    @figure("Availability of each mode", show=wording.availability)
    def mode_availability_pct(self) -> list[float]:
        """At the first gateway, the most robust mode first. 99.999 % is a lower bound."""
        return _first_site(100 - 100 * self.mode_outages)

    @figure("Loop margin", show=lambda db: f"{wording.exact(db)} dB")
    def loop_margin_db(self) -> float | None:
        """What the modem keeps spare against the loop's delay: as given, or the best for the committed rate."""
        return self.margin_for(self.loop) if self.scenario.loop.delay_s else None

    @figure("Outage added by the delay", log=True)
    def loop_outage_pct(self) -> float | None:
        """At the first gateway, against a loop with no delay: from frames lost, and from changing down early."""
        if not self.scenario.loop.delay_s or self.committed is None:
            return None
        return 100 * float(self.site_outages[0] - self.link.outage(self.needed_esn0_db[self.committed])[0])

    @figure("β in use", log=True)
    def dynamic_per_s(self) -> float | None:
        """The dynamic parameter of the first gateway's fade, where the loop has a delay."""
        return float(self.loop.dynamic_per_s[0]) if self.scenario.loop.delay_s else None

    @figure("Elevation")
    def elevation_deg(self) -> float:
        """Of the satellite, from the first gateway."""
        return float(self.link.attenuation.rain.elevation_deg[0])

    @figure("Range")
    def range_km(self) -> float:
        """From the first gateway to the satellite."""
        return float(self.link.range_km[0])

    @figure("Dish gain")
    def gain_dbi(self) -> float:
        """On its axis."""
        return self.link.gain_dbi

    @figure("Total attenuation")
    def attenuation_db(self) -> list[float]:
        """Exceeded at the first gateway for each tabulated share of the year (ITU-R P.618-14)."""
        return _first_site(self.fades.total_db)

    @figure("Gases")
    def gas_db(self) -> list[float]:
        """Oxygen and water vapour, held at their 5 % value for rarer shares."""
        return _first_site(self.fades.gas_db)

    @figure("Cloud")
    def cloud_db(self) -> list[float]:
        """Held likewise. Its water is that of ITU-R P.840-7, scaled towards P.840-9 by Fadeline's own fit."""
        return _first_site(self.fades.cloud_db)

    @figure("Rain")
    def rain_db(self) -> list[float]:
        """By ITU-R P.618; none for more than 5 % of the year."""
        return _first_site(self.fades.rain_db)

    @figure("Scintillation")
    def scintillation_db(self) -> list[float]:
        """The fade of turbulence alone. It adds to rain and cloud in quadrature."""
        return _first_site(self.fades.scintillation_db)

    @figure("Es/N0")
    def esn0_db(self) -> list[float]:
        """What is left at each tabulated share of the year, with power control and interference."""
        return _first_site(self.link.esn0_db(self.fades))

    @figure("Throughput", show=wording.throughput)
    def throughput_gbps(self) -> list[float]:
        """In the fastest mode that works then."""
        return _first_site(self.carried_gbps(self.link.esn0_db(self.fades)))

    @figure("Clear-sky G/T", unit="dB/K")
    def clear_g_over_t_db_k(self) -> float | None:
        """Of the first gateway, on a downlink."""
        if self.scenario.uplink:
            return None
        return float(np.ravel(self.link.g_over_t_db_k(self.link.attenuation.clear_sky))[0])

    @figure("Sky noise")
    def sky_noise_k(self) -> list[float] | None:
        """On a downlink, at each tabulated share of the year."""
        return None if self.scenario.uplink else _first_site(sky_noise_k(self.fades.absorption_db))

    @figure("G/T", unit="dB/K")
    def g_over_t_db_k(self) -> list[float] | None:
        """Of the gateway under that sky."""
        return None if self.scenario.uplink else _first_site(np.asarray(self.link.g_over_t_db_k(self.fades)))

    @figure("Separation", show=wording.distance)
    def separation_km(self) -> float | None:
        """Between the first two gateways."""
        return float(self.distances_km[0, 1]) if self.scenario.gateways else None

    @figure("Joint rain outage, ITU-R", log=True)
    def itu_joint_outage_pct(self) -> float | None:
        """How often rain alone exceeds the rain margin at both of the first two gateways (ITU-R P.618-14)."""
        if not self.scenario.gateways or not (first := self.pair[0]) or not (second := self.pair[1]):
            return None
        return float(p618_joint_outage_pct(first, second, *self.rain_margins_db, self.distances_km[0, 1]))

    @figure("Joint rain outage, our model", log=True)
    def joint_outage_pct(self) -> float | None:
        """The same by Fadeline's own network model, in which each site keeps its P.618 outage exactly."""
        if not self.scenario.gateways or self.rain_outages is None:
            return None
        return 100 * network_outage(self.rain_outages, self.rain_probabilities[:2], self.distances_km[:2, :2], 1).outage
