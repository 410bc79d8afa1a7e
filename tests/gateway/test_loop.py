"""Power control and adaptive modes with a delay, against the loop run on a simulated fade."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtr, ndtri

import models
from models.numerics import crossing_probability
from models.stats.time_series import score_series

DELAYED = {"loop.delay_s": 0.5}


def run(changes, example="athens-v-band"):
    return models.run(models.example("gateway", example).with_changes(changes))


@pytest.mark.parametrize(("example", "margin_db"), [("athens-v-band", 0.5), ("barcelona-q-band", 0)])
def test_each_modes_outage_is_that_of_the_loop_run_on_a_series(example, margin_db):
    """A fast fade and a long delay, so that a short series holds many of both."""
    changes = {"loop.delay_s": 2, "loop.margin_db": margin_db, "rain.dynamic_per_s": 0.02, "link.cir_db": 22}
    result = run(changes, example)
    link, scores = result.link, score_series(2_000_000, 2, 0.02, np.random.default_rng(1))
    rainy = np.flatnonzero(scores[:-1] > -ndtri(0.05))
    seen, now = (link.attenuation.fades(ndtr(-scores[at])[:, None]) for at in (rainy, rainy + 1))
    stale_db = link.carrier_to_noise_db(now) - link.boost_db(now) + link.boost_db(seen)
    chosen = np.searchsorted(result.needed_esn0_db + margin_db, link.esn0_db(seen)[:, 0], side="right")
    fails = link.with_interference_db(stale_db)[:, 0] < np.append(-np.inf, result.needed_esn0_db)[chosen]
    modes = np.arange(0, result.committed + 1, 4)
    lost = np.array([(fails & (chosen > mode)).sum() for mode in modes]) / len(scores)
    slower = link.outage(result.needed_esn0_db[modes, None] + margin_db)[:, 0]
    assert result.mode_outages[modes, 0] - slower == approx(lost, rel=0.04)


def test_one_mode_with_no_margin_loses_the_chance_that_the_fade_crosses_its_threshold_within_the_delay():
    modem = {"scheme": "custom", "thresholds_db": [5], "bits_per_symbol": [3]}
    result = run(DELAYED | {"loop.margin_db": 0, "modem": modem, "link.power_control_db": 0})
    outage = (result.outage_pct - result.loop_outage_pct) / 100
    assert result.loop_outage_pct / 100 == approx(crossing_probability(outage, np.exp(-2e-4 * 0.5)), rel=2e-3)


@pytest.mark.parametrize("example", ["athens-v-band", "four-plus-two"])
def test_the_cost_rises_with_the_delay_from_nothing(example):
    ideal = run({}, example)
    outages = [run({"loop.delay_s": delay_s}, example).outage_pct for delay_s in (1e-12, 0.01, 0.5, 10)]
    assert outages[0] == approx(ideal.outage_pct, rel=1e-4) and (np.diff(outages) > 0).all()
    assert ideal.loop_margin_db is ideal.loop_outage_pct is None


def test_the_margin_chosen_is_the_best_and_works_when_typed_back():
    result = run(DELAYED)
    assert run(DELAYED | {"loop.margin_db": result.loop_margin_db}).outage_pct == result.outage_pct
    outages = 100 * result.loop.outages(np.linspace(0, 3, 301))[:, result.committed, 0]
    assert result.outage_pct == approx(outages.min(), rel=5e-3)
    assert min(outages[0], outages[-1]) > 1.3 * outages.min()
    assert replace(result.loop, delay_s=2).best_margin_db(result.committed) == approx(
        2 * result.loop_margin_db, rel=0.2
    )
