"""What the charts draw: the assignment against its target, the other schemes, and the storm at other settings."""

from dataclasses import dataclass, replace

import numpy as np

from ...numerics import Array, lazy
from ...systems.cells.codes import assignment as codes
from .result import CodesResult
from .weather import PolicyComparison

OUTAGE_EDGES_PCT = (0, 1, 2, 5, 10, 20, 35)
CYCLE_STEPS = (1, 2, 5, 10, 20, 50, 100)


@dataclass(frozen=True)
class Sweep:
    """One scheme at each target."""

    outage_pct: Array
    throughput_pct: Array
    mean_codes: Array


@dataclass(frozen=True)
class RateSummary:
    """Bit rates over the basic one."""

    mean: float
    fifth_percentile: float
    fairness: float


class Curves:
    schemes = codes.SCHEMES

    def __init__(self, result: CodesResult) -> None:
        self.result, self.scenario = result, result.scenario

    @lazy
    def span_db(self) -> tuple[int, int]:
        """From where one code is enough to beyond the best that this scheme can do."""
        result, target_db = self.result, self.scenario.target.cir_db
        low, high = min(result.level_db.min(), target_db), max(result.bound_db, result.best_target_db, target_db)
        return int(np.floor(low)) - 1, int(np.ceil(high)) + 1

    @lazy
    def targets_db(self) -> Array:
        best_db = self.result.best_target_db
        return np.unique([*np.linspace(*self.span_db, 49), best_db, best_db + 1e-3, self.scenario.target.cir_db])

    def sweep(self, scheme: str) -> Sweep:
        rows = []
        for target_db in self.targets_db:
            assignment = self.result.assigned(target_db, scheme)
            short = assignment.short(self.result.level_db, target_db)
            rows.append((100 * short.mean(), assignment.throughput_pct(~short), assignment.mean_codes))
        return Sweep(*np.array(rows).T)

    @lazy
    def sweeps(self) -> dict[str, Sweep]:
        return {scheme: self.sweep(scheme) for scheme in codes.SCHEMES}

    def shares_by_target(self) -> tuple[Array, Array]:
        """Round targets, and a row of code shares for each."""
        low, high = self.span_db
        targets_db = np.arange(low, high + 0.1, 0.5 if high - low <= 10 else np.ceil((high - low) / 24))
        assignments = (self.result.assigned(target_db, self.scenario.codes.scheme) for target_db in targets_db)
        return targets_db, np.array([each.shares_pct(self.scenario.codes.counts) for each in assignments])

    def best_by_cap(self, scheme: str) -> dict[int, float]:
        return {2**power: self.result.best_with(scheme, 2**power) for power in range(9)}

    def admission(self) -> tuple[Array, Array]:
        """Shares of the users refused, and the best target for the rest."""
        result, chosen, users = self.result, self.scenario.codes, len(self.result.users)
        widest = min(max(0.3, 0.012 * result.refused_pct) * users, users - 1)
        dropped = np.unique(np.linspace(0, widest, 31).round())
        best_db = codes.best_target_without_db(
            result.level_db, result.users.load, chosen.scheme, chosen.max_codes, dropped
        )
        return 100 * dropped / users, best_db

    @property
    def basic_mode(self) -> tuple[str, float]:
        """The name and bits a symbol of the best mode that the target supports, or else of the most robust."""
        modes = self.scenario.modem.modes
        mode = modes[max(int(modes.best(self.scenario.target.cir_db)) - 1, 0)]
        return mode.name, mode.rate

    def rates_by_scheme(self) -> dict[str, RateSummary]:
        result, target_db, rates = self.result, self.scenario.target.cir_db, {}
        for scheme, name in codes.SCHEMES.items():
            assignment = result.assigned(target_db, scheme)
            rates[name] = assignment.rates(~assignment.short(result.level_db, target_db))
        rates["Adaptive modulation"] = self.scenario.modem.modes.rate(result.level_db) / self.basic_mode[1]
        return {
            name: RateSummary(float(each @ result.users.load), float(np.percentile(each, 5)), codes.jain_index(each))
            for name, each in rates.items()
        }

    def walsh_codes(self, depth: int) -> list[Array]:
        """The code tree, a level at a time."""
        return [codes.descendants(np.ones(1, dtype=int), 2**level) for level in range(depth + 1)]

    @property
    def _policies(self) -> PolicyComparison:
        assert self.result.policies
        return self.result.policies

    def live_codes_by_target(self) -> tuple[Array, Array]:
        targets_db = np.linspace(*self.span_db, 13)
        return targets_db, np.array([replace(self._policies, target_db=db).live.mean_codes.mean() for db in targets_db])

    @lazy
    def raised(self) -> list[PolicyComparison]:
        """The storm at the target, and at 2 and 4 dB more."""
        return [self._policies, *(replace(self._policies, target_db=self._policies.target_db + db) for db in (2, 4))]

    def time_by_outage_pct(self, live: bool) -> dict[float, dict[str, float]]:
        """For each raised target, the share of the time for which the outage lies in each band."""
        edges = OUTAGE_EDGES_PCT
        names = ["none", *(f"{low}–{high}" for low, high in zip(edges, edges[1:], strict=False)), f"over {edges[-1]}"]
        shares = {}
        for policies in self.raised:
            bands = np.searchsorted(edges, (policies.live if live else policies.single).outage_pct.round(9))
            shares[policies.target_db] = {name: 100 * float((bands == i).mean()) for i, name in enumerate(names)}
        return shares

    def outage_by_cycle(self) -> tuple[Array, dict[float, list[float]]]:
        """Refresh intervals, and the live policy's mean outage at each, for a few margins."""
        policies, storm = self._policies, self.scenario.storm
        assert storm
        cycles = sorted({policies.cycle_steps, *(steps for steps in CYCLE_STEPS if steps <= storm.steps)})
        outages = {}
        for margin_db in sorted({0.0, 0.5, policies.codes.margin_db}):
            chosen = policies.codes.model_copy(update={"margin_db": margin_db})
            runs = (replace(policies, codes=chosen, cycle_steps=steps) for steps in cycles)
            outages[margin_db] = [float(run.live.outage_pct.mean()) for run in runs]
        return storm.step_s * np.array(cycles), outages
