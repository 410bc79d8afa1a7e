import json

import numpy as np
import pytest
from pytest import approx

from cli import main
from models.climate.world.accuracy import cloud_accuracy, counted, fog_accuracy
from models.climate.world.cloud import CloudCover, monthly_cover_pct
from models.climate.world.fog import site_fog
from models.climate.world.stations import station_visibility_km, stations
from models.climate.world.visibility import KNOTS_KM, MONTH_SHARE, exceeded_km
from models.geo.gazetteer import search
from models.geo.place import Place
from scripts.derive_world_climate import hourly_records
from tests.support import sample


def at(name):
    return search(name)[0].place


def station(row):
    table = stations()
    return Place(table.latitude_deg[row], table.longitude_deg[row], table.altitude_m[row])


def test_leaving_each_hourly_site_out_predicts_its_fog():
    found = fog_accuracy()
    assert found.cases == 1004
    assert found.median_factor < 1.55 and found.factor_90 < 3.5
    for under_km in KNOTS_KM.tolist():
        assert 75 < fog_accuracy(under_km).inside_interval_pct < 88


def test_leaving_out_drops_every_station_of_the_site():
    truth = counted()
    position = truth.latitude_deg, truth.longitude_deg, truth.altitude_m
    assert stations().blend(*position).distance_km.min(axis=1).max() < 8
    assert stations().blend(*position, beyond_km=8).distance_km.min() >= 8


def test_iwec_records_which_no_fit_has_seen():
    truth = hourly_records(sample("world/check-only"))[2]
    found = fog_accuracy(truth=truth)
    assert found.median_factor < 2 and found.factor_90 < 5.7  # three daily stations at 25 to 100 km do no better
    assert 75 < found.inside_interval_pct < 88
    assert cloud_accuracy(truth=truth).median_error < 3


def test_every_distribution_rises_strictly_and_the_months_make_the_year():
    random = np.random.default_rng(1)
    anywhere = [Place(*random.uniform((-90, -180, -400), (90, 360, 9000))) for _ in range(60)]
    extremes = [station(row) for row in (*stations().log_odds.argmax(axis=0), *stations().log_odds.argmin(axis=0))]
    visibility_km = np.geomspace(0.005, 50, 60)
    for place in (*anywhere, *extremes, Place(90, 0), at("Delhi"), at("Mumbai")):
        fog = site_fog(place)
        for each in (fog.year, fog.low, fog.high, *fog.months):
            assert (np.diff(each.share_below(visibility_km)) > 0).all()
            assert exceeded_km(each.below, 1 - each.share_below(visibility_km[20:])) == approx(
                visibility_km[20:], rel=1e-4
            )
        assert (fog.low.below < fog.year.below).all() and (fog.year.below < fog.high.below).all()
        assert MONTH_SHARE @ [month.below for month in fog.months] == approx(fog.year.below, rel=1e-6)
        assert sum(used.weight for used in fog.stations) == approx(1)


def test_the_table_keeps_its_shares_when_it_is_joined_to_rain():
    year = site_fog(at("Athens")).year
    assert year.table.by_score.exceedance(1 / KNOTS_KM) == approx(year.below, rel=1e-3)


def test_winter_fog_in_delhi_and_haze_without_fog_in_mumbai():
    delhi, mumbai = site_fog(at("Delhi")), site_fog(at("Mumbai"))
    assert delhi.months[0].share_below(1) > 10 * delhi.months[5].share_below(1)
    assert mumbai.year.share_below(1) < 0.003 and mumbai.year.share_below(4) > 0.3
    assert "not a measurement" in mumbai.warnings[0] and "South Asia" in mumbai.warnings[1]


def test_a_summit_does_not_stand_for_the_valley_below():
    summit, valley = site_fog(Place(47.42, 10.98, 2960)), site_fog(Place(47.42, 10.98, 720))  # the Zugspitze
    assert summit.year.share_below(1) > 10 * valley.year.share_below(1)
    assert not valley.warnings


def test_far_from_any_station_nothing_is_known_and_the_interval_is_wider():
    near = site_fog(at("Amsterdam"))
    assert not near.nothing_near and near.stations[0].counted
    for far in (site_fog(Place(40, -40)), site_fog(at("Teide"))):
        assert far.nothing_near and "Nothing near" in far.warnings[0]
        assert far.high.share_below(1) / far.low.share_below(1) > near.high.share_below(1) / near.low.share_below(1)
    assert (stations().error_coefficients[1:] > 0).all()


def test_the_map_shows_what_each_place_gives():
    mapped = station_visibility_km(0.999)
    for row in range(0, len(mapped), 400):
        assert mapped[row] == approx(1 / site_fog(station(row)).year.table.level(0.001))


def test_cloud_follows_the_hourly_records_and_the_monsoon():
    found = cloud_accuracy()
    assert abs(found.bias) < 2 and found.median_error < 4.2 and found.error_90 < 10.8  # as the grid itself, at TMY3
    mumbai = CloudCover(at("Mumbai"))
    assert mumbai.monthly_clear_pct[0] > 75 and mumbai.monthly_clear_pct[6] < 15
    assert not mumbai.warnings and not CloudCover(at("Mexico City")).warnings
    assert "summit" in CloudCover(at("Mauna Kea")).warnings[0]


def test_the_cloud_fit_stays_close_to_era5_all_over_the_globe():
    with np.load(sample("world/cloud-era5-2014-2023.npz")) as grid:
        fitted = monthly_cover_pct(*np.meshgrid(grid["latitude_deg"], grid["longitude_deg"], indexing="ij"))
        assert np.sqrt(np.mean((np.moveaxis(fitted, -1, 0) - grid["cloud_pct"]) ** 2)) < 2.5


@pytest.mark.parametrize("longitude_deg", [-180, 0, 180])
def test_cloud_has_no_seam(longitude_deg):
    assert monthly_cover_pct(90, longitude_deg + 360) == approx(monthly_cover_pct(90, longitude_deg))
    assert monthly_cover_pct(10, longitude_deg - 1e-6) == approx(monthly_cover_pct(10, longitude_deg + 1e-6), abs=1e-3)


def test_the_command_gives_a_line_a_place_and_goes_on_after_a_refusal(capsys):
    assert main(["climate", "-33.9,18.4", "Xyzzyq", "Athnes", "-1.3,36.8,1700", "--json"]) == 2
    cape, unknown, athens, nairobi = map(json.loads, capsys.readouterr().out.splitlines())
    assert (cape["latitude_deg"], cape["longitude_deg"], nairobi["altitude_m"]) == (-33.9, 18.4, 1700)
    assert cape["under_200m_pct"] < cape["under_1000m_pct"]
    assert cape["under_1000m_low_pct"] < cape["under_1000m_pct"] < cape["under_1000m_high_pct"]
    assert "No place" in unknown["error"] and "This is Athens, Greece" in athens["warnings"][0]
    assert len(athens["cloud_pct"]) == 12 and athens["rain_001_mm_h"] == approx(25, abs=2)
    assert main(["climate", "BOM", "Nairobi"]) == 0
    assert len(capsys.readouterr().out.splitlines()) == 2
