"""A scenario's storm: the rain on every path, which is slow and cached, and the three policies played against it."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...errors import InputError
from ...geo.plane import centres, length_km, mesh
from ...numerics import Array, lazy
from ...systems.cells.codes.assignment import least_assignment
from ...systems.cells.codes.in_storm import PolicyOutcome, live_intervals, outcome
from ...systems.cells.codes.sector import CodeSector, under_cell, under_field
from ...systems.cells.rain.path_rain import RAINING_DB, PathRain
from ...wording import significant
from .scenario import Codes, Storm
from .users import Users

POLICIES = ("One code", "Static codes", "Live codes")
MOST_STEPS = 3600
MOST_USER_STEPS = 2_000_000
MOST_PATH_STEPS = 20_000_000
RAIN_PIXELS = 24


class Passage:
    """Every user's one-code level and own fade at each step. It can be filled a step at a time, from any thread."""

    def __init__(self, sector: CodeSector, users: Users, rain: PathRain, storm: Storm, dynamic_per_s: float) -> None:
        self.users, self.rain = users, rain
        self._links = sector.storm_exposure(users.places)
        paths = len(users) * (1 + len(self._links.ratio))
        most = min(MOST_STEPS, MOST_USER_STEPS // len(users), MOST_PATH_STEPS // paths)
        if storm.steps > most:
            raise InputError(
                f"The storm has {storm.steps} steps, and the limit for {len(users)} users is {most}. Raise "
                f"storm.step_s to {significant(1.06 * storm.duration_s / most, 2)} s, or shorten storm.duration_s."
            )
        self.times_s = storm.step_s * np.arange(storm.steps)
        across_km = users.extent_km * centres(-0.1, 1.1, RAIN_PIXELS)
        self.rain_axes = users.low.real + across_km, users.low.imag + across_km
        given = self._links, rain, storm.track, self.times_s, mesh(*self.rain_axes)
        random = storm.kind == "field" and not rain.dry
        self._frames = (
            under_field(*given, sector.ground.bounds, dynamic_per_s, storm.seed) if random else under_cell(*given)
        )
        self.level_db, self.fade_db = np.empty((2, storm.steps, len(users)))
        self.rain_mm_h = np.empty((storm.steps, RAIN_PIXELS, RAIN_PIXELS), dtype=np.float32)
        self._done, self._lock = 0, threading.Lock()

    def fill(self) -> Iterator[int]:
        """Yields each step once it is known."""
        for step in range(len(self.times_s)):
            with self._lock:
                if step == self._done:
                    self._compute(step)
            yield step

    def _compute(self, step: int) -> None:
        fades_db, rain_mm_h = next(self._frames)
        self.fade_db[step], self.rain_mm_h[step] = fades_db[0], rain_mm_h.reshape(RAIN_PIXELS, RAIN_PIXELS)
        self.level_db[step] = self._links.faded_cir_db(self.fade_db[step], fades_db[1:])
        self._done += 1
        if self._done == len(self.times_s):
            self._frames = iter(())  # frees the paths' nodes

    def filled(self) -> "Passage":
        for _ in self.fill():
            pass
        return self


passage_of = lru_cache(maxsize=4)(Passage)


@dataclass(frozen=True)
class PolicyComparison:
    """One code, the static assignment and the live one, through a filled passage."""

    passage: Passage
    design_db: Array
    """The levels that the static assignment is made for."""
    codes: Codes
    cycle_steps: int
    target_db: float
    noise_outage_pct: float

    @lazy
    def up(self) -> Array:
        rain, range_km = self.passage.rain, length_km(self.passage.users.places)
        margin_db = RAINING_DB if rain.dry else rain.fade_margin_db(range_km, self.noise_outage_pct)
        return np.asarray(self.passage.fade_db <= margin_db)

    @property
    def down_pct(self) -> Array:
        return np.asarray(100 * (~self.up).mean(axis=1))

    def _fixed(self, scheme: str) -> PolicyOutcome:
        held = least_assignment(self.design_db, self.passage.users.load, self.target_db, scheme, self.codes.max_codes)
        return outcome([(slice(None), held)], self.passage.level_db, self.up, self.target_db)

    @lazy
    def single(self) -> PolicyOutcome:
        return self._fixed("single")

    @lazy
    def static(self) -> PolicyOutcome:
        return self._fixed(self.codes.scheme)

    @lazy
    def live(self) -> PolicyOutcome:
        level_db, load, codes = self.passage.level_db, self.passage.users.load, self.codes
        aim_db = self.target_db + codes.margin_db
        intervals = live_intervals(level_db, self.up, load, aim_db, codes.scheme, codes.max_codes, self.cycle_steps)
        return outcome(intervals, level_db, self.up, self.target_db)

    @property
    def outcomes(self) -> dict[str, PolicyOutcome]:
        return dict(zip(POLICIES, (self.single, self.static, self.live), strict=True))
