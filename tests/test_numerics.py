"""The shared numerical tools, against closed forms."""

import numpy as np
from pytest import approx

from models import numerics, wording


def test_a_piecewise_rule_integrates_a_kink_exactly():
    nodes, weights = numerics.piecewise_rule(np.array([-1, 0, 2]), 2)
    assert weights @ np.abs(nodes) ** 3 == approx(17 / 4)


def test_independent_samples_cross_a_level_as_often_as_one_is_below_and_the_next_above():
    assert numerics.crossing_probability(0.1, 0.0) == approx(0.9 * 0.1)


def test_probabilities_and_bit_rates_in_words():
    assert [wording.probability(p) for p in (0.01234, 1e-20)] == ["0.012", "under 10⁻¹⁵"]
    assert [wording.bit_rate(gbps) for gbps in (2500, 0.155, 0)] == ["2.5 Tbit/s", "155 Mbit/s", "under 1 kbit/s"]
