import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import models
from models.studies.hybrid.timeline import synthetic_timeline
from models.systems.joint_fades import BRANCHES
from tests.hybrid.support import run

EXAMPLES = ("city-e-band", "lyon-gateway")


def test_rain_on_the_lyon_path_has_the_reference_parameters():
    rain = run("lyon-gateway").fades.rain
    found = [(fade.law.median, fade.law.sigma, fade.offset_db) for fade in rain.values()]
    assert np.ravel(found) == approx([0.498209, 1.21174, 3.29481, 0.106645, 1.57096, 1.23473], rel=2e-5)


@pytest.mark.parametrize(
    ("example", "changes"),
    [
        ("lyon-gateway", {"optical__margin_db": 1200, "radio__margin_db": 4}),
        ("city-e-band", {"optical__margin_db": 3, "radio__margin_db": 2, "fog__rain_correlation": -0.4}),
        (
            "city-e-band",
            {"optical__margin_db": 3, "radio__margin_db": 2, "visibility": {}, "rain__distribution": "gamma"},
        ),
    ],
)
def test_a_long_series_reproduces_each_distribution_and_the_joint_outage(example, changes):
    result = run(example, series__step_s=60, cloud__rain_correlation=0.75, **changes)
    series = synthetic_timeline(result.scenario, result.weather, 3_000_000)
    for branch, losses_db in zip(BRANCHES, (series.optical_db, series.radio_db), strict=True):
        for share in (0.05, 0.02, 0.005):
            assert_share(losses_db > result.fades.of(branch).level(share), share)
    both = (series.optical_db > result.optical_margin_db) & (series.radio_db > result.radio_margin_db)
    assert_share(both, result.outage_probability)
    assert both.mean() > 5 * result.optical_outage_probability * result.radio_outage_probability


def assert_share(flags, expected):
    """Within three standard errors. Weather lasts, so these come from sixty stretches of five weeks each."""
    shares = flags.reshape(60, -1).mean(axis=1)
    error = shares.std(ddof=1) / np.sqrt(len(shares))
    assert error < 0.2 * expected
    assert shares.mean() == approx(expected, abs=3 * error)


def test_switches_a_day_keep_their_regression_values():
    """No published figures exist. The first is near the 158 a day that theory gives for cloud alone, tested below."""
    result = run("lyon-gateway")
    series = synthetic_timeline(result.scenario, result.weather, 3_000_000)
    counts = [run("lyon-gateway", switching__hold_s=hold_s).switch_on(series).count for hold_s in (0, 60, 600)]
    assert np.array(counts) * 86_400 / series.clock.total_s == approx([161, 66, 20], rel=0.08)


@pytest.mark.parametrize(("step_s", "a_day"), [(1, 502), (10, 158), (60, 64)])
def test_theory_gives_more_switches_at_a_finer_step(step_s, a_day):
    result = run("lyon-gateway", series={"step_s": step_s, "duration_s": 3600})
    assert result.curves.unheld_switches_a_day() == approx(a_day, rel=0.01)


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(EXAMPLES), st.floats(0, 100), st.floats(0, 80), st.floats(10, 100), st.floats(0, 0.9))
def test_the_joint_outage_is_bounded_and_more_margin_never_hurts(example, optical_db, radio_db, ghz, correlation):
    result = run(
        example, link__frequency_ghz=ghz, cloud__rain_correlation=correlation, fog__rain_correlation=correlation
    )
    optical, radio, both, better = result.fades.both_out(
        [optical_db, -1, optical_db, optical_db + 1], [-1, radio_db, radio_db, radio_db + 1]
    )
    assert optical * radio * (1 - 1e-3) <= both <= min(optical, radio) * (1 + 1e-3)
    assert better <= both


@pytest.mark.parametrize("example", [*EXAMPLES, "new-york-rooftops"])
def test_the_margin_needed_fed_back_just_meets_the_target(example):
    result = run(example)
    needed_db = result.required_radio_margin_db
    enough, short = result.fades.both_out(result.optical_margin_db, [needed_db * 1.0001, needed_db * 0.999])
    assert enough <= result.allowed_outage < short


def test_no_radio_margin_is_needed_when_the_optical_branch_is_enough():
    result = run(target__availability_pct=98, fog__probability_pct=2.1)
    assert result.required_radio_margin_db == 0
    assert "without a back-up" in result.verdict.advice


def test_the_advice_when_followed_meets_the_target():
    assert "radio margin to 42.7 dB, raise the optical margin to 34.0 dB" in run().verdict.advice
    assert run(radio__margin_db=42.7).verdict.status == run(optical__margin_db=34).verdict.status == "good"


def test_a_path_with_no_weather_is_never_out():
    result = run("lyon-gateway", rain__height_km=0, cloud__probability_pct=0)
    assert result.outages == [0, 0, 0]
    assert result.get("optical_attenuation_db") == [0, 0, 0]


@pytest.mark.parametrize("policy", ["switch", "parallel"])
def test_adaptive_modes_give_the_rates_seen_hour_by_hour(policy):
    result = run("new-york-rooftops", switching__policy=policy, radio__power_dbm=0)
    series, margin_db = result.timeline, result.radio_margin_db
    radio = sum(series.radio_db <= margin_db - extra_db for extra_db in (0, 7, 13, 19))
    optical_up = series.optical_db <= result.optical_margin_db
    rate = np.where(optical_up, 10 + radio * (policy == "parallel"), radio)
    shares = [np.average(rate == step, weights=np.diff(series.clock.edges_s)) for step in result.throughput.rate_gbps]
    assert result.throughput.share == approx(shares, abs=1e-9)
    assert np.count_nonzero(shares) >= 4


def test_an_ideal_switch_gives_the_statistics_of_its_record():
    result = run("new-york-rooftops", switching={"hysteresis_db": 0, "hold_s": 0, "delay_s": 0})
    assert result.switched_availability_pct == approx(result.availability_pct, abs=1e-9)
    assert result.switched_throughput_gbps == approx(result.mean_throughput_gbps, rel=1e-9)


def test_the_radio_budget_by_hand():
    """Two 30 cm dishes of 46.14 dBi, 136.53 dB over 2 km at 80 GHz, 0.68 dB of gases and 3 dB of system loss."""
    assert run("new-york-rooftops").radio_margin_db == approx(12 + 2 * 46.14 - 136.53 - 0.68 - 3 + 62, abs=0.02)


def test_range_and_elevation_move_budgeted_margins():
    near, far = (run("new-york-rooftops", link__range_km=km) for km in (1, 2))
    assert near.radio_margin_db - far.radio_margin_db == approx(6.02 + 0.34, abs=0.01)
    high, low = (run("tokyo-low-orbit", link__elevation_deg=angle) for angle in (90, 30))
    spreading_db = 20 * np.log10(1075.1 / 600)
    assert high.optical_margin_db - low.optical_margin_db == approx(spreading_db + 2, abs=0.02)
    assert high.radio_margin_db - low.radio_margin_db == approx(spreading_db + high.gas_loss_db, abs=0.02)


def test_a_site_gives_both_its_rain_and_its_cloud():
    tokyo = run("tokyo-low-orbit")
    assert tokyo.optical_outage_probability == approx(tokyo.scenario.site.cloud.probability_pct / 100, rel=0.01)
    assert run("tokyo-low-orbit", cloud__source="given").optical_outage_probability == approx(0.4367, rel=0.01)
    assert tokyo.radio_outage_probability > 2 * run("tokyo-low-orbit", rain__source="given").radio_outage_probability


def test_sixty_gigahertz_to_a_satellite_warns_of_oxygen():
    result = run("lyon-gateway", link__frequency_ghz=60, radio__margin_db=40)
    assert any("oxygen" in warning for warning in result.warnings)
    assert result.verdict.status == "marginal"
    assert run("lyon-gateway").warnings == []


@pytest.mark.parametrize(
    ("changes", "words", "outages"),
    [
        ({"link__frequency_ghz": 60}, "The radio branch fails even in clear sky", (False, True)),
        ({"transmitter__power_dbm": 0}, "The optical branch fails even in clear sky", (True, False)),
        ({"link__orbit_km": 36000}, "Both branches fail even in clear sky", (True, True)),
    ],
)
def test_a_link_that_fails_in_clear_sky_says_so(changes, words, outages):
    result = run("tokyo-low-orbit", **changes)
    assert words in result.verdict.finding
    assert (result.optical_outage_probability == 1, result.radio_outage_probability == 1) == outages
    assert result.outage_probability == approx(min(result.outages[:2]), rel=1e-4)


@pytest.mark.parametrize(
    ("example", "changes", "words"),
    [
        ("lyon-gateway", {"link__wavelength_nm": 5000}, "not known at 5000 nm"),
        ("lyon-gateway", {"series__step_s": 1}, "604800 steps"),
        ("lyon-gateway", {"station": {}}, "needs the water in the cloud"),
        ("city-e-band", {"modes__extra_db": [7, 5, 9]}, "extra_db must rise"),
        ("city-e-band", {"modes__extra_db": [7]}, "Give both for each mode"),
        ("new-york-rooftops", {"pointing__jitter_mrad": 0.1}, "need a Gaussian beam"),
    ],
)
def test_inputs_that_do_not_fit_are_refused(example, changes, words):
    with pytest.raises(models.InputError, match=words):
        run(example, **changes)
