import pytest
from pytest import approx

from models import InputError
from models.climate.world.summary import find_places
from models.geo.gazetteer import nearest_airports, nearest_town, search
from models.geo.observatories import observatories


@pytest.mark.parametrize(
    ("label", "spellings"),
    [
        ("Athens, Greece", ["Athens", " ATHENS ", "Αθήνα", "Athina", "Athens, Greece", "athens gr"]),
        ("Athens, Georgia, United States", ["Athens, GA", "Athens Georgia", "Athens, Georgia, USA"]),
        ("Munich, Germany", ["München", "Munchen", "Muenchen", "München, Deutschland"]),
        ("Mumbai, India", ["Bombay", "मुंबई"]),
        ("Beijing, China", ["北京", "Peking"]),
        ("Łódź, Poland", ["Lodz"]),
        ("Saint Petersburg, Russia", ["St. Petersburg", "Санкт-Петербург"]),
        ("Windhoek, Namibia", ["Windhoek, NA"]),
        ("Sydney, Australia", ["Sydney, NSW"]),
        ("Lima, Peru", ["LIMA"]),  # also the ICAO code of an airfield in Turin
        ("London Heathrow Airport (LHR, EGLL), United Kingdom", ["LHR", "lhr", "EGLL", "Heathrow"]),
        ("ESA Optical Ground Station, Spain", ["Teide", "Izana"]),
    ],
)
def test_a_place_is_found_by_its_usual_spellings_and_by_its_own_label(label, spellings):
    for text in (*spellings, label):
        best = search(text)[0]
        assert (best.label, best.exact) == (label, True), text


@pytest.mark.parametrize(
    ("text", "name"),
    [("Athnes", "Athens"), ("Nairobbi, Kenya", "Nairobi"), ("Johannesb", "Johannesburg"),
     ("Filadelphya", "Philadelphia"), ("Toronto, ON", "Toronto")],
)  # fmt: skip
def test_a_near_miss_is_offered_as_a_guess(text, name):
    best = search(text)[0]
    assert (best.place.name, best.exact) == (name, False)


@pytest.mark.parametrize("text", ["", " , ", "Xyzzyq", "Nairobi, France", "1,2,3,4", "q" * 10_000, "\udcff", "(((("])
def test_nothing_is_found_for_no_place(text):
    assert search(text) == []


@pytest.mark.parametrize(("town", "altitude_m"), [("Mexico City", 2240), ("Nairobi", 1700), ("Innsbruck", 574)])
def test_towns_stand_at_their_well_known_heights(town, altitude_m):
    assert search(town)[0].place.altitude_m == approx(altitude_m, abs=50)


def test_coordinates_keep_their_altitude_or_take_a_close_towns_or_the_maps():
    place = search("−33.9, 341.6, 120")[0].place
    assert (place.latitude_deg, place.longitude_deg, place.altitude_m) == (-33.9, -18.4, 120)
    assert find_places("47.27 11.40")[0].place.altitude_m == approx(574, abs=50)  # in a valley too narrow for the map
    assert find_places("72.58,-38.46")[0].place.altitude_m == approx(3210, abs=100)  # the summit of Greenland


@pytest.mark.parametrize(
    ("text", "what"), [("95,0", "latitude"), ("nan,nan", "latitude"), ("0,400", "longitude"), ("0,0,10000", "altitude")]
)
def test_coordinates_out_of_range_are_refused(text, what):
    with pytest.raises(InputError, match=what):
        search(text)


def test_nearest_town_and_airports():
    town, distance_km = nearest_town(47.26, 11.39)
    assert town.place.name == "Innsbruck" and distance_km < 1
    airports = nearest_airports(19.07, 72.88, 3)
    assert airports[0][0].icao == "VABB"
    assert [km for _, km in airports] == sorted(km for _, km in airports)


def test_every_observatory_has_a_source_and_is_found_by_name():
    for name, site in observatories().items():
        best = search(name)[0]
        assert site.source and (best.place, best.country) == (site.place, site.country)
