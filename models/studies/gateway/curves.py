"""The numbers behind a gateway's charts. Time is in per cent, and a single site is the first gateway."""

from dataclasses import dataclass, replace

import numpy as np

from ...link.budget import Budget
from ...numerics import Array
from ...propagation.radio.total_attenuation import COMMONEST_PCT, MAPPED_PCT, RAREST_PCT, TABLE_PCT, Fades, sky_noise_k
from ...propagation.rain.site_diversity import p618_joint_outage_pct
from ...systems.networks.gateway_diversity import network_outage
from ...systems.networks.site_diversity import independent_outage
from ...systems.space.gateway_link import GatewayLink, Uplink
from .advice import why_no_pair
from .result import GatewayResult

_DRAWN = (np.arange(len(TABLE_PCT)) % 5 == 0) | np.isin(TABLE_PCT.round(6), MAPPED_PCT)
_SEPARATION_KM = np.geomspace(1, 1000, 25)
TRIAL_CONTROL_DB = 10.0
"""What an uplink without power control is compared with."""


@dataclass(frozen=True)
class Curves:
    result: GatewayResult

    @property
    def percents(self) -> Array:
        return np.asarray(TABLE_PCT[_DRAWN])

    @property
    def _fades(self) -> Fades:
        return Fades(*(part[_DRAWN] for part in self.result.link.attenuation.table))

    def attenuation_db(self) -> dict[str, Array]:
        parts = zip(("Gases", "Cloud", "Rain", "Scintillation"), self._fades, strict=True)
        return {"Total": self._fades.total_db[:, 0], **{name: part[:, 0] for name, part in parts}}

    def _links(self) -> dict[str, GatewayLink]:
        """The link itself first; then, for an uplink, the same with power control taken away or added."""
        link = self.result.link
        if not isinstance(link.ends, Uplink):
            return {"This link": link}
        own_db = link.ends.power_control_db
        other = replace(link, ends=replace(link.ends, power_control_db=0 if own_db else TRIAL_CONTROL_DB))
        names = f"With {own_db or TRIAL_CONTROL_DB:g} dB of power control", "No power control"
        return dict(zip(names if own_db else names[::-1], (link, other), strict=True))

    def esn0_db(self) -> dict[str, Array]:
        return {name: link.esn0_db(self._fades)[:, 0] for name, link in self._links().items()}

    def mode_outage_pct(self) -> dict[str, Array]:
        result, (own, *others) = self.result, self._links().items()
        curves = {own[0]: 100 * result.mode_outages[:, 0]}
        for name, link in others:
            loop = replace(result.loop.at_first_site, link=link)
            curves[name] = 100 * loop.outages(result.margin_for(loop))[:, 0]
        return curves

    def against_loop_margin(self) -> tuple[Array, dict[str, Array]]:
        """Loop margins, and how often the committed rate is not held, with the delay and without."""
        result, own, own_db = self.result, self.result.loop.at_first_site, self.result.loop_margin_db or 0
        margins_db = np.unique(np.append(np.linspace(0, max(3 * own_db, 2), 41), own_db))
        loops = {f"Delay of {own.delay_s:g} s": own, "No delay": replace(own, delay_s=0)}
        return margins_db, {name: 100 * loop.outages(margins_db)[:, result.judged, 0] for name, loop in loops.items()}

    def against_delay(self) -> tuple[Array, dict[str, Array]]:
        """Delays, and the same outage with this loop's margin and with none."""
        result, own, own_db = self.result, self.result.loop.at_first_site, self.result.loop_margin_db or 0
        delays_s = np.unique(np.append(np.geomspace(0.01, 10, 25), own.delay_s))
        margins = {f"Margin of {own_db:g} dB": own_db} if own_db else {}
        margins["No margin"] = 0
        loops = (replace(own, delay_s=delay_s) for delay_s in delays_s)
        outages = np.array([loop.outages(np.array([*margins.values()]))[:, result.judged, 0] for loop in loops])
        return delays_s, dict(zip(margins, 100 * outages.T, strict=True))

    def noise(self) -> tuple[Array, Array]:
        """The sky's noise temperature and the gateway's G/T, on a downlink."""
        g_over_t_db_k = np.asarray(self.result.link.g_over_t_db_k(self._fades))
        return sky_noise_k(self._fades.absorption_db)[:, 0], g_over_t_db_k[:, 0]

    def clear_budget(self) -> tuple[str, Budget]:
        result, mode = self.result, self.result.judged
        return result.modes[mode].name, result.link.budget(
            result.link.attenuation.clear_sky, result.needed_esn0_db[mode]
        )

    def faded_budget(self) -> tuple[float, Budget]:
        """The share of the year that the target allows, and how far each line has then moved from clear sky."""
        result, percent = self.result, min(max(self.result.allowed_pct, RAREST_PCT), COMMONEST_PCT)
        clear = self.clear_budget()[1]
        faded = result.link.budget(result.link.attenuation.fades(percent / 100), result.needed_esn0_db[result.judged])
        losses_db = {name: clear.gains_db.get(name, 0) - db for name, db in faded.gains_db.items()}
        return percent, Budget(clear.received_dbm, {}, clear.sensitivity_dbm).less(losses_db)

    def against_separation(self) -> tuple[Array, Array]:
        """Distances, and how often a pair is below the committed rate: the first gateway, with the second or a twin."""
        result = self.result
        pair = [0, min(1, len(result.places) - 1)]
        return _SEPARATION_KM, _pair_outage_pct(result.site_outages[pair], result.rain_probabilities[pair])

    def rain_against_separation(self) -> tuple[Array, dict[str, Array]] | str:
        """The same for rain alone beyond the rain margins, by each method; or why neither applies."""
        result, curves = self.result, {}
        first, second = result.pair
        if first and second:
            curves["ITU-R P.618-14"] = p618_joint_outage_pct(first, second, *result.rain_margins_db, _SEPARATION_KM)
        if result.rain_outages is not None:
            curves["Our network model"] = _pair_outage_pct(result.rain_outages, result.rain_probabilities[:2])
        return (_SEPARATION_KM, curves) if curves else why_no_pair(result)

    def against_spares(self) -> dict[str, Array]:
        """With no spare, then with each further gateway in the order listed."""
        result, required = self.result, self.result.scenario.network.required_sites
        outages = [result.site_outages[:count] for count in range(required, len(result.places) + 1)]
        shortfall, lost = 100 * np.transpose([*map(result.network_of, outages[:-1]), result.network])
        independent = 100 * np.array([independent_outage(sites, required) for sites in outages])
        return {"Outage": shortfall, **({"Traffic lost": lost} if required > 1 else {}), "If independent": independent}


def _pair_outage_pct(outages: Array, rain_probabilities: Array) -> Array:
    apart = 1 - np.eye(2)
    return np.array([100 * network_outage(outages, rain_probabilities, km * apart, 1).outage for km in _SEPARATION_KM])
