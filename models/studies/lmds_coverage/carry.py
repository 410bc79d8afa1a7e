"""What a cell gives the two studies of interference."""

import math

from ...wording import exact
from ..tables.cell.carry import CODES, Offer
from .result import CoverageResult

_WIDE_MASK_FROM_GHZ = 35


def offer(result: CoverageResult, onto: str) -> Offer:
    s = result.scenario
    mask = "wide" if s.link.frequency_ghz > _WIDE_MASK_FROM_GHZ else "narrow"
    outage_pct = min(max(round(100 * result.probability, 9), 1e-5), 1)
    threshold_db = math.ceil(10 * min(result.committed_threshold_db, result.thresholds_db[-1])) / 10
    values = {"terminal.antenna": mask, "target.cir_db": threshold_db, "target.noise_outage_pct": outage_pct}
    notes = [
        f"The cell is set among copies of itself. Its terminals get the {mask} mask, as suits "
        f"{exact(s.link.frequency_ghz)} GHz, and the target is the {exact(threshold_db)} dB that its mode needs."
    ]
    if s.cell.shape == "circle":
        notes.append("The grid's cells are square, so the corners are 41 % beyond this round cell's edge.")
    if s.rain.gamma:
        notes.append(
            "Gamma rain is refitted as lognormal here. Refit as lognormal, on Cell coverage, gives the same fade."
        )
    translated = ["target.rate_mbps", "rain.refit_lognormal"]
    translated += ["target.availability_pct"] * math.isclose(outage_pct, 100 * result.probability, rel_tol=1e-6)
    if onto == CODES:
        notes.append("Despreading adds 6 dB against noise, which the cell did not have.")
        return Offer(
            values | {"codes.power": "fixed", "target.exceedance_pct": outage_pct}, notes, translated
        ) | _subscribers(result)
    circular = s.link.polarisation == "circular"
    plan = {1: "4f", 2: "4f" if circular else "2f2p", 4: "1f" if circular else "1f2p"}[s.cell.reuse]
    return Offer(values | {"cell.plan": plan}, notes, [*translated, "cell.reuse"])


def _subscribers(result: CoverageResult) -> Offer:
    if (listed := result.subscribers) is None:
        return Offer()
    usual_mbps = float(f"{result.service.rates_mbps[0]:.3g}")
    rows = [
        {"name": name, "x_km": round(place.real, 6), "y_km": round(place.imag, 6), "demand": rate or usual_mbps}
        for name, place, rate in zip(listed.names, listed.places.tolist(), listed.rates_mbps, strict=True)
    ]
    own = any((row.height_m, row.gain_dbi, row.depth_m) != (None,) * 3 for row in result.scenario.subscribers)
    note = (
        "The subscribers' rates are their demands." + " Their own heights, gains and foliage are not used here." * own
    )
    return Offer({"subscribers": rows}, [note], ["subscribers"])
