"""Published and independently computed values that the relay models should reproduce."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ...propagation.turbulence.fading import GammaGamma
from ...schema import Check
from ...systems.relays.simulation import importance_sample
from .result import RelaysResult
from .scenario import RelaysScenario

THESIS = "Tofis (2009), Performance of multihop wireless optical systems"
SCHEMES = {"df": "decoding", "af": "amplifying"}


def _reference(count: int, topology: str = "serial", protocol: str = "df", **tables: Any) -> RelaysResult:
    relays = {"count": count, "topology": topology, "protocol": protocol}
    return RelaysResult(RelaysScenario.build({"relays": relays, **tables}))


def _figure(key: str, *network: Any, **tables: Any) -> float:
    return float(_reference(*network, **tables).get(key))


def _published_gains() -> Iterator[Check]:
    printed = {"serial": (21.78, 28.26, 28.91), "parallel": (22.77, 23.45, 23.84)}
    reasons = {
        ("serial", 3): ("This is the direct link's own margin: the plot stops at 0 dB, short of −2.25 dB.", 31.16),
        ("parallel", 1): ("One relay in parallel is one in series, so this is a slip for 21.77.", 21.77),
    }
    for topology, gains in printed.items():
        for count, gain_db in enumerate(gains, start=1):
            differs, ours = reasons.get((topology, count), ("", np.nan))
            yield Check(
                "Gain of decoding relays over 5 km, with the published path loss", f"{count} {topology}", gain_db,
                partial(_figure, "relay_gain_db", count, topology, link={"path_loss": "as_published"}), THESIS,
                unit="dB", absolute=0.02, differs=differs, ours=ours,
            )  # fmt: skip
    yield Check(
        "Gain of one relay over 5 km", "With the physical path loss", 18.5, partial(_figure, "relay_gain_db", 1),
        "Safari and Uysal (2008), abstract", unit="dB", absolute=0.05, ours=18.12,
        differs="The model gives 0.4 dB less, for a reason that has not been found.",
    )  # fmt: skip


def _gamma_gamma_cdf(alpha: float, beta: float, x: float) -> float:
    return float(GammaGamma(alpha, beta).exact_cdf(np.log(x)))


def _meijer() -> Iterator[Check]:
    values = {
        (4, 2, 0.1): 3.61534e-2,
        (4, 2, 1e-6): 5.33331e-12,
        (2, 2, 1e-4): 5.73761e-7,
        (150, 140, 0.45): 1.3135e-10,
    }
    for (alpha, beta, x), expected in values.items():
        yield Check(
            "Gamma-Gamma distribution", f"α = {alpha}, β = {beta}, below {x:g}", expected,
            partial(_gamma_gamma_cdf, alpha, beta, x), "Meijer's G function, evaluated by mpmath", "simulated",
            relative=1e-5,
        )  # fmt: skip


def _simulated_over_exact(protocol: str, model: str) -> float:
    result = _reference(3, "serial", protocol, turbulence={"model": model})
    margin_db = result.curve.level(np.array([1e-9]))
    return float(importance_sample(result.network, 60_000, np.random.default_rng(1)).exceedance(margin_db)[0] / 1e-9)


def _simulations() -> Iterator[Check]:
    for protocol, scheme in SCHEMES.items():
        for model, law in (("lognormal", "lognormal"), ("gamma_gamma", "Gamma-Gamma")):
            yield Check(
                "Simulated over exact outage, at 1e-9", f"3 {scheme} relays in series, {law}", 1.0,
                partial(_simulated_over_exact, protocol, model), "Importance sampling, 60 000 draws", "simulated",
                relative=0.1,
            )  # fmt: skip


def _margins() -> Iterator[Check]:
    needed = {
        (0, "serial", "df"): 36.961, (3, "serial", "df"): 1.522, (3, "serial", "af"): 9.457,
        (3, "parallel", "df"): 9.490, (2, "parallel", "af"): 12.65,
    }  # fmt: skip
    for (count, topology, protocol), margin_db in needed.items():
        compute = partial(_figure, "required_margin_db", count, topology, protocol, turbulence={"model": "gamma_gamma"})
        yield Check(
            "Margin for 1e-6 over 5 km, Gamma-Gamma", f"{count} {topology}, {SCHEMES[protocol]}" if count else "Direct",
            margin_db, compute, "Fadeline", "regression", "dB",
            absolute=0.2 if (topology, protocol) == ("parallel", "af") else 0.005,
        )  # fmt: skip


CHECKS = [*_published_gains(), *_meijer(), *_simulations(), *_margins()]
