"""Speed of the relay study. Run with `python -m benchmarks.relays`."""

import itertools
from functools import partial

import mpmath
import numpy as np

import models
from benchmarks.measure import peak_megabytes, report, seconds
from charts.relays.outage import against_margin
from models.propagation.turbulence.fading import GammaGamma
from models.studies.relays import STUDY
from models.systems.relays.simulation import rare_event_estimate

_nudges = itertools.count(1)


def fresh(changes=None):
    """The opening example with a range that no cache has seen."""
    scenario = STUDY.example().scenario.with_changes(changes or {})
    return models.run(scenario.with_changes({"link.range_km": scenario.link.range_km + 1e-6 * next(_nudges)}))


def meijer_cdf(alpha, beta, values):
    scale = mpmath.gamma(alpha) * mpmath.gamma(beta)
    return [float(mpmath.meijerg([[1], []], [[alpha, beta], [0]], alpha * beta * x) / scale) for x in values]


def gamma_gamma(alpha, beta):
    x, exact = np.geomspace(1e-6, 5, 1000), []
    theirs = seconds(lambda: exact.append(meijer_cdf(alpha, beta, x)), repeats=1)
    ours = partial(GammaGamma(alpha, beta).exact_cdf, np.log(x))
    what = f"1000 Gamma-Gamma CDF values, α = {alpha}, β = {beta}"
    report(f"{what}: speed over mpmath's", theirs / seconds(ours), "times", at_least=100)
    report(f"{what}: largest error", 1e12 * np.abs(ours() / exact[0] - 1).max(), "parts in 1e12", under=1000)


def rare_outage(protocol, model):
    result = fresh({"link.range_km": 5, "turbulence.cn2": 1e-14, "turbulence.model": model, "relays.count": 3,
                    "relays.protocol": protocol})  # fmt: skip
    margin_db = result.curve.level(np.array([1e-9]))

    def simulate():
        return rare_event_estimate(result.network, margin_db, np.random.default_rng(1), draws=200_000)

    found, what = simulate(), f"Simulating 1e-9, three serial {protocol.upper()} relays, {model}"
    report(what, seconds(simulate, repeats=3), "s", under=1)
    farthest = max(found.high[0] / 1e-9 - 1, 1 - found.low[0] / 1e-9)
    report(f"{what}: far end of the 95 % interval from the exact value", 100 * farthest, "%", under=10)


def main():
    chart_s = seconds(lambda: against_margin(fresh()).to_json())
    report(
        "Opening chart: four curves, the approximation and two simulations, uncached", 1e3 * chart_s, "ms", under=100
    )
    gamma_gamma(2.3961, 1.94663)
    gamma_gamma(4, 2)
    for protocol, model in itertools.product(("df", "af"), ("lognormal", "gamma_gamma")):
        rare_outage(protocol, model)
    heavy = {"relays.count": 6, "relays.topology": "parallel", "turbulence.model": "gamma_gamma"}
    report("Margin needed by six parallel amplifiers", seconds(lambda: fresh(heavy).required_margin_db, 3), "s")
    report("The same: peak memory", peak_megabytes(lambda: fresh(heavy).required_margin_db), "MB")


if __name__ == "__main__":
    main()
