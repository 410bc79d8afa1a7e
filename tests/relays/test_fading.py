import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy.special import log_ndtr, ndtr

from models.propagation.turbulence import horizontal as turbulence
from models.propagation.turbulence.fading import GammaGamma, Jittered, Lognormal

SHAPES = [(1, 1), (2, 2), (4, 2), (2, 7), (3.0000001, 2), (0.6, 0.5), (2.3961, 1.94663), (150, 140), (400, 20)]
LAWS = [Lognormal(0.4), GammaGamma(4, 2), Jittered(Lognormal(0.01), 3), Jittered(GammaGamma(4, 2), 0.7)]


def meijer_cdf(alpha, beta, y):
    with mpmath.workdps(30):
        alpha, beta = mpmath.mpf(alpha), mpmath.mpf(beta)
        g = mpmath.meijerg([[1], []], [[alpha, beta], [0]], alpha * beta * mpmath.exp(y))
        return float(g / mpmath.gamma(alpha) / mpmath.gamma(beta))


@pytest.mark.parametrize(("alpha", "beta"), SHAPES)
def test_gamma_gamma_cdf_is_mpmaths_meijer_g(alpha, beta):
    law = GammaGamma(alpha, beta)
    y = np.array([law.table.quantile(p) for p in (1e-18, 1e-9, 1e-3, 0.3, 0.9)])
    expected = approx([meijer_cdf(alpha, beta, value) for value in y], rel=1e-9, abs=0)
    assert law.exact_cdf(y) == expected
    assert law.exact_cdf(np.append(y, np.linspace(y[0], y[-1], 1000)))[:5] == expected


@pytest.mark.parametrize(("alpha", "beta"), SHAPES)
def test_many_values_at_once_and_the_table_agree_with_direct_sums(alpha, beta):
    law = GammaGamma(alpha, beta)
    y = np.linspace(law.table.quantile(1e-18), law.support[1], 500)
    direct = np.concatenate([law.exact_cdf(few) for few in np.split(y, 20)])
    assert law.exact_cdf(y) == approx(direct, rel=1e-10, abs=0)
    assert law.cdf(y) == approx(direct, rel=5e-5, abs=0)


def test_gamma_gamma_of_huge_shapes_is_lognormal():
    y = np.linspace(-6, 3, 10) * np.sqrt(2e-10)
    assert GammaGamma(1e10, 1e10).cdf(y) == approx(Lognormal(2e-10).cdf(y), rel=1e-3, abs=0)


@pytest.mark.parametrize(
    ("range_km", "wave", "aperture_m", "expected"),
    [
        (5, "spherical", 0, (1.54729, 1.53491, 2.39610, 1.94663)),
        (2.5, "spherical", 0.1, (0.434193, 0.155641, 9.66363, 29.8788)),
        (2.5, "plane", 0.1, (1.06811, 0.152211, 11.5234, 21.0341)),
    ],
)
def test_turbulence_of_a_hop(range_km, wave, aperture_m, expected):
    path = (1e-14, 1550, range_km, aperture_m, wave)
    rytov = turbulence.wave_rytov_variance(1e-14, 1550, range_km, wave)
    assert (rytov, turbulence.weak_log_variance(*path), *turbulence.gamma_gamma_shapes(*path)) == approx(expected, 1e-5)


@pytest.mark.parametrize(("variance", "exponent"), [(0.4, 3), (1e-6, 0.01), (2, 500)])
def test_jitter_on_a_lognormal_is_farid_and_hranilovics_closed_form(variance, exponent):
    law = Jittered(Lognormal(variance), exponent)
    y = np.array([law.table.quantile(p) for p in (1e-14, 1e-6, 0.01, 0.5, 0.99)])
    z, kappa = (y + variance / 2) / np.sqrt(variance), exponent * np.sqrt(variance)
    assert law.cdf(y) == approx(ndtr(z) + np.exp(kappa * z + kappa**2 / 2 + log_ndtr(-z - kappa)), rel=1e-4, abs=0)


def test_jitter_on_gamma_gamma():
    assert Jittered(GammaGamma(4, 2), 3).cdf(np.log(0.01)) == approx(1.35852e-3, rel=1e-5)


def test_crossing_rates():
    assert 100 * Lognormal(0.4).crossings(np.log(0.1)) == approx(0.398157, rel=1e-5)
    assert 100 * GammaGamma(4, 2).crossings(np.log([0.1, 0.01, 0.001])) == approx([24.5891, 0.994451, 0.0315766], 1e-5)


@pytest.mark.parametrize("law", LAWS, ids=str)
def test_draws_follow_the_law(law):
    y = law.draw(np.random.default_rng(1), np.zeros(50_000))
    assert law.cdf(np.quantile(y, [0.05, 0.5, 0.95])) == approx([0.05, 0.5, 0.95], abs=0.007)
    z = np.linspace(-7, 3, 21)
    assert law.cdf(law.from_normal(z)) == approx(ndtr(z), rel=1e-3, abs=0)
