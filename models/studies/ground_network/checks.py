"""Published and measured values that the ground network's models should reproduce."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.special import bdtr, ndtr, ndtri

from ...propagation.cloud import extinction as cloud
from ...propagation.cloud.profile import EUROPEAN_CLOUDS
from ...schema import Check
from ...systems.networks.site_diversity import correlated_outage
from ..tables.ground.sites import catalogue, dutch_fit
from .result import GroundNetworkResult
from .scenario import GroundNetworkScenario

THESIS = "Charilaou (2018)"
KNMI = "KNMI hourly cloud cover, 2018-2020"
_PUBLISHED_ORDER = (9, 18, 21, 22, 12, 14, 10, 15, 20, 4, 5, 6)


def _figure(key: str, changes: dict[str, Any]) -> float:
    return float(GroundNetworkResult(GroundNetworkScenario.build({}).with_changes(changes)).get(key))


def _loss_db(cloud_type: str, water_mm: float) -> float:
    return water_mm * cloud.liquid_db_mm(cloud_type, 1550)


def _attenuation() -> Iterator[Check]:
    for (name, (_, water_mm)), printed in zip(EUROPEAN_CLOUDS.items(), (3.5, 23.5, 95.5, 280.2), strict=True):
        what, compute = f"{name.title()} with {water_mm} mm of water", partial(_loss_db, name, water_mm)
        yield Check("Mean cloud attenuation at 1550 nm", what, printed, compute, THESIS, unit="dB", relative=0.01)
    for name, mie in {"stratus": 870.7, "nimbostratus": 602.7, "cumulus": 589.0}.items():
        yield Check(
            "Loss per mm of water at 1550 nm", name.title(), mie, partial(_loss_db, name, 1), "A full Mie sum",
            kind="simulated", unit="dB/mm", relative=0.004,
        )  # fmt: skip


def _dutch_record() -> Iterator[Check]:
    reasons = {
        "Dutch fit": ({"cloud.law": "netherlands"}, "", np.nan),
        "Usual law": ({}, "Its correlation falls too fast with distance, so the outage is a third too low.", 0.3188),
        "Independent sites": (
            {"cloud.model": "independent"},
            "Cloud at sites under 300 km apart is correlated.",
            0.1942,
        ),
    }
    for what, (changes, differs, ours) in reasons.items():
        compute = partial(_figure, "outage_probability", {"network.catalogue": "netherlands", **changes})
        fitted = "The correlation law, to this same record." if what == "Dutch fit" else ""
        yield Check(
            "Share of the time that six Dutch stations are all cloudy", what, dutch_fit()["all_cloudy_pct"] / 100,
            compute, KNMI, "fitted" if fitted else "measured", relative=0.05, differs=differs, ours=ours, fitted=fitted,
        )  # fmt: skip


def _equal_sites_outage(sites: int, cloudy: float, correlation: float, required: int) -> float:
    matrix = correlation + (1 - correlation) * np.eye(sites)
    return float(correlated_outage(np.full((sites, 1), cloudy), matrix, required)[0])


def _one_factor_outage(sites: int, cloudy: float, correlation: float, required: int) -> float:
    """Equal correlations need only one common factor, over which the binomial law is integrated."""
    factor, weights = np.polynomial.hermite_e.hermegauss(80)
    clear = ndtr((np.sqrt(correlation) * factor - ndtri(cloudy)) / np.sqrt(1 - correlation))
    return float(bdtr(required - 1, sites, clear) @ weights / weights.sum())


def _equal_sites() -> Iterator[Check]:
    for network in ((5, 0.3, 0.5), (15, 0.3, 0.2), (15, 0.2, 0.05)):
        for required in (1, 2, 3):
            what = "{} sites, cloudy {:.0%}, correlation {}, {} needed".format(*network, required).replace("%", " %")
            yield Check(
                "Outage of equally correlated sites", what, _one_factor_outage(*network, required),
                partial(_equal_sites_outage, *network, required), "A one-dimensional integral", kind="simulated",
                relative=0.002,
            )  # fmt: skip


def _german_networks() -> Iterator[Check]:
    bug = "The thesis counts the clear sites among all 22 candidates, not in the network, so it never finds an outage."
    for size, (ours, best) in {4: (65.47, 76.15), 8: (85.55, 90.62), 12: (93.62, 94.93)}.items():
        names = [catalogue("germany")[number - 1].name for number in _PUBLISHED_ORDER[:size]]
        yield Check(
            "German networks", f"The thesis's first {size} sites", 100,
            partial(_figure, "availability_pct", {"network.use": names}), THESIS, unit="%", absolute=0.05, differs=bug,
            ours=ours,
        )  # fmt: skip
        compute = partial(_figure, "availability_pct", {"selection.method": "optimal", "selection.count": size})
        yield Check("German networks", f"The best {size} sites", best, compute, "Fadeline", "regression", "%", 0.03)


CHECKS = [*_dutch_record(), *_attenuation(), *_equal_sites(), *_german_networks()]
