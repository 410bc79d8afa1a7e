"""The figures of a code assignment study."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...climate.radio_fade import RadioFade
from ...geo.plane import length_km
from ...numerics import Array, Values, lazy
from ...propagation.rain.specific import TILT_DEG
from ...schema import Result, figure
from ...systems.cells.codes import assignment as codes
from ...systems.cells.codes.sector import CodeSector
from ...systems.cells.grid import Grid, Spreading
from ...systems.cells.rain.path_rain import PathRain
from ...systems.cells.served_sector import ServedSector
from ...wording import at_most_db, needed_db
from ..tables.polarisation import tilt_deg
from ..tables.weather.radio_rain import RainMargins
from .scenario import CodesScenario
from .users import Users, levels_db
from .weather import Passage, PolicyComparison, passage_of

_served_sector = lru_cache(maxsize=8)(ServedSector)


class CodesResult(Result[CodesScenario]):
    @lazy
    def served_sector(self) -> ServedSector | None:
        """The one studied among the user's own."""
        s = self.scenario
        if (layout := s.layout) is None:
            return None
        number, reach_km = min(s.network.serving, len(s.sectors)) - 1, s.network.service_radius_km(layout.network)
        gain_db = Spreading(s.cell.load_pct).gain_db
        return _served_sector(layout.network, number, reach_km, s.terminal.pattern, s.cell.xpd_db, gain_db)

    @lazy
    def sector(self) -> CodeSector:
        s, cell = self.scenario, self.scenario.cell
        dominant, spreading = cell.interferers == "dominant", Spreading(cell.load_pct)
        grid = Grid(cell.radius_km, s.terminal.pattern, cell.rings, "1f", dominant, spreading=spreading)
        radio = s.link.radio(s.transmitter, s.receiver, cell.processing_gain_db) if s.with_noise else None
        return CodeSector(self.served_sector or grid, radio)

    @lazy
    def wet_sector(self) -> CodeSector:
        s, radio = self.scenario, self.sector.radio
        return replace(self.sector, radio=radio and s.rain.wetted(radio, s.site))

    @property
    def tilt_deg(self) -> float:
        """Of the sector's polarisation."""
        return TILT_DEG[self.served_sector.polarisation] if self.served_sector else tilt_deg(self.scenario.link)

    @lazy
    def rain(self) -> PathRain:
        s = self.scenario
        return s.rain.on_paths(s.site, s.link.frequency_ghz, self.tilt_deg)

    @lazy
    def listed_places(self) -> list[complex]:
        """Of the subscribers, from the mast."""
        return list(self.scenario.subscriber_places(self.served_sector.mast if self.served_sector else 0j).tolist())

    @lazy
    def users(self) -> Users:
        """The grid's four sectors mirror one another, so a subscriber in any of them has a twin in the one studied."""
        cell, listed, sector = self.scenario.cell, self.scenario.subscribers, self.served_sector
        places = tuple(at if sector else complex(abs(at.real), abs(at.imag)) for at in self.listed_places)
        return Users(cell.radius_km, cell.users_per_side, places, tuple(row.demand for row in listed), sector)

    def _design_db(self, users: Users) -> Array:
        s = self.scenario
        if s.codes.design != "rain":
            return levels_db(self.sector, users, None)
        level_db = levels_db(self.wet_sector, users, (self.rain, s.target.in_rain))
        return np.minimum(level_db, self._standard_db(users)) if s.with_noise and s.rain.method == "itu" else level_db

    def _fade(self, range_km: Values) -> RadioFade:
        s = self.scenario
        return s.rain.on_path(s.site, range_km, s.link.frequency_ghz, self.tilt_deg)

    def _standard_db(self, users: Users) -> Array:
        fade_db = self._fade(length_km(users.places)).itu.level(self.scenario.target.exceedance_pct / 100)
        return self.sector.standard_db(users.places, fade_db)

    @lazy
    def margins(self) -> RainMargins | None:
        """What the farthest user's path needs, in the rain that noise is judged in. None if rain plays no part."""
        s = self.scenario
        if "rain" in s.unused():
            return None
        allowed_pct = s.target.noise_outage_pct if s.applies("target.noise_outage_pct") else s.target.exceedance_pct
        return RainMargins(self._fade(float(length_km(self.users.places).max())), math.inf, allowed_pct)

    @lazy
    def strictest_db(self) -> Array:
        """Each user's level by the chosen method or by ITU-R, whichever is lower. Advice must satisfy both."""
        s = self.scenario
        judged = s.with_noise and s.codes.design == "rain" and self._fade(1).covers(s.target.exceedance_pct)
        return np.minimum(self.level_db, self._standard_db(self.users)) if judged else self.level_db

    @lazy
    def safe_target_db(self) -> float:
        """The best target by both."""
        chosen = self.scenario.codes
        if self.strictest_db is self.level_db:
            return self.best_target_db
        return codes.best_target_db(self.strictest_db, self.users.load, chosen.scheme, chosen.max_codes)

    @property
    def meets_target(self) -> bool:
        return not codes.misses(np.array(self.safe_target_db), self.scenario.target.cir_db)

    @lazy
    def level_db(self) -> Array:
        """Each user's CIR while everyone has one code."""
        return self._design_db(self.users)

    @property
    def rain_loss_db(self) -> float:
        """The most that designing for rain takes off any user's level."""
        return float((levels_db(self.sector, self.users, None) - self.level_db).max())

    @property
    def ratio_name(self) -> str:
        return "CINR" if self.scenario.with_noise else "CIR"

    def assigned(self, target_db: float, scheme: str) -> codes.Assignment:
        return codes.least_assignment(self.level_db, self.users.load, target_db, scheme, self.scenario.codes.max_codes)

    def best_with(self, scheme: str, max_codes: int) -> float:
        return codes.best_target_db(self.level_db, self.users.load, scheme, max_codes)

    @lazy
    def assignment(self) -> codes.Assignment:
        return self.assigned(self.scenario.target.cir_db, self.scenario.codes.scheme)

    @lazy
    def cir_db(self) -> Array:
        """Each user's, after the assignment."""
        return np.asarray(self.level_db + self.assignment.gain_db)

    @lazy
    def short(self) -> Array:
        return codes.misses(self.cir_db, self.scenario.target.cir_db)

    @lazy
    def chosen(self) -> int:
        """The user to follow."""
        terminal, worst = self.scenario.terminal, self.users.places[self.level_db.argmin()]
        x_km, y_km = terminal.x_km, terminal.y_km
        return self.users.nearest(complex(worst.real if x_km is None else x_km, worst.imag if y_km is None else y_km))

    @lazy
    def passage(self) -> Passage | None:
        """Not yet filled."""
        s = self.scenario
        if s.storm is None:
            return None
        users = replace(self.users, per_side=min(s.cell.users_per_side, s.storm.users_per_side))
        return passage_of(self.wet_sector, users, self.rain, s.storm, s.rain.dynamic_per_s)

    @lazy
    def policies(self) -> PolicyComparison | None:
        s = self.scenario
        if s.storm is None or self.passage is None:
            return None
        design_db, cycle_steps = self._design_db(self.passage.users), max(round(s.codes.cycle_s / s.storm.step_s), 1)
        return PolicyComparison(
            self.passage.filled(), design_db, s.codes, cycle_steps, s.target.cir_db, s.target.noise_outage_pct
        )

    @figure("Status")
    def status(self) -> str:
        """Feasible if every user meets the target. Infeasible proves that no assignment within the cap does."""
        return "infeasible" if self.short.any() else "feasible"

    @figure("Outage with one code")
    def single_code_outage_pct(self) -> float:
        """The share of the users below the target while everyone has one code."""
        return 100 * float(codes.misses(self.level_db, self.scenario.target.cir_db).mean())

    @figure("Outage with the codes")
    def sector_outage_pct(self) -> float:
        """The share of the users still below the target."""
        return 100 * float(self.short.mean())

    @figure("Users by codes")
    def code_share_pct(self) -> Array:
        """The share of the users with 1, 2, 4 and more codes, up to the cap."""
        return self.assignment.shares_pct(self.scenario.codes.counts)

    @figure("Codes a user")
    def mean_codes(self) -> float:
        """The mean, weighted by demand. With longer codes only, it is the mean length over the basic one."""
        return self.assignment.mean_codes

    @figure("Power rise")
    def power_rise_db(self) -> float:
        """The extra sector power that the codes take. At a fixed power, it is what each one-code user loses."""
        return self.assignment.power_rise_db

    @figure("Throughput")
    def throughput_pct(self) -> float:
        """The traffic delivered on target, as a share of everyone's at the basic rate."""
        return float(self.assignment.throughput_pct(~self.short))

    @figure("Best target", show=at_most_db)
    def best_target_db(self) -> float:
        """The highest target that every user can meet with this scheme and cap."""
        return self.best_with(self.scenario.codes.scheme, self.scenario.codes.max_codes)

    @figure("Upper bound")
    def bound_db(self) -> float:
        """What everyone would get from power shared freely. Multicode cannot beat it with any number of codes."""
        return codes.continuous_bound_db(self.level_db, self.users.load)

    @figure("Needed by the model", show=needed_db)
    def required_margin_db(self) -> float | None:
        """The fade margin that the farthest user needs, with wet antennas, by the physical model."""
        return self.margins.model_db if self.margins else None

    @figure("Needed by ITU-R", show=needed_db)
    def itu_required_margin_db(self) -> float | None:
        """The same by ITU-R P.530-17, from 0.001 % to 1 % of the year."""
        return self.margins.itu_db if self.margins else None

    @figure("Users to block")
    def refused_pct(self) -> float:
        """The least share of the users to turn away, the worst placed first, for the rest to meet the target."""
        s = self.scenario
        if self.status == "feasible":
            return 0.0
        count = codes.fewest_dropped(self.level_db, self.users.load, s.target.cir_db, s.codes.scheme, s.codes.max_codes)
        return 100 * count / len(self.users)

    @figure("Mean outage in the storm", slow=True)
    def storm_outage_pct(self) -> list[float] | None:
        """The mean share of the users who are up but below target: with one code, static codes and live codes."""
        return [float(kept.outage_pct.mean()) for kept in self.policies.outcomes.values()] if self.policies else None

    @figure("Peak outage in the storm", slow=True)
    def storm_peak_outage_pct(self) -> list[float] | None:
        """The largest such share at any moment: with one code, static codes and live codes."""
        return [float(kept.outage_pct.max()) for kept in self.policies.outcomes.values()] if self.policies else None

    @figure("Lost to noise in the storm", slow=True)
    def storm_noise_outage_pct(self) -> float | None:
        """The mean share of the users whose own path fades beyond its margin. No assignment helps them."""
        return float(self.policies.down_pct.mean()) if self.policies else None

    @figure("Live codes a user", slow=True)
    def storm_mean_codes(self) -> float | None:
        """The live assignment's mean over the storm."""
        return float(self.policies.live.mean_codes.mean()) if self.policies else None

    @figure("Live throughput", slow=True)
    def storm_throughput_pct(self) -> float | None:
        """The live assignment's mean over the storm."""
        return float(self.policies.live.throughput_pct.mean()) if self.policies else None

    def headline(self) -> Sequence[str]:
        cost = "power_rise_db" if self.scenario.codes.scheme == "multicode" else "throughput_pct"
        return ["single_code_outage_pct", "sector_outage_pct", "mean_codes", cost, "best_target_db"]
