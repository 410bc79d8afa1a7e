"""Sites, deserts, verdicts and refused input."""

import pytest
from pytest import approx

import models
from charts.rain import CHARTS
from models.climate import itu_maps, site_climate
from models.studies import find_study

STUDY = find_study("rain")


def run(changes, example=None):
    return models.run(STUDY.example(example).scenario.with_changes(changes))


def at(latitude, longitude, **rain):
    return run({"site": {"latitude_deg": latitude, "longitude_deg": longitude}, "rain": {"source": "site", **rain}})


def test_bundled_cities_are_what_the_maps_give():
    assert len(site_climate.cities()) >= 50
    for city in list(site_climate.cities().values())[::5]:
        place = city.latitude_deg, city.longitude_deg
        mapped, cloud = site_climate.mapped_rain(*place), site_climate.mapped_cloud(*place)
        assert city.rain.rate_mm_h == approx(mapped.rate_mm_h, abs=1e-4)
        assert city.rain.height_km == approx(mapped.height_km, abs=1e-5)
        assert (city.cloud and vars(city.cloud)) == (cloud and approx(vars(cloud), abs=1e-5))


def test_every_city_gets_a_verdict_and_a_close_fit_or_a_warning():
    for city in site_climate.cities().values():
        result = at(city.latitude_deg, city.longitude_deg)
        assert result.verdict.finding and result.scenario.site.place.name == city.name
        if 0 in city.rain.percentiles.rate_mm_h:
            assert result.climate.dry or any("Rain is rare" in warning for warning in result.warnings)
        else:
            assert result.climate.distribution.level(1e-4) == approx(city.rain.rate_001_mm_h, rel=0.2), city.name


@pytest.mark.parametrize("distribution", ["lognormal", "gamma"])
@pytest.mark.parametrize("place", [(24.09, 32.9), (-80, 30), (-90, 180)])
def test_a_desert_gets_a_plain_answer(place, distribution):
    result = at(*place, distribution=distribution)
    assert result.verdict.finding.startswith("No measurable rain at")
    assert (result.availability_pct, result.attenuation_db, result.warnings) == (100, [0, 0, 0, 0], [])
    assert all(isinstance(draw(result), str) for draw in CHARTS)


def test_rare_rain_is_fitted_with_a_warning():
    result = at(22, 10)
    assert result.required_margin_db > 0
    assert any("Rain is rare here" in warning for warning in result.warnings)


def test_longitudes_past_180_are_the_same_place():
    assert at(51.5, 359.86).scenario.site.place.name == "London"
    assert at(10, 290).attenuation_db == approx(at(10, -70).attenuation_db)


def test_the_maps_refuse_a_place_off_the_earth():
    with pytest.raises(models.InputError, match="latitude 95"):
        itu_maps.rain_height_km(95, 0)


def test_a_station_above_the_rain_is_told_so():
    result = run({"link.elevation_deg": 30, "site.altitude_m": 3000, "second_path": {}})
    assert "above the rain" in result.verdict.finding
    assert (result.outage_pct, result.joint_outage_pct, result.itu_required_margin_db) == (0, 0, 0)


def test_the_advice_for_milan_satisfies_both_methods_at_once():
    milan = {"site.latitude_deg": 45.46, "site.longitude_deg": 9.19, "link.frequency_ghz": 38}
    missed = run(milan)
    assert missed.verdict.status == "bad" and len(missed.verdict.remedies) == 3
    for remedy in missed.verdict.remedies:
        cured = models.run(remedy.scenario)
        assert cured.verdict.finding.startswith("Meets 99.99 %") and 0.0097 < cured.itu_outage_pct <= 0.01
    needed_db = float(missed.to_text("itu_required_margin_db").split()[0])
    assert missed.verdict.remedies[0].changes == {"target.margin_db": needed_db}
    short = run(milan | {"target.margin_db": round(needed_db - 0.1, 1)}).verdict
    assert short.status == "marginal" and f"needs {needed_db} dB" in short.finding


def test_the_method_sets_the_availability_and_both_margins_stay_in_view():
    by_model, by_itu = (run({"rain.method": method}, "mumbai-e-band") for method in ("model", "itu"))
    assert (by_model.verdict.status, by_itu.verdict.status) == ("marginal", "bad")
    assert by_itu.outage_pct == by_model.itu_outage_pct > 0.01 > by_model.outage_pct
    assert by_itu.required_margin_db == by_model.required_margin_db
    dry = run({"rain.wet_antenna_db": 0}, "mumbai-e-band")
    assert by_itu.itu_required_margin_db - dry.itu_required_margin_db == approx(2.5)


def test_a_lower_frequency_is_never_advised_in_the_oxygen_band():
    assert run({}, "mumbai-e-band").verdict.remedies[-1].changes == {"link.frequency_ghz": 42}


@pytest.mark.parametrize(
    ("study", "example"), [("satellite_interference", "home-dish"), ("gateway", None), ("hybrid", None)]
)
def test_a_carried_path_brings_no_idle_value(study, example):
    design = models.example(study, example)
    result = models.run(STUDY.accepts[study](design).scenario)
    assert result.scenario.link.frequency_ghz == design.link.frequency_ghz
    assert not any("not used" in warning for warning in result.warnings)


def test_a_downlink_carried_here_and_back_keeps_its_rain_fade():
    there = run({"second_path": None}, "barcelona-gateway")
    downlink = models.run(find_study("satellite_interference").accepts["rain"](there.scenario).scenario)
    back = models.run(STUDY.accepts["satellite_interference"](downlink.scenario).scenario)
    assert downlink.downlink.fades.wanted.level(1e-3) == approx(there.required_margin_db, rel=2e-3)
    assert back.attenuation_db == approx(there.attenuation_db, rel=2e-3)


def test_a_short_path_that_only_the_model_passes_is_marginal():
    assert run({"link.range_km": 1, "target.margin_db": 5}).verdict.status == "marginal"


def test_itu_curve_is_not_extrapolated():
    result = run({"target.exceedance_pct": [5, 0.01, 1e-4]})
    assert [value is None for value in result.get("itu_attenuation_db")] == [True, False, True]
    assert any("5, 0.0001 % is extrapolated" in warning for warning in result.warnings)


@pytest.mark.parametrize("changes", [{}, {"series.dry_spells": True}, {"rain.distribution": "gamma"}])
def test_an_event_has_its_depth_in_the_middle_and_is_deeper_at_a_higher_frequency(changes):
    time_s, (own, higher) = run(changes).in_time.series()
    assert (time_s[360], own[360]) == approx((3600, 20), rel=1e-3)
    assert higher[360] > own[360]


def test_a_series_depends_on_its_seed_alone():
    assert run({}).in_time.series_csv() == run({}).in_time.series_csv() != run({"series.seed": 2}).in_time.series_csv()


def test_claims_of_the_lessons():
    short, long = run({"link.range_km": 1}), run({"link.range_km": 4})
    assert long.itu_required_margin_db / short.itu_required_margin_db == approx(2.2, abs=0.05)
    assert long.required_margin_db / short.required_margin_db == approx(3.6, abs=0.05)
    pair = run({"second_path.range_km": 2, "second_path.angle_deg": 180}, "hampshire-two-routes")
    assert pair.outage_pct / pair.joint_outage_pct == approx(3, abs=0.5)
    near, far = (run({"second_path.y_km": km}, "barcelona-gateway") for km in (10, 100))
    shares = near.itu_outage_pct, near.itu_joint_outage_pct, near.joint_outage_pct, far.itu_joint_outage_pct
    assert [87.66 * percent for percent in shares] == approx([16, 6, 1 / 3, 1 / 3], rel=0.2)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"rain": {"rate_mm_h": [1, 2]}}, "go together"),
        ({"rain": {"exceedance_pct": [1, 0.1, 0.01], "rate_mm_h": [1, 2]}}, "one rain rate for each"),
        ({"rain": {"exceedance_pct": [1, 0.1], "rate_mm_h": [9, 2]}}, "must rise"),
        ({"rain": {"exceedance_pct": [1, 1], "rate_mm_h": [1, 2]}}, "twice"),
        ({"rain": {"exceedance_pct": [1, 0.1], "rate_mm_h": [0, 2]}}, "two different rates"),
        ({"rain": {"exceedance_pct": [1, 0.999], "rate_mm_h": [1e-3, 200]}}, "too steeply"),
        ({"measured": {"exceedance_pct": [1, 0.1], "attenuation_db": [3, 3]}}, "must rise"),
        ({"series.duration_s": 1e8}, "a million"),
    ],
)
def test_impossible_input_is_refused_with_its_cure(changes, message):
    with pytest.raises(models.InputError, match=message):
        run(changes)
