"""Rain over a network of cells: its climate, the target in it, and a passing storm."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....climate.radio_fade import RadioFade
from ....climate.rain import Percentiles, RainClimate
from ....geo.path import Path
from ....geo.place import Place
from ....link.radio import Radio
from ....numerics import Values
from ....propagation.rain.correlation import LinCorrelation
from ....schema import Table, choice, quantity
from ....stats.parametric import Lognormal
from ....systems.cells.rain.path_rain import P530, PathRain
from ....systems.cells.rain.penalty import RainTarget
from ....systems.cells.rain.storm import RainCell
from ....wording import exact
from ..site import Site
from ..weather.radio_rain import RadioRain
from ..weather.rain import Rain

_REFIT_PCT = (0.1, 0.03, 0.01, 0.003, 0.001)
LEAST_USEFUL_CIR_DB = -7.0
"""No mode works below this, so no lower target is advised."""


def lognormal_rate(rain: Rain, site: Site) -> Lognormal:
    """The rain rate law, with a gamma one refitted as lognormal from 0.1 % to 0.001 %."""
    points = rain.percentiles(site)
    law = points.fit("lognormal") if points else rain.rate_distribution(site)
    if not isinstance(law, Lognormal):
        rates = law.level(np.divide(_REFIT_PCT, 100))
        law = Percentiles(_REFIT_PCT, tuple(np.where(rates > 0.1, rates, 0).tolist())).fit("lognormal")
    assert isinstance(law, Lognormal)
    return law


def as_lognormal(climate: RainClimate, rain: Rain, site: Site) -> RainClimate:
    correlation = LinCorrelation(rain.correlation_km, rain.cell_diameter_km)
    return replace(climate, distribution=lognormal_rate(rain, site), correlation=correlation)


class CellRain(RadioRain):
    """Rain on many paths at once."""

    correlation_km: float = quantity(
        1.5, "Correlation distance", span=(0.5, 3), limits=(0.2, 100), help=Rain.inputs()["correlation_km"].help
    )
    joint_model: str = choice(
        "field", "Rain on several paths", {"field": "One rain field", "lognormal": "Jointly lognormal (published)"},
        help="In one field, paths that overlap share their rain. Jointly lognormal paths do not, which invents losses.",
    )  # fmt: skip

    def climate(self, site: Site) -> RainClimate:
        """Always lognormal, as the models of several paths need."""
        return as_lognormal(super().climate(site), self, site)

    def on_paths(self, site: Site, frequency_ghz: float, tilt_deg: float) -> PathRain:
        law = lognormal_rate(self, site)
        (k, alpha), (k_other, alpha_other) = (
            self.coefficients(frequency_ghz, deg) for deg in (tilt_deg, 90 - tilt_deg)
        )
        cross_factor = k_other / k * (float(law.level(1e-4)) or 1.0) ** (alpha_other - alpha)
        correlation = LinCorrelation(self.correlation_km, self.cell_diameter_km)
        standard = P530(frequency_ghz, self.climate(site).rate_001_mm_h) if self.method == "itu" else None
        field = self.joint_model == "field"
        return PathRain(law, correlation, float(k), float(alpha), float(cross_factor), field, standard)

    def on_path(self, site: Site, range_km: Values, frequency_ghz: float, tilt_deg: float) -> RadioFade:
        """Wanted paths alone, by both methods and with wet antennas."""
        path = Path(Place(site.latitude_deg, site.longitude_deg), range_km)
        return self.fade(self.climate(site), path, frequency_ghz, tilt_deg)

    def wetted(self, radio: Radio, site: Site) -> Radio:
        """The radio in rain. Wet antennas weaken the carrier and the interference alike, so only noise gains."""
        return radio if self.climate(site).dry else replace(radio, loss_db=radio.loss_db + self.wet_antenna_db)

    def caveats(self, rarest_pct: float) -> Iterator[str]:
        if self.distribution == "gamma":
            yield "The interference models need lognormal rain, so a lognormal law is fitted in place of the gamma one."
        if rarest_pct < Lognormal.valid_pct[0]:
            yield f"The rain law is fitted down to 0.001 % of the year; at {exact(rarest_pct)} % it is extrapolated."

    def unused_keys(self, storm: "Storm | None") -> set[str]:
        """For `Scenario.unused`."""
        never = {"rain.height_km", "rain.decay_per_sqrt_km", "site.altitude_m"}
        return never | self.unused_site_keys() | (set() if storm and storm.kind == "field" else {"rain.dynamic_per_s"})


class CirTarget(Table):
    cir_db: float = quantity(
        13, "Target CIR", span=(0, 40), limits=(-30, 100),
        help="The least carrier-to-interference ratio: uncoded QPSK needs 13.5 dB, 16-QAM 20.4 and 64-QAM 26.6.",
    )  # fmt: skip
    exceedance_pct: float = quantity(
        0.001, "Interference outage", span=(1e-4, 0.1), limits=(1e-5, 1), log=True,
        help="The share of the year for which rain may take the CIR below its target while the link is otherwise up.",
    )  # fmt: skip
    noise_outage_pct: float = quantity(
        0.01, "Noise outage", span=(1e-4, 0.1), limits=(1e-5, 1), log=True,
        help="The share of the year lost to rain alone. It sets each link's fade margin.",
    )  # fmt: skip

    @property
    def in_rain(self) -> RainTarget:
        return RainTarget(self.exceedance_pct, self.noise_outage_pct)


class Storm(Table):
    kind: str = choice(
        "cell", "Storm", {"cell": "One travelling cell", "field": "A random field"},
        help="The field is the climate's own, made to reach the peak rate halfway along the track.",
    )  # fmt: skip
    peak_mm_h: float = quantity(60, "Peak rate", span=(1, 200), limits=(0.1, 500), help="At the storm's centre.")
    radius_km: float = quantity(
        1, "Storm radius", span=(0.2, 10), limits=(0.05, 100), log=True,
        help="Over which the rate falls to 37 %.", when=lambda storm: storm.kind == "cell",
    )  # fmt: skip
    x_km: float = quantity(-5, "Starts east", span=(-20, 20), limits=(-1000, 1000), help="Where its centre starts.")
    y_km: float = quantity(1, "Starts north", span=(-20, 20), limits=(-1000, 1000), help="Where its centre starts.")
    speed_m_s: float = quantity(10, "Speed", span=(0, 40), limits=(0, 100), help="Storms mostly move at 5 to 20 m/s.")
    heading_deg: float = quantity(
        0, "Heading", span=(0, 360), limits=(-360, 360), help="Anticlockwise from east, so 90° is northwards."
    )
    duration_s: float = quantity(1000, "Duration", span=(100, 3600), limits=(1, 86400), help="Of the whole run.")
    seed: int = quantity(
        1, "Seed", span=(1, 100), limits=(0, 2**31), whole=True,
        help="Another seed gives another storm.", when=lambda storm: storm.kind == "field",
    )  # fmt: skip

    @property
    def track(self) -> RainCell:
        start = complex(self.x_km, self.y_km)
        return RainCell(self.peak_mm_h, self.radius_km, start, self.speed_m_s, self.heading_deg)

    def misses(self, low: complex, high: complex) -> bool:
        """Whether the track stays over two radii from the rectangle with these corners."""
        way = self.track.start + np.linspace(0, 1, 201) * self._travel_km
        nearest = way.real.clip(low.real, high.real) + 1j * way.imag.clip(low.imag, high.imag)
        return bool(np.abs(way - nearest).min() > 2 * self.radius_km)

    def aimed_at(self, place: complex) -> dict[str, float]:
        """The changes that put a place halfway along the track."""
        start = place - self._travel_km / 2
        return {"storm.x_km": round(start.real, 1), "storm.y_km": round(start.imag, 1)}

    @property
    def _travel_km(self) -> complex:
        return complex(self.speed_m_s * self.duration_s / 1000 * np.exp(1j * np.radians(self.heading_deg)))

    def caveats(self, low: complex, high: complex) -> Iterator[str]:
        if self.misses(low, high):
            east, north = map(exact, self.aimed_at((low + high) / 2).values())
            yield f"The storm's track misses the map. Start it {east} km east and {north} km north to cross the middle."
