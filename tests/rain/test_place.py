"""A place sets all that follows from it, and nothing of the previous one lingers."""

import re

import pytest
from pytest import approx

import models
from models.climate.site_climate import place_label
from models.climate.world.summary import known_places
from models.studies.tables.site import moving_to


def typed(scenario, changes):
    """As the form makes a change."""
    return scenario.with_changes(changes | scenario.consequences(changes))


def at(scenario, text):
    return scenario.with_changes(moving_to(scenario, known_places(text)[0].place))


def test_coordinates_typed_after_bogota_bring_london_down_to_its_own_altitude():
    link = {"frequency_ghz": 29, "elevation_deg": 31, "polarisation": "horizontal"}
    bogota = at(models.example("rain").with_changes({"link": link}), "Bogotá")
    assert bogota.site.altitude_m > 2500 and bogota.site.place.name == "Bogotá"
    london = typed(typed(bogota, {"site.latitude_deg": "51.5"}), {"site.longitude_deg": "-0.14"})
    assert london.site.place.name == "London" and london.site.altitude_m < 50
    assert models.run(london).itu_required_margin_db == approx(23.4, abs=0.3)  # the ITU's example for P.618


def test_corfu_after_addis_ababa_is_at_the_sea():
    addis = at(models.example("satellite_interference"), "Addis Ababa")
    corfu = typed(addis, {"site.latitude_deg": 39.62, "site.longitude_deg": 19.92})
    assert addis.site.altitude_m > 2200 and corfu.site.altitude_m < 100


@pytest.mark.parametrize("move", [lambda s: at(s, "LHR"), lambda s: typed(s, {"site.latitude_deg": 51.5})])
def test_the_gamma_law_of_singapore_is_not_kept_for_london(move):
    gamma = {"rain.source": "given", "rain.distribution": "gamma"}
    tropical = models.example("rain", "singapore-e-band").with_changes(gamma)
    moved = move(tropical)
    assert (moved.rain.source, moved.rain.distribution, moved.rain.correlation_km) == ("site", "lognormal", 1.75)
    assert not any("not used" in warning for warning in models.run(moved).warnings)


def test_the_figures_of_an_example_stay_with_its_place():
    moved = typed(models.example("rain", "alphasat-beacon"), {"site.longitude_deg": 20})
    assert (moved.rain.source, moved.rain.rate_mm_h, moved.rain.rate_001_mm_h) == ("site", None, None)


def test_own_rain_figures_outlive_a_typed_latitude_and_are_kept_under_a_chosen_place():
    own = models.example("rain").with_changes({"rain.source": "given", "rain.sigma": 1.91, "link.elevation_deg": 30})
    assert typed(own, {"site.latitude_deg": 40}).rain == own.rain
    assert (at(own, "Oslo").rain.source, at(own, "Oslo").rain.sigma) == ("site", 1.91)


def test_a_refused_coordinate_has_no_consequences():
    assert models.example("rain").consequences({"site.latitude_deg": "103.85"}) == {}


def test_an_altitude_far_from_the_ground_is_warned_of():
    london = {"site.latitude_deg": 51.5, "site.longitude_deg": -0.14, "link.elevation_deg": 31}
    result = models.run(models.example("rain").with_changes(london | {"site.altitude_m": 2618}))
    assert any("2618 m, but the ground at London" in warning for warning in result.warnings)
    assert not any("altitude" in warning for warning in result.with_changes({"site.altitude_m": 80}).warnings)


@pytest.mark.parametrize("text", ["Kisumu", "ZRH", "-33.9, 18.6", "0, -140", "34°15'36\"N 118°30'18\"W"])
def test_the_label_of_a_position_finds_it_again(text):
    place = known_places(text)[0].place
    again = known_places(place_label(place.latitude_deg, place.longitude_deg))[0].place
    assert again == place


def test_the_satellite_of_an_example_follows_the_site_over_the_horizon_but_a_chosen_one_stays():
    bogota = at(models.example("satellite_interference"), "Bogotá")
    assert (bogota.link.satellite_longitude_deg, bogota.offsets_deg) == (-74, [-2, 2])
    assert models.run(at(bogota, "Tokyo")).elevation_deg > 45
    chosen = at(bogota.with_changes(bogota.placing(-101, [2, 2])), "Tokyo")
    with pytest.raises(models.InputError, match="horizon") as refusal:
        models.run(chosen).to_dict()
    for end in re.search(r"between (-?\d+)° and (-?\d+)°", str(refusal.value)).groups():
        assert models.run(chosen.with_changes(chosen.placing(float(end), [2, 2]))).elevation_deg > 0


def test_greek_sites_are_compared_at_their_own_altitudes():
    addis = models.run(at(models.example("satellite_interference"), "Addis Ababa"))
    assert addis.curves.variants("site")["Corfu"].scenario.site.altitude_m < 100
