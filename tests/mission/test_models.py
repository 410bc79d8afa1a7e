from datetime import UTC, datetime

import numpy as np
import pytest
from pytest import approx

from models.climate.cloud_correlation import tetrachoric_correlation
from models.climate.cloud_series import CloudMemory, calendar_month, entry_s, simulated_skies
from models.geo.orbits import Orbit, subpoint, sun_synchronous_inclination_deg
from models.geo.passes import Passes
from models.systems.downlink import selection
from models.systems.downlink.buffer import Delivery, Traffic, bounded_sum, least_buffer_gb
from models.systems.downlink.contacts import Network

NEW_YEAR = datetime(2026, 1, 1, tzinfo=UTC)


def passes_at(*spans):
    first = 2 * np.arange(len(spans))
    return Passes(np.ravel(spans).astype(float), np.ones(2 * len(spans)), first, first + 1)


def crowded_network(seed, runs=3, duration_s=20_000):
    """Five stations whose passes overlap in long chains."""
    rng = np.random.default_rng(seed)
    passes = [passes_at(*np.sort(rng.uniform(0, duration_s, 40)).reshape(-1, 2)) for _ in range(5)]
    return Network(passes, list(rng.random((5, runs, 20)) < 0.3), None, 150, duration_s)


def test_a_sun_synchronous_orbit_keeps_its_local_time_for_a_year():
    assert sun_synchronous_inclination_deg(550) == approx(97.593, abs=5e-4)
    orbit = Orbit.circular(550, sun_synchronous_inclination_deg(550), 10.5, NEW_YEAR.replace(hour=7))
    for day in (0, 180, 360):
        time_s = 86400 * day + np.arange(-10, 6000.0)
        north, east, _ = subpoint(orbit.states(orbit.epoch, time_s)[0])
        node = np.flatnonzero((north[:-1] < 0) & (north[1:] >= 0))[0]
        assert (7 + time_s[node] / 3600 + east[node] / 15) % 24 == approx(10.5, abs=0.06)


@pytest.mark.parametrize("seed", range(5))
def test_contacts_are_those_of_a_terminal_that_takes_one_pass_at_a_time(seed):
    network = crowded_network(seed)
    contacts, expected, gaps = network.contacts((0, 1, 3, 4)), [], []
    for run, clear in enumerate(network.clear):
        free, waits = -np.inf, []
        for rise, end in np.c_[network.rise_s, network.set_s][clear & (network.site != 2)]:
            if (start := max(rise, free) + 150) < end:
                expected.append((start + 20_000 * run, end + 20_000 * run))
                waits.append(start - max(free, 0))
                free = end
        gaps.append(max(*waits, 20_000 - free))
    assert np.c_[contacts.start_s, contacts.end_s] == approx(np.array(expected))
    assert contacts.longest_gaps_s == approx(gaps)


def test_a_skipped_pass_does_not_hold_the_terminal():
    passes = [passes_at((0, 100)), passes_at((10, 120)), passes_at((20, 140))]
    network = Network(passes, [np.ones((1, 1), bool)] * 3, None, 30, 1000)
    assert network.contacts((0, 1, 2)).start_s.tolist() == [30, 130]
    assert network.visible_s((0, 1, 2)) == 140


@pytest.mark.parametrize("count", [1, 23, 24, 1000])
def test_the_bounded_sum_is_the_plain_recursion(count):
    steps, expected = np.random.default_rng(count).normal(0, 3, count), [0.0]
    for step in steps:
        expected.append(min(max(expected[-1] + step, 0), 10))
    assert bounded_sum(steps, 10) == approx(expected, abs=1e-12)


@pytest.mark.parametrize("traffic", [Traffic(1, 3000, 60), Traffic(1, 9000, 200), Traffic(0.2, 3000, 30)])
def test_the_buffer_agrees_with_a_simulation_in_small_parcels(traffic):
    contacts, step_s = crowded_network(7).contacts((0, 1, 2)), 0.5
    parcel_gb, waits, lost = traffic.daily_gb / 86400 * step_s, [], 0
    for run in range(3):
        time_s = 20_000 * run + np.arange(step_s / 2, 20_000, step_s)
        live = np.searchsorted(contacts.start_s, time_s) > np.searchsorted(contacts.end_s, time_s)
        queue, sent, credit = [], 0, 0.0
        for now, sending in zip(time_s.tolist(), live.tolist(), strict=True):
            if (len(queue) - sent + 0.5) * parcel_gb < traffic.buffer_gb:
                queue.append(now)
            else:
                lost += 1
            credit += sending * traffic.rate_gbps / 8 * step_s / parcel_gb
            waits += [now - born for born in queue[sent : sent + int(credit)]]
            sent, credit = min(sent + int(credit), len(queue)), credit % 1
    delivery = Delivery(contacts, traffic)
    assert lost and delivery.lost_share == approx(lost * step_s / 60_000, abs=1e-3)
    assert delivery.delivered_gb.sum() == approx(len(waits) * parcel_gb, rel=2e-3)
    for share in (0.5, 0.95):
        assert 3600 * delivery.latency_quantile_h(share) == approx(np.quantile(waits, share), rel=3e-3, abs=2)


def test_one_contact_worked_by_hand():
    """1 GB a second for 1000 s; the buffer fills at 300 s, and from 500 s is drained at 4 less 1 GB a second."""
    network = Network([passes_at((500, 700))], [np.ones((1, 1), bool)], None, 0, 1000)
    delivery = Delivery(network.contacts((0,)), Traffic(32, 86400, 300))
    assert (delivery.lost_share, delivery.delivered_gb.sum()) == approx((0.2, 500))
    assert np.interp([150, 400, 550, 650, 850], *delivery.history()) == approx([150, 300, 150, 0, 150])
    assert 3600 * delivery.latency_quantile_h(0.95) == approx(500 - 25 + 25 / 4, abs=0.1)
    assert least_buffer_gb(network.contacts((0,)), delivery.traffic, 0.1) == approx(400, rel=1e-3)


def test_simulated_cloud_has_its_shares_and_its_correlations_in_space_and_time():
    shares = np.array([np.linspace(0.2, 0.8, 12), np.full(12, 0.4), np.full(12, 0.6)])
    month = calendar_month(NEW_YEAR, 3600 * np.arange(8760))
    correlation = np.array([[1, 0, 0], [0, 1, 0.6], [0, 0.6, 1]])
    clear = simulated_skies(shares, month, correlation, CloudMemory(), 60, 1).clear
    assert [clear[:, 0, month == m].mean() for m in range(12)] == approx(shares[0], abs=0.05)

    def latent(first, second):
        return tetrachoric_correlation(*(np.array([part.mean()]) for part in (first, second, first & second)))[0]

    assert latent(clear[:, 1], clear[:, 2]) == approx(0.6, abs=0.02)
    for lag in (1, 6, 48):
        expected = 0.55 * np.exp(-lag / 5.4) + 0.45 * np.exp(-lag / 49)
        assert latent(clear[:, 1, lag:], clear[:, 1, :-lag]) == approx(expected, abs=0.02)
    fewer = simulated_skies(shares[:2], month, correlation[:2, :2], CloudMemory(), 2, 1).clear
    assert (fewer == clear[:2, :2]).all()


def test_a_dated_record_is_entered_at_the_same_day_of_the_year():
    july, day_s = np.datetime64("2019-07-01T00:00:00"), 86400
    assert entry_s(july, 400 * day_s, NEW_YEAR.replace(month=7, day=3, hour=6)) == 2.25 * day_s
    assert entry_s(july, 400 * day_s, NEW_YEAR) == 184 * day_s
    assert entry_s(july, 100 * day_s, NEW_YEAR) == 0


def test_the_best_set_beats_greedy_and_ties_go_to_the_first():
    covers = [set("bcde"), set("abc"), set("def"), set("abc")]

    def cost(sites):
        return -len(set().union(*(covers[site] for site in sites)))

    assert (selection.greedy(4, 2, cost), selection.best(4, 2, cost)) == ((0, 1), (1, 2))
    covers += [set()] * 40
    assert not selection.is_exhaustive(44, 2) and selection.best(44, 2, cost) == (1, 2)
